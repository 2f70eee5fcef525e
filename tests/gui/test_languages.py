"""In a language whose only letter is ж, any English word has missed the catalogue."""

import csv
import datetime
import gettext
import html
import io
import re

import polib
import pytest
from pypdf import PdfReader
from pyqtgraph import GraphicsView
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QCalendarWidget,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGroupBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QTabBar,
    QTableView,
    QTabWidget,
    QTreeView,
    QWidget,
)

from gui.shell.main_window import MainWindow
from gui.shell.steps import Step
from gui.widgets.forms.fold import Fold
from gui.widgets.table import TableWidget
from scripts import translations
from solver import build_arcs, solve
from solver.analysis.replan import Changes, replan
from solver.exports.formats import FORMATS
from solver.exports.handover import Handover
from solver.exports.pdf.route_map import RouteMap
from solver.firm import dates
from solver.firm.recorded import RecordedDays
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm
from solver.model import words
from solver.model.day_state import DayState
from solver.model.fields import fields_of
from solver.storage.van_catalogue import van_catalogue
from tests.analysis.days import VAN, at, day_of
from tests.firm.firms import MONDAY
from tests.gui.driving import finish_jobs

# Units, keys, and the names of products, standards and languages.
_ALIKE = """km mi kg kw kwh min eur voltplan iternio osrm photon ccs chademo nacs ac dc type
    pdf xlsx csv gpx geojson json html google apple maps waze ctrl shift alt esc
    parcels"""  # the last is this day's own key, as it is typed
ALIKE = {"h²", *_ALIKE.split(), *(name.lower() for name in words.SHEET_LANGUAGES.values())}
_KEPT = re.compile(r"(\{(?:[^{}]|\{[^{}]*\})*\})")


class Pseudo(gettext.NullTranslations):
    def gettext(self, message):
        parts = _KEPT.split(message)
        parts[::2] = (re.sub("[A-Za-z]", "ж", part) for part in parts[::2])
        return "".join(parts)

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)

    def pgettext(self, code, message):
        return self.gettext(message)

    def npgettext(self, code, one, many, count):
        return self.ngettext(one, many, count)


@pytest.fixture
def pseudo(monkeypatch):
    by_code = {p.code: (p.one, p.many) for p in translations.phrases().values() if p.code}
    monkeypatch.setattr(words, "_catalogue", lambda language: (Pseudo(), by_code))
    monkeypatch.setattr(words, "_shown", words.Words("de"))
    monkeypatch.setattr(dates, "today", lambda: MONDAY)
    fields_of.cache_clear()
    yield
    fields_of.cache_clear()


def a_full_day():
    """All that its user has typed is digits or Greek."""
    orders = [
        at("1", 4, name="Άλφα", demand={"parcels": 2}, windows=["08:00-08:01"], cash=5, zone="Ζ"),
        at("2", 4, collect={"kg": 3}, price=9, account="Ω"),
        at("3", 70, demand={"kg": 5}, service_min=200),
        at("4", -9),
        at("5", -19, pickup="4", demand={"kg": 1}),
        at("6", 9, demand={"kg": 5000}),
        at("7", 9, skills=["ψ"]),
        at("8", 900),
    ]
    van = VAN | {"capacity": {"kg": 500}, "break": {"window": "09:00-12:00"}, "reload_min": 9}
    vans = [
        van | {"id": "α", "driver": "Κιμ", "parked": {"since": "17:00", "soc": 0.3}},
        van | {"id": "β", "start_soc": 0.6},
    ]
    chargers = [at("γ", 45), at("δ", 0, power_kw=3)]
    return day_of(
        orders,
        vans,
        depots=[at("0", 0)],
        chargers=chargers,
        date=MONDAY,
        name="Λ",
        rules={"confidence": 0.99, "rest": "de"},
    )


def english_in(texts):
    plain = (
        html.unescape(re.sub(r"<[^>]*>|https?://\S+|/\S{9,}", " ", text or "")).replace("&", "")
        for text in texts
    )
    return {
        t.strip()
        for t in plain
        if {*re.findall(r"[^\W\d_ж-я\u0370-\u03ff]{2,}", t.lower())} - ALIKE
    } - {*van_catalogue()}


def texts_of(top):
    for fold in top.findChildren(Fold):
        fold.set_open(True)
    theirs = (QCalendarWidget, QTabBar, QDialogButtonBox, GraphicsView)  # Qt translates its own
    skipped = {
        each
        for kind in theirs
        for part in top.findChildren(kind)
        for each in part.findChildren(QObject)
    }
    for action in set(top.findChildren(QAction)) - skipped:
        yield from (action.text(), action.toolTip())
    for widget in (top, *top.findChildren(QWidget)):
        if widget not in skipped:
            yield from (
                widget.toolTip(),
                widget.accessibleName(),
                widget.windowTitle(),
                widget.hint if isinstance(widget, TableWidget) else "",
            )
            yield from _shown_by(widget)


