"""What a year of days adds to the start page and to an import: 250 of 200 orders, 20,000 places.

xvfb-run -a python -m benchmarks.year_of_days
"""

import csv
import datetime
import os
import random
import sqlite3
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QMimeData, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from gui.importing.dialog import ImportDialog
from gui.morning.dialog import MorningDialog
from gui.shell.application import SIZE, start_application
from gui.shell.main_window import MainWindow
from solver import solve
from solver.firm import dates, left_over
from solver.firm.address_book import AddressBook
from solver.firm.history import History
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm
from solver.importing.draft import Imported
from solver.model import Customer, Day, Depot, Vehicle

DAYS, ORDERS, PLACES = 250, 200, 20_000
LIMIT_SECONDS = 1.0
_RUNS = 3
_PATIENCE_SECONDS = 120
SETUP = Day(
    depots=(Depot(id="depot", lat=55.6, lon=13.0),),
    vehicles=(Vehicle(id="van", count=10, battery_kwh=60, consumption_kwh_per_km=0.22),),
)


def invented_places(count: int) -> list[Customer]:
    draw = random.Random(1)
    return [
        Customer(
            id=str(n),
            name=f"Customer {n}",
            address=f"Street {n // 40} {n % 40 + 1}, 212 18 Malmö",
            lat=55.55 + draw.random() / 10,
            lon=13 + draw.random() / 10,
        )
        for n in range(count)
    ]


def fill_with_a_year(firm: Firm, places: list[Customer]) -> None:
    """One planned day is copied 250 times in the history, since only its size matters."""
    AddressBook(firm).remember_import(Imported(tuple(places), (), {}, ()))
    day = SETUP.replace(customers=places[:ORDERS], date=dates.today() - datetime.timedelta(days=1))
    plan = solve(day, iterations=10, threads=1)
    History().record(day, plan)
    left_over.keep_unplanned(firm, day, plan)
    left_over.mark_undelivered(firm, day, ["1", "2", "3"])
    with closing(sqlite3.connect(firm.folder / "history.sqlite")) as history, history:
        run = history.execute("SELECT * FROM runs").fetchone()[1:]
        insert = f"INSERT INTO runs VALUES (NULL{', ?' * len(run)})"
        history.executemany(insert, [run] * (DAYS - 1))


def write_sheet(path: Path, orders: list[Customer]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        sheet = csv.writer(file)
        sheet.writerow(["Order", "Name", "Address", "Latitude", "Longitude"])
        sheet.writerows([o.id, o.name.upper(), o.address, o.lat, o.lon] for o in orders)


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit("the window did not get there")
        QTest.qWait(2)


def shown[D: QDialog](window: MainWindow, kind: type[D]) -> D:
    wait_for(lambda: any(dialog.isVisible() for dialog in window.findChildren(kind)))
    return next(dialog for dialog in window.findChildren(kind) if dialog.isVisible())


def one_morning(sheet: Path) -> tuple[float, float]:
    """Seconds until the firm is checked and the page filled, and from the drop to the vans."""
    began = time.perf_counter()
    window = MainWindow()
    window.resize(SIZE)
    window.show()
    window.morning.firm_actions.look_over()
    window.today.refresh()  # waits for the check
    dropped, data = time.perf_counter(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(sheet)])
    window.take(data)
    importing = shown(window, ImportDialog)
    wait_for(importing.is_idle)
    importing.import_button.click()
    morning = shown(window, MorningDialog)
    ended = time.perf_counter()
    morning.reject()
    window.shut_down()
    window.hide()
    window.deleteLater()
    return dropped - began, ended - dropped


def main() -> int:
    places, medians = invented_places(PLACES + _RUNS * ORDERS), []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["VOLTPLAN_HOME"] = scratch
        start_application()
        sheet = Path(scratch, "orders.csv")
        write_sheet(sheet, places[:ORDERS])
        save_as_firm(Firm(), SETUP)
        one_morning(sheet)  # loads the libraries
        for name in ("none", "year"):
            os.environ["VOLTPLAN_HOME"] = str(Path(scratch, name))
            save_as_firm(Firm(), SETUP)
            if name == "year":
                fill_with_a_year(Firm(), places[:PLACES])
            times = []
            for run in range(_RUNS):  # half of each sheet is new, so the book is written to
                new = places[PLACES + run * ORDERS :][: ORDERS // 2]
                write_sheet(sheet, places[: ORDERS // 2] + new)
                times.append(one_morning(sheet))
            medians.append([statistics.median(step) for step in zip(*times, strict=True)])
    for step, none, year in zip(("start page", "import"), *medians, strict=True):
        print(f"{step}: {none:.2f} s with no days, {year:.2f} s with a year, {year - none:+.2f} s")
    return int(any(year - none > LIMIT_SECONDS for none, year in zip(*medians, strict=True)))


if __name__ == "__main__":
    sys.exit(main())
