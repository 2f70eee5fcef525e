"""The search may pass a hard end of shift on its way, but never in what it hands back."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.kernel import _native as native
from solver.search.monitor import Monitor
from tests.days import charger, clock, day_of, plan_of, problem_of, stop, van

HARD_SHIFTS = {"overtime": {"hard": True}}


@pytest.mark.parametrize(("multiple", "overruns"), [(3, True), (12, False)])
def test_an_overrun_is_taken_where_it_pays_and_is_never_the_best_plan(multiple, overruns):
    # One van for both stops is 10 minutes late, which costs 4.67 times the multiple and saves 40.
    vans = [van(count=2, battery_kwh=100, shift="08:00-14:30")]
    day = day_of([stop("east", 100), stop("west", -100)], vans, costs=HARD_SHIFTS)
    monitor, pool = Monitor(problem_of(day)), native.Pool()
    search = native.Search(monitor.neighbours, 1)
    search.load([(0, [1]), (0, [2])])
    search.bend_shifts(multiple)
    search.anneal(500, 1e9, 1e-3, 1e-3, True)

    assert sorted(search.best_rounds()) == [(0, [1]), (0, [2])]
    pool.collect(search)
    costs, *_ = pool.matrix(monitor.translation.native)
    assert not [column for column in range(len(costs)) if len(pool.round(column)[1]) == 2]
    search.bend_shifts(0)
    assert search.missing() == overruns


@given(st.integers(0, 10**6))
@settings(max_examples=15)
def test_tight_days_end_within_the_shift(seed):
    dice = random.Random(seed)

    def somewhere():
        return dice.uniform(-50, 50), dice.uniform(-50, 50)

    customers = [stop(f"c{n}", *somewhere(), service_min=20) for n in range(24)]
    chargers = [charger(f"s{n}", *somewhere(), battery=30, stalls=1 + n) for n in range(3)]
    vans = [van(count=24, battery_kwh=30, shift="08:00-13:00")]
    plan = plan_of(day_of(customers, vans, chargers=chargers, costs=HARD_SHIFTS), iterations=1500)
    assert plan.feasible and not plan.unassigned
    assert max(route.stops[-1].arrival for route in plan.routes) <= clock(13) + 1e-5
