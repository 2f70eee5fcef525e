"""A day that starts from the firm. Once made, it holds all that its plan depends on."""

import datetime
from collections.abc import Sequence
from itertools import count

from solver.firm.address_book import folded, key_of
from solver.firm.dates import in_words
from solver.firm.learning import taught
from solver.firm.setup import DRIVERS, load_setup
from solver.firm.store import Firm
from solver.model import Customer, Day, InputError
from solver.model.edits import changed, with_reloading
from solver.model.words import DATE_AS_NAME, tr

CONFIDENCE = 0.995
_LONGEST_STEM = 180  # leaves room for a number within the longest id


def new_day(firm: Firm, date: datetime.date) -> Day:
    """The firm's day for a date, as yet without orders."""
    setup = load_setup(firm)
    if setup is None:
        cause = tr(
            "there is no firm yet; plan a day in the window, or run `voltplan firm save DAY`"
        )
        raise InputError(cause, file=firm.folder)
    hours = {key: driver.shift for key, driver in firm.all(DRIVERS).items()}
    vans = [van.replace(shift=hours.get(folded(van.driver), van.shift)) for van in setup.vehicles]
    day = dated(_with_confidence(setup.replace(vehicles=vans)), date)
    return taught(firm, day).replace(learned=None)


def newly_founded(day: Day) -> Day:
    """A day as a new firm has it: its vans may reload, and are sure to get home."""
    return _with_confidence(with_reloading(day))


def _with_confidence(day: Day) -> Day:
    return day.replace(rules=day.rules.replace(confidence=day.rules.confidence or CONFIDENCE))


def dated(day: Day, date: datetime.date) -> Day:
    """The day on another date. It is named after the date, unless the user has named it."""
    is_own = day.name and not DATE_AS_NAME.fullmatch(day.name)
    day = day if day.date in (None, date) else day.replace(promises={})
    return day.replace(date=date, name=day.name if is_own else f"{in_words(date)} {date.year}")


def has_order(day: Day, order: Customer) -> bool:
    """Whether the day already has this order, from its sheet or from `with_orders`."""
    place = key_of(order.name, order.address)
    return any(
        (own.id == order.id or own.id.startswith(f"{order.id[:_LONGEST_STEM]} ("))
        and (own.demand, own.collect) == (order.demand, order.collect)
        and key_of(own.name, own.address) == place
        for own in day.customers
    )


def with_orders(day: Day, *groups: Sequence[Customer]) -> Day:
    """Add orders from other days. Each group is one day's, so its pickups are among its ids."""
    taken = {order.id for order in day.customers}
    depots = {depot.id for depot in day.depots}
    added = []
    for group in groups:
        ids = {order.id: _free_id(order.id, taken) for order in group}
        for order in group:
            # Goods that were picked up and not delivered have come back to the depot.
            pickup = ids.get(order.pickup or "")
            depot = order.depot if order.depot in depots else None
            added.append(order.replace(id=ids[order.id], pickup=pickup, depot=depot, row=None))
    return changed(day, customers=(*day.customers, *added))


def _free_id(wanted: str, taken: set[str]) -> str:
    ids = (f"{wanted[:_LONGEST_STEM]} ({n})" if n > 1 else wanted for n in count(1))
    free = next(id_ for id_ in ids if id_ not in taken)
    taken.add(free)
    return free
