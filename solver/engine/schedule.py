"""Drive an itinerary: the times, charge and load at each stop."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.engine.cargo import Amounts
from solver.engine.fleet import VehicleType
from solver.engine.itinerary import Itinerary, Pause, Visit
from solver.engine.rest import REST, ROUNDING
from solver.engine.spans import Span, window_for
from solver.engine.stalls import Stalls
from solver.engine.steps import Step, steps_of
from solver.engine.yard import with_earlier_charge
from solver.model import ARC_ORIGINS, InputError, Stop
from solver.model.clock import MINUTE
from solver.model.words import tr


def schedule(fleet: VehicleType, itinerary: Itinerary, stalls: Stalls) -> list[Stop]:
    """All of a van's stops, those already done included."""
    steps = steps_of(fleet, itinerary.visits)
    van = _Van(fleet, stalls, steps[0].load)
    for step in steps:
        rests = step.visit.rests
        if step.kind != "start":
            van.drive_to(step.visit)
        for _ in range(rests.count("before")):
            van.rest(on_arrival=True)
        for pause in step.visit.pauses_at("before"):
            van.pause(pause, step)
        van.load = step.load
        match step.kind:
            case "start":
                van.set_off(step.visit, itinerary.departure, step.goods_ready)
            case "customer":
                van.serve(step)
            case "call":
                van.charge_and_reload(step)
            case "end":
                van.note("depot", van.clock, van.clock, van.level)
        for _ in range(rests.count("after")):
            van.rest(on_arrival=False)
        for pause in step.visit.pauses_at("after"):
            van.pause(pause, step)
    return with_stray_km(fleet, van.stops)


def with_stray_km(fleet: VehicleType, stops: Sequence[Stop]) -> list[Stop]:
    """What a van under way has driven since its last stop belongs to its next leg."""
    stops, state = list(stops), fleet.state
    if state and state.extra_km:
        index = next((i for i in range(len(state.done), len(stops)) if stops[i].source), -1)
        stops[index] = stops[index].replace(km=stops[index].km + state.extra_km)
    return stops


