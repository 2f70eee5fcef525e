"""Trip logs whose headings and units nobody has listed."""

import random
from datetime import datetime
from types import SimpleNamespace

import pytest

from solver.importing.trips import load_trips
from solver.model import InputError

START = datetime(2027, 5, 13, 7, 30)


@pytest.fixture
def read(tmp_path):
    def read(*lines, notes=None, **options):
        (tmp_path / "log.csv").write_text("\n".join(lines), encoding="utf-8")
        return load_trips(tmp_path / "log.csv", ([] if notes is None else notes).append, **options)

    return read


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        (
            "Date,Van,Left,Back,Odometer start,Odometer end,Wh/km",
            "2027-05-13,v,07:30,08:30,10850,10900,260",
        ),
        (
            "Vehicle,Start Date,Start Time,Duration,Distance (mi),Energy used (kWh)",
            "v,13/05/2027,07:30,1:00:00,31.0686,13",
        ),
        (
            "Kennzeichen;Datum;Abfahrt;Ankunft;km-Stand Beginn;km-Stand Ende;Verbrauch (kWh/100 "
            "km)",
            "v;13.05.2027;07:30;08:30;10.850;10.900;26,0",
        ),
        (
            "Reg,Started At,Ended At,Miles driven,Efficiency (mi/kWh),Regenerated (kWh),Avg speed",
            "v,2027-05-13 07:30,2027-05-13 08:30,31.0686,2.38989,1.2,31",
        ),
        (
            "car,date,start time,drive time,idle time,distance,distance_unit,total_consumed",
            "v,20270513,073000,60,4,31.0686,mi,13000",
        ),
        (
            "Fordon;Starttid;Körtid;Sträcka (km);Förbrukning",
            "v;2027-05-13 07:30;1 h 0 min;50;260 Wh/km",
        ),
        ("van,Departure,Duration,km,-kWh", "v,Thu 13 May 2027 7:30 AM,3600,50,-13"),
    ],
)
def test_one_trip_in_the_words_of_many_trackers(read, headings, row):
    [trip] = read("Trip report", "", headings, row)
    assert (trip.van, trip.start, trip.minutes) == ("v", START, 60)
    assert (trip.km, trip.kwh) == pytest.approx((50, 13), rel=1e-4)


@pytest.mark.parametrize("cells", ["95,63", "0.95,0.63", "95%,63%"])
def test_the_battery_at_both_ends(read, cells):
    [trip] = read("km,Battery at Start (%),Battery at End (%),Battery temp", f"70,{cells},31")
    assert (trip.soc_start, trip.soc_end, trip.soc_used) == pytest.approx((0.95, 0.63, 0.32))
    assert trip.temperature_c is None


@pytest.mark.parametrize(
    ("written", "unit"),
    [
        (lambda km, rate: km * rate, ""),
        (lambda km, rate: km * rate * 1000, "Wh"),
        (lambda km, rate: rate * 100, "kWh/100 km"),
        (lambda km, rate: rate * 1000, "Wh/km"),
        (lambda km, rate: 1 / rate, "km/kWh"),
    ],
)
def test_the_figures_tell_the_unit_of_a_bare_consumption(read, written, unit):
    rng, notes = random.Random(3), []
    trips = [(rng.randint(8, 160), rng.uniform(0.24, 0.28)) for _ in range(20)]
    found = read("km,Consumption", *(f"{t[0]},{written(*t):.4f}" for t in trips), notes=notes)
    assert [t.kwh for t in found] == pytest.approx([km * rate for km, rate in trips], rel=1e-3)
    assert [note.partition("was read in ")[2] for note in notes] == [unit] * bool(unit)


def test_a_distance_shorter_than_the_straight_line_is_in_miles(read):
    notes = []
    row = "2027-05-13 07:30,20,55.6,13.0,55.7,13.0,8"  # 11.1 km apart
    [trip] = read("start,minutes,from_lat,from_lon,to_lat,to_lon,distance", row, notes=notes)
    assert trip.km == pytest.approx(12.875, abs=0.001)
    assert "distance names no unit, and was read in miles" in notes[0]


def test_one_odometer_reading_a_trip(read):
    rows = ("a,2027-05-13,9000,9", "b,2027-05-13,500000,9", "a,2027-05-14,9060,15")
    [trip] = read("van,date,Odometer (km),kWh", *rows)
    assert (trip.van, trip.km, trip.kwh, trip.dated_only) == ("a", 60, 15, True)


def test_ends_are_placed_by_the_address_book_and_by_sure_matches_only(read):
    def recall(rows):
        return [{"lat": 55.1, "lon": 13.1} if name == "Yard" else None for name, _ in rows]

    def locate(day, texts):
        doubts = {"Elm St 4": "", "Oak St 9": "another town"}
        return [SimpleNamespace(lat=55.2, lon=13.2, doubt=doubts[text]) for text in texts]

    notes = []
    first, second = read(
        "Start,End,From,To",
        "2027-05-13 07:30,2027-05-13 07:50,Yard,Elm St 4",
        "2027-05-13 07:56,2027-05-13 08:10,Elm St 4,Oak St 9",
        notes=notes,
        recall=recall,
        locate=locate,
    )
    assert (first.origin, first.destination) == ((55.1, 13.1), (55.2, 13.2))
    assert (second.is_timed, second.is_clocked) == (False, True)
    assert notes[0].endswith("'Oak St 9'")


def test_a_log_of_stops_sets_off_from_the_last_one(read):
    rows = ("2027-05-13 07:56,14,55.7,13.2", "2027-05-13 07:30,20,55.6,13.1")
    later, earlier = read("Start,Driving duration,Latitude,Longitude", *rows)
    assert (earlier.origin, later.origin, later.destination) == (None, (55.6, 13.1), (55.7, 13.2))


def test_columns_can_be_named_and_a_refusal_says_so(read):
    with pytest.raises(InputError, match="--columns HEADING=KEY"):
        read("Wagon,How far,Juice", "v,10,300")
    columns = {"Wagon": "van", "How far": "miles", "C": "wh_per_mile"}
    [trip] = read("Wagon,How far,Juice", "v,10,300", columns=columns)
    assert (trip.van, trip.km, trip.kwh) == ("v", pytest.approx(16.09344), pytest.approx(3))


def test_charging_sessions_are_no_trips(read):
    with pytest.raises(InputError, match="a trip log needs"):
        read("start,end,kwh", "2027-05-13 07:30,2027-05-13 08:30,22")
