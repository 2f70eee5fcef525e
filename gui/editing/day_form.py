"""A form that is tied to one part of the open day."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from gui.state.document import Document
from gui.widgets.forms import ModelForm
from solver.model import Day
from solver.model.base import Value
from solver.model.edits import changed


class DayForm(ModelForm):
    """`path` leads from the day to the part, as in ("costs", "lateness")."""

    def __init__(
        self,
        document: Document,
        model_class: type[Value],
        path: Sequence[str],
        description: str,
        *,
        only: Sequence[str] | None = None,
        units: Mapping[str, str] | None = None,
        hints: bool = True,
    ) -> None:
        super().__init__(model_class, only=only, units=units, hints=hints, check=self._day_with)
        self._document, self._path, self._description = document, tuple(path), description
        self.edited.connect(self._store)
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _follow_day(self) -> None:
        day = self._document.state.day
        if (part := part_of(day, self._path)) is not None:
            self.follow(part)
        self.set_currency(day.costs.currency)

    def _day_with(self, value: Any) -> Day:
        return with_part(self._document.state.day, self._path, value)

    def _store(self, value: Any) -> None:
        self._document.edit_day(self._description, self._day_with(value))


def part_of(day: Day, path: Sequence[str]) -> Any:
    return reduce(getattr, path, day)


def with_part(day: Day, path: Sequence[str], value: Any) -> Day:
    if not path:
        return changed(day, **dict(value))
    for depth in range(len(path) - 1, 0, -1):
        value = part_of(day, path[:depth]).replace(**{path[depth]: value})
    return changed(day, **{path[0]: value})
