import datetime

import pytest
from PySide6.QtCore import Qt

from gui.evening import EveningPage
from gui.state.document import Document
from gui.state.jobs import job_board
from gui.widgets.theme import Note
from solver.analysis.replan import replan
from solver.arcs import build_arcs
from solver.firm.learning import taught
from solver.firm.left_over import undelivered_ids
from solver.firm.store import Firm
from solver.importing.trips import load_trips
from solver.model.clock import format_clock
from solver.model.day_state import DayState
from solver.model.events import Changes
from tests.analysis.days import VAN, at, day_of, plan_of

STOPS = [at(f"c{n}", 3 * (n % 4), 3 * (n // 4 + 1)) for n in range(12)]
DAY = day_of(STOPS, date=datetime.date(2027, 3, 2))


@pytest.fixture
def ask(qtbot, monkeypatch, tmp_path):
    monkeypatch.setenv("VOLTPLAN_HOME", str(tmp_path))
    document, arcs = Document(), build_arcs(DAY)
    plan = plan_of(DAY, arcs, {"van": [stop["id"] for stop in STOPS]})
    document.open(DayState(DAY, plan, arcs, DAY))

    def ask():
        qtbot.addWidget(page := EveningPage(document))
        page.show()
        return page, plan.routes[0].stops[-1]

    return ask


def press(qtbot, button):
    button.click()
    qtbot.waitUntil(lambda: not job_board().jobs, timeout=30_000)


def tomorrows_consumption():
    return taught(Firm(), DAY).vehicles[0].consumption_kwh_per_km


def test_an_evening_is_compared_learned_mended_and_undone(ask, qtbot):
    dialog, home = ask()
    boxes = dialog.form.boxes["van"]
    boxes["home"].setText(format_clock(home.arrival + 20 * 60))
    boxes["soc"].setText(f"{100 * home.soc_arrival - 6:.0f}")
    assert boxes["home"].remark.text() == f"planned {format_clock(home.arrival)}, +20 min"
    model = dialog.orders.view.model()
    model.setData(model.index(2, 1), Qt.CheckState.Checked, Qt.ItemDataRole.CheckStateRole)
    press(qtbot, dialog.save_button)
    assert "van is now planned with" in dialog.show_learned().learned.toPlainText()
    assert undelivered_ids(Firm(), DAY) == {"c2"}
    learned = tomorrows_consumption()
    assert VAN["consumption_kwh_per_km"] < learned < 0.215
    dialog.close()

    again, _ = ask()
    assert again.form.boxes["van"]["soc"].text() == f"{100 * home.soc_arrival - 6:.0f}"
    press(qtbot, again.save_button)
    again = again.show_learned()
    assert (tomorrows_consumption(), again.lessons.count()) == (learned, 1)
    assert undelivered_ids(Firm(), DAY) == {"c2"}
    press(qtbot, again.undo_button)
    assert taught(Firm(), DAY) == DAY
    assert again.learned.toPlainText() == "Nothing is learned yet."


def test_a_slip_is_named_and_leaving_keeps_what_was_typed(ask, qtbot):
    dialog, _ = ask()
    dialog.form.boxes["van"]["soc"].setText("450")
    press(qtbot, dialog.save_button)
    assert "Charge left, %: '450' is not a number from 0 to 100" in dialog.note.text()
    assert not Firm().exists
    dialog.form.boxes["van"]["soc"].setText("45")
    dialog.hide()
    assert ask()[0].form.boxes["van"]["soc"].text() == "45"


def test_a_log_is_learned_once(ask, qtbot, tmp_path):
    rows = [f"van,2027-02-{day:02},100,26,15" for day in range(1, 11)]
    (tmp_path / "log.csv").write_text("\n".join(["van,start,km,kwh,temperature_c", *rows]), "utf-8")
    dialog = ask()[0].show_learned()
    found = []
    for _ in range(2):
        dialog.learn_from_trips(load_trips(tmp_path / "log.csv"), "log.csv")
        qtbot.waitUntil(lambda: not job_board().jobs, timeout=30_000)
        found.append(tomorrows_consumption())
    assert 0.23 < found[0] == found[1]
    assert "nothing new" in dialog.learned.toPlainText()


def test_a_van_that_was_taken_out_has_no_time_home(qtbot):
    day = day_of(STOPS, date=DAY.date, vehicles=[VAN | {"count": 2}], search={"iterations": 20})
    plan = plan_of(day, build_arcs(day), {"van-1": [stop["id"] for stop in STOPS]})
    new = replan(day, plan, Changes(at=plan.routes[0].stops[3].start, vans_out=["van-1"]))
    document = Document()
    document.open(DayState(new.day, new.plan, new.arcs, new.day))
    qtbot.addWidget(page := EveningPage(document))
    page.show()
    assert "home" not in page.form.boxes["van-1"] and "home" in page.form.boxes["van-2"]
    assert any(note.text().startswith("Taken out at c2") for note in page.form.findChildren(Note))
