"""A plan in words: the summary, and one line for each van, stop and broken limit."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass

from gui.widgets.formatting import counted, money
from gui.widgets.theme import Tone
from solver.model import Day, Plan, Route, Stop
from solver.model.clock import HOUR, MINUTE, format_clock, format_duration
from solver.model.goods import served_and_missed

_TIGHT_SLACK = 5 * MINUTE
_DONE: tuple[str, Tone | None] = ("done", "quiet")
_BENT = {
    "lateness": ("stop", "late"),
    "overtime": ("van", "on overtime"),
    "battery": ("stop", "under the reserve"),
    "confidence": ("stop", "with too little charge in hand"),
    "load": ("overload", "paid for"),
}


@dataclass(frozen=True)
class Line:
    text: str
    remark: str = ""
    charge: str = ""
    tone: Tone | None = None
    icon: str = ""
    locked: bool = False
    tip: str = ""
    kind: str | None = None  # of the place that the line stands for
    id: str | None = None
    wide: bool = False  # a sentence, which may take several lines
    orders_before: int = 0  # where an order that is dropped on this line goes


def headline(plan: Plan, currency: str) -> str:
    parts = (counted(len(plan.routes), "van"), f"{plan.km:,.0f} km", money(plan.money, currency))
    return " · ".join(parts)


def verdict(day: Day, plan: Plan) -> tuple[str, Tone]:
    served, missed = map(len, served_and_missed(day, plan))
    bent = Counter(v.kind for route in plan.routes for v in route.violations if not v.hard)
    if plan.unassigned:
        parts = [f"{counted(missed or len(plan.unassigned), 'order')} not served"]
    else:
        parts = [f"All {served:,} orders served" if served > 1 else f"{served} order served"]
    for kind, count in bent.items():
        noun, state = _BENT.get(kind, ("limit", "passed at a price"))
        parts.append(f"{counted(count, noun)} {state}")
    if not plan.feasible:
        broken = counted(sum(not route.feasible for route in plan.routes), "van")
        return f"Not usable: a limit is broken on {broken}. {', '.join(parts)}.", "fault"
    return ", ".join(parts), "warning" if plan.unassigned or bent else "good"


def van_line(route: Route, *, locked: bool) -> Line:
    hours = f"{format_clock(route.stops[0].departure)}–{format_clock(route.end)}"
    marks = "  ⚠" if route.violations else ""
    facts = f"{counted(len(route.customers), 'order')}, {format_duration(route.duration)}"
    return Line(
        f"{route.vehicle}  {hours}  {route.km:,.0f} km{marks}",
        locked=locked,
        tone="fault" if not route.feasible else "warning" if route.violations else None,
        tip="\n".join([facts, *(violation.text for violation in route.violations)]),
    )


def stop_lines(route: Route, locked: Container[str], done: int) -> Iterator[Line]:
    """`done` counts the stops that a van under way has behind it."""
    orders, flat = 0, False
    for index, stop in enumerate(route.stops):
        broken = [violation for violation in route.violations if violation.stop == index]
        remark, tone = _DONE if index < done else _remark(stop)
        if broken:
            tone = "fault" if any(violation.hard for violation in broken) else "warning"
        is_order = stop.kind == "customer"
        soc = stop.soc_arrival if index else stop.soc_departure
        soc = None if stop.on_leg else soc
        name = _name(stop)
        yield Line(
            f"{format_clock(stop.start if index else stop.departure)}  {name}",
            remark,
            "" if soc is None else "flat" if soc < -1e-6 else f"{abs(soc):.0%}",
            tone,
            icon="" if is_order else stop.kind,
            locked=is_order and stop.id in locked,
            tip="\n".join([_tip(name, stop), *(violation.text for violation in broken)]),
            kind=None if stop.kind == "break" else stop.kind,
            id=stop.id,
            orders_before=orders,
        )
        orders += is_order
        for violation in broken:
            told = flat if violation.kind == "flat" else violation.kind == "lateness"
            flat |= violation.kind == "flat"
            if not told:  # by the remark, or at an earlier stop
                tone = "fault" if violation.hard else "warning"
                yield Line(
                    violation.text, tone=tone, icon="warning", wide=True, orders_before=orders
                )


def unserved_lines(plan: Plan, names: dict[str, str]) -> Iterator[Line]:
    for stop in plan.unassigned:
        name = names.get(stop.id, stop.id)
        is_named = stop.values.get("cause", {"values": stop.values})["values"].get("name") == name
        text = stop.text if is_named and stop.reason == "unreachable" else f"{name}: {stop.text}"
        yield Line(text, kind="customer", id=stop.id, wide=True)


def _name(stop: Stop) -> str:
    if stop.kind == "break":
        return "Break on the way" if stop.on_leg else "Break"
    return (stop.name or stop.id) + (f" ({stop.share:.0%} of it)" if stop.part else "")


def _remark(stop: Stop) -> tuple[str, Tone | None]:
    if stop.late > 0:
        return f"{_brief(max(stop.late, MINUTE))} late", "warning"
    if stop.charged > 0:
        length = _brief(stop.charge_seconds)
        return length if stop.kind == "charger" else f"charge {length}", None
    if stop.kind == "break":
        return _brief(stop.departure - stop.start), None
    if stop.kind == "customer" and stop.slack is not None:
        return f"{_brief(stop.slack)} spare", "warning" if stop.slack < _TIGHT_SLACK else None
    return "", None


def _brief(seconds: float) -> str:
    return f"{seconds / MINUTE:.0f} min" if seconds < 100 * MINUTE else f"{seconds / HOUR:.1f} h"


def _tip(name: str, stop: Stop) -> str:
    lines = [name, f"Arrives {format_clock(stop.arrival)}, leaves {format_clock(stop.departure)}"]
    if stop.wait >= MINUTE:
        lines.append(f"Waits {format_duration(stop.wait)}")
    if stop.slack is not None and stop.slack >= 0 and stop.kind == "customer":
        lines.append(f"Can be {format_duration(stop.slack)} later and still be on time")
    if stop.charged > 0 and stop.soc_departure is not None:
        start = format_clock(stop.plugged_in)
        lines.append(f"Charges {stop.charged:.1f} kWh from {start}, to {stop.soc_departure:.0%}")
    if stop.soc_lowest is not None:
        lines.append(f"Is down to {stop.soc_lowest:.0%} on a pass on the way")
    if any(stop.load.values()):
        load = ", ".join(f"{amount:g} {unit}" for unit, amount in stop.load.items())
        lines.append(f"Leaves with {load}")
    return "\n".join(lines)
