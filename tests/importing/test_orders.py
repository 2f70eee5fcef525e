from types import SimpleNamespace

import pytest

from solver.importing.orders import load_customers
from solver.model import Day, InputError
from tests.importing.sheets import orders_in, saved, voltplan


def day_with(capacity):
    van = {"id": "van", "electric": False, "capacity": capacity}
    return Day(depots=[{"id": "hub", "lat": 55.7, "lon": 13.2}], vehicles=[van])


def test_every_bad_row_is_named_with_its_column_and_cause(tmp_path, capsys):
    text = "Title\n\nid,lat,lon,kg\na,55.6,13,heavy\nb,55.6,13,2\nc,,13,1\nd,55.6,13,-4\n"
    status, _, messages = voltplan(capsys, "read", "customers", saved(tmp_path, text))
    assert status == 2
    assert "sheet.csv: row 4, column kg: 'heavy' is not a number" in messages
    assert "row 6, column lat: the latitude is missing" in messages
    assert "row 7, column kg: '-4' is negative" in messages


def test_rows_without_ids_take_their_names():
    reading = orders_in("name,lat,lon\nCafé,55.6,13\nCafé,55.7,13\n,55.8,13")
    assert [(c.id, c.row) for c in reading.places] == [("Café", 2), ("Café (2)", 3), ("3", 4)]
    assert not reading.problems


def test_a_duplicate_id_is_reported_and_both_rows_are_kept():
    reading = orders_in("id,lat,lon\n7,55.6,13\n7,55.7,13\n7 (2),55.8,13")
    assert [customer.id for customer in reading.places] == ["7", "7 (3)", "7 (2)"]
    [problem] = reading.problems
    assert (problem.row, problem.blocks) == (3, False) and "row 2" in problem.cause


@pytest.mark.parametrize(
    ("text", "kg"),
    [
        ("lat;lon;kg\n55,61;13,01;1,250", 1.25),
        ("lat;lon;kg\n55,61;13,01;1.250", 1250),
        ('lat,lon,kg\n55.61,13.01,"1,250"', 1250),
        ("lat;lon;kg\n55.61;13.01;1,250\n55.61;13.01;2,5", 1.25),
        ("lat;lon;kg\n55.61;13.01;1,250", None),
    ],
)
def test_other_cells_decide_between_thousands_and_decimals(text, kg):
    reading = orders_in(text)
    if kg:
        assert reading.places[0].demand == {"kg": kg}
    else:
        assert "ambiguous" in reading.problems[0].cause


def test_units_in_headings_and_cells():
    text = (
        "lat,lon,Weight (lb),Volume (l),service_sec,collect_kg,Load\n55.6,13,100,250,90,500 g,3 st"
    )
    [customer] = orders_in(text).places
    assert customer.demand == {"kg": 45.359237, "m3": 0.25, "units": 3}
    assert (customer.service_min, customer.collect) == (1.5, {"kg": 0.5})


def test_loads_take_the_names_that_the_vans_use():
    text = "lat,lon,demand\n55.6,13,4"
    assert orders_in(text, day_with({"kg": 650})).places[0].demand == {"kg": 4}
    text = "lat,lon,Crates,Quantity\n55.6,13,4,9"
    day = day_with({"kg": 650, "crates": 20})
    assert orders_in(text, day).places[0].demand == {"crates": 4, "units": 9}


def test_loose_headings_need_fitting_cells():
    text = "Name,Breite,Länge,From,Type,lat,lon\nSofa,80,210,Hamburg,Furniture,55.6059,13.0007"
    reading = orders_in(text)
    assert reading.table.roles == ("name", "", "", "", "", "lat", "lon")
    assert reading.notes == ["ignored columns: Breite, Länge, From, Type"]


def test_a_stray_quote_swallows_no_rows():
    text = 'name,lat,lon\n"Big,55.6,13\nMiddle,55.7,13\nSmall 12",55.8,13\n"Two\nlines",55.9,13'
    names = [customer.name for customer in orders_in(text).places]
    assert names == ['"Big', "Middle", 'Small 12"', "Two lines"]


