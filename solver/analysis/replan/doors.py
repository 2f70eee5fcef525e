"""The sequence at one door, where a re-plan's locks have put another order in the lead."""

from collections.abc import Sequence
from itertools import groupby

from solver.engine import Problem, reprice
from solver.model import Plan, Stop
from solver.model.clock import MINUTE
from solver.search.ranking import rank
from solver.search.routing import plan_rounds, round_of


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
    options = [reprice(problem, plan)]
    if routes != plan.routes:
        options.append(reprice(problem, plan.replace(routes=routes)))
    best = min(options, key=lambda each: rank(problem, each))
    # A stop that has become longer may call for another break, or another departure.
    was_legal = {route.vehicle for route in plan.routes if route.feasible}
    broken = [r for r in best.routes if r.vehicle in was_legal and not r.feasible]
    if not broken:
        return best
    mended = plan_rounds(problem, {r.vehicle: round_of(problem, r) for r in broken}, keep=best)
    return min(best, mended, key=lambda each: rank(problem, each))
