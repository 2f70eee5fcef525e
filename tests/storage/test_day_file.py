import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model import Costs, Day, InputError
from solver.storage.day_file import day_from_text, day_to_text, load_day, save_day
from solver.storage.presets import cost_presets, load_costs, load_search, search_presets
from solver.storage.van_catalogue import van_catalogue
from tests.importing.sheets import saved

DAY = """\
format: 1
name: NO
depots:
  - {id: hub, lat: 55.7047, lon: 13.1910}
vehicles:
  - id: van
    battery_kwh: 40
    consumption_kwh_per_km: 0.2
    start_soc: 0.9
    capacity: {kg: 650}
    shift: 08:00-16:00
customers:
  - id: 010
    name: Bageri Åhus
    lat: 55.6059
    lon: 13.0007
    demand: {kg: 12.5}
    windows: ["09:00-12:00"]
  - {id: 1.10, name: 1e3, lat: 55.61, lon: 13.01}
"""
FORMS = {
    "byte-order mark": DAY.encode("utf-8-sig"),
    "utf-16": DAY.encode("utf-16"),
    "cp1252 and crlf": DAY.replace("\n", "\r\n").encode("cp1252"),
    "tabs": DAY.replace("    ", "\t\t").replace("  - ", "\t- "),
    "tabs after dashes": DAY.replace("    ", "\t").replace("  - ", "-\t"),
    "no-break spaces": DAY.replace("  ", "\u00a0\u00a0").replace("name: ", "name:\u00a0"),
    "capitals": DAY.replace("customers", "Customers").replace("battery_kwh", "Battery kWh"),
    "a repeated line": DAY.replace("name: NO\n", "name: NO\nname: NO\n"),
    "decimal comma": DAY.replace("lat: 55.6059", "lat: 55,6059").replace("0.2", "0,2"),
    "percent": DAY.replace("0.9", "90%"),
    "leading zero": DAY.replace("kwh: 40", "kwh: 040"),
    "short window": DAY.replace('["09:00-12:00"]', "9-12"),
    "empty keys": "---\n" + DAY + "chargers:\ncosts:\n",
    "anchors": DAY.replace("{id: hub,", "{<<: &p {id: hub},"),
}


def load(tmp_path, text, **options):
    return load_day(saved(tmp_path, text, "day.yaml"), **options)


def test_text_stays_text_and_times_stay_times(tmp_path):
    day = load(tmp_path, DAY)
    assert day.name == "NO"
    assert [(c.id, c.name) for c in day.customers] == [("010", "Bageri Åhus"), ("1.10", "1e3")]
    assert (day.vehicles[0].shift.start, day.vehicles[0].shift.end) == (8 * 3600, 16 * 3600)


@pytest.mark.parametrize("form", FORMS)
def test_typed_forms_give_the_clean_day(form, tmp_path):
    assert load(tmp_path, FORMS[form]) == day_from_text(DAY)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("start_soc", "strat_soc", "line 9, vehicles[1].strat_soc (id van): unknown key"),
        ("start_soc", "strat_soc", "did you mean 'start_soc'?"),
        (
            "kg: 12.5",
            "kg: -1",
            "line 17, customers[1].demand.kg (id 010): this must not be negative",
        ),
        ("lat: 55.6059", "lat: .nan", "line 15, customers[1].lat"),
        ("lat: 55.6059", "lat: inf", "not a finite number"),
        ("start_soc: 0.9", "start_soc: 90", "a percentage with %"),
        ("kwh: 40", "kwh: 1,200", "ambiguous"),
        ("lat: 55.61,", "lat: 55,61,", "write decimals with a point"),
        ("    lon: 13.0007\n", "", "line 13, customers[1].lon (id 010): this is required"),
        (
            "name: NO",
            "name: NO\nname: YES",
            "line 3: the key 'name' is given twice, here and on line 2",
        ),
        ("id: 1.10", "id: 010", "the id '010' is used 2 times"),
        ("name: NO", "name: a: b", "line 2: this is not valid YAML"),
        ("name: NO", "name: !!python/name:os.getcwd", "tags such as"),
        ("format: 1", "format: 3\nlater: 1", "format 3, from a newer version"),
        ("name: NO", "costs: curier", "did you mean 'courier'"),
        (
            "    battery_kwh: 40",
            "    model: Nisan e-NV200 40 kWh",
            "did you mean 'Nissan e-NV200 40",
        ),
    ],
)
def test_errors_name_file_line_key_and_cause(old, new, says, tmp_path):
    with pytest.raises(InputError) as raised:
        load(tmp_path, DAY.replace(old, new))
    assert says in str(raised.value) and "day.yaml" in str(raised.value)


