"""Short marks by which experience knows a thing again without naming it."""

import hashlib

from solver.firm.address_book import NAMELESS, key_of
from solver.model import Customer


def fingerprint(*parts: object) -> str:
    return "x" + hashlib.blake2s(repr(parts).encode(), digest_size=5).hexdigest()


def mark_of(order: Customer) -> str:
    """The same from day to day, and the fingerprint of its key in the address book."""
    key = key_of(order.name, order.address)
    return fingerprint((order.lat, order.lon) if key == NAMELESS else key)
