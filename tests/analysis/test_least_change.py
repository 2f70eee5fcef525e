"""Re-plans that keep vans, sequences and promises."""

import csv

import pytest

from solver import solve
from solver.analysis.promises import promises_of
from solver.analysis.replan import Changes, happenings, replan
from solver.analysis.replan.offers import offers
from solver.analysis.replan.summary import driver_lines
from solver.cli import main
from solver.exports.arrivals import arrivals_table
from solver.exports.handover import Handover
from solver.model import Customer
from solver.storage.day_file import day_from_text, day_to_text, load_day, save_day
from solver.storage.plan_file import load_plan, save_plan
from tests.analysis.days import HOUR, VAN, at, day_of, orders_by_van, random_day, stop_of


def street(names=("Kim", "Alex", "Sam"), **more):
    """Twelve doors to the east and twelve to the west, and one van is needed for each side."""
    orders = [
        at(f"{side}{n}", sign * (4 + n / 4), n % 2 / 5, service_min=10)
        for side, sign in (("e", 1), ("w", -1))
        for n in range(12)
    ]
    vans = [VAN | {"id": name[0], "driver": name, "shift": "08:00-15:00"} | more for name in names]
    locks = [
        {"vehicle": van, "stops": [f"{side}{n}" for n in range(12)]} for van, side in ("Ke", "Aw")
    ]
    day = day_of(orders, vans, date="2027-03-01")
    plan = solve(day.replace(locks=locks))
    return day.replace(promises=promises_of(day, plan)), plan


def outside(told, plan, after):
    starts = {s.id: s.start for r in plan.routes for s in r.stops if s.kind == "customer"}
    late = {
        i
        for i, t in starts.items()
        if i in told and t > after and not told[i].start - 1 <= t <= told[i].end + 1
    }
    return late | {entry.id for entry in plan.unassigned if entry.id in told}


def rush(**more):
    job = at("from", 6, 5), at("to", 8, 5, pickup="from", **more)
    return Changes(at=8.6 * HOUR, keep="most", new_orders=[Customer(**stop) for stop in job])


def test_a_spare_van_drives_the_sick_drivers_round_as_it_was():
    day, plan = street()
    new = replan(day, plan, happenings.sick(day, "K", 7.5 * HOUR))
    before = orders_by_van(plan)
    assert orders_by_van(new.plan) == {"A": before["A"], "S": before["K"]}
    assert new.calls == []
    lines = {line.driver: line for line in driver_lines(new.day, plan, new.plan)}
    assert lines["Kim"].text == "Taken out before leaving."
    assert lines["Sam"].text.startswith("Goes out at 08:00 with 12 stops")
    assert (lines["Alex"].changed, lines["Alex"].text) == (False, "No change.")


def test_with_no_spare_van_one_sides_promises_are_kept_and_all_is_served():
    day, plan = street(("Kim", "Alex"))
    new = replan(day, plan, happenings.sick(day, "K", 7.5 * HOUR))
    assert not new.plan.unassigned
    assert {call.order.id for call in new.calls} == outside(day.promises, new.plan, 0)
    assert len(new.calls) <= 12


def test_a_few_stops_are_put_off_so_that_a_rush_job_makes_nobody_else_late():
    day, plan = street(("Kim", "Alex"))
    changes = rush(windows=["08:30-09:30"])
    new, pushed = replan(day, plan, changes), replan(day, plan, changes.replace(keep="order"))
    assert stop_of(new.plan, "to").start <= 9.75 * HOUR
    assert orders_by_van(new.plan)["A"] == orders_by_van(plan)["A"]
    assert len(new.calls) <= 4 < len(pushed.calls)


def test_after_a_cancellation_the_van_waits_for_the_times_that_were_told():
    day, plan = street()
    gone = orders_by_van(plan)["K"][3:7]
    new = replan(day, plan, Changes(at=8.2 * HOUR, keep="most", cancelled=gone))
    assert not outside(day.promises, new.plan, 0)
    assert new.day.customers == day.customers and new.day.events[-1].held
    assert day_from_text(day_to_text(new.day)) == new.day


def test_a_late_van_is_late_at_the_stop_that_it_was_driving_to():
    day, plan = street()
    first = plan.routes[0].stops[1]
    changes = happenings.late(day, plan, "K", 8 * HOUR + 60, HOUR).replace(keep="order")
    new = replan(day, plan, changes)
    assert stop_of(new.plan, first.id).start == pytest.approx(first.start + HOUR, abs=60)
    assert first.id in {call.order.id for call in new.calls}


def test_each_offer_is_a_plan_in_which_only_that_van_changes():
    day, plan = street()
    found = offers(day, plan, rush())
    assert {offer.van for offer in found} == {"K", "A", "S"} and found[0].van == "K"
    for offer in found:
        new = offer.replanned.plan
        assert offer.times == (stop_of(new, "from").start, stop_of(new, "to").start)
        assert offer.extra == pytest.approx(new.money - plan.money) and offer.extra > 0
        rounds, before = orders_by_van(new), orders_by_van(plan)
        assert {van for van in rounds if rounds[van] != before.get(van)} == {offer.van}


def test_an_offer_does_not_count_the_calls_that_are_owed_anyway():
    day, plan = street()
    too_early = day.promises["w11"].replace(start=8 * HOUR, end=8.1 * HOUR)
    found = offers(day.replace(promises=day.promises | {"w11": too_early}), plan, rush())
    assert {offer.van: offer.broken for offer in found}["S"] == 0


def test_hand_overs_are_told_to_no_customer():
    day, plan = street()
    new = replan(day, plan, happenings.broken_down("K", 9 * HOUR))
    assert new.day.events[-1].hand_overs
    listed = {row["Order no."] for row in arrivals_table(Handover(new.day, new.plan)).rows}
    assert listed and listed | {call.order.id for call in new.calls} <= day.promises.keys()


@pytest.mark.parametrize("seed", range(6))
def test_every_broken_promise_is_listed_and_no_less_is_served(seed):
    day = random_day(seed)
    plan = solve(day)
    changes = Changes(at=9.5 * HOUR, keep="most", vans_out=[plan.routes[0].vehicle][: seed % 2])
    changes = changes.replace(new_orders=[Customer(**at("new", 3, 3))])
    new, free = replan(day, plan, changes), replan(day, plan, changes.replace(keep="nothing"))
    assert {call.order.id for call in new.calls} == outside(
        promises_of(day, plan), new.plan, changes.at
    )
    optional = {order.id for order in day.customers if order.skip_cost is not None}
    missed = [
        sum("@" not in e.id and e.id not in optional for e in p.unassigned)
        for p in (new.plan, free.plan)
    ]
    assert missed[0] <= missed[1]


def test_the_command_tells_against_the_exported_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    day, plan = street(("Kim", "Alex"))
    save_day(day.replace(promises={}), "day.yaml")
    save_plan(plan, day, "plan.json")
    flags = "--at 07:30 --van-out K --keep most --tell tell.csv --out new.json --save-day new.yaml"
    assert main(["replan", "day.yaml", "plan.json", *flags.split()], None) == 0
    rows = list(csv.DictReader((tmp_path / "tell.csv").read_text("utf-8-sig").splitlines()))
    after = load_day("new.yaml")
    new = load_plan("new.json", after)
    assert rows and {row["Order no."] for row in rows} == outside(day.promises, new, 0)
    assert all(f"{row['Earliest']} and {row['Latest']}" in row["Message"] for row in rows)
    assert after.promises.keys() == day.promises.keys() and not outside(after.promises, new, 0)
