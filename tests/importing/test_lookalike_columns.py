"""Columns and cells that look like one thing and are another."""

from datetime import date, datetime

import pytest

from solver.importing.trips import load_trips
from solver.model import Day
from solver.night.prices import load_prices
from tests.importing.sheets import chargers_in, orders_in, placed, saved


def trips_in(folder, *lines):
    return load_trips(saved(folder, "\n".join(lines)))


def chargers_with(heading, *cells, plugs="Type 2"):
    rows = [f'S{n},55.{n}1,13.01,"{plugs}","{cell}"' for n, cell in enumerate(cells)]
    return chargers_in("\n".join([f"name,lat,lon,plugs,{heading}", *rows]))


def told(reading):
    return " ".join([*reading.notes, *(problem.cause for problem in reading.problems)])


@pytest.mark.parametrize("stored", ["Battery kWh", "Remaining kWh"])
@pytest.mark.parametrize("used", ["Energy of the trip (kWh)", "Batterieverbrauch (kWh)"])
def test_what_a_battery_holds_is_not_what_a_trip_used(tmp_path, stored, used):
    trips = trips_in(tmp_path, f"km,{stored},{used}", "40,68,9.5", "21,68,5")
    assert [trip.kwh for trip in trips] == [9.5, 5]


def test_a_vague_place_gives_way_to_the_end_of_the_trip(tmp_path):
    (trip,) = trips_in(
        tmp_path,
        "Start of trip,End of trip,Transport,Short,Arrival address,km",
        "2027-05-13 07:30,2027-05-13 07:55,parcels,false,Mill Lane 4,12",
    )
    assert (trip.start, trip.minutes) == (datetime(2027, 5, 13, 7, 30), 25)
    assert trip.destination_text == "Mill Lane 4"


def test_a_start_is_worked_out_from_the_end_and_the_duration(tmp_path):
    (trip,) = trips_in(tmp_path, "Ended,Duration (min),km", "2027-05-14 00:10,25,12")
    assert (trip.start, trip.minutes) == (datetime(2027, 5, 13, 23, 45), 25)
    assert trip.is_clocked


def test_prose_in_place_of_a_power_is_reported_and_refuses_nothing():
    reading = chargers_with("kW", "22", "3 new posts, power varies")
    assert [charger.power_kw for charger in reading.places] == [22, 11]
    assert "names no power" in told(reading)


def test_counted_powers_go_to_the_plugs_that_can_give_them():
    cell = "3 x 11 kW, 1 x 150 kW, 2 x 7 kW Tesla"
    (charger,) = chargers_with("kW", cell, plugs="CCS, Type 2, Tesla").places
    assert (charger.power_kw, charger.plug_kw) == (150, {"type2": 11, "nacs": 7})


def test_a_garbled_word_does_not_hide_an_access_column():
    reading = chargers_with("Segment", "Public", "Staff", "Publ1c", "Privte")
    assert [charger.name for charger in reading.places] == ["S0", "S2", "S3"]
    assert "taken to be for all" in told(reading)


def test_a_lone_word_for_holders_is_reported_but_a_town_is_not():
    assert "holds a status" in told(chargers_with("Segment", "A", "Residents", "A"))
    assert "holds a status" not in told(chargers_with("Segment", "A", "Stafford", "A"))


def test_an_excerpt_of_the_us_register_needs_no_plugs():
    reading = chargers_in(
        "Station Name,Access Days Time,EV Level2 EVSE Num,EV DC Fast Count,Latitude,Longitude\n"
        "Mill,7am-9pm daily,3,NONE,41.1,-73.1\n"
        "Plaza,24 hours daily; Tesla users only,NONE,6,41.2,-73.2"
    )
    mill, plaza = (charger.model_dump(mode="json") for charger in reading.places)
    assert (mill["hours"], mill["stalls"], mill["closed"]) == (["07:00-21:00"], 3, False)
    assert (plaza["current"], plaza["stalls"], plaza["closed"]) == ("dc", 6, True)


def test_a_status_column_is_known_among_the_firms_own_words():
    states = ["entregado", "pendiente", "cargando", "cargando", "en muelle"]
    rows = [f"{n},55.{n}1,13.01,{state}" for n, state in enumerate(states)]
    reading = orders_in("\n".join(["id,lat,lon,estado", *rows]))
    assert [order.id for order in reading.places] == ["1", "2", "3", "4"]


def hours_of(folder, *lines):
    prices = load_prices(saved(folder, "\n".join(lines)))
    return {
        day: [(b.window.start / 3600, b.window.end / 3600, b.price) for b in bands]
        for day, bands in prices.items()
    }


