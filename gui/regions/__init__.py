"""Preparing offline regions, and choosing among them."""

from gui.regions.chooser import RegionChooser
from gui.regions.using import add_region, add_region_chargers

__all__ = ["RegionChooser", "add_region", "add_region_chargers"]
