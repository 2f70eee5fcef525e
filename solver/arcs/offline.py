"""Arcs from the day's offline region."""

from collections.abc import Sequence

import numpy as np

from solver.arcs.source import ArcTable, Position, code
from solver.model import Customer, Day, InputError, VanState
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import Region, RoadTable, region_for
from solver.regions.coverage import outside_in_words, overweight_in_words
from solver.regions.geometry import metres_between
from solver.regions.kerbs import Door
from solver.regions.manifest import ROAD_RULES

ON_FOOT_METRES = 150  # a shorter walk is part of any stop's time


def roads_table(day: Day, job: JobControl, groups: Sequence[Sequence[int]] = ()) -> ArcTable:
    region = region_for(day, report=job.report, cancel=job.cancel)
    if region is None:
        raise InputError(
            tr("offline roads need a region; choose one under Roads, or give --region"),
            place="arcs.region",
        )
    job.step(0.0, tr("Finding the roads between all places"))
    roads = region.table(
        region.aims(doors(day)),
        depots=len(day.depots),
        groups=groups,
        report=job.report,
        cancel=job.cancel,
    )
    origin = np.full(roads.km.shape, code("roads"), dtype=np.uint8)
    km, seconds = (np.require(m, np.float64, ["C", "W"]) for m in (roads.km, roads.seconds))
    return ArcTable(
        km,
        seconds,
        origin,
        off_road=dict(roads.off_road),
        notes=[*roads.notes, *_notes_on_map(day, region)],
        on_foot=_on_foot(day, roads),
    )


def doors(day: Day) -> list[Door]:
    """One for each of `Day.points`. Places at one position share the first address among them."""
    addresses: dict[Position, str] = {}
    for place in (*day.depots, *day.customers, *day.chargers):
        # What an unsure search found is where the place was put, whatever was typed.
        if address := place.doubt or place.address:
            addresses.setdefault((place.lat, place.lon), address)
    # A van under way is often placed at the door that it served last.
    return [
        Door((p.lat, p.lon), addresses.get((p.lat, p.lon), ""), isinstance(p, Customer | VanState))
        for p in day.points
    ]


def _on_foot(day: Day, roads: RoadTable) -> dict[int, tuple[float, float, float]]:
    walks = {
        point: (*kerb.at, round(metres_between(kerb.at, (place.lat, place.lon)), 1))
        for point, (place, kerb) in enumerate(zip(day.points, roads.kerbs, strict=True))
        if isinstance(place, Customer) and point not in roads.off_road
    }
    return {point: walk for point, walk in walks.items() if walk[2] > ON_FOOT_METRES}


def _notes_on_map(day: Day, region: Region) -> list[str]:
    notes = []
    if outside := outside_in_words(day, region.manifest):
        how = tr("Widen it under Day > Change the map.")
        notes.append(f"{outside} {how}")
    if overweight := overweight_in_words(day, region.manifest):
        how = tr("Update it under Day > Change the map.")
        notes.append(f"{overweight} {how}")
    if region.manifest.road_rules < ROAD_RULES:
        notes.append(
            tr(
                "The map of {name} was prepared by an earlier Voltplan, and lacks delivery "
                "streets, low gates and some turn bans. Update it under Day > Change the map, or "
                "prepare it again from its extract.",
                name=region.name,
            )
        )
    return notes
