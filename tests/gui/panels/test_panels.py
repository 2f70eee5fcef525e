import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPalette, QTextDocument, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from gui.panels.cost_curve import CostCurve
from gui.panels.scales import CLOCK, figures
from gui.panels.tabs import Topic
from gui.panels.timeline import activities
from gui.state.document import Selection
from gui.widgets.plan_labels import chance
from solver.model import CostFunction, Margin, Progress
from solver.model.clock import HOUR
from solver.model.colours import PALETTE
from solver.model.costs import MEASURES
from tests.gui.panels.days import MARKUP, paper_state


@pytest.fixture
def paper(document):
    document.open(paper_state())
    return document


def details_at(chart, x, y):
    target = chart.target_at(chart.pixel_of((x, y)))
    return target and target.details()


def colour_at(chart, x, y):
    return chart.view.grab().toImage().pixelColor(chart.pixel_of((x, y)).toPoint()).name().upper()


def click(qtbot, chart, x, y):
    position = chart.pixel_of((x, y)).toPoint()
    qtbot.mouseClick(chart.view.viewport(), Qt.MouseButton.LeftButton, pos=position)


@pytest.mark.parametrize("title", Topic)
def test_an_empty_panel_says_what_to_do(show, title):
    panel = show(title)
    assert panel.hint.isVisible() and panel.hint.text().startswith("Plan the day to")


def test_the_tabs_are_made_without_pyqtgraph():
    code = (
        "import sys, gui.panels, gui.panels.cost_curve, gui.desk; print('pyqtgraph' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_the_battery_curve_passes_through_the_plan(show, paper):
    chart = show("Battery").chart
    assert (
        details_at(chart, 8.5 * HOUR, 0.8)
        == f"van-1: driving to {MARKUP}\n80.0 km in 1 h 00 min, 16.0 kWh"
    )
    assert "20.0 kWh in 40 min, from 30% to 80%" in details_at(chart, (11 + 1 / 3) * HOUR, 0.55)
    assert details_at(chart, 12.5 * HOUR, 0.05) is None
    assert PALETTE[0] in {colour_at(chart, 9.5 * HOUR, 0.6 + off) for off in (-0.005, 0, 0.005)}


def test_a_break_during_a_charge_does_not_turn_the_curve_back(show, paper):
    for title in ("Battery", "Load"):
        assert all(x0 <= x1 for (x0, _, x1, _), *_ in show(title).chart.targets)


def test_broken_limits_are_marked_where_they_occur(show, paper):
    battery, timeline = show("Battery").chart, show("Timeline").chart
    assert colour_at(battery, 10 * HOUR, 0.1) == battery.inks.broken
    assert "⚠ 10% at hub" in details_at(battery, 10 * HOUR, 0.1)
    assert colour_at(timeline, 10 * HOUR, 0.9) == timeline.inks.broken
    load = show("Load")
    load.dimension.setCurrentText("kg")
    load.dimension.activated.emit(1)
    assert colour_at(show("Load").chart, 8 * HOUR, 120) == load.chart.inks.broken
    assert load.key.entries[0].text == "Capacity 100 kg"


def test_unlike_vans_are_each_shown_against_their_own_capacity(show, document):
    state = paper_state()
    van = state.day.vehicles[0].replace(count=1)
    sizes = {"van-1": 4, "van-2": 10}
    day = state.day.replace(
        vehicles=[van.replace(id=i, capacity={"boxes": n}) for i, n in sizes.items()]
    )
    document.open(replace(state, day=day, planned_day=day))
    assert "3 boxes" in details_at(show("Load").chart, 8 * HOUR, 3 / 4)


def test_a_zoom_outlasts_a_new_plan_but_not_a_double_click(qtbot, show, paper):
    chart = show("Battery").chart
    whole, viewport, at = chart.box.viewRange()[0], chart.view.viewport(), QPointF(400, 60)
    buttons, keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = (QPoint(), QPoint(0, 360), buttons, keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(viewport, QWheelEvent(at, viewport.mapToGlobal(at), *turn))
    paper.edit("Another plan", plan=paper.state.plan.model_copy())
    low, high = show("Battery").chart.box.viewRange()[0]
    assert whole[0] < low < high < whole[1]
    qtbot.mouseDClick(viewport, Qt.MouseButton.LeftButton, pos=at.toPoint())
    qtbot.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=at.toPoint())
    assert chart.box.viewRange()[0] == pytest.approx(whole)


def test_a_tooltip_shows_a_name_as_it_was_typed(show, paper):
    chart = show("Battery").chart
    position = chart.pixel_of((9 * HOUR, 0.6)).toPoint()
    viewport = chart.view.viewport()
    QApplication.sendEvent(
        viewport, QHelpEvent(QEvent.Type.ToolTip, position, viewport.mapToGlobal(position))
    )
    page = QTextDocument()
    page.setHtml(QToolTip.text())
    QToolTip.hideText()
    assert page.toPlainText().startswith(f"van-1: {MARKUP}\nArrives 09:00, leaves 10:00")


def test_a_click_selects_and_the_other_panels_follow(qtbot, show, paper):
    click(qtbot, show("Battery").chart, 9 * HOUR, 0.4)
    assert paper.selection == Selection("van-2", "customer", "b")
    costs = show("Costs")
    assert costs.van_total.text() == "van-2 costs 50.00 EUR"
    assert costs.by_attribute.notes[0] == "50.00 of 200.00 EUR"
    click(qtbot, show("Timeline").chart, 12.5 * HOUR, 3)
    assert paper.selection == Selection()


def test_an_order_selected_without_its_van_is_found(show, paper):
    paper.select(Selection(None, "customer", "b"))
    assert [entry.text for entry in show("Battery").key.entries if entry.selected] == ["van-2"]


def test_the_arrow_keys_walk_through_vans_and_stops(qtbot, show, paper):
    panel, seen = show("Timeline"), []
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Escape):
        qtbot.keyClick(panel, key)
        seen.append(paper.selection)
    assert seen == [
        Selection("van-1"), Selection("van-2"), Selection("van-2", "customer", "b"), Selection(),
    ]  # fmt: skip


