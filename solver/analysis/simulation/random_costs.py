"""The engine's costs that depend on time or charge, for all simulated days at once."""

import numpy as np

from solver.analysis.simulation.random_days import Runs
from solver.engine import VehicleType
from solver.engine.reserve import morning_level
from solver.model import CostFunction, Margin, Route
from solver.model.clock import HOUR, MINUTE
from solver.model.costs import MEASURES

# Any other cost is the same on every day, and is taken from the plan.
VARYING_COSTS = {
    *("time", "balance", "overtime", "time_margin", "lateness"),
    *("energy", "refill", "battery", "battery_margin", "charging"),
}


class Outcome:
    """How a route went on each day."""

    def __init__(self, fleet: VehicleType, route: Route, runs: int) -> None:
        self.fleet, self.route = fleet, route
        self.paid: Runs = np.zeros(runs)  # stop by stop, for lateness and charging
        self.lowest_percent: Runs = np.full(runs, 100.0)
        self.end: Runs = np.zeros(runs)
        self.end_level: Runs = np.zeros(runs)

    @property
    def overtime_minutes(self) -> Runs:
        duration = self.end - self.route.stops[0].departure
        past_shift = self.end - self.fleet.vehicle.shift.end
        return np.maximum(past_shift, duration - self.fleet.max_duration) / MINUTE

    def varying_cost(self) -> Runs:
        return self.paid + self._shift_cost() + (self._battery_cost() if self.fleet.battery else 0)

    def _shift_cost(self) -> Runs:
        costs, benchmark, stops = (
            self.fleet.costs,
            self.fleet.problem.day.benchmark,
            self.route.stops,
        )
        duration = paid = self.end - stops[0].departure
        if benchmark and benchmark.service_is_free:
            paid = paid - sum(s.departure - s.start for s in stops if s.kind == "customer")
        paid = np.maximum(paid, (self.fleet.vehicle.paid_hours or 0.0) * HOUR)
        return (
            prices(costs.time, "time", paid / MINUTE)
            + costs.balance * (duration / HOUR) ** 2
            + prices(costs.overtime, "overtime", self.overtime_minutes)
            + _margin_prices(costs.time_margin, -self.overtime_minutes)
        )

    def _battery_cost(self) -> Runs:
        fleet = self.fleet
        refill = morning_level(fleet, self.route.stops[0]) - self.end_level
        in_hand = self.lowest_percent - 100 * fleet.vehicle.min_soc
        return (
            prices(fleet.costs.energy, "energy", refill)
            + prices(fleet.costs.battery, "battery", -in_hand)
            + _margin_prices(fleet.costs.battery_margin, in_hand)
        )


def prices(function: CostFunction, attribute: str, amounts: Runs) -> Runs:
    """`CostFunction.price` for many amounts at once."""
    excess = amounts - function.threshold
    units = excess.clip(min=0) / MEASURES[attribute].units_per_price_unit
    return np.where(excess > 1e-7, function.jump + function.rate * units**function.power, 0.0)


def _margin_prices(margin: Margin, in_hand: Runs) -> Runs:
    return np.asarray(margin.cost * margin.half / (margin.half + in_hand.clip(min=0)))
