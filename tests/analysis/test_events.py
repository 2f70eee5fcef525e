"""Re-plans add events, and leave the day as it was ordered."""

import random
from collections import Counter

import pytest

from solver import build_arcs, solve
from solver.analysis.replan import Changes, replan
from solver.engine import Problem, reprice
from solver.model.edits import bring_back, replace_row
from solver.model.goods import orders_of, served_and_missed
from solver.model.working_day import working_day
from solver.storage.day_file import day_from_text, day_to_text
from tests.analysis.days import HOUR, VAN, at, day_of, stop_of


def a_random_day(dice):
    orders = [
        at(f"o{n}", dice.uniform(-30, 30), dice.uniform(-30, 30), demand={"kg": 20}, service_min=20)
        | ({"together": "school"} if n < 3 else {})
        for n in range(9)
    ]
    van = VAN | {"count": 3, "battery_kwh": 30, "capacity": {"kg": 80}, "min_soc": 0.2}
    return day_of(
        orders, [van], chargers=[at("post", 10, 10)], search={"iterations": 40, "threads": 1}
    )


@pytest.mark.parametrize("seed", range(12))
def test_four_replans_lose_nothing_and_strand_nobody(seed):
    dice = random.Random(seed)
    given = day = a_random_day(dice)
    plan, added, cancelled = solve(day), [], set()
    for number in range(4):
        some = lambda ids, chance: dice.sample(sorted(ids), int(dice.random() < chance))  # noqa: E731
        rush = [at(f"rush{number}", dice.uniform(-70, 70), collect={"kg": 5})][: dice.randrange(2)]
        changes = Changes(
            at=8 * HOUR + number * 1800 + dice.uniform(60, 1500),
            new_orders=rush,
            cancelled=some({f"o{n}" for n in range(9)}, 0.4),
            vans_out=some(day.vans, 0.3),
            chargers_out=some(["post"], 0.2),
        )
        new = replan(day, plan, changes)
        day, plan = day_from_text(day_to_text(new.day)), new.plan
        added += changes.new_orders
        cancelled |= {*day.events[-1].cancelled}
        served, missed = served_and_missed(day, plan)
        assert served | missed == {order.id for order in day.customers} - cancelled
        visits = Counter(id_ for route in plan.routes for id_ in route.customers)
        assert set(visits.values()) <= {1}
        out = day.taken_out("vehicles")
        group = {r.vehicle for r in plan.routes if {"o0", "o1", "o2"} & {*r.customers}} - out
        assert len(group) <= 1
        problem = Problem(day, new.arcs)
        for route in plan.routes:
            fleet = problem.fleet_of[route.vehicle]
            ahead = route.stops[len(fleet.state.done) if fleet.state else 0 :]
            way_home = new.arcs.energy["van"].kwh[fleet.start, 0] if "van" in new.arcs.energy else 0
            if fleet.start_level - 1.05 * way_home > 0.2 * 30:
                assert all(stop.soc_arrival >= 0.2 - 1e-6 for stop in ahead)
    assert day.customers == (*given.customers, *added) and len(day.events) == 4
    assert (day.vehicles, day.chargers, day.locks) == (given.vehicles, given.chargers, ())


def test_a_full_van_is_not_sent_under_its_reserve_for_an_order():
    far = at("far", 0, 125, collect={"kg": 5}, windows=["09:00-12:30"])
    chargers = [at("beside", 0, 124), at("midway", 0, 60, hours=["12:00-20:00"])]
    day = day_of(
        [at("near", 2), far],
        [VAN | {"min_soc": 0.25}],
        chargers=chargers,
        rules={"confidence": 0.995},
    )
    plan = solve(day)
    new = replan(day, plan, Changes(at="08:02")).plan
    assert [left.id for left in new.unassigned] == [left.id for left in plan.unassigned] == ["far"]
    assert new.cost == pytest.approx(plan.cost)


def test_a_wait_at_the_depot_counts_as_the_break():
    van = VAN | {"break": {"minutes": 45, "window": "11:30-13:00"}}
    day = day_of([at("a", 2)], [van])
    rush = at("rush", 1, windows=["14:00-14:30"])
    new = replan(day, solve(day), Changes(at="14:00", new_orders=[rush]))
    later = replan(new.day, new.plan, Changes(at="14:12"))
    for plan in (new.plan, later.plan):
        assert plan.feasible and stop_of(plan, "rush").start < 14.3 * HOUR
        assert all(stop.kind != "break" for stop in plan.routes[0].stops)


def test_a_van_that_is_taken_out_is_paid_until_it_leaves_its_last_stop():
    day = day_of([at("a", 3, service_min=60)])
    (route,) = replan(day, solve(day), Changes(at="09:00", vans_out=["van"])).plan.routes
    assert route.costs["time"] == pytest.approx(28 * (route.stops[1].departure / HOUR - 8))


@pytest.mark.parametrize("table", ["vehicles", "chargers"])
def test_a_charge_in_the_yard_follows_a_new_id(table):
    post = at("post", 0, power_kw=22, price_per_kwh=1)
    day = day_of([at("farm", 40)], [VAN | {"start_soc": 0.2}], chargers=[post])
    new = replan(day, solve(day), Changes(at="08:20"))
    day = replace_row(new.day, table, 0, getattr(new.day, table)[0].replace(id="other"))
    (route,) = (plan := solve(day)).routes
    assert plan.costs["charging"] == pytest.approx(new.plan.costs["charging"], abs=0.05)
    assert route.stops[0].charger == day.chargers[0].id


def test_what_was_taken_out_can_be_brought_back():
    day = day_of([at("a", 5), at("b", 9)], [VAN | {"count": 2}])
    new = replan(day, solve(day), Changes(at="07:00", cancelled=["b"], vans_out=["van-2"])).day
    assert [order.id for order in orders_of(new)] == ["a"] and working_day(new).locks[0].closed
    back = working_day(bring_back(bring_back(new, "customers", ["b"]), "vehicles", ["van-2"]))
    assert (back.customers, back.locks) == (day.customers, ())


def test_what_only_steers_is_no_money():
    day = day_of([at("a", 20)])
    plan, even = solve(day), day.replace(costs=day.costs.replace(balance=10))
    priced = reprice(Problem(even, build_arcs(day)), plan)
    assert priced.money == pytest.approx(plan.cost) and plan.money == plan.cost
    assert priced.cost - priced.money == pytest.approx(10 * (plan.routes[0].duration / HOUR) ** 2)
