"""Plans that beat a set's reference value, kept as their routes and charge amounts alone."""

import json
from pathlib import Path
from typing import Any

from benchmarks.sets import SETS, Instance
from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.model import Plan


def keep_record(folder: Path, set_name: str, instance: Instance, plan: Plan) -> None:
    """Write the plan, unless the folder holds one as good."""
    file = folder / set_name / f"{instance.name}.json"
    if file.exists():
        old = json.loads(file.read_text(encoding="utf-8"))
        if old["cost"] <= plan.cost and len(old["routes"]) <= len(plan.routes):
            return
    head = {
        "format": 1,
        "beats": {
            "table": SETS[set_name].table,
            "value": instance.value,
            "vehicles": instance.vehicles,
        },
        "cost": plan.cost,
    }
    # A charger is written as its id and the kWh charged.
    routes = [
        json.dumps([[s.id, s.charged] if s.kind == "charger" else s.id for s in route.stops])
        for route in plan.routes
    ]
    file.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(head)[:-1] + ', "routes": [\n' + ",\n".join(routes) + "\n]}\n"
    file.write_text(text, encoding="utf-8")


def record_plan(problem: Problem, record: dict[str, Any]) -> Plan:
    """A kept record as the engine schedules and prices it."""

    def visit(step: Any) -> Visit:
        if isinstance(step, list):
            charger = problem.node("charger", step[0])
            return Visit(charger, step[1], charger)
        depot = problem.find("depot", step)
        return Visit(problem.node("customer", step) if depot is None else depot)

    routes = zip(problem.day.vans, record["routes"], strict=False)
    return evaluate(problem, [Itinerary(van, 0.0, tuple(map(visit, r))) for van, r in routes])
