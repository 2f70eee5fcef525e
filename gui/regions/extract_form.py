"""What to prepare a new region from."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from gui.widgets.theme import Note
from solver.model import Day
from solver.model.words import tr
from solver.regions import Box
from solver.regions.geometry import CLIP_MARGIN_KM, box_around
from solver.regions.library import extract_name


def ask_for_map_files(parent: QWidget) -> list[Path]:
    start = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
    kinds = tr("OpenStreetMap extracts (*.pbf);;All files (*)")
    return [
        *map(Path, QFileDialog.getOpenFileNames(parent, tr("Choose a map file"), start, kinds)[0])
    ]


class ExtractForm(QWidget):
    def __init__(self, day: Day) -> None:
        super().__init__()
        self._places = [(point.lat, point.lon) for point in day.points]
        self.extract = QLineEdit(placeholderText=tr("A file, or its web address"))
        self.extract.setAccessibleName(tr("Map file"))
        self.name = QLineEdit(maxLength=80)
        self.clip = QCheckBox(
            tr("&Keep only what is within {km} km of this day's places", km=CLIP_MARGIN_KM)
        )
        self.clip.setToolTip(tr("Quicker, but other days may not fit in it."))
        self.clip.setEnabled(bool(day.customers))
        browse = QPushButton(tr("&Browse…"), autoDefault=False)
        row = QHBoxLayout()
        row.addWidget(self.extract)
        row.addWidget(browse)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(
            Note(
                tr(
                    "An OpenStreetMap extract is a file that ends in .osm.pbf. If you have none, "
                    "choose Day > "
                    "Change the map instead, which finds and downloads the right one."
                )
            )
        )
        form.addRow(tr("Map file"), row)
        form.addRow(tr("N&ame"), self.name)
        form.addRow("", self.clip)
        self.setTabOrder(self.extract, browse)
        self.setTabOrder(browse, self.name)
        browse.clicked.connect(self._browse)
        self.extract.textChanged.connect(self._suggest_name)

    @property
    def source(self) -> str:
        """File managers put a copied path in quotes, or make a file: address of it."""
        text = self.extract.text().strip().strip('"')
        if text.startswith("file:"):
            return QUrl(text).toLocalFile()
        return str(Path.home() / text[2:]) if text.startswith("~/") else text

    @property
    def region_name(self) -> str:
        return self.name.text().strip() or extract_name(self.source)

    @property
    def area(self) -> Box | None:
        return box_around(self._places, CLIP_MARGIN_KM) if self.clip.isChecked() else None

    def _suggest_name(self) -> None:
        self.name.setPlaceholderText(extract_name(self.source) if self.source else "")

    def _browse(self) -> None:
        if files := ask_for_map_files(self):
            self.extract.setText(str(files[0]))
