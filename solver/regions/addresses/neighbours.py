"""A house that the map lacks, placed between its neighbours."""

from collections.abc import Iterable

from solver.regions.addresses.gazetteer import House
from solver.regions.addresses.spelling import leading_number
from solver.regions.geometry import metres_between

_MOST_METRES = 500  # between two houses; farther apart, the street may run anywhere


def between_neighbours(
    number: str, nearest: House, street: Iterable[House]
) -> tuple[House, str, str] | None:
    """The house and its neighbours' numbers. Those on its own side of the street are preferred."""
    wanted = leading_number(number)
    if leading_number(nearest.number) == wanted:  # 12 is a better place for 12B than any other
        return None
    near = [
        (leading_number(house.number), house)
        for house in street
        if house.number and metres_between(house.at, nearest.at) <= _MOST_METRES
    ]
    for houses in ([pair for pair in near if (pair[0] - wanted) % 2 == 0], near):
        below = [pair for pair in houses if pair[0] < wanted]
        above = [pair for pair in houses if pair[0] > wanted]
        if below and above:
            (low, before), (high, after) = max(below), min(above)
            share = (wanted - low) / (high - low)
            lat = round(before.lat + share * (after.lat - before.lat), 7)
            lon = round(before.lon + share * (after.lon - before.lon), 7)
            house = nearest._replace(number=number.upper(), lat=lat, lon=lon)
            return house, before.number, after.number
    return None
