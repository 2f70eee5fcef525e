"""The controls for single fields."""

import datetime
from collections.abc import Sequence
from typing import Any, get_origin

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from gui.widgets.theme import Note
from solver.model import Window
from solver.model.fields import Field, option_name, options_of
from solver.model.words import tr


class Editor(QWidget):
    """Shows one field's value, and gives back what the user made of it."""

    committed = Signal()
    typed = Signal()  # at each key, before the text is committed
    has_own_title = False

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setSpacing(4)

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def read(self) -> Any:
        """Raises ValueError, with a message for the user, if the entry makes no sense."""
        raise NotImplementedError

    def set_currency(self, currency: str) -> None:
        """Only editors that show money need this."""

    def suggest(self, name: str, texts: Sequence[str]) -> None:
        """Offer completions, if this editor or one inside it edits the named field."""


class TextEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._value: Any = None
        self._shown = ""
        self._suggestions = QStringListModel(self)
        self.line = QLineEdit(maxLength=1_000_000)
        self.line.setAccessibleName(field.title)
        self.line.setMinimumWidth(48)
        self.line.setPlaceholderText(_example(field))
        self.line.editingFinished.connect(self.committed)
        self.line.textEdited.connect(self.typed)
        self._unit = Note(field.unit, wrap=False)
        self.grid.addWidget(self.line, 0, 0)
        self.grid.addWidget(self._unit, 0, 1)
        self.setFocusProxy(self.line)

    def show_value(self, value: Any) -> None:
        self.line.setText(self.field.to_text(value))
        self.line.setCursorPosition(0)
        self._value, self._shown = value, self.line.text()

    def read(self) -> Any:
        # Text is rounded, so an untouched field must give back its exact value.
        text = self.line.text()
        return self._value if text == self._shown else self.field.from_text(text)

    def set_currency(self, currency: str) -> None:
        self._unit.say(self.field.shown_unit(currency))

    def suggest(self, name: str, texts: Sequence[str]) -> None:
        if name != self.field.name:
            return
        self._suggestions.setStringList(texts)
        if self.line.completer() is None:
            completer = QCompleter(self._suggestions, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.line.setCompleter(completer)


class _Paragraphs(QPlainTextEdit):
    left = Signal()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.left.emit()


class NotesEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._value = ""
        self.box = _Paragraphs()
        self.box.setAccessibleName(field.title)
        self.box.setTabChangesFocus(True)
        self.box.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.box.left.connect(self.committed)
        self.grid.addWidget(self.box)
        self.setFocusProxy(self.box)

    def show_value(self, value: Any) -> None:
        self._value = value
        self.box.setPlainText(value)
        self.box.document().setModified(False)

    def read(self) -> str:
        return self.box.toPlainText() if self.box.document().isModified() else self._value


class SwitchEditor(Editor):
    has_own_title = True

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = QCheckBox(field.title)
        self.box.clicked.connect(self.committed)
        self.grid.addWidget(self.box)
        self.setFocusProxy(self.box)

    def show_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))

    def read(self) -> bool:
        return self.box.isChecked()


class SteadyCombo(QComboBox):
    """A list of choices that does not change when the form scrolls past under the pointer."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ChoiceEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.combo = SteadyCombo()
        self.combo.setAccessibleName(field.title)
        if field.optional:
            self.combo.addItem("", None)
        for option in options_of(field.kind):
            self.combo.addItem(option_name(option), option)
        self.combo.activated.connect(self.committed)
        self.grid.addWidget(self.combo)
        self.setFocusProxy(self.combo)

    def show_value(self, value: Any) -> None:
        self.combo.setCurrentIndex(max(self.combo.findData(value), 0))

    def read(self) -> Any:
        return self.combo.currentData()


class SeveralChoicesEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._value: tuple[str, ...] = ()
        self.boxes = {name: QCheckBox(option_name(name)) for name in options_of(field.item_kind)}
        columns = 2 if max(map(len, self.boxes)) < 12 else 1
        for place, box in enumerate(self.boxes.values()):
            box.clicked.connect(self.committed)
            self.grid.addWidget(box, *divmod(place, columns))

    def show_value(self, value: Any) -> None:
        self._value = value or ()
        for option, box in self.boxes.items():
            box.setChecked(option in self._value)

    def read(self) -> tuple[str, ...]:
        in_order = dict.fromkeys((*self._value, *self.boxes))
        return tuple(option for option in in_order if self.boxes[option].isChecked())


def plain_editor(field: Field) -> Editor:
    if field.kind is bool:
        return SwitchEditor(field)
    if options_of(field.kind):
        return ChoiceEditor(field)
    if options_of(field.item_kind):
        return SeveralChoicesEditor(field)
    return NotesEditor(field) if field.name == "notes" else TextEditor(field)


def _example(field: Field) -> str:
    if field.is_clock:
        return tr("such as {example}", example="11:00")
    if field.kind is datetime.date:
        return tr("such as {example}", example="2027-03-02")
    if Window in (field.kind, field.item_kind):
        return tr("such as {example}", example="09:00-12:00")
    if get_origin(field.item_kind) is tuple:
        return tr("such as {example}", example="0: 0, 0.8: 40, 1: 60")
    return ""
