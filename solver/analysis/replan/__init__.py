"""Planning the rest of a day that is under way."""

from solver.analysis.replan.searching import (
    Replanned,
    planned_states,
    replan,
    replan_with,
    with_promises,
)
from solver.model.events import Changes, Reported

__all__ = [
    "Changes",
    "Replanned",
    "Reported",
    "planned_states",
    "replan",
    "replan_with",
    "with_promises",
]
