"""The day once the sheets are out: what happens, what changes for whom, and whom to call."""

from gui.under_way.page import UnderWayPage

__all__ = ["UnderWayPage"]
