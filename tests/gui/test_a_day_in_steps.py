"""A day of a firm in the real window, from the sheet to the plug sheet, with its clicks counted."""

from pypdf import PdfReader
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest

from gui.morning.dialog import MorningDialog
from gui.shell.steps import Step
from tests.firm.firms import MONDAY, founded
from tests.gui.driving import finish_jobs
from tests.gui.test_three_mornings import FIRST_SHEET, Dispatcher

HUB = {"id": "hub", "lat": 55.7, "lon": 13.2}
VAN = {"battery_kwh": 60, "consumption_kwh_per_km": 0.2, "capacity": {"kg": 200}}
CREW = {"EV 1": "Kim", "EV 2": "Alex", "EV 3": "Sam"}


def text_of(path):
    return " ".join(page.extract_text() for page in PdfReader(path).pages)


def test_a_morning_a_sick_driver_and_an_evening(qtbot, tmp_path, monkeypatch, dialogs):
    monkeypatch.setattr(QDesktopServices, "openUrl", bool)
    founded(
        depots=[HUB | {"tariff": [{"window": "00:00-06:00", "price": 0.1}]}],
        vehicles=[{"id": van, "driver": driver, **VAN} for van, driver in CREW.items()],
        chargers=[HUB | {"id": "post", "power_kw": 11, "stalls": 3}],
    )
    user, sheets = Dispatcher(qtbot, tmp_path, monkeypatch), tmp_path / "2027-03-01-drivers.pdf"
    with user.on(MONDAY) as window:
        user.click(user.drop(FIRST_SHEET).import_button)
        user.click(user.sees(MorningDialog).plan_button)
        finish_jobs(qtbot)
        user.click(window.toolbar.print_button)
        finish_jobs(qtbot)
        sick = window.document.state.plan.routes[0].vehicle
        assert user.clicks == 4 and CREW[sick] in text_of(sheets)

        user.clicks = 0
        page = user.go_to(Step.UNDER_WAY)
        user.click(page.buttons["sick"])
        user.click(page.question.buttons[sick])
        finish_jobs(qtbot)
        user.click(page.outcome.sheets_button)
        finish_jobs(qtbot)
        plan = window.document.state.plan
        assert user.clicks == 5 and sum(len(route.customers) for route in plan.routes) == 4
        assert CREW[sick] not in text_of(sheets) and "Bakery" in text_of(sheets)

        user.clicks = 0
        page, van = user.go_to(Step.EVENING), plan.routes[0].vehicle
        QTest.keyClicks(page.form.boxes[van]["soc"], "23")
        user.click(page.sheet_button)
        finish_jobs(qtbot)
        (plugs,) = tmp_path.glob("*plugs.pdf")
        assert user.clicks == 3 and van in text_of(plugs) and "23%" in text_of(plugs)

        week = user.go_to(Step.WEEK)
        assert week.isVisible() and dialogs.texts == []
