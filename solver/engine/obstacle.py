"""A rule that may keep a stop from being served, with the way to lift it and to name it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from solver.engine.fleet import VehicleType
from solver.model import Day
from solver.model.plan import Reason
from solver.model.words import Message

Stops = tuple[int, ...]  # a customer, after its pickup if it has one


class Obstacle(NamedTuple):
    reason: Reason
    part: Literal["customers", "rules", "vehicles"]  # of the day, in the order of trying
    lift: Callable[[Any], dict[str, object]]  # the changes to one row of that part
    wording: Callable[[VehicleType, Stops], Message]

    def lifted(self, day: Day) -> Day:
        if self.part == "rules":
            return day.replace(rules=day.rules.replace(**self.lift(day.rules)))
        rows = tuple(row.replace(**self.lift(row)) for row in getattr(day, self.part))
        return day.model_copy(update={self.part: rows})


def driving_seconds(fleet: VehicleType, path: Stops) -> float:
    legs, pairs = fleet.problem.legs, pairwise(path)
    return sum(max(legs.seconds.item(p), legs.km.item(p) * fleet.seconds_per_km) for p in pairs)


def earliest_arrival(fleet: VehicleType, stops: Stops) -> float:
    path = (fleet.start, *fleet.with_depot_calls(stops))
    return fleet.earliest_departure + driving_seconds(fleet, path[: path.index(stops[-1]) + 1])
