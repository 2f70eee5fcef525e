"""Each van's one colour, on map, plots, lists and printouts."""

from itertools import count

from solver.model.day import Day

# Four of Okabe and Ito's colour-blind-safe hues, and then others that lie well between those.
PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#7B52D1", "#C7A008",
    "#4E8F14", "#A82BB8", "#B01A35", "#5F6670", "#2CC3DB", "#8C5A3C",
)  # fmt: skip


def van_colours(day: Day) -> dict[str, str]:
    return {van: PALETTE[place] for van, place in _places(day).items()}


def keep_colours(before: Day, after: Day) -> Day:
    """Write down the colour of each van that would change it because others have left."""
    old, new = _places(before), _places(after)
    if all(old.get(van, place) == place for van, place in new.items()):
        return after
    vehicles = [
        row.replace(colour=old[first] + 1) if (first := row.van_ids[0]) in old else row
        for row in after.vehicles
    ]
    return after.replace(vehicles=vehicles)


def _places(day: Day) -> dict[str, int]:
    """A van has its own colour, or else the first that is free. Like vans follow in a row."""
    own = {
        van: (row.colour - 1 + number) % len(PALETTE)
        for row in day.vehicles
        if row.colour
        for number, van in enumerate(row.van_ids)
    }
    taken = set(own.values())
    free = (place % len(PALETTE) for place in count() if place not in taken)
    return {van: own[van] if van in own else next(free) for van in day.vans}
