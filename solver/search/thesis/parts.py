"""The parts of the search that a user may replace, and what they are handed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from solver.model.thesis_settings import Targets, ThesisSettings
from solver.search.thesis.graph import Graph
from solver.search.thesis.pricing import Pricing
from solver.search.thesis.solution import Move, Route, Solution


@dataclass(frozen=True)
class Search:
    """One worker's tools. Parts that draw only from `random` keep the search repeatable."""

    graph: Graph
    pricing: Pricing
    settings: ThesisSettings
    random: Random


class Status(NamedTuple):
    """How far the search has come, over all workers."""

    iterations: int
    passes: int
    idle_passes: int  # since the last better plan


# Given one idle route for each van, moves jobs from `left_out` into the routes.
Constructor = Callable[[Search, Solution], None]
# Proposes moves for one customer. The first that is accepted is made.
InterRoute = Callable[[Search, Solution, int], Iterable[Move]]
# Returns the route, or a cheaper one with the same customers.
IntraRoute = Callable[[Search, Solution, Route], Route]
# Whether a permutation makes a move, given the old cost, the new cost and the phase's factor.
Acceptance = Callable[[Search, float, float, float], bool]


@dataclass(frozen=True)
class Parts:
    """A user's own parts. Operators are added to those of the settings; the rest replace them."""

    constructor: Constructor | None = None
    inter_route: Sequence[tuple[InterRoute, Targets]] = ()
    intra_route: Sequence[IntraRoute] = ()
    acceptance: Acceptance | None = None
    stop: Callable[[Status], bool] | None = None
    fleet_size: Callable[[int], int] | None = None  # the thesis's function m
