"""The reserve, charge in hand, and the energy that the depot puts back."""

from solver.engine.features import TOLERANCE, Cost, Findings, Run
from solver.model import Violation


def judge(run: Run) -> Findings:
    fleet, stops = run.fleet, run.stops
    if not fleet.battery:
        return
    refill = ((stops[0].soc_departure or 0.0) - (stops[-1].soc_arrival or 0.0)) * fleet.battery
    yield run.price("energy", refill)
    if run.is_too_much("energy", refill, run.last):
        message = f"{refill:.1f} kWh to put back; at most {fleet.costs.energy.ceiling:g} is allowed"
        yield Violation(kind="energy", stop=run.last, hard=True, message=message)

    # Only driving counts, so a van that starts under its reserve may charge where it stands.
    percents = {i: 100 * (stop.soc_arrival or 0.0) for i, stop in enumerate(stops) if stop.kwh > 0}
    reserve = 100 * fleet.vehicle.min_soc
    lowest = min(percents.values(), default=100.0)
    yield run.price("battery", reserve - lowest)
    yield Cost("battery_margin", fleet.costs.battery_margin.price(lowest - reserve))
    for index, percent in percents.items():
        place = stops[index].name or stops[index].id
        if percent < -TOLERANCE:
            message = f"The battery runs flat before {place}"
            yield Violation(kind="flat", stop=index, hard=True, message=message)
        elif percent < reserve - TOLERANCE:
            message = f"{percent:.1f}% at {place}, under the reserve of {reserve:.0f}%"
            hard = run.is_too_much("battery", reserve - percent, index)
            yield Violation(kind="battery", stop=index, hard=hard, message=message)
