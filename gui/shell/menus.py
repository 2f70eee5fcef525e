"""The menus, which hold every command."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from gui.shell.commands import Commands
from gui.shell.layout import DeskLayout
from gui.shell.preferences import language_menu, units_menu
from gui.state.day_files import recent_days
from gui.state.document import Document
from gui.widgets.messages import menu_text
from solver.model.search_settings import DEFAULT_SECONDS
from solver.model.words import tr
from solver.storage.examples import examples

_TIME_CHOICES = (2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 900.0)


def fill_menus(
    bar: QMenuBar,
    document: Document,
    do: Commands,
    export: QMenu,
    desk: DeskLayout,
    open_day: Callable[[Path], None],
) -> None:
    def days_menu(title: str, days: Callable[[], Iterable[tuple[str, Path]]]) -> QAction:
        def fill() -> None:
            menu.clear()
            for name, path in days():
                menu.addAction(menu_text(name), partial(open_day, path))
            if menu.isEmpty():
                menu.addAction(tr("None yet")).setEnabled(False)

        menu = QMenu(title, bar)
        menu.aboutToShow.connect(fill)
        return menu.menuAction()

    recent = days_menu(tr("&Recent days"), lambda: ((str(path), path) for path in recent_days()))
    preferences = [menu(bar, document).menuAction() for menu in (language_menu, units_menu)]
    groups = {
        tr("&File"): [
            [do.new, do.blank, do.open, recent, days_menu(tr("&Examples"), examples)],
            [do.import_orders, do.import_chargers, export.menuAction()],
            [do.save, do.save_as, do.close],
            [do.quit],
        ],
        tr("&Edit"): [[do.undo, do.redo], [do.paste, do.find, do.details], [do.unlock]],
        tr("&View"): [do.steps, [desk.whole_map, *desk.folds.values(), desk.reset], preferences],
        tr("&Day"): [
            [do.vans],
            do.pages,
            [do.roads, do.change_map, do.add_region, do.region_chargers],
        ],
        tr("&Plan"): [
            [do.plan, do.improve, do.stop, TimeMenu(bar, document, do.plan).menuAction()],
            [do.advice, do.risk, do.alternatives, do.what_if, do.compare],
            [do.replan, do.review, do.history],
        ],
        tr("Fi&rm"): [do.firm_lists, [do.keep_day], [do.back_up, do.restore]],
        tr("&Help"): [[do.help, do.report, do.about]],
    }
    for title, sections in groups.items():
        menu = bar.addMenu(title)
        for section in sections:
            menu.addSeparator()
            menu.addActions(section)


class TimeMenu(QMenu):
    def __init__(self, bar: QMenuBar, document: Document, plan: QAction) -> None:
        super().__init__(tr("Longest &time to search"), bar)
        self._document = document
        self.aboutToShow.connect(self._fill)
        plan.enabledChanged.connect(self.setEnabled)

    def _fill(self) -> None:
        self.clear()
        seconds = self._document.state.day.search.time_limit
        choices: dict[float | None, str] = {
            choice: tr("{:g} s", choice) if choice % 60 else tr("{:g} min", choice / 60)
            for choice in sorted({*_TIME_CHOICES, seconds or DEFAULT_SECONDS})
        }
        if seconds is None:
            choices[None] = tr("No time limit")
        for choice, title in choices.items():
            action = self.addAction(title, partial(self._choose, choice))
            action.setCheckable(True)
            action.setChecked(choice == seconds)

    def _choose(self, seconds: float | None) -> None:
        day = self._document.state.day
        if (search := day.search.replace(seconds=seconds)) != day.search:
            self._document.edit_day(tr("Change the time to search"), day.replace(search=search))
