"""The user's regions."""

import threading

from solver.arcs.roads.region import Region
from solver.model import Day, Report


def region_for(
    day: Day, *, report: Report | None = None, cancel: threading.Event | None = None
) -> Region | None:
    """The region that the day names, if any. An extract is prepared on first use."""
    return None
