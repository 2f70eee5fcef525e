"""From format 1 of days, autosaves and the firm, which kept some facts in the words of notes."""

import re

from solver.model import Charger, Customer, Day
from solver.model.places import USUAL_STOP_MIN

_DOUBT = re.compile(r"Check the address: planned at ([^;]+)(?:; |$)")
_ITEMS = re.compile(r"(\d[\d.e+]* × [^;]*)(?:; |$)")
_NOT_PLACED = "Not planned, for want of a position: "
_HAND_OVER = re.compile(r".+@(.+?)\+*")


def day_from_format_1(day: Day) -> Day:
    """What a re-plan had rewritten stays so: it is the state that the day now starts from."""
    lines = day.notes.splitlines()
    lost = [line.removeprefix(_NOT_PLACED) for line in lines if line.startswith(_NOT_PLACED)]
    if lost:
        notes = "\n".join(line for line in lines if not line.startswith(_NOT_PLACED))
        day = day.replace(notes=notes, unplaced=lost)
    return day.replace(
        customers=list(map(order_from_format_1, day.customers)),
        chargers=[_taken_from_notes(charger, "doubt", _DOUBT) for charger in day.chargers],
    )


def autosaved_in_format_1(day: Day) -> Day:
    """An autosave spelt out the usual time at a stop, which a day file left out."""
    orders = [
        order.replace(service_min=None) if order.service_min == USUAL_STOP_MIN else order
        for order in day.customers
    ]
    return day_from_format_1(day.replace(customers=orders))


def order_from_format_1(order: Customer) -> Customer:
    order = _taken_from_notes(_taken_from_notes(order, "doubt", _DOUBT), "items", _ITEMS)
    made = _HAND_OVER.fullmatch(order.id)
    if made and order.name.startswith(f"Pickup at {made[1]} for "):
        return order.replace(from_van=made[1])
    return order


def _taken_from_notes[P: (Customer, Charger)](place: P, key: str, form: re.Pattern[str]) -> P:
    found = form.match(place.notes)
    return place.replace(**{key: found[1]}, notes=place.notes[found.end() :]) if found else place
