"""Positions for addresses, from the day's region or, if the user has turned it on, Photon."""

import threading
from collections.abc import Sequence

from solver.arcs.roads.library import region_for
from solver.arcs.roads.results import Match
from solver.model import Day, Report

__all__ = ["Match", "locate"]


def locate(
    day: Day,
    texts: Sequence[str],
    *,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> list[Match | None]:
    """One match for each text; None where it was not found, or there is nowhere to look."""
    region = region_for(day, report=report, cancel=cancel)
    return [region.find_address(text) if region else None for text in texts]
