"""Rules of a day that cannot all hold, whatever the roads."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.model.clock import DAY, MINUTE
from solver.model.day import Day
from solver.model.goods import comes_from_depot, pickups_among
from solver.model.places import Customer
from solver.model.service import door_times
from solver.model.words import Message, message

POSITIONS = {"first": message("first", "first"), "last": message("last", "last")}


class Contradiction(NamedTuple):
    orders: tuple[str, ...]  # at least one of which cannot be served
    said: Message  # names both rules


def contradictions(day: Day) -> list[Contradiction]:
    return [*_of_locks(day), *_of_groups(day), *_of_orders(day)]


def _of_locks(day: Day) -> Iterator[Contradiction]:
    by_id, vans = {customer.id: customer for customer in day.customers}, day.vans
    locked: dict[str, list[Customer]] = defaultdict(list)
    for lock in day.locks:
        stops = [by_id[id_] for id_ in lock.stops if id_ in by_id]
        locked[lock.vehicle] += stops
        for before, after in zip(stops, stops[1:] if lock.ordered else (), strict=False):
            if after.position == "first" or before.position == "last":
                fixed = after if after.position == "first" else before
                said = message(
                    "lock against position",
                    "{name} must be {position}, but the lock of {van} puts {before} before {after}",
                    name=fixed.label,
                    position=POSITIONS[fixed.position or ""],
                    van=lock.vehicle,
                    before=before.label,
                    after=after.label,
                )
                yield _between([before, after], said)
    for van, stops in locked.items():
        yield from _of_positions(stops, message("locked to", "are locked to {van}", van=van))
        most = vans[van].max_stops
        if most is not None and len(stops) > most:
            figures = {"stops": len(stops), "van": van, "most": most}
            said = message(
                "long lock",
                "{stops} stops are locked to {van}, which makes at most {most}",
                **figures,
            )
            yield _between(stops, said)


def _of_groups(day: Day) -> Iterator[Contradiction]:
    van_of = {id_: lock.vehicle for lock in day.locks for id_ in lock.stops}
    pickups = pickups_among(day.customers)
    groups: dict[tuple[bool, str], list[Customer]] = defaultdict(list)
    for customer in day.customers:
        if customer.together:
            groups[True, customer.together].append(customer)
        if customer.pickup or customer.id in pickups:
            groups[False, customer.pickup or customer.id].append(customer)
    for (is_named, name), stops in groups.items():
        tie = message("share pickup", "go on the van that calls at {name}", name=name)
        tie = message("together", "go together ({name})", name=name) if is_named else tie
        yield from _of_positions(stops, tie)
        yield from _of_skills(day, stops, tie)
        yield from _of_one_trip(day, stops, tie)
        by_van = {van_of[stop.id]: stop.label for stop in stops if stop.id in van_of}
        if len(by_van) > 1:
            two = {"names": [*by_van.values()][:2], "tie": tie, "vans": [*by_van][:2]}
            yield _between(
                stops,
                message("two locks", "{names:and} {tie}, but are locked to {vans:and}", **two),
            )


def _of_skills(day: Day, stops: Sequence[Customer], tie: Message) -> Iterator[Contradiction]:
    def has_a_van(skills: Iterable[str]) -> bool:
        return any({*skills} <= {*van.skills} for van in day.vehicles)

    needy = [stop for stop in stops if stop.skills]
    needs = [skill for stop in needy for skill in stop.skills]
    if needy and not has_a_van(needs) and all(has_a_van(stop.skills) for stop in needy):
        each = [
            message("lacks skill", "{name} needs {skills:list}", name=s.label, skills=s.skills)
            for s in needy
        ]
        said = message(
            "many skills", "{needs:and}; they {tie}, but no van has all that", needs=each, tie=tie
        )
        yield _between(stops, said)


def _of_one_trip(day: Day, stops: Sequence[Customer], tie: Message) -> Iterator[Contradiction]:
    """Without reloading, a group leaves the depot when the last of its goods are ready."""
    if any(van.reload_min is not None or van.shift.end > DAY for van in day.vehicles):
        return
    loaded = [stop for stop in stops if comes_from_depot(stop, pickups_among(stops), day)]
    last = max(loaded, key=lambda stop: stop.ready or 0.0, default=None)
    if last is None or last.ready is None:
        return
    for stop in (stop for stop in loaded if stop.windows and stop is not last):
        closes = max(window.end for window in stop.windows)
        if closes + day.costs.lateness.ceiling * MINUTE < last.ready:
            said = message(
                "one trip",
                "{last} is ready at {ready:clock} and the window of {name} closes at "
                "{closes:clock}, but they {tie} and no van reloads",
                last=last.label,
                ready=last.ready,
                name=stop.label,
                closes=closes,
                tie=tie,
            )
            yield _between(stops, said)


def _of_positions(stops: Sequence[Customer], tie: Message) -> Iterator[Contradiction]:
    for position, word in POSITIONS.items():
        rivals = [stop for stop in stops if stop.position == position]
        if len(rivals) > 1:
            parts = {"names": [stop.label for stop in rivals], "position": word, "tie": tie}
            yield _between(
                rivals, message("rivals", "{names:and} must each be {position}, but {tie}", **parts)
            )


def _of_orders(day: Day) -> Iterator[Contradiction]:
    by_id = {customer.id: customer for customer in day.customers}
    for order, minutes in zip(day.customers, door_times(day.service, day.customers), strict=True):
        if order.pickup:
            yield from _of_pair(by_id[order.pickup], order)
        if day.rules.finish_in_window and order.windows:
            widest = max(order.windows, key=lambda window: window.end - window.start)
            if sum(minutes) * MINUTE > widest.end - widest.start:
                parts = {"name": order.label, "minutes": sum(minutes), "window": str(widest)}
                said = message(
                    "long service",
                    "{name} takes {minutes:g} min, but must be finished within {window}",
                    **parts,
                )
                yield _between([order], said)


def _of_pair(pickup: Customer, order: Customer) -> Iterator[Contradiction]:
    names = {"name": order.label, "pickup": pickup.label}
    if order.position == "first":
        said = message(
            "fetched first",
            "{name} is picked up at {pickup}, so it cannot be the first stop",
            **names,
        )
        yield _between([pickup, order], said)
    if pickup.position == "last":
        said = message(
            "fetched last",
            "{name} is picked up at {pickup}, which so cannot be the last stop",
            **names,
        )
        yield _between([pickup, order], said)
    if depot := order.depot:
        said = message(
            "fetched",
            "{name} is picked up at {pickup}, so it does not wait at the depot {depot}",
            depot=depot,
            **names,
        )
        yield _between([], said)


def _between(orders: Sequence[Customer], said: Message) -> Contradiction:
    return Contradiction(tuple(order.id for order in orders), said)
