"""The prepared regions, each with how well it covers the day."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gui.widgets.messages import plain_tip
from solver.model import Day
from solver.model.words import tr, trn
from solver.regions.coverage import places_outside
from solver.regions.library import prepared_regions
from solver.regions.manifest import Manifest


def coverage(day: Day, region: Manifest) -> tuple[str, float]:
    """A warning if some of the day's stops lie outside a region, and the share inside."""
    outside, places = len(places_outside(day, region)), len(day.depots) + len(day.customers)
    if not outside:
        return "", 1.0
    if outside == places:
        return tr("None of this day's places is in this region."), 0.0
    words = trn(
        "{count} of this day's {places} places is outside this region.",
        "{count} of this day's {places} places are outside this region.",
        outside,
        places=places,
    )
    return words, 1 - outside / places


class RegionList(QListWidget):
    def __init__(self, day: Day) -> None:
        super().__init__()
        self._day = day
        self.setAccessibleName(tr("Prepared regions"))
        self.setAlternatingRowColors(True)
        self.setWordWrap(True)
        self.setSpacing(1)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.refresh()

    def refresh(self) -> None:
        """List those that cover the day best first, and select the day's own or the best."""
        self.clear()
        self.regions = prepared_regions()
        self._coverage = {f: coverage(self._day, m) for f, m in self.regions.items()}
        self._folders = sorted(self.regions, key=lambda folder: -self._coverage[folder][1])
        for folder in self._folders:
            region = self.regions[folder]
            item = QListWidgetItem(
                tr("{name} (prepared {date})", name=region.name, date=region.prepared)
                + f"\n{region.summary}"
            )
            item.setToolTip(plain_tip(str(folder)))
            self.addItem(item)
        own = Path(self._day.arcs.region)
        self.setCurrentRow(self._folders.index(own) if own in self._folders else 0)

    @property
    def folder(self) -> Path | None:
        return self._folders[self.currentRow()] if self.currentRow() >= 0 else None

    @property
    def warning(self) -> str:
        return self._coverage[self.folder][0] if self.folder else ""

    @property
    def has_a_fit(self) -> bool:
        return any(share > 0 for _, share in self._coverage.values())
