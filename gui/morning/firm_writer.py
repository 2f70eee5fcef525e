"""Follows the open day, and passes on to the firm what should outlast it."""

import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from PySide6.QtCore import QObject, Signal

from gui.state.document import Document
from gui.widgets.offer_strip import Offer, OfferStrip
from solver.firm.address_book import AddressBook, OrderEdits
from solver.firm.earlier import keep_last_plan, record_if_the_firms
from solver.firm.history import History
from solver.firm.morning import note_plan
from solver.firm.recorded import RecordedDays
from solver.firm.setup import is_the_firms, keep_changes, load_setup, setup_of
from solver.firm.store import Firm, FirmDamaged
from solver.model import Day, Plan, VoltplanError
from solver.model.words import phrase, tr

_PARTS = {
    "depots": phrase("depots"),
    "vehicles": phrase("vans"),
    "chargers": phrase("chargers"),
    "costs": phrase("costs"),
    "rules": phrase("rules"),
    "service": phrase("time at the door"),
    "traffic": phrase("traffic"),
    "arcs": phrase("roads"),
    "search": phrase("search"),
    "spread": phrase("risk figures"),
}


class FirmWriter(QObject):
    """Days that do not start from one of the firm's depots, such as examples, teach it nothing."""

    saved = Signal()
    damaged = Signal(str)

    def __init__(self, parent: QObject, document: Document, firm: Firm) -> None:
        super().__init__(parent)
        self._document, self.firm = document, firm
        self._writer = ThreadPoolExecutor(1)  # one thread keeps the changes in order
        self._edits = OrderEdits(AddressBook(firm))
        self._seen = document.settled
        self._agreed = self._seen.day  # what differs from this day is offered to the firm
        self._last_plan: tuple[Day, Plan] | None = None
        self.is_ours = self._closed = False
        self.strip = OfferStrip()
        self.strip.declined.connect(self._agree)
        document.opened.connect(self._file_plan)
        document.opened.connect(self.begin)
        document.undo_stack.indexChanged.connect(self._follow)

    def begin(self) -> None:
        """Take the day as it now stands for the starting point."""
        self._seen = self._document.settled
        self._edits = OrderEdits(AddressBook(self.firm))
        self.is_ours = is_the_firms(self._seen.day, self.read(load_setup))
        self._agree()

    def agree_on_vans(self) -> None:
        """This morning's vans are no change to the firm, but a new map or charger still is."""
        day = self._document.settled.day
        usual = setup_of(self._agreed)
        costs = usual.costs.replace(unfamiliar=day.costs.unfamiliar)
        try:
            self._agreed = usual.replace(vehicles=day.vehicles, costs=costs)
        except ValueError:  # they start from a depot that is new
            self._agreed = day
        self._offer_changes(day)

    def read[T](self, work: Callable[[Firm], T]) -> T | None:
        """Use the firm once all changes are in it. A fault is shown, and gives None."""
        return None if self._closed else self._writer.submit(self._guarded, work).result()

    def write(self, work: Callable[[Firm], object], news: str = "") -> None:
        """Change the firm while the window goes on."""

        def change(firm: Firm) -> None:
            work(firm)
            self.saved.emit()
            if news:
                self._document.notice.emit(news)

        if not self._closed:
            self._writer.submit(self._guarded, change).add_done_callback(_log_fault)

    def close(self) -> None:
        self._file_plan()
        self._closed = True
        self._writer.shutdown()

    def _file_plan(self) -> None:
        """Moves by hand are not in History yet, and tomorrow asks about the plan as driven."""
        if last := self._last_plan:
            self._last_plan = None
            history = History(warn=self._document.notice.emit)
            self.write(lambda _: keep_last_plan(history, *last))

    def _guarded[T](self, work: Callable[[Firm], T]) -> T | None:
        try:
            return work(self.firm)
        except FirmDamaged as error:
            self.damaged.emit(str(error))
        except VoltplanError as error:
            self._document.notice.emit(str(error))
        return None

    def _follow(self) -> None:
        before, state = self._seen, self._document.settled
        self._seen = state
        # Opening a day clears the steps before the day changes, so that is never taken for an edit.
        if not self.is_ours or state is before or self._closed:
            return
        if state.day is not before.day:
            self._learn_places(before.day, state.day)
            self._offer_changes(state.day)
        if state.plan and state.plan is not before.plan and state.day.date:
            day, plan = self._last_plan = state.planned_day or state.day, state.plan
            self.write(partial(note_plan, day=day, plan=plan))
            # An event amends the recorded day, and so does undoing one.
            if day.events or before.day.events:
                self.write(partial(record_if_the_firms, day=day, plan=plan))
        elif (handed := state.plan) and state.day.promises != before.day.promises:
            self.write(lambda firm: RecordedDays(firm.folder).keep_promises(state.day, handed))

    def _learn_places(self, before: Day, after: Day) -> None:
        if len(before.customers) != len(after.customers):
            return
        pairs = [
            (a, b) for a, b in zip(before.customers, after.customers, strict=True) if a is not b
        ]
        # An edit leaves the other orders as they are, whereas an import makes every one anew.
        if len(pairs) == 1:
            edits = self._edits
            self.write(lambda _: edits.note(*pairs[0]))

    def _offer_changes(self, day: Day) -> None:
        old, new = setup_of(self._agreed_on(day)), setup_of(day)
        parts = [tr(_PARTS.get(name, name)) for name, value in new if value != getattr(old, name)]
        if not parts:
            self.strip.offer()
            return
        named = [*filter(None, (", ".join(parts[:-1]), parts[-1]))]
        text = tr("You have changed the {:and} for this day only.", named)
        self.strip.offer(Offer(text, tr("Keep for the firm"), self._keep))

    def _agreed_on(self, day: Day) -> Day:
        """Chargers' hours follow the weekday, which is no change to the firm."""
        return (
            self._agreed if self._agreed.date == day.date else self._agreed.replace(date=day.date)
        )

    def _keep(self) -> None:
        day = self._document.settled.day
        work = partial(keep_changes, before=self._agreed_on(day), after=day)
        self.write(work, tr("Kept. New days will start with this change."))
        self._agree()

    def _agree(self) -> None:
        self._agreed = self._document.settled.day
        self.strip.offer()


def _log_fault(change: Future[None]) -> None:
    if error := change.exception():
        logging.getLogger("voltplan").error("The firm was not changed", exc_info=error)
