"""Makes the manual's pictures by walking through three days in the real window.

xvfb-run -a -s "-screen 0 1366x768x24" python -m benchmarks.pictures [--every-step --out DIR]

VOLTPLAN_THEME=dark, QT_SCALE_FACTOR=1.5 and --language show the same days in other conditions.
"""

import argparse
import csv
import datetime
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, product, repeat
from pathlib import Path
from unittest.mock import patch

from PIL import Image
from PySide6.QtCore import QMimeData, QPoint, QRect, QUrl
from PySide6.QtWidgets import QAbstractButton, QDialog, QFileDialog, QScrollArea, QWidget

from gui.editing.tabs import Page
from gui.evening import EveningPage
from gui.first_start import GuidedStart
from gui.importing.dialog import ImportDialog
from gui.map import PointsPreview
from gui.morning.dialog import MorningDialog
from gui.panels.tabs import Topic
from gui.send import SendPage, code
from gui.shell.application import SIZE, start_application
from gui.shell.main_window import MainWindow
from gui.shell.screenshot import save_picture, settle
from gui.shell.steps import Step
from gui.under_way import UnderWayPage
from gui.under_way.questions import WhichVan
from gui.widgets import messages
from solver.firm import dates
from solver.firm.setup import one_by_one
from solver.model.clock import HOUR, MINUTE, format_clock
from solver.model.day_state import DayState
from solver.model.edits import replace_row
from solver.regions.geometry import Circle
from solver.storage.day_file import load_day
from solver.storage.folders import data_folder
from solver.storage.settings import Settings, save_settings

ROOT = Path(__file__).parents[1]
MONDAY = datetime.date(2027, 3, 1)
IN_THE_MANUAL = (
    "start", "import", "setup", "morning", "advice", "address-book",
    "send", "under-way", "evening", "week", "day", "costs", "risk",
)  # fmt: skip
_ITERATIONS = 5000  # on one thread, so that the pictures come out the same
_COLOURS = 200  # a palette makes a picture a third as large
_DRIVERS = ("Kim", "Alex", "Sam", "Robin")
_ACCOUNTS = ("Northern Roastery", "Island Dairy", "Paper and Cups")
_NAMES = [
    f"{first} {second}"
    for second, first in product(
        ("Café", "Deli", "Bistro", "Kiosk", "Tea Room", "Canteen"),
        ("Amber", "Birch", "Corner", "Harbour", "Lantern", "Magpie"),
    )
]


class Camera:
    def __init__(self, folder: Path, *, every_step: bool) -> None:
        self._folder, self._every_step = folder, every_step
        self.window: MainWindow

    @contextmanager
    def on(self, date: datetime.date) -> Iterator[MainWindow]:
        """A new window, as after a night with the laptop shut."""
        with patch.object(dates, "today", lambda: date):
            window = self.window = MainWindow()
            window.resize(SIZE)
            window.show()
            try:
                yield window
            finally:
                window.shut_down()
                window.hide()

    def take(self, name: str, widget: QWidget | None = None, part: QRect | None = None) -> None:
        settle(self.window)
        for preview in widget.findChildren(PointsPreview) if widget else ():
            while not preview.is_idle():
                settle(self.window)
        if self._every_step or name in IN_THE_MANUAL:
            path = self._folder / f"{name}.png"
            save_picture(widget or self.window, path)
            with Image.open(path) as picture:
                box = (part.left(), part.top(), part.right(), part.bottom()) if part else None
                few = picture.crop(box).convert("RGB").quantize(_COLOURS, Image.Quantize.FASTOCTREE)
            few.save(path, optimize=True)
            print(path)

    def dialog[D: QDialog](self, kind: type[D]) -> D:
        settle(self.window)
        return next(dialog for dialog in self.window.findChildren(kind) if dialog.isVisible())

    def step[P: QWidget](self, step: Step, kind: type[P]) -> P:
        self.window.steps.go(step)
        settle(self.window)
        page = self.window.pages.built[step]
        assert isinstance(page, kind)
        return page

    def print_sheets(self, button: QAbstractButton) -> None:
        """Handing the sheets out is what records a day for the week."""
        chosen = str(data_folder() / "sheets.pdf"), ""
        with patch.object(QFileDialog, "getSaveFileName", lambda *_: chosen):
            button.click()
        settle(self.window)
        self.window.notices.hide()  # it names the folder

    def drop(self, sheet: Path) -> ImportDialog:
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(sheet)])
        self.window.take(data)
        return self.dialog(ImportDialog)


