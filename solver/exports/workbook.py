"""The plan as an XLSX workbook: vans, stops, loading and arrival windows."""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from solver.exports.arrivals import arrivals_table
from solver.exports.departure import charge_needed
from solver.exports.handover import Handover
from solver.exports.instructions import stops_table
from solver.exports.loading import loading_table
from solver.exports.tables import Cell, ExportTable, Link, Row, Time
from solver.model import VoltplanError
from solver.model.clock import DAY, MINUTE
from solver.model.words import phrase, printable

_VAN_COLUMNS = (
    phrase("Date"),
    phrase("Van"),
    phrase("Driver"),
    phrase("Departure"),
    phrase("End"),
    phrase("Stops"),
    "km",
    phrase("Charge needed (%)"),
    phrase("Notes"),
    phrase("Figures from"),
)
_NARROWEST, _WIDEST = 7, 45  # letters
_FILTER_BUTTON = 4  # letters that it covers of a heading
_LONGEST_TEXT = 32_767  # Excel's limit


def plan_xlsx(handover: Handover) -> bytes:
    tables = [_vans_table(handover), stops_table(handover), loading_table(handover)]
    try:
        tables.append(arrivals_table(handover))
    except VoltplanError as error:  # only this sheet needs the day's roads
        handover.check_cancel()
        words = handover.words
        tables.append(
            ExportTable(words("Arrival windows"), {"": words("Notes")}, [{"": str(error)}])
        )
    return xlsx_of(tables, handover.words("Navigate"))


def arrivals_xlsx(handover: Handover) -> bytes:
    return xlsx_of([arrivals_table(handover)], handover.words("Navigate"))


def _vans_table(handover: Handover) -> ExportTable:
    words = handover.words
    return ExportTable(
        words("Vans"), {key: words(key) for key in _VAN_COLUMNS}, [*_van_rows(handover)]
    )


def _van_rows(handover: Handover) -> Iterator[Row]:
    routes = handover.plan.routes
    kms = [sum(round(call.km, 2) for call in handover.calls(route)) for route in routes]
    for route, km in zip(routes, kms, strict=True):
        yield {
            "Date": handover.day.date,
            "Van": route.vehicle,
            "Driver": handover.driver(route),
            "Departure": Time(route.stops[0].departure),
            "End": Time(route.end),
            "Stops": len(route.customers),
            "km": round(km, 2),
            "Charge needed (%)": charge_needed(handover.day, route),
            "Notes": handover.warning(route),
            "Figures from": handover.sources(route),
        }
    stops = sum(len(route.customers) for route in routes)
    yield {"Van": handover.words("Total"), "Stops": stops, "km": round(sum(kms), 2)}


def xlsx_of(tables: list[ExportTable], link_text: str = "") -> bytes:
    from xlsxwriter import Workbook  # it would slow the window's start

    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        for table in tables:
            _Sheet(book, table.title, link_text).fill(table)
    return output.getvalue()


class _Sheet:
    """Each cell is written as its own type, so that no text is taken for a number or formula."""

    def __init__(self, book: Any, title: str, link_text: str) -> None:
        self._book, self._sheet, self._link_text = book, book.add_worksheet(title), link_text
        self._formats: dict[str, Any] = {}

    def fill(self, table: ExportTable) -> None:
        sheet = self._sheet
        filled = [key for key in table.headings if any(_has(row.get(key)) for row in table.rows)]
        columns = filled or list(table.headings)
        bold = self._book.add_format({"bold": True, "bg_color": "#e8ebef", "bottom": 1})
        for column, key in enumerate(columns):
            self._write_text(0, column, table.headings[key], bold)
            letters = len(table.headings[key]) + _FILTER_BUTTON
            for line, row in enumerate(table.rows, start=1):
                letters = max(letters, self._write(line, column, row.get(key)) + 2)
            sheet.set_column(column, column, min(max(letters, _NARROWEST), _WIDEST))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def _write(self, line: int, column: int, cell: Cell) -> int:
        """Returns how many letters wide the cell shows."""
        sheet = self._sheet
        match cell:
            case None | "":
                return 0
            case str():
                self._write_text(line, column, cell, self._format("@"))
            case Time():
                # Spreadsheets cut seconds off, where every other export rounds them.
                days = round(cell.seconds / MINUTE) * MINUTE / DAY
                shown = f'hh:mm" +{int(days)}"' if days >= 1 else "hh:mm"
                sheet.write_number(line, column, days, self._format(shown))
                return len(shown)
            case Link():
                sheet.write_url(line, column, cell.address, string=self._link_text)
                return len(self._link_text)
            case datetime.date():
                sheet.write_datetime(line, column, cell, self._format("yyyy-mm-dd"))
            case _:
                sheet.write_number(line, column, cell)
        return len(str(cell))

    def _write_text(self, line: int, column: int, text: str, look: Any) -> None:
        text = printable(text)[:_LONGEST_TEXT]
        if text.startswith("<r>"):  # XlsxWriter would pass it on as its own markup
            self._sheet.write_rich_string(line, column, text[:1], text[1:2], text[2:], look)
        else:
            self._sheet.write_string(line, column, text, look)

    def _format(self, shown: str) -> Any:
        if shown not in self._formats:
            self._formats[shown] = self._book.add_format({"num_format": shown, "align": "left"})
        return self._formats[shown]


def _has(cell: Cell) -> bool:
    return cell is not None and cell != ""
