"""Which van may serve which stop: skills, locks, and whose van each parcel is in."""

from solver.engine.features import Findings, Run, violation
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return bool(day.locks or day.under_way) or any(order.skills for order in day.customers)


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    for index, stop in run.open_stops("customer"):
        node = problem.node_of(stop)
        customer = problem.customer(node)
        name, skills = customer.label, customer.skills
        if not fleet.has_skills(node):
            said = message("lacks skill", "{name} needs {skills:list}", name=name, skills=skills)
            yield violation("skill", index, said)
        if not fleet.may_take(node):
            said = message("route locked", "This route is locked")
            if van := problem.locked_to.get(node):
                said = message("other van", "{name} belongs to {van}", name=name, van=van)
            yield violation("lock", index, said)
