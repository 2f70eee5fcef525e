"""Two plans side by side: their figures, and what differs for each driver."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from solver.analysis.margins import charge_margin, time_margin
from solver.model import Day, Plan, Route, Stop
from solver.model.clock import MINUTE, format_clock
from solver.model.goods import served_and_missed
from solver.model.words import tr

_NOTICEABLE_SECONDS = 5 * MINUTE
_NOTICEABLE_KWH = 0.5


@dataclass(frozen=True)
class Figure:
    label: str
    unit: str
    first: float
    second: float
    key: str = ""  # what it measures, in any language
    more_is_better: bool = False

    @property
    def change(self) -> float:
        return self.second - self.first


@dataclass(frozen=True)
class DriverChange:
    vehicle: str
    changed: bool
    lines: tuple[str, ...]  # whole sentences; never empty
    lost: str = ""  # the one that names the orders which the driver no longer serves


@dataclass(frozen=True)
class Comparison:
    figures: tuple[Figure, ...]
    drivers: tuple[DriverChange, ...]


def compare(first_day: Day, first: Plan, second_day: Day, second: Plan) -> Comparison:
    """Each plan comes with the day that it was priced under."""
    before, after = _figures(first_day, first), _figures(second_day, second)
    figures = [
        Figure(label, unit, value, after[key][2], key, key in ("served", "charge", "time"))
        for key, (label, unit, value) in before.items()
        if key in after
    ]
    for name in first.costs | second.costs:
        amounts = first.costs.get(name, 0.0), second.costs.get(name, 0.0)
        label = tr("Cost of {}", name.replace("_", " "))
        figures += [Figure(label, first_day.costs.currency, *amounts, "cost")] * any(amounts)
    return Comparison(tuple(figures), driver_changes(first, second))


def _figures(day: Day, plan: Plan) -> dict[str, tuple[str, str, float]]:
    stops = [stop for route in plan.routes for stop in route.stops]
    broken = [violation for route in plan.routes for violation in route.violations]
    served, missed = served_and_missed(day, plan)
    figures = {
        "cost": (tr("Cost"), "", plan.money),
        "vans": (tr("Vans"), "", len(plan.routes)),
        "served": (tr("Orders served"), "", len(served)),
        "missed": (tr("Orders not served"), "", len(missed)),
        "km": (tr("Distance"), "km", plan.km),
        "hours": (tr("Working time"), "h", sum(route.duration for route in plan.routes) / 3600),
        "charging": (tr("Charging time"), "min", sum(s.charge_seconds for s in stops) / MINUTE),
        "late": (tr("Late stops"), "", sum(stop.late > 0 for stop in stops)),
        "broken": (tr("Broken limits"), "", sum(violation.hard for violation in broken)),
        "charge": (tr("Least charge in hand"), tr("% points"), charge_margin(day, plan)),
        "time": (tr("Least time in hand"), "min", time_margin(day, plan)),
    }
    return {key: (label, unit, n) for key, (label, unit, n) in figures.items() if n is not None}


def driver_changes(before: Plan, after: Plan) -> tuple[DriverChange, ...]:
    """What each driver of either plan must be told, in words."""
    old = {route.vehicle: route for route in before.routes}
    new = {route.vehicle: route for route in after.routes}
    came_from = {id_: tr("from {}", van) for van, route in old.items() for id_ in route.customers}
    went_to = {id_: tr("to {}", van) for van, route in new.items() for id_ in route.customers}
    went_to |= {left.id: tr("not served") for left in after.unassigned}
    changes = []
    for van in old | new:
        had, has = _orders(old.get(van)), _orders(new.get(van))
        gone = [
            f"{s.label} ({went_to.get(i, tr('cancelled'))})" for i, s in had.items() if i not in has
        ]
        lost = tr("No longer serves {:list}.", gone) if gone else ""
        lines = [
            *filter(None, _order_changes(had, has, came_from, lost)),
            *_other_changes(old.get(van), new.get(van)),
        ]
        changes.append(DriverChange(van, bool(lines), tuple(lines) or (tr("No change."),), lost))
    return tuple(changes)


def _orders(route: Route | None) -> dict[str, Stop]:
    return {stop.id: stop for stop in route.stops if stop.kind == "customer"} if route else {}


def _order_changes(
    had: dict[str, Stop], has: dict[str, Stop], came_from: dict[str, str], lost: str
) -> Iterator[str]:
    if gained := [
        tr("{} at {:clock} ({})", stop.name or id_, stop.start, came_from.get(id_, tr("new")))
        for id_, stop in has.items()
        if id_ not in had
    ]:
        yield tr("Also serves {:list}.", gained) if had else tr("Serves {:list}.", gained)
    yield lost
    was, now = [id_ for id_ in had if id_ in has], [id_ for id_ in has if id_ in had]
    if moved := [id_ for id_, other in zip(now, was, strict=True) if id_ != other]:
        span = now[now.index(moved[0]) : now.index(moved[-1]) + 1]
        yield tr("New order of stops: {:list}.", [has[id_].label for id_ in span])


def _other_changes(old: Route | None, new: Route | None) -> Iterator[str]:
    if new is None:
        yield tr("Stays at the depot.")
        return
    leaves, end = format_clock(new.stops[0].departure), new.stops[-1]
    if old is None:
        yield tr("Now goes out, from {} to {}.", leaves, format_clock(new.end))
    elif abs(new.stops[0].departure - old.stops[0].departure) >= _NOTICEABLE_SECONDS:
        yield tr("Leaves at {}, not {}.", leaves, format_clock(old.stops[0].departure))
    yield from _reload_changes(old, new)
    yield from _charging_changes(old, new)
    if end.kind != "depot":
        if (
            old is None
            or old.stops[-1].id != end.id
            or abs(new.end - old.end) >= _NOTICEABLE_SECONDS
        ):
            yield tr("Ends its day at {}.", end.label)
    elif old and old.stops[-1].id != end.id:
        yield tr("Ends at {}, at {}.", end.label, format_clock(end.arrival))
    elif old and abs(end.arrival - old.stops[-1].arrival) >= _NOTICEABLE_SECONDS:
        yield tr(
            "Back at {}, not {}.", format_clock(end.arrival), format_clock(old.stops[-1].arrival)
        )


def _reload_changes(old: Route | None, new: Route) -> Iterator[str]:
    had = [stop for stop in old.stops[1:-1] if stop.kind == "depot"] if old else []
    has = [stop for stop in new.stops[1:-1] if stop.kind == "depot"]
    if [stop.id for stop in had] != [stop.id for stop in has]:
        calls = ", ".join(tr("{} at {:clock}", stop.label, stop.arrival) for stop in has)
        yield tr("Loads at {}.", calls) if has else tr("No longer reloads.")


def _charging_changes(old: Route | None, new: Route) -> Iterator[str]:
    same = _same_beginning(old, new)
    had = [stop for stop in old.stops[same:] if stop.charged > 0] if old else []
    has = [stop for stop in new.stops[same:] if stop.charged > 0]
    if len(had) != len(has) or any(
        a.id != b.id or abs(a.charged - b.charged) >= _NOTICEABLE_KWH
        for a, b in zip(had, has, strict=True)
    ):
        charges = ", ".join(
            tr("to {:.0%} at {} ({:clock})", s.soc_departure, s.label, s.plugged_in) for s in has
        )
        yield tr("Charges {}.", charges) if has else tr("Charges no more.")


def _same_beginning(old: Route | None, new: Route) -> int:
    """How many stops the routes begin with in common, such as those done before a re-plan."""
    pairs = zip(old.stops if old else (), new.stops, strict=False)
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
