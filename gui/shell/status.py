"""The foot of the window: notices, or else where the roads come from, and the running job."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QProgressBar,
    QPushButton,
    QStatusBar,
)

from gui.shell.notices import NoticeBoard
from gui.state.document import Document
from gui.state.jobs import job_board
from gui.widgets.messages import plain_label
from solver.arcs import describe
from solver.model.words import tr

_STEPS = 1000
_GLIMPSE_MS = 150  # a job that is over by then never shows


class StatusBar(QStatusBar):
    def __init__(self, document: Document, stop: QAction) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self.roads = plain_label(wrap=False)
        self.job = plain_label(wrap=False)
        self.job.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.progress = QProgressBar(textVisible=False, maximum=_STEPS)
        self.progress.setFixedSize(160, 12)
        self.stop_button = QPushButton(tr("Stop"))
        self.stop_button.setToolTip(stop.toolTip())
        self.stop_button.clicked.connect(stop.trigger)
        self.progress.setAccessibleName(tr("Progress"))
        for label in (self.roads, self.job):
            label.setMinimumSize(1, self.stop_button.sizeHint().height() + 2)
            label.setIndent(6)
        self.board = NoticeBoard(self.roads)
        self.addPermanentWidget(self.board, 2)
        self.addPermanentWidget(self.job, 1)
        self.addPermanentWidget(self.progress)
        self.addPermanentWidget(self.stop_button)
        self._timer = QTimer(self, singleShot=True, interval=_GLIMPSE_MS)
        self._timer.timeout.connect(self._show_job)
        job_board().changed.connect(self._follow_jobs)
        document.day_changed.connect(self._show_roads)
        document.plan_changed.connect(self._show_roads)
        self._show_job()

    def _follow_jobs(self) -> None:
        if not job_board().jobs:
            self._timer.stop()
            self._show_job()
        elif not self._timer.isActive():
            self._timer.start()

    def _show_job(self) -> None:
        jobs = job_board().jobs
        for part in (self.job, self.progress, self.stop_button):
            part.setVisible(bool(jobs))
        if not jobs:
            self.job.clear()
            return
        job = jobs[0]
        step = tr("stopping") if job.cancel.is_set() else job.step
        self.job.setText(f"{job.title}: {step}" if step else f"{job.title}…")
        self.progress.setMaximum(_STEPS if job.share > 0 else 0)
        self.progress.setValue(round(min(job.share, 1) * _STEPS))

    def _show_roads(self) -> None:
        state = self._document.state
        day, planned = state.day, state.planned_day
        if state.arcs and state.plan and state.plan.routes and planned and planned.arcs == day.arcs:
            source = describe(state.arcs, state.plan)
        else:
            source = tr("the benchmark's own") if day.benchmark else _source(day.arcs.source)
        self.roads.setText(tr("Roads: {source}", source=source) if day.points else "")


def _source(name: str) -> str:
    return {
        "estimate": tr("estimated from straight lines"),
        "roads": tr("offline road map"),
        "iternio": tr("Iternio, when you plan"),
        "osrm": tr("OSRM server"),
        "matrix": tr("your matrix file"),
    }[name]
