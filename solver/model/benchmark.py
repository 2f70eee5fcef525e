"""The rules that a benchmark instance brings with it."""

from typing import Literal

from solver.model.base import Positive, Value

Rounding = Literal["none", "nearest", "down_to_tenth", "nearest_thousandth"]


class Benchmark(Value):
    """A benchmark is a day on a plane, where one unit of distance is one km."""

    family: str
    xy: tuple[tuple[float, float], ...]  # in the order of `Day.points`
    rounding: Rounding = "none"
    seconds_per_km: Positive = 60.0
    seconds_per_unit: Positive = 60.0  # the file's unit of time
    kwh_per_unit: Positive = 1.0  # the file's unit of energy
    vehicles_first: bool = False  # fewer vehicles beat any cost
    service_is_free: bool = False  # the objective leaves service time out
