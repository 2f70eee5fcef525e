"""Where the figures came from, in words."""

from collections import Counter

import numpy as np

from solver.model import ARC_ORIGINS, ArcOrigin, Arcs, Plan
from solver.model.words import phrase, tr

_WORDS: dict[ArcOrigin, str] = {
    "estimate": phrase("estimated from straight lines"),
    "roads": phrase("offline road map"),
    "iternio": "Iternio",
    "osrm": phrase("OSRM server"),
    "matrix": phrase("your matrix file"),
    "benchmark": phrase("the benchmark's own distances"),
}


def describe(arcs: Arcs, plan: Plan | None = None) -> str:
    """The sources of the legs that a plan drives, or else of all arcs, to follow "Roads: "."""
    counts = (_driven(plan) if plan else None) or _available(arcs)
    if len(counts) <= 1:
        return tr(_WORDS[next(iter(counts), "estimate")])
    *first, rest = sorted(counts, key=lambda origin: (origin == "estimate", origin != "iternio"))
    shares = [
        tr("{} on {:,} of {:,} legs", tr(_WORDS[n]), counts[n], counts.total()) for n in first
    ]
    if rest == "estimate":
        return tr("{:list}, the rest estimated", shares)
    return tr("{:list}, the rest from the {}", shares, tr(_WORDS[rest]))


def _driven(plan: Plan) -> Counter[ArcOrigin]:
    stops = (stop for route in plan.routes for stop in route.stops)
    return Counter(stop.source for stop in stops if stop.source and stop.km > 0)


def _available(arcs: Arcs) -> Counter[ArcOrigin]:
    apart = arcs.km > 0
    origins = arcs.origin[apart] if apart.any() else arcs.origin
    counts = {name: int(np.count_nonzero(origins == n)) for n, name in enumerate(ARC_ORIGINS)}
    return +Counter(counts)
