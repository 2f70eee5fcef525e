"""A user's program, written against release 1.1.0. It is never edited.

It runs in a copy of this folder, with VOLTPLAN_HOME set to `home` there.
"""

from pathlib import Path

from solver import build_arcs, load_day, load_plan, save_day, solve
from solver.analysis.adjust import describe_move, move_stop
from solver.engine import Problem
from solver.exports.instructions import write_instructions
from solver.model import Break, Customer, Lock, Unassigned, VanState, Violation, Window

day = load_day("day.yaml")
north, south, spare = day.vehicles
assert [rest.minutes for rest in north.breaks] == [15, 30] and north.break_.minutes == 15
assert (north.driver, south.max_stops, spare.returns) == ("Kim", 12, False)
assert day.rules.confidence == 0.99 and not day.depots[1].loads
lunch = Break(minutes=20, window=Window(start=11 * 3600, end=12 * 3600))
rush = Customer(id="rush", lat=55.71, lon=13.21, ready="09:00", max_ride_min=60, split=True)
day = day.replace(vehicles=[north, south.replace(break_=[lunch]), spare])
day = day.replace(customers=[*day.customers, rush], locks=[Lock(vehicle="south", stops=["rush"])])
arcs = build_arcs(day)
plan = solve(day, arcs, iterations=50)
assert [(entry.id, entry.reason) for entry in plan.unassigned] == [("g", "skill")]
assert "crane" in plan.unassigned[0].message
assert abs(sum(plan.costs.values()) - plan.cost) < 1e-6
moved = move_stop(Problem(day, arcs), plan, "f", "spare", position=0, part=0)
assert describe_move(day, plan, moved).startswith("Costs")
write_instructions(day, plan, "north.csv", van=plan.routes[0].vehicle, language="sv")
assert "Ankomst" in Path("north.csv").read_text(encoding="utf-8-sig")

# A day under way is planned on from where its vans are.
noon = load_day("noon.yaml")
assert all(isinstance(state, VanState) for state in noon.under_way) and noon.under_way
rest = solve(noon, start=load_plan("noon.plan.json", noon), iterations=20)
assert rest.feasible and "e" in {order for route in rest.routes for order in route.customers}
save_day(noon, "noon-again.yaml")
assert load_day("noon-again.yaml") == noon

assert Violation(kind="own", stop=0, hard=False, message="Mine {0}").message == "Mine {0}"
assert Unassigned(id="x", reason="fleet", message="100% mine").message == "100% mine"
