"""The drivers' sheets: for each van its charging and its stops, and a map."""

from collections.abc import Iterator
from typing import Any

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Spacer, Table

from solver.exports.calls import Call, percent, rounded_parts
from solver.exports.departure import charge_advice
from solver.exports.doors import doors, parking_advice, parkings
from solver.exports.handover import Handover
from solver.exports.links import call_link
from solver.exports.pdf.link_code import LinkCode
from solver.exports.pdf.pages import (
    BODY,
    FAULT,
    GREY,
    HEADING,
    HEIGHT,
    LEAD,
    ROWS,
    SMALL,
    STRONG,
    TITLE,
    WIDTH,
    Section,
    Tag,
    TickBox,
    lines,
    pdf_of,
    text,
)
from solver.exports.pdf.route_map import RouteMap
from solver.model import Route
from solver.model.clock import format_clock
from solver.model.words import phrase

# In mm. "To do" has what is left.
_COLUMNS = {
    "#": 8,
    phrase("Time"): 20,
    phrase("Stop"): 51,
    phrase("Order no."): 30,
    phrase("To do"): 0,
    "km": 9,
    phrase("Battery"): 12,
}
_TICK_WIDTH, _CODE_WIDTH, _SIGNATURE_WIDTH = 5, 17, 36
_SIGNATURE_HEIGHT = 9 * mm
_CHARGE = "#fff5cc"
_TURNS_PER_ROW = 15
_STOPS_ON_ONE_PAGE = 25
_SCALES = 0.95, 0.9, 0.85, 0.8, 0.75  # smaller print than this is not read in a van
_MAP_HEIGHTS = 45 * mm, 125 * mm  # the least that is of use, and the most
_GAP = 2.5 * mm


def pdf_sheets(handover: Handover) -> bytes:
    """Each van starts on a new page. Unserved stops come last, for the dispatcher."""
    sections: list[Section] = [
        (route, _sheet(handover.for_van(route.vehicle), route)) for route in handover.plan.routes
    ]
    if handover.plan.unassigned or not sections:
        sections.append((None, list(_unserved(handover))))
    return pdf_of(handover, sections)


def _sheet(handover: Handover, route: Route) -> list[Any]:
    calls = handover.calls(route)

    def parts(width: float) -> tuple[list[Any], Any]:
        return list(_head(handover, route, calls, width)), _stops(handover, calls, width)

    head, stops = parts(WIDTH)
    if handover.with_turns:
        return [*head, RouteMap(handover, route, WIDTH, 0.55 * WIDTH), Spacer(0, _GAP), stops]
    if (
        sum(bool(door.number) for door in doors(calls, handover.words)) <= _STOPS_ON_ONE_PAGE
        and _Shrunk([*head, stops], 1).height > HEIGHT
    ):
        for scale in _SCALES:
            wide_head, wide_stops = parts(WIDTH / scale)
            if (page := _Shrunk([*wide_head, wide_stops], scale)).height <= HEIGHT:
                return [page, _MapInRoomLeft(handover, route)]
    return [*head, stops, _MapInRoomLeft(handover, route)]


class _Shrunk(Flowable):  # type: ignore[misc]
    """Parts under each other, in smaller print. ReportLab's KeepInFrame may miss its frame."""

    def __init__(self, parts: list[Any], scale: float) -> None:
        super().__init__()
        self._parts = [(part, part.wrap(WIDTH / scale, HEIGHT / scale)[1]) for part in parts]
        self._scale = scale
        self.width, self.height = WIDTH, scale * sum(height for _, height in self._parts)

    def draw(self) -> None:
        self.canv.scale(self._scale, self._scale)
        top = self.height / self._scale
        for part, height in self._parts:
            top -= height
            part.drawOn(self.canv, 0, top)


class _MapInRoomLeft(Flowable):  # type: ignore[misc]
    """The map never costs a page of its own."""

    _ZEROSIZE = True  # ReportLab's mark for what may stand at the very foot of a page

    def __init__(self, handover: Handover, route: Route) -> None:
        super().__init__()
        self._handover, self._route = handover, route

    def wrap(self, width: float, room: float) -> tuple[float, float]:
        least, most = _MAP_HEIGHTS
        self.width, self.height = width, min(room, most) if room >= least + _GAP else 0.0
        return self.width, self.height

    def draw(self) -> None:
        if self.height:
            picture = RouteMap(self._handover, self._route, self.width, self.height - _GAP)
            picture.drawOn(self.canv, 0, 0)


def _head(handover: Handover, route: Route, calls: list[Call], width: float) -> Iterator[Any]:
    yield text(handover.title(route), TITLE, 150)
    yield text(" · ".join(filter(None, (handover.dated_name[:200], handover.summary(route)))), LEAD)
    yield from lines((handover.cash_advice(route), HEADING))
    yield Spacer(0, _GAP / 2)
    if advice := charge_advice(handover.day, route, handover.words):
        cell = lines((advice, HEADING), (" ".join(_charging(handover, calls)), BODY))
        yield Table([[cell]], [width], style=[("BACKGROUND", (0, 0), (-1, -1), _CHARGE)])
        yield Spacer(0, _GAP / 2)


