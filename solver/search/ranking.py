"""Which of two plans is the better."""

from typing import NamedTuple

from solver.engine import Problem
from solver.kernel.weights import Weights
from solver.model import Plan


class Rank(NamedTuple):
    """The lower is the better."""

    infeasible: bool
    missed: list[int]  # the priorities of the orders left out that are not optional, highest first
    cost: float  # as the search sees it


def rank(problem: Problem, plan: Plan, weights: Weights | None = None) -> Rank:
    weights = weights or Weights(problem)
    cost = plan.cost + weights.shortfalls(plan) + weights.per_vehicle * len(plan.routes)
    return Rank(not plan.feasible, missed(problem, plan), cost)


def missed(problem: Problem, plan: Plan) -> list[int]:
    nodes = (problem.find("customer", entry.id) for entry in plan.unassigned)
    needed = (node for node in nodes if node is not None and problem.skip_cost(node) is None)
    return sorted((problem.customer(node).priority for node in needed), reverse=True)
