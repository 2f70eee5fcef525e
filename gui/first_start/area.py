"""Where the firm delivers: a town, and a circle round it on the map."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from gui.map import PointsPreview
from gui.state.jobs import Job, run_job
from gui.widgets.theme import Note, heading
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import towns
from solver.regions.coverage import LEAST_KM, MOST_KM, USUAL_KM
from solver.regions.geometry import Circle
from solver.regions.towns import Town

_TYPING_PAUSE_MS = 250
_LISTED_TOWNS = 4


class AreaForm(QWidget):
    changed = Signal()

    def __init__(self, preview: PointsPreview) -> None:
        super().__init__()
        self.circle: Circle | None = None
        self.name = ""
        self._map, self._offered = preview, list[Town]()
        self._search: Job | None = None
        self.town = QLineEdit(placeholderText=tr("Such as Lund, or Leeds"))
        self.choices = QListWidget()
        self.choices.setAccessibleName(tr("Towns that fit"))
        self.choices.setFixedHeight(_LISTED_TOWNS * (self.fontMetrics().lineSpacing() + 2) + 6)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.online = QPushButton(tr("Look for this name online"), autoDefault=False)
        self.online.setToolTip(
            tr("Sends the name to the address search, which knows every village.")
        )
        self.km = QSpinBox(minimum=LEAST_KM, maximum=MOST_KM, value=USUAL_KM, suffix=" km")
        self.km.setKeyboardTracking(False)
        self.note = Note()
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._lay_out()
        preview.limit_circle(LEAST_KM, MOST_KM)
        preview.circle_changed.connect(self._take_drag)
        preview.clicked.connect(self._take_click)
        self.town.textEdited.connect(self._take_typing)
        self._pause.timeout.connect(self._suggest)
        self.choices.currentRowChanged.connect(self._take_choice)
        self.online.clicked.connect(self._search_online)
        self.km.valueChanged.connect(self._take_radius)

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(tr("&Town"), self.town)
        form.addRow(tr("&Within"), self.km)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(heading(tr("Where do you deliver?"), 1.2))
        column.addLayout(form)
        for widget in (self.choices, self.note, self.online):
            column.addWidget(widget)
        self.choices.hide()
        self.online.hide()

    def guess(self, addresses: Sequence[str]) -> None:
        def take(guess: tuple[Town, Circle] | None) -> None:
            if guess:
                town, circle = guess
                self.show_area(town.name, circle)
                self.note.say(
                    " ".join(
                        (
                            tr("Your sheet points to {town}.", town=town.label),
                            tr("Drag the circle or its rim until it holds all your rounds."),
                        )
                    ),
                    "quiet",
                )
            else:
                self.note.say(tr("Type the town that you deliver in, or one nearby."), "quiet")

        self._look(lambda _: towns.guess_area(addresses), take)

    def show_area(self, name: str, circle: Circle) -> None:
        self.town.setText(name)
        self.note.say(tr("Drag the circle or its rim until it holds all your rounds."), "quiet")
        self._set(name, circle, fit=True)

    def _set(self, name: str, circle: Circle | None, *, fit: bool = False) -> None:
        self.name, self.circle = name, circle
        if circle:
            self.km.setValue(round(circle.km))
            self._map.show_circle(*circle, fit=fit)
        else:
            self._map.hide_circle()
        self.changed.emit()

    def _look[T](self, work: Callable[[JobControl], T], done: Callable[[T], None]) -> None:
        """The list of towns takes a moment to load, so even that search has a thread."""
        self._drop_search()
        self._search = run_job(
            self,
            tr("Looking for the town"),
            lambda report, cancel: work(JobControl(report, cancel)),
            done,
            lambda error: self.note.say(tr("Not found, as {cause}.", cause=error), "fault"),
        )

    def _drop_search(self) -> None:
        if self._search:
            self._search.abandon()

    def _take_typing(self) -> None:
        self._drop_search()
        self._set("", None)  # or Enter would fetch the map of the town before
        self._pause.start()

    def _suggest(self) -> None:
        text = self.town.text().strip()

        def show(found: tuple[list[Town], list[Town]]) -> None:
            exact, offered = found
            self._offer(offered, certain=bool(exact))
            self.online.setVisible(bool(text) and not exact)

        self._look(lambda _: (towns.find_towns(text), towns.suggest_towns(text)), show)

    def _search_online(self) -> None:
        self.note.say(tr("Looking…"), "quiet")
        search = partial(towns.search_online, self.town.text().strip())
        self._look(search, lambda found: self._offer(found, certain=True))

    def _offer(self, found: list[Town], *, certain: bool) -> None:
        self._offered = []
        self.choices.clear()
        self._offered = found
        self.choices.addItems([town.label for town in found])
        self.choices.setVisible(bool(found))
        if not found:
            self.note.say(
                tr(
                    "No town of this name is known. Type a larger one nearby, or click the place "
                    "on the map."
                )
                if self.town.text().strip()
                else "",
                "warning",
            )
        elif certain:
            self.choices.setCurrentRow(0)
        else:
            self.note.say(tr("Choose your town, or click the place on the map."), "quiet")

    def _take_choice(self, row: int) -> None:
        if 0 <= row < len(self._offered):
            town = self._offered[row]
            self.note.say(tr("Drag the circle or its rim until it holds all your rounds."), "quiet")
            self._set(town.name, Circle(town.lat, town.lon, self.km.value()), fit=True)

    def _take_click(self, lat: float, lon: float) -> None:
        if self.isVisible() and not self.circle:
            self._drop_search()
            self.note.say(tr("Drag the circle or its rim until it holds all your rounds."), "quiet")
            name = self.town.text().strip() or towns.nearest_town(lat, lon)
            self._set(name, Circle(lat, lon, self.km.value()), fit=True)

    def _take_drag(self, lat: float, lon: float, km: float) -> None:
        if not self.circle:
            return
        if not self.isVisible():  # the choice has been made
            self._map.show_circle(*self.circle, fit=False)
            return
        if self.circle.km_to((lat, lon)) > km:
            self.name = towns.nearest_town(lat, lon)
            self.town.setText(self.name)
        self._set(self.name, Circle(lat, lon, km))

    def _take_radius(self, km: int) -> None:
        if self.circle and km != round(self.circle.km):
            self._set(self.name, self.circle._replace(km=km), fit=True)
