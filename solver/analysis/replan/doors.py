"""The sequence at one door, where a re-plan's locks have put another order in the lead."""

from collections.abc import Sequence
from itertools import groupby

from solver.engine import Problem, reprice
from solver.model import Plan, Stop
from solver.model.clock import MINUTE
from solver.search.ranking import rank


def repriced_by_door(problem: Problem, plan: Plan) -> Plan:
    """An order that comes before its door's lead would pay the time for the stop again."""
    orders = {node: problem.customer(node) for node in problem.customers}
    parking = problem.sites.parking
    following = {o.id for node, o in orders.items() if parking[node] > o.parking_min * MINUTE}
    done = {state.vehicle: len(state.done) for state in problem.day.under_way}

    def in_turn(stops: Sequence[Stop], first: int) -> list[Stop]:
        doors = groupby(stops[first:], key=lambda stop: (stop.kind, stop.lat, stop.lon))
        visits = (sorted(there, key=lambda stop: stop.id in following) for _, there in doors)
        return [*stops[:first], *(stop for visit in visits for stop in visit)]

    routes = tuple(r.replace(stops=in_turn(r.stops, done.get(r.vehicle, 0))) for r in plan.routes)
    as_found = reprice(problem, plan)
    if routes == plan.routes:
        return as_found
    turned = reprice(problem, plan.replace(routes=routes))
    return min(as_found, turned, key=lambda each: rank(problem, each))
