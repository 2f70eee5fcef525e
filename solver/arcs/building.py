"""From a day to its arcs."""

import threading
from collections.abc import Hashable
from pathlib import Path
from weakref import WeakKeyDictionary

from solver.arcs import modelled
from solver.arcs.energy import (
    EnergyModel,
    energy_models,
    modelled_energy,
    parked_seconds,
    standing_kwh,
)
from solver.arcs.hills import hilly_energy
from solver.arcs.iternio.fetched_arcs import iternio_table
from solver.arcs.matrix_file import matrix_table
from solver.arcs.offline import doors
from solver.arcs.plane import plane_table
from solver.arcs.servers import osrm_url
from solver.arcs.source import ArcTable, Source, positions
from solver.arcs.weather import weather_notes
from solver.model import Arcs, Day, Energy, Plan, Report
from solver.model.arc_settings import ArcSource
from solver.model.job_control import JobControl
from solver.model.working_day import working_day
from solver.storage.folders import data_folder

_SOURCES: dict[ArcSource, Source] = {
    "estimate": modelled.by_estimate,
    "roads": modelled.on_roads,
    "osrm": modelled.from_osrm_server,
    "matrix": matrix_table,
    "iternio": iternio_table,
}
_LARGE_DAY = 500  # orders
_built_for: WeakKeyDictionary[Arcs, Hashable] = WeakKeyDictionary()


def build_arcs(
    day: Day, *, report: Report | None = None, cancel: threading.Event | None = None
) -> Arcs:
    """The arcs between all of a day's places. This never makes a billed call."""
    day = working_day(day)
    if day.benchmark:
        table = plane_table(day, day.benchmark)
    else:
        source = _SOURCES[day.arcs.source if day.points else "estimate"]
        table = source(day, JobControl(report, cancel))
    arcs = finished(day, table)
    _built_for[arcs] = arcs_key(day)
    return arcs


def arcs_of_plan(day: Day, plan: Plan) -> Arcs:
    """Arcs that are true within each of a plan's routes: enough to drive it, but not to change it.

    On a large day they take a fraction of the time of all arcs.
    """
    day = working_day(day)
    is_plain = not (day.benchmark or day.rules.walk_m or day.under_way)  # sites go by all arcs
    if day.arcs.source != "roads" or not is_plain or len(day.customers) < _LARGE_DAY:
        return build_arcs(day)
    left = {order.id: n for n, order in enumerate(day.customers, len(day.depots))}
    shared = sorted(set(range(len(day.points))) - set(left.values()))
    own = [[left.pop(id_) for id_ in route.customers if id_ in left] for route in plan.routes]
    groups = [shared + points for points in (*own, list(left.values())) if points]
    return finished(day, modelled.on_roads(day, JobControl(None, None), groups))


def fits(arcs: Arcs, day: Day) -> bool:
    """Whether `build_arcs` made these arcs, and would make the same for this day now."""
    return _built_for.get(arcs) == arcs_key(day)


def finished(day: Day, table: ArcTable) -> Arcs:
    models = {v: model for v, model in energy_models(day).items() if v not in table.energy}
    relief = modelled.relief_of(day, table) if models and day.points else None

    def energy_of(model: EnergyModel) -> Energy:
        standing = standing_kwh(model, day, table.km)
        if relief:
            return hilly_energy(model, table, standing, relief)
        return modelled_energy(model, table, standing)

    by_model = {model: energy_of(model) for model in set(models.values())}
    return Arcs(
        table.km,
        table.seconds,
        table.energy | {vehicle: by_model[model] for vehicle, model in models.items()},
        table.origin,
        table.off_road,
        notes=(*table.notes, *weather_notes(day)),
        quiet=table.quiet,
        heights=relief.along if relief else None,
        on_foot=table.on_foot,
    )


def arcs_key(day: Day) -> Hashable:
    """A cheap value that is equal when two days have the same arcs."""
    day = working_day(day)
    if day.benchmark:
        rates = frozenset((v.id, v.consumption_kwh_per_km) for v in day.vehicles if v.electric)
        return (len(day.points), day.benchmark, rates)
    models, arcs = energy_models(day), day.arcs
    heated = any(model.climate_kw for model in models.values())
    stops = (len(day.depots), len(day.chargers), parked_seconds(day)) if heated else None
    source = arcs.source, arcs.town_time, _stamp(arcs.region), _source_key(day)
    places = tuple(doors(day) if arcs.region else positions(day))
    return places, frozenset(models.items()), stops, source, *weather_notes(day)


def _source_key(day: Day) -> Hashable:
    arcs = day.arcs
    cache = data_folder() / "arcs.sqlite"
    match arcs.source:
        case "estimate" | "roads":
            return None
        case "osrm":
            return osrm_url(), _stamp(cache)
        case "matrix":
            ids = tuple(tuple(p.id for p in g) for g in (day.depots, day.customers, day.chargers))
            return _stamp(arcs.matrix_file), ids, tuple(energy_models(day))
        case "iternio":
            vans = tuple((v.id, v.typecode, v.battery_kwh) for v in day.vehicles)
            return _stamp(cache), vans, len(day.depots)


def _stamp(path: str | Path) -> Hashable:
    try:
        status = Path(path).stat() if path else None
    except (OSError, ValueError):
        status = None
    return path, status and (status.st_mtime_ns, status.st_size)
