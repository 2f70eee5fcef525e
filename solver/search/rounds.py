"""What one thread does in a round: it founds a plan, varies one, or crosses two."""

import math
from dataclasses import dataclass

from solver.search.monitor import Rounds
from solver.search.population import crossed
from solver.search.worker import ANY_NUMBER, Worker

# Temperatures and prices, in costs of a typical leg.
HOT_FOUNDING, HOT_VARYING, HOT_CROSSING = 2.0, (0.6, 2.0), 0.5
POOL_BELOW, COLD = 0.5, 0.04
ABSENCE_PRICE = 1.5
# The price of overrunning a hard end of shift as a round starts, in prices of time; 0 bans it.
OVERRUN_PRICES = (0, 3, 5, 8)
RELENT_AT = 0.35  # of a round: a founder that still misses stops may have more vans


def polish(worker: Worker, until: float, best: Rounds, iterations: float = math.inf) -> None:
    worker.start_from(best)
    cold = COLD * worker.leg_cost()
    worker.anneal(min(until, 1.0), cold, cold / 3, 0, iterations)


@dataclass
class Round:
    """Works on about this many `stops`, `until` a share of the budget is used."""

    worker: Worker
    stops: int
    until: float

    def found_on(self, plan: Rounds) -> None:
        self.worker.start_from(plan)
        is_complete = self._complete()
        if is_complete and self.worker.monitor.vans_count_first:
            self._shed_routes(part=0.6)
        self._anneal(HOT_FOUNDING, is_complete)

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
        if draw < 0.3:
            search.drop_route()
        elif draw < 0.55:
            search.empty_focus()
            if worker.monitor.vans_count_first:
                search.allow_routes(vans)
            worker.fill()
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
        until = worker.part_of(self.until, 0.3)
        return not worker.search.missing() or worker.squeeze_or_return(until)

    def _anneal(self, hot: float, may_miss: bool, relents: bool = False) -> None:
        worker, search = self.worker, self.worker.search
        leg, overrun_price = worker.leg_cost(), worker.dice.choice(OVERRUN_PRICES)
        if may_miss:  # absence must cost more than service does
            search.allow_absence(ABSENCE_PRICE * leg + search.typical_costs()[1])

        def steer(progress: float) -> None:
            search.bend_shifts(overrun_price * _tightening(progress))
            if relents and progress >= RELENT_AT and search.missing():
                search.allow_routes(ANY_NUMBER)

        # On a tiny day, setting a round up can take longer than the round.
        least = min(100 * worker.share_per_iteration, 0.002)
        until = min(max(self.until, worker.share() + least), 1.0)
        worker.anneal(until, hot * leg, COLD * leg, POOL_BELOW * leg, steer=steer)


def _tightening(progress: float) -> int:
    """Overruns grow dearer and are then banned. Steps are few, since each makes prices stale."""
    return 1 if progress < 0.4 else 2 if progress < 0.55 else 4 if progress < 0.7 else 0
