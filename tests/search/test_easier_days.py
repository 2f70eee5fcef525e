"""More freedom never makes a plan dearer."""

import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.loosening import LOOSENINGS, fuller_batteries
from tests.days import day_of, plan_of, problem_of, stop, van
from tests.kernel.enumeration import search_cost
from tests.kernel.random_days import random_problem


def needed_but_left_out(day, plan):
    problem = problem_of(day)
    return [u for u in plan.unassigned if problem.skip_cost(problem.node("customer", u.id)) is None]


@pytest.mark.parametrize("loosen", LOOSENINGS)
@given(st.integers(0, 2**32))
@settings(max_examples=12)
def test_a_loosened_day_is_no_dearer(loosen, seed):
    day = random_problem(seed, stops=4 + seed % 5, stalls=False, under_way=False).day
    day = day.replace(rules=day.rules.replace(share_evenly=False))  # a spare van must then go out
    if loosen is fuller_batteries:
        # Vans take only what they need, so a charger cheaper than the depot rewards a low battery.
        day = day.replace(costs=day.costs.replace(energy={"rate": 0.2}))
    plan = plan_of(day, 5000)
    assume(not needed_but_left_out(day, plan))
    easier = loosen(day, random.Random(seed))
    easier_plan = plan_of(easier, 5000)
    assert not needed_but_left_out(easier, easier_plan)
    cost = search_cost(problem_of(day), plan)
    assert search_cost(problem_of(easier), easier_plan) <= cost + 1e-4


@pytest.mark.parametrize(("skip_cost", "served", "cost"), [(12, 40, 120 + 80), (4, 0, 160)])
def test_optional_orders_that_pay_only_together_are_served_together(skip_cost, served, cost):
    # At 1 a minute, the way there and back costs 120, and each stop 2 more.
    town = [stop(f"c{n}", 60, service_min=2, skip_cost=skip_cost) for n in range(40)]
    day = day_of(town, [van(fixed_cost=0, cost_per_hour=60, cost_per_km=0)], costs={"energy": {}})
    plan = plan_of(day)
    assert (40 - len(plan.unassigned), plan.cost) == (served, approx(cost))
