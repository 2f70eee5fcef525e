"""What a driver is to do at each stop of a route."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.exports.calls import ROUNDING, Call, host_of, percent, target_percent
from solver.exports.maps.features import Streets
from solver.exports.whereabouts import whereabouts
from solver.model import Charger, Customer, Day, Place, Plan, Route, Stop
from solver.model.clock import MINUTE, format_duration
from solver.model.directions import Leg
from solver.model.goods import depot_deliveries
from solver.model.halts import fetched_from, hand_overs_of
from solver.model.words import Words

_WORTH_WALKING_M = 10


def source_in_words(source: str, words: Words) -> str:
    return {
        "estimate": words("estimated from straight lines"),
        "roads": words("offline roads; energy is estimated"),
        "osrm": words("OSRM server; energy is estimated"),
        "iternio": "Iternio",
        "matrix": words("your own matrix"),
        "benchmark": words("the benchmark's file"),
    }[source]


def places_of(day: Day) -> dict[tuple[str, str], Place]:
    kinds = {"depot": day.depots, "customer": day.customers, "charger": day.chargers}
    return {(kind, place.id): place for kind, places in kinds.items() for place in places}


class Briefing:
    """Every figure is the plan's own, so a stored plan is told as it was saved."""

    def __init__(self, day: Day, plan: Plan, words: Words, streets: Streets | None = None) -> None:
        self._day, self._plan, self._words, self._streets = day, plan, words, streets
        self._from_depot, self.places = depot_deliveries(day), places_of(day)
        self._vans = day.vans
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
            work = self._tasks(stop, order) if order else self._duty(route, index)
            faults, forbidden = self._faults(route, index)
            wait = words("Wait {}", format_duration(stop.wait)) if stop.wait >= MINUTE else ""
            yield Call(
                stop=stop,
                order=order,
                name=words("Break") if stop.kind == "break" else stop.label,
                address=self._address(stop, place),
                number=served if stop.kind == "customer" else None,
                leg=leg,
                km=stop.km + (unlisted if index == first_open and unlisted > ROUNDING else 0.0),
                driven_to=index > 0 and stop.kind != "break",
                done=index < done,
                goods=_share_of(order.demand, stop.share) if order else {},
                from_depot=order is not None and order.id in self._from_depot,
                part=part,
                charging=self._charging(stop),
                work=(*self._walk(stop), *work, part, *self._ending(route, index)),
                window=self._window(order) if order else "",
                remarks=(wait, place.all_notes(words) if place else ""),
                faults=faults,
                forbidden=forbidden,
                source=source_in_words(stop.source, words) if stop.source else "",
                collects=order is not None and self._collects(order),
                cash=(order.cash or 0.0) if order and stop.part < 2 else 0.0,
            )

    def order_details(self, order: Customer) -> list[str]:
        return [*self._handling(order, 1.0), self._window(order)]

    def is_taken_out(self, route: Route) -> bool:
        """Whether a van that should have come home ends its day on the road."""
        van, done = self._vans.get(route.vehicle), self._done.get(route.vehicle, 0)
        is_home = done > 1 and route.stops[-1].kind == "depot"
        return bool(van and van.returns) and done == len(route.stops) and not is_home

    def _ending(self, route: Route, index: int) -> Iterator[str]:
        if index < len(route.stops) - 1 or not self.is_taken_out(route):
            return
        yield self._words("Taken out at {name}.", name=host_of(route, index).label)
        for van, calls in fetched_from(route.vehicle, self._plan, hand_overs_of(self._day)).items():
            yield self._words.plural(
                "{van} fetches {count} order at {time:clock}.",
                "{van} fetches {count} orders at {time:clock}.",
                len(calls),
                van=van,
                time=calls[0].arrival,
            )

    def _address(self, stop: Stop, place: Place | None) -> str:
        van = place.from_van if isinstance(place, Customer) else ""
        if self._day.benchmark or not (
            van or (stop.kind == "charger" and not (place and place.address))
        ):
            return place.address if place else ""
        here = (
            p for p in self.places.values() if p.address and (p.lat, p.lon) == (stop.lat, stop.lon)
        )
        where = next((p.address for p in here), "") or whereabouts(
            (stop.lat, stop.lon), self._streets
        )
        driver = self._vans[van].driver if van in self._vans else ""
        return self._words("{place}. Driver: {name}", place=where, name=driver) if driver else where

    def _collects(self, order: Customer) -> bool:
        return any(order.collect.values()) or order.id in self._deliveries

    def _walk(self, stop: Stop) -> Iterator[str]:
        if stop.walk_m >= _WORTH_WALKING_M:
            yield self._words("Walk {} from the van", self._words.distance(stop.walk_m))

    def _tasks(self, stop: Stop, order: Customer) -> Iterator[str]:
        if order.from_van:
            for goods in self._deliveries.get(order.id, ()):
                amounts = self._words.load(_share_of(goods.demand, stop.share))
                yield ", ".join(dict.fromkeys(filter(None, (goods.id, goods.name, amounts))))
            return
        yield from self._handling(order, stop.share)
        if order.cash and stop.part < 2:
            yield self._words("Take {:.2f} {} in cash", order.cash, self._day.costs.currency)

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
            parts = format_duration(stop.departure - stop.start), host.label
            if stop.on_leg:
                yield words("Break of {} on the way to {}", *parts)
            elif 0 <= stop.start - host.plugged_in < host.charge_seconds:
                yield words("Break of {} while charging at {}", *parts)
            else:
                yield words("Break of {} at {}", *parts)
        if stop.kind == "depot" and 0 < index < len(route.stops) - 1:
            before, after = (
                any(other.kind == "customer" for other in others)
                for others in (route.stops[:index], route.stops[index:])
            )
            loading = words("Reload") if before else words("Load the van")
            yield loading if after else words("Unload the van")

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
