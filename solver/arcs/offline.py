"""Arcs from the day's offline region."""

import numpy as np

from solver.arcs.source import ArcTable, code, positions
from solver.model import Day, InputError
from solver.model.job_control import JobControl
from solver.regions import region_for
from solver.regions.coverage import outside_in_words, overweight_in_words


def roads_table(day: Day, job: JobControl) -> ArcTable:
    region = region_for(day, report=job.report, cancel=job.cancel)
    if region is None:
        raise InputError(
            "offline roads need a region; choose one under Roads, or give --region",
            place="arcs.region",
        )
    job.step(0.0, "Finding the roads between all places")
    roads = region.table(
        positions(day), depots=len(day.depots), report=job.report, cancel=job.cancel
    )
    origin = np.full(roads.km.shape, code("roads"), dtype=np.uint8)
    km, seconds = (np.require(m, np.float64, ["C", "W"]) for m in (roads.km, roads.seconds))
    notes = list(roads.notes)
    if outside := outside_in_words(day, region.manifest):
        notes.append(f"{outside} Widen it under Day > Change the map, or with `region get --km`.")
    if overweight := overweight_in_words(day, region.manifest):
        notes.append(f"{overweight} Update it under Day > Change the map, or give `--weight`.")
    return ArcTable(km, seconds, origin, off_road=dict(roads.off_road), notes=notes)
