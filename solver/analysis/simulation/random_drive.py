"""The engine's schedule of one route, worked out for all simulated days at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solver.analysis.simulation.random_days import Flags, RandomDays, Runs
from solver.engine import Visit, itinerary_of
from solver.engine.features import hooks
from solver.engine.itinerary import Pause, Rest
from solver.engine.rest import ROUNDING
from solver.engine.spans import last_moments
from solver.engine.steps import Step, steps_of
from solver.engine.yard import without_earlier_charge
from solver.model import Route, Stop
from solver.model.clock import MINUTE

_ROUNDING = 1e-4


@dataclass(frozen=True)
class Passage:
    """One stop on every simulated day. Levels are in kWh."""

    arrival: Runs
    departure: Runs
    level_in: Runs
    level_out: Runs
    lowest: Runs  # on the leg that ends here
    late: Runs | None = None
    too_late: Flags | None = None  # the charger has shut, or a rule of the stop is broken


def drive(days: RandomDays, route: Route) -> Iterator[Passage]:
    """A passage for each stop of a route that the engine has scheduled for these days' problem."""
    van = _Van(days, route)
    fleet = van.fleet
    done = len(fleet.state.done) if fleet.state else 1
    yield from map(van.recall, route.stops[:done])
    if done == len(route.stops):
        return
    steps = steps_of(fleet, itinerary_of(days.problem, route).visits)
    planned = (stop for stop in route.stops[done:] if stop.kind != "break")
    van.set_off(steps[0].visit, without_earlier_charge(route.stops[0], fleet.earlier_charge))
    yield from van.take_breaks(steps[0], "after")
    for before, step in pairwise(steps):
        visit, stop = step.visit, next(planned)
        yield from van.drive_to(visit, days.problem.cargo.kilograms(before.load))
        yield from van.take_breaks(step, "before")
        if step.kind == "customer":
            yield van.serve(step, stop)
        elif step.kind == "call":
            yield van.charge_and_reload(step, stop)
        else:
            yield van.passage(van.clock, van.level)
        yield from van.take_breaks(step, "after")