def _shown_by(widget):
    match widget:
        case QLabel() | QAbstractButton():
            yield widget.text()
        case QLineEdit():
            yield widget.placeholderText()
        case QPlainTextEdit():
            yield from (widget.placeholderText(), widget.toPlainText())
        case QSpinBox():
            yield from (widget.prefix(), widget.suffix(), widget.specialValueText())
        case QComboBox():
            yield from map(widget.itemText, range(widget.count()))
        case QTabWidget():
            yield from map(widget.tabText, range(widget.count()))
        case QGroupBox():
            yield widget.title()
        case QTreeView() | QTableView() if model := widget.model():
            yield from _cells(
                model,
                widget.rootIndex(),
                widget.header().count()
                if isinstance(widget, QTreeView)
                else widget.horizontalHeader().count(),
            )


def _cells(model, parent, columns):
    yield from (
        str(model.headerData(n, Qt.Orientation.Horizontal, 0) or "") for n in range(columns)
    )
    for row in range(model.rowCount(parent)):
        cells = [model.index(row, column, parent) for column in range(columns)]
        yield from (
            str(cell.data(role) or "")
            for cell in cells
            for role in (0, Qt.ItemDataRole.ToolTipRole)
        )
        if cells and not parent.isValid() and not isinstance(model, QAbstractTableModel):
            yield from _cells(model, cells[0], columns)


def test_the_window_has_no_untranslated_text(qtbot, pseudo, dialogs):
    day = a_full_day()
    save_as_firm(Firm(), day)
    RecordedDays().keep(day, plan := solve(day))
    window = MainWindow()
    window.show()
    try:
        found = english_in(texts_of(window))
        window.document.open(DayState(day, plan, build_arcs(day), day))
        for step in Step:
            window.steps.go(step)
            finish_jobs(qtbot)
        for chooser in (window.editors, window.panels):
            for page in chooser.titles:
                chooser.reveal(page)
                finish_jobs(qtbot)
        do = window.commands
        for action in (
            do.details,
            do.vans,
            do.roads,
            do.add_region,
            do.replan,
            do.what_if,
            do.compare,
            do.history,
            do.about,
            *do.firm_lists,
        ):
            action.trigger()
            finish_jobs(qtbot)
            found |= english_in(texts_of(window))
            for dialog in window.findChildren(QDialog):
                dialog.reject()
        assert len(set(texts_of(window))) > 400
        assert sorted(found | english_in(dialogs.texts)) == []
    finally:
        window.shut_down()
        window.hide()
        window.deleteLater()


def test_the_exports_have_no_untranslated_text(pseudo, monkeypatch):
    monkeypatch.setattr(RouteMap, "draw", lambda _: None)  # it names towns and its sources
    day = a_full_day()
    new = replan(day, plan := solve(day), Changes(at="08:20", vans_out=[plan.routes[0].vehicle]))
    texts = []
    for handover in (
        Handover(*each, language="de", with_signatures=True)
        for each in ((day, plan), (new.day, new.plan))
    ):
        for flag in ("pdf", "loading", "plugs"):
            pages = PdfReader(io.BytesIO(FORMATS[flag].render(handover))).pages
            texts += (line for page in pages for line in page.extract_text().splitlines())
        texts += FORMATS["phone"].render(handover).decode().partition("</style>")[2].splitlines()
        for flag in ("csv", "windows"):
            rows = csv.reader(
                FORMATS[flag].render(handover, "csv").decode("utf-8-sig").splitlines()
            )
            texts += (cell for row in rows for cell in row if cell not in ("break", "rest"))  # ids
    assert len(texts) > 500 and sorted(english_in(texts)) == []


@pytest.mark.parametrize(
    ("count", "text"),
    [(1, "1 paczka"), (2, "2 paczki"), (5, "5 paczek"), (12, "12 paczek"), (22, "22 paczki")],
)
def test_polish_plurals(count, text):
    assert words.Words("pl").load({"parcels": count}) == text


@pytest.mark.parametrize(
    ("text", "fault"), [("", "missing"), ("{nom} ist zu", "other gaps"), ("{name} ist zu", None)]
)
def test_a_missing_translation_or_a_wrong_gap_is_a_fault(text, fault):
    entries = polib.POFile()
    entries.append(polib.POEntry(msgid="{name} is closed", msgstr=text))
    needed = {
        (None, "{name} is closed"): translations.Phrase(None, "{name} is closed", "", "a.py", True)
    }
    assert [found.partition(":")[0][:10] for found in translations.faults(entries, needed)] == [
        fault
    ] * bool(fault)


@pytest.mark.parametrize(
    ("language", "text"), [("en", "2027-03-02"), ("de", "02.03.2027"), ("fr", "02/03/2027")]
)
def test_a_date_is_written_as_the_language_writes_it(language, text):
    assert words.Words(language).format("{}", datetime.date(2027, 3, 2)) == text


@pytest.mark.parametrize(
    ("language", "typed"), [("de", "Pakete"), ("de", "paket"), ("fr", "colis")]
)
def test_a_unit_can_be_typed_in_the_windows_language(language, typed):
    assert words.Words(language).unit_named(typed) == "parcels"
    assert words.Words(language).unit_named("crates") == "crates"