class _Van:
    """A van on its way, writing down its stops."""

    def __init__(self, fleet: VehicleType, stalls: Stalls, load: Amounts) -> None:
        self.fleet, self.problem, self.stalls = fleet, fleet.problem, stalls
        self.node = fleet.start
        self.clock = fleet.earliest_departure
        self.driver_free = self.clock  # earlier than the clock while the van charges
        self.level, self.load = fleet.start_level, load
        self.breaks = list(fleet.breaks)
        self.paused = Span(-math.inf, -math.inf)  # the last run of breaks
        self.stops = list(fleet.state.done) if fleet.state else []
        self.leg: dict[str, Any] = {}  # the drive that the next stop will record

    def set_off(self, visit: Visit, departure: float, ready: float) -> None:
        """A charge in the yard comes before the driver's day."""
        if self.fleet.state:
            return
        level = self.level
        plugged_in, charge = self.charge(visit, self.clock)
        if self.fleet.vehicle.leave == "late":
            self.clock = max(self.clock, departure) if charge else departure
        elif self.fleet.shares_driver:
            self.clock = max(self.clock, departure)
        self.clock = self.driver_free = max(self.clock, ready)
        self.breaks = self.fleet.breaks_from(self.clock)
        start = plugged_in if charge else self.clock
        self.note("depot", start, start, level, **charge)
        self.stops[0] = with_earlier_charge(self.stops[0], self.fleet.earlier_charge)

    def drive_to(self, visit: Visit) -> None:
        problem, fleet, node = self.problem, self.fleet, visit.node
        pair = (self.node, node)
        km, plain_seconds = float(problem.legs.km[pair]), float(problem.legs.seconds[pair])
        if math.isinf(plain_seconds):
            raise InputError(
                tr("no road leads to {} from the stop before", problem.place(node).label)
            )
        seconds, factor = problem.legs.profile(*pair).drive(plain_seconds, self.clock)
        seconds = max(seconds, fleet.seconds_per_km * km)
        arrival = self.pull_over(self.clock + seconds, visit)
        use, before = fleet.use(*pair, problem.cargo.kilograms(self.load)), self.level
        self.level, lowest = map(float, use.drive(before, factor))
        self.node = node
        self.clock = self.driver_free = arrival
        self.leg = {
            "km": km,
            "drive_seconds": seconds,
            "kwh": before - self.level,
            "soc_lowest": self._soc(lowest) if lowest < min(before, self.level) else None,
            "source": ARC_ORIGINS[problem.node_arcs.origin[pair]],
        }

    def pull_over(self, arrival: float, visit: Visit) -> float:
        """Take breaks in the course of a leg, and return the arrival that they lead to."""
        breaks = visit.rests.count("leg")
        for _ in range(min(breaks, len(self.breaks))):
            window, seconds = self.breaks.pop(0)
            start = max(self.clock, window.open)
            if breaks == 1 and start == self.clock < window.close:  # drive a good way first
                start = min((start + window.close) / 2, arrival)
            self.clock, arrival = start + seconds, max(arrival, start) + seconds
            self.note("break", start, start, self.level, on_leg=True)
        for pause in visit.pauses_at("leg"):
            start = min(self.clock + pause.driven, arrival)
            self.clock, arrival = start + pause.seconds, arrival + pause.seconds
            self.note("break", start, start, self.level, on_leg=True, id=REST)
        return arrival

    def serve(self, step: Step) -> None:
        arrival, level = self.clock, self.level
        ready = arrival + step.parking
        grace = self.fleet.costs.lateness.ceiling * MINUTE
        window = window_for(self.problem.spans[self.node], ready, grace)
        start, part = max(ready, window.open), self.problem.part(self.node)
        self.clock = self.driver_free = start + step.work
        plugged_in, charge = self.charge(step.visit, arrival)
        self.note(
            "customer",
            arrival,
            start,
            level,
            wait=start - ready,
            late=start - window.close if start > window.close + 1e-5 else 0.0,
            slack=None if math.isinf(window.close) else max(window.close - start, 0.0),
            part=part.number,
            share=part.share,
            charge_start=plugged_in if charge else None,
            **self.problem.sites.stop_fields(self.node),
            **charge,
        )

    def charge_and_reload(self, step: Step) -> None:
        arrival, level, ready = self.clock, self.level, step.goods_ready
        self.clock = self.driver_free = arrival + step.work
        start, charge = self.charge(step.visit, arrival)
        if ready > self.clock:
            self.clock, start = ready, start if charge else ready - step.work
        kind = "depot" if self.node in self.problem.depots else "charger"
        self.note(kind, arrival, start, level, wait=start - arrival, **charge)

    def charge(self, visit: Visit, arrival: float) -> tuple[float, dict[str, Any]]:
        """Charge alongside whatever else happens here. Returns its start, and what to note."""
        if visit.charger is None:
            return arrival, {}
        fleet, level, start = self.fleet, self.level, arrival
        charge: dict[str, Any] = {"charger": self.problem.charger(visit.charger).id}
        if curve := fleet.curves.get(visit.charger):
            self.level = min(level + visit.charged, fleet.battery)
            seconds = fleet.vehicle.plug_in_min * MINUTE + curve.between(level, self.level)
            start = self.stalls.book(visit.charger, max(arrival, visit.not_before), seconds)
            self.clock = max(self.clock, start + seconds)
            charge |= {"charged": self.level - level, "charge_seconds": seconds}
        return start, charge

    def rest(self, *, on_arrival: bool) -> None:
        if not self.breaks:
            return
        window, seconds = self.breaks.pop(0)
        start = max(self.driver_free, window.open)
        wait, end = max(start - self.clock, 0.0), start + seconds
        arrival = min(self.clock, start)
        self.clock, self.driver_free = max(self.clock, end), end
        self.note("break", arrival, start, self.level, wait=wait, on_arrival=on_arrival, end=end)

    def pause(self, pause: Pause, step: Step) -> None:
        start, on_arrival = self.driver_free, pause.when == "before"
        end = max(self._pausing_since(start) + pause.seconds, self.clock)
        if on_arrival and step.kind == "customer":
            grace = self.fleet.costs.lateness.ceiling * MINUTE
            window = window_for(self.problem.spans[self.node], end + step.parking, grace)
            end = max(end, window.open - step.parking)
        self.clock = self.driver_free = end
        self.note("break", start, start, self.level, on_arrival=on_arrival, id=REST)

    def _pausing_since(self, start: float) -> float:
        return self.paused.open if start <= self.paused.close + ROUNDING else start

    def note(self, kind: str, arrival: float, start: float, level: float, **more: Any) -> None:
        """Write down a stop here, which began at this level."""
        place = None if kind == "break" else self.problem.place(self.node)
        lat, lon = (place.lat, place.lon) if place else self.problem.sites.position(self.node)
        fields = {
            "id": place.id if place else "break",
            "kind": kind,
            "name": place.name if place else "Break",
            "lat": lat,
            "lon": lon,
            "arrival": arrival,
            "start": start,
            "departure": more.pop("end", self.clock),
            "soc_arrival": self._soc(level),
            "soc_departure": self._soc(self.level),
            "load": self._named_load(),
        }
        self.stops.append(Stop.model_validate(fields | self.leg | more))
        self.leg = {}
        if kind == "break":
            self.paused = Span(self._pausing_since(start), self.stops[-1].departure)

    def _soc(self, level: float) -> float | None:
        # Rounded so that a van which arrives on its reserve does not read a hair under it.
        return round(level / self.fleet.battery, 12) + 0.0 if self.fleet.battery else None

    def _named_load(self) -> dict[str, float]:
        amounts = (np.round(self.load, 9) + 0.0).tolist()
        return dict(zip(self.problem.cargo.dimensions, amounts, strict=True))
