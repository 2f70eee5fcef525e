"""What one thread does in an epoch: it founds a plan, varies one, or crosses two."""

import math
from dataclasses import dataclass

from solver.search.monitor import Rounds
from solver.search.population import crossed
from solver.search.worker import ANY_NUMBER, FAVOUR, Worker

# Temperatures and prices, in costs of a typical leg.
HOT_FOUNDING, HOT_VARYING, HOT_CROSSING = 1.1, (0.5, 1.2), 0.5
POOL_BELOW, COLD = 0.4, 0.02
HOT_SERVING_ALL, HOT_REFINING = 0.3, 0.35
ABSENCE_PRICE, PENALTY_PRICE = 1.5, 3.0
INSISTING = 6.0  # the price of absence, where all stops are known to come near to fitting
REBUILDS_TO_SERVE_ALL = 30  # for each stop, at the most
PENALTY_SHARES = 0.25, 0.04  # of the routes pass a limit, as an epoch starts and as it has cooled
FAVOUR_SPREAD = 0.5, 1.5  # between epochs
# The price of overrunning a hard end of shift as an epoch starts, in prices of time; 0 bans it.
OVERRUN_PRICES = (0, 3, 5, 8)
# Shares of an epoch.
SQUEEZING = 0.05
RELENT_AT = 0.35  # a founder that still misses stops may have more vans
FAVOUR_UNTIL = 0.7
STRICT_AT = 0.7  # where not all stops fit, absence takes its true price
COOLED_AT, TIGHTEN_AT, FORBID_AT = 0.75, 0.85, 0.94  # passing limits is rare, dearer, and over


def polish(worker: Worker, until: float, best: Rounds, iterations: float = math.inf) -> None:
    worker.start_from(best)
    cold = COLD * worker.leg_cost()
    worker.anneal(min(until, 1.0), cold, cold / 3, 0, iterations)


def serve_all(worker: Worker, until: float, plan: Rounds) -> None:
    """On a tight day, a plan with every stop is worth showing long before a cheap one."""
    worker.start_from(plan)
    leg = _allow_passing(worker)
    worker.search.aim_penalties(PENALTY_SHARES[-1])
    most = REBUILDS_TO_SERVE_ALL * len(worker.monitor.problem.customers)
    worker.anneal_until_whole(until, HOT_SERVING_ALL * leg, most)
    worker.search.forbid_penalties()


def _allow_passing(worker: Worker, absence_price: float = ABSENCE_PRICE) -> float:
    """Lets stops be absent and routes pass limits, each at a price. Returns a leg's cost."""
    search, leg = worker.search, worker.leg_cost()
    # Absence must cost more than service does.
    search.allow_absence(absence_price * leg + search.typical_costs()[1])
    search.allow_penalties(PENALTY_PRICE * leg)
    return leg