@pytest.mark.parametrize(
    "lines",
    [
        ("From,To,Price", "00:00,06:00,0.1", "06:00,24:00,0.3"),
        ("Price,End,Start", "0.1,06:00,00:00", "0.3,00:00,06:00"),
        ("Von;Bis;Preis", "00:00;05:59;0,1", "06:00;23:59;0,3"),
    ],
)
def test_a_price_lasts_until_the_end_in_its_row(tmp_path, lines):
    assert hours_of(tmp_path, *lines) == {None: [(0, 6, 0.1), (6, 24, 0.3)]}


def test_the_hour_in_which_the_clocks_go_back_is_no_whole_day(tmp_path):
    rows = ["01:00,02:00,0.1", "02:00,02:00,0.2", "02:00,03:00,0.2"]
    hours = hours_of(tmp_path, "Date,From,To,Price", *(f"2027-10-31,{row}" for row in rows))
    assert hours == {date(2027, 10, 31): [(1, 2, 0.1), (2, 3, 0.2)]}


@pytest.mark.parametrize(
    "lines",
    [
        ("Start time,End time,km", "46448.3125,46448.354167,20"),
        ("Start,End,km", "46448.3125,46448.354167,20"),
        ("Date;Departure;Arrival;km", "46448;0,3125;0,354167;20"),
        ("Start,End,km", "02.03.2027.07:30,02.03.2027.08:30,20"),
    ],
)
def test_times_that_lost_their_format_are_read(tmp_path, lines):
    (trip,) = trips_in(tmp_path, *lines)
    assert (trip.start, trip.minutes) == (datetime(2027, 3, 2, 7, 30), 60)


def test_a_share_of_an_hour_is_no_time_of_day(tmp_path):
    (trip,) = trips_in(tmp_path, "Date,Time (h),km,kWh", "2027-03-02,0.3125,12,3")
    assert trip.dated_only
    assert trip.minutes == pytest.approx(18.75)


def test_day_numbers_under_a_first_and_a_last_date_are_dates():
    text = "id,lat,lon,Start date,End date\nA,55.1,13.1,46448,46449\nB,55.2,13.1,46450,46451"
    reading = orders_in(text, Day(date=date(2027, 3, 3)))
    assert [order.id for order in reading.places] == ["A"]


def test_a_word_beside_a_heading_leaves_its_meaning():
    reading = placed(
        "Order ID,AddressText,Note from buyer,Requested time,Delivery address required\n"
        "7,Mill Lane 4,Ring twice,09:00-11:00,Yes"
    )
    (order,) = reading.places
    assert (order.address, order.notes) == ("Mill Lane 4", "Ring twice")
    assert [(w.start, w.end) for w in order.windows] == [(9 * 3600, 11 * 3600)]


@pytest.mark.parametrize("side", ["Post to ", "RECV_"])
def test_the_receiver_is_known_by_the_words_of_shops_and_carriers(side):
    reading = placed(f"{side}name,{side}street,{side}city\nIda Berg,Mill Lane 4,Lund")
    assert [(o.name, o.address) for o in reading.places] == [("Ida Berg", "Mill Lane 4, Lund")]


def test_columns_that_belie_their_headings_are_reported():
    rows = "\nMill Lane 4,Ida Berg,ida@example.org,Lund,22350"
    rows += "\nElm Road 9,Bo Ek,bo@example.org,Eslöv,24130"
    notes = told(placed("name,address,phone,postcode,city" + rows))
    for cell in ("Ida Berg", "ida@example.org", "Lund", "22350"):
        assert f"but holds cells such as '{cell}'" in notes
    assert "but holds" not in told(placed("address,name,email,city,postcode" + rows))


def test_connectors_in_braces_keep_their_own_power_and_status():
    fast, slow = "{DC, 120 kW, CCS, Status: %s}", "{AC, 7 kW, Type 2, Status: Operative}"
    cells = (f"{fast % 'Operative'},{slow}", f"{fast % 'Inoperative'},{slow}", fast % "Inoperative")
    rows = [f'S{n},55.{n}1,13.01,"{cell}"' for n, cell in enumerate(cells)]
    reading = chargers_in("\n".join(["name,lat,lon,connectors", *rows]))
    assert [(c.name, c.power_kw, c.plug_kw) for c in reading.places] == [
        ("S0", 120, {"type2": 7}),
        ("S1", 7, {}),
    ]


def test_a_tariff_in_words_does_not_cost_the_charger():
    reading = chargers_with("cost", "£0.40/kWh", "£2/hour", "0.30", plugs="Type 2, tethered")
    assert [charger.price_per_kwh for charger in reading.places] == [0.4, None, 0.3]
    assert "no plain price per kWh" in told(reading)
    assert "not every plug" not in told(reading)


@pytest.mark.parametrize("heading", ["K Wh", "Energy (k Wh)", "energy_k_wh"])
def test_a_unit_that_was_split_into_words_keeps_its_thousand(tmp_path, heading):
    (trip,) = trips_in(tmp_path, f"km,{heading}", "20,5")
    assert trip.kwh == 5
