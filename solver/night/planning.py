"""From a day whose vans are parked to its plan: the night and the rounds together.

Where the night can fill every van, it is planned first. Otherwise rounds are sketched as if it
could, and matched to the vans and to what the yard can give. That night competes with some plain
ones, and the search goes on with the best.
"""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from solver import search
from solver.arcs import build_arcs
from solver.engine import Problem
from solver.model import Arcs, Day, InputError, Plan, Progress
from solver.model.night import awaits_night, with_night
from solver.model.yard import Night
from solver.night.charging import equal_shares, gains, on_arrival, plan_night
from solver.night.matching import matched, needs_of, supposed
from solver.night.yard import Yard, yards_of
from solver.search.ranking import Rank, rank
from solver.search.stages import LEAST_SECONDS
from solver.text.validation import describe

if TYPE_CHECKING:
    from solver.search.thesis import Parts

_AS_GOOD = 1e-3  # of the cost
_SAME_KWH = 0.05
_LAST_NIGHT = 0.05  # of the time, which is kept for it


def solve(
    day: Day,
    arcs: Arcs | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    parts: "Parts | None" = None,
    **settings: Any,
) -> Plan:
    """Plan a day, and the night before it if vans are `parked`.

    `settings` replace fields of `day.search`, such as `seconds=5`. With `start` the search goes on
    from that plan, and returns nothing worse while it is still feasible. Setting `cancel` ends the
    search and returns the best plan so far. `on_progress` may be called from any of the search's
    threads, one call at a time.
    """
    if awaits_night(day) and day.depots and not (start and (day.events or day.under_way)):
        yards, began = yards_of(day), time.perf_counter()
        try:
            day = day.model_copy(update={"search": day.search.replace(**settings)})
        except ValidationError as error:
            raise InputError(describe(error), place="search") from None
        night = plan_night(yards, quick=bool(day.customers))
        if day.customers and _is_short(yards, night):
            arcs, cancel = arcs or build_arcs(day, cancel=cancel), cancel or threading.Event()
            return _Together(day, arcs, yards, on_progress, cancel, parts, began).run(night, start)
        day = with_night(day, plan_night(yards) if day.customers else night)
    return search.solve(
        day, arcs, start=start, on_progress=on_progress, cancel=cancel, parts=parts, **settings
    )


def with_night_settled(day: Day, cancel: threading.Event | None = None) -> Day:
    """For legs that are paid for: the night is decided on those that are known or estimated."""
    if not awaits_night(day):
        return day
    yards = yards_of(day)
    night = plan_night(yards)
    return with_night(day, solve(day, cancel=cancel).night if _is_short(yards, night) else night)


def _is_short(yards: list[Yard], night: Night) -> bool:
    """Whether any van goes without for the sake of another."""
    given = gains(night)
    potentials = (each for yard in yards for each in yard.potentials.items())
    return any(given.get(van, 0.0) < kwh - _SAME_KWH for van, kwh in potentials)


