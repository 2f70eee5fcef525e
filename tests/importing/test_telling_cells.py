"""A cell's content counts beside its heading, and nothing in a used cell is lost in silence."""

import random

import pytest

from solver.importing.chargers import load_chargers
from solver.importing.orders import load_customers


@pytest.fixture
def read(tmp_path):
    def read(heading, *cells, load=load_customers, placed=True, **options):
        place = [f",55.6{n}1,13.0{n}2" * placed for n in range(len(cells))]
        lines = [heading + ",lat,lon" * placed, *map(str.__add__, cells, place)]
        (tmp_path / "table.csv").write_text("\n".join(lines), encoding="utf-8")
        notes = []
        return load(tmp_path / "table.csv", warn=notes.append, **options), "\n".join(notes)

    return read


def windows(orders):
    return [" ".join(map(str, order.windows)) for order in orders]


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("2027-03-02 08:00-10:00", "08:00-10:00"),
        ("2027-03-02T08:00 - 10:00", "08:00-10:00"),
        ("Tue 2 Mar 2027 9am-1pm", "09:00-13:00"),
        ("02.03.2027 13-15 Uhr", "13:00-15:00"),
        ("2027-03-02 before 10:30", "00:00-10:30"),
        ("08:00-10:00 2027-03-02", "08:00-10:00"),
        ("2027-03-02 08:00 - 2027-03-02 10:00", "08:00-10:00"),
        ("Tuesday 2027-03-02", ""),
        ("2027-03-02 00:00:00", ""),
    ],
)
def test_a_window_beside_the_date_is_used(read, cell, window):
    orders, notes = read("id,delivery date", f"1,{cell}", "2,2027-03-02")
    assert (windows(orders), notes) == ([window, ""], "")


def test_any_window_reads_the_same_beside_the_date_as_in_its_own_column(read):
    rng = random.Random(4)
    spans = [
        (rng.randrange(6, 12), rng.choice(["00", "30"]), rng.randrange(13, 20)) for _ in range(9)
    ]
    orders, _ = read("date", *(f"2027-03-02 {a}:{m}–{b}:00" for a, m, b in spans))
    assert windows(orders) == [f"{a:02}:{m}-{b}:00" for a, m, b in spans]


def test_a_lone_time_beside_the_date_is_asked_about(read):
    table = ("id,date", "1,2027-03-02 14:30")
    orders, notes = read(*table)
    assert windows(orders) == [""]
    assert "such as 14:30. What is it? Ignore it (assumed" in notes
    assert windows(read(*table, answers={"time": "by"})[0]) == ["00:00-14:30"]


@pytest.mark.parametrize(
    ("heading", "cell", "said"),
    [
        ("date", "2027-03-02 after lunch", "only its date is used"),
        ("date,window", "2027-03-02 08:00-10:00,13-15", "only its date is used"),
        ("date", "next week", "not understood as a date"),
        ("deliver by", "2027-03-02T10:00:00Z", "time zone is not used"),
        ("deliver by", "ASAP", "it names no time"),
        ("window", "morning", "the morning is taken to end at 12:00"),
        ("priority", "Gold", "taken as medium"),
        ("promised", "10:30", "promised is ignored, but holds times such as '10:30'"),
        ("stage", "On hold", "stage is ignored, but holds a status such as 'On hold'"),
        ("ramp", "POINT (13.1 55.6)", "ramp is ignored, but holds positions"),
        ("deadline_min", "120", "'120' is no clock time"),
    ],
)
def test_what_is_not_used_is_reported(read, heading, cell, said):
    orders, notes = read(f"id,{heading}", f"1,{cell}")
    assert len(orders) == 1
    assert said in notes


def test_when_an_order_was_taken_raises_no_alarm(read):
    assert "holds times" not in read("id,Created at", "1,2027-03-01 17:04")[1]


@pytest.mark.parametrize("heading", ["deadline", "Deliver by"])
def test_deadlines_among_words(read, heading):
    orders, notes = read(heading, "10:30 AM", "EOD", "end of day", "by 9:00", "COB")
    assert (windows(orders), notes) == (["00:00-10:30", "", "", "00:00-09:00", ""], "")


def test_a_deadline_among_unknown_words_is_kept_and_they_are_named(read):
    orders, notes = read("deadline", "10:30", "when convenient", "when convenient")
    assert windows(orders) == ["00:00-10:30", "", ""]
    assert "2 rows (3, 4), column deadline, such as 'when convenient': it names no time" in notes


def test_spans_and_weights_need_no_known_heading(read):
    orders, notes = read("id,Agreed,Size,Driver shift", "1,08:00-10:00,12 kg,07:00-15:00")
    assert (windows(orders), orders[0].demand) == (["08:00-10:00"], {"kg": 12})
    assert "Going by the cells" in notes


