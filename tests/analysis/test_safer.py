from itertools import permutations

import pytest

from solver.analysis.alternatives import find_alternatives
from solver.analysis.simulation import simulate
from solver.analysis.simulation.safer import make_safer
from solver.engine import Problem, reprice
from solver.model import InputError
from solver.model.spread import Spread
from solver.search import solve
from tests.analysis.days import VAN, at, day_of, paper_arcs


def solved(customers, vehicles=(VAN,), **more):
    day = day_of(customers, vehicles, **more)
    arcs = paper_arcs(day)
    return day, arcs, solve(day, arcs)


def test_more_charge_buys_confidence():
    day, arcs, plan = solved([at("far", 110)], chargers=[at("plug", 70)])
    safer = make_safer(day, arcs, plan, 0.95)
    # The cheapest plan comes home on its reserve, so it dips under on every other day.
    assert safer.before.trouble_free == pytest.approx(0.5, abs=0.03)
    assert safer.reached
    assert simulate(day, arcs, safer.plan, seed=99).trouble_free > 0.94
    assert safer.after.trouble_free < 0.995  # no dearer than it has to be
    assert safer.price == pytest.approx(safer.plan.cost - plan.cost)
    assert 0 < safer.price < 15
    assert reprice(Problem(day, arcs), safer.plan).cost == pytest.approx(safer.plan.cost)
    assert f"costs {safer.price:.2f} EUR more" in safer.sentence


def test_a_second_van_buys_time():
    customers = [at("east", 50), at("west", -50)]
    vans = [VAN | {"count": 2, "battery_kwh": 90, "shift": "08:00-11:05"}]
    day, arcs, plan = solved(customers, vans)
    safer = make_safer(day, arcs, plan, 0.95)
    assert (len(plan.routes), len(safer.plan.routes), safer.reached) == (1, 2, True)


def test_no_order_is_given_up_for_safety():
    day, arcs, plan = solved([at("far", 89), at("near", 5)])
    safer = make_safer(day, arcs, plan, 0.95)
    assert not safer.reached
    assert not safer.plan.unassigned
    assert "More vans, chargers or time would help" in safer.sentence


def test_a_safe_plan_is_left_alone():
    day, arcs, plan = solved([at("near", 5)])
    safer = make_safer(day, arcs, plan, 0.99, Spread())
    assert (safer.plan, safer.price, safer.reached) == (plan, 0, True)
    with pytest.raises(InputError, match="confidence"):
        make_safer(day, arcs, plan, 95)


def test_alternatives_trade_cost_against_vans_and_margins():
    # One van needs a slow charge on the way; two need none.
    customers = [at("east", 50), at("west", -50)]
    vans = [VAN | {"count": 2, "fixed_cost": 1}]
    chargers = [at(f"plug{km}", km, power_kw=11) for km in (30, -30)]
    day, arcs, plan = solved(customers, vans, chargers=chargers)
    found = find_alternatives(day, arcs, plan)
    assert {alternative.vans for alternative in found} == {1, 2}
    assert found[0].cost == pytest.approx(plan.cost)
    assert found[0].charge_margin == pytest.approx(40)
    assert max(alternative.charge_margin for alternative in found) > 44
    for alternative in found:
        assert alternative.plan.feasible
        assert not alternative.plan.unassigned
        assert reprice(Problem(day, arcs), alternative.plan).cost == pytest.approx(alternative.cost)
    for a, b in permutations(found, 2):
        assert (
            a.cost < b.cost
            or a.vans < b.vans
            or a.charge_margin > b.charge_margin
            or a.time_margin > b.time_margin
        )
