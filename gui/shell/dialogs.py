"""Dialogs that commands open. Each is imported when it is first wanted, for a quick start."""

from PySide6.QtWidgets import QWidget

from gui.state.document import Document


def change_map(parent: QWidget, document: Document) -> None:
    from gui import first_start

    first_start.change_map(parent, document)


def import_chargers(parent: QWidget, document: Document) -> None:
    from gui import importing

    importing.import_chargers(parent, document)


def add_region(parent: QWidget, document: Document) -> None:
    from gui import regions

    regions.add_region(parent, document)


def add_region_chargers(parent: QWidget, document: Document) -> None:
    from gui import regions

    regions.add_region_chargers(parent, document)


def show_arc_source_dialog(parent: QWidget, document: Document) -> None:
    from gui import services

    services.show_arc_source_dialog(parent, document)
