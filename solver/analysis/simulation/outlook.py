"""What every plan's headline says unasked: who gets home, and how many stops will be late."""

import threading

from solver.analysis.simulation.risk import Simulation
from solver.analysis.simulation.running import simulate
from solver.analysis.simulation.tally import home_days, is_sure
from solver.model import Arcs, Day, Plan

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
    if not named:
        return (
            f"{'The' if len(vans) == 1 else 'Every'} van gets home on {home_days(0.0)} of 100 days."
        )
    parts = [f"{named[0].vehicle} gets home on {home_days(named[0].flat)} of 100 days"]
    parts += [f"{van.vehicle} on {home_days(van.flat)}" for van in named[1:]]
    if others := vans[len(named) :]:
        who = others[0].vehicle if len(others) == 1 else "the others"
        parts.append(f"{who} on at least {home_days(others[0].flat, bare=True)}")
    return f"{', '.join(parts)}."


def _being_late(stops: float) -> str:
    if round(stops) > 1:
        return f"About {round(stops):,} stops are likely to be late."
    return "About 1 stop is likely to be late." if round(stops) else "No stop is likely to be late."
