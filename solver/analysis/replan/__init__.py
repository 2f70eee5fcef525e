"""Planning the rest of a day that is under way."""

from solver.analysis.replan.changes import Changes, Reported
from solver.analysis.replan.searching import Replanned, planned_states, replan, replan_with

__all__ = ["Changes", "Replanned", "Reported", "planned_states", "replan", "replan_with"]
