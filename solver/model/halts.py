"""A route as its driver meets it: the places where the van stands."""

from collections.abc import Mapping
from itertools import groupby

from solver.model.day import Day
from solver.model.plan import Route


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
