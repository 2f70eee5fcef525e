"""The dialogs of the dispatcher's desk."""

from PySide6.QtWidgets import QDialog, QWidget

from gui.document import Document


def replan_dialog(parent: QWidget, document: Document) -> QDialog | None:
    return None


def history_dialog(parent: QWidget, document: Document) -> QDialog | None:
    return None


def alternatives_dialog(parent: QWidget, document: Document) -> QDialog | None:
    return None


def what_if_dialog(parent: QWidget, document: Document) -> QDialog | None:
    return None


def compare_dialog(parent: QWidget, document: Document) -> QDialog | None:
    return None
