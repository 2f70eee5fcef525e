"""Arcs from an OSRM server, asked for in pages and kept in the cache."""

import hashlib
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver import web
from solver.arcs.cache import ArcCache, Places, Records, State
from solver.arcs.osrm_ferries import ServerFerries
from solver.arcs.servers import OSRM_URL, osrm_url
from solver.arcs.source import ArcTable, Indices, Position, positions
from solver.model import Day, InputError
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import message, tr
from solver.regions.ferries import note as ferry_note

SERVICE = "the OSRM server"
PAGE_SIDE = 100  # a server's default limit; it is halved until the server takes it
FAR_FROM_ROAD_KM = 1.0
_PUBLIC_HOSTS = ("project-osrm.org", "openstreetmap.de")  # these allow one call a second


def osrm_table(day: Day, job: JobControl) -> ArcTable:
    pager = _Pager(Places(positions(day)), job)
    from_road = pager.complete()
    table = pager.table
    for point in np.flatnonzero(from_road > FAR_FROM_ROAD_KM).tolist():
        km = from_road[point]
        table.cut_off(
            point,
            message(
                "far from server's roads", "is {km:,.1f} km from any road on the OSRM server", km=km
            ),
        )
    _take_off_ferries(pager)
    table.notes += pager.cache.notices
    return table


def _take_off_ferries(pager: "_Pager") -> None:
    def km_between(points: list[Position]) -> Matrix:
        wider = _Pager(Places(points), pager.job)
        wider.complete()
        return wider.table.km

    table = pager.table
    ferries = ServerFerries(
        pager.places, pager.cache, pager.scope, pager.ask, km_between, pager.job
    )
    try:
        # A day whose arcs are all in the cache opens no connection.
        sailed = ferries.sailed_km(table.km, may_ask=pager.has_asked)
    except web.ServiceError:
        table.notes.append(
            tr("As the OSRM server gave no routes, any ferry crossing counts as driven.")
        )
        return
    if sailed.any():
        np.maximum(table.km - sailed, 0.0, out=table.km)
        table.notes.append(ferry_note())


class _Pager:
    def __init__(self, places: Places, job: JobControl) -> None:
        if not osrm_url():
            raise InputError(
                tr("no OSRM server is set; name it under Roads, with --osrm-url or in {}", OSRM_URL)
            )
        self.places, self.job, self.cache = places, job, ArcCache()
        self.url = web.checked_url(osrm_url(), SERVICE)
        self.scope = "osrm " + hashlib.sha256(self.url.encode()).hexdigest()
        self.table = ArcTable.blank(len(places.points), "osrm")
        self.missing = np.zeros(self.table.km.shape, dtype=bool)
        self.missing[np.ix_(places.distinct, places.distinct)] = True
        self._enter(self.cache.read(self.scope, places))
        self.has_asked = False

    def complete(self) -> NDArray[np.float64]:
        """Fill the table, and return each place's distance from a road in km."""
        self._fetch_missing()
        # A place's arc to itself is free, so its record carries the distance to the nearest road.
        from_road = self.table.km.diagonal()[self.places.first]
        for matrix in (self.table.km, self.table.seconds):
            np.fill_diagonal(matrix, 0.0)
        self.places.spread(self.table.km, self.table.seconds)
        return from_road

    def ask(self, path: str) -> web.Reply:
        self.has_asked = True
        if web.host_of(self.url).endswith(_PUBLIC_HOSTS):
            self.job.pause(1.0)
        return web.call(SERVICE, f"{self.url}/{path}", self.job)

    def _fetch_missing(self) -> None:
        wanted, side = np.count_nonzero(self.missing), PAGE_SIDE
        while (counts := self.missing.sum(axis=1)).any():
            self.job.step(1 - counts.sum() / wanted, tr("Asking {}", SERVICE))
            # Rows that lack the most come first, so a few new places take a few narrow pages.
            rows = np.argsort(-counts, kind="stable")[: min(side, np.count_nonzero(counts))]
            rows = rows[counts[rows] * 2 > counts.max()]
            columns = np.flatnonzero(self.missing[rows].any(axis=0))
            for left in range(0, len(columns), side):
                page = partial(self._page, rows, columns[left : left + side])
                if not self.job.wait_for(page):
                    side //= 2
                    break
            if side == 0:
                raise web.ServiceError(
                    tr("{} finds even a single pair of places too many", SERVICE)
                )

    def _page(self, rows: Indices, columns: Indices) -> bool:
        """Fetch and keep one page. False if it is too large for the server."""
        reply = self.ask(self._address(rows, columns))
        body = reply.body if isinstance(reply.body, dict) else {}
        if body.get("code") == "TooBig" or reply.status in (413, 414):
            return False
        if body.get("code") != "Ok":
            said = " ".join(str(body[key]) for key in ("code", "message") if key in body)
            cause = " ".join(said.split())[:200] or tr("its reply is not an OSRM table")
            raise web.ServiceError(tr("{} answered HTTP {}: {}", SERVICE, reply.status, cause))
        try:
            shape = (len(rows), len(columns))
            km, seconds = _cells(body["distances"], shape) / 1000, _cells(body["durations"], shape)
            sources = body.get("sources") or [{}] * len(rows)
            from_road = _cells([[s.get("distance", 0)] for s in sources], (len(rows), 1)) / 1000
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
            raise web.ServiceError(tr("{} sent a table that cannot be read", SERVICE)) from None
        no_road = np.isnan(km + seconds)
        km[no_road] = seconds[no_road] = np.inf
        km = np.where(np.equal.outer(rows, columns), np.nan_to_num(from_road), km)
        records = self.places.records(np.repeat(rows, len(columns)), np.tile(columns, len(rows)))
        records["km"], records["seconds"] = km.ravel(), seconds.ravel()
        records["state"] = np.where(no_road, State.NO_ROAD, State.FOUND).ravel()
        self.cache.write(self.scope, records)
        self._enter(records)
        return True

    def _address(self, rows: Indices, columns: Indices) -> str:
        nodes = np.union1d(rows, columns)
        points = [self.places.points[node] for node in nodes.tolist()]
        if len(points) == 1:  # a server wants two at least
            points *= 2
        sources, destinations = (
            ";".join(map(str, np.searchsorted(nodes, side))) for side in (rows, columns)
        )
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        return (
            f"table/v1/driving/{path}?annotations=duration,distance"
            f"&sources={sources}&destinations={destinations}"
        )

    def _enter(self, records: Records) -> None:
        cells = self.places.nodes(records)
        self.table.km[cells], self.table.seconds[cells] = records["km"], records["seconds"]
        self.missing[cells] = False


def _cells(rows: object, shape: tuple[int, int]) -> NDArray[np.float64]:
    """Null becomes NaN. OSRM can give a hair under zero for two points on one street."""
    cells = np.array(rows, dtype=np.float64)
    if cells.shape != shape or (np.abs(cells) > 1e9).any() or (cells < -100).any():
        raise ValueError("not a table of this page")
    return np.maximum(cells, 0.0)
