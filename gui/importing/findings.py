"""The rows that need a look, each with the ways to mend it, and the notes on the whole file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.importing import wording
from gui.widgets.messages import plain_tip
from gui.widgets.theme import Note, heading, tone_colour
from solver.importing.draft import Draft
from solver.importing.tables.outcome import Problem, Reading
from solver.model.words import tr, trn
from solver.regions.addresses.search import Match

_LISTED = 1000
_SHORT_CAUSE = 80


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


class Findings(QWidget):
    picked = Signal(object, bool)  # a problem, and whether to edit its cell
    mended = Signal(object)  # the new draft
    placed = Signal(int, float, float)  # a stop, and the position of the match chosen for it

    def __init__(self, present: Callable[[], Draft]) -> None:
        super().__init__()
        self._present = present
        self._problems: list[Problem] = []
        self._addresses: dict[int, str] = {}
        self.title = heading(tr("Rows to check"))
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setHeaderLabels([tr("Row"), tr("Column"), tr("What is wrong")])
        self.list.setAccessibleName(tr("Rows to check"))
        self.list.setColumnWidth(0, 52)
        self.list.setColumnWidth(1, 110)
        self.list.currentItemChanged.connect(self._on_pick)
        self.list.itemActivated.connect(self._edit)
        self.in_full = Note()  # the list cuts a long cause short
        self.all_well = Note("", "good")
        self.matches = QComboBox()
        self.matches.setAccessibleName(tr("Addresses on the map"))
        self.matches.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.matches.setMinimumContentsLength(22)
        self.matches.setMinimumWidth(80)  # in a narrow dialog it gives way to the buttons
        self.edit_button = _button(tr("&Edit cell"), self._edit)
        self.swap_button = _button(tr("Swap in this ro&w"), self._swap)
        self.match_button = _button(tr("&Use this address"), self._use_match)
        self.leave_button = _button(tr("&Leave row out"), self._leave_out)
        self._lay_out()
        self._on_pick()

    @property
    def current(self) -> Problem | None:
        item = self.list.currentItem()
        return self._problems[self.list.indexOfTopLevelItem(item)] if item else None

    def show_reading(
        self, reading: Reading[Any], problems: Sequence[Problem], waiting: int
    ) -> None:
        """`waiting` counts the rows whose addresses have not been looked up."""
        position = max(self.list.currentIndex().row(), 0)
        self.list.blockSignals(True)
        self.list.clear()
        self._problems = sorted(problems, key=lambda p: not p.blocks)[:_LISTED]
        self._addresses = reading.unplaced | reading.doubtful
        self.list.addTopLevelItems([_item(problem, reading) for problem in self._problems])
        if item := self.list.topLevelItem(min(position, len(self._problems) - 1)):
            self.list.setCurrentItem(item)
        self.list.blockSignals(False)
        bad = {problem.row for problem in problems if problem.blocks}
        doubtful = {problem.row for problem in problems} - bad
        parts = (
            trn("{count:,} row to mend", "{count:,} rows to mend", len(bad)) if bad else "",
            trn("{count:,} row to check", "{count:,} rows to check", len(doubtful))
            if doubtful
            else "",
        )
        self.title.setText(", ".join(filter(None, parts)) or tr("Rows to check"))
        self.list.setVisible(bool(self._problems))
        if reading.missing:
            self.all_well.say(wording.columns_needed(reading.table.kind.key), "warning")
        elif waiting and not problems:
            self.all_well.say(tr("The addresses have not been looked up yet."), "quiet")
        else:
            self.all_well.say("" if self._problems else tr("Every row could be read."), "good")
        self._show_remedies()

    def _lay_out(self) -> None:
        remedies = QHBoxLayout()
        for widget in (
            self.matches,
            self.match_button,
            self.swap_button,
            self.edit_button,
            self.leave_button,
        ):
            remedies.addWidget(widget)
        remedies.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.title)
        column.addWidget(self.list, 100)
        column.addWidget(self.in_full)
        column.addWidget(self.all_well)
        column.addStretch(1)
        column.addLayout(remedies)

    def _on_pick(self) -> None:
        self._show_remedies()
        if self.current:
            self.picked.emit(self.current, False)

    def _show_remedies(self) -> None:
        problem, known = self.current, self._present().matches
        address = self._addresses.get(problem.stop, "") if problem and problem.unplaced else ""
        match = known.get(address)
        is_long = problem and len(problem.cause) > _SHORT_CAUSE
        self.in_full.say(sentence(problem.cause) if problem and is_long else "")
        self.matches.clear()
        for choice in (match, *match.others) if isinstance(match, Match) else ():
            if not choice.is_off_the_map:
                self.matches.addItem(choice.label, choice)
        self.matches.setVisible(bool(self.matches.count()))
        self.match_button.setVisible(bool(self.matches.count()))
        self.swap_button.setVisible(bool(problem and problem.swapped))
        self.edit_button.setVisible(bool(problem and problem.column is not None))
        self.leave_button.setVisible(bool(problem))

    def _edit(self) -> None:
        if self.current:
            self.picked.emit(self.current, True)

    def _swap(self) -> None:
        if self.current:
            self.mended.emit(self._present().with_row_swapped(self.current.stop))

    def _use_match(self) -> None:
        if self.current:
            match = self.matches.currentData()
            self.placed.emit(self.current.stop, match.lat, match.lon)

    def _leave_out(self) -> None:
        if self.current:
            draft = self._present()
            self.mended.emit(replace(draft, left_out=draft.left_out | {self.current.row}))


def _button(text: str, action: Callable[[], object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: action())
    return button


def _item(problem: Problem, reading: Reading[Any]) -> QTreeWidgetItem:
    column = "" if problem.column is None else reading.table.label(problem.column)
    item = QTreeWidgetItem([str(problem.row), column, sentence(problem.cause)])
    item.setToolTip(2, plain_tip(sentence(problem.cause)))
    item.setForeground(2, tone_colour("fault" if problem.blocks else "warning"))
    item.setTextAlignment(0, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    return item