def _charging(handover: Handover, calls: list[Call]) -> Iterator[str]:
    words, ahead = handover.words, [call for call in calls if not call.done] or calls
    stops = [f"{format_clock(c.stop.plugged_in)} {c.name[:60]}" for c in ahead if c.charging]
    if stops:
        yield f"{words('Charging')}: {', '.join(stops)}."
    elif not any(call.forbidden for call in calls):
        yield words("No charging is needed on the way.")
    if driven := [call for call in ahead if call.stop.km]:
        lowest = min(driven, key=lambda call: call.stop.lowest_soc or 0.0)
        on_a_pass = lowest.stop.lowest_soc != lowest.stop.soc_arrival
        parts = percent(lowest.stop.lowest_soc or 0.0), lowest.name[:60]
        on_the_way = words("The lowest charge is {}%, on the way to {}.", *parts)
        yield on_the_way if on_a_pass else words("The lowest charge is {}%, at {}.", *parts)


def _stops(handover: Handover, calls: list[Call], width: float) -> Any:
    words = handover.words
    codes = handover.with_turns and not handover.day.benchmark
    widths = {name: size * mm for name, size in _COLUMNS.items()}
    widths[""] = (_CODE_WIDTH if codes else _TICK_WIDTH) * mm
    if handover.with_signatures:
        widths = {
            **widths,
            "Stop": 40 * mm,
            "Order no.": 24 * mm,
            phrase("Signature"): _SIGNATURE_WIDTH * mm,
        }
        widths[""] = widths.pop("")
    widths["Stop"] += (width - WIDTH) / 2
    widths["To do"] = width - sum(widths.values())
    headings = {name: words(name) for name in widths} | {"#": ""}
    headings["Order no."] += f", {words('Phone').lower()}"
    if not any(call.battery for call in calls):
        headings["Battery"] = ""
    rows: list[list[Any]] = [[text(heading, SMALL) for heading in headings.values()]]
    look: list[tuple[Any, ...]] = [*ROWS]
    stops = parkings(calls, words)
    calls, firsts = [call for each in stops for call in each], {id(each[0]): each for each in stops}
    for call, km in zip(calls, rounded_parts([call.km for call in calls], 1), strict=True):
        turns = handover.turns(call) if handover.with_turns else []
        for first in range(0, len(turns), _TURNS_PER_ROW):
            look.append(("SPAN", (1, len(rows)), (-1, len(rows))))
            way = " › ".join(turns[first : first + _TURNS_PER_ROW])
            rows.append(["", text(way, SMALL, longest=5000), *[""] * (len(widths) - 2)])
        if advice := parking_advice(parking := firsts.get(id(call), ()), words):
            look.append(("SPAN", (0, len(rows)), (-1, len(rows))))
            look.append(("NOSPLIT", (0, len(rows)), (-1, len(rows) + 1)))
            look.append(("BOX", (0, len(rows)), (-1, len(rows) + len(parking)), 1.2, "#000000"))
            rows.append([text(advice, STRONG), *[""] * (len(widths) - 1)])
        if call.charging:
            look.append(("BACKGROUND", (0, len(rows)), (-2, len(rows)), _CHARGE))
        link = handover.link(call.parking) if call.driven_to else ""
        if codes and link:  # a camera needs white round a code
            corner = (-1, len(rows))
            look += [(side, corner, corner, 4) for side in ("TOPPADDING", "BOTTOMPADDING")]
        last = TickBox(ticked=call.done) if call.number or call.done else ""
        cells = _stop_cells(handover, call, km, link)
        if handover.with_signatures:
            cells.append(Spacer(0, _SIGNATURE_HEIGHT) if call.order_numbers else "")
            look += [("BOX", (-2, len(rows)), (-2, len(rows)), 0.4, GREY)] * bool(
                call.order_numbers
            )
        rows.append([*cells, LinkCode(link, 15 * mm) if codes and link else last])
    return Table(rows, list(widths.values()), style=look, repeatRows=1)


def _stop_cells(handover: Handover, call: Call, km: float, link: str) -> list[Any]:
    orders = [each.order for each in call.joined or (call,) if each.order]
    windows = ", ".join(dict.fromkeys(str(window) for order in orders for window in order.windows))
    tasks = " · ".join(filter(None, (*call.work, *call.remarks)))
    order = ", ".join(call.order_numbers)
    return [
        text(call.numbers.replace("–", " –"), STRONG),
        lines((call.times, STRONG), (windows and f"({windows})", SMALL, 150)),
        lines((call.name, STRONG, 150, link), (call.address, BODY, 150, link)),
        lines((order, STRONG), (call.phone, BODY, 100, call_link(call.phone))),
        [Tag(handover.words("Collection").upper())] * call.collects
        + lines(
            (" ".join(call.faults), FAULT, 300), (call.charging, STRONG, 200), (tasks, BODY, 1000)
        ),
        text(handover.words.number(km) if km else ""),
        text(call.battery),
    ]


def _unserved(handover: Handover) -> Iterator[Any]:
    if not handover.plan.unassigned:
        yield text(handover.words("The plan has no routes."), LEAD)
        return
    yield text(handover.words("Not served"), TITLE)
    for left, order in handover.unserved():
        yield Spacer(0, 2 * mm)
        named = (left.id, order.name, order.address, order.phone) if order else (left.id,)
        yield text(", ".join(filter(None, named)), HEADING)
        yield text(handover.words.tell(left), LEAD)
