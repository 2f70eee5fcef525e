"""A second-by-second look at a route's rest, which shares nothing with the engine's."""

import numpy as np


def longest_stretch(route, rule):
    """In hours, between breaks that are long enough for the rule."""
    began = route.stops[0].departure
    seconds = began + 0.5 + np.arange(int(route.end - began))
    resting, on_the_road = np.zeros((2, len(seconds)), dtype=bool)
    left = began
    for stop in route.stops[1:]:
        if stop.kind == "break":
            resting |= (stop.start <= seconds) & (seconds < stop.departure)
        if stop.source:
            on_the_road |= (left <= seconds) & (seconds < stop.arrival)
        if not stop.on_leg:
            left = max(left, stop.departure)
    counted = on_the_road & ~resting if rule.of == "driving" else np.ones_like(resting)
    for start, end in np.flatnonzero(np.diff(resting, prepend=False, append=False)).reshape(-1, 2):
        if end - start >= rule.minutes * 60 - 1:
            counted = counted.astype(float)
            counted[start:end] = np.nan
    pieces = np.split(counted, np.flatnonzero(np.diff(np.isnan(counted))) + 1)
    return max(np.nansum(piece) for piece in pieces) / 3600


def keeps_rest(route, rules):
    return all(longest_stretch(route, rule) <= rule.after_hours + 0.002 for rule in rules)
