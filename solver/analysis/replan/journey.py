"""How far along its route a van is at a given time, and how reports and mishaps alter that."""

from collections.abc import Callable

from solver.arcs.estimate import road_km, straight_km, unit_vectors
from solver.model import InputError, LegChange, Route, Stop, VanState
from solver.model.clock import MINUTE
from solver.model.words import tr


class Journey:
    """`done` holds the stops that the van is committed to, so also the one it is driving to."""

    def __init__(self, route: Route, at: float, earlier: VanState | None) -> None:
        self.route, self.at, self._earlier = route, at, earlier
        self.done = list(route.stops[: len(earlier.done) if earlier else 1])
        while self.ahead and self._is_committed_to(self.ahead[0]):
            self.done.append(self.ahead[0])
        self._leg = next(  # the index of the stop that ends the leg under way
            (i for i, stop in enumerate(self.done) if stop.source and stop.arrival > at), None
        )
        self._leg_left = 0.0  # as a share
        if self._leg is not None:
            stop = self.done[self._leg]
            seconds = stop.arrival - at - _resting(self.done, at)
            self._leg_left = min(seconds / max(stop.drive_seconds, 1e-9), 1.0)
        self._passing: tuple[Stop, float] | None = None  # a stop not made, and the share driven
        self._place: tuple[float, float] | None = None
        self._shortfall = 0.0  # of charge, as a share of the battery
        self._stray_row, self._stray_km = _stray_km(route, earlier)

    @property
    def ahead(self) -> tuple[Stop, ...]:
        return self.route.stops[len(self.done) :]

    def state(self) -> VanState:
        """Where, when and with what charge the van can drive on. Its load is left to the caller."""
        state, route = self._after_last_stop(), self.route
        stray_km = self._stray_km if self._stray_row >= len(self.done) else 0.0
        lat, lon, time, soc = state.lat, state.lon, max(state.time, self.at), state.soc
        km = 0.0
        if self._passing:
            stop, share = self._passing
            lat = stop.lat + (1 - share) * (lat - stop.lat)
            lon = stop.lon + (1 - share) * (lon - stop.lon)
            km = share * max(stop.km - stray_km, 0.0)
            time = max(stop.arrival, time) if share == 1 else time
            if soc is not None and stop.source and stop.soc_arrival is not None:
                soc += share * (stop.soc_arrival - soc)
        if self._place:
            ends = unit_vectors([(state.lat, state.lon), self._place])
            (lat, lon), km = self._place, float(road_km(straight_km(ends[:1], ends[1:]))[0, 0])
        in_no_row = max(route.km - sum(stop.km for stop in route.stops), 0.0)  # in older plans
        return state.replace(
            lat=lat,
            lon=lon,
            time=time,
            soc=None if soc is None else _as_share(soc - self._shortfall),
            extra_km=km + stray_km + in_no_row,
            done=[self._with_shortfall(index, stop) for index, stop in enumerate(self.done)],
        )

    def report_last_done(self, id_: str) -> None:
        stops = self.route.stops
        counts = {s.id: n for n, s in enumerate(stops, 1) if s.kind == "customer" or n == 1}
        if id_ not in counts:
            raise InputError(tr("{!r} is not a stop on the route of {}", id_, self.route.vehicle))
        self.done = [_over_by(stop, self.at) for stop in stops[: counts[id_]]]
        self._leg = self._earlier = None

    def report_place(self, lat: float, lon: float) -> None:
        self.halt()
        self.done[0] = _over_by(self.done[0], self.at)
        self._place = lat, lon

    def report_charge(self, soc: float) -> None:
        """Take the charge that the van has now. Charging that is not over is planned afresh."""
        self.avoid(lambda stop: stop.charged > 0)
        planned = self.state().soc
        if planned is None:
            raise InputError(tr("{} has no battery, so no charge to report", self.route.vehicle))
        if self._leg is not None:
            stop = self.route.stops[self._leg]
            planned += self._leg_left * (self._soc_before(self._leg) - (stop.soc_arrival or 0.0))
        self._shortfall += planned - soc

    def delay(self, change: LegChange) -> None:
        """Apply a change to what is left of the leg under way, if that is the leg it names."""
        if (leg := self._leg) is None or leg >= len(self.done):
            return
        origin = next(stop for stop in reversed(self.done[:leg]) if stop.kind != "break")
        destination = next(stop for stop in self.route.stops[leg:] if stop.kind != "break")
        if (origin.id, destination.id) != (change.origin, change.destination):
            return
        stop = self.done[leg]
        seconds = self._leg_left * stop.drive_seconds * (change.time - 1)
        seconds += change.delay_min * MINUTE
        used = self._soc_before(leg) - (stop.soc_arrival or 0.0)
        self._shortfall += self._leg_left * used * (change.energy - 1)
        self.done[leg] = stop.replace(drive_seconds=stop.drive_seconds + seconds)
        for index in range(leg, len(self.done)):
            was = self.done[index]
            self.done[index] = _delayed(was, seconds)
            seconds = self.done[index].start - was.start
        if self._earlier and leg < len(self._earlier.done):
            self._earlier = self._earlier.replace(time=self._earlier.time + seconds)

    def avoid(self, is_off: Callable[[Stop], bool]) -> None:
        """Call off such a stop if it has not begun, and end its charge if it has.

        The leg under way is still driven to its end.
        """
        if any(is_off(stop) for stop in self.done[self._begun() :]):
            self._drop_what_has_not_begun(share=1.0)
        if any(is_off(stop) for stop in self.done if stop.departure > self.at):
            self._unplug()

    def halt(self) -> None:
        """The van goes no further than it has got by now."""
        self._drop_what_has_not_begun(share=1 - self._leg_left)
        self._unplug()
        self._leg = None

    def _is_committed_to(self, stop: Stop) -> bool:
        is_resumed = self._earlier is not None and len(self.done) == len(self._earlier.done)
        if self.done[-1].on_leg and not is_resumed:
            return True  # the rest of the leg on which the break falls
        if stop.source is not None or stop.on_leg:
            return self._after_last_stop().time < self.at
        if stop.kind == "break" and not stop.on_arrival:
            return stop.start < max(self.at, self.done[-1].departure)
        return True  # the call that follows a break on arrival

    def _after_last_stop(self) -> VanState:
        if self._earlier and len(self.done) == len(self._earlier.done):
            return self._earlier.model_copy(update={"finished": False})
        last = self.done[-1]
        return VanState(
            vehicle=self.route.vehicle,
            lat=last.lat,
            lon=last.lon,
            time=max(stop.departure for stop in self.done),  # a charge may outlast a break
            soc=None if last.soc_departure is None else _as_share(last.soc_departure),
            done=(last,),
        )

    def _soc_before(self, index: int) -> float:
        if self._earlier and index == len(self._earlier.done):
            return self._earlier.soc or 0.0
        return self.route.stops[index - 1].soc_departure or 0.0

    def _begun(self) -> int:
        return next((i for i, s in enumerate(self.done) if i and s.start > self.at), len(self.done))

    def _drop_what_has_not_begun(self, share: float) -> None:
        begun = self._begun()
        if begun < len(self.done):
            dropped = self.done[begun:]
            stop = next((stop for stop in dropped if not stop.on_leg), dropped[0])
            self._passing = stop.replace(arrival=stop.arrival - _resting(dropped, self.at)), share
            del self.done[begun:]

    def _unplug(self) -> None:
        for index, stop in enumerate(self.done):
            if not (stop.charged and self.at < stop.plugged_in + stop.charge_seconds):
                continue
            cut = charged_until(stop, self.at)
            soc = cut.soc_departure
            rests = self.done[index + 1 :]
            self.done[index:] = [
                cut,
                *(s.replace(soc_arrival=soc, soc_departure=soc) for s in rests),
            ]
            self._earlier = None

    def _with_shortfall(self, index: int, stop: Stop) -> Stop:
        if self._leg is None or index < self._leg or not self._shortfall:
            return stop
        socs = {"soc_arrival": stop.soc_arrival, "soc_departure": stop.soc_departure}
        return stop.replace(**{k: v - self._shortfall for k, v in socs.items() if v is not None})


