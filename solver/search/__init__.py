"""Strategies, their budgets and their progress."""

from solver.search.planning import solve

__all__ = ["solve"]