def test_the_timeline_accounts_for_the_whole_shift():
    route = paper_state().plan.routes[0]
    doings = [doing for index in range(5) for doing in activities(route, index)]
    assert [(name, start / 60, end / 60) for name, start, end in doings] == [
        ("driving", 480, 540), ("waiting", 540, 570), ("service", 570, 600), ("driving", 600, 660),
        ("charging", 660, 700), ("break", 660, 690), ("driving", 700, 780),
    ]  # fmt: skip


def test_each_stop_can_be_seen_against_its_window(show, paper):
    show("Timeline").by_stop.click()
    panel = show("Timeline")
    assert (panel.chart.labels[1], panel.chart.notes[1]) == (MARKUP, "09:30–10:30")
    window = next(entry.colour for entry in panel.key.entries if entry.text == "Window")
    assert colour_at(panel.chart, 10.3 * HOUR, 1) == window.upper()
    assert colour_at(panel.chart, 10.7 * HOUR, 1) != window.upper()


def test_costs_are_listed_dearest_first_and_add_up(show, paper):
    panel = show("Costs")
    assert list(zip(panel.by_attribute.labels, panel.by_attribute.notes, strict=True)) == [
        ("Working time", "200.00 EUR"),
        ("Skipped orders", "30.00 EUR"),
        ("Public charging", "10.00 EUR"),
    ]
    assert panel.by_van.notes == ["160.00 EUR", "50.00 EUR"]
    assert (
        details_at(panel.by_attribute, 175, 0) == "van-2: Working time\n50.00 EUR, 25% of this bar"
    )


def test_a_selected_van_is_scrolled_into_view(show, document):
    state = paper_state()
    day = state.day.replace(vehicles=[state.day.vehicles[0].replace(count=100)])
    routes = [state.plan.routes[0].replace(vehicle=van) for van in day.vans]
    document.open(replace(state, day=day, planned_day=day, plan=state.plan.replace(routes=routes)))
    assert show("Timeline").chart.box.viewRange()[1][1] < 20
    document.select(Selection("van-70"))
    top, bottom = show("Timeline").chart.box.viewRange()[1]
    assert top < 69 < bottom
    assert show("Battery").key.laid_out()[-1][0].text.endswith("more")


