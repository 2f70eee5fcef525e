"""The Roads dialog's page for Iternio. The keyring and the network are only used in jobs."""

import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QSpinBox

from gui.regions import RegionChooser
from gui.services.pages import Page, as_sentence, follow_variable, in_a_row
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets import messages
from gui.widgets.theme import Note
from solver.arcs.cache import ArcCache
from solver.arcs.iternio import keys
from solver.arcs.iternio.chargers import find_chargers
from solver.arcs.iternio.client import Client, secure_url
from solver.arcs.iternio.profiles import SCOPE
from solver.arcs.servers import ITERNIO_URL
from solver.model import ArcSettings, Charger, Report, VoltplanError
from solver.model.job_control import JobControl
from solver.model.words import phrase, tr, trn
from solver.storage.settings import Settings

_FETCH = {
    "plan": phrase("The legs that the plan drives (fewest calls)"),
    "nearest": phrase("The legs to each stop's nearest"),
    "all": phrase("All legs (many calls)"),
}


class IternioPage(Page):
    def __init__(self, document: Document, settings: Settings) -> None:
        super().__init__(
            tr(
                "Times and energy for your model of van, from the makers of A Better Routeplanner. "
                "Iternio bills for each call; you see the number before any is sent."
            )
        )
        self._document, self._settings = document, settings
        arcs = document.state.day.arcs
        self.key = QLineEdit(echoMode=QLineEdit.EchoMode.Password)
        self.test = _button(tr("&Test key"), self._test_key)
        self.forget = _button(tr("Forget key"), self._forget_key)
        self.fetch = QComboBox()
        for mode, words in _FETCH.items():
            self.fetch.addItem(tr(words), mode)
        self.nearest = QSpinBox(
            minimum=1, maximum=5000, value=arcs.nearest, suffix=" " + tr("stops")
        )
        self.nearest.setAccessibleName(tr("Nearest stops"))
        self.region = RegionChooser(document)
        self.url = QLineEdit(settings.iternio_url)
        self.version = QComboBox()
        self.version.setAccessibleName(tr("Version of Iternio's API"))
        self.version.addItems([tr("Version 1"), tr("Version 2")])
        self.version.setCurrentIndex(settings.iternio_version - 1)
        self.chargers = _button(tr("Find &chargers near this day (free)"), self._find_chargers)
        self.forget_legs = _button(tr("Forget fetched legs…"), self._forget_legs)
        self.outcome = Note()

        self.form.addRow(tr("&Key"), in_a_row(self.key, self.test, self.forget))
        self.form.addRow(tr("&Fetch"), in_a_row(self.fetch, self.nearest))
        self.form.addRow(tr("Re&gion"), self.region)
        self.form.addRow(
            "", Note(tr("Optional: it adds streets, turns and better first estimates."))
        )
        self.form.addRow(tr("&Address"), in_a_row(self.url, self.version))
        self.form.addRow("", in_a_row(self.chargers, self.forget_legs))
        self.form.addRow(self.outcome)
        self.fetch.setCurrentIndex(list(_FETCH).index(arcs.fetch))
        self.fetch.currentIndexChanged.connect(self._follow_fetch)
        self._follow_fetch()
        self._show_key(saved=False)
        follow_variable(self.url, ITERNIO_URL)

    def look_for_key(self) -> None:
        """Not done before the page is wanted, since a locked keyring asks for a password."""
        self._run(
            tr("Looking for the key"), lambda *_: bool(keys.find_key()), self._show_key, quiet=True
        )

    def read_arcs(self, arcs: ArcSettings) -> ArcSettings:
        return arcs.replace(
            fetch=self.fetch.currentData(), nearest=self.nearest.value(), region=self.region.value()
        )

    def read_settings(self, settings: Settings) -> Settings:
        url = secure_url(self.url.text()) if self.url.isEnabled() else settings.iternio_url
        return settings.replace(iternio_url=url, iternio_version=self.version.currentIndex() + 1)

    def _follow_fetch(self) -> None:
        self.nearest.setVisible(self.fetch.currentData() == "nearest")

    def _show_key(self, saved: bool) -> None:
        self.key.setPlaceholderText(tr("Saved; type to replace") if saved else tr("Paste your key"))
        follow_variable(self.key, keys.VARIABLE)
        self.forget.setEnabled(saved and self.key.isEnabled())

    def _test_key(self) -> None:
        words = tr("Iternio accepts the key. Whether it may plan shows at the first billable call.")
        self._ask(tr("Testing the key"), Client.test_key, lambda _: self.outcome.say(words, "good"))

    def _forget_key(self) -> None:
        self.key.clear()
        self._run(
            tr("Forgetting the key"), lambda *_: keys.forget_key(), lambda _: self._show_key(False)
        )

    def _find_chargers(self) -> None:
        day = self._document.state.day
        self._ask(tr("Finding chargers"), partial(find_chargers, day), self._add_chargers)

    def _add_chargers(self, outcome: tuple[list[Charger], str]) -> None:
        found, warning = outcome
        day = self._document.state.day
        if found:
            changed = day.replace(chargers=(*day.chargers, *found))
            self._document.edit(tr("Add chargers from Iternio"), day=changed)
        words = (
            trn(
                "Added {count:,} charger to the day.",
                "Added {count:,} chargers to the day.",
                len(found),
            )
            if found
            else tr("No further chargers fit your vans.")
        )
        self.outcome.say(f"{words} {warning}".strip(), "warning" if warning else "good")

    def _forget_legs(self) -> None:
        question = tr(
            "Forget all legs that Iternio has sent, for every day? Fetching them again will be "
            "billed again."
        )
        if messages.ask(self, question, tr("Forget them"), tr("Keep them")):
            self._run(
                tr("Forgetting fetched legs"),
                lambda *_: ArcCache().forget(SCOPE),
                lambda _: self.outcome.say(tr("The fetched legs are forgotten."), "good"),
            )

    def _ask[T](self, title: str, work: Callable[[Client], T], done: Callable[[T], None]) -> None:
        """Call Iternio with the key and address as they are typed, saved or not."""
        try:
            settings, key = self.read_settings(self._settings), self.key.text()
        except VoltplanError as error:
            self._fail(error)
            return

        def call(report: Report, cancel: threading.Event) -> T:
            return work(Client(JobControl(report, cancel), key=key, settings=settings))

        self._run(title, call, done)

    def _run[T](
        self,
        title: str,
        work: Callable[[Report, threading.Event], T],
        done: Callable[[T], None],
        *,
        quiet: bool = False,
    ) -> None:
        def finish(result: T) -> None:
            if not quiet:
                self._set_busy("")
            done(result)

        if not quiet:
            self._set_busy(f"{title}…")
        run_job(self, title, work, finish, self._fail)

    def _fail(self, error: Exception) -> None:
        self._set_busy("")
        self.outcome.say(as_sentence(error), "fault")

    def _set_busy(self, words: str) -> None:
        self.outcome.say(words, "quiet")
        for button in (self.test, self.chargers, self.forget_legs):
            button.setEnabled(not words)


def _button(text: str, pressed: Callable[[], None]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(pressed)
    return button
