"""Choosing where a day's roads come from, and the online services."""

from gui.services.billing import plan_with_iternio
from gui.services.dialog import show_arc_source_dialog

__all__ = ["plan_with_iternio", "show_arc_source_dialog"]
