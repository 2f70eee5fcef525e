"""Three mornings in the real window, each in a new one, as after a night with the laptop shut."""

from contextlib import contextmanager

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QFileDialog

from gui.first_start import GuidedStart
from gui.importing.dialog import ImportDialog
from gui.morning.dialog import MorningDialog
from gui.shell.main_window import MainWindow
from gui.shell.steps import Step
from solver import solve
from solver.firm import dates
from solver.model.clock import format_clock
from tests.firm.firms import MONDAY, TUESDAY, WEDNESDAY, founded
from tests.gui.driving import PATIENCE_MS, dialog_of, finish_jobs, type_in, type_in_cell

FIRST_SHEET = """Order;Customer;Address;Latitude;Longitude;Weight (kg)
001;Bakery;Mill Lane 1;55,70;13,00;100
002;Florist;Rose Street 2;55,76;12,95;100
003;Kiosk;The Square 3;55,62;13,05;100
004;School;Chalk Road 4;55,72;13,45;100
"""
# No positions, and no map to find them in: only the address book knows these places.
SECOND_SHEET = """Order;Customer;Address;Weight (kg)
011;BAKERY;mill  lane 1;50
012;florist;ROSE STREET 2;50
013;Kiosk;The Square  3;50
014;School;Chalk road 4;50
"""
THIRD_SHEET = """Date;Order;Customer;Address;Weight (kg)
2027-03-03;021;Bakery;Mill Lane 1;70
2027-03-03;022;School;Chalk Road 4;70
2027-03-04;023;Kiosk;The Square 3;70
"""


class Dispatcher:
    """Counts every click, that on a file dialog's Save button too."""

    def __init__(self, qtbot, folder, monkeypatch):
        self.qtbot, self.folder, self.monkeypatch = qtbot, folder, monkeypatch
        monkeypatch.setattr(QFileDialog, "getSaveFileName", self._press_save)

    @contextmanager
    def on(self, date):
        self.monkeypatch.setattr(dates, "today", lambda: date)
        window = self.window = MainWindow()
        self.clicks = 0
        window.resize(1366, 768)
        window.show()
        window.morning.firm_actions.look_over()
        try:
            yield window
        finally:
            window.shut_down()
            window.hide()
            window.deleteLater()

    def click(self, button):
        self.qtbot.waitUntil(lambda: button.isVisible() and button.isEnabled(), timeout=PATIENCE_MS)
        self.clicks += 1
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def go_to(self, step):
        tabs = self.window.toolbar.tabs
        self.clicks += 1
        QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(step).center())
        finish_jobs(self.qtbot)
        return self.window.pages.built[step]

    def sees(self, kind):
        """The next thing that is asked, whatever it is, must be this."""
        finish_jobs(self.qtbot)
        dialog = dialog_of(self.qtbot, self.window, QDialog)
        assert isinstance(dialog, kind)
        return dialog

    def drop(self, text):
        (path := self.folder / "orders.csv").write_text(text, encoding="utf-8")
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path)])
        held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        self.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *held))
        return self.sees(ImportDialog)

    def _press_save(self, _parent, _title, suggestion, kinds):
        self.clicks += 1
        return str(self.folder / suggestion.replace("\\", "/").rpartition("/")[2]), kinds


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    return Dispatcher(qtbot, tmp_path, monkeypatch)


def first_morning(user, window):
    user.click(user.drop(FIRST_SHEET).import_button)
    setup = user.sees(GuidedStart)
    type_in(setup.vans.form, "count", "2", enter=False)
    user.click(setup.skip)
    setup.depot.place(55.7, 13.2)
    user.click(setup.go)
    morning = user.sees(MorningDialog)
    for row, plate, driver in zip(morning.rows, ("EV 1", "EV 2"), ("Kim", "Alex"), strict=True):
        row.name.setText(plate)
        row.driver.setEditText(driver)
    user.click(morning.look_button)
    type_in_cell(user.qtbot, window.editors.show_page("Orders"), 0, "notes", "Use the back door")
    type_in(window.editors.show_page("Costs").form, "vehicle", "55")
    day = window.document.state.day
    window.document.edit_day("", day.replace(search={"iterations": 200, "threads": 1}))
    window.notices.hide()  # as it does by itself for someone who takes a second over an edit
    user.click(window.morning.writer.strip.buttons[0])
    user.click(window.toolbar.plan_button)
    finish_jobs(user.qtbot)


