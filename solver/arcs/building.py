"""From a day to its arcs."""

import threading
from collections.abc import Hashable

from solver.arcs.energy import energy_models, modelled_energy
from solver.arcs.estimate import estimate_table
from solver.arcs.plane import plane_table
from solver.arcs.source import Watch, positions
from solver.model import Arcs, Day, Report


def build_arcs(
    day: Day, *, report: Report | None = None, cancel: threading.Event | None = None
) -> Arcs:
    """The arcs between all of a day's places. This never makes a billed call."""
    watch = Watch(report, cancel)
    table = plane_table(day, day.benchmark) if day.benchmark else estimate_table(day, watch)
    models = {v: model for v, model in energy_models(day).items() if v not in table.energy}
    by_model = {model: modelled_energy(model, table) for model in set(models.values())}
    energy = table.energy | {vehicle: by_model[model] for vehicle, model in models.items()}
    return Arcs(table.km, table.seconds, energy, table.origin, table.off_road, tuple(table.notes))


def arcs_key(day: Day) -> Hashable:
    """A cheap value that is equal when two days have the same arcs."""
    return (tuple(positions(day)), day.benchmark, day.arcs, frozenset(energy_models(day).items()))
