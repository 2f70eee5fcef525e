"""A region as one field of a form."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QWidget

from gui.regions.dialog import RegionDialog
from gui.state.document import Document
from solver.model.words import tr
from solver.regions import Region
from solver.regions.library import extract_name, prepared_regions


class RegionChooser(QWidget):
    """Its value is what `arcs.region` takes. It does not change the day."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.choice = QComboBox()
        self.choice.setAccessibleName(tr("Region"))
        self.choice.setMinimumContentsLength(16)
        self.choice.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.add = QPushButton(tr("Add region…"), autoDefault=False)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.choice, 1)
        row.addWidget(self.add)
        self.setFocusProxy(self.choice)
        self.set_value(document.state.day.arcs.region)
        self.choice.activated.connect(self.changed)
        self.add.clicked.connect(self._add)

    def value(self) -> str:
        return str(self.choice.currentData())

    def set_value(self, region: str) -> None:
        names = {"": tr("None")} | {
            str(path): found.name for path, found in prepared_regions().items()
        }
        names.setdefault(region, tr("{name} (this day's own)", name=extract_name(Path(region))))
        self.choice.clear()
        for path, name in names.items():
            self.choice.addItem(name, path)
        self.choice.setCurrentIndex(list(names).index(region))

    def _add(self) -> None:
        dialog = RegionDialog(self, self._document, standalone=False)
        dialog.use_new.setChecked(True)
        dialog.form.extract.setFocus()
        dialog.chosen.connect(self._take)
        dialog.open()

    def _take(self, region: Region) -> None:
        self.set_value(str(region.folder))
        self.changed.emit()
