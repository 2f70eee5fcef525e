"""Each van's one colour, on map, plots, lists and printouts."""

from itertools import cycle

from solver.model.day import Day

# Okabe and Ito's colour-blind-safe hues without yellow and black, then some of Paul Tol's.
PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
    "#882255", "#999933", "#6F5FC6", "#44AA99", "#AA4499", "#777777",
)  # fmt: skip


def van_colours(day: Day) -> dict[str, str]:
    return dict(zip(day.vans, cycle(PALETTE)))
