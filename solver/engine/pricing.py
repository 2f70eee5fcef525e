"""Schedule and price whole plans. Every plan that a user sees has come through here."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from solver.engine.features import Cost, Feature, Run, hooks
from solver.engine.features.driving import route_km
from solver.engine.itinerary import Itinerary, itinerary_of
from solver.engine.problem import Problem
from solver.engine.schedule import schedule, with_stray_km
from solver.engine.stalls import Stalls
from solver.engine.turns import clashes
from solver.model import InputError, Plan, Route, Unassigned
from solver.model.night import is_on_the_nights_bill
from solver.model.words import message, tr


def evaluate(
    problem: Problem, itineraries: Iterable[Itinerary], unassigned: Iterable[Unassigned] = ()
) -> Plan:
    """Price these itineraries. Where vans want one stall, the earlier itinerary has it."""
    features, stalls = hooks(problem.day, "evaluate"), Stalls(problem)
    routes: dict[str, Route] = {}
    visits: Counter[int] = Counter()
    for state in problem.day.under_way:
        if state.finished:
            fleet = problem.fleet_of[state.vehicle]
            run = Run(fleet, with_stray_km(fleet, state.done), (), len(state.done))
            routes[state.vehicle] = _evaluated(state.vehicle, run, features)
    for itinerary in itineraries:
        fleet, nodes = problem.fleet_of[itinerary.van], [visit.node for visit in itinerary.visits]
        if fleet.state and fleet.state.finished:
            continue
        if itinerary.van in routes:
            raise InputError(tr("the van {!r} has two routes", itinerary.van))
        customers = [node for node in nodes if node in problem.all_customers]
        if customers or fleet.state:
            visits.update(customers)
            done = len(fleet.state.done) if fleet.state else 0
            nodes = nodes if fleet.vehicle.returns else nodes[:-1]
            run = Run(fleet, schedule(fleet, itinerary, stalls), nodes, done)
            routes[itinerary.van] = _evaluated(itinerary.van, run, features)
    for node, count in visits.items():
        if count > 1:
            raise InputError(tr("the stop {!r} is served {} times", problem.place(node).id, count))
    for van, clash in list(clashes(problem, routes)):
        routes[van] = routes[van].model_copy(
            update={"violations": (clash, *routes[van].violations)}
        )
    in_order = tuple(routes[van] for van in problem.day.vans if van in routes)
    return _plan(problem, in_order, [n for n in problem.customers if n not in visits], unassigned)


def reprice(problem: Problem, plan: Plan) -> Plan:
    """The same stops and charge amounts under this problem's costs, arcs and traffic."""
    problem = problem.after_night(plan)
    itineraries = [itinerary_of(problem, route) for route in plan.routes]
    return evaluate(problem, itineraries, plan.unassigned)


def _evaluated(van: str, run: Run, features: list[Feature]) -> Route:
    costs: dict[str, float] = defaultdict(float)
    violations = []
    for feature in features:
        for finding in feature(run):
            if not isinstance(finding, Cost):
                violations.append(finding)
            elif finding.amount:
                costs[finding.attribute] += finding.amount
    if "energy" in costs and is_on_the_nights_bill(run.fleet.problem.day, van):
        costs["refill"] = costs.pop("energy")
    return Route(
        vehicle=van,
        stops=tuple(run.stops),
        km=route_km(run),
        costs=costs,
        violations=tuple(sorted(violations, key=lambda violation: violation.stop)),
    )


def _plan(
    problem: Problem, routes: tuple[Route, ...], absent: list[int], known: Iterable[Unassigned]
) -> Plan:
    costs: dict[str, float] = defaultdict(float)
    for route in routes:
        for attribute, amount in route.costs.items():
            costs[attribute] += amount
    if skipped := sum(problem.skip_cost(node) or 0.0 for node in absent):
        costs["skipped"] = skipped
    night = problem.day.night or ()
    if night:
        costs["night"] = sum(row.cost for row in night)
    reasons = {entry.id: entry for entry in known}
    unplaced = dict(message("unplaced", "Not on any route yet"))
    ids = dict.fromkeys(problem.place(node).id for node in absent)
    return Plan(
        cost=sum(costs.values()),
        feasible=all(route.feasible for route in routes),
        routes=routes,
        night=night,
        unassigned=tuple(
            reasons.get(id_) or Unassigned(id=id_, reason="fleet", **unplaced) for id_ in ids
        ),
        costs=costs,
    )