@dataclass
class Epoch:
    """Works on about this many `stops`, `until` a share of the budget is used."""

    worker: Worker
    stops: int
    until: float
    absence_price: float = ABSENCE_PRICE

    def found_on(self, plan: Rounds) -> None:
        self.worker.start_from(plan)
        is_complete = self._complete()
        if is_complete and self.worker.monitor.vans_count_first:
            self._shed_routes(part=0.6)
        self._anneal(HOT_FOUNDING, is_complete)

    def refine(self, plan: Rounds) -> None:
        """For a plan that is right in outline."""
        self.worker.start_from(plan)
        self.worker.fill()
        self._anneal(HOT_REFINING, self._complete())

    def found_anew(self, most_vans: int) -> None:
        """Annealing seldom finds the fewest vans by itself, so a founder is held to a number."""
        search = self.worker.search
        self.worker.construct(())
        is_complete = self._complete()
        if is_complete and self.worker.monitor.vans_count_first:
            self._shed_routes(part=0.6, fewest=most_vans)
        elif is_complete:
            for _ in range(len(search.best_rounds()) - most_vans):
                search.drop_route()
            search.allow_routes(max(most_vans, 1))
        self._anneal(HOT_FOUNDING, is_complete, relents=True)

    def vary(self, plan: Rounds) -> None:
        worker, search = self.worker, self.worker.search
        worker.start_from(plan)
        search.focus(self.stops, ())
        if is_complete := self._complete():
            self._vary_routes(len(plan))
        search.focus(self.stops, ())  # again, if a failure has led back to the best plan
        self._anneal(worker.dice.uniform(*HOT_VARYING), is_complete)

    def cross(self, plan: Rounds, donor: Rounds) -> None:
        worker, search = self.worker, self.worker.search
        worker.start_from(plan)
        child, changed = crossed(plan, donor, worker.monitor.problem.legs.km, worker.dice)
        if search.missing() or not changed:
            self.vary(plan)
            return
        worker.start_from(child)
        if worker.monitor.vans_count_first or worker.dice.random() < 0.7:
            search.allow_routes(len(plan))
        worker.fill()
        search.focus(self.stops, changed)
        self._anneal(HOT_CROSSING, True)

    def _vary_routes(self, vans: int) -> None:
        """Stops that this leaves out come back as their absence grows dear."""
        worker, search, draw = self.worker, self.worker.search, self.worker.dice.random()
        if worker.monitor.all_vans_go and not 0.3 <= draw < 0.55:
            search.split_route()
        elif draw < 0.3:
            search.drop_route()
        elif draw < 0.55:
            search.empty_focus()
            if worker.monitor.vans_count_first:
                search.allow_routes(vans)
            worker.fill_eagerly()
        elif worker.monitor.vans_count_first:
            if self.stops == len(worker.monitor.problem.customers):
                self._shed_routes(part=0.5)
        elif draw < 0.62:
            worker.shed_route(worker.part_of(self.until, 0.1))
        elif draw < 0.74:
            search.split_route()

    def _shed_routes(self, part: float, fewest: int = 0) -> None:
        worker, until = self.worker, self.worker.part_of(self.until, part)
        while len(worker.search.best_rounds()) > fewest and worker.shed_route(until):
            pass

    def _complete(self) -> bool:
        """Make room for the stops that are missing. False if some stay out."""
        worker = self.worker
        until = worker.part_of(self.until, SQUEEZING)
        return not worker.search.missing() or worker.squeeze_or_return(until)

    def _anneal(self, hot: float, is_complete: bool, relents: bool = False) -> None:
        worker, search = self.worker, self.worker.search
        leg = _allow_passing(worker, self.absence_price)
        overrun_price = worker.dice.choice(OVERRUN_PRICES)
        favour = FAVOUR * hot / HOT_FOUNDING * worker.dice.uniform(*FAVOUR_SPREAD)

        def steer(progress: float) -> None:
            search.bend_shifts(overrun_price * _tightening(progress))
            search.favour_optional(1 + favour * max(1 - progress / FAVOUR_UNTIL, 0))
            search.aim_penalties(_share_past_limits(progress))
            if not is_complete and progress >= STRICT_AT:
                search.allow_absence(0)
            if progress >= FORBID_AT:
                search.forbid_penalties()
            if relents and progress >= RELENT_AT and search.missing():
                search.allow_routes(ANY_NUMBER)

        # On a tiny day, setting an epoch up can take longer than the epoch.
        least = min(100 * worker.share_per_iteration, 0.002)
        until = min(max(self.until, worker.share() + least), 1.0)
        worker.anneal(until, hot * leg, COLD * leg, POOL_BELOW * leg, steer=steer)


def _share_past_limits(progress: float) -> float:
    first, last = PENALTY_SHARES
    return (
        last + (first - last) * max(1 - progress / COOLED_AT, 0) if progress < TIGHTEN_AT else 0.0
    )


def _tightening(progress: float) -> int:
    """Overruns grow dearer and are then banned. Steps are few, since each makes prices stale."""
    return 1 if progress < 0.4 else 2 if progress < 0.55 else 4 if progress < 0.7 else 0
