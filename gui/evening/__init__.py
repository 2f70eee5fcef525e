"""The evening: what came back, and who plugs in where."""

from gui.evening.page import EveningPage

__all__ = ["EveningPage"]
