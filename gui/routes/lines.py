"""A plan in words: the summary, and one line for each driver, stop and broken limit."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace

from gui.widgets.formatting import distance, money
from gui.widgets.plan_labels import span_of, stop_details, taken_out
from gui.widgets.theme import Tone
from solver.model import Day, Plan, Route, Stop
from solver.model.clock import HOUR, MINUTE, format_clock, format_duration
from solver.model.day_state import DayState
from solver.model.goods import served_and_missed
from solver.model.halts import halts
from solver.model.words import tr, trn

_TIGHT_SLACK = 5 * MINUTE
_TONES: tuple[Tone | None, ...] = ("quiet", None, "warning", "fault")  # from the mildest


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
    parts: tuple["Line", ...] = ()  # the orders of a site or a hand-over, which it opens to
    van: str = ""  # beside a driver's name
    facts: str = ""  # under a driver's name
    level: float | None = None  # a van's lowest charge

    @property
    def orders(self) -> list[str]:
        return [line.id for line in self.parts or [self] if line.kind == "customer" and line.id]


def headline(plan: Plan, currency: str) -> str:
    vans = trn("{count:,} van", "{count:,} vans", len(plan.routes))
    return " · ".join((vans, distance(plan.km), money(plan.money, currency)))


def verdict(day: Day, plan: Plan) -> tuple[str, Tone]:
    served, missed = map(len, served_and_missed(day, plan))
    bent = Counter(v.kind for route in plan.routes for v in route.violations if not v.hard)
    if plan.unassigned:
        count = missed or len(plan.unassigned)
        parts = [trn("{count:,} order not served", "{count:,} orders not served", count)]
    else:
        parts = [trn("{count:,} order served", "All {count:,} orders served", served)]
    parts += [_bent(kind, count) for kind, count in bent.items()]
    if not plan.feasible:
        return trn(
            "Not usable: a limit is broken on {count} van. {parts:list}.",
            "Not usable: a limit is broken on {count} vans. {parts:list}.",
            sum(not route.feasible for route in plan.routes),
            parts=parts,
        ), "fault"
    return ", ".join(parts), "warning" if plan.unassigned or bent else "good"


def driver_line(
    state: DayState, route: Route, driver: str, hand_overs: Mapping[str, str], *, locked: bool
) -> Line:
    count = sum(route.stops[halt[0]].kind == "customer" for halt in halts(route, hand_overs))
    stops = trn("{count:,} stop", "{count:,} stops", count)
    facts = f"{stops} · {span_of(route.stops[0].departure, route.end)} · {distance(route.km)}"
    levels = [stop.lowest_soc for stop in route.stops if stop.lowest_soc is not None]
    level, ending = min(levels, default=None), taken_out(state, route)
    orders = trn("{count:,} order", "{count:,} orders", len(route.customers))
    tip = [ending or f"{orders}, {format_duration(route.duration)}"]
    if level is not None:
        tip.append(tr("Lowest charge: {level:z.0%}", level=level))
    return Line(
        driver or route.vehicle,
        tr("Taken out") if ending else _warning(route),
        "" if ending else _charge(level),
        "fault" if not route.feasible else "warning" if route.violations or ending else None,
        locked=locked and not ending,
        tip="\n".join([*tip, *(violation.text for violation in route.violations)]),
        van=route.vehicle if driver else "",
        facts=ending or facts,
        level=level,
    )


def stop_lines(
    state: DayState, route: Route, hand_overs: Mapping[str, str], locked: Container[str]
) -> Iterator[Line]:
    under_way = (state.planned_day or state.day).under_way
    done = sum(len(van.done) for van in under_way if van.vehicle == route.vehicle)
    orders, flat = 0, False
    for halt in halts(route, hand_overs):
        parts = []
        for index in halt:
            line = _stop_line(state, route, index, done=index < done)
            is_order = line.kind == "customer"
            parts.append(replace(line, orders_before=orders, locked=is_order and line.id in locked))
            orders += is_order
        first = route.stops[halt[0]]
        van = hand_overs.get(first.id) if first.kind == "customer" else None
        yield _halt_line(first, parts, van) if van or len(parts) > 1 else parts[0]
        for violation in (each for each in route.violations if each.stop in halt):
            told = flat if violation.kind == "flat" else violation.kind == "lateness"
            flat |= violation.kind == "flat"
            if not told:  # by the remark, or at an earlier stop
                tone: Tone = "fault" if violation.hard else "warning"
                yield _sentence(violation.text, tone, orders)
    if ending := taken_out(state, route):
        yield _sentence(ending, "warning", orders)


def unserved_lines(plan: Plan, names: dict[str, str]) -> Iterator[Line]:
    for stop in plan.unassigned:
        name = names.get(stop.id, stop.id)
        is_named = stop.values.get("cause", {"values": stop.values})["values"].get("name") == name
        text = stop.text if is_named and stop.reason == "unreachable" else f"{name}: {stop.text}"
        yield Line(text, kind="customer", id=stop.id, wide=True)


def _stop_line(state: DayState, route: Route, index: int, *, done: bool) -> Line:
    stop = route.stops[index]
    remark, tone = _remark(stop, done=done)
    if broken := [violation for violation in route.violations if violation.stop == index]:
        tone = "fault" if any(violation.hard for violation in broken) else "warning"
    soc = stop.soc_arrival if index else stop.soc_departure
    return Line(
        f"{format_clock(stop.start if index else stop.departure)}  {_name(stop)}",
        remark,
        "" if stop.on_leg else _charge(soc),
        tone,
        icon="" if stop.kind == "customer" else stop.kind,
        tip=stop_details(state, route, index),
        kind=None if stop.kind == "break" else stop.kind,
        id=stop.id,
    )


def _halt_line(first: Stop, parts: list[Line], van: str | None) -> Line:
    """It carries the remark of the order that has the most to say."""
    worst, count = max(parts, key=lambda part: _TONES.index(part.tone)), len(parts)
    if van:
        name = trn(
            "Take {count} order from van {van}",
            "Take {count} orders from van {van}",
            count,
            van=van,
        )
    else:
        name = tr("{name} and {count} more", name=first.label, count=count - 1)
    return Line(
        f"{format_clock(first.arrival if van else first.start)}  {name}",
        worst.remark,
        parts[0].charge,
        worst.tone,
        icon="van" if van else "",
        locked=all(part.locked for part in parts),
        tip="\n".join(part.text for part in parts),
        orders_before=parts[0].orders_before,
        parts=tuple(parts),
    )


def _sentence(text: str, tone: Tone, orders_before: int) -> Line:
    return Line(text, tone=tone, icon="warning", wide=True, orders_before=orders_before)


def _warning(route: Route) -> str:
    if not route.feasible:
        return tr("Breaks a limit")
    kinds = Counter(violation.kind for violation in route.violations)
    words = [tr("Overtime") if kind == "overtime" else _bent(kind, n) for kind, n in kinds.items()]
    return ", ".join(words)


def _bent(kind: str, count: int) -> str:
    match kind:
        case "lateness":
            return trn("{count} stop late", "{count} stops late", count)
        case "overtime":
            return trn("{count} van on overtime", "{count} vans on overtime", count)
        case "battery":
            return trn("{count} stop under the reserve", "{count} stops under the reserve", count)
        case "confidence":
            return trn(
                "{count} stop with too little charge in hand",
                "{count} stops with too little charge in hand",
                count,
            )
        case "load":
            return trn("{count} overload paid for", "{count} overloads paid for", count)
    return trn("{count} limit passed at a price", "{count} limits passed at a price", count)


def _charge(soc: float | None) -> str:
    return "" if soc is None else tr("flat") if soc < -1e-6 else f"{abs(soc):.0%}"


def _name(stop: Stop) -> str:
    if stop.kind == "break":
        return tr("Break on the way") if stop.on_leg else tr("Break")
    if stop.part:
        return tr("{name} ({share:.0%} of it)", name=stop.label, share=stop.share)
    return stop.label


def _remark(stop: Stop, *, done: bool) -> tuple[str, Tone | None]:
    if done:
        return tr("done"), "quiet"
    if stop.late > 0:
        return tr("{time} late", time=_brief(max(stop.late, MINUTE))), "warning"
    if stop.charged > 0:
        length = _brief(stop.charge_seconds)
        return length if stop.kind == "charger" else tr("charge {time}", time=length), None
    if stop.kind == "break":
        return _brief(stop.departure - stop.start), None
    if stop.kind == "customer" and stop.slack is not None:
        tone: Tone | None = "warning" if stop.slack < _TIGHT_SLACK else None
        return tr("{time} spare", time=_brief(stop.slack)), tone
    return "", None


def _brief(seconds: float) -> str:
    if seconds < 100 * MINUTE:
        return tr("{:.0f} min", seconds / MINUTE)
    return tr("{:.1f} h", seconds / HOUR)
