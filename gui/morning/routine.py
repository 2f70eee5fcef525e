"""From the dropped sheet to the plan: a day from the firm, its orders, then vans and drivers.

The dialogs for importing and setting up are imported when they are wanted, for a quick start.
"""

import datetime
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QMimeData, QObject, QTimer
from PySide6.QtWidgets import QBoxLayout, QDialog, QWidget

from gui.morning.dialog import MorningDialog
from gui.morning.firm_actions import FirmActions
from gui.morning.firm_writer import FirmWriter
from gui.morning.steadiness import fill_in_drivers
from gui.state.day_files import DayFiles
from gui.state.document import Document
from gui.widgets import messages
from solver.firm import dates
from solver.firm.address_book import AddressBook, Spelling
from solver.firm.new_day import dated, new_day, newly_founded
from solver.firm.recorded import RecordedDays
from solver.firm.setup import keep_changes, load_setup, save_as_firm, setup_of
from solver.firm.store import Firm
from solver.model import Day
from solver.model.day_state import DayState
from solver.model.service import Service
from solver.model.words import tr

if TYPE_CHECKING:
    from gui.first_start.work import GoodsQuestion
    from gui.importing import Imported


class Morning(QObject):
    def __init__(
        self,
        window: QWidget,
        document: Document,
        files: DayFiles,
        plan: Callable[[], object],
        has_day: Callable[[], bool],
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._files, self._plan = window, document, files, plan
        self.writer = FirmWriter(self, document, Firm())
        self.firm_actions = FirmActions(window, document, files, self.writer)
        self._has_day = has_day
        self._begun_on = dates.today()
        self._began_blank = True
        self._asked_for: datetime.date | None = None  # the date whose vans have been ticked
        self._setting_up: QDialog | None = None
        self._imported: list[Imported] = []  # before there is a firm to remember them
        self._hooks: dict[str, Any] = {
            "recall": self._recall,
            "on_done": self._go_on,
            "before": self._make_room,
        }
        document.opened.connect(self._forget_day)
        self.firm_actions.map_wanted.connect(self._get_map_again)

    def import_orders(self) -> None:
        from gui.importing import import_orders

        if self._prepare():
            import_orders(self._window, self._document, **self._hooks)

    def take_drop(self, data: QMimeData) -> bool:
        """False if this is nothing that can be imported."""
        from gui.importing import import_dropped

        return not self._prepare() or import_dropped(
            self._window, self._document, data, **self._hooks
        )

    def begin_without_sheet(self) -> None:
        if self._files.may_discard():
            day = self._todays_day()
            self._document.open(DayState(day))
            if day.vehicles:
                self.ask_for_vans()
            else:
                self.set_up()

    def set_up(self, then: Callable[[], object] | None = None) -> None:
        """Ask for the depot and vans that the day lacks. The first answers become the firm."""
        from gui.first_start import guided_start

        if self._setting_up is None:
            dialog = self._setting_up = guided_start(self._window, self._document)
            dialog.finished.connect(lambda: setattr(self, "_setting_up", None))
            dialog.accepted.connect(lambda: self._after_setting_up(then))

    def ask_for_vans(self) -> None:
        dialog = MorningDialog(self._window, self._document, self.writer)
        question = self._ask_for_goods(dialog)

        def go_on() -> None:
            if question:
                self._take_goods(question.goods.service())
            self._asked_for = self._document.state.day.date
            self.writer.agree_on_vans()
            if dialog.wants_plan:
                self._plan()

        dialog.accepted.connect(go_on)
        dialog.open()

    def _ask_for_goods(self, dialog: QDialog) -> "GoodsQuestion | None":
        """A firm that was set up without the question is asked until it has answered."""
        from gui.first_start.work import GoodsQuestion

        setup, column = self.writer.read(load_setup), dialog.layout()
        if not (self.writer.is_ours and setup and setup.service is None):
            return None
        note = tr("This sets the time at a stop. It is asked once; change it later under Rules.")
        question = GoodsQuestion(None, note)
        question.setContentsMargins(8, 0, 8, 0)
        assert isinstance(column, QBoxLayout)
        column.insertWidget(column.count() - 1, question)
        return question

    def _take_goods(self, service: Service) -> None:
        self.writer.write(partial(_keep_service, service=service))
        if service != Service():
            day = self._document.state.day.replace(service=service)
            self._document.edit_day(tr("Edit the time at a stop"), day)
            self.writer.begin()

    def _get_map_again(self) -> None:
        from gui.first_start import change_map

        if self._files.may_discard():
            self._document.open(DayState(self._todays_day()))
            change_map(self._window, self._document)

    def _forget_day(self) -> None:
        state, today = self._document.state, dates.today()
        day, date = state.day, state.day.date or today
        # A past plan from History was opened to be looked at, and today's sheet is not for it.
        self._begun_on = min(date, today) if state.plan and not self._document.path else today
        self._began_blank, self._imported = not (day.depots or day.vehicles), []
        self._asked_for = day.date if day.customers and date >= today else None

    def _prepare(self) -> bool:
        """See that a sheet has a day to go into. False if the user would rather not."""
        document = self._document
        day, today = document.state.day, dates.today()
        is_over = self.writer.is_ours and max(self._begun_on, day.date or today) < today
        if not self._has_day():
            document.show(DayState(self._todays_day()))  # the start page stays until Import
            self.writer.begin()
            self._forget_day()
        elif is_over:
            return self._begin(self._todays_day)
        return True

    def _make_room(self, date: datetime.date | None) -> bool:
        """A sheet of another date begins a day with no file, so that the open day's file stays."""
        day, today = self._document.state.day, dates.today()
        date = date or (today if day.date and day.date < today else day.date)
        if not (self._has_day() or self._may_replace_record(date or today)):
            return False
        if not (day.customers and day.date and date) or date == day.date:
            return True
        own = self.writer.read(partial(new_day, date=date)) if self.writer.is_ours else None
        return self._begin(lambda: own or dated(setup_of(day), date))

    def _may_replace_record(self, date: datetime.date) -> bool:
        """A few late orders, dropped on a window just opened, must not push out the whole day."""
        if date not in (self.writer.read(lambda firm: RecordedDays(firm.folder).dates()) or ()):
            return True
        question = tr(
            "The sheets for {date} have been handed out. To add orders to that day, open its "
            "plan first.",
            date=dates.in_words(date),
        )
        return messages.ask(self._window, question, tr("New day"), tr("Cancel"))

    def _begin(self, make: Callable[[], Day]) -> bool:
        document = self._document
        in_history = document.state.plan and not (document.state.stale or document.path)
        if may_go := bool(in_history) or self._files.may_discard():
            document.open(DayState(make()))
        return may_go

    def _todays_day(self) -> Day:
        if self.writer.read(load_setup) is None and not self.firm_actions.offer_earlier_day():
            return Day()
        return self.writer.read(partial(new_day, date=dates.today())) or Day()

    def _recall(self, rows: Sequence[Spelling]) -> list[dict[str, Any] | None]:
        known = self.writer.read(lambda firm: AddressBook(firm).recall(rows))
        return known or [None] * len(rows)

    def _go_on(self, imported: "Imported") -> None:
        self._imported.append(imported)
        QTimer.singleShot(0, self, self._after_import)  # once the import's dialog has gone

    def _after_import(self) -> None:
        day = self._document.state.day
        if not (day.depots and day.vehicles):
            self.set_up()
        elif self.writer.is_ours or self.found_firm():
            self._remember_places()
            if day.date is None or day.date != self._asked_for:
                self.ask_for_vans()
            else:
                fill_in_drivers(self._document, self.writer)

    def _after_setting_up(self, then: Callable[[], object] | None) -> None:
        if self.found_firm():
            self._remember_places()
            if self._document.state.day.customers:
                self.ask_for_vans()
        elif then:
            then()

    def found_firm(self) -> bool:
        """Make the first day that was set up in the window the firm."""
        day = self._document.state.day
        if not (self._began_blank and day.depots and day.vehicles):
            return False
        if self.writer.read(lambda firm: load_setup(firm) is None) is not True:
            return False
        day = dated(newly_founded(day), day.date or dates.today())
        self._document.edit_day(tr("Keep as the firm"), day)
        work = partial(save_as_firm, day=day.replace(customers=(), locks=(), leg_changes=()))
        self.writer.write(
            work, tr("Your depot and vans are kept. Every new day will start from them.")
        )
        self.writer.begin()
        return self.writer.is_ours

    def _remember_places(self) -> None:
        while self._imported:
            self.writer.write(partial(_remember, imported=self._imported.pop(0)))


def _remember(firm: Firm, imported: "Imported") -> None:
    AddressBook(firm).remember_import(imported)


def _keep_service(firm: Firm, service: Service) -> None:
    if setup := load_setup(firm):
        keep_changes(firm, setup, setup.replace(service=service))
