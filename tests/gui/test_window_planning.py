"""Plan, Stop, the route list and changes by hand, in the real window."""

import pytest

from gui.shell.menus import TimeMenu
from gui.state.document import Selection
from solver.firm.history import History
from solver.model import Customer, Lock
from solver.model.day_state import DayState
from solver.model.edits import remove_rows, replace_row
from solver.opening import open_with_plan
from tests.gui.driving import (
    PATIENCE_MS,
    drag,
    finish_jobs,
    line_of,
    open_and_plan,
    order_menu,
    pick,
    rounds,
    small_day,
    type_in,
    type_in_cell,
)

ENDLESS = {"seconds": 900, "stop_early": False, "threads": 1}


def start_endless_search(qtbot, window):
    window.document.open(DayState(small_day(search=ENDLESS)))
    window.toolbar.plan_button.click()
    qtbot.waitUntil(lambda: window.document.state.plan is not None, timeout=PATIENCE_MS)
    assert window.planner.running


def test_a_run_is_one_undo_step_and_is_kept_in_history(qtbot, window):
    plan = open_and_plan(qtbot, window)
    assert sorted(map(sorted, rounds(window).values())) == [["e1", "e2", "e3"], ["w1", "w2", "w3"]]
    assert window.routes.headline.text().startswith("2 vans")
    assert window.routes.verdict.text() == "All 6 orders served"
    assert window.status.roads.text() == "Roads: estimated from straight lines"
    assert [run.cost for run in History().runs()] == [plan.cost]
    window.commands.undo.trigger()
    assert window.document.state.plan is None and not window.commands.undo.isEnabled()
    window.commands.redo.trigger()
    assert window.document.state.plan is plan


def test_an_edit_during_the_search_survives_and_makes_the_plan_stale(qtbot, window):
    start_endless_search(qtbot, window)
    type_in_cell(qtbot, window.editors.show_page("Orders"), 0, "service_min", "20")
    assert window.toolbar.plan_button.text().strip() == "Stop"
    window.toolbar.plan_button.click()
    finish_jobs(qtbot)
    state = window.document.state
    assert state.day.customers[0].service_min == 20 and state.stale
    assert window.routes.stale.isVisible()
    window.commands.undo.trigger()
    state = window.document.state
    assert (state.plan, state.day.customers[0].service_min) == (None, 20)


def test_opening_another_day_drops_the_search(qtbot, window):
    start_endless_search(qtbot, window)
    window.document.open(DayState(small_day(name="Wednesday")))
    finish_jobs(qtbot)
    assert window.document.state.plan is None and window.document.undo_stack.count() == 0


def test_arcs_are_reused_until_a_place_moves(qtbot, window):
    open_and_plan(qtbot, window)
    arcs, page = window.document.state.arcs, window.editors.show_page("Orders")
    for name, text, reused in (("service_min", "20", True), ("lat", "55.8", False)):
        type_in_cell(qtbot, page, 0, name, text)
        assert window.toolbar.plan_button.text().strip() == "Update the plan"
        window.toolbar.plan_button.click()
        finish_jobs(qtbot)
        assert not window.document.state.stale
        assert (window.document.state.arcs is arcs) == reused


def test_the_time_choice_is_kept_with_the_day_and_leaves_the_plan_fresh(qtbot, window):
    open_and_plan(qtbot, window)
    times = window.findChild(TimeMenu)
    times.aboutToShow.emit()
    pick(times, "2 s")
    assert window.document.state.day.search.seconds == 2
    assert not window.document.state.stale


def test_unserved_late_and_tight_orders_are_marked(qtbot, window):
    orders = list(small_day().customers)
    orders[0] = orders[0].replace(windows=["07:00-08:00"])  # the shift starts at 08:00
    orders[4] = orders[4].replace(windows=["10:00-10:30"])
    orders[5] = orders[5].replace(name="<b>Piano", demand={"kg": 900})
    open_and_plan(qtbot, window, small_day(customers=orders))
    assert window.routes.verdict.text() == "1 order not served, 1 stop late"
    assert line_of(window, "w1").line.remark.endswith("min late")
    assert line_of(window, "e2").line.remark == "30 min spare"
    reason = line_of(window, "e3").text(0)
    assert reason.startswith("<b>Piano: ") and "900" in reason and "400" in reason


def test_selection_is_linked_between_list_and_table(qtbot, window):
    open_and_plan(qtbot, window)
    page, tree = window.editors.show_page("Orders"), window.routes.tree
    tree.setCurrentItem(line_of(window, "e2"))
    assert window.document.selection == Selection(window.document.van_of("e2"), "customer", "e2")
    assert page.view.currentIndex().row() == 4
    tree.collapseAll()
    page.view.selectRow(0)
    assert tree.currentItem().line.id == "w1" and tree.currentItem().parent().isExpanded()


@pytest.mark.parametrize(
    ("dragged", "target", "below", "order"),
    [(0, 2, True, (1, 2, 0)), (0, 2, False, (1, 0, 2)), (2, 0, False, (2, 0, 1))],
)
def test_an_order_lands_where_it_is_dropped(qtbot, window, dragged, target, below, order):
    open_and_plan(qtbot, window)
    van = window.document.van_of("w1")
    before = rounds(window)[van]
    drag(qtbot, window, before[dragged], line_of(window, before[target]), below=below)
    assert rounds(window)[van] == tuple(before[index] for index in order)


