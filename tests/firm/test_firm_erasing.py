"""After an erasure no file of Voltplan's holds the customer, not even in a free page."""

import re
import shutil
import sqlite3
import zlib
from contextlib import closing, suppress

import pytest

from solver import solve
from solver.firm import left_over, standing
from solver.firm.address_book import PLACES, AddressBook
from solver.firm.erasing import erasure_of
from solver.firm.history import History
from solver.firm.stores import erase
from solver.importing.draft import Imported
from solver.model import InputError
from solver.storage.day_file import day_to_text
from tests.firm.firms import ADA, BO, MONDAY, firms_day, founded

HER = ADA.replace(id="Ada Quill", phone="0700-5550101", notes="Key under the gnome", lat=55.61777)
TRACES = [b"quill", b"storgatan", b"stoorgatan", b"5550101", b"gnome", b"55.61777"]


def traces_in(folder):
    """Looks at the raw bytes, and into every compressed stream that starts anywhere in them."""
    found = set()
    for path in filter(lambda path: path.is_file(), folder.rglob("*")):
        texts = [data := path.read_bytes()]
        for start in re.finditer(b"\x78\x9c", data):
            with suppress(zlib.error):
                texts.append(zlib.decompressobj().decompress(data[start.start() :], 1 << 20))
        found |= {trace for trace in TRACES for text in texts if trace in text.lower()}
    return found


@pytest.mark.parametrize("by_name", [False, True])
def test_a_customer_is_erased_from_every_file_and_the_others_stay(by_name):
    day = firms_day(customers=[HER, BO], locks=[{"vehicle": "van-1", "stops": [HER.id]}])
    late = firms_day(customers=[HER.replace(windows=["03:00-04:00"], address=""), BO])
    firm, history, plan = founded(customers=[BO] if by_name else [HER, BO]), History(), solve(day)
    late = late.replace(notes="Rain.\nNot planned, for want of a position: ADA QUILL, Nowhere")
    runs = [history.record(day, plan), history.record(late, solve(late))]
    gone = history.record(day, plan)
    with closing(sqlite3.connect(firm.folder / "history.sqlite")) as old_version, old_version:
        old_version.execute("PRAGMA secure_delete = OFF")
        old_version.execute("DELETE FROM runs WHERE id = ?", (gone,))
    left_over.mark_undelivered(firm, day.replace(date=MONDAY), [HER.id, BO.id])
    standing.add(firm, HER, 0)
    if not by_name:
        misspelt, nameless = HER.replace(address="Stoorgatan 1"), HER.replace(id="9", name="")
        AddressBook(firm).remember_import(Imported((HER, nameless), (misspelt,), {}, ()))
    for name in ("firm.sqlite.damaged-1", firm.rescued_copy.name, ".voltplan-0123456789ab.tmp"):
        shutil.copy(firm.path, firm.folder / name)
    assert len(traces_in(firm.folder)) == len(TRACES) - by_name

    entries = AddressBook(firm).search("QUILL malmö", 9)[0]
    assert erase(firm, history, erasure_of(firm, entries, "ada quill" if by_name else "")) == 2

    assert traces_in(firm.folder) == set()
    kept_day, kept_plan = history.load(runs[0])
    assert kept_day.customers[1] == BO and kept_plan.cost == plan.cost
    assert history.load(runs[1])[0].notes == "Rain."
    assert [entry.name for entry in firm.all(PLACES).values()] == [BO.name]
    assert [each.order for each in firm.all(left_over.LEFT_OVER).values()] == [BO]


def test_a_run_from_a_newer_version_stops_the_erasure_and_is_kept():
    day = firms_day(customers=[HER])
    firm, history = founded(customers=[HER]), History()
    history.record(day, solve(day))
    newer = zlib.compress(day_to_text(day).replace("format: 2", "format: 9").encode())
    with closing(sqlite3.connect(firm.folder / "history.sqlite")) as connection, connection:
        connection.execute("UPDATE runs SET day = ?", (newer,))
    with pytest.raises(InputError, match="format 9, from a newer version"):
        erase(firm, history, erasure_of(firm, list(firm.all(PLACES).values())))
    assert len(history.runs()) == len(firm.all(PLACES)) == 1


def test_a_namesake_in_another_town_is_not_erased():
    day = firms_day(customers=[HER, BO.replace(name=HER.name)])
    firm = founded(customers=day.customers)
    erased, _ = erasure_of(firm, AddressBook(firm).search("malmö", 9)[0]).applied(day, None)
    assert [order.name for order in erased.customers] == ["Erased customer", HER.name]
