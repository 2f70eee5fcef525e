"""The kernel, the engine and enumeration agree on days with random features."""

import math
import random
from itertools import pairwise

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from benchmarks.charging_gap import enumerated
from benchmarks.courier_day import courier_day
from solver import build_arcs, solve
from solver.engine import Itinerary, Problem, Visit, evaluate, reprice
from solver.kernel import Pricer
from solver.search.routing import round_of
from tests.kernel.enumeration import cheapest_by_enumeration, search_cost
from tests.kernel.random_days import random_problem

seeds = st.integers(0, 2**32)


def random_round(dice, problem, fleet):
    nodes = dice.sample(problem.customers, min(dice.randint(0, 5), len(problem.customers)))
    if nodes and fleet.reload_depots and dice.random() < 0.5:
        nodes.insert(dice.randrange(len(nodes)), dice.choice(fleet.reload_depots))
    return fleet.with_depot_calls(tuple(nodes))


@given(seeds)
@settings(max_examples=300)
def test_kernel_and_engine_give_a_round_the_same_cost(seed):
    problem, dice = random_problem(seed, stalls=False), random.Random(seed)
    pricer = Pricer(problem)
    for fleet in problem.fleets:
        for _ in range(12):
            nodes = random_round(dice, problem, fleet)
            itinerary = pricer.plan(fleet.index, fleet.vans[0], nodes)
            if itinerary is None:
                assert pricer.price(fleet.index, nodes) == math.inf
                # The engine must not find the round feasible as it stands, either.
                path = (fleet.start, *nodes, fleet.ends[0])
                itinerary = Itinerary(fleet.vans[0], fleet.earliest_departure, (*map(Visit, path),))
                assert not any(route.feasible for route in evaluate(problem, [itinerary]).routes)
            elif nodes or fleet.state:
                (route,) = evaluate(problem, [itinerary]).routes
                assert route.feasible, route.violations
                cost = route.cost + pricer.weights.shortfall(route) + pricer.weights.per_vehicle
                assert cost == pytest.approx(pricer.price(fleet.index, nodes), abs=1e-5)


@given(seeds)
@settings(max_examples=120)
@example(131073)  # labels alone price its best order of stops 6% too dear
def test_search_equals_enumeration_on_up_to_six_stops(seed):
    problem = random_problem(seed, stops=2 + seed % 5, stalls=False)
    plan = solve(problem.day, problem.arcs, iterations=10_000, threads=1)
    assert search_cost(problem, plan) == pytest.approx(cheapest_by_enumeration(problem), abs=1e-4)


@given(seeds)
@settings(max_examples=80)
def test_plans_of_larger_days_hold_every_limit(seed):
    problem = random_problem(seed, stops=16, vans=4)
    plan = solve(problem.day, problem.arcs, iterations=300, threads=1)
    on_the_road = {state.vehicle for state in problem.day.under_way}
    for route in plan.routes:
        assert route.feasible or (route.vehicle in on_the_road and not round_of(problem, route))
        for before, stop in pairwise(s for s in route.stops if s.kind != "break"):
            assert before.departure <= stop.arrival + 1e-6 <= stop.departure + 2e-6
    served = [id_ for route in plan.routes for id_ in route.customers]
    listed = [*served, *(entry.id for entry in plan.unassigned)]
    for id_, parts in problem.parts.items():
        assert 1 <= listed.count(id_) <= len(parts)
    assert reprice(problem, plan).cost == pytest.approx(plan.cost, abs=1e-5)


@given(seeds)
@settings(max_examples=60)
def test_no_legal_place_is_left_for_a_stop_that_must_be_served(seed):
    problem = random_problem(seed, stops=18, vans=2, stalls=False)
    plan, pricer = solve(problem.day, problem.arcs, iterations=50, threads=1), Pricer(problem)
    rounds = {route.vehicle: round_of(problem, route) for route in plan.routes}
    for entry in plan.unassigned:
        node, *delivery = problem.job(problem.node("customer", entry.id))
        is_split = len(problem.parts[entry.id]) > 1
        is_pair = all(map(problem.cargo.pickup_of.get, delivery)) and len(delivery) < 2
        if problem.skip_cost(node) is not None or is_split or not is_pair:
            continue
        for van, fleet in problem.fleet_of.items():
            nodes = rounds.get(van, [])
            for i in range(len(nodes) + 1):
                for j in range(i, len(nodes) + 1):
                    longer = [*nodes[:i], node, *nodes[i:j], *delivery, *nodes[j:]]
                    assert pricer.price(fleet.index, longer) == math.inf


@pytest.mark.parametrize("algorithm", ["thesis", "aco"])
@given(seeds)
@settings(max_examples=15)
def test_the_thesiss_algorithms_hold_every_limit_too(algorithm, seed):
    problem = random_problem(seed, stops=6, under_way=False)
    plan = solve(problem.day, problem.arcs, algorithm=algorithm, iterations=20, threads=1)
    assert plan.feasible
    assert reprice(problem, plan).cost == pytest.approx(plan.cost, abs=1e-5)


def test_final_charging_is_no_dearer_than_any_choice_of_two_chargers():
    day, dice, compared = courier_day(40, 4, 6, seed=40), random.Random(1), 0
    problem = Problem(day, build_arcs(day))
    pricer = Pricer(problem)
    for _ in range(150):
        stops = sorted(dice.sample(problem.customers, 4), key=lambda n: problem.spans[n][0])
        best = enumerated(problem, pricer, stops)
        if pricer.first_shortfall(0, stops) >= 0 and best < math.inf:
            assert pricer.price(0, stops) <= best * 1.01
            compared += 1
    assert compared > 30
