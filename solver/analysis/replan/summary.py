"""What a re-plan means for each driver, in one line and in counts rather than names."""

from dataclasses import dataclass

from solver.analysis.replan.taken_out import taken_out_line
from solver.model import Day, Plan, Route
from solver.model.clock import MINUTE
from solver.model.words import tr, trn

_NOTICEABLE_SECONDS = 5 * MINUTE


@dataclass(frozen=True)
class DriverLine:
    van: str
    driver: str  # or the van's id
    changed: bool  # so that the driver needs a new sheet
    text: str


def driver_lines(day: Day, before: Plan, after: Plan) -> list[DriverLine]:
    """`day` is the one that `after` was made for. Those with news come first."""
    old, new = ({route.vehicle: route for route in plan.routes} for plan in (before, after))
    vans, just_out = day.vans, day.events[-1].vans_out if day.events else ()
    lines = []
    for van in filter(vans.__contains__, old | new):
        if van in day.taken_out("vehicles"):
            news, changed = [taken_out_line(day, after, van)], van in just_out
        else:
            news = _news(day, old.get(van), new.get(van))
            changed = bool(news)
        text = " ".join(news) or tr("No change.")
        lines.append(DriverLine(van, vans[van].driver or van, changed, text))
    return sorted(lines, key=lambda line: not line.changed)


def _news(day: Day, old: Route | None, new: Route | None) -> list[str]:
    if new is None:
        return [tr("Stays at the depot.")]
    had, has = _orders(day, old), _orders(day, new)
    if old is None:
        return [
            trn(
                "Goes out at {start:clock} with {count} stop, until {end:clock}.",
                "Goes out at {start:clock} with {count} stops, until {end:clock}.",
                len(has),
                start=new.stops[0].departure,
                end=new.end,
            )
        ]
    news = []
    if gained := len({*has} - {*had}):
        news.append(trn("{count} more stop.", "{count} more stops.", gained))
    if lost := len({*had} - {*has}):
        news.append(trn("{count} stop fewer.", "{count} stops fewer.", lost))
    if [id_ for id_ in had if id_ in has] != [id_ for id_ in has if id_ in had]:
        news.append(tr("The order of stops changes."))
    if (calls := _calls(new, "depot")) != _calls(old, "depot") and calls:
        loads = [stop.arrival for stop in new.stops[1:-1] if stop.kind == "depot"]
        news.append(tr("Loads at the depot at {time:clock}.", time=loads[-1]))
    if _calls(new, "charger") != _calls(old, "charger"):
        news.append(tr("The charging changes."))
    if abs(new.stops[0].departure - old.stops[0].departure) >= _NOTICEABLE_SECONDS:
        news.append(tr("Leaves at {time:clock}.", time=new.stops[0].departure))
    if abs(new.end - old.end) >= _NOTICEABLE_SECONDS:
        news.append(tr("Done at {new:clock}, not {old:clock}.", new=new.end, old=old.end))
    return news


def _orders(day: Day, route: Route | None) -> list[str]:
    """A call at a van that is out is told on that van's line."""
    at_a_van = {each.stop for event in day.events for each in event.hand_overs}
    return [id_ for id_ in (route.customers if route else ()) if id_ not in at_a_van]


def _calls(route: Route, kind: str) -> list[str]:
    return [stop.id for stop in route.stops[1:-1] if stop.kind == kind]
