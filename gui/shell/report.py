"""A report for whoever helps with a fault. It holds no key and no customer."""

import os
import platform
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from gui.widgets.messages import LOG_NAME, show_error, show_notice
from solver.model import VoltplanError
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.folders import data_folder
from solver.version import __version__

# A fault's message may quote anything that the user has typed or imported, and its paths have the
# user's name. So nothing is searched for and removed: only these parts of the log are kept.
_ENTRY = re.compile(r"\d{4}-\d\d-\d\d [\d:,]+ [A-Z]+( Unexpected error| Map script, line \d+)?")
_FRAME = re.compile(r' +File ".*?((?:\w+[/\\])?\w+\.py)", line (\d+), in ([\w<>]+)$')
_FAULT = re.compile(r"([a-z_]+\.)*[A-Z][A-Za-z]*(Error|Exception)(?=:|$)")


def save_report(parent: QWidget) -> None:
    suggestion = str(Path.home() / "Voltplan report.txt")
    name, _ = QFileDialog.getSaveFileName(
        parent, tr("Save a report"), suggestion, tr("Text (*.txt)")
    )
    if not name:
        return
    try:
        write_atomically(name, report_text())
    except VoltplanError as error:
        show_error(parent, str(error))
    else:
        holds = tr("It has no key, customer or address in it, and has not been sent anywhere.")
        show_notice(parent, tr("The report is saved as {name}.", name=name) + f"\n\n{holds}")


def report_text() -> str:
    screens = ", ".join(
        f"{screen.size().width()} x {screen.size().height()} at {screen.devicePixelRatio():.0%}"
        for screen in QApplication.screens()
    )
    lines = [
        f"Voltplan {__version__}",
        f"System: {platform.platform()}, {platform.machine()}, {os.cpu_count()} cores",
        f"Python {platform.python_version()}, Qt {qVersion()} ({QApplication.platformName()})",
        f"Screens: {screens}",
        "",
        "The log, with the place of each fault but not its message:",
        *(list(_logged()) or ["Nothing has been logged."]),
    ]
    return "\n".join(lines) + "\n"


def _logged() -> Iterator[str]:
    for name in (f"{LOG_NAME}.1", LOG_NAME):
        text = ""
        with suppress(OSError):
            text = (data_folder() / name).read_text(encoding="utf-8", errors="replace")
        for line in text.splitlines():
            if frame := _FRAME.match(line):
                yield "  {}, line {}, in {}".format(*frame.groups())
            elif kept := _ENTRY.match(line) or _FAULT.match(line):
                yield kept[0]
