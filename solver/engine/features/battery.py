"""The reserve, charge in hand, and the energy that the depot puts back."""

from solver.engine.features import TOLERANCE, Cost, Findings, Run, violation
from solver.engine.reserve import Low, lows, morning_level
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return any(vehicle.electric for vehicle in day.vehicles)


def evaluate(run: Run) -> Findings:
    fleet, stops = run.fleet, run.stops
    if not fleet.battery:
        return
    refill = morning_level(fleet, stops[0]) - _last_level(run)
    yield run.price("energy", refill)
    if run.is_too_much("energy", refill, run.last):
        figures = {"kwh": refill, "most": fleet.costs.energy.ceiling}
        said = message(
            "energy", "{kwh:.1f} kWh to put back; at most {most:g} is allowed", **figures
        )
        yield violation("energy", run.last, said)

    legs, reserve = list(lows(fleet, stops)), 100 * fleet.vehicle.min_soc
    lowest = min((100 * low.level / fleet.battery for low in legs), default=100.0)
    yield run.price("battery", reserve - lowest)
    yield Cost("battery_margin", fleet.costs.battery_margin.price(lowest - reserve))
    for low in sorted([*legs, *_reached_before_replanning(run)]):
        index, percent = low.stop, 100 * low.level / fleet.battery
        if percent < -TOLERANCE:
            said = message("flat", "The battery runs flat before {name}", name=stops[index].label)
            yield violation("flat", index, said)
        elif percent < reserve - TOLERANCE:
            where = run.where_lowest(index)
            said = message(
                "under reserve",
                "{soc:.1f}% {where}, under the reserve of {reserve:.0f}%",
                soc=percent,
                where=where,
                reserve=reserve,
            )
            hard = not low.is_excused and run.is_too_much("battery", reserve - percent, index)
            yield violation("battery", index, said, hard=hard)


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
    if run.comes_home:
        return (last.soc_arrival or 0.0) * fleet.battery
    is_standing = run.nodes and run.first_open > run.last
    return fleet.start_level if is_standing else (last.soc_departure or 0.0) * fleet.battery
