"""The kilometres by ferry in an OSRM server's arcs, learnt from its routes and then cached."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from solver import web
from solver.arcs.cache import ArcCache, Places, State
from solver.arcs.source import Indices, Position
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import ferries
from solver.regions.manifest import Crossing

_PLACES_PER_CALL = 24
_QUERY = "steps=true&overview=false&continue_straight=false"


@dataclass
class ServerFerries:
    places: Places
    cache: ArcCache
    table_scope: str
    ask: Callable[[str], web.Reply]
    km_between: Callable[[list[Position]], Matrix]
    job: JobControl

    def sailed_km(self, km: Matrix, *, may_ask: bool) -> Matrix:
        """The way from the first depot to each place and back shows whether ferries are in use."""
        scope, places = f"{self.table_scope} ferries", self.places
        joined = np.isfinite(km + km.T)
        hub = int(np.argmax(joined.sum(axis=1) > 1)) if len(km) else 0
        others = np.array([n for n in places.distinct if n != hub and joined[hub, n]], np.int64)
        sailed: Matrix = np.full(km.shape, np.nan)
        known = self.cache.read(scope, places)
        sailed[places.nodes(known)] = known["km"]
        if not may_ask:
            places.spread(sailed)
            return np.where(np.isnan(sailed), 0.0, sailed)
        is_new = np.isnan(sailed[hub, others] + sailed[others, hub])
        crossings = self._crossings(hub, others[is_new])
        if not crossings and not known["km"].any():
            hubs = np.full(np.count_nonzero(is_new), hub)
            self._keep(scope, np.r_[hubs, others[is_new]], np.r_[others[is_new], hubs], 0.0)
            return np.zeros(km.shape)
        nodes = np.r_[hub, others]
        if np.isnan(sailed[np.ix_(nodes, nodes)]).any():
            crossings += self._crossings(hub, others[~is_new])
            metres = 1000 * self.km_between([*places.points, *ferries.landings_of(crossings)])
            sailed = ferries.sailed_metres(metres, crossings)[: len(km), : len(km)] / 1000
            starts, ends = np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes))
            self._keep(scope, starts, ends, sailed[starts, ends])
        places.spread(sailed)
        return np.where(np.isnan(sailed), 0.0, sailed)

    def _crossings(self, hub: int, nodes: Indices) -> list[Crossing]:
        found: list[Crossing] = []
        for start in range(0, len(nodes), _PLACES_PER_CALL):
            self.job.step(start / len(nodes), tr("Looking for ferries"))
            page = nodes[start : start + _PLACES_PER_CALL].tolist()
            tour = [self.places.points[n] for n in (hub, *(n for far in page for n in (far, hub)))]
            path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in tour)
            reply = self.job.wait_for(partial(self.ask, f"route/v1/driving/{path}?{_QUERY}"))
            try:
                for leg in reply.body["routes"][0]["legs"]:
                    found += ferries.crossings_in(leg["steps"])
            except (LookupError, TypeError, ValueError):
                raise web.ServiceError("the reply is not an OSRM route") from None
        return found

    def _keep(self, scope: str, starts: Indices, ends: Indices, km: Matrix | float) -> None:
        if len(starts):
            records = self.places.records(starts, ends)
            records["km"], records["state"] = km, State.FOUND
            self.cache.write(scope, records)
