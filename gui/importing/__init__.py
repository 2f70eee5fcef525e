"""Bringing orders and chargers into the day: from a file, a drop or the clipboard."""

from gui.importing.opening import import_chargers, import_dropped, import_orders
from gui.importing.swapping import offer_swap

__all__ = ["import_chargers", "import_dropped", "import_orders", "offer_swap"]
