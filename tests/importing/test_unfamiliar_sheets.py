"""Headings and cells of real exports that were once ignored, misread or refused."""

import pytest

from solver.importing.charger_lists import large
from solver.importing.chargers import load_chargers
from solver.importing.orders import load_customers
from solver.model import Customer, Day, Depot, InputError
from solver.model.edits import replace_row
from tests.importing.sheets import as_xlsx, chargers_in, saved


class Spot:
    lat, lon, label, doubt = 55.7, 13.2, "", ""


@pytest.fixture
def orders(tmp_path):
    def read(content, name="sheet.csv", **options):
        read.warnings = []
        path = saved(tmp_path, content, name)
        options |= {"locate": lambda day, texts: [Spot] * len(texts), "warn": read.warnings.append}
        return load_customers(path, **options)

    return read


def test_a_spanish_address_in_five_columns(orders):
    text = "Nº Pedido;Tipo de vía;Nombre de la vía;Número;Piso;C.P.;Población\n"
    text += "P1;Calle;Mayor;12;3º B;28013;Madrid\n"
    (order,) = orders(text.encode("cp1252"))
    assert (order.id, order.address) == ("P1", "Calle Mayor 12, 3º B, 28013 Madrid")


def test_a_street_under_an_unknown_heading_is_not_dropped_from_its_postcode(orders):
    text = "Name,Whereabouts,Postcode,City\nAda,High Street 12,22100,Lund\n"
    with pytest.raises(InputError, match="Whereabouts is Address"):
        orders(text)
    assert orders(text, answers={"columns": "yes"})[0].address == "High Street 12, 22100 Lund"


def test_dutch_hours_grams_and_unloading_time(orders):
    (order,) = orders(
        "Adres;Gewicht (gram);Tijdvak van;Tijdvak tot;Lostijd (min)\nRokin 5;1.250;9u;11u30;7\n"
    )
    assert (order.demand, order.service_min) == ({"kg": 1.25}, 7)
    assert list(map(str, order.windows)) == ["09:00-11:30"]


def test_grams_with_decimals_stay_so_where_the_column_shows_it(orders):
    found = orders("Address,Weight (g)\nRokin 5,453.592\nRokin 7,12.5\n")
    assert [order.demand["kg"] for order in found] == [0.453592, 0.0125]


def test_the_end_of_a_window_that_cannot_be_read_is_named(orders):
    with pytest.raises(InputError, match="Tijdvak van: 'ochtend' is not a clock time"):
        orders("Adres;Tijdvak van;Tijdvak tot\nRokin 5;ochtend;middag\n")


def test_a_pickup_column_of_yes_and_no_marks_collections(orders):
    first, second = orders("Address,Pickup,Quantity\n12 Elm St,FALSE,2\n14 Elm St,TRUE,3\n")
    assert (first.demand, first.collect) == ({"units": 2}, {})
    assert (second.demand, second.collect) == ({}, {"units": 3})


def test_what_the_customer_collects_in_the_shop_is_left_out(orders):
    text = (
        "Order Number,Address,Shipping Method Title\n1,Rokin 5,Flat rate\n2,Rokin 7,Local pickup\n"
    )
    assert [order.id for order in orders(text)] == ["1"]
    assert "1 order is to be collected by the customer: 2" in orders.warnings[0]
    assert len(orders(text, answers={"status:pickup": "keep"})) == 2


def test_a_zone_drawn_round_the_pins_is_no_stop(orders):
    pin = "<name>Ada</name><Point><coordinates>13.0007,55.6059</coordinates></Point>"
    zone = "<name>West</name><Polygon><coordinates>13,55 13.1,55 13,55.1</coordinates></Polygon>"
    kml = f"<kml><Placemark>{pin}</Placemark><Placemark>{zone}</Placemark></kml>"
    assert [order.name for order in orders(kml, "map.kml")] == ["Ada"]
    assert "areas" in orders.warnings[0]


def test_codes_under_an_unknown_heading_are_offered_as_ids(orders):
    text = "Docket,Name,Address\nK-1041,Ada,Rokin 5\nK-1042,Bo,Rokin 7\n"
    assert [order.id for order in orders(text)] == ["Ada", "Bo"]
    assert any("under Docket. Is it the order's number?" in line for line in orders.warnings)
    assert [order.id for order in orders(text, answers={"id": "yes"})] == ["K-1041", "K-1042"]


def test_ids_are_guessed_with_the_rest_where_no_heading_is_known(orders):
    text = "Szam,Vevo,Cim\nK-1041,Ada Toll,Kossuth utca 5\nK-1042,Bo Tinta,Petofi utca 7\n"
    assert [order.id for order in orders(text, answers={"columns": "yes"})] == ["K-1041", "K-1042"]


def test_a_place_that_is_put_by_hand_needs_no_more_checking():
    order = Customer(id="a", lat=1, lon=1, doubt="Ash St 9", notes="Ring")
    moved = replace_row(Day(customers=[order]), "customers", 0, order.replace(lat=2))
    assert moved.customers == (Customer(id="a", lat=2, lon=1, notes="Ring"),)


def test_names_and_stalls_of_chargers_under_unfamiliar_headings():
    reading = chargers_in(
        "Owner org,Venue,lat,lon,kW,Public EV bays,Parking spaces\n"
        "Town,Quill car park,55.7047,13.191,50,2,120\nTown,Ink Lane,55.6059,13.0007,22,6,80\n"
    )
    assert [(c.name, c.stalls) for c in reading.places] == [("Quill car park", 2), ("Ink Lane", 6)]
    assert "the column Venue was read as Name, going by its cells" in reading.notes


def test_a_sum_under_a_register_is_no_charger():
    reading = chargers_in(
        "Betreiber;Straße;Ort;Breitengrad;Längengrad;Anzahl Ladepunkte;Steckertypen1;P1 [kW]\n"
        "Total;Federweg;Tintenau;48,4988;10,0291;1;AC Typ 2 Steckdose;22\n"
        "Summe;;;48,4988;10,0291;1;;22\n"
    )
    assert reading.table.sheet.register
    assert [(c.power_kw, c.stalls, c.plugs) for c in reading.places] == [(22, 1, ("type2",))]
    assert "passed over as a sum: row 3" in reading.notes


def test_a_long_workbook_is_sifted_as_it_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(large, "HELD_ROWS", 300)
    rows = [[None, f"Post {n}", 40 + n / 50, 13.2001, 50] for n in range(1000)]
    path = saved(tmp_path, as_xlsx([[], [None, "name", "lat", "lon", "kW"], *rows]), "all.xlsx")
    sheet = large.open_chargers(path, day := Day(depots=[Depot(id="hub", lat=55.7, lon=13.2)]))
    assert sheet.notes == ("of 1,000 rows, read the 200 round the day's places",)
    assert (788, ("", "Post 785", "55.7", "13.2001", "50")) in sheet.rows
    assert "Post 785" in [charger.name for charger in load_chargers(path, day)]
