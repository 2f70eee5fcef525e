"""The week in the window."""

from gui.state.document import Document
from gui.week import WeekPage
from gui.week.fleet_dialog import FleetDialog
from solver.firm import dates
from tests.firm.firms import MONDAY, WEDNESDAY
from tests.firm.test_week import recorded, short_search  # noqa: F401
from tests.gui.driving import dialog_of, finish_jobs


def test_from_the_weeks_sums_to_another_fleet(qtbot, monkeypatch):
    monkeypatch.setattr(dates, "today", lambda: WEDNESDAY)
    recorded(MONDAY)
    qtbot.addWidget(page := WeekPage(Document()))
    page.show()
    finish_jobs(qtbot)
    total = page.view.tabs.widget(0).rows()[-1]
    assert [total.text(column) for column in range(4)] == ["Total", "12", "0", "186.00"]
    assert "No record for 2027-03-02 to 2027-03-07." in page.view.notes.text()
    page.fleet_button.click()
    dialog = dialog_of(qtbot, page, FleetDialog)
    dialog.own["b"].setCurrentText("Without this van")
    dialog.run_button.click()
    finish_jobs(qtbot)
    missed = dialog.view.tabs.widget(0).rows()[1]
    assert [missed.text(column) for column in range(4)] == ["Missed", "0", "5", "5"]
