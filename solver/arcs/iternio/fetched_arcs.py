"""The arcs that Iternio has answered, and estimates of the rest that are corrected to match."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.arcs.cache import ArcCache, Places, Records, State
from solver.arcs.energy import EnergyModel, energy_models, modelled_energy
from solver.arcs.iternio.profiles import Profile, profiles_of
from solver.arcs.modelled import by_estimate, on_roads
from solver.arcs.source import ArcTable, code, positions, row_blocks
from solver.model import Day, Energy
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import message

# Estimates err differently in town and on long drives, so each length has its own correction.
_LENGTHS_KM = np.log([0.4, 1.5, 6.0, 24.0, 96.0])
_LEGS_TO_TRUST = 5.0


def iternio_table(day: Day, job: JobControl) -> ArcTable:
    return FetchedArcs(day, job).table()


class FetchedArcs:
    """What the cache holds for one day."""

    def __init__(self, day: Day, job: JobControl) -> None:
        self.day, self.cache = day, ArcCache()
        self.places = Places(positions(day))
        self.profiles = profiles_of(day)
        self.base = (on_roads if day.arcs.region else by_estimate)(day, job)
        self.refresh()

    def refresh(self) -> None:
        profiles = dict.fromkeys(self.profiles.values())
        self.records = {p: self.cache.read(p.scope, self.places) for p in profiles}

    def states(self, profile: Profile) -> NDArray[np.uint8]:
        states = np.zeros(self.base.km.shape, dtype=np.uint8)
        states[self.places.nodes(self.records[profile])] = self.records[profile]["state"]
        return states

    def table(self) -> ArcTable:
        base = self.base
        table = ArcTable(base.km.copy(), base.seconds.copy(), base.origin.copy())
        table.off_road, table.notes = dict(base.off_road), [*base.notes, *self.cache.notices]
        table.on_foot = base.on_foot
        if not self.records:
            return table
        everything = np.concatenate(list(self.records.values()))
        found = everything[everything["state"] == State.FOUND]
        no_road = everything[everything["state"] == State.NO_ROAD]
        starts, ends = self.places.nodes(found)
        for name, matrix in (("km", table.km), ("seconds", table.seconds)):
            _correct(matrix, base.km, base.km[starts, ends], found[name], matrix[starts, ends])
            if not self.day.arcs.region:
                matrix[ends, starts] = found[name]  # the way back beats a straight line
            matrix[self.places.nodes(no_road)] = np.inf
            matrix[starts, ends] = found[name]
        kinds = {v: (model, self.profiles[v]) for v, model in energy_models(self.day).items()}
        by_kind = {kind: self._energy(table, *kind) for kind in set(kinds.values())}
        table.energy = {vehicle: by_kind[kind] for vehicle, kind in kinds.items()}
        table.origin[starts, ends] = code("iternio")
        energies = (energy.kwh for energy in by_kind.values())
        self.places.spread(table.km, table.seconds, table.origin, *energies)
        for point in self._cut_off(found, no_road):
            table.cut_off(
                point, message("no road by Iternio", "has no road to it, according to Iternio")
            )
        return table

    def _energy(self, table: ArcTable, model: EnergyModel, profile: Profile) -> Energy:
        energy = modelled_energy(model, table)
        records = self.records[profile]
        found = records[(records["state"] == State.FOUND) & ~np.isnan(records["kwh"])]
        kwh, cells = _at_temperature(found, model), self.places.nodes(found)
        _correct(energy.kwh, table.km, found["km"], kwh, energy.kwh[cells])
        energy.kwh[cells] = kwh
        return energy

    def _cut_off(self, found: Records, no_road: Records) -> list[int]:
        """Points that no route reached and two failed to. Asking on would waste calls."""
        reached = np.concatenate(self.places.nodes(found))
        pairs = np.unique(np.column_stack(self.places.nodes(no_road)), axis=0)
        failures = np.bincount(pairs.ravel(), minlength=len(self.places.points))
        failures[reached] = 0
        failures[self.places.first[: len(self.day.depots)]] = 0
        return [int(point) for point in np.flatnonzero(failures[self.places.first] >= 2)]


def _at_temperature(found: Records, model: EnergyModel) -> Matrix:
    """A leg that was paid for on another day serves this one, adjusted for the weather."""
    kwh = found["kwh"].astype(np.float64)
    for then in np.unique(found["temperature_c"]).tolist():
        legs = (found["temperature_c"] == then) & (found["km"] > 0)
        figures = found["km"][legs], found["seconds"][legs]
        kwh[legs] *= model.kwh(*figures) / replace(model, temperature_c=then).kwh(*figures)
    return kwh


def _correct(matrix: Matrix, km: Matrix, known_km: Matrix, real: Matrix, guess: Matrix) -> None:
    """Scale guesses by how far off they were on known legs of about the same length.

    Medians, so that one ferry or one dead end does not colour the whole day.
    """
    usable = (real > 0) & (guess > 0) & np.isfinite(guess) & (known_km > 0.05)
    if not usable.any():
        return
    errors = np.log(real[usable] / guess[usable])
    nearest = np.abs(np.subtract.outer(np.log(known_km[usable]), _LENGTHS_KM)).argmin(axis=1)
    overall = np.median(errors) * len(errors) / (len(errors) + 1)
    by_length = np.full(len(_LENGTHS_KM), overall)
    for length in np.unique(nearest):
        alike = errors[nearest == length]
        trust = len(alike) / (len(alike) + _LEGS_TO_TRUST)
        by_length[length] += trust * (np.median(alike) - overall)
    for rows in row_blocks(len(matrix)):
        matrix[rows] *= np.interp(np.log(km[rows] + 1e-9), _LENGTHS_KM, np.exp(by_length))
