"""Whatever release 1.0.0 has stored opens whole."""

import sys
from pathlib import Path

import pytest
import yaml

from gui.importing.draft import draft_from
from solver import build_arcs, load_day, load_plan
from solver.firm.history import History
from solver.model import Day
from solver.regions import region_for
from solver.regions.addresses.search import locate
from solver.storage.autosaves import read_copy
from solver.storage.presets import load_costs, load_search
from solver.storage.settings import load_settings, save_settings
from tests.released.comparing import assert_is_the_stored_plan, lost, stored_json, without_format

RELEASE = "v1_0_0"


@pytest.mark.parametrize("name", ["day.yaml", "noon.yaml"])
def test_a_day(name):
    then = without_format(yaml.safe_load(Path(name).read_bytes()))
    assert lost(then, load_day(name).model_dump(mode="json")) == []


def test_a_typed_day_means_what_it_meant():
    (autosave,) = Path("home/autosave").glob("*.json")  # it spells out every default too
    assert lost(stored_json(autosave)["day"], load_day("typed.yaml").model_dump(mode="json")) == []


@pytest.mark.parametrize("stem", ["day", "noon"])
def test_a_plan(stem):
    day = load_day(f"{stem}.yaml")
    assert_is_the_stored_plan(load_plan(f"{stem}.plan.json", day), day, f"{stem}.plan.json")


def test_presets():
    costs, search = load_costs("costs.yaml"), load_search("search.yaml")
    assert (costs.currency, costs.vehicle, costs.lateness.rate) == ("SEK", 55, 90)
    assert (search.algorithm, search.thesis.permutation_operators) == ("thesis", 5)


def test_the_users_own_vans():
    (van,) = load_day("town.yaml").vehicles
    assert (van.battery_kwh, van.consumption_kwh_per_km) == (61, 0.23)


def test_the_history():
    history = History(warn=pytest.fail)
    assert [run.label for run in history.runs()] == ["", "", "Re-planned at 09:00", ""]
    day, plan = history.load(1)
    assert day == load_day("day.yaml")
    assert_is_the_stored_plan(plan, day)
    assert history.record(day, plan) == 5


def test_settings():
    then = without_format(stored_json("home/settings.json"))
    save_settings(load_settings())
    assert lost(then, load_settings().model_dump(mode="json")) == []


def test_remembered_columns():
    draft = draft_from(Path("odd-headings.csv"), "customers", Day())
    assert draft.table.roles == ("name", "lat", "lon")
    assert draft.origin == "The columns are as you last set them."


def test_an_autosave():
    (path,) = Path("home/autosave").glob("*.json")
    copy = read_copy(path)
    assert (copy.path, copy.day) == ("day.yaml", load_day("day.yaml"))
    assert_is_the_stored_plan(copy.plan, copy.day)


def test_the_arc_cache_answers_for_an_osrm_server():
    day = load_day("small.yaml")
    arcs = build_arcs(day.replace(arcs=day.arcs.replace(source="osrm")))
    # The stand-in drove along a grid at 100 km a degree, with 50 m more for going north.
    assert (arcs.km[0, 1], arcs.km[1, 0]) == pytest.approx((7.05, 7.0))


def test_the_arc_cache_answers_for_iternio():
    day, plan = History().load(4)
    arcs = build_arcs(day)
    (route,) = plan.routes
    first = route.stops[1]
    leg = 0, 1 + [customer.id for customer in day.customers].index(first.id)
    assert first.source == "iternio"
    assert (arcs.km[leg], arcs.seconds[leg]) == pytest.approx((first.km, first.drive_seconds))
    assert arcs.energy["van"].kwh[leg] == pytest.approx(first.kwh)


@pytest.mark.skipif(sys.platform != "linux", reason="a road network opens only on its own system")
def test_a_region():
    day = load_day("town.yaml")
    region = region_for(day)
    assert region.name == "Åby"
    assert build_arcs(day).km[0, 1] == pytest.approx(2.22, abs=0.01)  # 0.02° along the equator
    (house,) = locate(day, ["East Street 12, Åby"])
    assert (house.lat, house.lon, house.doubt) == (pytest.approx(0.01), pytest.approx(10.0201), "")
    assert [charger.power_kw for charger in region.chargers()] == [150]
    assert "Storgatan" in {feature.name for feature in region.streets(region.box, 15)}
    assert region.leg((0, 10), (0.02, 10.02)).turns
