"""The default search: a population of plans, bred in epochs of annealed ruin and recreate.

Threads meet after each epoch, so that a run that no clock limits repeats exactly.
"""

import math
import os
import random
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from solver.kernel import _native as native
from solver.search.epochs import INSISTING, Epoch, polish, serve_all
from solver.search.monitor import Monitor, Rounds
from solver.search.pace import pace_of
from solver.search.population import Member, Population, merged
from solver.search.recombination import recombine
from solver.search.side_by_side import anneal_side_by_side
from solver.search.worker import ANY_NUMBER, Worker

SMALLEST_PART, LARGEST_PART = 40, 100  # stops
FEWEST_ROUTES = 3  # in a part, so that it has routes to trade stops between
FEWEST_FOUNDERS, MOST_FOUNDERS, MOST_MEMBERS = 6, 24, 5
CROSSING_CHANCE = 0.5
LEAST_FOUNDING = 150  # rebuilds for each stop; rather fewer founders than shorter ones
FOUNDER_LENGTH, CHILD_LENGTH = 0.75, 0.6  # of an epoch
# Shares of the budget.
SERVING_ALL, PLAIN_SHARE, REFINING = 0.2, 0.15, 0.28
PLAIN_TRIES = 2
FIRST_TRY = 0.3  # of the share for serving all
PLAIN_FROM, PLAIN_UP_TO = 40, 1500  # stops
PACE_FACTOR = 0.95  # a good plan loses less time to charging and traffic than a first one
FOUNDING, LONGEST_EPOCH, BETWEEN_RECOMBINATIONS, LAST_EPOCH = 0.55, 0.04, 0.15, 0.97
# Stops. A day of long routes is first planned in outline, and a large one has no population.
OUTLINED_FROM, LARGE, LONG_ROUTE, OUTLINE_STOPS_PER_ROUTE = 150, 500, 35, 22
OUTLINE_SHARE, LARGE_OUTLINE_SHARE = 0.25, 0.45
# In costs of a typical leg: after the outline, and for a plan that has been searched before.
HOT_FILLED_IN, HOT_AGAIN = 0.35, 0.15
PATIENCE = 80  # in rebuilds without a better plan, as so many epochs on the whole plan


def run(monitor: Monitor, start: Rounds) -> None:
    with ThreadPoolExecutor(monitor.threads, "search", _give_way) as threads:
        try:
            _Annealing(monitor, threads).run(start)
        except BaseException:
            monitor.cancel.set()  # or the other threads would work on to the end
            raise


def _give_way() -> None:
    """Let the window and the map go first when every core is searching."""
    if sys.platform == "linux":  # elsewhere this would slow the whole process
        os.nice(5)


def _rebuilds(stops: int) -> int:
    """What an epoch on this many stops needs."""
    return 400 + stops**2


