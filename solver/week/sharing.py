"""A round's cost, shared among its stops."""

from collections import defaultdict

from solver.model import Route
from solver.model.clock import HOUR


def driving_shares(route: Route) -> dict[str, float]:
    """By stop, its part of the round's kilometres. The parts add up to 1.

    A place's own way is there and back from its nearer neighbour on the round, which is long for
    a lone order and short in a dense street. All other kilometres are shared equally.
    """
    places: list[tuple[float, list[str]]] = []  # the leg to each, and its orders
    leg, is_same_place = 0.0, False
    for stop in route.stops:
        leg += stop.km
        if stop.kind == "customer":
            if leg or not is_same_place:
                places.append((leg, []))
            places[-1][1].append(stop.id)
            leg, is_same_place = 0.0, True
    onward = [*(km for km, _ in places[1:]), leg or (places[-1][0] if places else 0.0)]
    own = [2 * min(km, after) for (km, _), after in zip(places, onward, strict=False)]
    whole = max(sum(own), route.km) or 1.0
    equal = (whole - sum(own)) / max(sum(len(ids) for _, ids in places), 1)
    shares = defaultdict[str, float](float)
    for (_, ids), km in zip(places, own, strict=True):
        for id_ in ids:
            shares[id_] += (km / len(ids) + equal) / whole
    return shares


def cost_by_stop(
    route: Route, money: float, per_hour: float, shares: dict[str, float]
) -> dict[str, float]:
    """Each stop's own time at the door, and its share of all the rest."""
    own = defaultdict[str, float](float)
    for stop in route.stops:
        if stop.kind == "customer":
            own[stop.id] += max(stop.departure - stop.arrival - stop.wait, 0.0) / HOUR * per_hour
    at_doors = sum(own.values())
    paid = min(at_doors, money)
    return {
        id_: own[id_] * paid / (at_doors or 1.0) + (money - paid) * share
        for id_, share in shares.items()
    }
