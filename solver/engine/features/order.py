"""Stops that must go with or before others: pairs, groups, backhauls and locked sequences."""

from solver.engine.features import Findings, Run, violation
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return any(
        (day.locks, day.rules.backhauls_last, *(c.pickup or c.together for c in day.customers))
    )


def evaluate(run: Run) -> Findings:
    problem = run.fleet.problem
    cargo, position = problem.cargo, {node: index for index, node in enumerate(run.nodes)}
    highest_rank, collecting = -1, False
    for index in range(run.first_open, len(run.stops)):
        stop = run.stops[index]
        collecting = collecting and stop.kind != "depot"
        if stop.kind != "customer":
            continue
        node, name, faults = problem.node_of(stop), stop.label, []
        partner = next((other for other in problem.job(node) if other not in position), None)
        if partner is not None:
            names = {"name": name, "other": problem.place(partner).label}
            faults.append(message("parted", "{name} must be on the same van as {other}", **names))
        elif node in cargo.pickup_of and position[cargo.pickup_of[node]] > position[node]:
            faults.append(message("before pickup", "{name} comes before its pickup", name=name))
        if problem.rank.get(node, highest_rank) < highest_rank:
            faults.append(message("out of order", "{name} is out of its locked order", name=name))
        highest_rank = max(highest_rank, problem.rank.get(node, -1))
        if problem.day.rules.backhauls_last and collecting and node in cargo.linehauls:
            faults.append(message("backhaul", "{name} is a delivery after a collection", name=name))
        collecting = collecting or bool(cargo.to_depot[node].any())
        yield from (violation("order", index, fault) for fault in faults)
