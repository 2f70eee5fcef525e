"""Dialogs and labels that show text as it is: Qt would otherwise take some of it for HTML."""

import html
import logging
import sys
import threading

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from solver.model import VoltplanError
from solver.model.words import tr
from solver.storage.folders import data_folder

LOG_NAME = "voltplan.log"
UNATTENDED = threading.Event()  # set when nobody is there to close a dialog


def show_error(parent: QWidget | None, text: str) -> None:
    _show(_box(parent, QMessageBox.Icon.Warning, text))


def show_notice(parent: QWidget | None, text: str, details: str = "") -> None:
    """`details` may be long: they go in a box that scrolls."""
    box = _box(parent, QMessageBox.Icon.Information, text)
    box.setDetailedText(details)
    _show(box)


def show_exception(parent: QWidget | None, error: BaseException) -> None:
    """Show a known fault by its message. Log any other, and say where the log is."""
    if isinstance(error, VoltplanError):
        show_error(parent, str(error))
        return
    logging.getLogger("voltplan").error("Unexpected error", exc_info=error)
    paragraphs = (
        tr("Something unexpected went wrong. Your day is still open, and you can save it."),
        f"{type(error).__name__}: {str(error)[:500]}",
        tr("The details are in {file}", file=data_folder() / LOG_NAME),
    )
    show_error(parent, "\n\n".join(paragraphs))


def ask(parent: QWidget | None, text: str, yes: str = "", no: str = "") -> bool:
    return choose(parent, text, yes=yes or tr("Yes"), no=no or tr("No")) == "yes"


def choose(parent: QWidget | None, text: str, /, **answers: str) -> str:
    """Return the key of the answer. Enter gives the first; Escape and closing give the last."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [
        box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers.values()
    ]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    _show(box)
    chosen = dict(zip(map(id, buttons), answers, strict=True))
    return chosen.get(id(box.clickedButton()), [*answers][-1])


def plain_label(text: str = "", *, wrap: bool = True) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def plain_tip(text: str) -> str:
    """Make a tooltip that wraps, and that shows any markup in the text literally."""
    return f"<qt>{html.escape(text).replace('\n', '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    """Keep an ampersand in a name from becoming a keyboard mnemonic."""
    return text.replace("&", "&&")


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("Voltplan")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def _show(box: QMessageBox) -> None:
    if UNATTENDED.is_set():
        print(box.text(), file=sys.stderr)
    else:
        box.exec()
    box.deleteLater()
