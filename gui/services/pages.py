"""The Roads dialog's pages for each source but Iternio, and for the other online services."""

import os

from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from gui.regions import RegionChooser
from gui.state.document import Document
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note
from solver.arcs.servers import OSRM_URL
from solver.model import ArcSettings, InputError
from solver.model.words import tr
from solver.storage.settings import Settings
from solver.web import checked_url


class Page(QWidget):
    """Its two `read` methods raise `InputError` for what the user must mend."""

    def __init__(self, introduction: str) -> None:
        super().__init__()
        self.form = QFormLayout(self)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.form.addRow(plain_label(introduction))

    def read_arcs(self, arcs: ArcSettings) -> ArcSettings:
        return arcs

    def read_settings(self, settings: Settings) -> Settings:
        return settings


def as_sentence(error: Exception) -> str:
    text = str(error)
    if getattr(error, "file", ""):  # a path keeps its case
        return text
    return f"{text[:1].upper()}{text[1:].removesuffix('.')}."


def in_a_row(first: QWidget, *others: QWidget) -> QWidget:
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(first, 1)
    for widget in others:
        row.addWidget(widget)
    holder.setFocusProxy(first)
    return holder


def follow_variable(field: QLineEdit, variable: str) -> None:
    """A field that the environment overrides says so, and cannot be edited."""
    if os.environ.get(variable):
        field.clear()
        field.setPlaceholderText(tr("Set by {variable}", variable=variable))
        field.setEnabled(False)


class EstimatePage(Page):
    def __init__(self) -> None:
        super().__init__(
            tr(
                "Works anywhere, with nothing to set up. It knows no rivers, ferries or one-way "
                "streets, so leave a margin on time and battery."
            )
        )


class RegionPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(
            tr(
                "Real roads from an OpenStreetMap extract, with turn-by-turn instructions, a "
                "street "
                "map and address search. Free, and it needs no network."
            )
        )
        self.region = RegionChooser(document)
        self.form.addRow(tr("Re&gion"), self.region)

    def read_arcs(self, arcs: ArcSettings) -> ArcSettings:
        if not self.region.value():
            raise InputError(tr("Choose a region, or add one."))
        return arcs.replace(region=self.region.value())


class OsrmPage(Page):
    def __init__(self, settings: Settings) -> None:
        super().__init__(
            tr(
                "A routing server that you run or rent. It is sent the positions of the day's "
                "places, "
                "and its answers are kept. The public demonstration servers are not for business "
                "use."
            )
        )
        self.url = QLineEdit(settings.osrm_url, placeholderText="http://localhost:5000")
        follow_variable(self.url, OSRM_URL)
        self.form.addRow(tr("&Address"), self.url)

    def read_settings(self, settings: Settings) -> Settings:
        if not self.url.isEnabled():
            return settings
        return settings.replace(osrm_url=checked_url(self.url.text(), tr("the OSRM server")))


class MatrixPage(Page):
    def __init__(self, arcs: ArcSettings) -> None:
        super().__init__(
            tr(
                "A CSV file with one leg on each row, and the columns from, to, km, minutes and, "
                "if "
                "you have it, kwh. Places go by their ids. Legs that it lacks are estimated."
            )
        )
        self.file = QLineEdit(arcs.matrix_file)
        browse = QPushButton(tr("&Browse…"), autoDefault=False)
        browse.clicked.connect(self._browse)
        self.form.addRow(tr("&File"), in_a_row(self.file, browse))

    def read_arcs(self, arcs: ArcSettings) -> ArcSettings:
        if not self.file.text().strip():
            raise InputError(tr("Choose a file."))
        return arcs.replace(matrix_file=self.file.text().strip())

    def _browse(self) -> None:
        kinds = tr("Tables of legs (*.csv *.tsv *.txt *.json);;All files (*)")
        if path := QFileDialog.getOpenFileName(self, tr("Matrix file"), self.file.text(), kinds)[0]:
            self.file.setText(path)


class OnlinePage(Page):
    def __init__(self, settings: Settings) -> None:
        super().__init__(tr("These are off until you turn them on. They hold for every day."))
        self.photon = QCheckBox(tr("Look up addresses with &Photon"))
        self.photon_url = QLineEdit(settings.photon_url)
        self.tiles = QCheckBox(tr("Show a detailed &map from the internet"))
        self.tile_url = QLineEdit(settings.tile_url)
        self._add(
            self.photon,
            self.photon_url,
            settings.photon,
            tr(
                "For orders that have no position and are in no region. Their addresses are sent "
                "to "
                "this server, which is meant for modest use."
            ),
        )
        self._add(
            self.tiles,
            self.tile_url,
            settings.online_tiles,
            tr("The server sees which area you look at. Only what is on view is fetched."),
        )
        self.maps_url = QLineEdit(settings.maps_url)
        self.terrain_url = QLineEdit(settings.terrain_url)
        note = Note(tr("These two are asked only when you get or update a map."))
        note.setContentsMargins(0, 12, 0, 0)
        self.form.addRow(note)
        self.form.addRow(tr("Maps"), self.maps_url)
        self.form.addRow(tr("Heights"), self.terrain_url)

    def _add(self, box: QCheckBox, url: QLineEdit, turned_on: bool, words: str) -> None:
        box.setChecked(turned_on)
        url.setEnabled(turned_on)
        box.toggled.connect(url.setEnabled)
        box.setStyleSheet("margin-top: 12px")
        self.form.addRow(box)
        self.form.addRow(Note(words))
        self.form.addRow(tr("Address"), url)

    def read_settings(self, settings: Settings) -> Settings:
        settings = settings.replace(
            maps_url=checked_url(self.maps_url.text(), tr("the map server")),
            terrain_url=checked_url(self.terrain_url.text(), tr("the terrain server")),
        )
        photon, tiles = self.photon.isChecked(), self.tiles.isChecked()
        if photon:
            settings = settings.replace(
                photon_url=checked_url(self.photon_url.text(), tr("Photon"))
            )
        if tiles:
            url = self.tile_url.text().strip()
            checked_url(url.partition("?")[0], tr("the map"))
            if not all(part in url for part in ("{z}", "{x}", "{y}")):
                raise InputError(tr("The address of the map must hold {z}, {x} and {y}."))
            settings = settings.replace(tile_url=url, tiles_offered=True)
        return settings.replace(photon=photon, online_tiles=tiles)
