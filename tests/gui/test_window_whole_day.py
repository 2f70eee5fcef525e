"""A dispatcher's day from end to end, with nothing stood in for but the file dialogs."""

import csv
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTime, QUrl
from PySide6.QtGui import QAction, QColor, QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from gui.first_start import GuidedStart
from gui.importing.dialog import ImportDialog
from gui.morning.dialog import MorningDialog
from gui.shell.main_window import MainWindow
from solver.model import Lock
from solver.model.colours import PALETTE
from solver.storage.day_file import save_day
from tests.gui.driving import (
    PATIENCE_MS,
    ROOT,
    dialog_of,
    drag,
    finish_jobs,
    line_of,
    open_and_plan,
    order_menu,
    pick,
    rounds,
    small_day,
    type_in,
)

SHEET = """Order;Customer;Latitude;Longitude;Weight (kg);Time window
001;Bakery;55,70;13,10;100;8-9
002;Florist;55,72;13,05;100;
003;Kiosk;55,68;13,00;100;13-15
004;School;55,70;13,30;100;8-9
005;Dentist;55,72;13,35;100;
006;Garage;55,68;13,40;100;13-15
"""
IDS = ["001", "002", "003", "004", "005", "006"]


def finish_import(qtbot, window):
    dialog = dialog_of(qtbot, window, ImportDialog)
    qtbot.waitUntil(dialog.is_idle, timeout=PATIENCE_MS)
    dialog.import_button.click()


def import_as_newcomer(qtbot, window, tmp_path, monkeypatch):
    (tmp_path / "orders.csv").write_text(SHEET)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (tmp_path / "orders.csv", ""))
    window.commands.import_orders.trigger()
    finish_import(qtbot, window)
    setup = dialog_of(qtbot, window, GuidedStart)
    type_in(setup.vans.form, "count", "2", enter=False)
    setup.skip.click()
    setup.depot.place(55.7, 13.2)
    setup.go.click()
    dialog_of(qtbot, window, MorningDialog).look_button.click()
    assert [order.id for order in window.document.state.day.customers] == IDS


def search_settings(window):
    page = window.editors.show_page("Rules")
    page.search.set_open(True)
    return page.search.content.layout().itemAt(0).widget()


