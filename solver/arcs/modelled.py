"""The sources whose times Voltplan models itself, and the ground that they drive on."""

from collections.abc import Sequence
from contextlib import suppress

from solver.arcs.built_up import built_up
from solver.arcs.estimate import estimate_table
from solver.arcs.hills import Relief
from solver.arcs.offline import doors, roads_table
from solver.arcs.osrm_server import osrm_table
from solver.arcs.source import ArcTable, positions
from solver.arcs.town import add_town
from solver.model import Day, InputError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import Region, region_for


def by_estimate(day: Day, job: JobControl) -> ArcTable:
    return add_town(estimate_table(day, job), day.arcs.town_time, junctions=False)


def on_roads(day: Day, job: JobControl, groups: Sequence[Sequence[int]] = ()) -> ArcTable:
    return _through_town(day, roads_table(day, job, groups), region_for(day))


def from_osrm_server(day: Day, job: JobControl) -> ArcTable:
    return _through_town(day, osrm_table(day, job), _region_under(day))


def _through_town(day: Day, table: ArcTable, region: Region | None) -> ArcTable:
    return add_town(table, day.arcs.town_time, built_up(region, positions(day)) if region else None)


def relief_of(day: Day, table: ArcTable) -> Relief | None:
    """The day's heights, if its region has them. What is lacking is noted in the table."""
    region = _region_under(day)
    if region is None:
        return None
    relief = Relief(region, region.terrain, region.aims(doors(day))) if region.terrain else None
    if relief is None or relief.unknown.all():
        table.notes.append(
            tr(
                "This map has no heights here, so the plan counts no hills. "
                "A map that Voltplan downloads has them."
            )
        )
        return None
    if lacking := sum(point not in table.off_road for point in relief.unknown.nonzero()[0]):
        table.notes.append(
            tr(
                "The region has no heights for {count:,} of the day's places, "
                "so the hills around them are not counted.",
                count=lacking,
            )
        )
    return relief


def _region_under(day: Day) -> Region | None:
    if day.arcs.source == "roads":
        return region_for(day)
    if day.arcs.source in ("estimate", "osrm"):
        with suppress(InputError):  # these plan without their region too
            return region_for(day)
    return None