def test_three_mornings(user, qtbot, dialogs, tmp_path):
    with user.on(MONDAY) as window:
        first_morning(user, window)
        monday = window.document.state.day

    with user.on(TUESDAY) as window:
        assert window.today.title.text() == "Today, Tuesday 2 March"
        user.click(user.drop(SECOND_SHEET).import_button)
        user.click(user.sees(MorningDialog).plan_button)
        finish_jobs(qtbot)
        user.click(window.toolbar.print_button)
        finish_jobs(qtbot)
        assert user.clicks == 4 and dialogs.texts == []
        tuesday, plan = window.document.state.day, window.document.state.plan
        assert (tuesday.date, tuesday.costs.vehicle) == (TUESDAY, 55)
        assert (tuesday.depots, tuesday.vehicles) == (monday.depots, monday.vehicles)
        assert tuesday.rules.confidence == 0.995 and tuesday.vehicles[0].reload_min == 15
        assert [o.lon for o in tuesday.customers] == [o.lon for o in monday.customers]
        (route,) = plan.routes
        text = PdfReader(tmp_path / "2027-03-02-drivers.pdf").pages[0].extract_text()
        driver = {"EV 1": "Kim", "EV 2": "Alex"}[route.vehicle]
        assert all(words in text for words in (driver, "011", "014", "Use the back door"))

    with user.on(WEDNESDAY) as window:
        assert window.today.last_day.text() == "How did Tuesday go?"
        user.click(window.today.last_day)
        finish_jobs(qtbot)
        review = window.pages.built[Step.EVENING]
        home = format_clock(route.end + route.duration / 4)
        QTest.keyClicks(review.form.boxes[route.vehicle]["home"], home)
        orders = review.orders.model
        came_back = orders.index(route.customers.index("012"), 1)
        orders.setData(came_back, Qt.CheckState.Checked, Qt.ItemDataRole.CheckStateRole)
        user.click(review.save_button)
        finish_jobs(qtbot)
        user.click(window.toolbar.today_button)
        assert "Waiting from earlier days: 1 order." in window.today.summary.text()

        user.click(user.drop(THIRD_SHEET).import_button)
        morning = user.sees(MorningDialog)
        ((offer, box),) = morning.waiting.lines
        assert (offer.order.id, offer.reason) == ("012", "Not delivered on Tuesday 2 March")
        assert box.isChecked() and box.isVisible()
        user.click(morning.plan_button)
        finish_jobs(qtbot)
        wednesday, (route,) = window.document.state.day, window.document.state.plan.routes
        assert wednesday.date == WEDNESDAY and sorted(route.customers) == ["012", "021", "022"]
        # Tuesday took a quarter longer than planned, so the same orders now get more time.
        untaught = tuesday.replace(date=WEDNESDAY, customers=wednesday.customers)
        assert wednesday.arcs.town_time > tuesday.arcs.town_time == 1
        assert route.duration > solve(untaught).routes[0].duration + 30
    assert dialogs.texts == []


def test_todays_sheet_does_not_go_into_a_past_plan_that_is_on_view(user, qtbot):
    founded()
    for date in (MONDAY, TUESDAY):
        with user.on(date) as window:
            if date == TUESDAY:
                window.morning.firm_actions.open_latest_plan(MONDAY)
                finish_jobs(qtbot)
                assert window.document.state.day.date == MONDAY
            user.click(user.drop(FIRST_SHEET).import_button)
            user.click(user.sees(MorningDialog).plan_button)
            finish_jobs(qtbot)
            assert window.document.state.day.date == date


def test_a_window_left_open_overnight_begins_the_new_day_without_a_question(user, qtbot, dialogs):
    founded()
    with user.on(MONDAY) as window:
        for date, sheet in ((MONDAY, FIRST_SHEET), (TUESDAY, SECOND_SHEET)):
            user.monkeypatch.setattr(dates, "today", lambda date=date: date)
            user.click(user.drop(sheet).import_button)
            morning = user.sees(MorningDialog)
            assert [row.going.isChecked() for row in morning.rows] == [True] * 3
            morning.rows[0].going.click()
            user.click(morning.plan_button)
            finish_jobs(qtbot)
            assert window.document.state.day.date == date and window.document.state.plan
    assert dialogs.texts == []
