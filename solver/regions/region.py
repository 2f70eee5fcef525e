"""A prepared region: its roads, street map, addresses and chargers."""

import json
import threading
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

from solver.file_system import remove_tree
from solver.model import Charger, Day, Report
from solver.model.directions import LatLon, Leg
from solver.model.job_control import JobControl
from solver.regions import terrain
from solver.regions.addresses.geocoder import Geocoder
from solver.regions.atlas import Atlas
from solver.regions.kerbs import Door, Kerbs
from solver.regions.manifest import ATLAS_FILE, DamagedRegion, file_sizes, read_manifest
from solver.regions.results import Box, Feature, Match, RoadTable
from solver.regions.router import Router
from solver.regions.terrain import Terrain
from solver.regions.turns import arriving_at, leg_from
from solver.regions.ways import Way

_open_regions: "weakref.WeakSet[Region]" = weakref.WeakSet()


def remove_data(data: Path) -> bool:
    """Whether a region's data folder is gone. Windows deletes no file that is open."""
    for region in list(_open_regions):
        if region.manifest.data == data.name and region.folder.resolve() == data.parent.resolve():
            region.close()
    return remove_tree(data)


class Region:
    """Safe to use from several threads."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = read_manifest(folder)
        self.name = self.manifest.name
        self.box = Box(*self.manifest.box)
        data = folder / self.manifest.data
        # The road engine maps its files into memory, and one cut short would crash the program.
        if not self.manifest.sizes.items() <= file_sizes(data).items():
            raise DamagedRegion(folder)
        self.atlas = Atlas(data / ATLAS_FILE)
        self._router = Router(data, self.manifest.crossings)
        _open_regions.add(self)

    def close(self) -> None:
        self._router.close()
        self.atlas.close()

    def table(
        self,
        points: Sequence[LatLon],
        *,
        depots: int = 1,
        groups: Sequence[Sequence[int]] = (),
        report: Report | None = None,
        cancel: threading.Event | None = None,
    ) -> RoadTable:
        """The quickest ways between all points, of which the first `depots` are depots."""
        return self._router.table(points, depots, JobControl(report, cancel), groups)

    def aims(self, doors: Sequence[Door]) -> list[LatLon]:
        """The points to route to, so that a van stops where a driver would."""
        return self._kerbs.aims(doors)

    def leg(
        self,
        start: LatLon,
        end: LatLon,
        language: str = "en",
        aims: Mapping[LatLon, LatLon] | None = None,
    ) -> Leg | None:
        """From door to door, by way of their `aims` where they have any."""
        aims = aims or {}
        steps = self._router.steps(aims.get(start, start), aims.get(end, end))
        if steps and aims.get(end, end) != end:
            steps[-1] = arriving_at(end, steps[-1])
        return leg_from(steps, start, end, language) if steps else None

    def way(self, start: LatLon, end: LatLon) -> Way | None:
        """A leg's line without its turns. A region from 1.0.0 marks tunnels but no bridges."""
        return self._router.way(start, end)

    def streets(self, box: Sequence[float], zoom: float) -> list[Feature]:
        """What a map at this zoom shows in (south, west, north, east), in order of drawing."""
        return self.atlas.features(Box(*box), zoom)

    def find_address(self, text: str, near: LatLon | None = None) -> Match | None:
        """Of like matches, the one that is `near`, such as to the depot, is favoured."""
        return self._geocoder.find(text, near)

    def chargers(self, day: Day | None = None) -> tuple[Charger, ...]:
        """The public ones. With a day, a long list is cut to those that can matter to it."""
        records = [
            json.loads(tags) | {"id": id_, "lat": lat, "lon": lon}
            for id_, lat, lon, tags in self.atlas.rows("SELECT * FROM chargers")
        ]
        if not records:
            return ()
        # The readers of tables are slow to import, and a start does not need them.
        from solver.importing.charger_lists.feeds import sheet_of_feed
        from solver.importing.chargers import CHARGERS, charger_table, read_chargers

        table = charger_table(sheet_of_feed(records, self.name, CHARGERS.limit))
        return tuple(read_chargers(table, day, swap=False).places)

    @property
    def has_terrain(self) -> bool:
        return terrain.FILE_NAME in self.manifest.sizes

    @cached_property
    def terrain(self) -> Terrain | None:
        return terrain.load(self.folder / self.manifest.data)

    @cached_property
    def _kerbs(self) -> Kerbs:
        return Kerbs(self._router, self.atlas, self.box)

    @cached_property
    def _geocoder(self) -> Geocoder:
        return Geocoder(self.atlas)
