"""Budgets, progress, stopping and going on from a plan."""

import gc
import threading
import weakref

import pytest
from pytest import approx

from benchmarks.courier_day import courier_day
from solver import solve
from solver.kernel import Pricer
from solver.kernel import _native as native
from solver.model import InputError
from solver.search.monitor import Monitor
from solver.search.recombination import recombine
from solver.search.routing import plan_rounds
from tests.days import at, charger, day_of, plan_of, plane_arcs, problem_of, stop, van

DAY = courier_day(stops=30, vans=4, chargers=6)


@pytest.mark.parametrize("threads", [1, 3])
def test_seed_iterations_and_threads_decide_the_plan(threads):
    settings = {"iterations": 1500, "threads": threads, "seed": 7}
    watched = solve(DAY, on_progress=lambda progress: None, **settings)
    assert watched == solve(DAY, **settings) == solve(DAY, seconds=1000, **settings)


def test_another_seed_searches_otherwise():
    assert len({solve(DAY, iterations=20, threads=1, seed=seed).cost for seed in range(4)}) > 1


def test_stop_keeps_the_best_plan_so_far():
    cancel, seen = threading.Event(), []

    def job(progress):
        if progress.best:
            seen.append(progress.best)
            cancel.set()

    plan = solve(DAY, seconds=1e6, stop_early=False, on_progress=job, cancel=cancel)
    assert plan.feasible and not plan.unassigned
    assert plan.cost <= seen[0].cost and seen[-1] is plan


def test_nothing_of_a_planned_day_is_kept_in_memory():
    day = day_of([stop("a", 1), stop("far", 900)], [van(battery_kwh=10)])
    arcs = plane_arcs(day)
    assert solve(day, arcs, iterations=20).unassigned  # so that reasons are looked for, too
    watched = weakref.ref(arcs)
    del arcs
    gc.collect()
    assert watched() is None


def test_a_small_day_does_not_wait_for_the_clock():
    day, seen = day_of([stop("a", 1), stop("b", 2)]), []
    plan = solve(day, plane_arcs(day), seconds=1e6, on_progress=seen.append)
    # It comes back at all, though not before its patience of 80 (400 + n²) rebuilds is spent.
    assert not plan.unassigned and seen[-1].iterations >= 80 * 404


def test_going_on_from_a_plan_never_makes_it_dearer():
    good = solve(DAY, iterations=2000, threads=1)
    again = solve(DAY, start=good, iterations=10, threads=1, seed=99)
    assert again.cost <= good.cost + 1e-9


def test_a_day_without_orders_has_an_empty_plan():
    plan = plan_of(day_of([]))
    assert (plan.cost, plan.feasible, plan.routes) == (0, True, ())


def test_a_bad_setting_is_named():
    with pytest.raises(InputError, match="seconds"):
        solve(DAY, seconds=-1)


def test_the_nearest_end_depot_and_the_cheapest_van_are_chosen():
    depots = [{"id": "hub", **at(0)}, {"id": "east", **at(50)}]
    vans = [
        van(id=id_, end_depots=["hub", "east"], cost_per_km=km) for id_, km in (("a", 2), ("b", 1))
    ]
    (route,) = plan_of(day_of([stop("c", 40)], vans, depots=depots)).routes
    assert (route.vehicle, route.stops[-1].id, route.km) == ("b", "east", approx(50))


def test_given_rounds_are_charged_again_and_show_broken_limits():
    customers = [stop("a", 130, skills=["cold"], windows=["08:00-09:00"])]
    problem = problem_of(day_of(customers, chargers=[charger("s", 100)]))
    (route,) = plan_rounds(problem, {"van": [1]}).routes
    assert sum(s.charged for s in route.stops) == approx(12)
    assert {v.kind for v in route.violations if v.hard} == {"skill", "lateness"}


def test_recombination_joins_the_good_halves_of_two_plans():
    # Each van takes two. Either plan pairs one side well, and the other side crosswise.
    customers = [
        stop(f"{side}{y}{n}", x, y, demand={"kg": 1})
        for side, x in (("e", 30), ("w", -30))
        for y in (20, -20)
        for n in (1, 2)
    ]
    problem = problem_of(day_of(customers, [van(count=4, capacity={"kg": 2})]))
    monitor, pool = Monitor(problem), native.Pool()
    search = native.Search(monitor.neighbours, 1)
    for rounds in ([[1, 2], [3, 4], [5, 7], [6, 8]], [[1, 3], [2, 4], [5, 6], [7, 8]]):
        search.load([(0, nodes) for nodes in rounds])
        search.forget_best()
        columns = pool.include_best(search)
    joined = recombine(monitor, pool, columns, until=1e6)
    assert sorted(nodes for _, nodes in joined) == [[1, 2], [3, 4], [5, 6], [7, 8]]


@pytest.mark.parametrize(("fleet", "nodes"), [(1, [1]), (0, [2]), (0, [-1])])
def test_the_kernel_refuses_nodes_and_fleets_that_do_not_exist(fleet, nodes):
    with pytest.raises(IndexError):
        Pricer(problem_of(day_of([stop("a", 1)]))).price(fleet, nodes)
