"""What happens on an ordinary day, each as the changes that a re-plan is told."""

import re
import threading
from itertools import count

from solver.analysis.replan.searching import planned_states
from solver.model import Customer, Day, InputError, Place, Plan
from solver.model.events import Changes, Reported
from solver.model.words import tr
from solver.regions.addresses.search import can_locate, locate

_COORDINATES = re.compile(r"(-?\d{1,2}\.\d+)[,;\s]+(-?\d{1,3}\.\d+)")


def sick(day: Day, van: str, at: float) -> Changes:
    """Every van of this van's driver is out."""
    name, out = day.vans[van].driver.casefold(), day.taken_out("vehicles")
    vans = [
        id_ for id_, v in day.vans.items() if id_ == van or (name and v.driver.casefold() == name)
    ]
    return Changes(at=at, keep="most", vans_out=tuple(id_ for id_ in vans if id_ not in out))


def broken_down(van: str, at: float) -> Changes:
    return Changes(at=at, keep="most", vans_out=(van,))


def late(day: Day, plan: Plan, van: str, at: float, seconds: float) -> Changes:
    """The van is held up from now on, so whatever it has not begun comes this much later."""
    stops = next(route.stops for route in plan.routes if route.vehicle == van)
    state = next((s for s in planned_states(day, plan, at) if s.vehicle == van), None)
    report = Reported(vehicle=van, time=(state.time if state else stops[0].departure) + seconds)
    if state and state.done[-1].start > at:
        # It is on its way to a stop, which would otherwise count as made on time.
        begun = [stop for stop in state.done if stop.start <= at]
        last = begun[-1] if begun else stops[0]
        if (last.kind == "customer" or len(begun) <= 1) and last.departure + seconds >= at:
            report = Reported(vehicle=van, last_done=last.id, time=last.departure + seconds)
    return Changes(at=at, keep="most", reported=(report,))


def new_id(day: Day, stem: str, taken: set[str] | None = None) -> str:
    used = {order.id for order in day.customers} | day.origins.keys() | (taken or set())
    return next(id_ for n in count(1) if not {id_ := f"{stem}-{n}", pickup_id(id_)} & used)


def pickup_id(order: str) -> str:
    return f"{order} pickup"


def find_place(day: Day, text: str, cancel: threading.Event | None = None) -> Place:
    """An address, the name of one of the day's places, or coordinates. Its id is what was found."""
    text = " ".join(text.split())
    if match := _COORDINATES.fullmatch(text):
        lat, lon = map(float, match.groups())
        if abs(lat) > 90 or abs(lon) > 180:
            raise InputError(tr("These coordinates are not on Earth."))
        return Place(id=text[:200], lat=lat, lon=lon)
    for place in (*day.depots, *day.customers):
        if text.casefold() in (place.label.casefold(), place.address.casefold()):
            known = place.model_dump(include={"name", "address", "lat", "lon", "doubt"})
            return Place(id=place.label[:200], **known)
    if found := locate(day, [text], cancel=cancel)[0]:
        label = found.label[:200] or text[:200]
        doubt = label if found.doubt else ""
        return Place(id=label, address=text, lat=found.lat, lon=found.lon, doubt=doubt)
    if can_locate(day):
        raise InputError(
            tr("“{text}” was not found. Check the spelling, or add the town.", text=text)
        )
    raise InputError(
        tr(
            "“{text}” cannot be looked up without a map. Type the name of one of the day's "
            "places, or coordinates such as 55.70, 13.19.",
            text=text,
        )
    )


def pickup_at(place: Place, order: Customer) -> Customer:
    """The stop at which the order's goods are fetched."""
    where = place.model_dump(include={"address", "lat", "lon", "doubt"})
    name = place.name or tr("Pickup for {name}", name=order.label)
    return Customer(id=pickup_id(order.id), name=name, account=order.account, **where)
