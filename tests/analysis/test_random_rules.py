"""Simulating, moving and re-planning on random days that draw every rule, with hills."""

import random
from dataclasses import replace
from functools import cache

import pytest

from solver.analysis.adjust import move_stop
from solver.analysis.replan import planned_states, replan_with
from solver.analysis.replan.snapshot import snapshot
from solver.engine import Problem, Visit, evaluate, itinerary_of, reprice
from solver.kernel.weights import Weights
from solver.model import InputError
from solver.model.events import Changes
from solver.model.working_day import working_day
from solver.search import solve
from solver.search.ranking import missed
from solver.search.routing import plan_rounds, round_of
from tests.analysis.test_simulation import assert_same_as_engine
from tests.days import plane_arcs
from tests.kernel.random_days import random_problem, with_hills

SEEDS = range(40)
QUICK = {"iterations": 30, "threads": 1}


def arcs_of(day, seed):
    arcs = plane_arcs(day := working_day(day), 1e-4)
    return with_hills(day, arcs) if seed % 3 == 0 else arcs


@cache
def solved(seed):
    day = random_problem(seed, under_way=False).day
    return day, solve(day, arcs_of(day, seed), **QUICK)


def a_time_in(plan, dice):
    route = dice.choice(plan.routes)
    return dice.uniform(route.stops[0].departure, route.end)


@pytest.mark.parametrize("seed", SEEDS)
def test_snapshots_and_steady_days_cost_what_the_plan_does(seed):
    day, plan = solved(seed)
    assert_same_as_engine(day, arcs_of(day, seed), plan)
    dice = random.Random(seed)
    times = sorted(a_time_in(plan, dice) for _ in "ab") if plan.routes else []
    for time in times:
        day = snapshot(day, plan, Changes(at=time)).day
        again = reprice(Problem(day, arcs_of(day, seed)), plan)
        assert again.feasible
        assert again.money == pytest.approx(plan.money, abs=1e-4)
        assert_same_as_engine(day, arcs_of(day, seed), plan := again)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_moved_stop_takes_its_job_along_and_its_goods_are_fetched(seed):
    day, plan = solved(seed)
    problem, dice = Problem(day, arcs_of(day, seed)), random.Random(seed)
    order, van = dice.choice(day.customers).id, dice.choice(list(day.vans))
    try:
        moved = move_stop(problem, plan, order, van)
    except InputError as error:
        assert "locked" in str(error)
        return
    assert order in next(route for route in moved.routes if route.vehicle == van).customers
    for route in moved.routes:
        can_call = problem.fleet_of[route.vehicle].vehicle.reload_min is not None
        for violation in route.violations:
            assert "same van" not in violation.message
            assert "before its pickup" not in violation.message
            assert not (can_call and "is still at" in violation.message)
    assert_same_as_engine(day, problem.arcs, moved)


def mishaps(day, plan, dice):
    """Each van on the road is up to 5 points low and up to 30 minutes late."""
    at, reported = a_time_in(plan, dice), []
    for state in planned_states(day, plan, at):
        route = next(route for route in plan.routes if route.vehicle == state.vehicle)
        report = {"vehicle": state.vehicle, "time": state.time + dice.uniform(0, 1800)}
        if state.soc is not None:
            report["soc"] = max(charge_at(route, at) - dice.uniform(0, 0.05), 0)
        reported += [report] if route.end > at else []
    return Changes(at=at, reported=reported)


def charge_at(route, time):
    moments = [
        moment
        for stop in route.stops
        if stop.kind != "break"
        for moment in ((stop.arrival, stop.soc_arrival), (stop.departure, stop.soc_departure))
    ]
    before, first = next(moment for moment in reversed(moments) if moment[0] <= time)
    after, last = next((moment for moment in moments if moment[0] > time), (time + 1, first))
    return first + (last - first) * (time - before) / (after - before)


def ways_to_carry_on(problem, plan):
    """The old order of stops: charged by the kernel, or by hand at each charger in turn."""
    going = [
        r for r in plan.routes if not getattr(problem.fleet_of[r.vehicle].state, "finished", 0)
    ]
    yield plan_rounds(problem, {route.vehicle: round_of(problem, route) for route in going})
    old = [itinerary_of(problem, route) for route in going]
    yield evaluate(problem, old)
    for number, itinerary in enumerate(old):
        fleet = problem.fleet_of[itinerary.van]
        kwh = fleet.vehicle.max_soc * fleet.battery - fleet.start_level
        start, *rest = itinerary.visits
        for charger in fleet.curves if kwh > 0 else ():
            for visits in (rest, [visit for visit in rest if visit.node not in problem.chargers]):
                new = replace(itinerary, visits=(start, Visit(charger, kwh, charger), *visits))
                yield evaluate(problem, [*old[:number], new, *old[number + 1 :]])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_replan_adds_up_and_is_no_worse_than_carrying_on(seed):
    day, plan = solved(seed)
    if not plan.routes:
        assert plan.unassigned
        return

    def planner(now, start):
        return arcs_of(now, seed), solve(now, arcs_of(now, seed), start=start, **QUICK)

    changes = mishaps(day, plan, random.Random(seed))
    new = replan_with(planner, day, plan, changes)
    for route in new.plan.routes:
        assert sum(stop.km for stop in route.stops) == pytest.approx(route.km)
    now = snapshot(day, plan, changes).day
    problem = Problem(now, arcs_of(now, seed))
    weights = Weights(problem)
    for other in (other for other in ways_to_carry_on(problem, plan) if other.feasible):
        assert new.plan.feasible
        assert missed(problem, new.plan) <= missed(problem, other)
        if missed(problem, new.plan) == missed(problem, other):
            assert (
                new.plan.cost + weights.shortfalls(new.plan)
                <= other.cost + weights.shortfalls(other) + 1e-4
            )
