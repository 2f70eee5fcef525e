"""Re-planning that keeps vans, sequences and promises, and moves what it must to serve all.

A detour makes a van late at all its later stops. It is kinder to put a few of them off, so that
the rest are on time. So promised orders are first made optional within their windows; those that
the search leaves out are released from their promises, and the next search must serve them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.analysis.promises import Promises, holds, not_kept, visits_ahead
from solver.analysis.replan import steering
from solver.analysis.replan.doors import repriced_by_door
from solver.analysis.replan.locking import locks_that_keep, vans_off_duty
from solver.engine import Problem
from solver.model import Arcs, Day, Plan, Route, Vehicle, Window
from solver.model.day_state import idle_vans
from solver.search.ranking import missed

# Plans a day, going on from a plan.
Planner = Callable[[Day, Plan], tuple[Arcs, Plan]]

SEARCHES = 12  # that share the time limit; most re-plans need under four
_MOST_RELEASES = {True: 8, False: 3}  # in the kept sequences, and out of them
# So a spare van is sent out to save a handful of promises, but not to save one.
_PROMISES_WORTH_A_ROUND = 4
_MOVES_WORTH_A_PROMISE = 2
_MILD = 0.05  # of the price of a promise, for a move


@dataclass(frozen=True)
class Outcome:
    arcs: Arcs
    plan: Plan
    held: dict[str, Window]
    faults: tuple[bool, list[int]]  # a broken limit, and the priorities of what is not served
    broken: int
    cost: float  # with the price of what changes

    @property
    def rank(self) -> tuple[bool, list[int], float]:
        return *self.faults, self.cost

    @property
    def serves_all(self) -> bool:
        return not any(self.faults)


class LeastChange:
    """`before` and `day` are working days, and `plan` was made for the first."""

    def __init__(self, planner: Planner, before: Day, day: Day, plan: Plan, told: Promises) -> None:
        self._planner, self._before, self._day, self._plan = planner, before, day, plan
        done = {s.id for state in day.under_way for s in state.done if s.kind == "customer"}
        whole = {order.id for order in day.customers if not order.split} - done
        in_one = {stop.id for _, stop in visits_ahead(day, plan) if not stop.part} - done
        to_do = whole | in_one.intersection(order.id for order in day.customers)
        self._told = {id_: window for id_, window in told.items() if id_ in to_do}
        a_round = plan.money / max(len(plan.routes), 1)
        self._price = max(a_round / _PROMISES_WORTH_A_ROUND, 1.0)
        self._start, self._sequences = _with_stand_ins(day, plan)
        off = vans_off_duty(day)
        self._van_of = {s.id: van for van, s in visits_ahead(day, self._start) if van not in off}
        self._priced = steering.preferring(day, self._van_of, self._price / _MOVES_WORTH_A_PROMISE)
        self._settled: Plan | None = None  # the best that keeps the sequences

    def best(self, *, may_move: bool = True) -> Outcome:
        """Each step gives up more, and is taken only while some order is not served."""
        best = first = self._best_of(self._start, in_sequence=True)
        if first.serves_all or not may_move:
            return first
        self._settled = first.plan
        best = min(best, self._best_of(best.plan, in_sequence=False), key=_rank)
        return best if best.serves_all else self._packed(best)

    def _packed(self, best: Outcome) -> Outcome:
        """For vans that are full to the brim. None of them waits for a promise any more."""
        firm = _with_more_time(self._priced)
        # At the full price the search can hardly repack a van, and at none it moves everything.
        mild = steering.preferring(firm, self._van_of, self._price * _MILD)
        for day, afresh in ((mild, False), (firm, False), (mild, True), (mild, False)):
            start = self._start if afresh else best.plan
            best = min(best, self._search(day, start, {}), key=_rank)
            if best.serves_all and day is firm:
                return best
        # The first is the very search of a free re-plan, so that no fewer are served.
        for day, start in ((self._day, self._plan), (_with_more_time(self._day), best.plan)):
            if not best.serves_all and (new := self._search(day, start, {})).faults < best.faults:
                best = min(new, self._search(mild, new.plan, {}), key=_rank)
        return min(best, self._search(firm, best.plan, {}), key=_rank)

    def _best_of(self, start: Plan, *, in_sequence: bool) -> Outcome:
        lenient = self._locked(steering.never_early(self._priced, self._told), set(), in_sequence)
        plain = self._search(lenient, start, self._told)
        if plain.serves_all and not plain.broken:
            return plain
        return min([plain, *self._putting_off(plain, in_sequence)], key=_rank)

    def _putting_off(self, plain: Outcome, in_sequence: bool) -> Iterator[Outcome]:
        told, plans = dict(self._told), [self._start, plain.plan]
        # The search puts stops back more easily than it makes room for one that must be served.
        late = not_kept(self._day, plain.plan, told).keys()
        pickups = {order.pickup for order in self._day.customers if order.id in late}
        start = steering.without_stops(plain.plan, {*late, *filter(None, pickups)})
        for _ in range(_MOST_RELEASES[in_sequence]):
            strict = steering.on_time_or_left_out(self._priced, told, plans, self._price)
            released = self._told.keys() - told.keys()
            outcome = self._search(self._locked(strict, released, in_sequence), start, told)
            yield outcome
            start = outcome.plan
            left_out = told.keys() & {entry.id for entry in start.unassigned}
            if not left_out or (plain.broken and len(released | left_out) > 2 * plain.broken):
                return
            told = {id_: window for id_, window in told.items() if id_ not in left_out}

    def _locked(self, day: Day, released: set[str], in_sequence: bool) -> Day:
        if not in_sequence:
            return day
        kept = steering.without_stops(self._sequences, released)
        locks = locks_that_keep("order", self._before, self._day, kept)
        return day.model_copy(update={"locks": tuple(locks)})

    def _search(self, steered: Day, start: Plan, told: Promises) -> Outcome:
        """What a steered search finds, judged on the day as it really is."""
        arcs, found = self._planner(steered, start)
        held = steering.waited_for(self._day, found, told)
        # A search that is free of the sequences also shuffles rounds that have no part in it.
        settled = self._settled.routes if self._settled else ()
        same = {(r.vehicle, frozenset(r.customers)): r for r in settled if r.feasible}
        pairs = [(r, same.get((r.vehicle, frozenset(r.customers)))) for r in found.routes]
        if back := [old for new, old in pairs if old and self._breaks(old) < self._breaks(new)]:
            found = found.replace(routes=[old if old in back else new for new, old in pairs])
            ids = {id_ for route in back for id_ in route.customers}
            held = {id_: window for id_, window in held.items() if id_ not in ids}
            held |= steering.waited_for(self._day, found.replace(routes=back), self._told)
        return self._judged(arcs, found, held)

    def _breaks(self, route: Route) -> int:
        promised = (s for s in route.stops if s.kind == "customer" and s.id in self._told)
        return sum(not holds(self._told[stop.id], stop) for stop in promised)

    def _judged(self, arcs: Arcs, found: Plan, held: dict[str, Window]) -> Outcome:
        problem = Problem(steering.holding(self._day, held), arcs)
        plan = repriced_by_door(problem, found)
        broken = len(not_kept(self._day, plan, self._told))
        visits = visits_ahead(self._day, plan)
        moved = sum(self._van_of.get(stop.id, van) != van for van, stop in visits)
        cost = plan.cost + self._price * (broken + moved / _MOVES_WORTH_A_PROMISE)
        return Outcome(arcs, plan, held, (not plan.feasible, missed(problem, plan)), broken, cost)


def _with_more_time(day: Day) -> Day:
    """Packing vans takes longer than mending their rounds."""
    seconds, iterations = day.search.seconds, day.search.iterations
    longer = {"seconds": seconds and 2 * seconds, "iterations": iterations and 5 * iterations}
    return day.model_copy(update={"search": day.search.model_copy(update=longer)})


def _with_stand_ins(day: Day, plan: Plan) -> tuple[Plan, Plan]:
    """A round that has lost its van before leaving goes, whole, to the most similar spare.

    The second plan has only the stand-ins that are sure to manage, being just like the van.
    """
    off, vans = vans_off_duty(day), day.vans
    lost = off - {state.vehicle for state in day.under_way}
    spare = [van for van in idle_vans(day, plan) if van not in off]
    routes, sure = list(plan.routes), list(plan.routes)
    for index, route in enumerate(plan.routes):
        if route.vehicle in lost and spare:
            unlike = {van: differences(vans[van], vans[route.vehicle]) for van in spare}
            spare.remove(van := min(unlike, key=unlike.__getitem__))
            routes[index] = route.replace(vehicle=van)
            if not unlike[van] and vans[van].shift.start <= route.stops[0].departure:
                sure[index] = routes[index]
    return plan.replace(routes=routes), plan.replace(routes=sure)


def differences(van: Vehicle, other: Vehicle) -> int:
    """In how many of the figures that bear on a round the two differ."""
    names = Vehicle.model_fields.keys() - {"id", "count", "driver", "colour"}
    return sum(getattr(van, name) != getattr(other, name) for name in names)


def _rank(outcome: Outcome) -> tuple[bool, list[int], float]:
    return outcome.rank
