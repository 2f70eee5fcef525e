"""Drive a plan through many random days, and count what goes wrong."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.analysis.simulation.bands import Bands, band_of
from solver.analysis.simulation.random_costs import VARYING_COSTS
from solver.analysis.simulation.random_days import RandomDays
from solver.analysis.simulation.random_drive import drive
from solver.analysis.simulation.risk import Band, Simulation, StopRisk, VanRisk
from solver.analysis.simulation.tally import Tally, summary_of
from solver.engine import Problem, reprice
from solver.model import Arcs, Cancelled, Day, InputError, Plan, Report
from solver.model.spread import Spread
from solver.model.words import tr

__all__ = ["Band", "Simulation", "Spread", "StopRisk", "VanRisk", "simulate"]

MOST_RUNS = 1_000_000


def simulate(
    day: Day,
    arcs: Arcs,
    plan: Plan,
    spread: Spread | None = None,
    *,
    runs: int = 10_000,
    seed: int = 1,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Simulation:
    """Drivers leave as planned, keep their stops and breaks, and charge to the planned level."""
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(tr("the number of runs must be from 1 to {:,}, not {}", MOST_RUNS, runs))
    if seed < 0:
        raise InputError(tr("the seed must not be negative, and is {}", seed))
    problem = Problem(day, arcs).after_night(plan)
    plan = reprice(problem, plan)
    days = RandomDays(problem, spread or day.spread, runs, seed)
    costs = np.full(runs, sum(v for name, v in plan.costs.items() if name not in VARYING_COSTS))
    in_trouble = np.zeros(runs, dtype=np.bool_)
    too_late = in_trouble.copy()
    vans = []
    for number, route in enumerate(plan.routes):
        if cancel and cancel.is_set():
            raise Cancelled(tr("the simulation was stopped"))
        if report:
            report(number / len(plan.routes), tr("Simulating {}", route.vehicle))
        with ThreadPoolExecutor(1, "bands") as helper:
            tally = Tally(problem.fleet_of[route.vehicle], route, runs, Bands(helper))
            for passage in drive(days, route):
                tally.add(passage)
        costs = costs + tally.outcome.varying_cost()
        in_trouble |= tally.trouble_at >= 0
        too_late |= tally.too_late
        vans.append(tally.risk())
    mean, band, trouble_free = float(costs.mean()), band_of(costs), float((~in_trouble).mean())
    summary = summary_of(trouble_free, plan.cost, mean, band, day.costs.currency)
    in_time = float((~too_late).mean())
    return Simulation(
        runs, plan.cost, mean, band, costs, trouble_free, in_time, tuple(vans), summary
    )
