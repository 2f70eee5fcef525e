"""The set-up's questions on vans, goods, breaks and wages, and editing the time at a stop."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.editing.service_form import GoodsChoice, ServiceForm
from gui.first_start import GuidedStart
from gui.morning.dialog import MorningDialog
from solver.firm.setup import load_setup
from solver.model.day_state import DayState
from solver.model.rules import RestRule
from solver.model.service import Service
from tests.firm.firms import ADA, firms_day, founded
from tests.gui.driving import dialog_of, type_in


def test_the_answers_become_the_firm(qtbot, window):
    window.morning.begin_without_sheet()
    setup = dialog_of(qtbot, window, GuidedStart)
    type_in(setup.vans.form, "count", "2", enter=False)
    for _ in range(2):
        setup.vans.add_button.click()
    setup.vans.lines[1].remove.click()
    second = setup.vans.lines[1]
    second.model.setCurrentIndex(3)
    type_in(second.form, "shift", "07:30-12:30", enter=False)
    models = [line.model.currentText() for line in setup.vans.lines]
    setup.skip.click()
    setup.depot.finder.line.setText("Kajen 1, Lund")
    setup.depot.place(55.7, 13.2)
    setup.work.goods.setCurrentIndex(1)
    setup.work.wage.setValue(31.5)
    setup.go.click()
    firm = window.morning.writer.read(load_setup)
    assert [(id_, van.model, str(van.shift)) for id_, van in firm.vans.items()] == [
        ("van-1", models[0], "08:00-17:00"),
        ("van-2", models[0], "08:00-17:00"),
        ("van-3", models[1], "07:30-12:30"),
    ]
    assert (firm.depots[0].address, firm.costs.time.rate) == ("Kajen 1, Lund", 31.5)
    assert firm.service == Service.model_validate("groceries")
    assert firm.rules.rest == (RestRule(after_hours=5),)  # Sweden's


def test_an_older_firm_is_asked_once_what_it_delivers(qtbot, window):
    founded()
    window.morning.begin_without_sheet()
    morning = dialog_of(qtbot, window, MorningDialog)
    morning.findChild(GoodsChoice).setCurrentIndex(0)
    morning.look_button.click()
    parcels = Service.model_validate("parcels")
    assert window.document.state.day.service == parcels
    assert window.morning.writer.read(load_setup).service == parcels
    window.morning.ask_for_vans()
    assert dialog_of(qtbot, window, MorningDialog).findChild(GoodsChoice) is None


def test_the_time_at_a_stop_is_edited_and_undone(qtbot, window):
    window.document.open(DayState(firms_day(customers=[ADA])))
    form = ServiceForm(window.document)
    qtbot.addWidget(form)
    QTest.keyClick(form.goods, Qt.Key.Key_Up)
    assert window.document.state.day.service == Service.model_validate("bulky")
    type_in(form.figures, "stop_min", "12")
    assert (window.document.state.day.service.stop_min, form.goods.currentIndex()) == (12, -1)
    window.commands.undo.trigger()
    assert form.goods.currentText().startswith("Bulky")
