"""The step in which drivers get their sheets."""

from gui.send.page import SendPage

__all__ = ["SendPage"]
