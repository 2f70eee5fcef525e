"""A dialog that never blocks, and runs one job at a time."""

import threading
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from gui.state.jobs import Job, run_job
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note
from solver.model import Cancelled, Report, VoltplanError
from solver.model.words import phrase, tr

SIZE = (1040, 620)  # fits 1366x768 with a title bar and a task bar


class JobDialog(QDialog):
    """The window's status bar is out of reach behind a dialog, so this has progress and Stop."""

    stop_tip = phrase("Stop, and keep what has been found.")
    stopped_words = phrase("Stopped before anything was found.")

    def __init__(self, parent: QWidget, title: str, intro: str = "") -> None:
        super().__init__(parent)
        self.owner = parent
        self.job: Job | None = None
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.intro, self.note = plain_label(intro), Note()
        self.body = QVBoxLayout()
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self.stop_button = QPushButton(tr("Stop"), autoDefault=False)
        self.stop_button.setToolTip(tr(self.stop_tip))
        self.stop_button.clicked.connect(self._stop)
        self.close_button = QPushButton(tr("Cancel"), autoDefault=False)
        self.close_button.clicked.connect(self.reject)
        self._foot = QHBoxLayout()
        self._foot.addWidget(self.note, 100)
        self._foot.addStretch(1)
        for widget in (self._bar, self.stop_button, self.close_button):
            self._foot.addWidget(widget)
        column = QVBoxLayout(self)
        column.addWidget(self.intro)
        column.addLayout(self.body, 1)
        column.addLayout(self._foot)
        self._bar.hide()
        self.stop_button.hide()
        self.finished.connect(self.drop_job)
        self.resize(*SIZE)

    def add_button(
        self, text: str, action: Callable[[], object], *, default: bool = False
    ) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: action())
        self._foot.insertWidget(self._foot.count() - 1, button)
        button.setDefault(default)
        return button

    def start[T](
        self, title: str, work: Callable[[Report, threading.Event], T], done: Callable[[T], None]
    ) -> None:
        """Run a job in place of any that is running. Its faults appear at the foot."""

        def succeeded(result: T) -> None:
            self.drop_job()
            done(result)

        self.drop_job()
        self.job = run_job(self, title, work, succeeded, self._failed)
        self.job.progressed.connect(self._show_progress)
        self.note.say(f"{title}…", "quiet")
        self._bar.setValue(0)
        self.set_busy(True)

    def drop_job(self) -> None:
        if self.job:
            self.job.abandon()
            self.job.progressed.disconnect(self._show_progress)
            self.job = None
            self.note.say("")
            self.set_busy(False)

    def set_busy(self, busy: bool) -> None:
        self._bar.setVisible(busy)
        self.stop_button.setVisible(busy)

    def show_fault(self, error: Exception | str) -> None:
        text = str(error)
        self.note.say(text[:1].upper() + text[1:], "fault")

    def _failed(self, error: Exception) -> None:
        self.drop_job()
        if isinstance(error, Cancelled):
            self.note.say(tr(self.stopped_words), "quiet")
        elif isinstance(error, VoltplanError):
            self.show_fault(error)

    def _show_progress(self, share: float, step: str) -> None:
        if self.job:
            self._bar.setValue(round(share * self._bar.maximum()))
            self.note.say(step or f"{self.job.title}…", "quiet")

    def _stop(self) -> None:
        if self.job:
            self.job.stop()
