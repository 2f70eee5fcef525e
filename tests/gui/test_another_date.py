"""A sheet of another date, and a re-plan, never change what was kept before."""

import pytest

from gui.morning.dialog import MorningDialog
from solver import solve
from solver.analysis.replan import Changes, replan
from solver.firm.new_day import new_day
from solver.model.day_state import DayState
from solver.opening import Opened, open_with_plan, save_with_plan
from tests.firm.firms import ADA, BO, MONDAY, TUESDAY, founded
from tests.gui.test_three_mornings import user  # noqa: F401

SHEET = "{}Order;Customer;Latitude;Longitude\n{}011;Bakery;55,70;13,05\n"


@pytest.mark.parametrize(("today", "dated"), [(MONDAY, True), (TUESDAY, True), (TUESDAY, False)])
@pytest.mark.parametrize("replanned", [False, True])
def test_tuesdays_sheet_begins_a_new_day(user, tmp_path, dialogs, today, dated, replanned):  # noqa: F811
    usual = new_day(founded(), MONDAY)
    monday = usual.replace(customers=[ADA, BO], vehicles=[usual.vehicles[0].replace(start_soc=0.6)])
    plan = solve(monday, iterations=20)
    if replanned:
        new = replan(monday, plan, Changes(at=plan.routes[0].stops[1].departure), iterations=20)
        monday, plan = new.day, new.plan
    save_with_plan(DayState(monday, plan), path := tmp_path / "monday.yaml")
    with user.on(today) as window:
        window.files.take(open_with_plan(path))
        sheet = SHEET.format("Date;", "2027-03-02;") if dated else SHEET.format("", "")
        user.click(user.drop(sheet).import_button)
        user.sees(MorningDialog).reject()
        day = window.document.state.day
        assert window.document.path is None and dialogs.texts == []
        assert (day.date, day.vehicles, day.under_way) == (TUESDAY, usual.vehicles, ())
        assert [order.id for order in day.customers] == ["011"]


def test_a_replan_offers_nothing_to_the_firm(user):  # noqa: F811
    day = new_day(founded(), MONDAY).replace(customers=[ADA])
    rush = Changes(at="08:05", new_orders=[BO])
    new = replan(day, solve(day, iterations=20), rush, iterations=20)
    with user.on(MONDAY) as window:
        window.files.take(Opened(DayState(day.replace(search=new.day.search)), None))
        window.document.set_plan("", new.day, new.arcs, new.plan)
        assert window.morning.writer.is_ours and window.morning.writer.strip.isHidden()
