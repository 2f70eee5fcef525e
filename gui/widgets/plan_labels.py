"""Figures and stops in everyday words, as plain text."""

from collections.abc import Mapping

from solver.model import Costs, Day, Route, Stop, Window
from solver.model.clock import MINUTE, format_clock, format_duration

_COST_TITLES = {"vehicle": "Using vans", "charging": "Public charging", "skipped": "Skipped orders"}


def currency_of(day: Day) -> str:
    """A benchmark's costs are not money."""
    return "" if day.benchmark else day.costs.currency


def cost_title(attribute: str) -> str:
    """A part of a plan's cost, by the name that the cost form gives it."""
    field = Costs.model_fields.get(attribute)
    title = field.title if field else None
    return _COST_TITLES.get(attribute) or title or attribute.replace("_", " ").capitalize()


def chance(share: float) -> str:
    """A chance that is never rounded to "never" or "always"."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def name_of(stop: Stop) -> str:
    return "Break" if stop.kind == "break" else stop.name or stop.id


def amounts(load: Mapping[str, float]) -> str:
    return ", ".join(f"{round(amount, 2):zg} {unit}" for unit, amount in load.items())


def span_of(start: float, end: float) -> str:
    return f"{format_clock(start)}–{format_clock(end)}"


def stop_details(route: Route, index: int, windows: tuple[Window, ...] = ()) -> str:
    stop = route.stops[index]
    lines = [f"{route.vehicle}: {name_of(stop)}", _times(route, index)]
    if windows:
        lines.append("Window " + ", ".join(span_of(w.start, w.end) for w in windows))
    if stop.wait >= MINUTE:
        lines.append(f"Waits {format_duration(stop.wait)}")
    if stop.slack is not None and stop.slack > 0:
        lines.append(f"{format_duration(stop.slack)} to spare")
    if stop.charged and stop.soc_arrival is not None:
        lines.append(
            f"Charges {stop.charged:.1f} kWh in {format_duration(stop.charge_seconds)}, "
            f"from {stop.soc_arrival:z.0%} to {stop.soc_departure or 0:.0%}"
        )
    elif stop.soc_arrival is not None:
        lines.append(f"Battery {stop.soc_arrival:z.0%}")
    if any(stop.load.values()):
        lines.append(f"Leaves with {amounts(stop.load)}")
    lines += [f"⚠ {broken.text}" for broken in route.violations if broken.stop == index]
    return "\n".join(lines)


def leg_details(route: Route, index: int) -> str:
    stop = route.stops[index]
    figures = f"{stop.km:.1f} km in {format_duration(stop.drive_seconds)}"
    if stop.soc_arrival is not None:
        figures += f", {stop.kwh:.1f} kWh"
    if stop.source == "estimate":
        figures += " (estimated)"
    place = next(later for later in route.stops[index:] if later.kind != "break")
    return f"{route.vehicle}: driving to {name_of(place)}\n{figures}"


def _times(route: Route, index: int) -> str:
    stop = route.stops[index]
    if index == 0:
        return f"Leaves at {format_clock(stop.departure)}"
    if index == len(route.stops) - 1:
        return f"Back at {format_clock(stop.arrival)}"
    if stop.kind == "break":
        return span_of(stop.start, stop.departure)
    return f"Arrives {format_clock(stop.arrival)}, leaves {format_clock(stop.departure)}"
