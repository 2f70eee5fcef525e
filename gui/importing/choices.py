"""The line of choices about the whole file: its sheet, its headings, and swapped coordinates."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QSpinBox, QWidget

from gui.widgets.theme import Note
from solver.importing.draft import Draft
from solver.importing.orders.roles import COORDINATES
from solver.importing.tables.outcome import Reading
from solver.importing.tables.sheet import Sheet
from solver.model.words import tr


class FileChoices(QWidget):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheets = QComboBox()
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText(tr("none"))
        self.header_row.setKeyboardTracking(False)
        self.swap = QCheckBox(tr("&Swap latitude and longitude"))
        self.advice = Note("", "warning")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for text, widget, offered in (
            (tr("Shee&t"), self.sheets, len(sheet.names) > 1),
            (tr("&Headings in row"), self.header_row, not sheet.headings),
        ):
            if offered:
                label = QLabel(text)
                label.setBuddy(widget)
                row.addWidget(label)
                row.addWidget(widget)
                row.addSpacing(12)
        row.addWidget(self.swap)
        row.addWidget(self.advice, 100)
        row.addStretch(1)

    def show_reading(self, draft: Draft, reading: Reading[Any]) -> None:
        sheet = draft.table.sheet
        self.sheets.clear()
        self.sheets.addItems(sheet.names)
        self.sheets.setCurrentText(sheet.name)
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(sheet.rows[-1].number if sheet.rows else 0)
        self.header_row.setValue(draft.table.header_row)
        self.header_row.blockSignals(False)
        self.swap.setChecked(reading.swapped)
        self.swap.setVisible(any(role in COORDINATES for role in draft.table.roles))
        if not reading.swap_advice:
            self.advice.say(draft.origin, "quiet")
        elif reading.swapped:
            self.advice.say(tr("Swapped: {reason}.", reason=reading.swap_advice), "quiet")
        else:
            self.advice.say(
                tr("They seem swapped: {reason}.", reason=reading.swap_advice), "warning"
            )