def invented_sheet(folder: Path, date: datetime.date) -> Path:
    """Invented customers at real addresses. Each weekday leaves some of them out."""
    places = load_day(ROOT / "instances" / "helsinki.yaml").customers
    path = folder / f"orders {date}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        sheet = csv.writer(file, delimiter=";")
        sheet.writerow(
            ["Order", "Customer", "Address", "Weight (kg)", "Time window", "Account", "Price"]
        )
        for number, (name, place) in enumerate(zip(_NAMES, places, strict=False)):
            if number % 6 != date.weekday():
                window = ("", "8-12", "", "9-16")[number % 4]
                row = (f"{date.day}{number:03}", name, f"{place.address}, Helsinki")
                kg = 20 + 7 * (number % 9)
                sheet.writerow([*row, kg, window, _ACCOUNTS[number % 3], 9 + kg // 6])
    return path


def quick_search(window: MainWindow) -> None:
    day = window.document.state.day
    search = day.search.replace(seconds=30, iterations=_ITERATIONS, threads=1)
    window.document.edit_day("Edit search settings", day.replace(search=search))


def first_morning(camera: Camera, sheet: Path) -> None:
    camera.take("1-start")
    importing = camera.drop(sheet)
    camera.take("1-import", importing)
    importing.map_offer.map_button.click()
    setup = camera.dialog(GuidedStart)
    setup.area.show_area("Helsinki", Circle(60.17, 24.945, 5))
    camera.take("setup", setup)
    extract = [str(ROOT / "instances" / "helsinki.osm.pbf")]
    with patch.object(QFileDialog, "getOpenFileNames", lambda *_: (extract, "")):
        setup.from_file.click()
    settle(camera.window)
    setup.depot.place(60.17568, 24.951009)
    camera.take("1-depot", setup)
    setup.go.click()
    quick_search(camera.window)
    day = camera.window.document.state.day
    evenly = day.replace(rules=day.rules.replace(share_evenly=True))  # or one van would do it all
    camera.window.document.edit_day("Edit rules", evenly)
    camera.take("import", importing)
    importing.import_button.click()
    morning = camera.dialog(MorningDialog)
    camera.take("1-morning", morning)
    for number, (row, name) in enumerate(zip(morning.rows, _DRIVERS, strict=False)):
        row.name.setText(f"EV-{101 + number}")
        row.driver.setEditText(name)
    morning.plan_button.click()
    camera.take("1-plan")
    camera.print_sheets(camera.window.toolbar.print_button)


def second_morning(camera: Camera, sheet: Path) -> None:
    camera.take("2-start")
    importing = camera.drop(sheet)
    camera.take("2-import", importing)
    importing.import_button.click()
    morning = camera.dialog(MorningDialog)
    camera.take("2-morning", morning)
    morning.plan_button.click()
    camera.take("2-plan")
    camera.window.notices.hide()
    send(camera)
    under_way(camera)
    evening(camera)


def send(camera: Camera) -> None:
    page = camera.step(Step.SEND, SendPage)
    with patch.object(code, "local_addresses", lambda: ["127.0.0.1"]):
        page.share_button.click()
    camera.take("send")
    camera.print_sheets(page.print_button)


def under_way(camera: Camera) -> None:
    page = camera.step(Step.UNDER_WAY, UnderWayPage)
    page.buttons["sick"].click()
    assert isinstance(page.question, WhichVan)
    page.time.show_seconds(7.5 * HOUR)
    camera.take("2-sick")
    next(iter(page.question.buttons.values())).click()
    camera.take("under-way")
    assert page.outcome is not None
    camera.print_sheets(page.outcome.sheets_button)


def evening(camera: Camera) -> None:
    page, plan = camera.step(Step.EVENING, EveningPage), camera.window.document.state.plan
    yard = page.night.describe_yard()
    assert yard is not None and plan is not None
    hours, price = yard.bands[0]
    hours.setText("22:00-06:00")
    price.setValue(0.12)
    camera.take("2-yard", yard)
    yard.save_button.click()
    for number, route in enumerate(plan.routes):
        boxes = page.form.boxes[route.vehicle]
        boxes["home"].setText(format_clock(route.end + 25 * MINUTE))
        boxes["soc"].setText(str(58 + 9 * number))
    page.orders.model.entered[plan.routes[0].customers[3]] = (True,)
    page.save_button.click()
    camera.take("evening")


def third_morning(camera: Camera, sheet: Path) -> None:
    window = camera.window
    settle(window)
    today = QRect(window.today.mapTo(window, QPoint()), window.today.size())
    camera.take("start", part=today.adjusted(-30, -110, 30, 16))
    camera.drop(sheet).import_button.click()
    morning = camera.dialog(MorningDialog)
    morning.rows[-1].going.click()
    morning.rows[0].charge.setValue(80)
    camera.take("morning", morning)
    morning.plan_button.click()
    camera.take("3-plan")
    camera.print_sheets(window.toolbar.print_button)
    window.steps.go(Step.WEEK)
    camera.take("week")
    window.steps.go(Step.ORDERS)
    camera.take("3-orders")
    for index, (field, value) in enumerate((("notes", "Use the back door"), ("service_min", 12))):
        day = window.document.state.day
        edited = replace_row(
            day, "customers", index, day.customers[index].replace(**{field: value})
        )
        window.document.edit_day("Edit an order", edited)
    window.commands.firm_lists[0].trigger()
    book = camera.dialog(QDialog)
    book.resize(book.width(), 420)
    camera.take("address-book", book)
    book.reject()

    day = window.document.state.day
    one_trip = [van.replace(reload_min=None) for van in day.vehicles]
    rules = day.rules.replace(share_evenly=False)
    window.document.open(DayState(day.replace(vehicles=one_trip, rules=rules)))
    window.plan()
    settle(window)
    window.notices.hide()
    camera.take("advice", part=window.status.geometry())


def example_day(camera: Camera) -> None:
    window = camera.window
    day = load_day(ROOT / "instances" / "scania-half-charged.yaml")
    vans = zip(one_by_one(day.vehicles), chain(_DRIVERS, repeat("")), strict=False)
    window.document.open(DayState(day.replace(vehicles=[v.replace(driver=n) for v, n in vans])))
    quick_search(window)
    window.plan()
    settle(window)
    window.advice.close_button.click()
    window.notices.hide()
    next(window.routes.tree.groups()).setExpanded(True)
    camera.take("day")

    window.panels.hide()
    costs = window.editors.show_page(Page.COSTS)
    costs.folds["lateness"].set_open(True)
    settle(window)
    costs.findChild(QScrollArea).ensureWidgetVisible(costs.folds["lateness"], 0, 20)
    camera.take("costs", window.editors)

    window.editors.hide()
    window.panels.show_panel(Topic.RISK)
    camera.take("risk", window.panels)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "docs" / "pictures")
    parser.add_argument("--every-step", action="store_true", help="also those not in the manual")
    parser.add_argument("--language", default="en")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    camera = Camera(args.out, every_step=args.every_step)
    with tempfile.TemporaryDirectory() as home:
        os.environ["VOLTPLAN_HOME"] = home
        os.environ.setdefault("VOLTPLAN_THEME", "light")
        languages = {"window_language": args.language, "language": args.language}
        save_settings(Settings(tiles_offered=True, miles=False, **languages))
        start_application()
        messages.UNATTENDED.set()
        for number, morning in enumerate((first_morning, second_morning, third_morning)):
            date = MONDAY + datetime.timedelta(days=number)
            with camera.on(date):
                morning(camera, invented_sheet(Path(home), date))
        with camera.on(MONDAY):
            example_day(camera)


if __name__ == "__main__":
    main()
