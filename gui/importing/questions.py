"""What the reader needs to be told about the whole sheet, with one click for each answer."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gui.widgets.messages import menu_text, plain_label
from gui.widgets.theme import Note
from solver.importing.tables.outcome import Question
from solver.model.words import tr

_MOST_BUTTONS = 4
_MOST_LETTERS = 85  # of all answers together, if they are to stand in one line
_TEXT_WIDTH = 500
_MOST_HEIGHT = 150


class Questions(QScrollArea):
    answered = Signal(str, str)  # the question's key, and the answer

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tr("Questions about this file"))
        self.buttons: dict[tuple[str, str], QAbstractButton] = {}  # by question and answer
        self.lists: dict[str, QComboBox] = {}
        self._shown: Sequence[Question] = ()
        self.hide()

    def show_questions(self, questions: Sequence[Question]) -> None:
        if questions == self._shown:
            return
        focused = next((key for key, button in self.buttons.items() if button.hasFocus()), None)
        self._shown, self.buttons, self.lists = questions, {}, {}
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        for question in questions:
            column.addWidget(self._line(question))
        self.setWidget(page)
        self.setFixedHeight(
            min(page.heightForWidth(self.window().width() - 40) + 4, _MOST_HEIGHT)
            if questions
            else 0
        )
        self.setVisible(bool(questions))
        if focused in self.buttons:
            self.buttons[focused].setFocus()

    def _line(self, question: Question) -> QWidget:
        line = QWidget()
        row = QHBoxLayout(line)
        row.setContentsMargins(0, 0, 0, 0)
        text = Note(question.text, "warning") if question.insists else plain_label(question.text)
        text.setFixedWidth(_TEXT_WIDTH)
        row.addWidget(text)
        options, chosen = question.options, None if question.insists else question.answer
        if len(options) > _MOST_BUTTONS or sum(map(len, options.values())) > _MOST_LETTERS:
            row.addWidget(self._list(question, chosen))
            options = {}
        for answer, words in options.items():
            button = self.buttons[question.key, answer] = QRadioButton(menu_text(words))
            button.setChecked(answer == chosen)
            button.clicked.connect(partial(self._answer, question.key, answer))
            row.addWidget(button)
        row.addStretch()
        return line

    def _list(self, question: Question, chosen: str | None) -> QComboBox:
        choice = self.lists[question.key] = QComboBox(placeholderText=tr("Choose…"))
        choice.setAccessibleName(question.text)
        for answer, words in question.options.items():
            choice.addItem(words, answer)
        choice.setCurrentIndex(choice.findData(chosen) if chosen else -1)
        choice.activated.connect(lambda _: self._answer(question.key, choice.currentData()))
        return choice

    def _answer(self, key: str, answer: str, *_: object) -> None:
        self.answered.emit(key, answer)
