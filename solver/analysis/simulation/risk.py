"""What a simulation is told, and what it finds. Chances are shares from 0 to 1."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import StopKind


class Band(NamedTuple):
    """The 5th, 50th and 95th percentile."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class StopRisk:
    id: str
    kind: StopKind
    name: str
    late: float  # service starts after the window has closed
    under_reserve: float  # on the leg that ends here
    arrival: Band
    departure: Band
    soc_arrival: Band | None  # None for a van without a battery
    soc_departure: Band | None


@dataclass(frozen=True)
class VanRisk:
    vehicle: str
    under_reserve: float
    flat: float
    overtime: float
    too_late: float  # past the cap on lateness, overtime or a ride, or at a charger that has shut
    trouble: float  # under the reserve or too late
    weak_point: int | None  # the index in `stops` where trouble most often begins
    stops: tuple[StopRisk, ...]  # one for each of the route's stops
    sentence: str


@dataclass(frozen=True, eq=False)
class Simulation:
    runs: int
    planned_cost: float
    mean_cost: float
    cost: Band
    costs: NDArray[np.float64]  # of each run
    trouble_free: float  # no van is in trouble
    in_time: float  # no van is too late
    vans: tuple[VanRisk, ...]
    summary: str

    @property
    def late_stops(self) -> float:
        """How many are late on an average day."""
        return sum(stop.late for van in self.vans for stop in van.stops)