def test_only_the_panel_on_view_draws_and_only_the_latest_plan(qtbot, show, paper, monkeypatch):
    hidden, seen, drawn = show("Battery"), show("Costs"), []
    for panel in (hidden, seen):
        monkeypatch.setattr(
            panel, "draw_plan", lambda _, plan, p=panel: drawn.append((p, plan.cost))
        )
    for cost in range(50):
        paper.show(replace(paper.state, plan=paper.state.plan.replace(cost=cost)))
    show("Costs")
    assert drawn == [(seen, 49)]


def test_a_plan_is_drawn_with_the_day_that_it_was_made_for(show, paper):
    paper.edit("Remove the vans", day=paper.state.day.replace(vehicles=()))
    assert show("Battery").key.entries[0].text == "Reserve 20%"


def test_charts_follow_a_change_to_the_dark_theme(qapp, show, paper):
    show("Battery")
    light, dark = qapp.palette(), QPalette(QColor("#303030"))
    dark.setColor(QPalette.ColorRole.Base, QColor("#101010"))
    qapp.setPalette(dark)
    try:
        qapp.processEvents()
        assert colour_at(show("Battery").chart, 12.4 * HOUR, 0.1) == "#101010"
    finally:
        qapp.setPalette(light)


def test_the_search_curve_holds_what_came_before_it_was_opened(show, paper):
    plans = [paper.state.plan.replace(cost=cost) for cost in (400, 300)]
    for seconds, best in ((0.1, None), (0.5, plans[0]), (1, plans[1]), (2, plans[1])):
        paper.progressed.emit(Progress(seconds, 0.0, 0, best))
    panel = show("Search")
    assert panel.summary.text().startswith("Best: 300.00 EUR, found after 1.0 s of 2.0 s.")
    assert "25.0% under" in panel.summary.text()
    assert details_at(panel.chart, 0.5, 400) == "After 0.5 s: 400.00 EUR\n2 vans"
    paper.progressed.emit(None)
    assert show("Search").hint.isVisible()


def test_a_cost_curve_shows_the_jump_and_what_is_forbidden(qtbot):
    curve = CostCurve()
    qtbot.addWidget(curve)
    function = CostFunction(rate=60, threshold=10, jump=5, limit=30)
    curve.show_function(function, MEASURES["lateness"], "SEK")
    curve.resize(400, 200)
    curve.show()
    curve.grab()
    assert details_at(curve.chart, 10, 0) == "10 min: 0.00 SEK"
    assert details_at(curve.chart, 30, 25) == "30 min: 25.00 SEK"  # 5 + 20 minutes at 1 a minute
    assert colour_at(curve.chart, 43, 2) == curve.chart.inks.faded(curve.chart.inks.broken).upper()
    curve.show_margin(Margin(cost=80, half=15), "min", "SEK")
    qtbot.waitUntil(lambda: not curve.outdated)
    assert details_at(curve.chart, 15, 40) == "15 min: 40.00 SEK"


@pytest.mark.parametrize(
    "function",
    [
        CostFunction(),
        CostFunction(hard=True),
        CostFunction(threshold=20, limit=5),
        CostFunction(rate=1e9, limit=1e9, power=4),
        CostFunction(rate=1e-300, limit=1e-300, power=0.1),
    ],
)
def test_any_valid_cost_function_can_be_drawn(qtbot, function):
    curve = CostCurve()
    qtbot.addWidget(curve)
    curve.show_function(function, MEASURES["distance"], "EUR")
    curve.show()
    curve.grab()
    assert curve.content.isVisible() and curve.chart.targets


def test_ticks_fall_on_round_values():
    labels = [label for _, label in CLOCK.ticks(22.2 * HOUR, 25.1 * HOUR, 4)]
    assert labels == ["23:00", "00:00 +1", "01:00 +1"]
    assert [label for _, label in figures("kg").ticks(-5, 1100, 3)] == [
        "0 kg",
        "500 kg",
        "1,000 kg",
    ]


def test_a_small_chance_is_not_shown_as_none():
    assert [*map(chance, (0, 0.001, 0.25, 0.999, 1))] == [
        "0%",
        "under 1%",
        "25%",
        "over 99%",
        "100%",
    ]
