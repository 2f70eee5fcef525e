"""The reserve, charge in hand, and the energy that the depot puts back."""

from solver.engine.features import TOLERANCE, Cost, Findings, Run
from solver.engine.reserve import Low, lows, morning_level
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    fleet, stops = run.fleet, run.stops
    if not fleet.battery:
        return
    refill = morning_level(fleet, stops[0]) - _last_level(run)
    yield run.price("energy", refill)
    if run.is_too_much("energy", refill, run.last):
        message = f"{refill:.1f} kWh to put back; at most {fleet.costs.energy.ceiling:g} is allowed"
        yield Violation(kind="energy", stop=run.last, hard=True, message=message)

    legs, reserve = list(lows(fleet, stops)), 100 * fleet.vehicle.min_soc
    lowest = min((100 * low.level / fleet.battery for low in legs), default=100.0)
    yield run.price("battery", reserve - lowest)
    yield Cost("battery_margin", fleet.costs.battery_margin.price(lowest - reserve))
    for low in sorted([*legs, *_reached_before_replanning(run)]):
        index, percent = low.stop, 100 * low.level / fleet.battery
        if percent < -TOLERANCE:
            message = f"The battery runs flat before {stops[index].name or stops[index].id}"
            yield Violation(kind="flat", stop=index, hard=True, message=message)
        elif percent < reserve - TOLERANCE:
            message = (
                f"{percent:.1f}% {run.where_lowest(index)}, under the reserve of {reserve:.0f}%"
            )
            hard = not low.is_excused and run.is_too_much("battery", reserve - percent, index)
            yield Violation(kind="battery", stop=index, hard=hard, message=message)


def _reached_before_replanning(run: Run) -> list[Low]:
    """A re-plan may start where the leg under way ends, whose energy is then in no row."""
    index = next((i for i in range(run.first_open, len(run.stops)) if run.stops[i].source), None)
    if index is None or not (run.fleet.state and run.fleet.state.extra_km):
        return []
    stop = run.stops[index]
    is_there = stop.kwh == 0 and stop.soc_lowest is None
    return [Low(index, run.fleet.start_level, 0.0, is_excused=True)] if is_there else []


def _last_level(run: Run) -> float:
    fleet, last = run.fleet, run.stops[-1]
    if fleet.vehicle.returns:
        return (last.soc_arrival or 0.0) * fleet.battery
    is_standing = run.nodes and run.first_open > run.last
    return fleet.start_level if is_standing else (last.soc_departure or 0.0) * fleet.battery
