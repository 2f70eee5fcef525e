"""When each customer can expect the van, on nine simulated days of ten."""

from collections.abc import Iterator

from solver.analysis.promises import arrival_windows
from solver.exports.handover import Handover
from solver.exports.tables import ExportTable, Row, Time, table_csv
from solver.model.clock import Window, format_clock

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
            if call.done or (call.order and call.order.from_van):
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
        if place and place.from_van:
            continue
        yield {
            "Date": date,
            "Order no.": left.id,
            "Customer": place.label if place else left.id,
            "Phone": place.phone if place else "",
            "Address": place.address if place else "",
            "Notes": f"{words('Not served')}: {words.tell(left)}",
        }


def _windows(handover: Handover) -> dict[str, list[Window]]:
    return arrival_windows(handover.day, handover.plan, handover.arcs, handover.cancel)
