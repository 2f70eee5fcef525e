"""Days of long routes are planned in outline first, and then in parts side by side."""

import math
import threading
from collections import Counter
from itertools import pairwise

import pytest

from benchmarks.courier_day import courier_day
from benchmarks.people_rules import town_day
from solver import build_arcs, solve
from solver.engine import Problem, reprice
from solver.kernel import Translation
from solver.kernel import _native as native
from solver.model import Day, Progress


@pytest.fixture(scope="module")
def day() -> Day:
    day = town_day(450, 6, seed=3)
    return day.replace(customers=[order.replace(service_min=2) for order in day.customers])


def test_an_outline_stands_for_each_stop_once_and_joins_no_unlike_windows(day: Day) -> None:
    problem = Problem(day, build_arcs(day))
    translation = Translation(problem)
    outline = native.Outline(native.Neighbours(translation.native), 100)
    search = native.Search(outline.neighbours, 1)
    search.fill(math.inf, False, False)
    leaders = [(van, stop) for van, stops in search.best_rounds() for stop in stops]
    chains = [outline.filled_in(van, [stop]) for van, stop in leaders]
    assert len(chains) == outline.stops == 100
    assert Counter(stop for chain in chains for stop in chain) == Counter(problem.customers)
    assert all(len({problem.customer(stop).windows for stop in chain}) == 1 for chain in chains)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_large_plan_is_whole_repeatable_and_better_than_the_first(day: Day, threads: int) -> None:
    arcs = build_arcs(day)
    first = solve(day, arcs, iterations=0, threads=threads)
    plan, again = (solve(day, arcs, iterations=4000, threads=threads) for _ in range(2))
    assert plan == again
    assert plan.feasible
    assert sorted(id_ for r in plan.routes for id_ in r.customers) == sorted(
        c.id for c in day.customers
    )
    assert reprice(Problem(day, arcs), plan).cost == pytest.approx(plan.cost)
    assert plan.km < 0.85 * first.km
    assert solve(day, arcs, start=plan, iterations=500, threads=threads).cost <= plan.cost + 1e-6


def test_the_plain_form_of_a_day_makes_room_for_the_break() -> None:
    day = courier_day(60, 6, 10)
    problem = Problem(day, build_arcs(day))
    translation = Translation(problem)
    plain = native.PlainDay(translation.native, 1.5)
    search = native.Search(plain.neighbours, 1)
    search.fill(math.inf, False, False)
    assert search.best_rounds()
    for _, stops in search.best_rounds():
        driving = sum(problem.legs.seconds[leg] for leg in pairwise([0, *stops, 0]))
        work = sum(map(problem.service_seconds, stops))
        assert 1.5 * driving + work <= (9 + 0.5 - 0.5) * 3600  # the shift, overtime and the break


def test_a_day_that_the_first_plan_cannot_finish_is_served_whole() -> None:
    day = courier_day(250, 12, 30, seed=13)
    arcs = build_arcs(day)
    assert solve(day, arcs, iterations=0, threads=1).unassigned
    plan = solve(day, arcs, iterations=12_000, threads=1)
    assert plan.feasible
    assert not plan.unassigned


def test_stop_during_the_outline_keeps_its_plan(day: Day) -> None:
    arcs, cancel = build_arcs(day), threading.Event()
    first = solve(day, arcs, iterations=0, threads=1)

    def stop_soon(progress: Progress) -> None:
        if progress.iterations > 5000:
            cancel.set()

    plan = solve(day, arcs, iterations=10**6, threads=1, cancel=cancel, on_progress=stop_soon)
    assert not plan.unassigned
    assert plan.cost < first.cost
