"""What every plan's headline says unasked: who gets home, and how many stops will be late."""

import threading

from solver.analysis.simulation.risk import Simulation
from solver.analysis.simulation.running import simulate
from solver.analysis.simulation.tally import home_days, is_sure
from solver.model import Arcs, Day, Plan
from solver.model.words import tr, trn

_MOST_RUNS, _FEWEST_RUNS = 10_000, 1_000
_MOST_STOPS_TIMES_RUNS = 2_500_000  # keeps a large day's headline to about a second
_NAMED_VANS = 3


def routine_simulation(
    day: Day, arcs: Arcs, plan: Plan, cancel: threading.Event | None = None
) -> Simulation | None:
    """The plan under the day's own spread. A benchmark instance has no days to vary."""
    if day.benchmark or not plan.routes:
        return None
    stops = sum(len(route.stops) for route in plan.routes)
    runs = min(max(_MOST_STOPS_TIMES_RUNS // stops, _FEWEST_RUNS), _MOST_RUNS)
    return simulate(day, arcs, plan, runs=runs, cancel=cancel)


def outlook(simulation: Simulation) -> str:
    return f"{_getting_home(simulation)} {_being_late(simulation.late_stops)}"


def _getting_home(simulation: Simulation) -> str:
    vans = sorted(simulation.vans, key=lambda van: -van.flat)
    named = [van for van in vans[:_NAMED_VANS] if not is_sure(van.flat)]
    if not named and len(vans) == 1:
        return tr("The van gets home on {days} of 100 days.", days=home_days(0.0))
    if not named:
        return tr("Every van gets home on {days} of 100 days.", days=home_days(0.0))
    (van, days), *more = ((van.vehicle, home_days(van.flat)) for van in named)
    parts = [tr("{van} gets home on {days} of 100 days", van=van, days=days)]
    parts += [tr("{van} on {days}", van=van, days=days) for van, days in more]
    if others := vans[len(named) :]:
        days = home_days(others[0].flat, bare=True)
        if len(others) == 1:
            parts.append(tr("{van} on at least {days}", van=others[0].vehicle, days=days))
        else:
            parts.append(tr("the others on at least {days}", days=days))
    return f"{', '.join(parts)}."


def _being_late(stops: float) -> str:
    if not round(stops):
        return tr("No stop is likely to be late.")
    return trn(
        "About {count:,} stop is likely to be late.",
        "About {count:,} stops are likely to be late.",
        round(stops),
    )
