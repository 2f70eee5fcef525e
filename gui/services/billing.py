"""No billable call is sent before the user has seen how many there may be."""

import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from gui.state.document import Document
from gui.state.jobs import job_board, run_job
from gui.state.planning import Planner
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note, heading
from solver.arcs.iternio.keys import find_key
from solver.model import Day, Report
from solver.model.words import tr, trn
from solver.search.fetching import Quote, quote_calls


def plan_with_iternio(parent: QWidget, document: Document) -> None:
    """Count the billable calls, ask the user, and then start the window's planner."""
    planner, day = parent.window().findChild(Planner), document.state.day
    title = tr("Counting the calls to Iternio")
    if planner is None or planner.running or any(job.title == title for job in job_board().jobs):
        return

    def ask(outcome: tuple[Quote, bool]) -> None:
        quote, has_key = outcome
        if document.state.day is not day:
            document.notice.emit(tr("The day changed while the calls were counted. Plan it again."))
        elif quote.calls:
            BillingDialog(parent, day, quote, has_key, lambda n: planner.start(max_calls=n)).open()
        else:
            planner.start(max_calls=0)

    run_job(parent, title, partial(_count, day), ask)


def _count(day: Day, report: Report, cancel: threading.Event) -> tuple[Quote, bool]:
    return quote_calls(day, report=report, cancel=cancel), bool(find_key())


class BillingDialog(QDialog):
    """Enter sends nothing: spending takes a deliberate choice."""

    def __init__(
        self, parent: QWidget, day: Day, quote: Quote, has_key: bool, plan: Callable[[int], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Billable calls"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._plan = plan
        self.limit = QSpinBox(minimum=1, maximum=1_000_000, value=quote.limit)
        self.explanation = plain_label(_explanation(day, quote))
        buttons = QDialogButtonBox()
        self.send = buttons.addButton(tr("&Send and plan"), QDialogButtonBox.ButtonRole.ActionRole)
        self.free = buttons.addButton(
            tr("Plan &without calls"), QDialogButtonBox.ButtonRole.ActionRole
        )
        cancel = buttons.addButton(QDialogButtonBox.StandardButton.Cancel)
        self.send.clicked.connect(lambda: self._go(self.limit.value()))
        self.free.clicked.connect(lambda: self._go(0))
        buttons.rejected.connect(self.reject)
        self.send.setEnabled(has_key)

        label = QLabel(tr("Send at &most"))
        label.setBuddy(self.limit)
        row = QHBoxLayout()
        for widget in (label, self.limit, plain_label(tr("billable calls"), wrap=False)):
            row.addWidget(widget)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setSpacing(12)
        column.addWidget(heading(tr("Iternio bills for each call"), 1.15))
        column.addWidget(self.explanation)
        column.addLayout(row)
        column.addWidget(
            Note(tr("Positions are sent, but no names or addresses. What comes back is kept."))
            if has_key
            else Note(tr("There is no Iternio key yet. Enter one under Roads."), "warning")
        )
        column.addWidget(buttons)
        cancel.setDefault(True)
        self.resize(480, column.totalHeightForWidth(480))

    def _go(self, max_calls: int) -> None:
        self.accept()
        self._plan(max_calls)


def _explanation(day: Day, quote: Quote) -> str:
    calls = trn("{count:,} call", "{count:,} calls", quote.calls)
    match day.arcs.fetch:
        case "plan":
            return tr(
                "The legs of a first plan take about {calls}. Improving that plan takes a few "
                "more at a time, until every leg that the vans drive has Iternio's figures.",
                calls=calls,
            )
        case "nearest":
            return tr(
                "The missing legs from each stop to its {nearest} nearest take {calls}.",
                nearest=day.arcs.nearest,
                calls=calls,
            )
        case "all":
            return tr("The missing legs between all places take {calls}.", calls=calls)