@pytest.mark.parametrize(
    "text", ["name,lat,lon\nA,55,6,13,1", "lat,lon,kg\n55.6,13,1,5\n55.6,13,2"]
)
def test_an_unquoted_decimal_comma_is_not_misread(text):
    [problem] = orders_in(text).problems
    assert problem.row == 2 and "more cells than there are headings" in problem.cause


def test_a_customer_named_total_is_no_sum():
    text = "name,lat,lon,kg\nA,55.6001,13.0001,1\nB,55.6002,13.0002,1\nTotal,55.6003,13.0003,2"
    assert [customer.name for customer in orders_in(text).places] == ["A", "B", "Total"]


def test_pairs_collections_and_priorities():
    text = (
        "id,lat,lon,kg,type,pickup,priority,skills\n"
        "a,55.6,13,5,P,,H,chilled; lift\nb,55.7,13,,D,,low,\nc,55.8,13,2,D,b,7,\nd,55.8,13,2,D,x,,"
    )
    reading = orders_in(text)
    a, b, c = reading.places
    assert (a.collect, a.demand, a.skills) == ({"kg": 5}, {}, ("chilled", "lift"))
    assert (a.priority, b.priority, c.priority, c.pickup) == (2, 0, 7, "b")
    assert [(p.row, p.cause) for p in reading.problems] == [(5, "no rows have the id 'x'")]


def test_far_off_and_singly_swapped_rows_are_caught():
    rows = ["55.6,13.0", "55.7,13.1", "55.8,13.2", "13.3,55.9", "5.56,13.0", "0,0"]
    problems = orders_in("\n".join(["lat,lon", *rows])).problems
    found = [(p.row, p.swapped, p.blocks) for p in problems]
    assert found == [(5, True, False), (6, False, False), (7, False, True)]


def test_a_sheet_of_several_dates_says_so():
    reading = orders_in("lat,lon,date\n55.6,13,2026-03-17\n55.7,13,2026-03-18")
    assert "2 dates" in reading.questions[0].text and len(reading.places) == 2


def test_columns_can_be_named_on_the_command_line(tmp_path, capsys):
    path = saved(tmp_path, "13.0007,55.6059,Bakery,12\n")
    status, _, messages = voltplan(capsys, "read", "customers", path)
    assert status == 2 and "no header row" in messages and "C 'Bakery'" in messages
    expected = [{"id": "Bakery", "name": "Bakery", "lat": 55.6059, "lon": 13.0007}]
    for columns in ("lon,lat,name", "B=lat,A=lon,3=name"):
        assert voltplan(capsys, "read", "customers", path, "--columns", columns)[1] == expected
    assert "did you mean" in voltplan(capsys, "read", "customers", path, "--columns", "lonn")[2]


def test_addresses_are_located_and_doubts_reported(tmp_path):
    path = saved(tmp_path, "Address\nStorgatan 1, Lund\nNygatan 4, Malmö\n")
    known = {
        "Storgatan 1, Lund": SimpleNamespace(lat=55.7, lon=13.2, label="", doubt=""),
        "Nygatan 4, Malmö": SimpleNamespace(lat=55.6, lon=13.0, label="Nygatan", doubt="no 4"),
    }
    warnings = []
    customers = load_customers(
        path, locate=lambda _, texts: [known[text] for text in texts], warn=warnings.append
    )
    assert [(customer.lat, customer.lon) for customer in customers] == [(55.7, 13.2), (55.6, 13)]
    assert customers[1].doubt == "Nygatan"
    assert "service_min" not in customers[1].model_fields_set
    assert len(warnings) == 1 and "row 3" in warnings[0] and "no 4" in warnings[0]
    with pytest.raises(InputError, match="row 2, column Address: there is no position"):
        load_customers(path)


def test_overpass_ways_are_placed_by_their_corners():
    text = """{"elements": [
      {"type": "way", "id": 5, "nodes": [1, 2], "tags": {"name": "Yard", "parking": "3"}},
      {"type": "node", "id": 1, "lat": 55.0, "lon": 13.0},
      {"type": "node", "id": 2, "lat": 55.2, "lon": 13.4}]}"""
    [yard] = orders_in(text).places
    assert (yard.id, yard.lat, yard.lon, yard.parking_min) == ("way/5", 55.1, 13.2, 0)
