"""The guided start in the real window. VOLTPLAN_TEST_PICTURES names a folder for screenshots."""

import gzip
import os
import random
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QPushButton

from gui.first_start import GuidedStart, change_map, guided_start, offer_wider_map
from gui.importing.dialog import ImportDialog
from gui.map.surface import MapSurface
from gui.morning.dialog import MorningDialog
from gui.state.jobs import job_board
from solver.model import ArcSettings, Customer, Day
from solver.model.day_state import DayState
from solver.regions import library, region_for
from solver.regions.geometry import Circle
from solver.regions.preparation.prepare import prepare_region
from tests.gui.driving import PATIENCE_MS, finish_jobs
from tests.gui.regions.test_region_dialog import DAY, document, parent, place  # noqa: F401
from tests.regions.map_server import map_server  # noqa: F401
from tests.regions.regions import at, liechtenstein, town_extract  # noqa: F401
from tests.regions.test_getting import coast, maps  # noqa: F401

# ruff: noqa: F811 (fixtures are imported, and then named as arguments)

ORDERS = 70


class Manager:
    """Clicks, counts the clicks, and looks."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.clicks = qtbot, window, 0

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def dialog(self, kind):
        self.until(lambda: any(d.isVisible() for d in self.window.findChildren(kind)))
        return next(dialog for dialog in self.window.findChildren(kind) if dialog.isVisible())

    def click(self, button):
        self.until(lambda: button.isVisible() and button.isEnabled() and not job_board().jobs)
        self.look(button.window())
        self.clicks += 1
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def choose_file(self, path):
        self.clicks += 1
        return str(path), ""

    def look(self, widget, name=""):
        if folder := os.environ.get("VOLTPLAN_TEST_PICTURES"):
            for _ in range(3):
                self.qtbot.wait(300)
                views = widget.findChildren(MapSurface)
                self.until(lambda: all(v.is_idle() for v in views if v.isVisible()))  # noqa: B023
            widget.grab().save(str(Path(folder) / f"{self.clicks:02}{name}.png"))


def write_sheet(path, region):
    houses = region.atlas.rows(
        "SELECT street, number, postcode, town FROM addresses WHERE postcode != '' AND town != '' "
        "AND number GLOB '[0-9]*' ORDER BY street, number, town"
    )
    rows = enumerate(random.Random(1).sample(houses, ORDERS), 1)
    lines = [
        f"Customer {n};{street} {number};{code};{town}" for n, (street, number, code, town) in rows
    ]
    path.write_text("\n".join(["Name;Street;Postcode;Town", *lines]), encoding="utf-8-sig")
    return path


def legs_of(state):
    nodes = {point.id: node for node, point in enumerate(state.day.points)}
    driven = ([stop for stop in r.stops if stop.kind != "break"] for r in state.plan.routes)
    return [(nodes[a.id], nodes[b.id]) for stops in driven for a, b in pairwise(stops)]


def test_from_a_sheet_of_addresses_to_the_drivers_sheets(
    qtbot, window, dialogs, maps, data, liechtenstein, tmp_path, monkeypatch
):
    index = (data / "geo/catalogue/geofabrik-index-v1-2022.json.gz").read_bytes()
    maps.files["/index-v1.json"] = gzip.decompress(index)
    extract = (data / "geo/roads/liechtenstein-2026.osm.pbf").read_bytes()
    for country in ("liechtenstein", "switzerland", "austria"):  # which overlap, here wholly
        maps.files[f"/europe/{country}-latest.osm.pbf"] = extract
    tile = "N47E009.hgt.gz"
    maps.files[f"/skadi/N47/{tile}"] = (data / "measured/elevation" / tile).read_bytes()
    maps.faults["/europe/liechtenstein-latest.osm.pbf"] = ["drop"]
    sheet, pdf = write_sheet(tmp_path / "orders.csv", liechtenstein), tmp_path / "drivers.pdf"
    user = Manager(qtbot, window)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: user.choose_file(sheet))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: user.choose_file(pdf))
    assert not library.prepared_regions()

    user.click(window.start_page.findChild(QPushButton))
    importing = user.dialog(ImportDialog)
    user.click(importing.map_offer.map_button)
    start = user.dialog(GuidedStart)
    user.until(start.go.isEnabled)
    assert start.area.circle.holds((47.07, 9.5)) and start.area.circle.holds((47.24, 9.53))
    assert not maps.calls
    user.click(start.go)
    user.until(start.downloads.isVisible)
    assert start.go.text() == "Download 11 MB"  # three extracts of 3.3 MB, and a tile of 1.5
    assert [path for verb, path, _ in maps.calls if verb == "GET"] == ["/index-v1.json"]
    user.click(start.go)
    user.look(start, "-busy")
    user.until(start.depot.isVisible)
    assert any(span for _, _, span in maps.calls)
    QTest.keyClicks(start.focusWidget(), "Landstrasse 38, Schaan\r")
    user.until(lambda: start.depot.position)
    user.click(start.go)
    user.click(importing.import_button)
    morning = user.dialog(MorningDialog)
    day = window.document.state.day
    window.document.edit_day("Hurry", day.replace(search={"iterations": 200, "threads": 1}))
    user.click(morning.plan_button)
    user.until(lambda: window.document.state.plan and not job_board().jobs)
    user.click(window.toolbar.print_button)
    finish_jobs(qtbot)

    state = window.document.state
    assert user.clicks == 10 and dialogs.texts == []
    assert sum(len(route.customers) for route in state.plan.routes) == ORDERS
    region = region_for(state.day)
    assert region.manifest.addresses == liechtenstein.manifest.addresses
    assert state.day.arcs.source == "roads" and state.day.chargers
    # The orders reach from the Rhine, at about 450 m, up to Malbun at 1,600 m.
    heights = np.concatenate([state.arcs.heights(a, b) for a, b in legs_of(state)])
    assert (heights.min(), heights.max()) == pytest.approx((450, 1600), abs=60)
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
    assert all(f"Customer {n}" in text for n in range(1, ORDERS + 1))


def typed(qtbot, area, text):
    area.town.clear()
    QTest.keyClicks(area.town, text)
    assert area.circle is None
    qtbot.waitUntil(
        lambda: not area._pause.isActive() and not job_board().jobs, timeout=PATIENCE_MS
    )


def test_a_town_is_typed_chosen_or_clicked(qtbot, parent, document, maps):
    document.open(DayState(Day()))
    start = guided_start(parent, document)
    typed(qtbot, start.area, "lund")
    assert start.area.circle == pytest.approx((55.705, 13.19, 25), abs=0.02)
    start.area.km.setValue(40)
    assert start.area.circle.km == 40
    start.map.circle_changed.emit(53.8, -1.55, 30)
    assert (start.area.town.text(), start.area.km.value()) == ("Leeds", 30)
    typed(qtbot, start.area, "Manheim")
    assert not start.go.isEnabled() and start.area.choices.item(0).text() == "Mannheim, Germany"
    typed(qtbot, start.area, "Qxzzy")
    assert "click the place" in start.area.note.text() and start.area.online.isVisible()
    start.map.clicked.emit(47.1, 9.6)
    assert start.area.circle == (47.1, 9.6, 30) and start.go.isEnabled() and not maps.calls
    start.reject()
    assert document.state.day == Day()


def test_a_file_on_a_stick_does_as_well_and_is_then_at_hand(
    qtbot, parent, document, maps, town_extract, monkeypatch
):
    blank = DayState(DAY.replace(depots=()))
    document.open(blank)
    start = guided_start(parent, document)
    start.area.km.setValue(3)
    for file in (__file__, town_extract):
        assert start.area.isVisible()
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, f=file: ([str(f)], ""))
        start.from_file.click()
        finish_jobs(qtbot)
        assert ("ends in .osm.pbf" in start.note.text()) == (file == __file__)
    assert not start.go.isEnabled()
    start.map.clicked.emit(*at(0, 0.5))
    start.go.click()
    day = document.state.day
    assert region_for(day).manifest.circle == (*at(1, 2), 3) and not maps.calls
    assert (day.depots[0].lat, day.depots[0].lon) == at(0, 0.5) and day.vehicles
    document.undo_stack.undo()
    assert document.state.day == blank.day
    again = guided_start(parent, document)
    again.area.km.setValue(3)
    assert again.go.text() == "Use the map that I have"
    again.reject()


def test_a_stop_outside_leads_to_a_wider_map_in_the_same_folder(
    qtbot, parent, document, dialogs, coast, town_extract, tmp_path
):
    prepare_region(town_extract, tmp_path, name="Åby", clip=Circle(*at(1, 1), 3))
    day = DAY.replace(arcs=ArcSettings(source="roads", region=str(tmp_path)))
    document.open(DayState(day))
    assert offer_wider_map(parent, document) and not dialogs.texts
    document.open(DayState(day.replace(customers=(place(Customer, "isle", at(0, 7.5)),))))
    dialogs.answers.append("Widen the map…")
    assert not offer_wider_map(parent, document)
    assert dialogs.texts == ["isle lies outside the map of Åby."]
    start = parent.findChild(GuidedStart)
    assert start.area.circle.km == 13  # 7.3 km to the stop, and 5 to spare
    start.go.click()
    finish_jobs(qtbot)
    coast.faults["/Coast-latest.osm.pbf"] = ["stall"]
    start.go.click()
    qtbot.waitUntil(lambda: not coast.faults["/Coast-latest.osm.pbf"], timeout=PATIENCE_MS)
    start.stop_button.click()
    finish_jobs(qtbot)
    assert "Stopped" in start.note.text() and region_for(day).manifest.circle.km == 3
    start.go.click()
    finish_jobs(qtbot)
    assert document.state.day.arcs.region == str(tmp_path)
    assert region_for(day).manifest.circle.km == 13 and offer_wider_map(parent, document)


def test_a_circle_moved_to_another_town_leaves_the_old_map(
    qtbot, parent, document, coast, town_extract, tmp_path
):
    old = prepare_region(town_extract, tmp_path, clip=Circle(*at(1, 1), 3)).manifest
    document.open(DayState(DAY.replace(arcs=ArcSettings(source="roads", region=str(tmp_path)))))
    start = change_map(parent, document)
    start.map.circle_changed.emit(*at(0, 7), 2)
    for _ in range(2):
        start.go.click()
        finish_jobs(qtbot)
    assert [Path(document.state.day.arcs.region)] == list(library.prepared_regions())
    assert library.open_region(tmp_path).manifest == old
