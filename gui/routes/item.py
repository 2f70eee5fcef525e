"""One line of the route list."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidgetItem

from gui.icons import icon
from gui.messages import plain_tip
from gui.routes.lines import Line
from gui.theme import tone_colour
from solver.model import Route

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PICKABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class Item(QTreeWidgetItem):
    def __init__(self, line: Line, van: str | None, route: Route | None = None) -> None:
        super().__init__([line.text, line.remark, line.charge])
        self.line, self.van, self.route = line, van, route
        self.setToolTip(0, plain_tip(line.tip))
        colour = tone_colour(line.tone) if line.tone else None
        if line.icon:
            self.setIcon(0, icon(line.icon, colour or tone_colour("quiet")))
        if line.locked:
            self.setIcon(1, icon("lock"))
        if colour:
            self.setForeground(0, colour)
        self.setForeground(1, colour or tone_colour("quiet"))
        self.setTextAlignment(1, _RIGHT)
        self.setTextAlignment(2, _RIGHT)
        movable = line.kind == "customer"
        self.setFlags(_PICKABLE | Qt.ItemFlag.ItemIsDragEnabled if movable else _PICKABLE)
