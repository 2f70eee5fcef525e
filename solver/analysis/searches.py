"""For tools that run several searches: their share of the time, and what their plans leave out."""

from typing import Any

from solver.engine import Problem
from solver.model import Day, Plan

_USUAL_SECONDS = 30.0


def limit_for_each(day: Day, seconds: float | None, searches: int) -> dict[str, Any]:
    """Settings for `solve`. A day that is limited by iterations alone stays repeatable."""
    seconds = seconds or day.search.seconds
    if seconds is None and day.search.iterations is not None:
        return {}
    return {"seconds": (seconds or _USUAL_SECONDS) / searches}


def missed(problem: Problem, plan: Plan) -> list[int]:
    """The priorities of the orders left out that are not optional. A lower list is better."""
    nodes = (problem.find("customer", entry.id) for entry in plan.unassigned)
    needed = (node for node in nodes if node is not None and problem.skip_cost(node) is None)
    return sorted((problem.customer(node).priority for node in needed), reverse=True)