def charged_until(stop: Stop, at: float) -> Stop:
    """The stop with its charge ended at this time, if it is not over by then."""
    share = min(max(at - stop.plugged_in, 0.0) / stop.charge_seconds, 1.0)
    before, after = stop.soc_arrival or 0.0, stop.soc_departure or 0.0
    return stop.replace(
        charged=share * stop.charged,
        charge_seconds=share * stop.charge_seconds,
        soc_departure=before + share * (after - before),
        departure=max(at, stop.start) if stop.kind == "charger" else stop.departure,
    )


def _resting(stops: list[Stop], at: float) -> float:
    """The seconds of breaks on the road that are still to come."""
    return sum(max(stop.departure - max(stop.start, at), 0.0) for stop in stops if stop.on_leg)


def _stray_km(route: Route, earlier: VanState | None) -> tuple[int, float]:
    """The row that also holds what was driven to no stop before an earlier re-plan, and its km."""
    if earlier is None or route.km > sum(stop.km for stop in route.stops) + 1e-6:
        return 0, 0.0
    rows = (i for i, stop in enumerate(route.stops) if i >= len(earlier.done) and stop.source)
    return next(rows, 0), earlier.extra_km


def _as_share(soc: float) -> float:
    return min(max(soc, 0.0), 1.0)


def _delayed(stop: Stop, seconds: float) -> Stop:
    """The stop for a van that arrives this much later. A wait takes up what it can."""
    moved = _started_later(stop, max(seconds - stop.wait, 0.0) if stop.wait else seconds)
    return moved.replace(
        arrival=stop.arrival + seconds, wait=stop.wait - seconds + moved.start - stop.start
    )


def _over_by(stop: Stop, at: float) -> Stop:
    """The stop for a van that is ahead of its plan, and had made it by this time."""
    if stop.departure <= at:
        return stop
    moved = _started_later(stop, min(at - stop.start, 0.0))
    seconds = min(stop.charge_seconds, max(at - moved.plugged_in, 0.0))
    return moved.replace(arrival=min(stop.arrival, at), departure=at, charge_seconds=seconds)


def _started_later(stop: Stop, seconds: float) -> Stop:
    moved = stop.replace(start=stop.start + seconds, departure=stop.departure + seconds)
    if stop.charge_start is not None:
        moved = moved.replace(charge_start=stop.charge_start + seconds)
    if stop.slack is None:
        return moved
    past_closing = stop.late - stop.slack + seconds
    return moved.replace(late=max(past_closing, 0.0), slack=max(-past_closing, 0.0))
