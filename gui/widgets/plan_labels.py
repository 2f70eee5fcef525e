"""Figures and stops in everyday words, as plain text."""

from collections.abc import Mapping

from gui.widgets.formatting import distance, figure
from solver.model import Costs, Day, Route, Stop, Window
from solver.model.clock import MINUTE, format_clock
from solver.model.day_state import DayState
from solver.model.fields import fields_of
from solver.model.words import shown_words, tr


def currency_of(day: Day) -> str:
    """A benchmark's costs are not money."""
    return "" if day.benchmark else day.costs.currency


def cost_title(attribute: str) -> str:
    """A part of a plan's cost, by the name that the cost form gives it."""
    field = fields_of(Costs).get(attribute)
    title = field.title if field else None
    own = {
        "vehicle": tr("Using vans"),
        "charging": tr("Public charging"),
        "night": tr("Charging in the night"),
        "refill": tr("Energy used (paid in the night)"),
        "skipped": tr("Skipped orders"),
    }
    return own.get(attribute) or title or attribute.replace("_", " ").capitalize()


def chance(share: float) -> str:
    """A chance that is never rounded to "never" or "always"."""
    if 0 < share < 0.01:
        return tr("under 1%")
    return tr("over 99%") if 0.99 < share < 1 else f"{share:.0%}"


def name_of(stop: Stop) -> str:
    return tr("Break") if stop.kind == "break" else stop.name or stop.id


def amounts(load: Mapping[str, float]) -> str:
    return shown_words().load(dict(load))


def span_of(start: float, end: float) -> str:
    return f"{format_clock(start)}–{format_clock(end)}"


def taken_out(state: DayState, route: Route) -> str:
    """How the day ended for a van that is out, and who fetches its goods. Else nothing."""
    day = state.planned_day or state.day
    if not (state.plan and day.events):
        return ""
    from solver.analysis.replan.taken_out import taken_out_line  # re-planning is slow to import

    return taken_out_line(day, state.plan, route.vehicle)


def stop_details(
    state: DayState, route: Route, index: int, windows: tuple[Window, ...] = ()
) -> str:
    stop = route.stops[index]
    ending = taken_out(state, route) if index == len(route.stops) - 1 else ""
    lines = [f"{route.vehicle}: {name_of(stop)}", ending or _times(route, index)]
    if windows:
        lines.append(tr("Window {spans:list}", spans=[span_of(w.start, w.end) for w in windows]))
    if stop.walk_m:
        lines.append(tr("{metres:.0f} m on foot from the van", metres=stop.walk_m))
    if stop.wait >= MINUTE:
        lines.append(tr("Waits {time:duration}", time=stop.wait))
    if stop.slack is not None and stop.slack > 0:
        lines.append(tr("{time:duration} to spare", time=stop.slack))
    if stop.charged and stop.soc_arrival is not None:
        lines.append(
            tr(
                "Charges {kwh:.1f} kWh in {time:duration}, from {before:z.0%} to {after:.0%}",
                kwh=stop.charged,
                time=stop.charge_seconds,
                before=stop.soc_arrival,
                after=stop.soc_departure or 0,
            )
        )
        if stop.plugged_in != stop.start:
            lines.append(tr("Plugs in at {time:clock}", time=stop.plugged_in))
    elif stop.soc_arrival is not None:
        lines.append(tr("Battery {level:z.0%}", level=stop.soc_arrival))
    if stop.soc_lowest is not None:
        lines.append(tr("Is down to {level:.0%} on a pass on the way", level=stop.soc_lowest))
    if any(stop.load.values()):
        lines.append(tr("Leaves with {load}", load=amounts(stop.load)))
    lines += [f"⚠ {broken.text}" for broken in route.violations if broken.stop == index]
    return "\n".join(lines)


def leg_details(route: Route, index: int) -> str:
    stop = route.stops[index]
    figures = tr("{way} in {time:duration}", way=distance(stop.km, 1), time=stop.drive_seconds)
    if stop.soc_arrival is not None:
        figures += f", {figure(stop.kwh, 1)} kWh"
    if stop.source == "estimate":
        figures = tr("{figures} (estimated)", figures=figures)
    place = next(later for later in route.stops[index:] if later.kind != "break")
    title = tr("{van}: driving to {place}", van=route.vehicle, place=name_of(place))
    return f"{title}\n{figures}"


def _times(route: Route, index: int) -> str:
    stop = route.stops[index]
    if index == 0:
        return tr("Leaves at {time:clock}", time=stop.departure)
    if index == len(route.stops) - 1 and stop.kind == "depot":
        return tr("Back at {time:clock}", time=stop.arrival)
    if stop.kind == "break":
        return span_of(stop.start, stop.departure)
    return tr("Arrives {start:clock}, leaves {end:clock}", start=stop.arrival, end=stop.departure)
