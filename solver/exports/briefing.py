"""What a driver is to do at each stop of a route."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.exports.calls import ROUNDING, Call, host_of, percent, target_percent
from solver.model import Charger, Customer, Day, Place, Plan, Route, Stop
from solver.model.clock import MINUTE, format_duration
from solver.model.directions import Leg
from solver.model.goods import depot_deliveries
from solver.model.words import Words

SOURCES = {
    "estimate": "estimated from straight lines",
    "roads": "offline roads; energy is estimated",
    "osrm": "OSRM server; energy is estimated",
    "iternio": "Iternio",
    "matrix": "your own matrix",
    "benchmark": "the benchmark's file",
}


class Briefing:
    """Every figure is the plan's own, so a stored plan is told as it was saved."""

    def __init__(self, day: Day, plan: Plan, words: Words) -> None:
        self._words, self._from_depot = words, depot_deliveries(day)
        kinds = {"depot": day.depots, "customer": day.customers, "charger": day.chargers}
        self.places: dict[tuple[str, str], Place] = {
            (kind, place.id): place for kind, places in kinds.items() for place in places
        }
        self._done = {state.vehicle: len(state.done) for state in day.under_way}
        served = {order for route in plan.routes for order in route.customers}
        self._left_out = {stop.id for stop in plan.unassigned} - served
        self._deliveries: dict[str, list[Customer]] = defaultdict(list)  # by their pickup
        for customer in day.customers:
            if customer.pickup:
                self._deliveries[customer.pickup].append(customer)

    def calls(self, route: Route, legs: Sequence[Leg]) -> Iterator[Call]:
        words, served, done = self._words, 0, self._done.get(route.vehicle, 0)
        # A re-plan that release 1.0.0 stored has kilometres in its total that are in no row.
        unlisted = max(route.km - sum(stop.km for stop in route.stops), 0.0)
        first_open = min(done, len(route.stops) - 1) if done else None
        for index, (stop, leg) in enumerate(zip(route.stops, legs, strict=True)):
            place = self.places.get((stop.kind, stop.id))
            order = place if isinstance(place, Customer) else None
            served += stop.kind == "customer"
            part = self._part(stop, order) if order else ""
            work = self._handling(order, stop.share) if order else self._duty(route, index)
            faults, forbidden = self._faults(route, index)
            wait = words("Wait {}", format_duration(stop.wait)) if stop.wait >= MINUTE else ""
            yield Call(
                stop=stop,
                order=order,
                name=words("Break") if stop.kind == "break" else stop.label,
                address=place.address if place else "",
                number=served if stop.kind == "customer" else None,
                leg=leg,
                km=stop.km + (unlisted if index == first_open and unlisted > ROUNDING else 0.0),
                driven_to=index > 0 and stop.kind != "break",
                done=index < done,
                goods=_share_of(order.demand, stop.share) if order else {},
                from_depot=order is not None and order.id in self._from_depot,
                part=part,
                charging=self._charging(stop),
                work=(*work, part),
                window=self._window(order) if order else "",
                remarks=(wait, place.all_notes(words) if place else ""),
                faults=faults,
                forbidden=forbidden,
                source=words(SOURCES[stop.source]) if stop.source else "",
            )

    def order_details(self, order: Customer) -> list[str]:
        return [*self._handling(order, 1.0), self._window(order)]

    def _part(self, stop: Stop, order: Customer) -> str:
        fetched = (delivery.demand for delivery in self._deliveries.get(order.id, ()))
        whole = next(
            filter(None, map(self._words.load, (order.demand, order.collect, *fetched))), ""
        )
        return self._words("Part of an order of {}", whole) if stop.part and whole else ""

    def _handling(self, order: Customer, share: float) -> Iterator[str]:
        words = self._words
        if amounts := words.load(_share_of(order.demand, share)):
            yield words("Deliver {}", amounts)
        if amounts := words.load(_share_of(order.collect, share)):
            yield words("Collect {}", amounts)
        for delivery in self._deliveries.get(order.id, ()):
            if delivery.id in self._left_out:
                continue
            if amounts := words.load(_share_of(delivery.demand, share)):
                yield words("Pick up {} for {}", amounts, delivery.label)
            else:
                yield words("Pick up for {}", delivery.label)

    def _window(self, order: Customer) -> str:
        return self._words("Window {}", ", ".join(map(str, order.windows))) if order.windows else ""

    def _duty(self, route: Route, index: int) -> Iterator[str]:
        stop, words = route.stops[index], self._words
        if stop.kind == "break":
            host = host_of(route, index)
            phrase = "Break of {} at {}"
            if stop.on_leg:
                phrase = "Break of {} on the way to {}"
            elif 0 <= stop.start - host.plugged_in < host.charge_seconds:
                phrase = "Break of {} while charging at {}"
            yield words(phrase, format_duration(stop.departure - stop.start), host.label)
        if stop.kind == "depot" and 0 < index < len(route.stops) - 1:
            before, after = (
                any(other.kind == "customer" for other in others)
                for others in (route.stops[:index], route.stops[index:])
            )
            yield words("Unload the van" if not after else "Reload" if before else "Load the van")

    def _faults(self, route: Route, index: int) -> tuple[tuple[str, ...], bool]:
        stop = route.stops[index]
        here = [violation for violation in route.violations if violation.stop == index]
        faults = [self._words.tell(violation) for violation in here]
        if stop.late >= MINUTE / 2 and all(violation.kind != "lateness" for violation in here):
            faults.append(self._words("{} late", format_duration(stop.late)))
        return tuple(faults), is_flat(stop) or any(violation.hard for violation in here)

    def _charging(self, stop: Stop) -> str:
        if stop.charged <= ROUNDING:
            return ""
        text = self._words(
            "Charge from {}% to {}%: {} kWh, about {}",
            percent(stop.soc_arrival or 0),
            target_percent(stop.soc_departure or 0),
            self._words.number(stop.charged),
            format_duration(stop.charge_seconds),
        )
        charger = self.places.get(("charger", stop.charger or ""))
        if not isinstance(charger, Charger):
            return text
        where = "" if stop.kind == "charger" else f"{charger.label}, "
        return f"{text} ({where}{self._words.number(charger.power_kw)} kW)"


def is_flat(stop: Stop) -> bool:
    return (stop.lowest_soc or 0.0) < -ROUNDING


def _share_of(load: dict[str, float], share: float) -> dict[str, float]:
    return {unit: amount * share for unit, amount in load.items()}
