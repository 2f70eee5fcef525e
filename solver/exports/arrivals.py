"""When each customer can expect the van, on nine simulated days of ten."""

from collections.abc import Iterable, Iterator

from solver.analysis.promises import BrokenPromise, arrival_windows
from solver.exports.handover import Handover
from solver.exports.tables import ExportTable, Row, Time, table_csv
from solver.model import Day
from solver.model.clock import Window, format_clock
from solver.model.words import ENGLISH, Words, phrase

_COLUMNS = (
    phrase("Date"),
    phrase("Order no."),
    phrase("Customer"),
    phrase("Phone"),
    phrase("Earliest"),
    phrase("Latest"),
    phrase("Planned"),
    phrase("Address"),
    phrase("Van"),
    phrase("Driver"),
    phrase("Message"),
    phrase("Notes"),
    phrase("Figures from"),
)
_CALL_COLUMNS = (*_COLUMNS[:4], "Was told", *_COLUMNS[4:11])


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


def calls_csv(day: Day, calls: Iterable[BrokenPromise], separator: str = ",") -> bytes:
    """The customers whose told window no longer holds. With none, only the headings."""
    vans = day.vans
    rows: list[Row] = [
        {
            "Date": day.date,
            "Order no.": call.order.id,
            "Customer": call.order.label,
            "Phone": call.order.phone,
            "Was told": str(call.told),
            "Earliest": Time(call.window.start) if call.window else None,
            "Latest": Time(call.window.end) if call.window else None,
            "Planned": None if call.start is None else Time(call.start),
            "Address": call.order.address,
            "Van": call.van,
            "Driver": vans[call.van].driver if call.van else "",
            "Message": apology(call, ENGLISH),
        }
        for call in calls
    ]
    return table_csv(ExportTable("", {key: key for key in _CALL_COLUMNS}, rows), separator)


def apology(call: BrokenPromise, words: Words) -> str:
    if call.window is None:
        return words(
            "Order {order}: we are sorry that we cannot come today. We will be in touch about a "
            "new time.",
            order=call.order.id,
        )
    return words(
        "Order {order}: we are sorry, our plans have changed. We now expect to be with you "
        "between {start:clock} and {end:clock}.",
        order=call.order.id,
        start=call.window.start,
        end=call.window.end,
    )