class _Annealing:
    def __init__(self, monitor: Monitor, threads: ThreadPoolExecutor) -> None:
        self.monitor, self.threads = monitor, threads
        self.workers = list(threads.map(lambda n: Worker(monitor, n), range(monitor.threads)))
        self.pool, self.dice = native.Pool(), random.Random(monitor.seed)
        self.stops = monitor.stops
        self.recombining_pays = not monitor.is_outline
        self.has_searched_simpler = False
        self.after_epoch: Callable[[], None] = lambda: None
        self.best_by_vans: dict[int, Member] = {}
        self.improved_to, self.improved_at = math.inf, 0  # the cost, and the rebuilds by then

    def run(self, start: Rounds) -> None:
        monitor = self.monitor
        self._everyone(lambda worker: worker.construct(start))
        if not self.stops:
            return
        monitor.count(0)
        monitor.set_time_aside()
        has_long_routes = self._has_long_routes()
        if has_long_routes and self.stops >= LARGE:
            self._run_large(is_new=not start)
            return
        if any(worker.search.missing() for worker in self.workers):
            self._serve_all()
        # A few iterations show how long an epoch will take.
        until, first_plan = self._share() + 0.01, monitor.best_rounds
        self._everyone(lambda worker: polish(worker, until, first_plan, 300))

        outlines = has_long_routes and not start and not self._is_late()
        founders = self._found_in_outline() if outlines else []
        population = Population([*founders, *self._founders()], MOST_MEMBERS)
        founded = recombined = self._share()
        while not self._is_late() and self._impatience() < 1:
            is_due = self._share() - recombined > min(BETWEEN_RECOMBINATIONS, 8 * self._length())
            if recombines := self.recombining_pays and is_due:
                recombined = self._share()
            children = self._children(population, recombines)
            progress = max((self._share() - founded) / (LAST_EPOCH - founded), self._impatience())
            population.admit([*children, Member(monitor.best_cost, monitor.best_rounds)], progress)
        if self._is_late():
            self._finish()

    def _has_long_routes(self) -> bool:
        routes = self.monitor.best_rounds
        return (
            self.stops >= OUTLINED_FROM
            and sum(len(nodes) for _, nodes in routes) >= LONG_ROUTE * max(len(routes), 1)
            and not (self.monitor.is_outline or self.monitor.vans_count_first)
        )

    def _run_large(self, is_new: bool) -> None:
        """No budget has room for a population of such plans, so they are bred in outline."""
        if self._is_late():
            return
        plan = self._outlined(LARGE_OUTLINE_SHARE)[0] if is_new else self.monitor.best_rounds
        hot = HOT_FILLED_IN if is_new else HOT_AGAIN
        anneal_side_by_side(self.workers, self._everyone, plan, hot, 1.0)

    def _outlined(self, share: float) -> list[Rounds]:
        """The outline's best plan for each number of vans, the cheapest first, with all stops
        filled in. Some may not quite fit."""
        monitor = self.monitor
        size = min(OUTLINE_STOPS_PER_ROUTE * len(monitor.best_rounds), self.stops // 3)
        outline = native.Outline(monitor.neighbours, size)

        def filled_in(plan: Rounds) -> Rounds:
            return [(van, outline.filled_in(van, nodes)) for van, nodes in plan]

        simpler = monitor.in_outline(outline.neighbours, outline.stops, share)
        rough = self._search(simpler, lambda: monitor.preview(filled_in(simpler.best_rounds)))
        plans = sorted(rough.best_by_vans.values(), key=lambda member: member.cost)
        return [filled_in(plan.rounds) for plan in plans]

    def _search(
        self, simpler: Monitor, after_epoch: Callable[[], None] = lambda: None
    ) -> "_Annealing":
        rough, self.has_searched_simpler = _Annealing(simpler, self.threads), True
        rough.after_epoch = after_epoch
        rough.run(())
        for worker, other in zip(self.workers, rough.workers, strict=True):
            worker.iterations += other.iterations
        return rough

    def _serve_all(self) -> None:
        """What keeps a stop out is mostly the lie of all routes, which takes very many rebuilds to
        mend. So if a first try fails, they are laid out on a plain form of the day."""
        monitor = self.monitor
        has_plain_form = self._has_plain_form()
        until = self._end(SERVING_ALL * (FIRST_TRY if has_plain_form else 1))
        self._everyone(partial(serve_all, until=until, plan=monitor.best_rounds))
        # Some layouts cannot be made to fit, so a second starts from nothing.
        for _ in range(PLAIN_TRIES * has_plain_form):
            if not self._is_late() and monitor.misses_stops():
                self._lay_out_plainly()

    def _lay_out_plainly(self) -> None:
        monitor, problem = self.monitor, self.monitor.problem
        pace = PACE_FACTOR * pace_of(problem, monitor.best_plan())
        plain = native.PlainDay(monitor.translation.native, pace)
        share = min(PLAIN_SHARE / (1 - self._share()), 0.5)  # of what is left
        simpler = monitor.in_outline(
            plain.neighbours,
            self.stops,
            PLAIN_SHARE if math.isfinite(monitor.most_iterations) else share,
        )
        simpler.seed = self.dice.getrandbits(31)
        rough = self._search(simpler)
        until, plan = self._end(REFINING), rough.monitor.best_rounds
        self._everyone(lambda worker: Epoch(worker, self.stops, until, INSISTING).refine(plan))

    def _has_plain_form(self) -> bool:
        monitor, problem = self.monitor, self.monitor.problem
        return (
            PLAIN_FROM <= self.stops <= PLAIN_UP_TO
            and not (monitor.is_outline or monitor.translation.native.is_simple())
            and not (problem.day.under_way or problem.ready or problem.waits_at)
            and all(fleet.starts_loaded for fleet in problem.fleets)
        )

    def _found_in_outline(self) -> list[Member]:
        plans = self._outlined(OUTLINE_SHARE)[:2]
        until = self._end(min(FOUNDER_LENGTH * self._length(), OUTLINE_SHARE / 2))
        return self._everyone(
            lambda w: Epoch(w, self.stops, until).refine(plans[w.number % len(plans)])
        )

    def _founders(self) -> list[Member]:
        """Several short runs find more than one long run, which stays in the basin it falls in."""
        monitor, needed = self.monitor, self._length()
        # Later founders learn the number of vans from earlier ones, however many threads there are.
        length = FOUNDING / max(math.ceil(FEWEST_FOUNDERS / monitor.threads), 3)
        if (least := needed * LEAST_FOUNDING * self.stops / _rebuilds(self.stops)) > length:
            length = FOUNDING / max(FOUNDING // least, 1)
        first = min(FOUNDER_LENGTH * needed, length)
        if self.has_searched_simpler:  # which has had some of the founders' time
            first = min(first, max(FOUNDING - self._share(), LONGEST_EPOCH))
        if monitor.vans_count_first:  # the last van to go takes one long try
            founders = self._found_on_best(min(3 * needed, FOUNDING / 2))
        else:
            founders = self._found_on_best(first)
        while len(founders) < MOST_FOUNDERS and not self._is_late(FOUNDING - first / 2):
            founders += self._found_anew(
                min(FOUNDER_LENGTH * self._length(), length), len(founders)
            )
        return founders

    def _found_on_best(self, length: float) -> list[Member]:
        until, best = self._end(length), self.monitor.best_rounds
        return self._everyone(lambda worker: Epoch(worker, self.stops, until).found_on(best))

    def _found_anew(self, length: float, number: int) -> list[Member]:
        until, vans = self._end(length), len(self.monitor.best_rounds)
        limits = [vans] if self.monitor.vans_count_first else [vans - 1, vans, vans - 1, ANY_NUMBER]
        if self.monitor.all_vans_go:
            limits = [ANY_NUMBER]

        def found(worker: Worker) -> None:
            limit = limits[(number + worker.number) % len(limits)]
            Epoch(worker, self.stops, until).found_anew(limit)

        return self._everyone(found)

    def _children(self, population: Population, recombines: bool) -> list[Member]:
        monitor, stops = self.monitor, self._part()
        length = CHILD_LENGTH * self._length(self.stops if recombines else stops)
        until = self._end(min(length, LONGEST_EPOCH))
        parents = [population.parents(self.dice) for _ in self.workers]

        def breed(worker: Worker) -> None:
            if recombines and worker.number == 0:
                self._recombine(until)
            (base, donor), epoch = parents[worker.number], Epoch(worker, stops, until)
            if donor is not base and worker.dice.random() < CROSSING_CHANCE:
                epoch.cross(base.rounds, donor.rounds)
            else:
                epoch.vary(base.rounds)

        children = self._everyone(breed)
        # What has improved some routes of a parent also improves a best plan that shares them.
        for (base, _), child in zip(parents, children, strict=True):
            gains = child.cost < base.cost - 1e-6
            if gains and (both := merged(base.rounds, child.rounds, monitor.best_rounds)):
                monitor.offer(both)
        return children

    def _part(self) -> int:
        """The stops in play: gains in one corner drown in losses in others unless kept apart."""
        largest = min(self.stops / 1.5, LARGEST_PART)
        # Saving a van can take room from all over the plan.
        saves_vans = self.stops <= 2 * LARGEST_PART and self.monitor.vans_count_first
        if largest <= SMALLEST_PART or (saves_vans and self.dice.random() < 0.25):
            return self.stops
        least = FEWEST_ROUTES * self.stops / max(len(self.monitor.best_rounds), 1)
        drawn = SMALLEST_PART * math.pow(largest / SMALLEST_PART, self.dice.random())
        return round(max(min(least, self.stops), drawn))

    def _finish(self) -> None:
        best = self.monitor.best_rounds
        self._everyone(lambda w: polish(w, 1.0, self._recombine(0.99) if w.number == 0 else best))

    def _recombine(self, until: float) -> Rounds:
        monitor = self.monitor
        if monitor.cancel.is_set() or not self.recombining_pays:
            return monitor.best_rounds
        columns = monitor.pool_best(self.pool)
        deadline = monitor.seconds * (until if math.isinf(monitor.most_iterations) else 1)
        before = monitor.best_cost
        if rounds := recombine(monitor, self.pool, columns, deadline):
            monitor.offer(rounds)
        # A pool that was too hard to solve in time only grows harder.
        self.recombining_pays = monitor.elapsed() < deadline or monitor.best_cost < before
        return monitor.best_rounds

    def _length(self, stops: int | None = None) -> float:
        """The share of the budget that an epoch takes, by default on the whole plan."""
        return _rebuilds(stops or self.stops) * max(w.share_per_iteration for w in self.workers)

    def _end(self, length: float) -> float:
        return min(self._share() + length, LAST_EPOCH)

    def _share(self) -> float:
        return max(worker.share() for worker in self.workers)

    def _is_late(self, end: float = LAST_EPOCH) -> bool:
        return self.monitor.cancel.is_set() or self._share() >= end - 1e-3

    def _impatience(self) -> float:
        """From 0 at the last better plan, to 1 when the search is to end by itself."""
        if not self.monitor.problem.day.search.stop_early:
            return 0.0
        return (self.monitor.iterations - self.improved_at) / (PATIENCE * _rebuilds(self.stops))

    def _everyone(self, work: Callable[[Worker], None]) -> list[Member]:
        """Each thread's best plan of this epoch."""
        monitor = self.monitor
        list(self.threads.map(work, self.workers))
        for worker in self.workers:
            monitor.adopt(worker.search)
            self.pool.collect(worker.search)
        if monitor.best_cost < self.improved_to - 1e-6:
            self.improved_to, self.improved_at = monitor.best_cost, monitor.iterations
        members = [Member(w.search.best_cost(), w.search.best_rounds()) for w in self.workers]
        for member in members:
            if member.cost < self.best_by_vans.setdefault(len(member.rounds), member).cost:
                self.best_by_vans[len(member.rounds)] = member
        self.after_epoch()
        return members