def test_a_name_that_changes_within_an_order_is_that_of_the_goods(read):
    rows = ("7,Rye loaf,2,Ada,55.6,13.1", "7,Jam,1,Ada,55.6,13.1", "8,Rye loaf,1,Bo,55.7,13.2")
    orders, _ = read("order,name,quantity,customer,lat,lon", *rows, placed=False)
    assert [(o.name, o.demand["units"], o.items) for o in orders] == [
        ("Ada", 3, "2 × Rye loaf, 1 × Jam"),
        ("Bo", 1, "1 × Rye loaf"),
    ]


def test_a_name_beside_its_company_stays_the_name(read):
    orders, _ = read("order,name,quantity,company", "7,Ada,2,Mill", "8,Bo,1,Mill")
    assert [order.name for order in orders] == ["Ada", "Bo"]


def test_a_first_row_that_is_called_a_depot_is_asked_about(read):
    orders, notes = read("id,location", "0,Lund Depot", "1,Bakery")
    assert [order.name for order in orders] == ["Lund Depot", "Bakery"]
    assert "A depot and not a stop, it seems: row 2" in notes


@pytest.mark.parametrize("load", [load_customers, load_chargers])
@pytest.mark.parametrize(
    "cell",
    [
        "POINT (12.5494 55.6679)",
        "SRID=4326;POINT(12.5494 55.6679)",
        "POINT Z (12.5494 55.6679 4)",
        '"{""type"": ""Point"", ""coordinates"": [12.5494, 55.6679]}"',
    ],
)
def test_a_point_is_a_position_under_any_heading(read, load, cell):
    [place], _ = read("name,the_geom", f"Mill,{cell}", load=load, placed=False)
    assert (place.lat, place.lon) == (55.6679, 12.5494)


def open_ones(chargers):
    return [charger.name for charger in chargers if not charger.closed]


def test_a_status_and_an_access_are_known_by_their_cells(read):
    chargers, notes = read(
        "name,kw,State,Who can use it",
        *("A,50,Open,Anyone", "B,50,Planned,Anyone", "C,50,Removed,Anyone"),
        *("D,50,Out of order,Anyone", "E,11,Open,Residents only", "F,22,Open,Private"),
        load=load_chargers,
    )
    assert (open_ones(chargers), chargers[0].address) == (["A"], "")
    assert "3 as closed" in notes
    assert "2 as private" in notes


@pytest.mark.parametrize(
    "cells",
    [
        "Awaiting connection,Public,",
        "Dismantled,Public,",
        "Mothballed,Public,",
        ",Public,Out of order",
        ",Public,Level 2. Temporarily out of service since May",
        "Open,Permit holders only,",
        "Open,Private - not for public use,",
        "Open,Public,Staff only",
    ],
)
def test_a_charger_that_words_bar_is_not_open_and_is_named_once(read, cells):
    heading = "name,kw,status,access,notes"
    chargers, notes = read(heading, "Mill,50,Open,Public,", f"Quay,50,{cells}", load=load_chargers)
    assert (open_ones(chargers), notes.count("Quay")) == (["Mill"], 1)


@pytest.mark.parametrize(
    "remark",
    ["Next to the staff entrance", "Sunday: closed", "1 of 2 out of order", "Call if out of order"],
)
def test_other_remarks_close_nothing(read, remark):
    assert open_ones(read("name,kw,notes", f"Mill,50,{remark}", load=load_chargers)[0]) == ["Mill"]


def test_a_county_and_an_owner_close_nothing(read):
    rows = ("Mill,50,Staffordshire,Private", "Quay,50,Kent,Public")
    chargers, notes = read("name,kw,state,owner", *rows, load=load_chargers)
    assert open_ones(chargers) == ["Mill", "Quay"]
    assert "owner is ignored, but holds a status such as 'Private'" in notes


def test_a_station_that_swaps_batteries_is_left_out(read):
    chargers, _ = read("name,kw,Charger type", "Mill,22,AC", "Quay,50,Swap", load=load_chargers)
    assert open_ones(chargers) == ["Mill"]


def test_a_unit_with_a_space_in_it(read):
    chargers, _ = read("Name,Power K W", "Mill,50", "Quay,7.4", load=load_chargers)
    assert [charger.power_kw for charger in chargers] == [50, 7.4]
    assert read("id,Weight K G", "1,12")[0][0].demand == {"kg": 12}


def test_a_power_too_low_for_a_van_names_its_column(read):
    assert "column Power (W), '50'" in read("Name,Power (W)", "Mill,50", load=load_chargers)[1]