@dataclass
class _Together:
    """Searches with several nights, which share a day's time and report as one."""

    day: Day
    arcs: Arcs
    yards: list[Yard]
    on_progress: Callable[[Progress], None] | None
    cancel: threading.Event
    parts: "Parts | None"
    began: float
    plans: list[tuple[Rank, Plan]] = field(default_factory=list)
    share_used: float = 0.0
    iterations: int = 0

    def run(self, fair: Night, start: Plan | None) -> Plan:
        self._try(fair, start, 0.12)
        if start and start.night and self._has_time():
            self._try(self._night(gains(start.night)), start, 0.0)
        ideal = self._sketch(optimism=1.0)
        if ideal is None or self._rank(self.best) > ideal._replace(
            cost=ideal.cost * (1 + _AS_GOOD)
        ):
            total = sum(gains(fair).values())
            for needs in (gains(on_arrival(self.yards)), equal_shares(self.yards, total)):
                if self._has_time():
                    self._try(self._night(needs), None, 0.08)
            self._match(self.best, 0.0)
            self._sketch(optimism=0.3)
        if self._has_time():
            self._try(self.best.night, self.best, 1 - self.share_used)
            self._match(self.best, 0.0)
        plan = self.best if self.cancel.is_set() else self._with_the_rest_shared(self.best)
        self._report(1.0, 0, plan)
        return plan

    @property
    def best(self) -> Plan:
        return min(self.plans, key=lambda each: each[0])[1]

    def _sketch(self, optimism: float) -> Rank | None:
        """Plan as if each van had this share of what it lacks, and then make that come true."""
        if not self._has_time():
            return None
        given = gains(self.best.night)
        hoped = {
            van: optimism * kwh + (1 - optimism) * given.get(van, 0.0)
            for yard in self.yards
            for van, kwh in yard.potentials.items()
        }
        sketch = self._search(supposed(hoped), self.best, 0.1, is_real=False)
        self._match(sketch, 0.07)
        return self._rank(sketch)

    def _match(self, plan: Plan, share: float) -> None:
        if found := matched(self.day, self.arcs, self.yards, plan, self._spare_seconds):
            rounds, needs = found
            self._try(self._night(needs), rounds, share)

    def _with_the_rest_shared(self, plan: Plan) -> Plan:
        """What the rounds do not need is shared fairly, and all is bought at the lowest price."""
        before = self._rank(plan)
        before = before._replace(cost=before.cost + 1e-4)
        for needs in (needs_of(self._problem(plan), plan), gains(plan.night)):
            other = self._search(plan_night(self.yards, needs, plan.night), plan, 0.0)
            if self._rank(other) <= before:
                return other
        return plan

    def _night(self, needs: Mapping[str, float]) -> Night:
        return plan_night(self.yards, needs, quick=True)

    def _try(self, night: Night, start: Plan | None, share: float) -> None:
        plan = self._search(night, start, share)
        self.plans.append((self._rank(plan), plan))

    def _search(self, night: Night, start: Plan | None, share: float, is_real: bool = True) -> Plan:
        """With no share of the time, the start's rounds are kept and only mended."""
        settings: dict[str, Any] = {}
        if not share:
            settings = {"seconds": None, "iterations": 0, "algorithm": "default", "threads": 1}
        elif self.day.search.time_limit:
            of_the_rest = share / max(1 - self.share_used, share)
            settings = {"seconds": max(self._spare_seconds() * of_the_rest, LEAST_SECONDS)}
        iterations = 0

        def relay(progress: Progress) -> None:
            nonlocal iterations
            iterations = progress.iterations
            goes_on = is_real and (not self.plans or night is self.best.night or share > 0.2)
            shown = progress.best if goes_on else self.best
            self._report(self.share_used + share * progress.share, iterations, shown)

        plan = search.solve(
            with_night(self.day, night),
            self.arcs,
            start=start,
            on_progress=relay if share and self.on_progress else None,
            cancel=self.cancel if share else None,
            parts=self.parts,
            **settings,
        )
        self.share_used += share
        self.iterations += iterations
        return plan

    def _problem(self, plan: Plan) -> Problem:
        return Problem(with_night(self.day, plan.night), self.arcs)

    def _rank(self, plan: Plan) -> Rank:
        """Without the night's bill, which would favour a night that leaves the vans emptier."""
        found = rank(self._problem(plan), plan)
        return found._replace(cost=found.cost - plan.costs.get("night", 0.0))

    def _spare_seconds(self) -> float:
        limit = (self.day.search.time_limit or math.inf) * (1 - _LAST_NIGHT)
        return 0.0 if self.cancel.is_set() else limit - (time.perf_counter() - self.began)

    def _has_time(self) -> bool:
        return self._spare_seconds() > 0

    def _report(self, share: float, iterations: int, best: Plan | None) -> None:
        if self.on_progress:
            seconds = time.perf_counter() - self.began
            self.on_progress(Progress(seconds, min(share, 1.0), self.iterations + iterations, best))
