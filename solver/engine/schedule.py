"""Drive an itinerary: the times, charge and load at each stop."""

import math
from typing import Any

import numpy as np

from solver.engine.cargo import Amounts
from solver.engine.fleet import Fleet
from solver.engine.itinerary import Itinerary, Visit
from solver.engine.spans import window_for
from solver.engine.stalls import Stalls
from solver.model import ARC_ORIGINS, InputError, Stop
from solver.model.clock import MINUTE


def schedule(fleet: Fleet, itinerary: Itinerary, stalls: Stalls) -> list[Stop]:
    """All of a van's stops, those already done included."""
    problem, visits = fleet.problem, itinerary.visits
    nodes = [visit.node for visit in visits]
    depots = [node in problem.depots for node in nodes]
    loads = problem.cargo.loads(nodes, depots, fleet.carried_at_start, fleet.collected_at_start)
    van = _Van(fleet, stalls, itinerary.departure, loads[0])
    for index, visit in enumerate(visits):
        if index:
            van.drive_to(visit.node)
        if visit.rest == "before":
            van.rest(on_arrival=True)
        van.load = loads[index]
        if visit.node in problem.all_customers:
            van.serve()
        elif 0 < index < len(visits) - 1:
            van.charge_and_reload(visit)
        elif visit.node in problem.depots:
            van.note("depot", van.clock, van.clock, van.level)
        if visit.rest == "after":
            van.rest(on_arrival=False)
    return van.stops


class _Van:
    """A van on its way, writing down its stops."""

    def __init__(self, fleet: Fleet, stalls: Stalls, departure: float, load: Amounts) -> None:
        self.fleet, self.problem, self.stalls = fleet, fleet.problem, stalls
        self.node = self.previous = fleet.start
        self.clock = fleet.state.time if fleet.state else departure
        self.driver_free = self.clock  # earlier than the clock while the van charges
        self.level, self.load = fleet.start_level, load
        self.stops = list(fleet.state.done) if fleet.state else []
        self.leg: dict[str, Any] = {}  # the drive that the next stop will record

    def drive_to(self, node: int) -> None:
        problem, energy, pair = self.problem, self.fleet.energy, (self.node, node)
        km, plain_seconds = float(problem.legs.km[pair]), float(problem.legs.seconds[pair])
        if math.isinf(plain_seconds):
            raise InputError(f"no road leads to {problem.place(node).label} from the stop before")
        seconds, factor = problem.legs.profile(*pair).drive(plain_seconds, self.clock)
        kwh = 0.0
        if energy:
            kg = self._named_load().get("kg", 0.0)
            kwh = (float(energy.kwh[pair]) + energy.kwh_per_kg_km * kg * km) * factor
        self.previous, self.node = pair
        self.clock = self.driver_free = self.clock + seconds
        self.level -= kwh
        source = ARC_ORIGINS[problem.arcs.origin[pair]]
        self.leg = {"km": km, "drive_seconds": seconds, "kwh": kwh, "source": source}

    def serve(self) -> None:
        arrival = self.clock
        ready = arrival + self.problem.parking_seconds(self.previous, self.node)
        grace = self.fleet.costs.lateness.ceiling * MINUTE
        window = window_for(self.problem.spans[self.node], ready, grace)
        start = max(ready, window.open)
        self.clock = self.driver_free = (
            start + self.problem.customer(self.node).service_min * MINUTE
        )
        late = start - window.close if start > window.close + 1e-5 else 0.0
        slack = None if math.isinf(window.close) else max(window.close - start, 0.0)
        self.note(
            "customer", arrival, start, self.level, wait=start - ready, late=late, slack=slack
        )

    def charge_and_reload(self, visit: Visit) -> None:
        fleet, arrival, level = self.fleet, self.clock, self.level
        at_depot = self.node in self.problem.depots
        if at_depot:
            self.clock = self.driver_free = arrival + (fleet.vehicle.reload_min or 0.0) * MINUTE
        start, charge = arrival, dict[str, Any]()
        if visit.charger is not None:
            charge["charger"] = self.problem.charger(visit.charger).id
            if curve := fleet.curves.get(visit.charger):
                self.level = min(level + visit.charged, fleet.battery)
                seconds = fleet.vehicle.plug_in_min * MINUTE + curve.between(level, self.level)
                start = self.stalls.book(visit.charger, max(arrival, visit.not_before), seconds)
                self.clock = max(self.clock, start + seconds)
                charge |= {"charged": self.level - level, "charge_seconds": seconds}
        kind = "depot" if at_depot else "charger"
        self.note(kind, arrival, start, level, wait=start - arrival, **charge)

    def rest(self, *, on_arrival: bool) -> None:
        window, rest = self.fleet.break_window, self.fleet.vehicle.break_
        if window is None or rest is None:
            return
        start = max(self.driver_free, window.open)
        wait, end = max(start - self.clock, 0.0), start + rest.minutes * MINUTE
        arrival = min(self.clock, start)
        self.clock = max(self.clock, end)
        self.note("break", arrival, start, self.level, wait=wait, on_arrival=on_arrival, end=end)

    def note(self, kind: str, arrival: float, start: float, level: float, **more: Any) -> None:
        """Write down a stop here, which began at this level."""
        point = self.problem.points[self.node]
        place = None if kind == "break" else self.problem.place(self.node)
        fields = {
            "id": place.id if place else "break",
            "kind": kind,
            "name": place.name if place else "Break",
            "lat": point.lat,
            "lon": point.lon,
            "arrival": arrival,
            "start": start,
            "departure": more.pop("end", self.clock),
            "soc_arrival": self._soc(level),
            "soc_departure": self._soc(self.level),
            "load": self._named_load(),
        }
        self.stops.append(Stop.model_validate(fields | self.leg | more))
        self.leg = {}

    def _soc(self, level: float) -> float | None:
        # Rounded so that a van which arrives on its reserve does not read a hair under it.
        return round(level / self.fleet.battery, 12) + 0.0 if self.fleet.battery else None

    def _named_load(self) -> dict[str, float]:
        amounts = (np.round(self.load, 9) + 0.0).tolist()
        return dict(zip(self.problem.cargo.dimensions, amounts, strict=True))
