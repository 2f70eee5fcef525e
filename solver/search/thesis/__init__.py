"""The thesis's algorithm and its ant system, in Python over the kernel's route pricing."""

from solver.model.thesis_settings import Targets
from solver.search.thesis.parts import Parts, Search, Status
from solver.search.thesis.solution import Move, Route, Solution
from solver.search.thesis.workers import run

__all__ = ["Move", "Parts", "Route", "Search", "Solution", "Status", "Targets", "run"]