def exported_rows(qtbot, window, path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    window.export_menu.findChild(QAction, "csv").trigger()
    finish_jobs(qtbot)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_import_edit_a_cost_plan_stop_and_export(qtbot, window, dialogs, tmp_path, monkeypatch):
    import_as_newcomer(qtbot, window, tmp_path, monkeypatch)
    type_in(window.editors.show_page("Costs").form, "vehicle", "123")
    settings = search_settings(window)
    type_in(settings, "seconds", "900")
    settings.editors["stop_early"].box.click()

    window.toolbar.plan_button.click()
    qtbot.waitUntil(lambda: window.document.state.plan is not None, timeout=PATIENCE_MS)
    qtbot.waitUntil(window.status.stop_button.isVisible)
    assert window.planner.running
    window.status.stop_button.click()
    finish_jobs(qtbot)

    plan = window.document.state.plan
    assert sorted(order for route in plan.routes for order in route.customers) == IDS
    assert plan.feasible and plan.costs["vehicle"] == 123 * len(plan.routes)
    rows = exported_rows(qtbot, window, tmp_path / "out.csv", monkeypatch)
    names = {order.name: order.id for order in window.document.state.day.customers}
    written = [names[text] for row in rows for text in row if text in names]
    assert written == [order for route in plan.routes for order in route.customers]
    assert dialogs.texts == []


def test_a_whole_day_from_import_to_history(qtbot, window, dialogs, tmp_path, monkeypatch):
    document = window.document
    import_as_newcomer(qtbot, window, tmp_path, monkeypatch)
    type_in(search_settings(window), "iterations", "200")
    window.commands.plan.trigger()
    finish_jobs(qtbot)
    planned, van = document.state.plan, document.van_of("003")

    other = next(other for other in document.state.day.vans if other != van)
    drag(qtbot, window, "003", window.routes.tree.group(other))
    assert document.van_of("003") == other and document.state.plan.cost > planned.cost
    window.commands.undo.trigger()
    assert document.state.plan is planned
    pick(order_menu(window, "003"), "Lock to")
    assert document.state.day.locks == (Lock(vehicle=van, stops=("003",)),)

    window.commands.risk.trigger()
    risk = window.panels.show_panel("Risk")
    qtbot.waitUntil(window.panels.is_idle, timeout=PATIENCE_MS)
    risk.simulate_button.click()
    finish_jobs(qtbot)
    assert (risk.result.runs, len(risk.result.vans)) == (10_000, len(planned.routes))

    window.commands.replan.trigger()
    replan = dialog_of(qtbot, window)
    replan.time.setTime(QTime(11, 0))
    replan.run_button.click()
    qtbot.waitUntil(replan.use_button.isEnabled, timeout=PATIENCE_MS)
    replan.use_button.click()
    finish_jobs(qtbot)
    done = {stop.id for state in document.state.day.under_way for stop in state.done}
    assert done >= {"001", "004"} and "003" not in done and document.van_of("003") == van
    assert line_of(window, "001").line.remark == "done"
    noon, noon_rounds = document.state.plan, rounds(window)
    rows = exported_rows(qtbot, window, tmp_path / "noon.csv", monkeypatch)
    assert sum("Kiosk" in row for row in rows) == 1

    dialogs.answers = ["Don't save"]
    assert window.close() and len(dialogs.texts) == 1
    later = MainWindow()
    try:
        later.commands.history.trigger()
        later.show()
        history = dialog_of(qtbot, later)
        finish_jobs(qtbot)
        history.table.selectRow(0)
        history.open_button.click()
        finish_jobs(qtbot)
        assert later.has_day and rounds(later) == noon_rounds
        assert later.document.state.plan.cost == pytest.approx(noon.cost)
    finally:
        later.shut_down()
        later.deleteLater()


def test_a_dropped_day_opens_and_pasted_rows_are_imported(qtbot, window, tmp_path):
    save_day(small_day(customers=[]), tmp_path / "fleet.yaml")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "fleet.yaml")])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *held))
    qtbot.waitUntil(lambda: window.has_day, timeout=PATIENCE_MS)
    QApplication.clipboard().setText(SHEET.replace(";", "\t"))
    window.commands.paste.trigger()
    finish_import(qtbot, window)
    day = window.document.state.day
    assert (day.name, [order.id for order in day.customers]) == ("Tuesday", IDS)


def test_every_desk_entry_opens_its_dialog(qtbot, window, dialogs):
    open_and_plan(qtbot, window)
    do, titles = window.commands, set()
    for action in (do.roads, do.add_region, do.alternatives, do.what_if, do.compare):
        action.trigger()
        dialog = dialog_of(qtbot, window)
        titles.add(dialog.windowTitle())
        dialog.reject()
        finish_jobs(qtbot)
    assert len(titles) == 5 and dialogs.texts == []


def screenshot(*arguments):
    command = [sys.executable, "-m", "gui", "open", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ, capture_output=True, text=True)


def test_the_screenshot_shows_each_van_in_one_colour_on_map_and_curves(tmp_path):
    *orders, last = small_day().customers  # moved, or one curve would hide the other
    orders.append(last.replace(lat=55.9, service_min=60))
    vans = [van.replace(reload_min=600) for van in small_day().vehicles]  # so no advice takes room
    save_day(small_day(customers=orders, vehicles=vans), tmp_path / "day.yaml")
    result = screenshot(tmp_path / "day.yaml", "--solve", "--screenshot", tmp_path / "day.png")
    assert result.returncode == 0, result.stderr
    image = QImage(str(tmp_path / "day.png"))
    assert (image.width(), image.height()) == (1366, 768)

    def van_colours_in(left, top, right, bottom):
        pixels = {image.pixel(x, y) for x in range(left, right) for y in range(top, bottom)}
        return {colour for colour in PALETTE if QColor(colour).rgb() in pixels}

    on_map, on_curves = van_colours_in(60, 70, 940, 540), van_colours_in(70, 590, 940, 715)
    assert on_map == on_curves and len(on_map) == 2


def test_a_screenshot_of_a_bad_file_exits_with_its_fault(tmp_path):
    (tmp_path / "bad.yaml").write_text("format: 1\ndepots: [{id: a, lat: 99, lon: 0}]")
    result = screenshot(tmp_path / "bad.yaml", "--screenshot", tmp_path / "day.png")
    assert result.returncode == 2 and "bad.yaml" in result.stderr and "lat" in result.stderr
    assert "Traceback" not in result.stderr and not (tmp_path / "day.png").exists()
