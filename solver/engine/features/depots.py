"""Where goods are: deliveries that must first be fetched, and collections that must be left."""

from collections.abc import Iterator

from solver.engine.features import Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops
from solver.model import Day
from solver.model.words import Message, message


def is_used(day: Day) -> bool:
    return any(
        (day.under_way, *(c.depot for c in day.customers), *(not d.loads for d in day.depots))
    )


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    loaded_at, collecting = None, fleet.has_collected
    for index in range(run.first_open, len(run.stops)):
        stop, fault = run.stops[index], None
        if stop.kind == "depot":
            depot = problem.node_of(stop)
            if index == run.last and collecting and depot in fleet.homes:
                name = problem.place(depot).label
                fault = message(
                    "no store", "The collected goods cannot be left at {name}", name=name
                )
            if depot in problem.loading_depots:
                loaded_at, collecting = depot, False
        elif stop.kind == "customer":
            node = problem.node_of(stop)
            waits_at = problem.waits_at.get(node, loaded_at)
            if node in problem.cargo.needs_depot and (loaded_at is None or loaded_at != waits_at):
                fault = message(
                    "not loaded",
                    "The delivery for {name} is still at {depot}",
                    name=problem.place(node).label,
                    depot=message("the depot", "the depot")
                    if waits_at is None
                    else problem.place(waits_at).label,
                )
            collecting = collecting or bool(problem.cargo.to_depot[node].any())
        if fault:
            yield violation("load", index, fault)


def obstacles(day: Day) -> Iterator[Obstacle]:
    if any(order.depot for order in day.customers):
        yield Obstacle("fleet", "customers", lambda _: {"depot": None}, _too_far_to_fetch)


def _too_far_to_fetch(fleet: VehicleType, stops: Stops) -> Message:
    depot = next((fleet.problem.waits_at[n] for n in stops if n in fleet.problem.waits_at), 0)
    return message(
        "cannot fetch",
        "It waits at {depot}, and no van has the time or charge to fetch it there",
        depot=fleet.problem.place(depot).label,
    )
