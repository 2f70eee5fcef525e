"""What all panels share: a hint while there is nothing to show, and drawing only when seen."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from gui.state.document import Document, Selection
from gui.widgets.messages import plain_label
from solver.model import Day, Plan, Route
from solver.model.words import tr

PAUSE_MS = 200  # between drawings, however fast a search streams its plans
_AFTER_THE_LIST_MS = 50  # so that the route list and a chart are not drawn in one long stall


class Panel(QWidget):
    """A subclass fills `head` and `body`, and gives `draw`."""

    def __init__(self) -> None:
        super().__init__()
        self.outdated = True
        self.hint = plain_label()
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.content = QWidget()
        self.head, self.body = QHBoxLayout(), QHBoxLayout()
        column = QVBoxLayout(self.content)
        column.setContentsMargins(4, 2, 4, 2)
        column.setSpacing(2)
        column.addLayout(self.head)
        column.addLayout(self.body, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(self.content)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._redraw)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

    def draw(self) -> str | None:
        """Draw the content, or return the hint to show in its place."""
        raise NotImplementedError

    def invalidate(self) -> None:
        self.outdated = True
        if not self._pause.isActive():
            self._pause.start(_AFTER_THE_LIST_MS)

    def redraw_now(self) -> None:
        """What the user does is answered without the pause."""
        self.outdated = True
        self._pause.start(0)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()

    def _redraw(self) -> None:
        if self.outdated and self.isVisible():
            self.outdated = False
            hint = self.draw()
            self.hint.setText(hint or "")
            self._pages.setCurrentWidget(self.hint if hint else self.content)
            self._pause.start(0 if self.outdated else PAUSE_MS)


class PlanPanel(Panel):
    """A view of the plan. The arrow keys move the selection through its vans and stops."""

    def __init__(self, document: Document, before_planning: str) -> None:
        super().__init__()
        self.document, self._before_planning = document, before_planning
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        document.plan_changed.connect(self.invalidate)
        document.selection_changed.connect(self.redraw_now)

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        raise NotImplementedError

    def draw(self) -> str | None:
        state = self.document.state
        if state.plan is None:
            return self._before_planning
        if not state.plan.routes:
            return tr("No van drives in this plan.")
        return self.draw_plan(state.working, state.plan)

    def selected(self, plan: Plan) -> tuple[Route | None, int | None]:
        """The selected van's route and the selected stop's index in it, as far as there are any."""
        selection = self.document.selection
        route = next((route for route in plan.routes if route.vehicle == selection.van), None)
        # An order that was selected in a table names no van, but only one serves it.
        for candidate in plan.routes if selection.kind == "customer" else filter(None, [route]):
            for index, stop in enumerate(candidate.stops):
                if (stop.kind, stop.id) == (selection.kind, selection.id):
                    return candidate, index
        return route, None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        plan, key = self.document.state.plan, event.key()
        step = -1 if key in (Qt.Key.Key_Up, Qt.Key.Key_Left) else 1
        if plan is None or not plan.routes:
            super().keyPressEvent(event)
            return
        route, index = self.selected(plan)
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            number = plan.routes.index(route) + step if route else 0
            self.document.select(Selection(plan.routes[number % len(plan.routes)].vehicle))
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            route = route or plan.routes[0]
            orders = [n for n, stop in enumerate(route.stops) if stop.kind == "customer"] or [0]
            number = orders.index(index) + step if index in orders and index is not None else 0
            self.document.select(selection_of(route, orders[number % len(orders)]))
        elif key == Qt.Key.Key_Escape and route:
            self.document.select(Selection())
        else:
            super().keyPressEvent(event)


def selection_of(route: Route, index: int) -> Selection:
    stop = route.stops[index]
    if stop.kind == "break":
        return Selection(route.vehicle)
    return Selection(route.vehicle, stop.kind, stop.id)
