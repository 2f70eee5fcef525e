"""Whatever release 1.1.0 has stored opens whole."""

import datetime
import sys
from pathlib import Path

import pytest
import yaml

from solver import build_arcs, load_day, load_plan, solve
from solver.firm import left_over, standing
from solver.firm.address_book import AddressBook
from solver.firm.backup import restore
from solver.firm.history import History
from solver.firm.learning.evenings import EVENINGS
from solver.firm.new_day import new_day
from solver.firm.setup import load_setup
from solver.firm.store import Firm
from solver.storage.autosaves import read_copy
from solver.storage.settings import load_settings, save_settings
from tests.released.comparing import assert_is_the_stored_plan, lost, stored_json, without_format

RELEASE = "v1_1_0"
THURSDAY = datetime.date(2027, 3, 4)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="roads open on their own system")


@pytest.mark.parametrize("name", ["day.yaml", "noon.yaml", "learned.yaml"])
def test_a_day(name):
    then = without_format(yaml.safe_load(Path(name).read_bytes()))
    day = load_day(name)
    now = day.model_dump(mode="json")
    # Format 1 kept these facts in the words of notes.
    now["customers"] = [
        row | {"notes": order.all_notes()}
        for row, order in zip(now["customers"], day.customers, strict=True)
    ]
    unplaced = (f"Not planned, for want of a position: {place}" for place in day.unplaced)
    now["notes"] = "\n".join(filter(None, (day.notes, *unplaced)))
    assert lost(then, now) == []
    assert day.unplaced == ("Tailor, Thread Lane 8",)
    assert {(o.items, o.doubt) for o in day.customers} == {
        ("", ""),
        ("2 × Chalk", ""),
        ("", "Spanner Road 8"),
    }
    assert [o.id for o in day.customers if o.from_van] == ["d@spare", "e@spare", "f@spare"] * (
        name == "noon.yaml"
    )


@pytest.mark.parametrize("stem", ["day", "noon", "hills"])
def test_a_plan(stem):
    day = load_day(f"{stem}.yaml")
    assert_is_the_stored_plan(load_plan(f"{stem}.plan.json", day), day, f"{stem}.plan.json")


def test_the_history():
    history = History(warn=pytest.fail)
    assert [run.label for run in history.runs()] == ["", "Re-planned at 08:20", "", ""]
    for run, stem in ((2, "day"), (3, "noon")):
        day, plan = history.load(run)
        assert day == load_day(f"{stem}.yaml")
        assert_is_the_stored_plan(plan, day, f"{stem}.plan.json")


def test_settings():
    then = without_format(stored_json("home/settings.json"))
    save_settings(load_settings())
    assert lost(then, load_settings().model_dump(mode="json")) == []


def test_an_autosave():
    (path,) = Path("home/autosave").glob("*.json")
    copy = read_copy(path)
    assert (copy.path, copy.day) == ("noon.yaml", load_day("noon.yaml"))
    assert_is_the_stored_plan(copy.plan, copy.day, "noon.plan.json")


def test_the_arc_cache_answers_for_iternio():
    day, plan = History().load(4)
    assert solve(day, build_arcs(day), start=plan, iterations=0).cost == pytest.approx(68.61, 1e-3)


@pytest.mark.parametrize("backup", [None, "firm.voltplan"])
def test_the_firm(backup, tmp_path):
    firm = Firm(tmp_path / "elsewhere") if backup else Firm()
    if backup:
        restore(firm, Path(backup))
    day = new_day(firm, THURSDAY)
    assert [van.driver for van in day.vehicles] == ["Kim", "Alex", ""]
    assert day.vans["north"].consumption_kwh_per_km == pytest.approx(0.194, abs=5e-4)
    (florist,) = AddressBook(firm).recall([("Florist", "Rose Stret 2")])
    assert (florist["notes"], florist["service_min"], florist["lat"]) == ("Side door", 12, 55.77)
    assert [order.id for order in standing.standing_on(firm, THURSDAY)] == ["a"]
    waiting = {each.order.id: each.undelivered for each in left_over.offered_on(firm, THURSDAY)}
    assert (waiting["e"], waiting["g"]) == (True, False) and "e@spare" not in waiting
    assert firm.get(EVENINGS, "2027-03-03").answers[0].soc == 0.8


@on_linux
@pytest.mark.parametrize("backup", [None, "hills.voltplan"])
def test_a_hilly_region(backup):
    day = load_day("hills.yaml")
    if backup:
        restore(Firm(), Path(backup))
        day = day.replace(arcs=load_setup(Firm()).arcs)
    (route,) = solve(day).routes
    _, there, back = stored_json("hills.plan.json")["routes"][0]["stops"]
    assert there["kwh"] > 1 > 0 > back["kwh"]  # 200 m up, and down again
    assert [s.kwh for s in route.stops[1:]] == pytest.approx([there["kwh"], back["kwh"]])
