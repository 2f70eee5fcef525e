"""When each customer can expect the van on nine simulated days of ten, and what they were told."""

import math
import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.analysis.simulation import simulate
from solver.analysis.simulation.risk import StopRisk
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.model import Arcs, Customer, Day, Plan, Stop
from solver.model.clock import MINUTE, Window
from solver.model.night import after_night
from solver.model.working_day import working_day

Promises = Mapping[str, Window]  # by order

_RUNS = 2000
_STEP = 5 * MINUTE
_NARROWEST = 15 * MINUTE
_ROUNDING = 0.5  # seconds, as in the windows themselves


@dataclass(frozen=True)
class BrokenPromise:
    order: Customer
    told: Window
    van: str = ""  # this and the rest are empty for an order that is no longer served
    start: float | None = None
    window: Window | None = None


def holds(promise: Window, stop: Stop) -> bool:
    return promise.start - _ROUNDING <= stop.start <= promise.end + _ROUNDING


def visits_ahead(day: Day, plan: Plan) -> Iterator[tuple[str, Stop]]:
    """Each call at a customer that no van is committed to yet, with its van."""
    done = {state.vehicle: len(state.done) for state in day.under_way}
    for route in plan.routes:
        for stop in route.stops[done.get(route.vehicle, 0) :]:
            if stop.kind == "customer":
                yield route.vehicle, stop


def arrival_windows(
    day: Day, plan: Plan, arcs: Arcs | None = None, cancel: threading.Event | None = None
) -> dict[str, list[Window]]:
    """By van, one for each of its customers. A promise that still holds stays as it was told.

    Today's roads may time a stored plan otherwise. Only how far the simulated days stray from
    that timing is taken, and it is laid round the times as they were saved.
    """
    day = working_day(after_night(day, plan))
    arcs = arcs or build_arcs(day, cancel=cancel)
    retimed = reprice(Problem(day, arcs), plan)
    found = simulate(day, arcs, retimed, day.spread, runs=_RUNS, cancel=cancel)
    agreed = {order.id: order.windows for order in day.customers}
    saved = {route.vehicle: route for route in plan.routes}
    windows: dict[str, list[Window]] = {van: [] for van in saved}
    for route, van in zip(retimed.routes, found.vans, strict=True):
        if route.vehicle in saved:
            stops = (stop for stop in saved[route.vehicle].stops if stop.kind == "customer")
            today = (stop for stop in route.stops if stop.kind == "customer")
            risks = (stop for stop in van.stops if stop.kind == "customer")
            for stop, timed, risk in zip(stops, today, risks, strict=True):
                told = day.promises.get(stop.id)
                windows[route.vehicle].append(
                    told
                    if told and holds(told, stop) and not stop.part
                    else _window(stop, agreed.get(stop.id, ()), timed, risk)
                )
    return windows


def promises_of(
    day: Day, plan: Plan, arcs: Arcs | None = None, cancel: threading.Event | None = None
) -> dict[str, Window]:
    """What customers are told with this plan. A split order's window spans all its parts."""
    windows, promises = arrival_windows(day, plan, arcs, cancel), dict[str, Window]()
    at_a_van = {order.id for order in working_day(day).customers if order.from_van}
    for route in plan.routes:
        for id_, new in zip(route.customers, windows[route.vehicle], strict=True):
            old = promises.get(id_, new)
            promises[id_] = Window(start=min(old.start, new.start), end=max(old.end, new.end))
    return {id_: window for id_, window in promises.items() if id_ not in at_a_van}


def not_kept(day: Day, plan: Plan, told: Promises) -> dict[str, tuple[str, Stop] | None]:
    """By order, the first call outside its told window; None if the order is not served."""
    origins = day.origins
    broken: dict[str, tuple[str, Stop] | None] = {}
    for route in plan.routes:
        for stop in (stop for stop in route.stops if stop.kind == "customer"):
            id_ = stop.id if stop.id in told else _goods_of(day, stop.id, origins)
            if id_ in told and not holds(told[id_], stop):
                broken.setdefault(id_, (route.vehicle, stop))
    left = (origins.get(entry.id, entry.id) for entry in plan.unassigned)
    return broken | dict.fromkeys(id_ for id_ in left if id_ in told)


def broken_promises(day: Day, plan: Plan, arcs: Arcs | None = None) -> list[BrokenPromise]:
    """Whom to call after the day's last event, with the most pressing call first."""
    now, told = day.events[-1].at if day.events else 0.0, day.promises
    broken = {
        id_: visit
        for id_, visit in not_kept(day, plan, told).items()
        if visit is None or visit[1].start > now
    }
    new, orders = promises_of(day, plan, arcs) if broken else {}, {c.id: c for c in day.customers}
    calls = (
        BrokenPromise(orders[id_], told[id_], visit[0], visit[1].start, new[visit[1].id])
        if visit
        else BrokenPromise(orders[id_], told[id_])
        for id_, visit in broken.items()
    )
    return sorted(calls, key=lambda call: min(call.told.start, call.start or math.inf))


def _goods_of(day: Day, id_: str, origins: dict[str, str]) -> str:
    """The order of goods that a hand-over has given an id of their own."""
    is_goods = any(each.goods == id_ for event in day.events for each in event.hand_overs)
    return origins[id_] if is_goods else id_


def _window(saved: Stop, agreed: tuple[Window, ...], retimed: Stop, risk: StopRisk) -> Window:
    """A van that is early waits, so it is the start of service that the customer is told."""
    band, shift = risk.departure, saved.start - retimed.departure
    if retimed.charged:  # which may outlast the service, so that leaving tells nothing
        band, shift = risk.arrival, saved.start - saved.wait - retimed.arrival
    opens = max((window.start for window in agreed if window.start <= saved.start), default=0.0)
    earliest = max(min(band.low + shift, saved.start), opens)
    start = _STEP * math.floor(round(earliest) / _STEP)
    end = _STEP * math.ceil(round(max(band.high + shift, saved.start)) / _STEP)
    closes = math.inf if saved.slack is None else saved.start + saved.slack
    return Window(start=start, end=max(end, min(start + _NARROWEST, closes)))
