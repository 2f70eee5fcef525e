"""Stops that open or close their van's day."""

from solver.engine.features import Findings, Run, violation
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return any(order.position for order in day.customers)


def evaluate(run: Run) -> Findings:
    problem, stops = run.fleet.problem, list(run.open_stops("customer"))
    for number, (index, stop) in enumerate(stops):
        node = problem.node_of(stop)
        position, name = problem.position(node), problem.place(node).label
        if position == "first" and number > 0:
            names = {"name": name, "other": stops[0][1].label}
            said = message(
                "not first", "{name} must be the first stop, but comes after {other}", **names
            )
        elif position == "last" and number < len(stops) - 1:
            names = {"name": name, "other": stops[-1][1].label}
            said = message(
                "not last", "{name} must be the last stop, but comes before {other}", **names
            )
        elif not run.fleet.can_still_place(node):
            said = message(
                "cannot follow", "{name} cannot follow the stops that this van has made", name=name
            )
        else:
            continue
        yield violation("order", index, said)
