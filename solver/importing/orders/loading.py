"""Reading an order sheet with nobody there to mend it."""

from collections.abc import Mapping
from functools import partial

from solver.importing.orders.columns import ORDERS, order_table
from solver.importing.orders.ends import Recall
from solver.importing.orders.lookup import Locate, with_matches
from solver.importing.orders.reader import read_orders
from solver.importing.tables.guessing import with_guesses
from solver.importing.tables.table import listed, open_sheet
from solver.model import Customer, Day, InputError
from solver.model.words import tr
from solver.text.decoding import FilePath, Warn, ignore


def load_customers(
    path: FilePath,
    day: Day | None = None,
    *,
    sheet: str = "",
    columns: Mapping[str, str] | None = None,
    swap: bool | None = None,
    answers: Mapping[str, str] | None = None,
    recall: Recall | None = None,
    locate: Locate | None = None,
    warn: Warn | None = None,
) -> list[Customer]:
    """Read an order sheet, or raise an `InputError` that lists its bad rows.

    A row whose address is not found is left out with a warning, unless no row is placed.
    """
    warn = warn or ignore
    table = order_table(open_sheet(path, ORDERS, sheet), day).with_roles(columns or {})
    if not table.rows:
        raise InputError(tr("there are no orders under the headings"), file=path)
    table = with_guesses(table, day)
    read = partial(read_orders, table, day, swap=swap, answers=answers, recall=recall)
    reading = read()
    if reading.unplaced and locate and not any(q.refuses for q in reading.questions):
        texts = list(dict.fromkeys(reading.unplaced.values()))
        matches = dict(zip(texts, locate(day or Day(), texts), strict=True))
        if any(matches.values()) or (day and day.arcs.region):
            reading = with_matches(reading, matches, lambda found: read(found=found))
    if reading.unplaced and not (day and day.arcs.region):
        warn(f"{path}: addresses are looked up in the day's region, or in Photon if it is on")
    if idle := sorted((answers or {}).keys() - {question.key for question in reading.questions}):
        warn(f"{path}: this sheet raises no question {listed(idle)}")
    return reading.accept(warn)
