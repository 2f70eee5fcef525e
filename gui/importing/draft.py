"""Starting a draft with the user's remembered choices, and reviewing it with the day's map."""

import contextlib
import threading
from pathlib import Path
from typing import Any

from solver.importing.chargers import CHARGERS, charger_table, open_chargers
from solver.importing.draft import Draft, review
from solver.importing.orders import ORDERS, Recall, order_table
from solver.importing.tables.guessing import with_guesses
from solver.importing.tables.outcome import Reading
from solver.importing.tables.sheet import Sheet
from solver.importing.tables.table import TableKind, open_sheet, sheet_from_text
from solver.importing.trips import TRIPS, trip_table
from solver.model import Cancelled, Day, InputError, Report, VoltplanError
from solver.model.words import phrase, tr
from solver.regions.addresses import search
from solver.storage.column_choices import remembered_answers, with_remembered_roles
from solver.text.decoding import check_size, plain_line_ends
from solver.text.limits import MAX_FILE_BYTES

PASTED = phrase("Pasted rows")


def draft_from(source: Path | str, key: str | None, day: Day, sheet_name: str = "") -> Draft:
    """Open a file or pasted text. With no `key`, its look decides what it holds."""
    if key is None:
        with contextlib.suppress(InputError):
            draft = draft_from(source, CHARGERS.key, day)
            if draft.table.sheet.register or {"power_kw", "plugs"} & set(draft.table.roles):
                return draft
    kind = next((kind for kind in (CHARGERS, TRIPS) if kind.key == key), ORDERS)
    if isinstance(source, Path) and kind is CHARGERS:
        return draft_of(open_chargers(source, day, sheet_name), kind, day)
    if isinstance(source, Path):
        return draft_of(open_sheet(source, kind, sheet_name), kind, day)
    check_size(len(source), MAX_FILE_BYTES, tr(PASTED))
    return draft_of(sheet_from_text(plain_line_ends(source), tr(PASTED), kind), kind, day)


def draft_of(sheet: Sheet, kind: TableKind, day: Day, header_row: int | None = None) -> Draft:
    if kind is TRIPS:
        table = trip_table(sheet, header_row)
    else:
        table = (order_table if kind is ORDERS else charger_table)(sheet, day, header_row)
    answers = remembered_answers(table)
    if remembered := with_remembered_roles(table):
        return Draft(
            remembered, answers=answers, origin=tr("The columns are as you last set them.")
        )
    table = with_guesses(table, day)
    is_unasked = table.guessed and kind is CHARGERS
    origin = (
        tr("The position's columns are guessed. Check them, and set the others.")
        if is_unasked
        else ""
    )
    return Draft(table, answers=answers, origin=origin)


def reviewed(
    draft: Draft, day: Day, recall: Recall | None, report: Report, cancel: threading.Event
) -> tuple[Draft, Reading[Any]]:
    """A search that fails or is stopped leaves its addresses unplaced, and says so."""
    notes = []

    def find(addresses: list[str]) -> list[search.Match | None]:
        try:
            if search.can_locate(day):
                return search.locate(day, addresses, report=report, cancel=cancel)
        except Cancelled:
            notes.append(tr("the search for addresses was stopped"))
        except VoltplanError as error:
            notes.append(tr("addresses could not be looked up: {cause}", cause=str(error)))
        return []

    draft, reading = review(draft, day, find, recall)
    reading.notes[:0] = notes
    return draft, reading