def test_a_move_shows_its_cost_and_the_limit_that_it_breaks(qtbot, window):
    plan = open_and_plan(qtbot, window)
    east = window.document.van_of("e1")
    drag(qtbot, window, "w1", window.routes.tree.group(east))
    extra = window.document.state.plan.cost - plan.cost
    assert window.notices.label.text() == f"Costs {extra:.2f} EUR more."
    pick(order_menu(window, "w2"), "Move to", east)  # 500 kg on a van that takes 400
    finish_jobs(qtbot)
    assert "Breaks a limit" in window.notices.label.text()
    assert window.routes.verdict.text().startswith("Not usable")
    window.commands.undo.trigger()
    window.commands.undo.trigger()
    assert window.document.state.plan is plan


def test_optimising_keeps_what_is_locked_and_mends_the_rest(qtbot, window):
    best = open_and_plan(qtbot, window)
    west, east = map(window.document.van_of, ("w1", "e1"))
    drag(qtbot, window, "w1", window.routes.tree.group(east))
    pick(order_menu(window, "e1"), "Lock the whole route")
    locked = rounds(window)[east]
    assert not window.document.state.stale and window.routes.tree.group(east).line.locked
    drag(qtbot, window, "w1", window.routes.tree.group(west))
    assert "is locked to" in window.notices.label.text()
    window.commands.improve.trigger()
    finish_jobs(qtbot)
    assert rounds(window)[east] == locked
    pick(order_menu(window, "e1"), "Unlock the whole route")
    pick(order_menu(window, "e1"), "Lock to")
    assert window.document.state.day.locks == (Lock(vehicle=east, stops=("e1",)),)
    window.commands.improve.trigger()
    finish_jobs(qtbot)
    assert window.document.state.plan.cost == pytest.approx(best.cost)


def test_the_plan_follows_orders_added_moved_and_removed_on_the_map(qtbot, window):
    plan = open_and_plan(qtbot, window)
    dialog = window.adjuster.ask_for_order(55.7, 13.4)
    type_in(dialog.form, "name", "Florist", enter=False)
    dialog.ok_button.click()
    finish_jobs(qtbot)
    state = window.document.state
    assert state.day.customers[-1] == Customer(id="order-1", name="Florist", lat=55.7, lon=13.4)
    assert window.document.van_of("order-1") == window.document.van_of("e3") and not state.stale
    window.map.stop_moved.emit("order-1", 55.7, 13.5)
    finish_jobs(qtbot)
    assert window.document.state.plan.km > state.plan.km > plan.km
    pick(order_menu(window, "order-1"), "Remove")
    finish_jobs(qtbot)
    assert window.document.state.plan.cost == pytest.approx(plan.cost)
    assert window.document.undo_stack.count() == 4


def test_balancing_shows_its_extra_cost(qtbot, window):
    # Even shifts send a second van; without them, one van takes all six orders.
    day = small_day(costs={"balance": 200})
    day = day.replace(vehicles=[day.vehicles[0].replace(capacity={}, count=2)])
    cheapest = open_and_plan(qtbot, window, day.replace(costs={})).cost
    even = open_and_plan(qtbot, window, day)
    fold = window.editors.show_page("Costs").folds["balance"]
    fold.button.click()
    price = fold.content.layout().itemAt(1).widget()
    price.button.click()
    finish_jobs(qtbot)
    extra = even.cost - even.costs["balance"] - cheapest
    assert extra > 30 and f"cost {extra:.2f} EUR extra" in price.note.text()


def renamed(table):
    return lambda day: replace_row(day, table, 0, getattr(day, table)[0].replace(id="other"))


@pytest.mark.parametrize(
    "edit",
    [
        *map(renamed, ["vehicles", "depots", "customers", "chargers"]),
        lambda day: remove_rows(day, "customers", ["w1", "w2", "w3", "e3"]),
        lambda day: remove_rows(day, "chargers", ["s1"]),
    ],
)
def test_a_stale_plan_is_updated_and_saved_whatever_it_names(
    qtbot, window, dialogs, tmp_path, edit
):
    day = small_day()
    orders = [*day.customers[:5], day.customers[5].replace(demand={"kg": 900})]
    vans = [day.vehicles[0].replace(start_soc=0.15)]
    plan = open_and_plan(qtbot, window, small_day(customers=orders, vehicles=vans))
    assert plan.unassigned and any(stop.charged for r in plan.routes for stop in r.stops)
    day = edit(window.document.state.day)
    window.document.edit_day("Edit", day)
    window.files.save_to(tmp_path / "day.yaml")
    reopened = open_with_plan(tmp_path / "day.yaml").state
    window.commands.improve.trigger()
    finish_jobs(qtbot)
    assert dialogs.texts == [] and reopened.day == day and not window.document.state.stale
    for state in (reopened, window.document.state):
        if state.plan:
            named = [order for route in state.plan.routes for order in route.customers]
            named += [stop.id for stop in state.plan.unassigned]
            assert sorted(named) == sorted(order.id for order in state.planned_day.customers)
