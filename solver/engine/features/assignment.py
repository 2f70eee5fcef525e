"""Which van may serve which stop: skills, locks, and where each parcel is."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def judge(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    first_depot = next(run.open_stops("depot"), (len(run.stops),))[0]
    for index, stop in run.open_stops("customer"):
        node = problem.node("customer", stop.id)
        customer = problem.customer(node)
        if not fleet.has_skills(node):
            message = f"{customer.label} needs {', '.join(customer.skills)}"
            yield Violation(kind="skill", stop=index, hard=True, message=message)
        if not fleet.may_take(node):
            owner = problem.locked_to.get(node)
            message = f"{customer.label} belongs to {owner}" if owner else "This route is locked"
            yield Violation(kind="lock", stop=index, hard=True, message=message)
        if index < first_depot and node in problem.cargo.needs_depot:
            message = f"The delivery for {customer.label} is still at the depot"
            yield Violation(kind="load", stop=index, hard=True, message=message)
