"""The firm in the real window: keeping changes, advice, damage, erasing and the guide."""

import re
import shutil

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QFileDialog, QToolButton

from gui.morning.address_book import AddressBookDialog
from gui.morning.dialog import MorningDialog
from gui.morning.standing_orders import StandingOrdersDialog
from gui.shell.guide import Guide
from gui.shell.main_window import MainWindow
from solver import load_day
from solver.firm import dates
from solver.firm.address_book import PLACES
from solver.firm.history import History
from solver.firm.left_over import mark_undelivered, offered_on
from solver.firm.new_day import new_day
from solver.firm.setup import load_setup
from solver.firm.store import Firm
from solver.model.day_state import DayState
from solver.storage.examples import examples
from solver.storage.folders import data_folder
from tests.analysis.test_advice import three_short_rounds
from tests.firm.firms import ADA, BO, MONDAY, TUESDAY, WEDNESDAY, firms_day, founded
from tests.firm.test_firm_erasing import HER, traces_in
from tests.gui.driving import ROOT, dialog_of, finish_jobs, open_and_plan, type_in, type_in_cell


def settled(qtbot, window):
    """The firm, once the window has written all and heard back."""
    window.morning.writer.read(bool)
    qtbot.wait(1)
    window.morning.writer.read(bool)
    return Firm()


def open_firms_day(window, *orders):
    window.document.open(DayState(new_day(Firm(), MONDAY).replace(customers=orders)))


def test_applying_the_advice_to_reload_gives_the_saving_that_it_named(qtbot, window):
    before = open_and_plan(qtbot, window, three_short_rounds())
    (offer,) = window.advice.offers
    promised = re.fullmatch(
        r"Advice: Let the vans reload.*saves (\S+) EUR, with 2 vans fewer\.", offer.text
    )
    window.advice.buttons[0].click()
    finish_jobs(qtbot)
    state = window.document.state
    assert before.cost - state.plan.cost == pytest.approx(float(promised[1]), abs=0.005)
    assert len(state.plan.routes) == 1 and not state.stale and window.advice.isHidden()
    window.commands.undo.trigger()
    assert window.document.state.plan is before
    assert window.document.state.day.vehicles[0].reload_min is None


def test_two_windows_each_keep_a_change_with_one_click(qtbot, window):
    founded()
    other = MainWindow()
    try:
        for each in (window, other):
            open_firms_day(each, ADA)
        type_in(window.editors.show_page("Costs").form, "vehicle", "55")
        type_in(other.editors.show_page("Costs").form, "public_kwh", "0.7")
        assert load_setup(settled(qtbot, window)).costs.vehicle == 40
        for each in (window, other):
            strip = each.morning.writer.strip
            assert strip.offers[0].text == "You have changed the costs for this day only."
            strip.buttons[0].click()
            assert strip.isHidden()
    finally:
        other.shut_down()
        other.deleteLater()
    costs = new_day(settled(qtbot, window), TUESDAY).costs
    assert (costs.vehicle, costs.public_kwh) == (55, 0.7)


def test_edits_of_an_order_reach_the_address_book_unless_the_day_is_an_example(qtbot, window):
    founded()
    window.document.open(DayState(load_day(examples()[0][1])))
    page = window.editors.show_page("Orders")
    type_in_cell(qtbot, page, 0, "service_min", "11")
    assert settled(qtbot, window).all(PLACES) == {}
    open_firms_day(window, ADA, BO)
    type_in_cell(qtbot, page, 0, "service_min", "12")
    window.adjuster.put("customer", ADA.id, 55.62, 13.02)
    finish_jobs(qtbot)
    (entry,) = settled(qtbot, window).all(PLACES).values()
    assert (entry.name, entry.service_min, entry.lat, entry.lon) == (ADA.name, 12, 55.62, 13.02)


def test_a_damaged_firm_is_announced_and_restored_at_the_start(qtbot, window, dialogs):
    founded().path.write_bytes(b"x" * 9000)
    dialogs.answers = ["Restore it"]
    window.morning.firm_actions.look_over()
    assert load_setup(settled(qtbot, window)).depots == firms_day().depots
    (question,) = dialogs.texts
    assert "set aside as" in question and "Its last good copy is from" in question
    qtbot.waitUntil(lambda: window.today.summary.text() == "Your firm has 3 vans.")


def test_a_user_of_the_first_release_is_offered_their_latest_day(qtbot, window):
    shutil.copy(ROOT / "tests/released/v1_0_0/home/history.sqlite", data_folder())
    latest, _ = History().load(History().runs()[0].id)
    window.morning.firm_actions.look_over()
    qtbot.waitUntil(window.today.earlier.isVisible)
    window.today.earlier.buttons[0].click()
    day = new_day(settled(qtbot, window), MONDAY)
    assert (day.depots, day.costs, list(day.vans)) == (
        latest.depots,
        latest.costs,
        list(latest.vans),
    )
    assert all(van.reload_min for van in day.vehicles) and window.today.earlier.isHidden()


def test_a_backup_from_the_menu_restores_the_firm(qtbot, window, dialogs, tmp_path, monkeypatch):
    founded()
    for name in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(tmp_path / "firm.voltplan"), ""))
    window.commands.back_up.trigger()
    finish_jobs(qtbot)
    founded(chargers=[])
    dialogs.answers = ["Replace it"]
    window.commands.restore.trigger()
    finish_jobs(qtbot)
    assert load_setup(Firm()).chargers == firms_day().chargers


