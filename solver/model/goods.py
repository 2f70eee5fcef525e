"""Where an order's goods come from, and which stops count as orders."""

from collections.abc import Container, Iterable

from solver.model.day import Day
from solver.model.places import Customer
from solver.model.plan import Plan


def pickups_among(customers: Iterable[Customer]) -> set[str]:
    """The ids of the stops where goods are fetched for other stops."""
    return {customer.pickup for customer in customers if customer.pickup}


def comes_from_depot(order: Customer, pickups: Container[str], day: Day) -> bool:
    """An order that names no amounts is a parcel, unless the firm has nowhere to keep any."""
    if order.pickup or order.from_van:
        return False
    only_takes = any(order.collect.values()) or order.id in pickups
    return any(order.demand.values()) or (not only_takes and any(d.loads for d in day.depots))


def depot_deliveries(day: Day) -> set[str]:
    pickups = pickups_among(day.customers)
    return {order.id for order in day.customers if comes_from_depot(order, pickups, day)}


def orders_of(day: Day) -> list[Customer]:
    """What customers asked for and still want. A mere pickup is a part of its deliveries."""
    pickups, cancelled = pickups_among(day.customers), day.taken_out("customers")
    return [
        order
        for order in day.customers
        if not (order.from_van or order.id in cancelled)
        and (order.id not in pickups or any((*order.demand.values(), *order.collect.values())))
    ]


def served_and_missed(day: Day, plan: Plan) -> tuple[set[str], set[str]]:
    """The ids of the orders that a plan serves whole, and of those that it does not."""
    orders, origin = {order.id for order in orders_of(day)}, day.origins
    missed = {origin.get(entry.id, entry.id) for entry in plan.unassigned} & orders
    served = {origin.get(id_, id_) for route in plan.routes for id_ in route.customers} & orders
    return served - missed, missed
