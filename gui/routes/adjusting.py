"""Changes by hand: moving and locking orders, and placing them on the map."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from gui.editing.dialogs import NewOrderDialog
from gui.editing.tables import TABLES
from gui.routes.moves import lock_orders, move_orders, unlock_orders
from gui.state.document import Document, Selection
from gui.state.jobs import run_job
from gui.state.planning import Planner, arcs_for
from gui.widgets.messages import menu_text
from solver.analysis.adjust import describe_move, lock_route, unlock
from solver.analysis.adjust.plan_updates import follow_orders
from solver.engine import Problem
from solver.model import Arcs, Customer, Day, Plan, Report
from solver.model.day_state import DayState, idle_vans
from solver.model.edits import add_row, free_id, remove_rows
from solver.model.job_control import JobControl
from solver.model.words import tr, trn

# Each state that undo keeps holds its arcs, so larger days wait for "Update the plan".
_MOST_PLACES_TO_FOLLOW = 1200


class Adjuster(QObject):
    def __init__(
        self,
        window: QWidget,
        document: Document,
        planner: Planner,
        show_details: Callable[[], None],
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._planner = window, document, planner
        self._show_details = show_details
        self._problem: Problem | None = None  # kept between moves, since it is slow to set up

    def move(self, orders: Sequence[str], van: str, position: int | None = None) -> None:
        """Put orders on a van, at a position among its other orders or where they are cheapest."""
        state = self._document.state
        day, arcs, plan = state.planned_day, state.arcs, state.plan
        if self._planner.running:
            self._say(tr("Stop the search before you move an order."))
        elif state.stale:
            self._say(
                tr("The plan is out of date. Press “Update the plan” before you move an order.")
            )
        elif day and arcs and plan:
            from_van = self._document.selection.van

            def work(report: Report, cancel: threading.Event) -> tuple[Plan, str]:
                problem, job = self._problem_of(day, arcs), JobControl(report, cancel)
                moved = move_orders(problem, plan, orders, van, position, job, from_van)
                return moved, describe_move(day, plan, moved)

            done = partial(self._take_move, state, orders)
            run_job(
                self._window,
                trn("Moving {count} order", "Moving {count} orders", len(orders)),
                work,
                done,
                self._say,
            )

    def ask_for_order(self, lat: float, lon: float) -> QDialog:
        id_ = free_id(self._document.state.day, "order")
        order = Customer(id=id_, lat=round(lat, 6), lon=round(lon, 6))
        dialog = NewOrderDialog(self._window, order, self.add_order)
        dialog.open()
        return dialog

    def add_order(self, order: Customer) -> None:
        self._reshape(
            tr("Add {name}", name=order.label), lambda day: add_row(day, "customers", order)
        )

    def put(self, kind: str, id_: str, lat: float, lon: float) -> None:
        """Give an order, depot or charger the position that it was dragged to."""
        table = next(table for table in TABLES if table.kind == kind)

        def edit(day: Day) -> Day:
            index = [place.id for place in table.rows(day)].index(id_)
            return table.with_row(
                day, index, table.rows(day)[index].replace(lat=lat, lon=lon, doubt="")
            )

        self._reshape(tr("Move {name} on the map", name=id_), edit)

    def remove_orders(self, orders: Sequence[str]) -> None:
        step = trn("Remove {count} order", "Remove {count} orders", len(orders))
        self._reshape(step, lambda day: remove_rows(day, "customers", orders))

    def unlock(self, **which: str) -> None:
        self._relock(tr("Unlock"), lambda day: unlock(day, **which))

    def show_order_menu(self, order: str, point: QPoint) -> None:
        if order not in self._document.selection.several:
            self._document.select_place("customer", order)
        self.show_menu(self._document.selection, point)

    def show_menu(self, selection: Selection, point: QPoint) -> None:
        menu = self.menu_for(selection)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(point)

    def menu_for(self, selection: Selection) -> QMenu:
        menu = QMenu(self._window)
        state, orders = self._document.state, selection.orders
        if state.plan and not state.stale and not self._planner.running:
            if orders:
                self._add_moves(menu, state.day, state.plan, selection)
                self._add_order_locks(menu, state.day, state.plan, orders)
            van = self._document.van_of(orders[0]) if len(orders) == 1 else selection.van
            if van:
                self._add_route_locks(menu, state.day, state.plan, van)
            menu.addSeparator()
        if selection.id or selection.van:
            menu.addAction(tr("Details"), self._show_details)
        if orders:
            title = trn("Remove this order", "Remove these {count} orders", len(orders))
            menu.addAction(title, partial(self.remove_orders, orders))
        return menu

    def _add_moves(self, menu: QMenu, day: Day, plan: Plan, selection: Selection) -> None:
        others, orders = menu.addMenu(tr("Move to")), selection.orders
        holders = [route for route in plan.routes if {*orders} <= {*route.customers}]
        holder = min(holders, key=lambda route: route.vehicle != selection.van, default=None)
        for van in (*(r.vehicle for r in plan.routes if r is not holder), *idle_vans(day, plan)):
            others.addAction(menu_text(van), partial(self.move, orders, van, None))
        others.setEnabled(not others.isEmpty())
        if holder and len(orders) == 1:
            here = holder.customers.index(orders[0])
            for title, there in ((tr("Serve earlier"), here - 1), (tr("Serve later"), here + 1)):
                action = menu.addAction(title, partial(self.move, orders, holder.vehicle, there))
                action.setEnabled(0 <= there < len(holder.customers))
        menu.addSeparator()

    def _add_order_locks(self, menu: QMenu, day: Day, plan: Plan, orders: Sequence[str]) -> None:
        free = {*orders} - {order for lock in day.locks for order in lock.stops}
        if vans := [route.vehicle for route in plan.routes if free.intersection(route.customers)]:
            title = (
                tr("Lock to {van}", van=vans[0]) if len(vans) == 1 else tr("Lock each to its van")
            )
            edit = partial(lock_orders, plan=plan, orders=free)
            step = trn("Lock {count} order", "Lock {count} orders", len(orders))
            menu.addAction(menu_text(title), partial(self._relock, step, edit))
        if len(free) < len(orders):
            undo = partial(unlock_orders, orders=orders)
            title = trn("Unlock this order", "Unlock these {count} orders", len(orders))
            menu.addAction(title, partial(self._relock, tr("Unlock"), undo))

    def _add_route_locks(self, menu: QMenu, day: Day, plan: Plan, van: str) -> None:
        if all(route.vehicle != van for route in plan.routes):
            return
        locks = [held for held in day.locks if held.vehicle == van]
        if not any(held.closed for held in locks):
            edit = partial(lock_route, plan=plan, van=van)
            menu.addAction(
                tr("Lock the whole route"), partial(self._relock, tr("Lock route"), edit)
            )
        if locks or van in day.taken_out("vehicles"):
            menu.addAction(tr("Unlock the whole route"), partial(self.unlock, van=van))

    def _relock(self, description: str, edit: Callable[[Day], Day]) -> None:
        self._document.edit_day(description, edit(self._document.state.day))

    def _problem_of(self, day: Day, arcs: Arcs) -> Problem:
        problem = self._problem
        if problem is None or problem.ordered is not day or problem.arcs is not arcs:
            problem = self._problem = Problem(day, arcs)
        return problem

    def _take_move(
        self, before: DayState, orders: Sequence[str], outcome: tuple[Plan, str]
    ) -> None:
        plan, words = outcome
        if self._document.state is not before:
            self._say(tr("The plan changed meanwhile, so nothing was moved."))
        elif plan != before.plan:
            self._document.edit(
                trn("Move {count} order", "Move {count} orders", len(orders)), plan=plan
            )
            self._document.select_orders(orders)
            self._say(words)

    def _reshape(self, description: str, edit: Callable[[Day], Day]) -> None:
        """Edit the places and, in the same step, let an up-to-date plan follow."""
        state = self._document.state

        def edit_day_alone() -> None:
            try:
                self._document.edit_day(description, edit(self._document.state.day))
            except ValueError as error:
                self._say(error)

        def done(outcome: tuple[Day, Arcs, Plan, str]) -> None:
            if self._document.state is state:
                self._document.set_plan(description, *outcome[:3])
                self._say(outcome[3])
            else:
                edit_day_alone()

        small = len(state.day.points) <= _MOST_PLACES_TO_FOLLOW
        if state.plan and small and not state.stale and not self._planner.running:
            with suppress(ValueError):
                work = partial(_followed, state, state.plan, edit(state.day))
                job = run_job(self._window, description, work, done, lambda _: edit_day_alone())
                self._document.opened.connect(job.abandon)
                return
        edit_day_alone()

    def _say(self, text: object) -> None:
        self._document.notice.emit(str(text))


def _followed(
    state: DayState, plan: Plan, day: Day, report: Report, cancel: threading.Event
) -> tuple[Day, Arcs, Plan, str]:
    arcs = arcs_for(day, state, report, cancel)
    followed = follow_orders(Problem(day, arcs), state.day, plan)
    return day, arcs, followed, describe_move(day, plan, followed)
