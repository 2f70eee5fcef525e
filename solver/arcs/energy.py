"""A van's energy from speed, load, rise and temperature. docs/arc-sources.md explains the figures.

Physics gives the shape, and the van's stated consumption gives the level: one factor scales the
forces so that an empty van uses just that much over MIXED_DRIVING at MILD_C.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.arcs.source import ArcTable, row_blocks
from solver.arcs.weather import temperature_of
from solver.model import Day, Energy, Vehicle
from solver.model.arc_settings import MILD_C
from solver.model.arcs import Matrix
from solver.model.clock import HOUR, MINUTE
from solver.model.service import door_times

Figures = Matrix | float

MIXED_DRIVING = np.array([25.0, 60.0, 95.0])  # km/h in town, country and motorway; equal distances

GRAVITY = 9.81
JOULES_PER_KWH = 3.6e6
ROLLING = 0.011
ROLLING_PER_COLD_DEGREE = 0.006  # stiffer tyres and oil, and a colder battery
WINTER_ROLLING, WINTER_C = 0.3, (7.0, 14.0)  # winter tyres and wet roads, which set in over these
AIR_KG_PER_M3 = 1.225  # at MILD_C
DRAG_AREA_M2, DRAG_AREA_AT_KG = 1.2, 2000.0
KG_PER_KWH_PER_KM = 9000.0  # the weight of a van that states only its consumption
SPEED_SPREAD_KMH = 30.0  # drag follows the mean square of speed, not the square of its mean
BRAKING_N_PER_KG, BRAKING_FADES_KMH = 0.14, 45.0  # lost to stops, after regeneration
TOP_KMH = 130.0
DRIVE_EFFICIENCY, REGENERATION_EFFICIENCY = 0.88, 0.7

ELECTRONICS_KW, MOST_ELECTRONICS_SHARE = 0.6, 0.1  # with lights and fan; of the stated consumption
HEATING_KW_PER_DEGREE = 0.12
COOLING_KW_PER_DEGREE, COOLING_FROM_C = 0.04, 22.0
CABIN_SECONDS = 12 * MINUTE  # a parked cabin has lost two thirds of its warmth after this long
CABIN_FROM_KG = 1000.0  # a lighter vehicle has less of a cabin, and a cargo bike next to none
YARD_KM = 0.15  # moving this far is no start to the day


@dataclass(frozen=True)
class EnergyModel:
    """Equal for vans that use the same energy."""

    stated_kwh_per_km: float
    mass_kg: float
    temperature_c: float

    @classmethod
    def of(cls, vehicle: Vehicle, temperature_c: float) -> "EnergyModel":
        stated = vehicle.consumption_kwh_per_km or 0.0
        return cls(stated, vehicle.mass_kg or KG_PER_KWH_PER_KM * stated, temperature_c)

    def kwh(
        self, km: Figures, seconds: Figures, rise_m: Figures = 0.0, kg: Figures = 0.0
    ) -> Matrix:
        """The use on stretches of even slope, with a warm cabin. Negative for a gain."""
        with np.errstate(divide="ignore", invalid="ignore"):
            kmh = np.fmin(np.divide(HOUR * km, seconds), TOP_KMH)
        per_km = self._kwh_per_km_per_newton * self._newtons(kmh, self.temperature_c)
        lifted = (self.mass_kg + kg) * GRAVITY * rise_m / JOULES_PER_KWH
        drawn = (per_km + self.kwh_per_kg_km * kg) * km + lifted / DRIVE_EFFICIENCY
        # A slope first saves what the drive would draw. Only the rest passes through the generator.
        traction = np.maximum(drawn, drawn * DRIVE_EFFICIENCY * REGENERATION_EFFICIENCY)
        return np.asarray(traction + (self._electronics_kw + self.climate_kw) * seconds / HOUR)

    def trip_kwh(
        self,
        km: Figures,
        seconds: Figures,
        rise_m: Figures = 0.0,
        kg: Figures = 0.0,
        *,
        cold: bool = True,
    ) -> Matrix:
        """The same, by default from a cold start."""
        return self.kwh(km, seconds, rise_m, kg) + self.rewarming_kwh(np.inf if cold else 0.0)

    def rewarming_kwh(self, parked_seconds: Figures) -> Matrix:
        """What it takes to heat or cool the cabin again after standing."""
        lost = -np.expm1(-parked_seconds / CABIN_SECONDS)
        return np.asarray(self.climate_kw * CABIN_SECONDS / HOUR * lost)

    @cached_property
    def kwh_per_kg_km(self) -> float:
        per_kg = _newtons_per_kg(MIXED_DRIVING, self.temperature_c)
        return self._kwh_per_km_per_newton * float(per_kg.mean())

    @cached_property
    def climate_kw(self) -> float:
        heating = HEATING_KW_PER_DEGREE * max(0.0, MILD_C - self.temperature_c)
        cooling = COOLING_KW_PER_DEGREE * max(0.0, self.temperature_c - COOLING_FROM_C)
        return (heating + cooling) * min(self.mass_kg / CABIN_FROM_KG, 1.0) ** 2

    @cached_property
    def _electronics_kw(self) -> float:
        mixed_kw = self.stated_kwh_per_km / float((1 / MIXED_DRIVING).mean())
        return min(ELECTRONICS_KW, MOST_ELECTRONICS_SHARE * mixed_kw)

    @cached_property
    def _kwh_per_km_per_newton(self) -> float:
        traction = self.stated_kwh_per_km - (self._electronics_kw / MIXED_DRIVING).mean()
        return float(traction / self._newtons(MIXED_DRIVING, MILD_C).mean())

    def _newtons(self, kmh: Matrix, temperature_c: float) -> Matrix:
        air = AIR_KG_PER_M3 * (273.15 + MILD_C) / (273.15 + temperature_c)
        area = DRAG_AREA_M2 * (self.mass_kg / DRAG_AREA_AT_KG) ** (2 / 3)
        drag = air * area / 2 * (kmh**2 + SPEED_SPREAD_KMH**2) / 3.6**2
        return np.asarray(self.mass_kg * _newtons_per_kg(kmh, temperature_c) + drag)


def _newtons_per_kg(kmh: Matrix, temperature_c: float) -> Matrix:
    winter = float(np.interp(temperature_c, WINTER_C, (WINTER_ROLLING, 0.0)))
    cold = 1 + winter + ROLLING_PER_COLD_DEGREE * max(0.0, MILD_C - temperature_c)
    return GRAVITY * ROLLING * cold + BRAKING_N_PER_KG * np.exp(-kmh / BRAKING_FADES_KMH)


def energy_models(day: Day) -> dict[str, EnergyModel]:
    celsius = temperature_of(day).celsius
    return {v.id: EnergyModel.of(v, celsius) for v in day.vehicles if v.electric}


def modelled_energy(model: EnergyModel, table: ArcTable, standing: Matrix | None = None) -> Energy:
    """On level ground."""
    kwh = np.empty_like(table.km)
    for rows in row_blocks(len(kwh)):
        kwh[rows] = model.kwh(table.km[rows], table.seconds[rows])
    if standing is not None:
        kwh += standing
    return Energy(kwh, model.kwh_per_kg_km)


def standing_kwh(model: EnergyModel, day: Day, km: Matrix) -> Matrix:
    """For each leg, what the cabin takes after the stop before it.

    A van leaves its yard cold, and is kept warm by any other charger.
    """
    if not model.climate_kw:
        return np.broadcast_to(0.0, km.shape)
    depots, first_charger = len(day.depots), len(day.depots) + len(day.customers)
    in_yard = (km[:depots] <= YARD_KM).any(axis=0)
    in_yard[depots:first_charger] = in_yard[first_charger + len(day.chargers) :] = False
    parked = np.where(in_yard, np.inf, 0.0)
    parked[depots:first_charger] = parked_seconds(day)
    kwh = np.repeat(model.rewarming_kwh(parked)[:, None], len(km), axis=1)
    yard = np.ix_(in_yard, in_yard)
    kwh[yard] *= km[yard] > YARD_KM
    np.fill_diagonal(kwh, 0.0)
    return kwh


def parked_seconds(day: Day) -> tuple[float, ...]:
    stops = zip(day.customers, door_times(day.service, day.customers), strict=True)
    return tuple((sum(minutes) + stop.parking_min) * MINUTE for stop, minutes in stops)
