"""The guided start's dialog: questions on the left, the map on the right."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from gui.first_start.area import AreaForm
from gui.first_start.downloads import DownloadList
from gui.first_start.fleet import DepotForm, Point, VansForm
from gui.first_start.work import WorkForm
from gui.map import PointsPreview
from gui.regions.extract_form import ask_for_map_files
from gui.regions.using import with_region
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets.forms.fold import scrolling
from gui.widgets.theme import MAIN_BUTTON, Note
from solver.model import Day, Depot
from solver.model.day_state import DayState
from solver.model.edits import add_row, free_id
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import Region, library
from solver.regions.addresses.search import can_locate
from solver.regions.coverage import circle_of, heaviest_van_kg, region_holding
from solver.regions.getting import MapOrder, get_region, order_for
from solver.regions.manifest import read_manifest

_QUESTIONS_WIDTH = 400


class GuidedStart(JobDialog):
    """It asks for a map if `wants_map`, and for whichever the day lacks of vans and a depot.

    With `replacing`, the folder of the day's region, the map is that one's update. The day is
    changed once, when the dialog is accepted.
    """

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        *,
        wants_map: bool,
        may_skip: bool,
        orders: int = 0,
        replacing: Path | None = None,
    ) -> None:
        self.stop_tip = tr("Stop. What has been downloaded is kept for the next try.")
        self.stopped_words = tr(
            "Stopped. What has been downloaded is kept, and your maps are as they were."
        )
        super().__init__(parent, tr("Change the map") if replacing else tr("Getting started"))
        day = document.state.day
        self._document, self._replacing, self._wants_map = document, replacing, wants_map
        self._region: Region | None = None
        self._at_hand: Path | None = None  # a prepared region that holds the circle
        self._draft = Document()
        self._draft.open(DayState(day))
        self.map = PointsPreview()
        self.area, self.downloads = AreaForm(self.map), DownloadList()
        self._step: QWidget = self.area
        self.vans, self.depot = VansForm(day, orders), DepotForm(self._draft, self.map)
        self.work = WorkForm(day)
        self._asks_vans = not day.vehicles and not replacing
        self._asks_depot = not day.depots and not replacing
        self.back = self.add_button(tr("Back"), self._show_first_step)
        self.skip = self.add_button(tr("Go on without a map"), self._show_last_step)
        self.from_file = self.add_button(tr("I have a map file…"), self._choose_files)
        self.go = self.add_button("", self._go_on, default=True)
        self.go.setStyleSheet(MAIN_BUTTON)
        self._may_skip = may_skip
        self._lay_out()
        for form in (self.area, self.downloads, self.depot):
            form.changed.connect(self._refresh)
        self.depot.changed.connect(lambda: self.work.place(self.depot.position))
        self.finished.connect(self.map.shut_down)
        document.opened.connect(self.reject)
        self.map.show_region_of(day)
        self._show(self.area if wants_map else self.depot)

    def show_places(self, places: list[Point]) -> None:
        self.depot.others = places
        self.map.show_points(places)

    def _lay_out(self) -> None:
        self.intro.hide()
        self._patience = Note(
            tr(
                "A large map takes some minutes. If you stop, the download goes on from there "
                "next time."
            )
        )
        questions = QWidget()
        column = QVBoxLayout(questions)
        column.setContentsMargins(4, 4, 10, 0)
        for form in (self.area, self.downloads, self.depot, self.vans, self.work):
            column.addWidget(form)
        column.addStretch(1)
        column.addWidget(self._patience)
        row = QHBoxLayout()
        area = scrolling(questions)
        area.setFixedWidth(_QUESTIONS_WIDTH)
        row.addWidget(area)
        row.addWidget(self.map, 1)
        self.body.addLayout(row)

    def _show(self, step: QWidget) -> None:
        """The vans come in the first step, as their weight decides which roads are open."""
        self._step = step
        is_first = step is (self.area if self._wants_map else self.depot)
        self.area.setVisible(step is self.area)
        self.downloads.setVisible(step is self.downloads)
        self.depot.setVisible(step is self.depot and self._asks_depot)
        self.vans.setVisible(is_first and self._asks_vans)
        is_last = step is self.depot if self._asks_depot else is_first
        self.work.setVisible(is_last and self._asks_vans)
        self.note.say("")
        self._refresh()
        if step is self.depot and self._asks_depot:
            self.depot.begin(can_search=can_locate(self._draft.state.day))
        else:
            (self.area.town if step is self.area else self.go).setFocus()

    def _refresh(self) -> None:
        step, idle = self._step, self.job is None
        for form in (self.area, self.vans, self.work, *self.downloads.ticks.values()):
            form.setEnabled(idle)
        self._patience.setVisible(not idle and step is self.downloads)
        self.back.setVisible(idle and step is self.downloads)
        self.skip.setVisible(idle and step is self.area and self._may_skip)
        self.from_file.setVisible(idle and step is not self.depot)
        self.from_file.setEnabled(self.area.circle is not None)
        self.go.setVisible(idle)
        if step is self.area:
            circle = None if self._replacing else self.area.circle
            self._at_hand = circle and region_holding(circle, self._van_kg())
            text = tr("Use the map that I have") if self._at_hand else tr("Find the map online")
            ready = self.area.circle is not None
        elif step is self.downloads:
            text, ready = self.downloads.action, self.downloads.order is not None
        else:
            text = tr("Done")
            ready = bool(
                not self._asks_depot or self.depot.position or self.depot.finder.line.text()
            )
        self.go.setText(text)
        self.go.setEnabled(ready)

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        self._refresh()

    def _go_on(self) -> None:
        circle = self.area.circle
        if self._asks_vans and not self.vans.is_valid():
            return
        if self._step is self.depot:
            if self._asks_depot and not self.depot.position:
                self.depot.finder.button.click()
            else:
                self.accept()
        elif self._step is self.downloads and (order := self.downloads.order):
            self._get(order)
        elif folder := self._at_hand:
            self.start(
                tr("Opening the map"), lambda *_: library.open_region(folder), self._take_region
            )
        elif circle:
            self.start(
                tr("Looking for the map"),
                lambda report, cancel: order_for(circle, JobControl(report, cancel)),
                self._show_order,
            )

    def _show_first_step(self) -> None:
        self._show(self.area)

    def _show_order(self, order: MapOrder) -> None:
        self.downloads.show_order(self.area.name, order)
        self._show(self.downloads)

    def _choose_files(self) -> None:
        if self.area.circle and (files := ask_for_map_files(self)):
            self._get(MapOrder(self.area.circle, {}, files=tuple(files)))

    def _get(self, order: MapOrder) -> None:
        name, van_kg, replacing = self.area.name, self._van_kg(), self._replacing

        def get(job: JobControl) -> Region:
            # A circle that was moved to another town must not cost the firm its old map.
            if replacing and order.circle.holds(circle_of(old := read_manifest(replacing))[:2]):
                return get_region(order, replacing, old.name, max(van_kg, old.van_kg), job)
            return get_region(order, library.free_folder(name), name, van_kg, job)

        self.start(tr("Getting the map"), lambda *link: get(JobControl(*link)), self._take_region)

    def _van_kg(self) -> float:
        vans = self.vans.values() if self._asks_vans else self._document.state.day.vehicles
        return heaviest_van_kg(vans)

    def _take_region(self, region: Region) -> None:
        self._region = region
        self._draft.open(DayState(with_region(self._draft.state.day, region, chargers=False)))
        self.map.hide_circle()
        self.map.show_streets(region)
        self._show_last_step()

    def _show_last_step(self) -> None:
        if self._asks_vans and not self.vans.is_valid():
            return
        if self._asks_depot:
            self.map.hide_circle()
            self._show(self.depot)
        else:
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter in the address line means Find, and must not also close the dialog.
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and self.depot.finder.line.hasFocus()):
            super().keyPressEvent(event)

    def accept(self) -> None:
        try:
            day = self._answered(self._document.state.day)
        except ValueError as error:
            self.show_fault(error)
            return
        if self._region:
            # The same folder may now hold other roads, so no arc of the old plan can be trusted.
            self._document.edit(
                tr("Set up the map"), day=day, plan=None, arcs=None, planned_day=None
            )
            news = [tr("This day now uses the map of {name}.", name=self._region.name)]
            if not self._region.has_terrain:
                news.append(tr("It has no heights, so hills are left out."))
            self._document.notice.emit(" ".join(news))
        else:
            self._document.edit_day(tr("Add depot and vans"), day)
        super().accept()

    def _answered(self, day: Day) -> Day:
        if self._asks_depot:
            if not self.depot.position:
                raise ValueError(tr("Say where the depot is."))
            lat, lon = self.depot.position
            day = add_row(
                day,
                "depots",
                Depot(
                    id=free_id(day, "depot"),
                    name=tr("Depot"),
                    address=self.depot.address,
                    lat=lat,
                    lon=lon,
                ),
            )
        if self._asks_vans:
            if not self.vans.is_valid():
                raise ValueError(tr("Correct the vans' figures first."))
            for van in self.vans.values():
                day = add_row(day, "vehicles", van)
            day = self.work.applied_to(day)
        if self._region:
            day = with_region(day, self._region, chargers=not day.chargers)
        return day
