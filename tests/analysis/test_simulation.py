import random
import threading
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.analysis.simulation import simulate
from solver.analysis.simulation.tally import days_of
from solver.arcs import build_arcs
from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.model import Cancelled, InputError
from solver.model.spread import Spread
from tests.analysis.days import HOUR, VAN, at, day_of, paper_arcs, plan_of, random_day

NO_SPREAD = Spread(shape="normal", time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0)
chance_above = lambda z: 1 - NormalDist().cdf(z)  # noqa: E731


def haphazard_plan(problem, seed):
    """Stops, charges, reloads and breaks in any order, so that most limits get broken."""
    draw, itineraries = random.Random(seed), []
    vans = list(problem.day.vans)
    owner = {node: draw.choice(vans) for node in problem.customers}
    for van in vans:
        fleet, visits = problem.fleet_of[van], [Visit(0)]
        for node in draw.sample(problem.customers, len(problem.customers)):
            if owner[node] != van:
                continue
            visits.append(Visit(node))
            if fleet.battery and draw.random() < 0.5:
                charger = draw.choice(problem.chargers)
                visits.append(Visit(charger, draw.uniform(0, 15), charger))
            if draw.random() < 0.2:
                visits.append(Visit(0, 4.0, problem.chargers[0]) if fleet.battery else Visit(0))
        index, rest = draw.randrange(len(visits)), draw.choice(["before", "after"])
        visit = visits[index]
        visits[index] = Visit(visit.node, visit.charged, visit.charger, 0, (rest,) if index else ())
        itineraries.append(Itinerary(van, draw.uniform(8, 9) * HOUR, (*visits, Visit(0))))
    return evaluate(problem, itineraries)


def assert_same_as_engine(day, arcs, plan):
    simulation = simulate(day, arcs, plan, NO_SPREAD, runs=2)
    assert simulation.mean_cost == pytest.approx(plan.cost, abs=1e-5)
    for route, van in zip(plan.routes, simulation.vans, strict=True):
        for stop, risk in zip(route.stops, van.stops, strict=True):
            assert risk.arrival.median == pytest.approx(stop.arrival, abs=1e-3)
            assert risk.departure.median == pytest.approx(stop.departure, abs=1e-3)
            assert risk.late == (stop.late > 0)
            if stop.soc_arrival is not None:
                assert risk.soc_arrival.median == pytest.approx(stop.soc_arrival, abs=1e-7)


@settings(max_examples=120)
@given(st.integers(0, 10**6))
def test_with_no_spread_it_equals_the_engine(seed):
    day = random_day(seed)
    arcs = build_arcs(day)
    assert_same_as_engine(day, arcs, haphazard_plan(Problem(day, arcs), seed))


def test_a_slow_hungry_day_solved_on_paper():
    # Planned: 50 km to the charger, 40 -> 30 kWh; charge 5 kWh to 35; 10 km to the shop; 60 home.
    charger = at("plug", 50, curve=[[0, 0], [1, 40]], price_per_kwh=0.5)  # 1 kWh a minute
    shop = at("shop", 60, windows=["08:00-09:20"], service_min=10)
    day = day_of([shop], [VAN | {"shift": "08:00-10:30"}], chargers=[charger])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van": [("plug", 5), "shop"]})
    spread = NO_SPREAD.replace(time_mean=1.25, energy_mean=1.5)
    simulation = simulate(day, arcs, plan, spread, runs=3)
    # 62.5 min and 15 kWh to the charger; 3 + 10 min to reach 35 kWh again; 12.5 min to the shop:
    # 88 min, so 8 late. 10 min there, 75 home: 173 min, 23 over. 35 - 3 - 18 = 14 kWh are left.
    expected = 40 + 120 * 0.12 + 173 / 60 * 28 + 8 + 23 / 60 * 14 + 10 * 0.5 + (40 - 14) * 0.2
    assert simulation.mean_cost == pytest.approx(expected)
    (van,) = simulation.vans
    assert [stop.late for stop in van.stops] == [0, 0, 1, 0]
    assert van.stops[1].soc_departure.median == pytest.approx(35 / 40)
    assert van.stops[-1].soc_arrival.median == pytest.approx(14 / 40)
    assert (van.overtime, van.trouble) == (1, 0)


