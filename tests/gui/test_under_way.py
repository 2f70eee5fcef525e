"""The step "Under way", the full re-plan's forms, and the controls for usual drivers."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from gui.desk import replan_dialog
from gui.morning.districts import DistrictsDialog
from gui.morning.firm_writer import FirmWriter
from gui.morning.steadiness import Steadiness
from gui.state.document import Document
from gui.state.handing_over import hand_over
from gui.under_way import UnderWayPage
from solver.arcs import build_arcs
from solver.firm.districts import DISTRICTS
from solver.firm.recorded import RecordedDays
from solver.firm.setup import load_setup, save_as_firm
from solver.firm.store import Firm
from solver.model.day_state import DayState
from tests.analysis.days import orders_by_van
from tests.analysis.test_least_change import street
from tests.gui.driving import finish_jobs

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document(qtbot):
    day, plan = street()
    day, document = day.replace(promises={}), Document()
    save_as_firm(Firm(), day)
    document.open(DayState(day, plan, build_arcs(day), day))
    return document


@pytest.fixture
def writer(document):
    writer = FirmWriter(None, document, Firm())
    writer.begin()
    yield writer
    writer.close()
    document.undo_stack.clear()


@pytest.fixture
def page(qtbot, document):
    qtbot.addWidget(page := UnderWayPage(document))
    page.resize(420, 640)
    page.show()
    yield page
    finish_jobs(qtbot)


def retype(line, text):
    QTest.mouseClick(line, LEFT)
    QTest.keyClicks(line, text)


def test_handing_over_records_the_day_and_an_event_amends_it(qtbot, page, document, writer):
    def recorded():
        return writer.read(lambda _: orders_by_van(RecordedDays().on(document.state.day.date).plan))

    hand_over(document)
    finish_jobs(qtbot)
    assert len(document.state.day.promises) == 24 and not document.state.stale
    before = recorded()
    page.buttons["sick"].click()
    page.question.buttons["K"].click()
    finish_jobs(qtbot)
    assert recorded() == {"A": before["A"], "S": before["K"]}
    assert [line.driver for line in page.outcome.lines if line.changed] == ["Kim", "Sam"]
    assert page.outcome.sheets_button.isVisible() and not page.calls.isVisible()
    page.outcome.undo_button.click()
    assert recorded() == before and page.outcome is None


def test_customers_stay_listed_until_they_are_told(qtbot, page, document):
    page.buttons["late"].click()
    retype(page.time, "8:30")
    page.question.minutes.setValue(60)
    page.question.buttons["K"].click()
    finish_jobs(qtbot)
    first, *others = page.calls.calls
    hand_over(document)  # the new sheets
    finish_jobs(qtbot)
    page.calls.copy_button.click()
    assert str(first.window).replace("-", " and ") in QApplication.clipboard().text()
    page.calls.told_button.click()
    finish_jobs(qtbot)
    assert [call.order for call in page.calls.calls] == [call.order for call in others]
    assert document.state.day.promises[first.order.id] == first.window and page.outcome


def test_a_rush_job_is_quoted_and_taken_and_an_order_is_cancelled(qtbot, page, document):
    page.buttons["rush"].click()
    retype(page.time, "0830")
    page.question.origin.setText("55.72, 13.30")
    page.question.destination.setText("Nowhere 1")
    page.question.button.click()
    finish_jobs(qtbot)
    assert "“Nowhere 1” cannot be looked up" in page.note.text()
    page.question.destination.setText("e3")
    page.question.button.click()
    finish_jobs(qtbot)
    assert len(page.quotes.offers) == 3 and page.quotes.offers[0].text.startswith("Kim: picks up")
    page.quotes.buttons[0].click()
    assert {"rush-1 pickup", "rush-1"} <= {*orders_by_van(document.state.plan)["K"]}
    last = orders_by_van(document.state.plan)["A"][-1]
    page.buttons["cancelled"].click()
    retype(page.time, "8:45")
    table = page.question.table
    table.setCurrentItem(next(row for row in table.rows() if row.text(0) == last))
    page.question.button.click()
    finish_jobs(qtbot)
    assert document.state.day.taken_out("customers") == {last}


def test_the_full_dialog_takes_a_typed_time_and_both_addresses(qtbot, page, document):
    dialog = replan_dialog(page, document)
    retype(dialog.time, "10:30")
    assert (dialog.at, dialog.changes().keep) == (10.5 * 3600, "most")
    form = dialog.new_orders.form
    form.editors["name"].findChild(QLineEdit).setText("Florist")
    dialog.new_orders.add_button.click()
    assert form.faults["lat"].text()
    form.editors["address"].findChild(QLineEdit).setText("w2")
    dialog.new_orders.find_button.click()
    finish_jobs(qtbot)
    assert not form.faults["lat"].text()
    form.editors["pickup"].findChild(QLineEdit).setText("55.72, 13.30")
    dialog.run()
    qtbot.waitUntil(lambda: dialog.replanned is not None, timeout=60_000)
    pickup, order = dialog.replanned.day.customers[-2:]
    assert (pickup.lat, order.pickup, order.name) == (55.72, pickup.id, "Florist")
    dialog.reject()


def test_the_control_shows_what_steadiness_costs_and_the_firm_keeps_it(qtbot, document, writer):
    day = document.state.day
    RecordedDays().keep(day.replace(date="2027-02-26"), document.state.plan)
    qtbot.addWidget(control := Steadiness(day, writer, lambda: day))
    control.cost_button.click()
    finish_jobs(qtbot)
    control.slider.setValue(control.slider.maximum())
    assert control.note.text().startswith("100% of the known orders keep their driver")
    assert {order.usual_driver for order in control.applied(day).customers} == {"Kim", "Alex"}
    assert writer.read(load_setup).costs.unfamiliar == 56  # two hours at 28


def test_a_district_is_drawn_with_clicks(page, document, writer):
    dialog = DistrictsDialog(page, document, writer)
    dialog.open()
    dialog.driver.setCurrentText("Sam")
    width, height = dialog.canvas.width(), dialog.canvas.height()
    for x, y in (
        (width * 0.55, 5),
        (width - 5, 5),
        (width - 5, height - 5),
        (width * 0.55, height - 5),
    ):
        QTest.mouseClick(dialog.canvas, LEFT, pos=QPoint(round(x), y))
    district = writer.read(lambda firm: firm.get(DISTRICTS, "sam"))
    inside = {
        order.id[0]
        for order in document.state.day.customers
        if district.holds(order.lat, order.lon)
    }
    assert inside == {"e"}
    dialog.clear_button.click()
    assert not writer.read(lambda firm: firm.all(DISTRICTS))
    dialog.reject()
