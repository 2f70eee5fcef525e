import threading
from datetime import date

import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.importing import draft, import_chargers, import_dropped, import_orders, offer_swap
from gui.importing.dialog import ImportDialog
from gui.state.document import Document
from solver.model import Day
from solver.model.day_state import DayState
from solver.regions.addresses import search
from solver.regions.addresses.search import Match
from solver.storage.settings import load_settings, save_settings
from tests.importing.sheets import HEADER, ROWS, as_xlsx, saved

DAY = Day(
    depots=[{"id": "hub", "lat": 55.7, "lon": 13.2}],
    vehicles=[{"id": "van", "electric": False}],
    customers=[{"id": "a", "lat": 55.6, "lon": 13.0}, {"id": "old", "lat": 55.5, "lon": 13.1}],
    locks=[{"vehicle": "van", "stops": ["a", "old"]}],
)


class Desk:
    """A document, and a user who imports into it."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.parent, self.document = QWidget(), Document()
        qtbot.addWidget(self.parent)
        self.document.open(DayState(DAY))

    @property
    def day(self):
        return self.document.state.day

    def open(self, content, start=import_orders):
        start(self.parent, self.document, saved(self.folder, content))
        return self.wait_for_dialog()

    def wait_for_dialog(self):
        def shown():
            return [child for child in self.parent.findChildren(ImportDialog) if child.isVisible()]

        self.qtbot.waitUntil(lambda: bool(shown()), timeout=30_000)
        [self.dialog] = shown()
        return self.settle()

    def settle(self):
        self.qtbot.waitUntil(self.dialog.is_idle, timeout=30_000)
        return self.dialog

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        button.click()
        if button is not self.dialog.import_button:
            self.settle()

    def choose(self, column, title):
        choice = self.dialog.grid.choices[column]
        choice.setCurrentText(title)
        choice.activated.emit(choice.currentIndex())
        self.settle()

    def listed(self):
        tree = self.dialog.findings.list
        items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
        return [tuple(map(item.text, range(3))) for item in items]

    def finish(self):
        self.click(self.dialog.import_button)
        return {customer.id: customer for customer in self.day.customers}


@pytest.fixture
def desk(qtbot, tmp_path, monkeypatch):
    points = []
    # Starting a browser for each dialog is slow, and the map has tests of its own.
    monkeypatch.setattr("gui.map.PointsPreview.showEvent", lambda *_: None)
    monkeypatch.setattr(
        "gui.map.PointsPreview.show_points", lambda _, shown, fit: points.append(shown)
    )
    desk = Desk(qtbot, tmp_path)
    desk.points = points
    return desk


def test_a_sheet_replaces_the_orders_in_one_step_that_can_be_undone(desk):
    dialog = desk.open("Nr;Namn;Lat;Long;Säljare\na;Bageri;55,61;13,01;X\nb;Café;55,62;13,02;Y")
    titles = [choice.currentText() for choice in dialog.grid.choices]
    assert titles == ["Id", "Name", "Latitude", "Longitude", "Ignore"]
    assert "Säljare" in dialog.notes.toPlainText()
    assert desk.points[-1] == [(55.61, 13.01, "Bageri", True), (55.62, 13.02, "Café", True)]
    assert list(desk.finish()) == ["a", "b"]
    assert desk.day.locks[0].stops == ("a",)
    desk.document.undo_stack.undo()
    assert desk.day is DAY


def test_added_orders_never_take_an_id_of_the_day(desk):
    desk.click(desk.open("id,lat,lon\na,55.61,13.01").adding)
    assert "Duplicate id" in desk.listed()[0][2]
    assert list(desk.finish()) == ["a", "old", "a (2)"]


def test_a_bad_cell_is_mended_in_place_and_enter_does_not_import(desk, qtbot):
    dialog = desk.open("id,lat,lon,kg\nx,55.61,13.01,tolv\ny,55.62,13.02,1")
    assert desk.listed() == [("2", "kg", "'tolv' is not a number")]
    desk.click(dialog.findings.edit_button)
    editor = dialog.grid.findChild(QLineEdit)
    editor.setText("12,5")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: dialog.is_idle() and not desk.listed())
    assert desk.day is DAY
    assert desk.finish()["x"].demand == {"kg": 12.5}


def test_no_bad_row_is_dropped_unasked(desk, dialogs):
    dialog = desk.open("id,lat,lon\nx,north,13.01\ny,55.62,13.02")
    desk.finish()
    assert desk.day is DAY and "1 row could not be read (2)" in dialogs.texts[0]
    desk.click(dialog.findings.leave_button)
    assert list(desk.finish()) == ["y"] and len(dialogs.texts) == 1


def test_chosen_columns_are_remembered(desk):
    sheet = "Ref;P1;P2;Tyngd\nx;55,61;13,01;4"
    assert not desk.open(sheet).import_button.isEnabled()
    for column, title in enumerate(("Latitude", "Longitude", "Deliver: weight"), 1):
        desk.choose(column, title)
    assert desk.finish()["x"].demand == {"kg": 4}
    desk.open(sheet.replace("x;", "y;"))
    assert desk.finish()["y"].lat == 55.61


def test_the_columns_can_be_set_from_the_keyboard(desk, qtbot):
    dialog = desk.open("lat,lon,P3\n55.61,13.01,Bakery")
    dialog.choices.swap.setFocus()
    visited = []
    for _ in range(4):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        visited.append(dialog.focusWidget())
    assert visited == [*dialog.grid.choices, dialog.grid]
    qtbot.keyClick(dialog.grid.choices[2], Qt.Key.Key_N)
    qtbot.keyClick(desk.settle(), Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    assert desk.day.customers[0].name == "Bakery"


def test_a_swap_is_offered_for_the_sheet_and_for_one_row(desk):
    dialog = desk.open("id,lat,lon\nx,13.01,55.61\ny,13.02,55.62\nz,55.63,13.03")
    assert "seem swapped" in dialog.choices.advice.text() and not dialog.choices.swap.isChecked()
    desk.click(dialog.choices.swap)
    assert [row for row, *_ in desk.listed()] == ["4"]
    desk.click(dialog.findings.swap_button)
    assert [customer.lat for customer in desk.finish().values()] == [55.61, 55.62, 55.63]


def test_a_swap_is_offered_before_planning(desk, dialogs):
    assert offer_swap(desk.parent, desk.document) and not dialogs.texts
    astray = DAY.customers[1].replace(lat=13.1, lon=55.5)
    desk.document.open(DayState(DAY.replace(customers=[DAY.customers[0], astray])))
    assert not offer_swap(desk.parent, desk.document)
    dialogs.answers.append("Swap them")
    assert offer_swap(desk.parent, desk.document) and desk.day == DAY


def test_doubtful_addresses_are_put_to_the_user(desk, monkeypatch):
    other = Match(55.8, 13.3, "Nygatan 4, Eslöv")
    known = {
        "Storgatan 1": Match(55.7, 13.19, "Storgatan 1, Lund"),
        "Nygatan 4": Match(55.6, 13.0, "Nygatan 4, Malmö", "Two towns have it.", (other,)),
    }
    monkeypatch.setattr(search, "locate", lambda _, texts, **__: [known.get(t) for t in texts])
    desk.document.open(DayState(DAY.replace(arcs={"region": "somewhere"})))
    findings = desk.open("id;address\nx;Storgatan 1\ny;Nygatan 4\nz;Nowhere 9").findings
    assert "not found" in desk.listed()[0][2] and "Two towns" in desk.listed()[1][2]
    desk.click(findings.leave_button)
    findings.matches.setCurrentIndex(1)
    desk.click(findings.match_button)
    assert [(c.lat, c.lon) for c in desk.finish().values()] == [(55.7, 13.19), (55.8, 13.3)]


def test_pasted_rows_without_headings_get_a_guessed_position(desk):
    data = QMimeData()
    data.setText("Bakery\t13.0107\t55.6159\r\nSchool\t13.0207\t55.6259\r\n")
    assert import_dropped(desk.parent, desk.document, data)
    desk.wait_for_dialog()
    desk.click(desk.dialog.questions.buttons["columns", "yes"])
    assert desk.finish()["School"].lat == 55.6259
    data.setText("hello")
    assert not import_dropped(desk.parent, desk.document, data)


def test_a_dropped_charger_list_is_known_by_its_look(desk):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(saved(desk.folder, "name,lat,lon,kW\nRing,55.72,13.16,150"))])
    assert import_dropped(desk.parent, desk.document, data)
    assert desk.wait_for_dialog().import_button.text() == "&Import 1 charger"
    assert list(desk.finish()) == ["a", "old"] and desk.day.chargers[0].power_kw == 150


def test_another_sheet_and_header_row_can_be_chosen(desk):
    dialog = desk.open(as_xlsx([HEADER, *ROWS], before=["Read me"]))
    assert dialog.choices.sheets.currentText() == "Tuesday"
    dialog.choices.header_row.setValue(0)
    assert desk.settle().grid.rows.rowCount() == 4
    dialog.choices.sheets.textActivated.emit("Sheet")
    assert desk.settle().grid.rows.rowCount() == 1 and not dialog.import_button.isEnabled()


def test_files_are_read_off_the_windows_thread_and_faults_are_shown(desk, dialogs, monkeypatch):
    threads, open_sheet = [], draft.open_chargers
    monkeypatch.setattr(
        draft, "open_chargers", lambda *a: threads.append(threading.get_ident()) or open_sheet(*a)
    )
    import_chargers(desk.parent, desk.document, saved(desk.folder, b"PK\x03\x04 torn"))
    desk.qtbot.waitUntil(lambda: bool(dialogs.texts))
    assert "damaged" in dialogs.texts[0] and desk.day is DAY
    assert threads and threading.get_ident() not in threads


@pytest.fixture
def town(desk, monkeypatch):
    """A day with a region, which knows one address and guesses at another."""
    known = {
        "Elm St 1": Match(55.71, 13.19, "Elm St 1"),
        "Ash St 99": Match(55.72, 13.18, "Ash St 9", "no number 99"),
    }
    monkeypatch.setattr(search, "locate", lambda _, texts, **__: [known.get(t) for t in texts])
    monkeypatch.setattr("gui.map.PointsPreview.show_region_of", lambda *_: None)
    desk.document.open(DayState(DAY.replace(arcs={"region": "somewhere"})))


ADDRESSES = "id;name;address\nx;Ida;Elm St 1\ny;Jo;Ash St 99\nz;Kim;Nowhere 9"


def test_doubtful_and_unknown_addresses_hold_nothing_up_and_are_not_forgotten(desk, town, dialogs):
    assert desk.open(ADDRESSES).status.text() == "1 row will be left out."
    orders = desk.finish()
    assert list(orders) == ["x", "y"] and not dialogs.texts
    assert orders["y"].all_notes() == "Check the address: planned at Ash St 9"
    assert desk.day.unplaced == ("Kim, Nowhere 9",)
    desk.open("id;address\nx;Elm St 1")
    desk.finish()
    assert desk.day.notes == ""


def test_any_row_is_placed_by_a_click_and_reported_as_the_sheet_wrote_it(desk, town):
    heard = []
    sheet = ADDRESSES + "\nw;Lu;Elm Str 1"
    dialog = desk.open(sheet, lambda *given: import_orders(*given, on_done=heard.append))
    assert dialog.map.hint.text() == "Click the map where row 4 belongs."
    dialog.preview.clicked.emit(55.73, 13.17)
    desk.settle().grid.select_stop(2)
    dialog.preview.clicked.emit(50.0, 10.0)  # a stray click moves nothing
    assert dialog.draft.placed == {4: (55.73, 13.17)}
    dialog.map.place_button.click()
    dialog.preview.clicked.emit(55.74, 13.16)
    desk.settle().grid.rows.cell_edited.emit(5, 2, "Elm St 1")
    desk.settle()
    assert [order.lat for order in desk.finish().values()] == [55.74, 55.72, 55.73, 55.71]
    mended = [(order.id, order.address) for order in heard[0].mended]
    assert mended == [("x", "Elm St 1"), ("z", "Nowhere 9"), ("w", "Elm Str 1")]
    assert heard[0].edited == {"w": {"address"}}


def test_addresses_without_a_map_lead_into_the_guided_start(desk, town, monkeypatch):
    def start(_parent, document, addresses):
        assert addresses == ["Elm St 1", "Ash St 99", "Nowhere 9"]
        document.edit("Start", day=DAY.replace(arcs={"region": "somewhere"}))

    monkeypatch.setattr("gui.importing.addresses.guided_start", start)
    desk.document.open(DayState(DAY))
    dialog = desk.open(ADDRESSES)
    assert not desk.listed() and not dialog.import_button.isEnabled()
    desk.click(dialog.map_offer.map_button)
    assert not dialog.map_offer.isVisible() and list(desk.finish()) == ["x", "y"]


def test_an_undated_day_must_be_told_which_date_and_takes_it(desk):
    dialog = desk.open("id,lat,lon,date\nx,55.61,13.01,2027-03-02\ny,55.62,13.02,2027-03-03")
    assert not dialog.import_button.isEnabled()
    desk.click(dialog.questions.buttons["date", "2027-03-03"])
    assert list(desk.finish()) == ["y"] and desk.day.date == date(2027, 3, 3)


def test_answers_are_remembered(desk):
    sheet = "id,lat,lon,weight,status\nx,55.61,13.01,{},new\ny,55.62,13.02,500,on hold"
    questions = desk.open(sheet.format(450)).questions
    desk.click(questions.buttons["weight", "g"])
    desk.click(questions.buttons["status:onhold", "leave"])
    assert [order.demand for order in desk.finish().values()] == [{"kg": 0.45}]
    desk.open(sheet.format(90))
    assert [order.demand for order in desk.finish().values()] == [{"kg": 0.09}]


def test_a_depot_row_becomes_the_depot_of_a_day_without_one(desk):
    desk.document.open(DayState(Day()))
    desk.open("id,lat,lon,is_depot\nyard,55.61,13.01,1\ny,55.62,13.02,0")
    assert list(desk.finish()) == ["y"] and desk.day.depots[0].lat == 55.61


def test_columns_chosen_before_statuses_were_read_still_hold_and_gain_the_status(desk):
    choices = {"customers:kto|pn|ws|status": {"0": "name", "1": "lat", "2": "lon"}}
    save_settings(load_settings().replace(column_choices=choices))
    desk.open("Kto,Pn,Ws,Status\nIda,55.61,13.01,new\nJo,55.62,13.02,cancelled")
    assert list(desk.finish()) == ["Ida"]
