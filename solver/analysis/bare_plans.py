"""Plans from other programs, which give times and charge but no legs, loads or lateness."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from solver.arcs import build_arcs
from solver.engine import Problem, VehicleType
from solver.engine.spans import window_for
from solver.model import ARC_ORIGINS, Day, Plan, Route, Stop
from solver.model.clock import MINUTE

_ROUNDING = 1e-3  # seconds


def completed(day: Day, plan: Plan) -> Plan:
    """The plan with all that its own figures and the day imply. Its times are not changed."""
    vans = day.vans
    bare = {
        route.vehicle
        for route in plan.routes
        if route.vehicle in vans and route.stops[1:] and not any(s.source for s in route.stops)
    }
    if not bare:
        return plan
    problem = Problem(day, build_arcs(day))
    routes = [
        _completed(problem.fleet_of[route.vehicle], route) if route.vehicle in bare else route
        for route in plan.routes
    ]
    return plan.replace(routes=routes)


def _completed(fleet: VehicleType, route: Route) -> Route:
    problem, stops = fleet.problem, list[Stop]()
    node, free, loads = fleet.home, 0.0, _loads(fleet.problem.day, route.stops)
    for index, stop in enumerate(route.stops):
        on_arrival = stop.kind == "break" and index > 0 and stop.arrival > free + _ROUNDING
        call = route.stops[min(index + 1, len(loads) - 1)] if on_arrival else stop
        # An order that has left the day has no known place, so it is put at the stop before it.
        found = None if call.kind == "break" else problem.find(call.kind, call.id)
        origin, node = node, node if found is None else found
        place = problem.place(node)
        stop = stop.replace(lat=place.lat, lon=place.lon, load=loads[index], on_arrival=on_arrival)
        if index and call.kind != "break" and not stops[-1].on_arrival:
            used = (stops[-1].soc_departure or 0.0) - (stop.soc_arrival or 0.0)
            stop = stop.replace(
                km=problem.legs.km[origin, node],
                drive_seconds=max(stop.arrival - free, 0.0),
                kwh=max(used, 0.0) * fleet.battery,
                source=ARC_ORIGINS[problem.arcs.origin[origin, node]],
            )
        stops.append(stop if found is None or on_arrival else _with_call(fleet, stop, node))
        free = max(free, stop.departure)
    return route.replace(stops=stops, km=sum(stop.km for stop in stops))


def _with_call(fleet: VehicleType, stop: Stop, node: int) -> Stop:
    problem = fleet.problem
    if stop.kind == "customer":
        grace = fleet.costs.lateness.ceiling * MINUTE
        window = window_for(problem.spans[node], stop.start, grace)
        slack = window.close - stop.start
        stop = stop.replace(
            wait=stop.start - stop.arrival if stop.start <= window.open else 0.0,
            late=-slack if slack < -_ROUNDING else 0.0,
            slack=max(slack, 0.0) if problem.customer(node).windows else None,
        )
    beside = problem.chargers_at.get(node, [node] if stop.kind == "charger" else [])
    usable = [charger for charger in beside if charger in fleet.curves] or beside
    if not (stop.charged and usable):
        return stop
    plugged_in = stop.arrival if stop.kind == "customer" else None
    stop = stop.replace(charger=problem.charger(usable[0]).id, charge_start=plugged_in)
    seconds = stop.departure - stop.plugged_in
    if stop.kind != "charger" and (curve := fleet.curves.get(usable[0])):  # the work may outlast it
        level = (stop.soc_arrival or 0.0) * fleet.battery
        needed = fleet.vehicle.plug_in_min * MINUTE + curve.between(level, level + stop.charged)
        seconds = min(seconds, needed)
    return stop.replace(charge_seconds=seconds)


def _loads(day: Day, stops: Sequence[Stop]) -> list[dict[str, float]]:
    """What is on board when leaving each stop."""
    orders = {customer.id: customer for customer in day.customers}
    served = {stop.id for stop in stops if stop.kind == "customer"}
    load, collected, loads = Counter[str](), Counter[str](), []
    for index, stop in enumerate(stops):
        if stop.kind == "depot":
            load.subtract(collected)
            collected.clear()
            for later in takewhile(lambda s: s.kind != "depot", stops[index + 1 :]):
                order = orders.get(later.id) if later.kind == "customer" else None
                load.update(order.demand if order and not order.pickup else {})
        elif stop.kind == "customer" and (order := orders.get(stop.id)):
            load.subtract(order.demand)
            load.update(order.collect)
            for delivery in (orders[id_] for id_ in served & orders.keys()):
                load.update(delivery.demand if delivery.pickup == order.id else {})
            collected.update(order.collect)
        loads.append({name: max(round(amount, 9), 0.0) for name, amount in load.items()})
    return loads
