"""One line for each van: whether it goes, with whom, when, and on how much charge."""

from collections.abc import Mapping

from pydantic import ValidationError
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QSpinBox

from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.messages import plain_tip
from gui.widgets.theme import Note, Tone
from solver.firm.address_book import folded
from solver.firm.morning import VanLine
from solver.firm.setup import Driver
from solver.model import Vehicle
from solver.model.fields import faults_of, fields_of
from solver.model.words import tr

_LONGEST_NAME = 200


def titles() -> tuple[str, ...]:
    return "", tr("Van or plate"), tr("Driver"), tr("Hours"), tr("Charge now")


class VanRow:
    def __init__(
        self, line: VanLine, drivers: Mapping[str, Driver], is_ahead: bool = False
    ) -> None:
        van = self._usual = line.usual
        self._drivers = drivers
        self.going = QCheckBox()
        self.going.setChecked(line.going)
        self.name = QLineEdit(van.id, maxLength=_LONGEST_NAME)
        self.name.setToolTip(plain_tip(van.model))
        self.name.setCursorPosition(0)
        self.driver = SteadyCombo()
        self.driver.setEditable(True)
        self.driver.setInsertPolicy(SteadyCombo.InsertPolicy.NoInsert)
        self.driver.setCompleter(None)  # type: ignore[arg-type]  # or Ann could not follow Anna
        self.driver.addItems([driver.name for driver in drivers.values()])
        self.driver.setCurrentIndex(-1)
        self.driver.setEditText(van.driver)
        if typing := self.driver.lineEdit():
            typing.setMaxLength(_LONGEST_NAME)
            typing.setPlaceholderText(tr("Name"))
        self.hours = QLineEdit(str(van.shift))
        self.hours.setFixedWidth(self.hours.fontMetrics().horizontalAdvance("00:00-00:00") + 24)
        self.charge = QSpinBox(suffix=" %", minimum=0, maximum=100, singleStep=5)
        self.charge_note = Note(wrap=False)
        self.not_charged = QCheckBox(tr("Did not charge"))
        self.not_charged.setAccessibleName(f"{van.id}: {self.not_charged.text()}")
        self.not_charged.clicked.connect(self._follow_night)
        self.charge.valueChanged.connect(self._explain_charge)
        self.show_night(line, is_ahead)
        self._widgets = (self.going, self.name, self.driver, self.hours, self.charge)
        for widget, title in zip(self._widgets, titles(), strict=True):
            widget.setAccessibleName(f"{van.id}: {title or tr('goes today')}")
        self.going.toggled.connect(self._follow_tick)
        self.driver.currentTextChanged.connect(self._follow_driver)
        self._follow_tick()

    def add_to(self, grid: QGridLayout) -> None:
        row = grid.rowCount()
        for column, widget in enumerate(self._widgets):
            if widget is not self.charge or self._usual.electric:
                grid.addWidget(widget, row, column)
        grid.addWidget(self.charge_note, row, len(self._widgets))
        grid.addWidget(self.not_charged, row, len(self._widgets) + 1)
        self._explain_charge()

    def has_other_night(self, line: VanLine) -> bool:
        """As on another date. Otherwise what was typed stays."""
        return (line.night, line.today.parked) != (self._night, self._offered.parked)

    def show_night(self, line: VanLine, is_ahead: bool) -> None:
        """`is_ahead` if the day's night is still to come."""
        van, night = line.today, line.night if line.usual.electric else None
        self._offered, self._night = van, night
        expected = night.expected if night and not is_ahead else None
        self._expected = None if expected is None else round(100 * expected)
        self._is_to_charge = bool(van.parked) and expected is None
        soc = (
            van.start_soc
            if van.parked is None
            else van.parked.soc
            if expected is None
            else expected
        )
        self._first_value = round(100 * soc)
        self.charge.setValue(self._first_value)
        self._explain_charge()

    def line(self) -> VanLine:
        """Raises ValueError with a message that names the van."""
        van = self._usual
        if not self.going.isChecked():
            return VanLine(van, van, going=False)
        try:
            today = van.replace(
                id=self.name.text().strip() or van.id,
                driver=self.driver.currentText().strip(),
                shift=van.shift if self.hours.text() == str(van.shift) else self.hours.text(),
                **self._charge(),
            )
        except ValidationError as error:
            name, cause = next(iter(faults_of(error, Vehicle).items()))
            title = f", {fields_of(Vehicle)[name].title}" if name else ""
            raise ValueError(f"{van.id}{title}: {cause}") from None
        return VanLine(van, today, going=True)

    def _charge(self) -> dict[str, object]:
        van, percent = self._offered, self.charge.value()
        if percent == self._first_value:
            return {"start_soc": van.start_soc, "parked": van.parked}
        if van.parked and self._is_to_charge:
            return {"parked": van.parked.replace(soc=percent / 100)}
        return {"start_soc": percent / 100, "parked": None}

    def _follow_night(self, not_charged: bool) -> None:
        if self._night and self._expected is not None:
            self.charge.setValue(
                round(100 * self._night.came_home) if not_charged else self._expected
            )

    def _explain_charge(self) -> None:
        night, percent = self._night, self.charge.value()
        came_home = round(100 * night.came_home) if night else None
        was_to_charge = self._expected not in (None, came_home)
        self.not_charged.setChecked(percent == came_home)
        if self.not_charged.parent():  # or showing them would open windows of their own
            self.not_charged.setVisible(was_to_charge)
            self.charge_note.say(*self._remark(percent, came_home))

    def _remark(self, percent: int, came_home: int | None) -> tuple[str, Tone]:
        if self._is_to_charge:
            return tr("The plan decides tonight's charge"), "quiet"
        if came_home is None:
            return "", "quiet"
        if percent == self._expected:
            return tr("Expected; {soc}% last night", soc=came_home), "quiet"
        if self._expected is None and percent == self._first_value > came_home:
            return tr("{soc}% last night. Has it charged?", soc=came_home), "warning"
        return tr("{soc}% last night", soc=came_home), "quiet"

    def _follow_tick(self) -> None:
        for widget in (*self._widgets[1:], self.not_charged):
            widget.setEnabled(self.going.isChecked())

    def _follow_driver(self, name: str) -> None:
        if not self.hours.isModified():
            driver = self._drivers.get(folded(name))
            self.hours.setText(str(driver.shift if driver else self._usual.shift))
