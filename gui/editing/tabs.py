"""The day's lists and forms, to the left of the map."""

from enum import StrEnum
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui.editing.costs_page import CostsPage
from gui.editing.rules_page import RulesPage
from gui.editing.table_page import TablePage
from gui.editing.tables import CHARGERS, DEPOTS, ORDERS, VANS
from gui.state.document import Document
from gui.widgets.chooser import Chooser
from gui.widgets.theme import Note, heading
from solver.model.words import tr


class Page(StrEnum):
    ORDERS = "Orders"
    VANS = "Vans"
    DEPOTS = "Depots"
    CHARGERS = "Chargers"
    COSTS = "Costs"
    RULES = "Rules"


TABLE_PAGES = {Page.ORDERS: ORDERS, Page.VANS: VANS, Page.DEPOTS: DEPOTS, Page.CHARGERS: CHARGERS}


class EditorTabs(Chooser[Page]):
    def __init__(self, document: Document) -> None:
        titles = {page: table.title for page, table in TABLE_PAGES.items()}
        titles |= {Page.COSTS: tr("Costs"), Page.RULES: tr("Rules")}
        super().__init__(tr("Which list or form to show"), titles)
        self._document = document
        self.choice.setFont(heading(scale=1.15).font())
        self._others = Note(tr("Vans, chargers, costs and rules are here too."))
        top = QHBoxLayout()
        top.setContentsMargins(6, 8, 6, 2)
        top.setSpacing(8)
        top.addWidget(self.choice)
        top.addWidget(self._others, 1)
        top.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.stack, 1)
        self.turned.connect(lambda: self._others.setVisible(self.current is Page.ORDERS))
        document.opened.connect(lambda: self.choice.setCurrentIndex(0))

    def show_page(self, page: Page) -> Any:
        return self.reveal(Page(page))

    def showEvent(self, event: QShowEvent) -> None:
        self.turn()

    def build(self, key: Page) -> QWidget:
        if key in TABLE_PAGES:
            return TablePage(self._document, TABLE_PAGES[key])
        return CostsPage(self._document) if key is Page.COSTS else RulesPage(self._document)