def test_the_address_book_is_searched_edited_and_erased_from(qtbot, window, dialogs):
    founded(customers=[HER, BO])
    open_and_plan(qtbot, window, new_day(Firm(), MONDAY).replace(customers=[HER, BO]))
    window.autosave.save_now()
    qtbot.waitUntil(window.autosave.path.exists)
    shutil.copy(window.autosave.path, window.autosave.path.with_name("of-a-crash.json"))
    window.commands.firm_lists[0].trigger()
    book = dialog_of(qtbot, window, AddressBookDialog)
    book.search.setText("LUND fern")
    type_in(book.form, "windows", "9-10")
    book.search.setText("quill")
    dialogs.answers = ["Erase"]
    book.erase_button.click()
    finish_jobs(qtbot)
    assert book.note.text() == "Erased, also from 1 plan in History."
    assert window.document.state.day.customers == (BO,)
    window.shut_down(keep_autosave=True)
    assert traces_in(data_folder()) == set()
    assert [str(entry.windows[0]) for entry in Firm().all(PLACES).values()] == ["09:00-10:00"]


def test_a_standing_order_is_offered_on_the_ticked_weekdays(qtbot, window, dialogs, monkeypatch):
    founded()
    open_firms_day(window, ADA, BO)
    window.commands.firm_lists[1].trigger()
    standing = dialog_of(qtbot, window, StandingOrdersDialog)
    standing.choice.activated.emit(1)
    standing.table.rows()[0].setCheckState(3, Qt.CheckState.Checked)
    standing.reject()
    monkeypatch.setattr(dates, "today", lambda: TUESDAY)
    window.commands.new.trigger()
    morning = dialog_of(qtbot, window, MorningDialog)
    assert morning.waiting.lines == [] and not morning.plan_button.isEnabled()
    morning.date.setDate(WEDNESDAY)
    assert [offer.reason for offer, _ in morning.waiting.lines] == ["Every Wednesday"]
    morning.rows[0].hours.setText("soon")
    morning.look_button.click()
    assert morning.fault.text().startswith("van-1, Shift: 'soon' is not a span of time")
    morning.rows[0].going.click()
    morning.look_button.click()
    day = window.document.state.day
    assert (day.name, day.customers) == ("Wednesday 3 March 2027", (BO,))
    assert list(day.vans) == ["van-2", "van-3"] and window.morning.writer.strip.isHidden()


def test_an_unticked_order_waits_on_and_a_forgotten_one_does_not(qtbot, window, monkeypatch):
    third = BO.replace(id="3", name="Cy Marsh")
    monday = new_day(firm := founded(), MONDAY).replace(customers=[ADA, BO, third])
    mark_undelivered(firm, monday, ["1", "2", "3"])
    monkeypatch.setattr(dates, "today", lambda: TUESDAY)
    window.commands.new.trigger()
    morning = dialog_of(qtbot, window, MorningDialog)
    morning.waiting.lines[1][1].click()
    morning.waiting.findChildren(QToolButton)[0].click()
    morning.plan_button.click()
    finish_jobs(qtbot)
    assert window.document.state.day.customers == (third,)
    assert [each.order for each in offered_on(settled(qtbot, window), WEDNESDAY)] == [BO]


def test_rare_rules_stay_folded_until_the_day_uses_them(qtbot, window):
    window.document.open(DayState(firms_day(customers=[ADA])))
    page = window.editors.show_page("Orders")
    page.show_details()
    form = page.details.form
    assert not form.editors["ready"].isVisible()
    assert "ready" not in [field.name for field in page.model.columns]
    form.advanced.set_open(True)
    type_in(form, "ready", "11.30")
    form.advanced.set_open(False)
    assert form.editors["ready"].isVisible() and not form.editors["split"].isVisible()
    column = [field.name for field in page.model.columns].index("ready")
    assert page.model.data(page.model.index(0, column)) == "11:30"

    vans = window.editors.show_page("Vans")
    vans.show_details()
    vans.details.form.editors["break_"].box.click()
    (further := vans.details.form.editors["more_breaks"]).add_button.click()
    type_in(further.forms[0], "window", "15-16")
    rules = window.editors.show_page("Rules")
    type_in(rules.about, "date", "2027-03-02")
    type_in(rules.rules, "confidence", "99,5")
    type_in(rules.town, "town_time", "1.2")
    day = window.document.state.day
    assert [str(rest.window) for rest in day.vehicles[0].breaks] == ["11:30-13:00", "15:00-16:00"]
    assert (day.customers[0].ready, day.date) == (11.5 * 3600, TUESDAY)
    assert (day.rules.confidence, day.arcs.town_time) == (0.995, 1.2)
    assert not day.arcs.temperature_given


def test_help_shows_the_guide_with_its_pictures_and_follows_its_links(qtbot, window):
    window.commands.help.trigger()
    page = dialog_of(qtbot, window, Guide).page
    for name, title in (("desk.md", "The dispatcher's desk"), ("first-day.md", "Your first day")):
        page.anchorClicked.emit(QUrl(name))
        assert page.toPlainText().startswith(title)
    pictures = re.findall(r'<img src="([^"]+)"', page.toHtml())
    kind = QTextDocument.ResourceType.ImageResource
    widths = [page.document().resource(kind, QUrl(name)).width() for name in pictures]
    assert len(widths) >= 4 and all(300 < width <= 800 for width in widths)
