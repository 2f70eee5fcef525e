"""Shortest ways on a region's roads."""

import atexit
import math
import weakref
from collections.abc import Iterable, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import osrm

from solver.file_system import mappable_folder
from solver.model.arcs import Matrix, WhyOffRoad
from solver.model.directions import LatLon
from solver.model.job_control import JobControl
from solver.model.words import Message, message, tr
from solver.regions import ferries
from solver.regions.manifest import ROADS_FILE, ClosedRegion, Crossing, DamagedRegion
from solver.regions.results import Kerb, RoadTable
from solver.regions.ways import Way, way_from

FARTHEST_FROM_ROAD_METRES = 500
LONGEST_WALK_METRES = 1000  # to a house on the map, in a straight line
_CELLS_PER_CALL = 640_000
_UNUSED_KEYS = {"bearings", "entry", "lanes", "in", "out"}  # of junctions; copying them is slow

_routers: "weakref.WeakSet[Router]" = weakref.WeakSet()


@atexit.register
def _release_engines() -> None:
    """The bindings print a page of warnings if an engine outlives the interpreter."""
    for router in list(_routers):
        router.close()


class Router:
    def __init__(self, data: Path, crossings: Sequence[Crossing] = ()) -> None:
        self._crossings = tuple(crossings)
        try:
            self._open_engine = osrm.OSRM(
                storage_config=_engine_path(mappable_folder(data) / ROADS_FILE),
                algorithm="CH",
                use_shared_memory=False,
            )
        except RuntimeError as error:
            raise DamagedRegion(data.parent) from error
        _routers.add(self)

    def close(self) -> None:
        self._open_engine = None

    @property
    def _engine(self) -> Any:
        if (engine := self._open_engine) is None:
            raise ClosedRegion
        return engine

    def table(
        self,
        points: Sequence[LatLon],
        depots: int,
        job: JobControl,
        groups: Sequence[Sequence[int]] = (),
    ) -> RoadTable:
        """With `groups`, which all hold the first point, other pairs may go by way of that."""
        size = len(points)
        if not size:
            return RoadTable(np.zeros((0, 0)), np.zeros((0, 0)), {})
        crossings = self._crossings_for(points, job)
        metres, seconds, kerbs = (
            self._within(points, groups, job)
            if groups and not crossings
            else self._matrices([*points, *ferries.landings_of(crossings)], job)
        )
        sailed = (
            ferries.sailed_metres(metres, crossings)[:size, :size] if crossings else np.zeros(1)
        )
        km = metres[:size, :size] - sailed
        km.clip(0, out=km)
        km /= 1000
        seconds = np.ascontiguousarray(seconds[:size, :size])
        off_road = self._off_road(points, kerbs[:size], np.isfinite(seconds), depots)
        for matrix in (km, seconds):
            matrix[list(off_road), :] = matrix[:, list(off_road)] = np.inf
            np.fill_diagonal(matrix, 0)
        by_ferry = ((sailed > 0) & np.isfinite(km)).any()
        return RoadTable(km, seconds, off_road, (ferries.note(),) if by_ferry else (), kerbs[:size])

    def kerbs(self, points: Sequence[LatLon]) -> list[Kerb]:
        """Where `table` would move these points to."""
        request = osrm.TableParameters(
            coordinates=[(lon, lat) for lat, lon in points], sources=[0], generate_hints=False
        )
        return _kerbs_in(self._engine.Table(request))

    def _crossings_for(self, points: Sequence[LatLon], job: JobControl) -> tuple[Crossing, ...]:
        """A line may fork to several berths, so see also which these places' own routes use."""
        if not self._crossings:
            return ()
        used = self.crossings([(points[0], point) for point in points[1:]], job)
        return tuple(dict.fromkeys([*self._crossings, *used]))

    def _within(
        self, points: Sequence[LatLon], groups: Sequence[Sequence[int]], job: JobControl
    ) -> tuple[Matrix, Matrix, list[Kerb]]:
        metres, seconds = (np.full((len(points),) * 2, np.nan) for _ in range(2))
        kerbs: dict[int, Kerb] = {}
        for group in groups:
            cells = np.ix_(group, group)
            metres[cells], seconds[cells], own = self._matrices([points[n] for n in group], job)
            kerbs |= zip(group, own, strict=True)
        for matrix in (metres, seconds):
            np.copyto(matrix, matrix[:, :1] + matrix[0], where=np.isnan(matrix))
        return metres, seconds, [kerbs[n] for n in range(len(points))]

    def _matrices(self, points: list[LatLon], job: JobControl) -> tuple[Matrix, Matrix, list[Kerb]]:
        """Metres, seconds, and where each point was moved to."""
        size = len(points)
        metres, seconds = np.empty((size, size)), np.empty((size, size))
        coordinates, kerbs = [(lon, lat) for lat, lon in points], list[Kerb]()
        # Each row and each column of a block costs a search, so square blocks cost the fewest.
        parts = np.array_split(np.arange(size), math.ceil(size / math.isqrt(_CELLS_PER_CALL)))
        for done, (rows, columns) in enumerate(product(parts, repeat=2)):
            job.step(done / len(parts) ** 2, tr("Measuring the roads between all places"))
            request = osrm.TableParameters(
                coordinates=coordinates,
                sources=rows.tolist(),
                destinations=columns.tolist(),
                annotations=["all"],
                generate_hints=False,
            )
            reply, across = self._engine.Table(request), slice(columns[0], columns[-1] + 1)
            for matrix, key in ((metres, "distances"), (seconds, "durations")):
                for row, cells in zip(rows, reply[key], strict=True):
                    matrix[row, across] = np.fromiter(cells, np.float64, len(columns))
            if done < len(parts):
                kerbs += _kerbs_in(reply)
            del reply, cells  # or two replies of some 80 MB are held at once
        no_road = np.isnan(seconds) | np.isnan(metres)
        metres[no_road] = seconds[no_road] = np.inf
        return metres.clip(0, out=metres), seconds.clip(0, out=seconds), kerbs

    def _off_road(
        self, points: Sequence[LatLon], kerbs: list[Kerb], joined: np.ndarray, depots: int
    ) -> dict[int, str]:
        reasons = {
            index: self._why_far(points[index], kerb)
            for index, kerb in enumerate(kerbs)
            if kerb.metres > FARTHEST_FROM_ROAD_METRES
        }
        homes = [index for index in range(min(depots, len(points))) if index not in reasons]
        if homes:
            there, back = joined[homes].any(axis=0), joined[:, homes].any(axis=1)
            no_way_back = message(
                "no way back", "is cut off: no road or ferry leads back to a depot"
            )
            no_way = message(
                "no way there", "is cut off: no road or ferry leads there from a depot"
            )
            for index in np.flatnonzero(~(there & back)).tolist():
                reasons.setdefault(index, no_way_back if there[index] else no_way)
        return {index: WhyOffRoad.of(reasons[index]) for index in sorted(reasons)}

    def _why_far(self, point: LatLon, kerb: Kerb) -> Message:
        request = osrm.NearestParameters(coordinates=[point[::-1]], generate_hints=False)
        nearest = self._engine.Nearest(request)["waypoints"][0]["distance"]
        if nearest > FARTHEST_FROM_ROAD_METRES:
            return message(
                "far from roads",
                "is {km:,.1f} km from the nearest road of the region. To have it served, widen the "
                "map if it lies outside, or move it to where a van can stop; a driver walks up to "
                "{walk_km:g} km over land to a house on the map",
                km=nearest / 1000,
                walk_km=LONGEST_WALK_METRES / 1000,
            )
        return message(
            "on a lone road",
            "is cut off: its road is not joined to the others, which are {km:,.1f} km away. To "
            "have it served, move it to where a van can stop",
            km=kerb.metres / 1000,
        )

    def steps(self, start: LatLon, end: LatLon) -> list[Any]:
        """OSRM's steps from one place to another; none if no road joins them."""
        route = self._route(start, end, geometries="geojson", overview="false")
        steps: list[Any] = self._plain(route["legs"][0]["steps"]) if route else []
        return steps

    def way(self, start: LatLon, end: LatLon) -> Way | None:
        route = self._route(start, end, geometries="polyline6", overview="full")
        return way_from(route) if route else None

    def crossings(
        self, pairs: Iterable[tuple[LatLon, LatLon]], job: JobControl
    ) -> tuple[Crossing, ...]:
        """The ferries that vans take between the two places of each pair, there and back."""
        found: list[Crossing] = []
        for pair in pairs:
            job.check()
            for start, end in (pair, pair[::-1]):
                if route := self._route(start, end, geometries="polyline", overview="false"):
                    found += ferries.crossings_in(route["legs"][0]["steps"])
        return tuple(dict.fromkeys(found))

    def _route(self, start: LatLon, end: LatLon, **shape: str) -> Any:
        request = osrm.RouteParameters(
            coordinates=[start[::-1], end[::-1]], steps=True, generate_hints=False, **shape
        )
        try:
            reply = self._engine.Route(request)
        except RuntimeError:
            return None
        if any(point["distance"] > FARTHEST_FROM_ROAD_METRES for point in reply["waypoints"]):
            return None
        return reply["routes"][0]

    def _plain(self, value: Any) -> Any:
        """The engine's own containers as lists and dictionaries, like a server's JSON."""
        if isinstance(value, osrm.Array):
            return [self._plain(item) for item in value]
        if isinstance(value, osrm.Object):
            return {key: self._plain(value[key]) for key in value if key not in _UNUSED_KEYS}
        return value


def _kerbs_in(table: Any) -> list[Kerb]:
    return [
        Kerb((point["location"][1], point["location"][0]), point["distance"], point["name"])
        for point in table["destinations"]
    ]


def _engine_path(graph: Path) -> str:
    """The one path that OSRM is given. Its programs get plain names in their working folder.

    OSRM cuts the first map ending that it finds out of a path, even from a folder's name.
    In a folder such as "malta.osm" it is given another to cut, the one that it looks for first.
    """
    if any(ending in str(graph.parent) for ending in (".osm", ".pbf", ".osrm")):
        return f".osm.bz2{graph.with_suffix('')}"
    return str(graph)
