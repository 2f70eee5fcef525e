"""Strings arcs into multi-stop plans, since each plan is billed and there is no matrix call."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.arcs import Matrix

Wanted = NDArray[np.bool_]
MAX_WAYPOINTS = 25  # Iternio publishes no limit; this is the most that another client sends
BATTERY_SHARE = 0.7  # the rest is room for the estimates to be wrong


def chains_for(wanted: Wanted, kwh: Matrix, battery_kwh: float) -> Iterator[list[int]]:
    """Walks that together drive every wanted arc, each within one battery if it has two or more.

    Where no wanted arc goes on, a walk crosses to the nearest place where one starts. An
    infinite `kwh` forbids that crossing.
    """
    left = wanted.copy()
    leaving, arriving = left.sum(axis=1), left.sum(axis=0)
    while leaving.any():
        # Start where more arcs leave than arrive, as a trail that covers them all must.
        chain = [int(np.argmax(np.where(leaving > 0, leaving - arriving, -len(left))))]
        energy = BATTERY_SHARE * battery_kwh
        while len(chain) < MAX_WAYPOINTS and leaving.any():
            way = [chain[-1]]
            if not leaving[way[0]]:
                starts = np.flatnonzero(leaving)
                way.append(int(starts[np.argmin(kwh[way[0], starts])]))
            ends = np.flatnonzero(left[way[-1]])
            way.append(int(ends[np.argmin(kwh[way[-1], ends])]))
            energy -= kwh[way[:-1], way[1:]].sum()
            if len(chain) > 1 and (energy < 0 or len(chain) + len(way) - 1 > MAX_WAYPOINTS):
                break
            chain += way[1:]
            left[way[-2], way[-1]] = False
            leaving[way[-2]] -= 1
            arriving[way[-1]] -= 1
        yield chain