def test_costs_merge_key_by_key_over_their_preset(tmp_path):
    costs = load(tmp_path, DAY + "costs: {lateness: {limit: 10}}").costs
    assert (costs.lateness.limit, costs.lateness.rate) == (10, Costs().lateness.rate)
    saved(tmp_path, "format: 1\nvehicle: 99\ntime: {rate: 7}", "mine.yaml")
    costs = load(tmp_path, DAY + "costs: {preset: mine.yaml, time: {power: 2}}").costs
    assert (costs.vehicle, costs.time.rate, costs.time.power) == (99, 7, 2)
    saved(tmp_path, "preset: circle.yaml", "circle.yaml")
    with pytest.raises(InputError, match="circle"):
        load(tmp_path, DAY + "costs: circle.yaml")


def test_every_preset_loads_and_survives_saving():
    assert load_costs("courier") == Costs()
    days = [Day(costs=load_costs(name)) for name in cost_presets()]
    days += [Day(search=load_search(name)) for name in search_presets()]
    assert all(day_from_text(day_to_text(day)) == day for day in days)


def test_a_catalogue_model_fills_in_only_what_is_left_out():
    name, entry = next((n, e) for n, e in van_catalogue().items() if e["max_charge_kw"] != 50)
    day = day_from_text(f"vehicles: [{{id: v, model: {json.dumps(name)}, max_charge_kw: 50}}]")
    assert (day.vehicles[0].battery_kwh, day.vehicles[0].max_charge_kw) == (
        entry["battery_kwh"],
        50,
    )
    assert day_from_text(day_to_text(day)) == day


def test_paths_follow_the_day_file_and_survive_save_as(tmp_path):
    (here := tmp_path / "here").mkdir()
    saved(here, "id,lat,lon\nx,55.6,13", "orders.csv")
    day = load(here, "customers: orders.csv\narcs: {region: maps\\town}")
    assert (day.customers[0].id, day.arcs.region) == ("x", str(here / "maps" / "town"))
    for path in (here / "again.yaml", tmp_path / "up.yaml"):
        save_day(day, path)
        assert load_day(path) == day
    moved = here.rename(tmp_path / "moved")
    assert load_day(moved / "again.yaml").arcs.region == str(moved / "maps" / "town")
    other = saved(tmp_path, "id,lat,lon\ny,55.6,13")
    assert load(tmp_path, "customers: gone.csv", customers=other).customers[0].id == "y"


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("kg: 12.5", "kgs: 12.5", "no van has a capacity, so it limits nothing; did you mean 'kg'"),
        ("lat: 55.61,", "lat: 5.61,", "customer 1.10: it is 5,5"),
        ("km: 0.2", "km: 20", "figure for 100 km"),
        ("name: NO", "costs: {battery: {rate: 3}}", "add hard: false"),
        ("name: NO", "name: Fine", None),
    ],
)
def test_what_is_legal_but_suspicious_is_warned_of(old, new, says, tmp_path):
    warnings = []
    load(tmp_path, DAY.replace(old, new), warn=warnings.append)
    assert [says in warning for warning in warnings] == ([True] if says else [])


def test_goods_that_time_the_stops_need_no_capacity(tmp_path):
    warnings = []
    counted = DAY.replace("kg: 12.5", "parcels: 2").replace("name: NO", "service: parcels")
    load(tmp_path, counted, warn=warnings.append)
    assert warnings == []


TRAPS = [
    "010",
    "1e3",
    "NO",
    "null",
    "~",
    "08:00",
    "a: b",
    "#",
    " x ",
    "<<",
    "0,5",
    "a\tb",
    "ﬁ\u00a0",
]
TEXT = st.sampled_from(TRAPS) | st.text(
    "aZ09 \t\r\n\0\x85\u2028\ufeff'\"\\#:,-[]{}&*!|>%@`?åe\u0301車🚐", min_size=1, max_size=12
)
AMOUNT = st.floats(0, 1e6)
WINDOW = st.tuples(st.integers(0, 170_000) | AMOUNT, st.integers(0, 90_000))


@settings(max_examples=60)
@given(TEXT, TEXT, AMOUNT, WINDOW, st.none() | AMOUNT, st.booleans())
def test_saving_and_loading_gives_an_equal_day(id_, text, amount, span, limit, hard):
    window = {"start": span[0], "end": span[0] + span[1]}
    place = {"id": id_, "name": text, "lat": 55.5, "lon": amount / 1e4}
    stop = {"id": id_, "kind": "depot", "arrival": amount, "start": amount, "departure": amount}
    day = Day(
        name=text,
        depots=[place],
        customers=[place | {"demand": {text: amount}, "windows": [window], "skills": [text]}],
        chargers=[place | {"curve": [(0, 0), (1, 30)], "plug_kw": {"type2": 11}}],
        vehicles=[{"id": id_, "electric": False, "model": text, "break": {}, "shift": window}],
        costs={"lateness": {"limit": limit}, "battery": {"hard": hard}, "penalties": {"load": {}}},
        leg_changes=[{"from": id_, "to": id_, "delay_min": amount}],
        under_way=[{"vehicle": id_, "lat": 1, "lon": 2, "time": span[0], "done": [stop]}],
    )
    assert day_from_text(day_to_text(day)) == day
