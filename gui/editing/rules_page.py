"""The forms for the day as a whole: rules, weather, traffic and the search."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from gui.editing.day_form import DayForm
from gui.editing.service_form import ServiceForm
from gui.editing.weather_form import WeatherForm
from gui.state.document import Document
from gui.widgets.forms.fold import Fold, scrolling, stacked
from gui.widgets.theme import Note, heading
from solver.model import ArcSettings, Day, Rules, SearchSettings, Traffic
from solver.model.fields import fields_of
from solver.model.thesis_settings import ThesisSettings
from solver.model.words import tr


class RulesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._leg_forms: list[DayForm] = []
        self.about = DayForm(document, Day, [], tr("Edit the day"), only=["name", "date", "notes"])
        self.weather = WeatherForm(document)
        self.town = DayForm(
            document, ArcSettings, ["arcs"], tr("Edit the pace"), only=["town_time"]
        )
        self.service = ServiceForm(document)
        self.rules = DayForm(document, Rules, ["rules"], tr("Edit rules"))
        self.traffic = DayForm(
            document, Traffic, ["traffic"], tr("Edit traffic"), only=["enabled", "periods"]
        )
        self.legs = Fold(tr("Single legs"), self._legs)
        self.search = Fold(tr("Advanced: the search"), self._search)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(
            scrolling(
                *(heading(tr("The day")), self.about, self.weather),
                *(heading(tr("Time at a stop")), self.service),
                *(heading(tr("Rules")), self.rules),
                *(heading(tr("Traffic")), self.town, self.traffic, self.legs, self.search),
            )
        )
        document.day_changed.connect(self._suggest_places)

    def _legs(self) -> QWidget:
        document = self._document
        self._leg_forms = [
            DayForm(document, Traffic, ["traffic"], tr("Edit traffic"), only=["legs"]),
            DayForm(document, Day, [], tr("Change a leg"), only=["leg_changes"]),
        ]
        self._suggest_places()
        note = Note(
            tr(
                "A leg is the drive from one place straight to another; name them by their ids. "
                "It can have its own busy periods, or be slower or closed all day."
            )
        )
        return stacked(note, *self._leg_forms)

    def _suggest_places(self) -> None:
        day = self._document.state.day
        for form in self._leg_forms:
            ids = [place.id for place in (*day.depots, *day.customers, *day.chargers)]
            form.suggest("origin", ids)
            form.suggest("destination", ids)

    def _search(self) -> QWidget:
        document, description = self._document, tr("Edit search settings")
        names = [name for name in fields_of(SearchSettings) if name != "thesis"]
        thesis = Fold(
            fields_of(SearchSettings)["thesis"].title,
            lambda: DayForm(
                document, ThesisSettings, ["search", "thesis"], description, hints=False
            ),
        )
        form = DayForm(document, SearchSettings, ["search"], description, only=names)
        return stacked(form, thesis)
