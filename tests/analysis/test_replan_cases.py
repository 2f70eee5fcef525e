"""Re-plans that once lost an order or its kilometres, through the command line."""

import csv
import json

import pytest

from solver.analysis.replan import Changes, replan
from solver.arcs import build_arcs
from solver.cli import main
from solver.model.working_day import working_day
from solver.search import solve
from solver.storage.day_file import save_day
from tests.analysis.days import VAN, at, day_of, orders_by_van, plan_of

ORDERS = [at("a", 0, 22, service_min=20, windows=["08:00-08:45"]), at("b", 4, 24)]


@pytest.fixture
def replanned(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(day, flags):
        save_day(day, "day.yaml")
        assert main(["solve", "day.yaml", "--out", "plan.json"], None) == 0
        words = f"replan day.yaml plan.json --out new.json --csv new.csv {flags}".split()
        assert main(words, None) == 0
        return json.loads((tmp_path / "new.json").read_bytes())

    return run


def test_a_van_that_reports_its_reserve_charges_and_carries_on(replanned, tmp_path):
    day = day_of(ORDERS, [VAN | {"start_soc": 0.7}], chargers=[at("corner", 0.6, 23)])
    plan = replanned(day, "--at 08:50 --report van soc=10.2%")
    (route,) = plan["routes"]
    assert [stop["id"] for stop in route["stops"]] == ["hub", "a", "corner", "b", "hub"]
    assert plan["feasible"] and not plan["unassigned"]
    assert ("battery", 2, False) in [(v["kind"], v["stop"], v["hard"]) for v in route["violations"]]
    assert "DO NOT DRIVE" not in (tmp_path / "new.csv").read_text("utf-8-sig")


def test_the_drive_to_a_cancelled_stop_stays_in_the_rows(replanned, tmp_path):
    day = day_of(ORDERS)
    (route,) = replanned(day, "--at 08:10 --cancel a")["routes"]
    km = build_arcs(day).km
    driven = km[0, 1] + km[1, 2] + km[2, 0]
    assert sum(stop["km"] for stop in route["stops"]) == pytest.approx(driven) == route["km"]
    with (tmp_path / "new.csv").open(encoding="utf-8-sig") as file:
        assert sum(float(row["km"]) for row in csv.DictReader(file)) == pytest.approx(
            driven, abs=0.02
        )


def test_stray_kilometres_are_counted_once_however_often_the_day_is_replanned():
    day = day_of([*ORDERS, at("c", 8, 24)])
    km = build_arcs(day).km
    plan = plan_of(day, build_arcs(day), {"van": ["a", "b", "c"]})
    new = replan(day, plan, Changes(at="08:10", cancelled=["a"], keep="order"))
    for minute in (0, 1):
        on_the_way = new.plan.routes[0].stops[1].arrival - 120 + 60 * minute
        again = replan(new.day, new.plan, Changes(at="08:12", keep="order"))
        new = replan(again.day, again.plan, Changes(at=on_the_way, keep="order"))
        assert new.plan.km == pytest.approx(km[0, 1] + km[1, 2] + km[2, 3] + km[3, 0])


def test_a_pickup_stays_until_its_last_delivery_is_cancelled():
    drops = [
        at(id_, 9, north, pickup="bakery", demand={"kg": 5}) for id_, north in (("a", 1), ("b", 2))
    ]
    day = day_of([at("bakery", 5), *drops])
    for cancelled, left in ((["a"], ["bakery", "b"]), (["a", "b"], []), (["bakery"], [])):
        new = replan(day, solve(day), Changes(at="07:00", cancelled=cancelled))
        assert [customer.id for customer in working_day(new.day).customers] == left


def test_a_van_that_ended_at_its_last_stop_takes_a_later_job():
    day = day_of([at("a", 10)], [VAN | {"returns": False}])
    job = [at("from", 11), at("to", 15, pickup="from", demand={"kg": 1})]
    new = replan(day, solve(day), Changes(at="11:00", new_orders=job))
    assert orders_by_van(new.plan) == {"van": ["a", "from", "to"]}
    assert new.plan.routes[0].stops[2].arrival > 11 * 3600


def test_a_charge_in_the_yard_is_not_lost():
    orders = [at("a", 30, windows=["13:00-14:00"])]
    day = day_of(orders, [VAN | {"start_soc": 0.12}], chargers=[at("yard", 0, power_kw=11)])
    plan = solve(day)
    yard = plan.routes[0].stops[0]
    new = replan(day, plan, Changes(at=yard.plugged_in + 600))
    assert new.plan.feasible and not new.plan.unassigned
    assert working_day(new.day).vehicles[0].start_soc == pytest.approx(yard.soc_departure)
    assert new.plan.routes[0].stops[0].charged == pytest.approx(yard.charged)
    assert new.plan.costs == pytest.approx(plan.costs)