def far_round():
    """Two legs of 17 kWh: 6 kWh are left, which is 2 above the reserve."""
    far = at("far", 85, name="Ystad", windows=["08:00-09:42"])
    day = day_of([far], [VAN])
    arcs = paper_arcs(day)
    return day, arcs, plan_of(day, arcs, {"van": ["far"]})


def test_chances_by_leg_follow_the_normal_distribution():
    spread = NO_SPREAD.replace(energy_sd=0.15, time_sd=0.2)
    (van,) = simulate(*far_round(), spread, runs=100_000).vans
    sd = 17 * 0.15 * 2**0.5
    assert van.under_reserve == pytest.approx(chance_above(2 / sd), abs=0.005)
    assert van.flat == pytest.approx(chance_above(6 / sd), abs=0.003)
    # 85 min with a deviation of 17, and 102 until the window closes.
    assert van.stops[1].late == pytest.approx(chance_above(1), abs=0.005)
    band = van.stops[-1].soc_arrival
    assert band == pytest.approx([(6 + z * sd) / 40 for z in (-1.645, 0, 1.645)], abs=0.003)


def test_a_cold_day_hits_every_leg():
    simulation = simulate(*far_round(), NO_SPREAD.replace(day_energy_sd=0.094), runs=100_000)
    (van,) = simulation.vans
    assert van.flat == pytest.approx(chance_above(6 / (34 * 0.094)), abs=0.003)
    assert simulation.trouble_free == pytest.approx(1 - chance_above(2 / (34 * 0.094)), abs=0.005)
    assert van.sentence.startswith(
        "van gets home on 97 of 100 days; its weak point is the leg to hub"
    )


def test_all_vans_meet_the_same_day():
    day = day_of([at("east", 85), at("west", -85)], [VAN | {"count": 2}])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van-1": ["east"], "van-2": ["west"]})
    simulation = simulate(day, arcs, plan, NO_SPREAD.replace(day_energy_sd=0.1))
    assert 0.2 < simulation.vans[0].trouble == pytest.approx(1 - simulation.trouble_free)


def test_a_longer_charge_keeps_the_next_van_waiting():
    charger = at("plug", 50, curve=[[0, 0], [1, 40]], stalls=1)
    day = day_of([at("a", 60), at("b", 61)], [VAN | {"count": 2}], chargers=[charger])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van-1": [("plug", 5), "a"], "van-2": [("plug", 5), "b"]})
    first, second = simulate(day, arcs, plan, NO_SPREAD.replace(energy_mean=2), runs=1).vans
    # Each now needs 15 kWh and 3 min to plug in.
    assert first.stops[1].departure.median == pytest.approx(8 * HOUR + (50 + 18) * 60)
    assert second.stops[1].departure.median == pytest.approx(8 * HOUR + (50 + 36) * 60)


def test_a_charger_that_has_shut_is_trouble():
    charger = at("plug", 50, curve=[[0, 0], [1, 40]], hours=["06:00-09:00"])
    day = day_of([at("a", 60)], chargers=[charger])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van": [("plug", 5), "a"]})
    assert simulate(day, arcs, plan, NO_SPREAD, runs=1).trouble_free == 1
    (van,) = simulate(day, arcs, plan, NO_SPREAD.replace(time_mean=1.1), runs=1).vans
    assert (van.too_late, van.weak_point) == (1, 1)


def test_the_seed_decides_the_days():
    first, again, other = (simulate(*far_round(), runs=50, seed=seed).costs for seed in (4, 4, 5))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_rounding_never_promises_certainty():
    assert [days_of(share) for share in (0, 0.001, 0.974, 0.999, 1)] == [
        "0 of 100 days",
        "fewer than 1 of 100 days",
        "97 of 100 days",
        "more than 99 of 100 days",
        "100 of 100 days",
    ]


def test_it_refuses_no_runs_and_can_be_stopped():
    with pytest.raises(InputError, match="runs"):
        simulate(*far_round(), runs=0)
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        simulate(*far_round(), cancel=cancel)
