"""The part of each arc that is sailed, which uses no energy and costs no mileage.

A table of distances does not say which ways take a ferry. So the crossings are learnt from a few
routes, their landings are added to the table, and an arc takes a ferry if going by its two landings
is no detour.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from solver.model.arcs import Matrix
from solver.model.directions import LatLon
from solver.model.words import tr
from solver.regions.geometry import metres_between
from solver.regions.manifest import Crossing

_SAME_WAY_METRES = 10
_LANDING_METRES = 50
_SAME_HARBOUR_METRES = 500


def note() -> str:
    return tr("Some places are joined by ferry. The crossing is timed, but not the wait for it.")


def crossings_in(steps: Iterable[Mapping[str, Any]]) -> Iterator[Crossing]:
    """From the steps of one of OSRM's legs. A crossing ends where the next step on land begins."""
    start, metres = None, 0.0
    for afloat, group in groupby(steps, lambda step: step["mode"] == "ferry"):
        run = list(group)
        lon, lat = map(float, run[0]["maneuver"]["location"])
        if afloat:
            start, metres = (lat, lon), sum(float(step["distance"]) for step in run)
            lon, lat = map(float, run[-1]["maneuver"]["location"])
            if run[-1]["maneuver"]["type"] != "arrive":
                continue
        if start and start != (lat, lon) and metres > 0:
            yield Crossing(start, (lat, lon), round(metres, 1))


def landings_of(crossings: Iterable[Crossing]) -> list[LatLon]:
    return sorted({end for crossing in crossings for end in crossing[:2]})


def sailed_metres(metres: Matrix, crossings: Sequence[Crossing]) -> Matrix:
    """`metres` is between some places and then `landings_of(crossings)`; so is the result."""
    landings = landings_of(crossings)
    rows = {landing: len(metres) - len(landings) + n for n, landing in enumerate(landings)}
    sailed = np.zeros_like(metres)
    counted: list[tuple[Crossing, np.ndarray]] = []
    with np.errstate(invalid="ignore"):
        # Shorter crossings come first, and a long one may be made up of them.
        for crossing in sorted(set(crossings), key=lambda crossing: (crossing.metres, crossing)):
            start, end = rows[crossing.start], rows[crossing.end]
            across = metres[start, end]
            if not abs(across - crossing.metres) < 2 * _LANDING_METRES:
                continue
            before = np.flatnonzero(_same(metres[:, start] + across, metres[:, end]))
            after = np.flatnonzero(_same(across + metres[end], metres[start]))
            via = metres[before, start, None] + across + metres[end, after]
            down, along = np.nonzero(_same(via, metres[np.ix_(before, after)]))
            arcs = before[down] * len(metres) + after[along]
            parts = sailed[start, end]
            for other, its_arcs in counted:
                if _is_other_berth(crossing, other):
                    arcs, parts = np.setdiff1d(arcs, its_arcs, assume_unique=True), 0.0
            sailed.flat[arcs] += crossing.metres - parts
            counted.append((crossing, arcs))
    return sailed


def _is_other_berth(one: Crossing, other: Crossing) -> bool:
    near = min(_SAME_HARBOUR_METRES, other.metres / 3)
    return max(metres_between(one.start, other.start), metres_between(one.end, other.end)) < near


def _same(a: Matrix, b: Matrix) -> np.ndarray:
    return np.abs(a - b) < _SAME_WAY_METRES
