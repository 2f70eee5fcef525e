"""A plan as the user's settings have it handed over, and who has been given which route."""

import datetime
import threading
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.starting_plan import planned
from gui.widgets import messages
from solver.exports.handover import Handover, handover_for
from solver.firm.languages import languages_by_van
from solver.firm.sheets_out import Given, keep_sheets_out, sheets_out
from solver.firm.store import Firm
from solver.model import Report, Route, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.storage.settings import load_settings, save_settings, saved_settings


class Giving(QObject):
    """One for each document; see `giving_of`."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._by_date: dict[datetime.date | None, dict[str, Given]] = {}
        document.opened.connect(self._forget)

    @property
    def by_van(self) -> dict[str, Given]:
        day = self._document.state.day
        if day.date not in self._by_date:
            self._by_date[day.date] = {}
            with suppress(VoltplanError):  # the firm's writer reports a damaged file
                self._by_date[day.date] = sheets_out(Firm(), day)
        return self._by_date[day.date]

    def note(self, routes: Iterable[Route], *, on_phone: bool) -> None:
        self.by_van.update({route.vehicle: Given.now(route, on_phone=on_phone) for route in routes})
        with suppress(VoltplanError):
            keep_sheets_out(Firm(), self._document.state.day, self.by_van)
        self.changed.emit()

    def _forget(self) -> None:
        self._by_date = {}
        self.changed.emit()


def giving_of(document: Document) -> Giving:
    return document.findChild(Giving) or Giving(document)


def handover_of(state: DayState, report: Report, cancel: threading.Event) -> Handover:
    (day, plan), settings, languages = planned(state), saved_settings(), {}
    with suppress(VoltplanError):  # sheets in the usual language are better than none
        languages = languages_by_van(Firm(), day)
    plain = handover_for(
        day, plan, settings.language, languages=languages, report=report, cancel=cancel
    )
    return replace(
        plain,
        separator=settings.csv_separator,
        navigator=settings.navigator,
        with_turns=settings.sheet_turns,
        with_signatures=settings.sheet_signatures,
        office_phone=settings.office_phone,
        arcs=state.arcs,
    )


def remember(document: Document, key: str, value: object) -> None:
    try:
        save_settings(load_settings().replace(**{key: value}))
    except (VoltplanError, OSError) as error:
        document.notice.emit(str(error))


def may_give(parent: QWidget, state: DayState) -> bool:
    doubts = []
    if Handover(*planned(state)).warning():
        doubts.append(
            tr("This plan breaks a limit. The files will say that it must not be driven.")
        )
    if state.stale:
        doubts.append(tr("The day has changed since it was planned. The plan lacks those changes."))
    return not doubts or messages.ask(
        parent, "\n\n".join(doubts), tr("Export anyway"), tr("Cancel")
    )
