"""From Monday evening to Tuesday's plan, in the real window."""

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest

from gui.evening import EveningPage
from gui.evening.yard_dialog import YardDialog
from gui.morning.dialog import MorningDialog
from gui.shell.steps import Step
from solver import build_arcs, solve
from solver.firm.new_day import new_day
from solver.firm.recorded import RecordedDays
from solver.model.day_state import DayState
from tests.firm.firms import MONDAY, TUESDAY, WEDNESDAY, founded
from tests.gui.driving import finish_jobs
from tests.gui.test_three_mornings import Dispatcher
from tests.night.yards import CHEAP_NIGHTS, HUB, order, post, van

VANS = [van(id_, 0, parked=None, capacity={"kg": 100}) for id_ in "AB"]
ORDERS = [
    order(id_, km, name=name, demand={"kg": 80})
    for id_, km, name in (("1003", 30, "Kiosk"), ("1004", -8, "School"))
]
SHEET = "Date,Order,Latitude,Longitude,kg\n{0},1,55.75,13.2,80\n{0},2,55.65,13.2,80\n"
YARD = {"depots": [HUB | {"tariff": CHEAP_NIGHTS, "grid_kw": 10}], "chargers": [post()]}


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    return Dispatcher(qtbot, tmp_path, monkeypatch)


def evening(user, **yard):
    firm = founded(**{"depots": [HUB], "vehicles": VANS, "chargers": []} | yard)
    day = new_day(firm, MONDAY).replace(customers=ORDERS)
    user.window.document.open(DayState(day, solve(day), build_arcs(day), day))
    user.window.steps.go(Step.EVENING)
    finish_jobs(user.qtbot)
    page = user.window.findChild(EveningPage)
    for name, percent in (("A", "12"), ("B", "64")):
        QTest.keyClicks(page.form.boxes[name]["soc"], percent)
    return page


def morning(user, date):
    user.click(user.drop(SHEET.format(date)).import_button)
    return user.sees(MorningDialog)


def save(user, button):
    user.click(button)
    finish_jobs(user.qtbot)


def test_from_monday_evening_to_tuesdays_plan(user, tmp_path):
    with user.on(MONDAY):
        page = evening(user)
        assert not page.sheet_button.isVisible()
        user.click(page.night.yard_button)
        yard = user.sees(YardDialog)
        yard.posts[0][1].setValue(10)
        yard.supply.setValue(10)
        yard.bands[0][0].setText("00:00-04:00")
        yard.bands[0][1].setValue(0.1)
        save(user, yard.save_button)
        user.clicks = 0
        save(user, page.sheet_button)
        assert user.clicks == 2
        # 44 and 18 kWh are 68.9 drawn: 40 in the cheap hours, and the rest at 0.20.
        assert page.night.tonight.report.cost == pytest.approx(4 + 28.89 * 0.2, abs=0.01)
        (sheet,) = PdfReader(tmp_path / "2027-03-02-plugs.pdf").pages
        assert all(words in sheet.extract_text() for words in ("Post 1", "Post 2", "12%", "64%"))
        assert RecordedDays().dates() == [MONDAY]

    with user.on(TUESDAY) as window:
        dialog = morning(user, TUESDAY)
        a, b = dialog.rows
        assert (a.charge.value(), a.charge_note.text()) == (100, "Expected; 12% last night")
        user.click(b.not_charged)
        dialog.share_evenly.setChecked(True)
        save(user, dialog.plan_button)
        state = window.document.state
        assert {r.vehicle: r.stops[0].soc_arrival for r in state.plan.routes} == {"A": 1, "B": 0.64}
        assert state.day.rules.share_evenly


def test_without_a_yard_the_morning_only_asks(user):
    with user.on(MONDAY):
        page = evening(user)
        page.orders.search.setText("1003")
        shown = page.orders.view.model()
        assert shown.rowCount() == 1 and shown.index(0, 0).data().startswith("1003 · Kiosk")
        save(user, page.save_button)
    with user.on(TUESDAY):
        dialog = morning(user, TUESDAY)
        a = dialog.rows[0]
        assert (a.charge.value(), a.charge_note.text()) == (100, "12% last night. Has it charged?")
        assert not a.not_charged.isVisible()
        save(user, dialog.plan_button)
    with user.on(WEDNESDAY):
        assert morning(user, WEDNESDAY).rows[0].charge_note.text() == ""


def test_orders_that_come_in_the_evening_are_planned_with_the_night(user):
    with user.on(MONDAY) as window:
        save(user, evening(user, **YARD).save_button)
        dialog = morning(user, TUESDAY)
        assert [row.charge.value() for row in dialog.rows] == [12, 64]
        save(user, dialog.plan_button)
        assert sum(row.kwh for row in window.document.state.plan.night) == pytest.approx(62)
        window.steps.go(Step.EVENING)
        finish_jobs(user.qtbot)
        page = window.findChild(EveningPage)
        assert page.night.tonight.plan is window.document.state.plan and not page.form.isVisible()


def test_imported_prices_move_the_charge_and_their_gaps_are_named(user, tmp_path):
    rows = [f"2027-03-01 {hour}:00,0.01" for hour in range(16, 24) if hour != 17]
    (tmp_path / "prices.csv").write_text("\n".join(["time,price", *rows]), "utf-8")
    with user.on(MONDAY):
        page = evening(user, **YARD)
        page.night.import_prices(tmp_path / "prices.csv")
        finish_jobs(user.qtbot)
        assert page.night.tonight.report.cost < 2
        assert "17:00-18:00, 00:00-05:30" in page.night.view.warnings.text()


def test_a_van_that_will_be_short_is_named(user):
    with user.on(MONDAY) as window:
        page = evening(user, **YARD)
        far = window.document.van_of("1003")
        page.form.boxes[far]["soc"].setText("12")
        page.form.boxes[far]["home"].setText("04:30")
        save(user, page.save_button)
        assert f"{far} will be short: 30% by morning" in page.night.view.warnings.text()
