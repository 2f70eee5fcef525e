"""What a re-plan has changed for each driver, and the offers for a rush job."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from gui.desk.replan import MOST_NOTES, not_served
from gui.widgets.formatting import money
from gui.widgets.messages import plain_label
from gui.widgets.offer_strip import Offer, OfferStrip
from gui.widgets.table import swatch
from gui.widgets.theme import MAIN_BUTTON, Note, heading
from solver.analysis.replan import Replanned
from solver.analysis.replan.offers import Offer as Quote
from solver.analysis.replan.summary import driver_lines
from solver.model import Plan
from solver.model.colours import van_colours
from solver.model.words import tr, trn


class Outcome(QWidget):
    def __init__(self, title: str, before: Plan, new: Replanned) -> None:
        super().__init__()
        self.lines = driver_lines(new.day, before, new.plan)
        self.sheets_button = QPushButton(tr("Save the new sheets…"))
        self.sheets_button.setStyleSheet(MAIN_BUTTON)
        self.undo_button, self.cheaper = QPushButton(tr("Undo")), OfferStrip()
        column, grid, row = QVBoxLayout(self), QGridLayout(), QHBoxLayout()
        column.setContentsMargins(0, 6, 0, 0)
        column.addWidget(caption := heading(title))
        caption.setWordWrap(True)
        column.addWidget(Note(_cost(new.plan.money - before.money, new.day.costs.currency)))
        column.addLayout(grid)
        grid.setColumnStretch(2, 1)
        colours, top = van_colours(new.day), Qt.AlignmentFlag.AlignTop
        for number, line in enumerate(line for line in self.lines if line.changed):
            mark, name = QLabel(), heading(line.driver)
            mark.setPixmap(swatch(colours[line.van]).pixmap(10))
            mark.setFixedHeight(name.sizeHint().height())
            name.setMaximumWidth(130)
            grid.addWidget(mark, number, 0, top)
            grid.addWidget(name, number, 1, top)
            grid.addWidget(plain_label(line.text), number, 2, top)
        same = [line.driver for line in self.lines if not line.changed]
        column.addWidget(Note(tr("No change for {:list}.", same) if same else ""))
        column.addWidget(Note("\n".join(new.notes[:MOST_NOTES])))
        broken = [] if new.plan.feasible else [tr("This plan breaks a limit.")]
        column.addWidget(Note("\n".join([*broken, *not_served(new)]), "fault"))
        row.addWidget(self.sheets_button, 1)
        row.addWidget(self.undo_button)
        column.addLayout(row)
        column.addWidget(self.cheaper)


class Quotes(OfferStrip):
    line_gap = 10  # each quote has two lines of its own

    def show_quotes(self, quotes: list[Quote], take: Callable[[Quote], object]) -> None:
        self.offer(*(Offer(_quoted(q), tr("Take it"), partial(take, q)) for q in quotes))


def _quoted(quote: Quote) -> str:
    day, times = quote.replanned.day, quote.times
    who = day.vans[quote.van].driver or quote.van
    when = tr("{who}: delivers at {end:clock}.", who=who, end=times[-1])
    if len(times) > 1:
        when = tr(
            "{who}: picks up at {start:clock}, delivers at {end:clock}.",
            who=who,
            start=times[0],
            end=times[-1],
        )
    calls = tr("Nobody to call.")
    if quote.broken:
        calls = trn("{count} customer to call.", "{count} customers to call.", quote.broken)
    return f"{when}\n{_cost(quote.extra, day.costs.currency)} {calls}"


def _cost(change: float, currency: str) -> str:
    if not round(change, 2):
        return tr("Costs the same.")
    amount = money(abs(change), currency)
    return tr("Costs {} more.", amount) if change > 0 else tr("Costs {} less.", amount)
