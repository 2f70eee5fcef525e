"""Plans that trade cost against the number of vans and the charge and time in hand."""

import threading
from dataclasses import dataclass, replace
from itertools import compress

from solver.analysis.margins import charge_margin, time_margin
from solver.engine import Problem, reprice
from solver.model import Arcs, CostFunction, Day, Penalties, Plan, Report, Vehicle, Window
from solver.model.base import LARGEST
from solver.model.clock import HOUR, MINUTE
from solver.model.words import tr
from solver.search import solve
from solver.search.planning import limit_for_each
from solver.search.ranking import missed
from solver.search.reasons import with_reasons


@dataclass(frozen=True)
class Alternative:
    title: str
    plan: Plan  # priced under the day's own costs
    cost: float
    vans: int
    unserved: int
    charge_margin: float | None  # percentage points above the reserve at the lowest
    time_margin: float  # minutes before the tightest window or shift ends

    @property
    def _score(self) -> tuple[float, ...]:
        # Rounded as users see them, so that none is kept for a difference that does not show.
        margins = -round(self.charge_margin or 0.0), -round(self.time_margin)
        return (round(self.cost, 2), self.vans, self.unserved, *margins)

    def is_as_good_as(self, other: "Alternative") -> bool:
        return all(mine <= theirs for mine, theirs in zip(self._score, other._score, strict=True))


def find_alternatives(
    day: Day,
    arcs: Arcs,
    plan: Plan,
    *,
    seconds: float | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> list[Alternative]:
    """Feasible plans, cheapest first, of which none is as good as another in every respect.

    None leaves more orders out than `plan` does. A cancel returns those found so far.
    """
    problem, variants = Problem(day, arcs), _variants(day, plan)
    limit = limit_for_each(day, seconds, len(variants))
    plans = [plan]
    for number, (aim, variant) in enumerate(variants.items()):
        if cancel and cancel.is_set():
            break
        if report:
            report(number / len(variants), aim)
        found = reprice(problem, solve(variant, arcs, start=plan, cancel=cancel, **limit))
        plans.append(with_reasons(problem, found))
    front: list[Alternative] = []
    for found in plans:
        new = _alternative(day, found)
        serves_as_many = missed(problem, found) <= missed(problem, plan)
        is_usable = found.feasible and (serves_as_many or not plan.feasible)
        if is_usable and not any(old.is_as_good_as(new) for old in front):
            front = [*(old for old in front if not new.is_as_good_as(old)), new]
    front.sort(key=lambda alternative: alternative.cost)
    return [
        replace(each, title=tr("The present plan") if each.plan is plan else _title(each, front[0]))
        for each in front
    ]


def _title(alternative: Alternative, cheapest: Alternative) -> str:
    """What the plan has that the cheapest lacks, whichever search it came from."""
    merits = (
        "",
        tr("fewer vans"),
        tr("more orders served"),
        tr("more charge in hand"),
        tr("more time in hand"),
    )
    better = [
        mine < theirs for mine, theirs in zip(alternative._score, cheapest._score, strict=True)
    ]
    named = list(compress(merits, better))
    if all(better[-2:]):
        named[-2:] = [tr("more charge and time in hand")]
    gains = ", ".join(filter(None, named))
    return gains[:1].upper() + gains[1:] or tr("Lowest cost")


def _alternative(day: Day, plan: Plan) -> Alternative:
    margins = charge_margin(day, plan), time_margin(day, plan) or 0.0
    return Alternative("", plan, plan.money, len(plan.routes), len(plan.unassigned), *margins)


def _variants(day: Day, plan: Plan) -> dict[str, Day]:
    """Days whose best plans have more of one good thing than the present plan has."""
    variants = {tr("Lowest cost"): day}
    if len(plan.routes) > 1:
        dear = [v.replace(fixed_cost=min(plan.cost + 1, LARGEST)) for v in day.vehicles]
        variants[tr("Fewest vans")] = day.replace(vehicles=dear)
    minutes = max(time_margin(day, plan) or 0.0, 0.0)
    variants[tr("More time in hand")] = _with_time_in_hand(day, minutes + 20)
    variants[tr("Much more time in hand")] = _with_time_in_hand(day, minutes + 60)
    if (points := charge_margin(day, plan)) is not None:
        more = _with_charge_in_hand(day, max(points, 0.0) + 5)
        variants[tr("More charge in hand")] = more
        variants[tr("Much more charge in hand")] = _with_charge_in_hand(day, max(points, 0.0) + 15)
        variants[tr("More time and charge in hand")] = _with_time_in_hand(more, minutes + 20)
    return variants


def _with_charge_in_hand(day: Day, points: float) -> Day:
    vehicles = [
        v.replace(min_soc=max(min(v.min_soc + points / 100, 0.9 * v.max_soc), v.min_soc))
        for v in day.vehicles
    ]
    return day.replace(vehicles=vehicles, costs=day.costs.replace(battery=CostFunction(hard=True)))


def _with_time_in_hand(day: Day, minutes: float) -> Day:
    def sooner(window: Window) -> Window:
        return window.replace(end=max(window.end - minutes * MINUTE, window.start))

    def shorter(van: Vehicle) -> Vehicle:
        hours = van.max_hours and max(van.max_hours - minutes * MINUTE / HOUR, van.max_hours / 2)
        return van.replace(shift=sooner(van.shift), max_hours=hours)

    # The time in hand is wished for, not demanded: no order is to be left out for its sake.
    rate = max(day.costs.time.rate, day.costs.lateness.rate, day.costs.distance.rate * 60, 1.0)
    steep = CostFunction(rate=min(20 * rate, LARGEST))
    costs = day.costs.replace(
        overtime=steep.replace(limit=min(day.costs.overtime.ceiling + minutes, LARGEST)),
        lateness=steep.replace(limit=min(day.costs.lateness.ceiling + minutes, LARGEST)),
        penalties=Penalties(),
    )
    return day.replace(
        vehicles=[shorter(van) for van in day.vehicles],
        customers=[c.replace(windows=[sooner(w) for w in c.windows]) for c in day.customers],
        costs=costs,
    )
