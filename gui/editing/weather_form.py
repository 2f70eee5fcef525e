"""The day's temperature, which may be left to the season."""

from pydantic import ValidationError

from gui.state.document import Document
from gui.widgets.forms import ModelForm
from gui.widgets.forms.editors import TextEditor
from solver.arcs.weather import temperature_of
from solver.model import ArcSettings, Day
from solver.model.base import Value, setting
from solver.model.fields import faults_of
from solver.model.words import tr


class _Weather(Value):
    temperature_c: float | None = setting(
        "Outside temperature", "Cold days use more energy.", unit="°C", default=None
    )


class WeatherForm(ModelForm):
    def __init__(self, document: Document) -> None:
        super().__init__(_Weather, check=self._day_with)
        self._document = document
        self.edited.connect(self._store)
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _follow_day(self) -> None:
        day = self._document.state.day
        celsius, typical = temperature_of(day)
        self.follow(_Weather(temperature_c=None if typical else celsius))
        if isinstance(editor := self.editors["temperature_c"], TextEditor):
            editor.line.setPlaceholderText(
                tr("{celsius:g}, as is typical", celsius=celsius) if typical else ""
            )

    def _day_with(self, weather: _Weather) -> Day:
        day = self._document.state.day
        try:
            return day.replace(arcs=day.arcs.replace(temperature_c=weather.temperature_c))
        except ValidationError as error:
            raise ValueError(" ".join(faults_of(error, ArcSettings).values())) from None

    def _store(self, weather: _Weather) -> None:
        self._document.edit_day(tr("Edit the temperature"), self._day_with(weather))
