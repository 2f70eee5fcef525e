"""The list of drivers, and what it and the charts say of a stop."""

import colorsys
import datetime
import json
from itertools import combinations

import pytest
from PySide6.QtGui import QColor

from gui.desk.history import HistoryDialog
from gui.editing.tabs import EditorTabs, Page
from gui.panels.tabs import PanelTabs, Topic
from gui.routes.tree import RouteTree
from gui.state.document import Document
from gui.widgets.plan_labels import stop_details
from solver import build_arcs, solve
from solver.analysis.replan import replan
from solver.exports.handover import Handover
from solver.exports.maps.scene import plan_json
from solver.firm.history import History
from solver.firm.morning import VanLine, with_vans
from solver.model.clock import format_clock
from solver.model.colours import PALETTE, van_colours
from solver.model.day_state import DayState
from solver.model.events import Changes
from tests.gui.driving import cell, small_day

VAN = {"battery_kwh": 40, "consumption_kwh_per_km": 0.2, "capacity": {"kg": 400}}


def planned(**changes):
    day = small_day(**changes)
    arcs = build_arcs(day)
    return DayState(day, solve(day, arcs), arcs, day)


@pytest.fixture
def document():
    return Document()


@pytest.fixture
def tree(qtbot, document):
    qtbot.addWidget(tree := RouteTree(document))
    return tree


def lines_of(group):
    group.setExpanded(True)
    return [group.child(index) for index in range(group.childCount())]


def test_orders_at_one_site_are_one_line_that_opens_and_one_mark(document, tree):
    state = planned(vehicles=[{"id": "A", "driver": "Kim", **VAN, "capacity": {}}])
    (route,) = state.plan.routes
    stops = [s.replace(site="yard") if 2 <= n <= 4 else s for n, s in enumerate(route.stops)]
    plan = state.plan.replace(routes=[route.replace(stops=stops)])
    document.open(DayState(state.day, plan, state.arcs, state.day))
    group, ids = tree.group("A"), route.customers[1:4]
    assert (group.line.text, group.line.van) == ("Kim", "A")
    assert group.line.facts.startswith("4 stops")
    _, _, site, after, _, _ = lines_of(group)
    assert site.line.text.endswith(f"{stops[2].name} and 2 more") and not site.isExpanded()
    assert tuple(item.line.id for item in lines_of(site)) == ids and after.line.orders_before == 4
    tree.setCurrentItem(site)
    assert document.selection.orders == ids
    document.select_place("customer", ids[2])
    assert tree.currentItem().line.id == ids[2]
    calls = json.loads(plan_json(Handover(state.day, plan)))["routes"][0]["calls"]
    assert [call["with"] for call in calls] == [None] * 3 + [ids[0]] * 2 + [None] * 3


def test_a_breakdown_is_told_and_its_hand_over_is_one_line(document, tree):
    before = planned(vehicles=[{"id": van, **VAN} for van in "AB"])
    route = next(route for route in before.plan.routes if route.vehicle == "A")
    news = Changes(at=route.stops[1].departure, vans_out=("A",))
    after = replan(before.day, before.plan, news)
    document.open(state := DayState(after.day, after.plan, after.arcs, after.day))
    (call,) = [item for item in lines_of(tree.group("B")) if item.line.parts]
    assert call.line.text.endswith("Take 2 orders from van A") and call.childCount() == 2
    out = tree.group("A")
    assert out.line.facts.startswith(f"Taken out at {route.stops[1].name}. B fetches 2 orders at ")
    tip = stop_details(state, out.route, len(out.route.stops) - 1)
    assert out.line.facts in tip and "Back at" not in tip


def test_a_day_that_ends_at_a_customer_is_not_called_back_and_one_parcel_is_one(qtbot, document):
    order = {"id": "f", "lat": 55.8, "lon": 13.2, "service_min": 20, "collect": {"parcels": 1}}
    state = planned(customers=[order], vehicles=[{"id": "A", "returns": False, **VAN}])
    (route,) = state.plan.routes
    arrives = route.stops[-1].arrival
    times = f"Arrives {format_clock(arrives)}, leaves {format_clock(arrives + 1200)}"
    lines = stop_details(state, route, 1).splitlines()
    assert (lines[1], lines[-1]) == (times, "Leaves with 1 parcel")
    document.open(state)
    qtbot.addWidget(editors := EditorTabs(document))
    assert cell(editors.show_page(Page.ORDERS), 0, "collect").data() == "1 parcel"


def test_the_amounts_beside_the_bars_follow_a_new_plan_at_once(qtbot, document):
    qtbot.addWidget(charts := PanelTabs(document))
    charts.resize(950, 250)
    costs = charts.show_panel(Topic.COSTS)
    for price in (40, 140):
        document.open(state := planned(costs={"vehicle": price}))
        qtbot.waitUntil(charts.is_idle)
        charts.grab()
    (ticks,) = costs.by_van.plot.getAxis("right")._tickLevels
    assert [text for _, text in ticks] == [f"{route.money:.2f} EUR" for route in state.plan.routes]


def test_a_new_van_gets_the_hours_and_reloading_of_the_others(qtbot, document):
    usual = {"shift": "07:30-12:30", "reload_min": 15}
    fleet = [{"id": "odd", **VAN}, {"id": "van", "count": 2, **VAN, **usual}]
    document.open(DayState(small_day(vehicles=fleet)))
    qtbot.addWidget(editors := EditorTabs(document))
    menu = editors.show_page(Page.VANS).add_button.menu()
    menu.aboutToShow.emit()
    menu.actions()[-1].trigger()
    new = document.state.day.vehicles[-1]
    assert new.model and (str(new.shift), new.reload_min) == ("07:30-12:30", 15)


def test_no_two_of_ten_vans_share_a_hue():
    tints = [colorsys.rgb_to_hsv(*QColor(colour).getRgbF()[:3]) for colour in PALETTE[:10]]
    hues = [360 * hue for hue, saturation, _ in tints if saturation > 0.2]
    assert len(hues) >= 9  # one may be grey
    assert min(180 - abs(180 - abs(a - b)) for a, b in combinations(hues, 2)) > 20


def test_history_has_a_line_for_each_day_which_opens_to_its_plans(qtbot, document):
    state = planned()
    for number, cost in ((2, 100), (1, 200), (2, 300)):
        day = state.day.replace(date=datetime.date(2027, 3, number), name="")
        History().record(day, state.plan.replace(cost=cost))
    dialog = HistoryDialog(None, document)
    tuesday, monday = dialog.table.rows()
    assert tuesday.text(0).startswith("Tuesday") and monday.text(0).startswith("Monday")
    assert (tuesday.text(5), monday.text(5), monday.childCount()) == ("300.00 EUR", "200.00 EUR", 0)
    assert [plan.text(5) for plan in lines_of(tuesday)] == ["300.00 EUR", "100.00 EUR"]
    dialog.close()


def test_a_van_keeps_its_colour_whoever_stays_at_home():
    day = small_day(vehicles=[{"id": van, **VAN} for van in "ABC"])
    firm, usual = day.vans, van_colours(day)
    for going in ("BC", "ABC", "C", "BC", "AB"):
        vans = day.vans | {id_: van for id_, van in firm.items() if id_ not in day.vans}
        day = with_vans(day, [VanLine(van, van, id_ in going) for id_, van in vans.items()])
        assert van_colours(day) == {van: usual[van] for van in going}
