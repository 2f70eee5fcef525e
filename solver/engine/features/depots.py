"""Where goods are: deliveries that must first be fetched, and collections that must be left."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    loaded_at, collecting = None, fleet.has_collected
    for index in range(run.first_open, len(run.stops)):
        stop, fault = run.stops[index], None
        if stop.kind == "depot":
            depot = problem.node_of(stop)
            if index == run.last and collecting and depot in fleet.homes:
                fault = f"The collected goods cannot be left at {problem.place(depot).label}"
            if depot in problem.loading_depots:
                loaded_at, collecting = depot, False
        elif stop.kind == "customer":
            node = problem.node_of(stop)
            waits_at = problem.waits_at.get(node, loaded_at)
            if node in problem.cargo.needs_depot and (loaded_at is None or loaded_at != waits_at):
                where = "the depot" if waits_at is None else problem.place(waits_at).label
                fault = f"The delivery for {problem.place(node).label} is still at {where}"
            collecting = collecting or bool(problem.cargo.to_depot[node].any())
        if fault:
            yield Violation(kind="load", stop=index, hard=True, message=fault)
