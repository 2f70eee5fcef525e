"""The days that a search is given so that it keeps promises. None of them is shown or saved."""

from collections.abc import Container, Mapping

from solver.analysis.promises import Promises, visits_ahead
from solver.model import CostFunction, Customer, Day, Plan, Window
from solver.model.clock import DAY

# An order with a window of its own is hard to serve later, so this many others give way first.
_OWN_WINDOW = 5


def preferring(day: Day, van_of: Mapping[str, str], price: float) -> Day:
    """The day with a price on each order that leaves its van, in place of its usual driver."""
    drivers = {van: vehicle.driver or van for van, vehicle in day.vans.items()}
    orders = [
        order.model_copy(update={"usual_driver": drivers.get(van_of.get(order.id, ""), "")})
        for order in day.customers
    ]
    return _with_orders(day, orders).model_copy(
        update={"costs": day.costs.replace(unfamiliar=price)}
    )


def never_early(day: Day, told: Promises) -> Day:
    """A van waits for the time that a customer was told. It may come after that time."""
    latest = max(vehicle.shift.end for vehicle in day.vehicles) + DAY

    def from_promise(order: Customer) -> Customer:
        opens, own = told[order.id].start, order.windows or (Window(start=0, end=latest),)
        windows = [w.replace(start=max(w.start, opens)) for w in own if w.end >= opens]
        return _with_windows(order, windows) if windows else order

    return _with_orders(day, [from_promise(c) if c.id in told else c for c in day.customers])


def on_time_or_left_out(day: Day, told: Promises, plans: list[Plan], price: float) -> Day:
    """An order with a promise is served within it, or left out at a price. No stop may be late.

    One price of lateness holds for all windows, so it cannot be stricter for promises. Instead a
    customer's own window is widened by as much as one of the `plans` is late there.
    """
    late: dict[str, float] = {}
    at_door: dict[str, float] = {}
    for _, stop in (visit for plan in plans for visit in visits_ahead(day, plan)):
        late[stop.id] = max(late.get(stop.id, 0.0), stop.late and stop.late + 1)
        at_door[stop.id] = (stop.departure - stop.start) * day.rules.finish_in_window

    def steered(order: Customer) -> Customer:
        own = [w.replace(end=w.end + late.get(order.id, 0.0)) for w in order.windows]
        promise = told.get(order.id)
        both = promise and _overlaps(promise, at_door.get(order.id, 0.0), own)
        if not both:
            return _with_windows(order, own)
        cost = (order.skip_cost or 0.0) + price * (_OWN_WINDOW if own else 1)
        return _with_windows(order, both).model_copy(update={"skip_cost": cost})

    day = _with_orders(day, list(map(steered, day.customers)))
    return day.model_copy(update={"costs": day.costs.replace(lateness=CostFunction(hard=True))})


def waited_for(day: Day, plan: Plan, told: Promises) -> dict[str, Window]:
    """The promises that a van would be too early for, were it not to wait."""
    own, held = {order.id: order.windows for order in day.customers}, {}
    for _, stop in visits_ahead(day, plan):
        promise = told.get(stop.id)
        if promise and stop.wait > 0 and abs(stop.start - promise.start) < 1:
            at_door = (stop.departure - stop.start) * day.rules.finish_in_window
            if both := _overlaps(promise, at_door, list(own[stop.id])):
                held[stop.id] = both[0]
    return held


def holding(day: Day, held: Mapping[str, Window]) -> Day:
    """As `working_day` applies `Event.held`."""
    orders = [_with_windows(c, [held[c.id]]) if c.id in held else c for c in day.customers]
    return _with_orders(day, orders)


def without_stops(plan: Plan, ids: Container[str]) -> Plan:
    routes = (
        route.model_copy(
            update={"stops": [s for s in route.stops if s.kind != "customer" or s.id not in ids]}
        )
        for route in plan.routes
    )
    return plan.model_copy(update={"routes": tuple(routes)})


def _overlaps(promise: Window, longer: float, windows: list[Window]) -> list[Window]:
    ends = (
        (max(w.start, promise.start), min(w.end, promise.end + longer))
        for w in windows or [promise.replace(end=promise.end + longer)]
    )
    return [Window(start=start, end=end) for start, end in ends if start <= end]


def _with_windows(order: Customer, windows: list[Window]) -> Customer:
    return order.model_copy(update={"windows": tuple(windows)})


def _with_orders(day: Day, orders: list[Customer]) -> Day:
    return day.model_copy(update={"customers": tuple(orders)})
