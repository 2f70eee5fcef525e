"""Bringing in orders, chargers and trips: from a file, a drop or the clipboard."""

from gui.importing.opening import ask_for_trips, import_chargers, import_dropped, import_orders
from gui.importing.swapping import offer_swap
from solver.importing.draft import Imported

__all__ = [
    "Imported",
    "ask_for_trips",
    "import_chargers",
    "import_dropped",
    "import_orders",
    "offer_swap",
]
