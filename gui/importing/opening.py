"""Choosing what to import, and reading it in a thread before the dialog opens."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.importing.dialog import Before, ImportDialog, OnDone
from gui.importing.draft import draft_from
from gui.importing.trips import OnTrips, TripsDialog
from gui.state.document import Document
from gui.state.jobs import run_job
from solver.importing.draft import Draft
from solver.importing.orders import Recall
from solver.model.words import tr

_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.json *.geojson *.kml *.kmz"


def import_orders(
    parent: QWidget,
    document: Document,
    path: Path | str | None = None,
    *,
    recall: Recall | None = None,
    on_done: OnDone | None = None,
    before: Before | None = None,
) -> None:
    """`recall` fills in known places. `on_done` hears what was imported, once the day has it."""
    if path := path or _ask(parent, document, tr("Import orders")):
        _start(parent, document, Path(path), "customers", recall, on_done, before)


def import_chargers(parent: QWidget, document: Document, path: Path | str | None = None) -> None:
    if path := path or _ask(parent, document, tr("Import chargers")):
        _start(parent, document, Path(path), "chargers")


def ask_for_trips(
    parent: QWidget, document: Document, on_done: OnTrips, path: Path | str | None = None
) -> None:
    """Show a trip log as it was read. `on_done` gets its trips and its name; the day stays."""
    if path := path or _ask(parent, document, tr("Choose a trip log")):
        dialog = partial(TripsDialog, parent, document, on_done=on_done)
        _read_then_open(parent, document, Path(path), "trips", dialog)


def import_dropped(
    parent: QWidget,
    document: Document,
    mime_data: QMimeData,
    *,
    recall: Recall | None = None,
    on_done: OnDone | None = None,
    before: Before | None = None,
) -> bool:
    """Import a file or rows of cells, as orders or chargers by their look. False if neither."""
    text = mime_data.text()
    if paths := [url.toLocalFile() for url in mime_data.urls() if url.isLocalFile()]:
        if len(paths) > 1:
            document.notice.emit(tr("Only the first file is imported. Drop the others one by one."))
        _start(parent, document, Path(paths[0]), None, recall, on_done, before)
    elif not mime_data.hasUrls() and set(text.strip()) & set("\t\n,;"):
        _start(parent, document, text, None, recall, on_done, before)
    else:
        return False
    return True


def _ask(parent: QWidget, document: Document, title: str) -> str:
    folder = str(document.path.parent) if document.path else ""
    kinds = f"{tr('Tables and lists')} ({_PATTERNS});;{tr('All files')} (*)"
    return QFileDialog.getOpenFileName(parent, title, folder, kinds)[0]


def _start(
    parent: QWidget,
    document: Document,
    source: Path | str,
    key: str | None,
    recall: Recall | None = None,
    on_done: OnDone | None = None,
    before: Before | None = None,
) -> None:
    dialog = partial(ImportDialog, parent, document, recall=recall, on_done=on_done, before=before)
    _read_then_open(parent, document, source, key, dialog)


def _read_then_open(
    parent: QWidget,
    document: Document,
    source: Path | str,
    key: str | None,
    dialog: Callable[[Draft], ImportDialog],
) -> None:
    def show(draft: Draft) -> None:
        if not job.cancel.is_set():
            dialog(draft).open()

    day = document.state.day
    title = (
        tr("Reading {file}", file=source.name)
        if isinstance(source, Path)
        else tr("Reading the pasted rows")
    )
    job = run_job(parent, title, lambda _report, _cancel: draft_from(source, key, day), show)
