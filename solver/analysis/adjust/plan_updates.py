"""Lets a plan follow a small edit of its places, without a search."""

from contextlib import suppress

from solver.analysis.adjust.moves import move_stop
from solver.engine import Problem
from solver.model import Day, InputError, Plan, Route
from solver.model.day_state import idle_vans
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.search.routing import plan_rounds, round_of

_NEAREST_VANS = 4  # that are tried for a new order


def follow_orders(problem: Problem, before: Day, plan: Plan) -> Plan:
    """Keep each van's sequence, drop removed orders, and put new ones where they cost least."""
    old = {customer.id: customer for customer in working_day(before).customers}
    new = {customer.id: customer for customer in problem.day.customers}
    edited = {id_ for id_ in old if old[id_] != new.get(id_)}
    stations_moved = (before.depots, before.chargers) != (
        problem.ordered.depots,
        problem.ordered.chargers,
    )
    kept = plan.replace(unassigned=[stop for stop in plan.unassigned if stop.id in new])
    rounds = {
        route.vehicle: round_of(problem, route)
        for route in plan.routes
        if stations_moved or edited.intersection(route.customers)
    }
    plan = plan_rounds(problem, rounds, keep=kept)
    unserved = edited.intersection(stop.id for stop in kept.unassigned)
    for order in sorted((new.keys() - old.keys()) | unserved):
        plan = _with_order(problem, plan, order)
    return plan


def _with_order(problem: Problem, plan: Plan, order: str) -> Plan:
    km = problem.arcs.km[:, problem.node("customer", order)]

    def distance(route: Route) -> float:
        nodes = (problem.node("customer", id_) for id_ in route.customers)
        return min((float(km[node]) for node in nodes), default=float("inf"))

    nearest = [route.vehicle for route in sorted(plan.routes, key=distance)[:_NEAREST_VANS]]
    options = []
    for van in (*nearest, *idle_vans(problem.day, plan)[:_NEAREST_VANS]):
        with suppress(InputError):  # this van may not take it
            options.append(move_stop(problem, plan, order, van))
    if not options:
        raise InputError(tr("no van nearby can take {}", order))
    return min(
        options, key=lambda option: (sum(not r.feasible for r in option.routes), option.cost)
    )