class _Van:
    def __init__(self, days: RandomDays, route: Route) -> None:
        self.days, self.problem = days, days.problem
        self.fleet = fleet = days.problem.fleet_of[route.vehicle]
        self.node = self.trip_start = fleet.start
        self.clock = days.always(fleet.state.time if fleet.state else route.stops[0].departure)
        self.driver_free = self.clock  # earlier than the clock while the van charges
        self.level = self.lowest = days.always(fleet.start_level)
        self.breaks = fleet.breaks_from(route.stops[0].departure)
        self.paused_since = self.paused_until = days.always(-np.inf)  # the last run of breaks
        self.checks = hooks(days.problem.day, "is_too_late")
        self.left: dict[int, Runs] = {}  # when it drove off from where goods came on board

    def recall(self, stop: Stop) -> Passage:
        """A stop that is behind the van, and so the same on every day."""
        socs = (stop.soc_arrival, stop.soc_departure, stop.lowest_soc)
        levels = ((soc or 0.0) * self.fleet.battery for soc in socs)
        figures = (stop.arrival, stop.departure, *levels, stop.late)
        arrival, departure, level_in, level_out, lowest, late = map(self.days.always, figures)
        return Passage(arrival, departure, level_in, level_out, lowest, late)

    def set_off(self, visit: Visit, yard: Stop) -> None:
        """A charge in the yard goes as planned, and takes up a stall."""
        if visit.charger is not None and yard.charge_seconds and not self.fleet.state:
            plugged_in, seconds = map(self.days.always, (yard.plugged_in, yard.charge_seconds))
            self.days.book(visit.charger, plugged_in, seconds, yard.departure)
            self.level = self.level + yard.charged

    def drive_to(self, visit: Visit, kg: float) -> Iterator[Passage]:
        """Yields the breaks that are taken on the way."""
        fleet, pair, days = self.fleet, (self.node, visit.node), self.days
        if self.node == self.trip_start or self.node in self.problem.cargo.delivery_of:
            self.left[self.node] = self.clock
        arrival, traffic = days.leg(*pair, self.clock)
        least_seconds = fleet.seconds_per_km * self.problem.legs.km.item(pair)
        arrival, breaks = np.maximum(arrival, self.clock + least_seconds), visit.rests.count("leg")
        for _ in range(breaks):
            window, seconds = self.breaks.pop(0)
            start = np.maximum(self.clock, window.open)
            if breaks == 1:  # as in the engine, a good way is driven first
                halfway = np.minimum((start + window.close) / 2, arrival)
                start = np.where((start == self.clock) & (start < window.close), halfway, start)
            self.clock, arrival = start + seconds, np.maximum(arrival, start) + seconds
            yield self.passage(start, self.level)
            self.paused_since, self.paused_until = self._pausing_since(start), self.clock
        for pause in visit.pauses_at("leg"):
            start = np.minimum(self.clock + pause.driven, arrival)
            self.clock, arrival = start + pause.seconds, arrival + pause.seconds
            yield self.passage(start, self.level)
        if fleet.battery:
            use = fleet.use(*pair, kg)
            self.level, self.lowest = use.drive(self.level, traffic * days.energy_factor(use))
        self.clock = self.driver_free = arrival
        self.node = visit.node

    def passage(
        self, arrival: Runs, level: Runs, late: Runs | None = None, too_late: Flags | None = None
    ) -> Passage:
        return Passage(arrival, self.clock, level, self.level, self.lowest, late, too_late)

    def serve(self, step: Step, planned: Stop) -> Passage:
        arrival, level = self.clock, self.level
        ready = arrival + step.parking
        opens, closes = self._window(ready)
        start = np.maximum(ready, opens)
        self.clock = self.driver_free = start + self.days.service(self.node, step.work)
        too_late = self.charge(step.visit, planned, arrival)
        for is_too_late in self.checks:
            broken = is_too_late(self.problem.customer(self.node), start, self._loaded())
            too_late = broken if too_late is None else too_late | broken
        late = np.where(start > closes + 1e-5, start - closes, 0.0)
        return self.passage(arrival, level, late, too_late)

    def charge_and_reload(self, step: Step, planned: Stop) -> Passage:
        arrival, level = self.clock, self.level
        if planned.kind == "depot":
            self.trip_start = self.node
            self.clock = self.driver_free = arrival + step.work
        shut = self.charge(step.visit, planned, arrival)
        self.clock = np.maximum(self.clock, step.goods_ready)
        return self.passage(arrival, level, too_late=shut)

    def charge(self, visit: Visit, planned: Stop, arrival: Runs) -> Flags | None:
        """To the level on the driver's sheet. Returns the days on which the charger has shut."""
        fleet, level = self.fleet, self.level
        if visit.charger is None or (curve := fleet.curves.get(visit.charger)) is None:
            return None
        target = (planned.soc_departure or 0.0) * fleet.battery
        plugs_in = level <= target + _ROUNDING
        self.level = np.maximum(level, target)
        begin, end = np.interp(np.stack((level, self.level)), curve.levels, curve.seconds)
        seconds = plugs_in * (fleet.vehicle.plug_in_min * MINUTE + end - begin)
        ready = np.maximum(arrival, visit.not_before)
        start, shut = self.days.book(visit.charger, ready, seconds, fleet.vehicle.shift.end)
        self.clock = np.where(plugs_in, np.maximum(self.clock, start + seconds), self.clock)
        return shut & plugs_in

    def take_breaks(self, step: Step, when: Rest) -> Iterator[Passage]:
        yield from (self.rest() for _ in range(step.visit.rests.count(when)))
        yield from (self.pause(pause, step) for pause in step.visit.pauses_at(when))

    def pause(self, pause: Pause, step: Step) -> Passage:
        """Where the sheet has it, however the day has gone."""
        start = self.driver_free
        end = np.maximum(self._pausing_since(start) + pause.seconds, self.clock)
        if pause.when == "before" and step.kind == "customer":
            end = np.maximum(end, self._window(end + step.parking)[0] - step.parking)
        self.clock = self.driver_free = end
        return self.passage(start, self.level)

    def rest(self) -> Passage:
        window, seconds = self.breaks.pop(0)
        start = np.maximum(self.driver_free, window.open)
        arrival, self.driver_free = np.minimum(self.clock, start), start + seconds
        self.clock = np.maximum(self.clock, self.driver_free)
        self.paused_since, self.paused_until = self._pausing_since(start), self.driver_free
        return Passage(arrival, self.driver_free, self.level, self.level, self.lowest)

    def _pausing_since(self, start: Runs) -> Runs:
        return np.where(start <= self.paused_until + ROUNDING, self.paused_since, start)

    def _window(self, ready: Runs) -> tuple[Runs | float, Runs | float]:
        spans = self.problem.spans[self.node]
        if len(spans) == 1:
            return spans[0]
        lasts = last_moments(spans, self.fleet.costs.lateness.ceiling * MINUTE)
        opens, closes = np.array(spans)[np.searchsorted(lasts[:-1], ready - 1e-6)].T
        return opens, closes

    def _loaded(self) -> Runs | float:
        """When the goods for this stop set off."""
        if self.node in self.problem.loaded_at:
            return self.problem.loaded_at[self.node]
        return self.left.get(self.problem.cargo.pickup_of.get(self.node, self.trip_start), np.inf)
