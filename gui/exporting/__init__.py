"""Handing a plan to the drivers."""

from gui.exporting.menu import export_menu

__all__ = ["export_menu"]
