"""Several searches in a row, which share one budget."""

import copy
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.engine import Problem, VehicleType
from solver.model import Plan

LEAST_SECONDS = 0.001

# From a plan, with a part of the budget. With none, the plan is only mended.
Search = Callable[[Problem, Plan | None, float], Plan]


class Stages:
    """A `Search`. `run` is also told when its stage began."""

    def __init__(
        self, run: Callable[[Problem, Plan | None, float, float], Plan], began: float
    ) -> None:
        self._run, self._began, self._left = run, began, 1.0

    def __call__(self, problem: Problem, start: Plan | None, part: float) -> Plan:
        settings, now = problem.day.search, time.perf_counter()
        changes: dict[str, Any] = {
            "seconds": None,
            "iterations": 0,
            "algorithm": "default",
            "threads": 1,
        }
        if part:
            spare = (settings.time_limit or 0.0) - (now - self._began)
            seconds = max(spare * part / max(self._left, part), LEAST_SECONDS)
            changes = {
                "seconds": settings.time_limit and seconds,
                "iterations": settings.iterations and int(settings.iterations * part),
            }
            self._left -= part
        problem = copy.copy(problem)
        problem.day = problem.day.model_copy(update={"search": settings.model_copy(update=changes)})
        return self._run(problem, start, part, now)


def with_fleets(problem: Problem, changes: Callable[[VehicleType], dict[str, Any]]) -> Problem:
    """The problem as one stage sees it. Its plans must be priced again in the real one."""
    held = copy.copy(problem)
    held.fleets = tuple(replace(fleet, **changes(fleet)) for fleet in problem.fleets)
    held.fleet_of = {van: fleet for fleet in held.fleets for van in fleet.vans}
    return held
