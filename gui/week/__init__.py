"""The step in which the manager reads what the days came to."""

from gui.week.page import WeekPage

__all__ = ["WeekPage"]
