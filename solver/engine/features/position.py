"""Stops that open or close their van's day."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    problem, stops = run.fleet.problem, list(run.open_stops("customer"))
    for number, (index, stop) in enumerate(stops):
        node = problem.node_of(stop)
        position, label = problem.position(node), problem.place(node).label
        if position == "first" and number > 0:
            message = f"{label} must be the first stop, but comes after {_name(run, stops[0][0])}"
        elif position == "last" and number < len(stops) - 1:
            message = f"{label} must be the last stop, but comes before {_name(run, stops[-1][0])}"
        elif not run.fleet.can_still_place(node):
            message = f"{label} cannot follow the stops that this van has made"
        else:
            continue
        yield Violation(kind="order", stop=index, hard=True, message=message)


def _name(run: Run, index: int) -> str:
    return run.stops[index].name or run.stops[index].id
