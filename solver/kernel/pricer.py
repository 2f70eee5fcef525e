"""Price single rounds: a van's customers and reloads in order."""

from collections.abc import Sequence

from solver.engine import Itinerary, Problem, Visit
from solver.engine.itinerary import Pause, Rest
from solver.kernel import _native as native
from solver.kernel.arrays import NONE
from solver.kernel.translation import Translation
from solver.model import Costs

_RESTS: tuple[Rest, ...] = ("leg", "before", "after")

# A cost, a departure, and each visit's node, charger, kWh, turn at the charger, breaks and pauses.
type Row = tuple[int, int, float, float, list[int], list[tuple[int, float, float]]]
type Planned = tuple[float, float, list[Row]]


class Pricer:
    """Prices are the search's: penalties in place, and infinity for an infeasible round."""

    def __init__(
        self,
        problem: Problem,
        costs: Costs | None = None,
        any_order: bool = False,
        buffered: bool = True,
        refines: bool = True,
    ) -> None:
        self._translation = Translation(problem, costs, any_order, buffered)
        self._translation.native.be_careful()
        self._pricer = native.Pricer(self._translation.native, refines)
        self.weights = self._translation.weights

    def price(self, fleet: int, nodes: Sequence[int]) -> float:
        """With chargers, break, departure and end depot chosen by the kernel."""
        return self._pricer.price(fleet, nodes)

    def price_part(self, fleet: int, nodes: Sequence[int]) -> float:
        """The same, for a round that may lack some of the stops that go together."""
        return self._pricer.price_part(fleet, nodes)

    def plan(self, fleet: int, van: str, nodes: Sequence[int]) -> Itinerary | None:
        return itinerary_from(van, self._pricer.plan(fleet, nodes))

    def holding(self, rounds: Sequence[tuple[int, Sequence[int]]]) -> native.Search:
        """A search that has these fleets' rounds, and can tell what a further stop would add."""
        search = native.Search(native.Neighbours(self._translation.native), 0)
        search.load(rounds)
        return search

    def price_with_chargers(self, fleet: int, nodes: Sequence[int], end: int = NONE) -> float:
        """With the chargers that `nodes` holds, charged by the thesis's rule."""
        return self._pricer.price_with_chargers(fleet, nodes, end)

    def first_shortfall(self, fleet: int, nodes: Sequence[int]) -> int:
        """The index of the first node reached under the reserve, or -1."""
        return self._pricer.first_shortfall(fleet, nodes)


def itinerary_from(van: str, planned: "Planned") -> Itinerary | None:
    _, departure, rows = planned
    visits = tuple(
        Visit(
            node,
            charged,
            None if charger == NONE else charger,
            start,
            tuple(_RESTS[r] for r in rests),
            tuple(Pause(_RESTS[when], *times) for when, *times in pauses),
        )
        for node, charger, charged, start, rests, pauses in rows
    )
    return Itinerary(van, departure, visits) if visits else None
