"""When each customer can expect the van, on nine simulated days of ten."""

import math
from collections.abc import Iterator

from solver.analysis.simulation import simulate
from solver.analysis.simulation.risk import StopRisk
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.exports.calls import Call
from solver.exports.handover import Handover
from solver.exports.tables import ExportTable, Row, Time, table_csv
from solver.model import Stop
from solver.model.clock import MINUTE, Window, format_clock

_RUNS = 2000
_STEP = 5 * MINUTE
_NARROWEST = 15 * MINUTE
_COLUMNS = (
    "Date", "Order no.", "Customer", "Phone", "Earliest", "Latest", "Planned", "Address", "Van",
    "Driver", "Message", "Notes", "Figures from",
)  # fmt: skip


def arrivals_csv(handover: Handover) -> bytes:
    return table_csv(arrivals_table(handover), handover.separator)


def arrivals_table(handover: Handover) -> ExportTable:
    words = handover.words
    return ExportTable(
        words("Arrival windows"), {k: words(k) for k in _COLUMNS}, [*_rows(handover)]
    )


def _rows(handover: Handover) -> Iterator[Row]:
    words, date = handover.words, handover.day.date
    windows = handover.once(_windows)
    for route in handover.plan.routes:
        visits = (call for call in handover.calls(route) if call.number)
        for call, window in zip(visits, windows[route.vehicle], strict=True):
            if call.done:
                continue
            hours = format_clock(window.start), format_clock(window.end)
            message = words(
                "Order {}: we expect to be with you between {} and {}", call.stop.id, *hours
            )
            yield {
                "Date": date,
                "Order no.": call.stop.id,
                "Customer": call.name,
                "Phone": call.phone,
                "Earliest": Time(window.start),
                "Latest": Time(window.end),
                "Planned": Time(call.stop.start),
                "Address": call.address,
                "Van": route.vehicle,
                "Driver": handover.driver(route),
                "Figures from": call.source,
                "Message": f"{message} ({words.date(date)})." if date else f"{message}.",
                "Notes": " | ".join(
                    filter(None, (handover.warning(route), *call.faults, call.part))
                ),
            }
    for left, place in handover.unserved():
        yield {
            "Date": date,
            "Order no.": left.id,
            "Customer": place.label if place else left.id,
            "Phone": place.phone if place else "",
            "Address": place.address if place else "",
            "Notes": f"{words('Not served')}: {words.tell(left)}",
        }


def _windows(handover: Handover) -> dict[str, list[Window]]:
    """By van, one for each of its customers.

    Today's roads may time a stored plan otherwise. Only how far the simulated days stray from
    that timing is taken, and it is laid round the times as they were saved.
    """
    day, plan = handover.day, handover.plan
    arcs = handover.arcs or build_arcs(day, cancel=handover.cancel)
    retimed = reprice(Problem(day, arcs), plan)
    found = simulate(day, arcs, retimed, day.spread, runs=_RUNS, cancel=handover.cancel)
    windows: dict[str, list[Window]] = {route.vehicle: [] for route in plan.routes}
    saved = {route.vehicle: route for route in plan.routes}
    for route, van in zip(retimed.routes, found.vans, strict=True):
        if route.vehicle in saved:
            risks = (stop for stop in van.stops if stop.kind == "customer")
            calls = (call for call in handover.calls(saved[route.vehicle]) if call.number)
            stops = (stop for stop in route.stops if stop.kind == "customer")
            visits = zip(calls, stops, risks, strict=True)
            windows[route.vehicle] = [_window(*visit) for visit in visits]
    return windows


def _window(call: Call, retimed: Stop, risk: StopRisk) -> Window:
    """A van that is early waits, so it is the start of service that the customer is told."""
    saved, agreed = call.stop, call.order.windows if call.order else ()
    band, shift = risk.departure, saved.start - retimed.departure
    if retimed.charged:  # which may outlast the service, so that leaving tells nothing
        band, shift = risk.arrival, saved.start - saved.wait - retimed.arrival
    opens = max((window.start for window in agreed if window.start <= saved.start), default=0.0)
    earliest = max(min(band.low + shift, saved.start), opens)
    start = _STEP * math.floor(round(earliest) / _STEP)
    end = _STEP * math.ceil(round(max(band.high + shift, saved.start)) / _STEP)
    closes = math.inf if saved.slack is None else saved.start + saved.slack
    return Window(start=start, end=max(end, min(start + _NARROWEST, closes)))
