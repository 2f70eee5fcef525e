"""Stops that must go with or before others: pairs, groups, backhauls and locked sequences."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    problem = run.fleet.problem
    cargo, position = problem.cargo, {node: index for index, node in enumerate(run.nodes)}
    highest_rank, collecting = -1, False
    for index in range(run.first_open, len(run.stops)):
        stop = run.stops[index]
        collecting = collecting and stop.kind != "depot"
        if stop.kind != "customer":
            continue
        node, faults = problem.node_of(stop), []
        partner = next((other for other in problem.job(node) if other not in position), None)
        if partner is not None:
            faults.append(f"must be on the same van as {problem.place(partner).label}")
        elif node in cargo.pickup_of and position[cargo.pickup_of[node]] > position[node]:
            faults.append("comes before its pickup")
        if problem.rank.get(node, highest_rank) < highest_rank:
            faults.append("is out of its locked order")
        highest_rank = max(highest_rank, problem.rank.get(node, -1))
        if problem.day.rules.backhauls_last and collecting and node in cargo.linehauls:
            faults.append("is a delivery after a collection")
        collecting = collecting or bool(cargo.to_depot[node].any())
        for fault in faults:
            message = f"{stop.name or stop.id} {fault}"
            yield Violation(kind="order", stop=index, hard=True, message=message)
