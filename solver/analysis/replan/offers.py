"""Which vans could take a rush job, when and for how much: quick enough to quote on the phone."""

import threading
from dataclasses import dataclass
from typing import Any

from solver.analysis.promises import not_kept, visits_ahead
from solver.analysis.replan.least_change import differences
from solver.analysis.replan.searching import Replanned, replan_with, with_promises
from solver.arcs import build_arcs
from solver.arcs.building import fits
from solver.model import Arcs, Cancelled, Customer, Day, Plan
from solver.model.day_state import idle_vans
from solver.model.events import Changes
from solver.model.words import tr
from solver.regions.geometry import metres_between
from solver.search import solve

MOST_OFFERS = 3
_MOST_TRIED = 4, 2  # of the vans that drive, and of those that do not
# Only one van's round is open, and in a fixed sequence.
_QUICK: dict[str, Any] = {"algorithm": "default", "seconds": None, "iterations": 100, "threads": 1}


@dataclass(frozen=True)
class Offer:
    van: str
    times: tuple[float, ...]  # of the job's stops, in the order in which they are made
    extra: float  # money
    broken: int  # promises
    replanned: Replanned  # the very plan that was quoted


def offers(
    day: Day, plan: Plan, changes: Changes, cancel: threading.Event | None = None
) -> list[Offer]:
    """For `changes.new_orders`, with those first that break the fewest promises and cost least."""
    built: list[Arcs] = []

    def planner(now: Day, start: Plan) -> tuple[Arcs, Plan]:
        if cancel and cancel.is_set():
            raise Cancelled(tr("The search for offers was stopped"))
        if not (built and fits(built[-1], now)):
            built.append(build_arcs(now, cancel=cancel))
        return built[-1], solve(now, built[-1], start=start, **_QUICK)

    day, changes = with_promises(day, plan), changes.replace(keep="most")
    job, left_out = {order.id for order in changes.new_orders}, {e.id for e in plan.unassigned}
    owed = left_out | not_kept(day, plan, day.promises).keys()  # calls, whoever takes the job
    found: list[Offer] = []
    for van in _nearest_first(day, plan, changes):
        new = replan_with(planner, day, plan, changes, only_van=van)
        if new.plan.feasible and left_out.issuperset(entry.id for entry in new.plan.unassigned):
            times = tuple(s.start for _, s in visits_ahead(new.day, new.plan) if s.id in job)
            broken = len(not_kept(new.day, new.plan, day.promises).keys() - owed)
            found.append(Offer(van, times, new.plan.money - plan.money, broken, new))
        if len(found) >= MOST_OFFERS and not all(offer.broken for offer in found):
            break
    return sorted(found, key=lambda offer: (offer.broken, offer.extra))[:MOST_OFFERS]


def _nearest_first(day: Day, plan: Plan, changes: Changes) -> list[str]:
    """By how near the rest of a round comes to the job, with spare vans after the nearest."""

    def metres(van: str, order: Customer) -> float:
        closes = max((window.end for window in order.windows), default=float("inf"))
        stops = routes[van].stops
        ahead = [s for s in stops if changes.at <= s.departure and s.arrival <= closes]
        return min(
            metres_between((s.lat, s.lon), (order.lat, order.lon)) for s in ahead or stops[-1:]
        )

    routes, vans = {route.vehicle: route for route in plan.routes}, day.vans
    free = vans.keys() - day.taken_out("vehicles")
    driving = [van for van in routes if van in free]
    driving.sort(key=lambda van: sum(metres(van, order) for order in changes.new_orders))
    spare: list[str] = []
    for van in filter(free.__contains__, idle_vans(day, plan)):
        if all(differences(vans[van], vans[other]) for other in spare):
            spare.append(van)
    first, last = driving[: _MOST_TRIED[0]], spare[: _MOST_TRIED[1]]
    return [*first[:MOST_OFFERS], *last, *first[MOST_OFFERS:]]
