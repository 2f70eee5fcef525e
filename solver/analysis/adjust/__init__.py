"""Changing a plan by hand: moves, locks, and following small edits of the day."""

from solver.analysis.adjust.locks import lock_of, lock_on, lock_route, lock_stop, unlock
from solver.analysis.adjust.moves import describe_move, move_stop

__all__ = ["describe_move", "lock_of", "lock_on", "lock_route", "lock_stop", "move_stop", "unlock"]
