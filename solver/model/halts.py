"""A route as its driver meets it: the places where the van stands, and how its day ends."""

from collections.abc import Mapping
from itertools import groupby

from solver.model.day import Day
from solver.model.plan import Plan, Route, Stop


def hand_overs_of(day: Day) -> dict[str, str]:
    """By the id of each call at a van that is out, that van. `day` is a working day."""
    return {order.id: order.from_van for order in day.customers if order.from_van}


def halts(route: Route, hand_overs: Mapping[str, str]) -> list[list[int]]:
    """The indices of the stops, with those in a row at one site or at one van together."""

    def place(index: int) -> object:
        stop = route.stops[index]
        if stop.kind != "customer":
            return index
        return ("van", hand_overs[stop.id]) if stop.id in hand_overs else stop.site or index

    return [list(run) for _, run in groupby(range(len(route.stops)), place)]


def fetched_from(van: str, plan: Plan, hand_overs: Mapping[str, str]) -> dict[str, list[Stop]]:
    """The calls that each other van makes at one that is out."""
    calls = {
        route.vehicle: [
            s for s in route.stops if s.kind == "customer" and hand_overs.get(s.id) == van
        ]
        for route in plan.routes
    }
    return {other: stops for other, stops in calls.items() if stops}
