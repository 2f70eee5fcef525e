"""Re-planning that keeps vans, sequences and promises, and moves what it must to serve all.

A detour makes a van late at all its later stops. It is kinder to put a few of them off, so that
the rest are on time. So promised orders are first made optional within their windows; those that
the search leaves out are released from their promises, and the next search must serve them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.analysis.promises import Promises, not_kept, visits_ahead
from solver.analysis.replan import steering
from solver.analysis.replan.locking import locks_that_keep, vans_off_duty
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, Plan, Window
from solver.model.day_state import idle_vans
from solver.search.ranking import missed

# Plans a day, going on from a plan.
Planner = Callable[[Day, Plan], tuple[Arcs, Plan]]

USUAL_SEARCHES = 4  # which share the time limit
_MOST_RELEASES = 4
# So a spare van is sent out to save a handful of promises, but not to save one.
_PROMISES_WORTH_A_ROUND = 4
_MOVES_WORTH_A_PROMISE = 2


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
        self._van_of: dict[str, str] = {}

    def best(self, *, may_move: bool = True) -> Outcome:
        start, off = self._with_stand_ins(), vans_off_duty(self._day)
        self._van_of = {s.id: van for van, s in visits_ahead(self._day, start) if van not in off}
        best = self._best_of(start, in_sequence=True)
        if may_move and not best.serves_all:
            best = min(best, self._best_of(best.plan, in_sequence=False), key=_rank)
        if may_move and not best.serves_all:
            free = self._judged(*self._planner(self._day, best.plan), told={})
            if free.faults < best.faults:
                best = min(free, self._best_of(free.plan, in_sequence=False), key=_rank)
        return best

    def _best_of(self, start: Plan, *, in_sequence: bool) -> Outcome:
        day = steering.preferring(self._day, self._van_of, self._price / _MOVES_WORTH_A_PROMISE)
        lenient = self._locked(steering.never_early(day, self._told), set(), in_sequence)
        plain = self._judged(*self._planner(lenient, start), self._told)
        if plain.serves_all and not plain.broken:
            return plain
        return min([plain, *self._putting_off(day, start, plain.plan, in_sequence)], key=_rank)

    def _putting_off(
        self, day: Day, start: Plan, plain: Plan, in_sequence: bool
    ) -> Iterator[Outcome]:
        told = dict(self._told)
        for _ in range(_MOST_RELEASES):
            strict = steering.on_time_or_left_out(day, told, [self._plan, plain], self._price)
            strict = self._locked(strict, self._told.keys() - told.keys(), in_sequence)
            arcs, start = self._planner(strict, start)
            yield self._judged(arcs, start, told)
            left_out = told.keys() & {entry.id for entry in start.unassigned}
            if not left_out:
                return
            told = {id_: window for id_, window in told.items() if id_ not in left_out}

    def _locked(self, day: Day, released: set[str], in_sequence: bool) -> Day:
        if not in_sequence:
            return day
        kept = steering.without_stops(self._plan, released)
        locks = locks_that_keep("order", self._before, self._day, kept)
        return day.model_copy(update={"locks": tuple(locks)})

    def _judged(self, arcs: Arcs, found: Plan, told: Promises) -> Outcome:
        """What a steered search has found, on the day as it really is."""
        held = steering.waited_for(self._day, found, told)
        problem = Problem(steering.holding(self._day, held), arcs)
        plan = reprice(problem, found)
        broken = len(not_kept(self._day, plan, self._told))
        visits = visits_ahead(self._day, plan)
        moved = sum(self._van_of.get(stop.id, van) != van for van, stop in visits)
        cost = plan.cost + self._price * (broken + moved / _MOVES_WORTH_A_PROMISE)
        return Outcome(arcs, plan, held, (not plan.feasible, missed(problem, plan)), broken, cost)

    def _with_stand_ins(self) -> Plan:
        """A round that has lost its van before leaving goes, whole, to the most similar spare."""
        day, off = self._day, vans_off_duty(self._day)
        vans, left = day.vans, {state.vehicle for state in day.under_way}
        spare = [van for van in idle_vans(day, self._plan) if van not in off]
        routes = []
        for route in self._plan.routes:
            if route.vehicle in off - left and spare:
                own = dict(vans[route.vehicle])
                van = min(spare, key=lambda van: sum(own[k] != v for k, v in vans[van]))
                spare.remove(van)
                route = route.model_copy(update={"vehicle": van})
            routes.append(route)
        return self._plan.model_copy(update={"routes": tuple(routes)})


def _rank(outcome: Outcome) -> tuple[bool, list[int], float]:
    return outcome.rank
