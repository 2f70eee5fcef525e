"""The window by the steps of a day: what is on view, and how one gets about."""

import random

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QTabBar,
    QWidget,
)

from gui.editing.tabs import Page
from gui.map import MapView
from gui.panels.tabs import Topic
from gui.shell.preferences import follow_preferences
from gui.shell.steps import Step
from gui.widgets.formatting import distance, use_miles
from gui.widgets.offer_strip import Offer
from solver import solve
from solver.model.day_state import DayState
from solver.model.fields import fields_of
from solver.model.words import use_language
from solver.storage.settings import load_settings, save_settings
from tests.gui.driving import finish_jobs, open_and_plan, pick, small_day

ALT, LEFT = Qt.KeyboardModifier.AltModifier, Qt.MouseButton.LeftButton


@pytest.fixture(autouse=True)
def no_browser(monkeypatch):
    monkeypatch.setattr(MapView, "showEvent", lambda *_: None)


def busy_day(vans):
    chance = random.Random(1)
    orders = [
        {"id": f"o{n}", "lat": chance.uniform(55.6, 55.8), "lon": chance.uniform(13, 13.4)}
        | {"demand": {"parcels": 1}}
        for n in range(150)
    ]
    van = {"battery_kwh": 60, "consumption_kwh_per_km": 0.2, "capacity": {"parcels": 150 // vans}}
    fleet = [{"id": f"EV {n}", "driver": f"Driver {n}", **van} for n in range(vans)]
    day = small_day(customers=orders, vehicles=fleet)
    return DayState(day, solve(day, iterations=1, threads=1), None, day)


def on_view(widget, kind):
    return [child for child in widget.findChildren(kind) if child.isVisible()]


@pytest.mark.parametrize("vans", [5, 10])
def test_the_map_leads_and_the_whole_crew_is_on_view_even_with_notices(qtbot, window, vans):
    window.document.open(busy_day(vans))
    window.advice.offer(*(Offer(f"Advice {n}", "Apply", bool) for n in range(3)))
    window.document.notice.emit("One thing.\nAnother thing.")
    qtbot.waitUntil(lambda: window.routes.width() == 400 and window.panels.is_idle())
    assert window.size().toTuple() == (1366, 768)
    assert window.map.width() * window.map.height() >= 0.4 * 1366 * 768
    tree = window.routes.tree
    assert sorted(group.line.text for group in tree.groups()) == [
        f"Driver {n}" for n in range(vans)
    ]
    assert all(tree.viewport().rect().contains(tree.visualItemRect(g)) for g in tree.groups())
    assert all(group.line.facts.startswith(f"{150 // vans} stops · 08:") for group in tree.groups())
    tabs = sum(bar.count() for bar in on_view(window, QTabBar)) + len(on_view(window, QComboBox))
    assert tabs + len(on_view(window.toolbar, QAbstractButton)) <= 12


def test_each_step_leads_to_the_next(qtbot, window):
    bar = window.toolbar
    assert [bar.tabs.isTabEnabled(step) for step in Step] == [True] + [False] * 4 + [True]
    window.document.open(DayState(small_day()))
    assert window.editors.isVisible() and window.map.isVisible() and not window.routes.isVisible()
    assert bar.plan_button.text().strip() == "Plan the day" and not bar.next_button.isVisible()
    bar.plan_button.click()
    finish_jobs(qtbot)
    assert window.routes.isVisible() and window.panels.isVisible()
    assert not (window.editors.isVisible() or bar.plan_button.isVisible())
    assert window.pages.built == {}
    QTest.mouseClick(bar.next_button, LEFT)
    assert window.pages.built[Step.SEND].isVisible() and bar.tabs.currentIndex() == Step.SEND
    window.commands.undo.trigger()
    assert bar.tabs.currentIndex() == Step.PLAN and not bar.tabs.isTabEnabled(Step.SEND)


def test_the_cost_forms_are_one_click_away_and_leave_the_plan_on_view(qtbot, window):
    open_and_plan(qtbot, window)
    QTest.mouseClick(window.toolbar.costs_button, LEFT)
    assert window.editors.built[Page.COSTS].isVisible() and window.routes.isVisible()
    QTest.mouseClick(window.toolbar.costs_button, LEFT)
    assert not window.editors.isVisible()


def test_notices_take_turns_in_one_place(qtbot, window):
    window.document.open(DayState(small_day()))
    window.advice.offer(Offer("First", "Apply", bool), Offer("Second", "Apply", bool))
    window.document.notice.emit("Saved.")
    board, seen = window.status.board, []
    parts = [window.notices, *window.advice.buttons, window.map.banner]
    for _ in parts:
        seen.append([part for part in parts if part.isVisible()])
        QTest.mouseClick(board.next_button, LEFT)
    assert seen == [[part] for part in parts] and board.next_button.text() == "1 of 4 ›"
    for strip in (window.notices, window.advice, window.map.banner):
        strip.hide()
    assert window.status.roads.isVisible() and not board.next_button.isVisible()


def name_of(control):
    text = control.text() if isinstance(control, QAbstractButton) else ""
    if isinstance(control, QTabBar):
        text = control.tabText(control.currentIndex())
    labels = [label for label in control.window().findChildren(QLabel) if label.buddy() is control]
    return control.accessibleName() or text or "".join(label.text() for label in labels)


def controls_in(widget):
    """Without the parts that Qt puts inside a control."""
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QTabBar)
    return [
        child
        for child in on_view(widget, QWidget)
        if isinstance(child, kinds)
        and not isinstance(child, QHeaderView)
        and not isinstance(child.parent(), kinds)
    ]


def test_every_step_is_reached_by_a_key_and_its_controls_by_tab_and_by_name(qtbot, window):
    open_and_plan(qtbot, window)
    with qtbot.waitActive(window):
        window.activateWindow()
    for step in Step:
        QTest.keyClick(window, str(step + 1), ALT)
        finish_jobs(qtbot)
        assert window.steps.current is step
        controls = controls_in(window)
        assert [control for control in controls if not name_of(control)] == [], step
        reached = set()
        window.toolbar.tabs.setFocus()
        for _ in range(3 * len(controls)):
            QTest.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
            reached.add(window.focusWidget())
        # The map's arrows have keys of their own, and arrow keys move within a group of buttons.
        missed = [
            name_of(control)
            for control in controls
            if control.isEnabled()
            and control not in reached
            and control.parent() is not window.map
            and not (
                isinstance(control, QAbstractButton)
                and (control.autoExclusive() or control.group())
            )
        ]
        assert missed == [], step


def test_the_controls_of_every_list_form_and_chart_have_names(qtbot, window):
    open_and_plan(qtbot, window)
    for show, keys in ((window.editors.show_page, Page), (window.panels.show_panel, Topic)):
        for key in keys:
            page = show(key)
            qtbot.waitUntil(window.panels.is_idle)
            finish_jobs(qtbot)
            assert [control for control in controls_in(page) if not name_of(control)] == [], key


@pytest.fixture
def start_in(qapp, monkeypatch):
    monkeypatch.setattr(qapp, "installTranslator", bool)
    before = QLocale()
    yield lambda system: follow_preferences(qapp, QLocale(system))
    use_language("en")
    fields_of.cache_clear()
    use_miles(False)
    QLocale.setDefault(before)


def test_sheets_are_in_the_windows_language_until_another_is_chosen(window, start_in):
    start_in("de_DE")
    assert load_settings().language == "de"
    pick(window.findChild(QMenu, "window_language"), "Svenska")
    assert load_settings().language == "sv"
    save_settings(load_settings().replace(language="pl"))
    start_in("de_DE")
    pick(window.findChild(QMenu, "window_language"), "Français")
    assert load_settings().language == "pl"


def test_language_and_miles_follow_the_system_until_they_are_chosen(window, start_in):
    assert (start_in("sv_SE"), distance(16.1, 1)) == ("sv", "16,1 km")
    assert (start_in("en_GB"), distance(16.1, 1)) == ("en", "10.0 mi")
    assert start_in("ja_JP") == "en"
    pick(window.findChild(QMenu, "window_language"), "Svenska")
    pick(window.findChild(QMenu, "miles"), "Kilometres")
    assert "next start" in window.notices.label.text()
    assert (start_in("en_US"), distance(16.1, 1)) == ("sv", "16,1 km")
