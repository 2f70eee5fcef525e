"""Planning over hills, where only the legs that plans drive have their ways looked at.

The search knows the other legs by their ends' heights, which hide any pass between them. So each
plan's legs are surveyed and the plan is mended, until it rests on surveyed legs alone.
"""

import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import count, pairwise
from typing import Protocol

import numpy as np

from solver.engine import Problem, itinerary_of, reprice
from solver.model import Arcs, Day, Energy, InputError, Plan
from solver.model.arcs import Matrix, Pair

# Of the search's budget. A sketch shows which legs matter. The searches after the main one win back
# what mending has cost.
SKETCH_SHARE, MAIN_SHARE, LATER_SHARES = 0.08, 0.68, (0.16, 0.08)
# A large day has too many legs to survey twice, and no time for a sketch.
LARGE, LARGE_SHARES = 600, (0.93, 0.07)
NO_SURPRISE = 0.001  # of a plan's cost
SURPRISE_KWH = 0.1
ALIKE = 0.2  # legs whose ends lie this share of their length apart take much the same way
TRUSTING_ROUNDS = 3
FIRST_DOUBT_KWH_PER_KM = 0.02  # doubled in each further round, so that the rounds come to an end


class Search(Protocol):
    def run(self, arcs: Arcs, start: Plan | None, share: float, aside: float = 0.0) -> Plan:
        """Search with a share of the budget, less some seconds. With no share it only mends."""

    def spare_seconds(self) -> float: ...


def is_hilly(arcs: Arcs) -> bool:
    return arcs.as_known() is not arcs


def plan_over_hills(
    day: Day, arcs: Arcs, start: Plan | None, search: Search
) -> tuple[Arcs, list[Plan]]:
    """Plans that hold on their own legs, in the order found, and the arcs that have those legs."""
    problem, is_default = Problem(day, arcs), day.search.algorithm == "default"
    is_large = len(problem.customers) >= LARGE
    shares = LARGE_SHARES if is_large else (MAIN_SHARE, *LATER_SHARES)
    if start is None and is_default and not is_large:
        start = search.run(arcs.as_known(), None, SKETCH_SHARE)
    began = time.perf_counter()
    arcs = _surveyed(arcs, _legs(problem, start) if start else ())
    plans: list[Plan] = []
    for share in shares if is_default else (1.0,):
        surveying = time.perf_counter() - began  # the next survey is expected to take as long
        if plans and search.spare_seconds() < 2 * surveying:
            break
        hoped = search.run(arcs.as_known(), start, share, surveying)
        began = time.perf_counter()
        held = _as_it_is(problem, hoped) if is_large else None
        arcs, start = (arcs, held) if held else _mended(problem, arcs, hoped, search)
        plans.append(start)
        is_as_hoped = start.cost <= hoped.cost * (1 + NO_SURPRISE)
        if day.search.stop_early and is_as_hoped and start.unassigned == hoped.unassigned:
            break
    return arcs, plans


def _as_it_is(problem: Problem, plan: Plan) -> Plan | None:
    """The plan on its legs' own ways, if it holds there and has no charging to adjust."""
    charges = any(stop.charged for route in plan.routes for stop in route.stops)
    if charges or any(fleet.may_fall_short for fleet in problem.fleets):
        return None
    held = reprice(problem, plan)
    return held if held.feasible else None


def _mended(problem: Problem, arcs: Arcs, plan: Plan, search: Search) -> tuple[Arcs, Plan]:
    for number in count(-TRUSTING_ROUNDS):
        known, arcs = arcs, _surveyed(arcs, _legs(problem, plan))
        if arcs is known:
            break
        doubt = FIRST_DOUBT_KWH_PER_KM * 2.0**number
        wary = arcs.with_energy(partial(_doubted, doubt * arcs.km)) if number >= 0 else arcs
        plan = search.run(wary.as_known(), plan, 0.0)
    return arcs, plan


def _legs(problem: Problem, plan: Plan) -> list[Pair]:
    legs: list[Pair] = []
    for route in plan.routes:
        try:
            visits = itinerary_of(problem, route).visits
        except InputError:  # a plan to start from may be of an earlier day
            continue
        legs += pairwise(problem.point_of[visit.node] for visit in visits)
    return legs


def _surveyed(arcs: Arcs, legs: Iterable[Pair]) -> Arcs:
    return arcs.with_energy(partial(_learned, arcs.km, list(legs)))


def _learned(km: Matrix, legs: list[Pair], before: Energy) -> Energy:
    """With these legs surveyed, and a pass on one of them expected on the legs beside it."""
    found = {pair: before.leg(*pair) for pair in sorted(before.unsurveyed(legs))}
    after = before.with_legs(found)
    if not found or after.hills is None:
        return after
    hills, kwh, guessed = after.hills, before.kwh.copy(), _unsurveyed(after)
    for (origin, destination), leg in found.items():
        if not np.isfinite(leg.kwh):
            continue
        more = max(leg.kwh - kwh.item(origin, destination), 0.0)
        if max(more, leg.dip) > SURPRISE_KWH:
            reach = ALIKE * km[origin, destination]
            beside = np.ix_(km[:, origin] < reach, km[destination] < reach)
            kwh[beside] += more
            hills.dip[beside] = np.maximum(hills.dip[beside], leg.dip * guessed[beside])
    if not (before.hills and before.hills.surveyed):
        # Or the search would shun the legs that it knows for others that only look flat.
        rates = [
            (leg.kwh - before.kwh[p]) / km[p] for p, leg in found.items() if 0 < km[p] < np.inf
        ]
        if (usual := np.median(rates) if rates else 0.0) > 0:
            kwh = np.maximum(kwh, before.kwh + usual * km)
    np.copyto(after.kwh, kwh, where=guessed)
    return after


def _doubted(kwh: Matrix, energy: Energy) -> Energy:
    """With a pass on every unsurveyed leg. That costs nothing, but needs charge in hand."""
    if energy.hills is None:
        return energy
    extra = np.where(_unsurveyed(energy) & np.isfinite(kwh), kwh, 0.0)
    return replace(energy, hills=replace(energy.hills, dip=energy.hills.dip + extra))


def _unsurveyed(energy: Energy) -> np.ndarray:
    cells = np.ones(energy.kwh.shape, dtype=bool)
    for pair in energy.hills.surveyed if energy.hills else ():
        cells[pair] = False
    return cells
