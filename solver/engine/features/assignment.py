"""Which van may serve which stop: skills, locks, and whose van each parcel is in."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    for index, stop in run.open_stops("customer"):
        node = problem.node_of(stop)
        customer = problem.customer(node)
        if not fleet.has_skills(node):
            message = f"{customer.label} needs {', '.join(customer.skills)}"
            yield Violation(kind="skill", stop=index, hard=True, message=message)
        if not fleet.may_take(node):
            owner = problem.locked_to.get(node)
            message = f"{customer.label} belongs to {owner}" if owner else "This route is locked"
            yield Violation(kind="lock", stop=index, hard=True, message=message)
