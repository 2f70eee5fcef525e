"""Positions for addresses, from the day's region or, if the user has turned it on, Photon."""

import threading
from collections.abc import Sequence

from solver.model import Day, Report
from solver.model.directions import LatLon
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions.addresses.photon import Photon
from solver.regions.day_region import region_for
from solver.regions.results import Match
from solver.storage.settings import load_settings
from solver.web import ServiceError

__all__ = ["Match", "can_locate", "locate"]


def can_locate(day: Day) -> bool:
    """Whether there is anywhere to look."""
    return bool(day.arcs.region) or load_settings().photon


def locate(
    day: Day,
    texts: Sequence[str],
    *,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> list[Match | None]:
    """One match for each text; None where it was not found, or there is nowhere to look."""
    job = JobControl(report, cancel)
    found: dict[str, Match | None] = dict.fromkeys(text for text in texts if text.strip())
    if found and (region := region_for(day, report=report, cancel=cancel)):
        for done, text in enumerate(found):
            job.step(done / len(found), tr("Finding addresses"))
            found[text] = region.find_address(text, _home(day))
    if (settings := load_settings()).photon:
        _ask_online(day, found, settings.photon_url, job)
    return [found.get(text) for text in texts]


def _ask_online(day: Day, found: dict[str, Match | None], url: str, job: JobControl) -> None:
    """Only what the region could not settle leaves this computer."""
    photon = Photon(url, _home(day), job)
    unsettled = [text for text, match in found.items() if match is None or match.doubt]
    for done, text in enumerate(unsettled):
        job.step(done / len(unsettled), tr("Finding addresses online"))
        try:
            match = photon.find(text)
        except ServiceError:
            if any(found.values()):
                return  # what was found is worth more than the news that the rest was not
            raise
        if match and ((own := found[text]) is None or own.is_off_the_map or not match.doubt):
            found[text] = match


def _home(day: Day) -> LatLon | None:
    """The first depot that loads, or else any place of the day."""
    places = (*(depot for depot in day.depots if depot.loads), *day.points)
    return next(((place.lat, place.lon) for place in places), None)
