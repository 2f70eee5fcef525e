"""The one place for notices and offers. The newest is on view, and the others wait behind it."""

import time

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QWidget

from gui.state.document import Document
from gui.widgets.icons import icon
from gui.widgets.messages import plain_label, show_notice
from gui.widgets.offer_strip import OfferStrip
from gui.widgets.theme import tone_colour
from solver.model.words import tr

_TOGETHER_SECONDS = 0.3  # notices this close together come of one action
_LONGEST_NOTICE = 300
_MOST_NOTICE_LINES = 2


class NoticeBoard(QWidget):
    """A strip asks for the place by showing itself. `quiet` has it while none does."""

    def __init__(self, quiet: QWidget) -> None:
        super().__init__()
        self._quiet = quiet
        self._holders: dict[QWidget, QWidget] = {}
        self._queue: list[tuple[QWidget, int]] = []  # a strip, and one of its lines
        self._turn = 0
        self.next_button = QPushButton()
        self.next_button.setAccessibleName(tr("Next notice"))
        self.next_button.setToolTip(tr("Next notice"))
        self.next_button.clicked.connect(lambda: self._show(self._turn + 1))
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addWidget(quiet, 1)
        self._row.addWidget(self.next_button)
        self._show(0)

    def add(self, strip: QWidget) -> None:
        holder, wanted = QWidget(), not strip.isHidden()
        self._holders[strip] = holder
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(strip)
        strip.setVisible(wanted)
        self._row.insertWidget(0, holder, 1)
        strip.installEventFilter(self)
        if isinstance(strip, OfferStrip | NoticeStrip):
            strip.changed.connect(lambda: self._requeue(strip))
        self._requeue(strip)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        shown_or_hidden = event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent)
        if shown_or_hidden and isinstance(watched, QWidget):
            self._requeue(watched)
        return False

    def _requeue(self, strip: QWidget) -> None:
        lines = len(strip.offers) if isinstance(strip, OfferStrip) else 1
        own = [] if strip.isHidden() else [(strip, line) for line in range(lines)]
        others = [entry for entry in self._queue if entry[0] is not strip]
        # An offer keeps, but a notice may be the only word of a fault, and so it stays in front.
        notices = [entry for entry in others if isinstance(entry[0], NoticeStrip)]
        self._queue = [*notices, *own, *others[len(notices) :]]
        self._show(0)

    def _show(self, turn: int) -> None:
        count = len(self._queue)
        self._turn = turn % max(count, 1)
        front, line = self._queue[self._turn] if count else (None, 0)
        if isinstance(front, OfferStrip):
            front.show_only(line)
        for strip, holder in self._holders.items():
            holder.setVisible(strip is front)
        self._quiet.setVisible(not count)
        self.next_button.setText(tr("{number} of {count} ›", number=self._turn + 1, count=count))
        self.next_button.setVisible(count > 1)


class NoticeStrip(QFrame):
    """Shows the document's notices until the user closes it or does something else."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._lines: list[str] = []
        self._said_at = 0.0
        self.label = plain_label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.more = QPushButton(tr("Show all"))
        self.more.clicked.connect(lambda: show_notice(self, *self._in_full()))
        close = QToolButton(autoRaise=True)
        close.setAccessibleName(tr("Hide notice"))
        close.setToolTip(tr("Hide notice"))
        close.setIcon(icon("close", tone_colour("quiet")))
        close.setIconSize(QSize(12, 12))
        close.clicked.connect(self.hide)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 1, 3, 1)
        row.addWidget(self.label, 1)
        row.addWidget(self.more)
        row.addWidget(close)
        self.setObjectName("notices")
        self.setStyleSheet("#notices { background: rgba(230, 159, 0, 55); }")
        self.hide()
        document.notice.connect(self._say)
        document.opened.connect(self._clear)
        document.undo_stack.indexChanged.connect(self._expire)

    def _say(self, text: str) -> None:
        self._expire()
        self._said_at = time.monotonic()
        self._lines += [line for line in text.splitlines() if line not in self._lines]
        brief = "\n".join(self._lines[:_MOST_NOTICE_LINES])[:_LONGEST_NOTICE]
        cut = brief != "\n".join(self._lines)
        self.label.setText(f"{brief}…" if cut else brief)
        self.more.setVisible(cut)
        self.setVisible(bool(brief))
        self.changed.emit()

    def _in_full(self) -> tuple[str, str]:
        return self.label.text(), "\n".join(self._lines)

    def _expire(self) -> None:
        if time.monotonic() - self._said_at > _TOGETHER_SECONDS:
            self._clear()

    def _clear(self) -> None:
        self._lines = []
        self.hide()
