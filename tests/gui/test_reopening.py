"""What outlasts closing the window during a day, renaming a driver, or trying an example."""

import datetime

import pytest

from gui.morning.dialog import MorningDialog
from gui.shell.steps import Step
from solver import build_arcs, solve
from solver.firm.languages import keep_language, languages_by_van
from solver.firm.learning.evenings import EVENINGS
from solver.firm.left_over import LEFT_OVER
from solver.firm.setup import DRIVERS, keep_drivers, load_setup
from solver.firm.store import Firm
from solver.firm.usual_drivers import Habits
from solver.model.clock import HOUR
from solver.model.day_state import DayState
from solver.storage.day_file import load_day
from tests.firm.firms import MONDAY, founded
from tests.gui.driving import ROOT, finish_jobs
from tests.gui.test_a_day_in_steps import CREW, HUB, VAN
from tests.gui.test_three_mornings import FIRST_SHEET, Dispatcher


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    """Has printed Monday's sheets, and closed the window."""
    founded(depots=[HUB], vehicles=[{"id": van, "driver": n, **VAN} for van, n in CREW.items()])
    user = Dispatcher(qtbot, tmp_path, monkeypatch)
    with user.on(MONDAY) as window:
        user.click(user.drop(FIRST_SHEET).import_button)
        user.click(user.sees(MorningDialog).plan_button)
        finish_jobs(qtbot)
        user.click(window.toolbar.print_button)
        finish_jobs(qtbot)
        user.state = window.document.state
    return user


def test_promises_calls_and_sheets_are_back(user, qtbot):
    van = user.state.plan.routes[0].vehicle
    with user.on(MONDAY) as window:
        user.click(window.today.last_day)
        finish_jobs(qtbot)
        assert window.document.state.day.promises == user.state.day.promises != {}
        assert user.go_to(Step.SEND).summary.text() == "Every driver has their sheet."
        page = user.go_to(Step.UNDER_WAY)
        user.click(page.buttons["late"])
        page.time.show_seconds(user.state.plan.routes[0].stops[0].departure + HOUR / 60)
        page.question.minutes.setValue(90)
        user.click(page.question.buttons[van])
        finish_jobs(qtbot)
        _, *untold = (call.order.id for call in page.calls.calls)
        user.click(page.calls.told_button)
        finish_jobs(qtbot)
    with user.on(MONDAY) as window:
        user.click(window.today.last_day)
        finish_jobs(qtbot)
        assert [call.order.id for call in user.go_to(Step.UNDER_WAY).calls.calls] == untold
        summary = user.go_to(Step.SEND).summary.text()
        assert summary.startswith("Out of date") and CREW[van] in summary


def test_a_second_sheet_does_not_silently_begin_the_day_again(user, dialogs):
    with user.on(MONDAY) as window:
        importing = user.drop(FIRST_SHEET)
        user.click(importing.import_button)
        assert "have been handed out" in dialogs.texts[0]
        assert not window.document.state.day.customers
        dialogs.answers.append("New day")
        user.click(importing.import_button)
        user.sees(MorningDialog).reject()
        assert len(window.document.state.day.customers) == 4


def test_a_driver_who_is_renamed_twice_keeps_customers_and_language(user):
    firm, day, route = Firm(), user.state.day, user.state.plan.routes[0]
    keep_language(firm, day, route.vehicle, "pl")
    for old, new in ((CREW[route.vehicle], "Jo"), ("Jo", "Joanna")):
        before = list(firm.all(DRIVERS).values())
        keep_drivers(firm, before, [d.replace(name=new) if d.name == old else d for d in before])
    order = next(order for order in day.customers if order.id in route.customers)
    habits, setup = Habits(firm, MONDAY + datetime.timedelta(days=1)), load_setup(firm)
    assert habits.driver_for(order, setup) == "Joanna"
    assert languages_by_van(firm, setup) == {route.vehicle: "pl"}


def test_the_evening_of_an_example_leaves_the_firm_alone(user):
    day = load_day(ROOT / "instances" / "scania-half-charged.yaml")
    plan = solve(day, iterations=20, threads=1)
    with user.on(MONDAY) as window:
        window.document.open(DayState(day, plan, build_arcs(day), day))
        page, route = user.go_to(Step.EVENING), plan.routes[0]
        page.form.boxes[route.vehicle]["soc"].setText("12")
        page.orders.model.entered[route.customers[0]] = (True,)
        page.save()
        user.go_to(Step.WEEK)
    assert not Firm().all(EVENINGS) and not Firm().all(LEFT_OVER)
