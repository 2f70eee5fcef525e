"""Plan again for a worse day than the expected one, until simulation bears the plan out."""

import math
import threading
from dataclasses import dataclass, replace
from operator import attrgetter
from statistics import NormalDist

import numpy as np

from solver.analysis.simulation.running import Simulation, simulate
from solver.analysis.simulation.tally import days_of
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, InputError, Plan, Report, Route
from solver.model.spread import Spread
from solver.model.words import tr
from solver.search import solve
from solver.search.planning import limit_for_each
from solver.search.reasons import with_reasons

_ROUNDS = 5
_LEGS_THAT_EVEN_OUT, _LONG_LEG_MIN = 4, 15.0  # a first guess; the simulation has the last word


@dataclass(frozen=True)
class Safer:
    plan: Plan  # scheduled and priced for the expected day
    before: Simulation
    after: Simulation
    price: float  # what it costs more than the first plan, on the expected day
    reached: bool
    sentence: str


def make_safer(
    day: Day,
    arcs: Arcs,
    plan: Plan,
    confidence: float = 0.95,
    spread: Spread | None = None,
    *,
    reserve_too: bool = True,
    seconds: float | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Safer:
    """The cheapest plan found that is free of trouble on this share of days, or else the safest.

    No order is given up for safety. A cancel returns the best so far. Without `reserve_too`, only
    the limits on time count, and the charge is left to `rules.confidence`.
    """
    safe = attrgetter("trouble_free" if reserve_too else "in_time")
    if not 0.5 <= confidence <= 0.999:
        raise InputError(
            tr("the confidence must be from 50% to 99.9%, not {:g}%", 100 * confidence)
        )
    spread, problem = spread or day.spread, Problem(day, arcs).after_night(plan)
    before = simulate(day, arcs, plan, spread)
    tried, left_out = [(plan, before)], {entry.id for entry in plan.unassigned}
    too_little, too_much, deviations = 0.0, math.inf, max(NormalDist().inv_cdf(confidence), 0.5)
    for number in range(_ROUNDS if safe(before) < confidence else 0):
        if cancel and cancel.is_set():
            break
        if report:
            report(number / _ROUNDS, tr("Planning for a worse day"))
        vans = [van for _, simulation in tried for van in simulation.vans]
        slower = any(van.too_late for van in vans)
        hungrier = reserve_too and any(van.under_reserve for van in vans)
        worse = _worse_arcs(arcs, spread, deviations * slower, deviations * hungrier)
        limit = limit_for_each(day, seconds, _ROUNDS)
        found = _on_expected_day(problem, solve(day, worse, start=plan, cancel=cancel, **limit))
        if found.feasible and all(entry.id in left_out for entry in found.unassigned):
            tried.append((found, simulate(day, arcs, found, spread)))
        if tried[-1][0] is found and safe(tried[-1][1]) < confidence:
            too_little = deviations
        else:
            too_much = deviations
        deviations = min(too_little + 1, (too_little + too_much) / 2)
    best, after = min(tried, key=lambda t: (-min(safe(t[1]), confidence), t[0].cost))
    best = best if best is plan else with_reasons(problem, best)
    price, reached = after.planned_cost - before.planned_cost, safe(after) >= confidence
    shares = safe(before), None if after is before else safe(after)
    sentence = _sentence(reserve_too, *shares, confidence, price, day.costs.currency)
    return Safer(best, before, after, price, reached, sentence)


def _worse_arcs(arcs: Arcs, spread: Spread, slower: float, hungrier: float) -> Arcs:
    """Arcs that are these many standard deviations worse."""

    def factor(deviations: float, mean: float, by_leg: float, by_day: float) -> float:
        sd = math.sqrt(by_leg**2 / _LEGS_THAT_EVEN_OUT + (mean * by_day) ** 2)
        return max(mean + deviations * sd, 1.0) if deviations else 1.0

    time = factor(slower, spread.time_mean, spread.leg_time_sd(_LONG_LEG_MIN), spread.day_time_sd)
    energy = factor(hungrier, spread.energy_mean, spread.energy_sd, spread.day_energy_sd)
    worse = {
        old: replace(
            old,
            kwh=np.maximum(old.kwh * energy, old.kwh),  # a worse day regenerates no more
            kwh_per_kg_km=old.kwh_per_kg_km * energy,
        )
        for old in {*arcs.energy.values()}
    }
    by_van = {vehicle: worse[old] for vehicle, old in arcs.energy.items()}
    return replace(arcs, seconds=arcs.seconds * time, energy=by_van)


def _on_expected_day(problem: Problem, cautious: Plan) -> Plan:
    """The same departures, stops and levels to charge to, with the expected times and energy."""
    plan = reprice(problem, cautious)
    # Shorter charges move legs to other traffic, which changes their energy a little.
    for _ in range(2):
        routes = zip(plan.routes, cautious.routes, strict=True)
        amended = tuple(_charging_to_levels(problem, *pair) for pair in routes)
        plan = reprice(problem, plan.model_copy(update={"routes": amended}))
    return plan


def _charging_to_levels(problem: Problem, route: Route, cautious: Route) -> Route:
    fleet = problem.fleet_of[route.vehicle]
    done = len(fleet.state.done) if fleet.state else 0
    level, stops = fleet.start_level, list(route.stops[:done])
    for stop, target in zip(route.stops[done:], cautious.stops[done:], strict=True):
        level -= stop.kwh
        if stop.charger:
            charged = max((target.soc_departure or 0.0) * fleet.battery - level, 0.0)
            level += charged
            stop = stop.model_copy(update={"charged": charged, "charge_start": stop.arrival})
        stops.append(stop)
    return route.model_copy(update={"stops": tuple(stops)})


def _sentence(
    reserve_too: bool,
    before: float,
    after: float | None,
    confidence: float,
    price: float,
    currency: str,
) -> str:
    was, advice = days_of(before), tr("More vans, chargers or time would help.")
    if before >= confidence and reserve_too:
        return tr("The plan is free of trouble on {days} already.", days=was)
    if before >= confidence:
        return tr("The plan keeps its time limits on {days} already.", days=was)
    if after is None:
        result = tr(
            "The plan keeps its time limits on {days}, and no safer one was found.", days=was
        )
        if reserve_too:
            result = tr(
                "The plan is free of trouble on {days}, and no safer one was found.", days=was
            )
        return f"{result} {advice}"
    amount = tr("{amount:,.2f} {currency}", amount=abs(price), currency=currency).rstrip()
    change = (
        tr("{amount} more", amount=amount) if price >= 0 else tr("{amount} less", amount=amount)
    )
    figures = {"days": days_of(after), "was": was, "change": change}
    result = tr(
        "The new plan keeps its time limits on {days}, up from {was}, and costs {change}.",
        **figures,
    )
    if reserve_too:
        result = tr(
            "The new plan is free of trouble on {days}, up from {was}, and costs {change}.",
            **figures,
        )
    if after >= confidence:
        return result
    short = tr(
        "No plan that serves the same orders reached {percent:g}%.", percent=100 * confidence
    )
    return f"{result} {short} {advice}"
