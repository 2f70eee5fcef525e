"""The Export menu."""

import threading
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QWidget

from gui.exporting.giving import (
    giving_of,
    handover_of,
    may_give,
    remember,
)
from gui.state.document import Document
from gui.state.handing_over import hand_over
from gui.state.jobs import run_job
from gui.widgets import messages
from solver.exports.formats import FORMATS, Format, export, targets, unprintable
from solver.exports.handover import Handover
from solver.exports.links import NAVIGATORS
from solver.model import Day, Report
from solver.model.words import SHEET_LANGUAGES, tr, trn
from solver.storage.settings import saved_settings

_NEED_REAL_PLACES = ("gpx", "geojson")
_FOR_DRIVERS = ("pdf", "phone", "csv")
_FIRST_FOR_PROGRAMS = "xlsx"  # the formats before it are for people


class ExportMenu(QMenu):
    """A menu that enables its own actions. Each format's action has its flag as object name."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(tr("E&xport"), parent)
        self._owner, self._document = parent, document
        self._hint = self.addAction(tr("Plan the day first"))
        self._hint.setEnabled(False)
        self._formats = {flag: self._add_format(flag, form) for flag, form in FORMATS.items()}
        self.sheets = self._formats["pdf"]  # which also has a button of its own
        self.sheets.setShortcut(QKeySequence.StandardKey.Print)
        self.sheets.setIconText(tr("Drivers' PDF"))
        self.sheets.setToolTip(tr("Save a sheet for each driver, to print"))
        self._copy = self.addAction(tr("Copy the selected stop's navigation link"), self._copy_link)
        self.addSeparator()
        self._per_van = self.addAction(tr("One file for each van"))
        self._per_van.setCheckable(True)
        self._ticks = {
            "sheet_turns": self.addAction(tr("Every turn on sheets and phone pages")),
            "sheet_signatures": self.addAction(tr("Room to sign on the sheets")),
        }
        for key, action in self._ticks.items():
            action.setCheckable(True)
            action.triggered.connect(partial(self._remember_tick, key))
        apps = {name: navigator.title for name, navigator in NAVIGATORS.items()}
        marks = {",": tr("Commas, as in 1.5,2.5"), ";": tr("Semicolons, as in 1,5;2,5")}
        self._choices = {
            "language": self._add_choice(tr("Language"), "language", SHEET_LANGUAGES),
            "navigator": self._add_choice(tr("Navigation app"), "navigator", apps),
            "csv_separator": self._add_choice(tr("CSV separator"), "csv_separator", marks),
        }
        for signal in (document.plan_changed, document.selection_changed):
            signal.connect(self._enable)
        self.aboutToShow.connect(self._tick_choices)
        self._enable()
        self._tick_choices()

    def _add_format(self, flag: str, form: Format) -> QAction:
        if flag == _FIRST_FOR_PROGRAMS:
            self.addSeparator()
        kinds = ", ".join("GeoJSON" if s == "geojson" else s.upper() for s in form.renders)
        title = tr(form.title) if form.in_folder else f"{tr(form.title)} ({kinds})"
        action = self.addAction(f"{title}…", partial(self._export, flag))
        action.setObjectName(flag)
        return action

    def _add_choice(self, title: str, key: str, options: Mapping[str, str]) -> QActionGroup:
        menu, group = self.addMenu(title), QActionGroup(self)
        for value, text in options.items():
            action = group.addAction(menu.addAction(text, partial(self._remember, key, value)))
            action.setCheckable(True)
            action.setData(value)
        return group

    def _chosen(self, key: str) -> str:
        return str(self._choices[key].checkedAction().data())

    def _tick_choices(self) -> None:
        settings = saved_settings()
        for key, action in self._ticks.items():
            action.setChecked(getattr(settings, key))
        for key, group in self._choices.items():
            saved = (a for a in group.actions() if a.data() == getattr(settings, key))
            next(saved, group.actions()[0]).setChecked(True)

    def _remember(self, key: str, value: object) -> None:
        remember(self._document, key, value)

    def _remember_tick(self, key: str) -> None:
        self._remember(key, self._ticks[key].isChecked())

    def _enable(self) -> None:
        state = self._document.state
        planned, real = bool(state.plan and state.plan.routes), state.day.benchmark is None
        self._hint.setVisible(not planned)
        for flag, action in self._formats.items():
            action.setEnabled(planned and (real or flag not in _NEED_REAL_PLACES))
        self._formats["plugs"].setVisible(any(van.parked for van in state.day.vehicles))
        self._copy.setEnabled(real and self._document.selection.id is not None)

    def _copy_link(self) -> None:
        selection = self._document.selection
        handover = Handover(self._document.state.day, navigator=self._chosen("navigator"))
        if place := handover.places.get((selection.kind or "", selection.id or "")):
            QApplication.clipboard().setText(handover.link((place.lat, place.lon)))
            self._document.notice.emit(tr("Copied a link that navigates to {}.", place.label))

    def _export(self, flag: str) -> None:
        state = self._document.state
        if state.plan is None:
            return
        day, plan = state.planned_day or state.day, state.plan
        bare, per_van = Handover(day, plan), self._per_van.isChecked()
        if not may_give(self._owner, state):
            return
        path, agreed = self._ask_path(FORMATS[flag], day)
        if path is None:
            return
        files = targets(bare, flag, path, per_van=per_van).values()
        if not self._may_replace([file for file in files if file != agreed]):
            return

        def work(report: Report, cancel: threading.Event) -> tuple[list[Path], str]:
            handover = handover_of(state, report, cancel)
            written = export(handover, flag, path, per_van=per_van)
            return written, unprintable(handover) if written and written[0].suffix == ".pdf" else ""

        def done(outcome: tuple[list[Path], str]) -> None:
            self._announce(*outcome)
            if self._document.state is state and flag in _FOR_DRIVERS:
                giving_of(self._document).note(plan.routes, on_phone=False)
            if self._document.state is state and flag in (*_FOR_DRIVERS, "windows"):
                hand_over(self._document)

        run_job(self._owner, tr("Exporting"), work, done)

    def _ask_path(self, form: Format, day: Day) -> tuple[Path | None, Path | None]:
        """Where to write, and the file that the dialog has already asked about replacing."""
        folder = self._usual_folder()
        if form.in_folder:
            chosen = QFileDialog.getExistingDirectory(self._owner, tr(form.title), str(folder))
            if chosen:
                self._remember("export_folder", chosen)
            return Path(chosen) if chosen else None, None
        kinds = {f"{suffix.upper()} (*.{suffix})": suffix for suffix in form.renders}
        suggested = str(folder / form.name_for(day))
        chosen, kind = QFileDialog.getSaveFileName(
            self._owner, tr(form.title), suggested, ";;".join(kinds)
        )
        if not chosen:
            return None, None
        path = Path(chosen)
        self._remember("export_folder", str(path.parent))
        if path.suffix.lower().removeprefix(".") in form.renders:
            return path, path
        return path.with_name(f"{path.name}.{kinds.get(kind, form.suffix)}"), path

    def _usual_folder(self) -> Path:
        saved = self._document.path
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        folders = (saved_settings().export_folder, saved.parent if saved else "", documents)
        return next((Path(f) for f in folders if f and Path(f).is_dir()), Path.home())

    def _may_replace(self, paths: list[Path]) -> bool:
        there = [path.name for path in paths if path.exists()]
        question = tr("Replace {:list}?", there[:3] + ["…"] * (len(there) > 3))
        return not there or messages.ask(self._owner, question, tr("Replace"), tr("Cancel"))

    def _announce(self, written: list[Path], warning: str) -> None:
        files = trn("{count} file", "{count} files", len(written))
        news = tr(
            "Exported {} to {}", written[0].name if len(written) == 1 else files, written[0].parent
        )
        self._document.notice.emit("\n".join(filter(None, (news, warning))))


def export_menu(parent: QWidget, document: Document) -> ExportMenu:
    return ExportMenu(parent, document)
