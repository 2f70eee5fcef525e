"""What charging on the way costs, and whether each charger can be used as planned."""

from collections.abc import Sequence

from solver.engine.curves import charger_fault
from solver.engine.features import TOLERANCE, Cost, Findings, Run
from solver.engine.network import Network
from solver.engine.stalls import is_open
from solver.engine.yard import without_earlier_charge
from solver.model import Stop, Violation
from solver.model.clock import format_clock


def evaluate(run: Run) -> Findings:
    yield Cost("charging", charging_bill(run.fleet.problem, run.stops))
    for index in range(run.first_open, len(run.stops)):
        earlier = None if index else run.fleet.earlier_charge
        if fault := _fault(run, without_earlier_charge(run.stops[index], earlier)):
            yield Violation(kind="charger", stop=index, hard=True, message=fault)


def charging_bill(problem: Network, stops: Sequence[Stop]) -> float:
    bill = 0.0
    for stop in stops:
        if stop.charger:
            node = problem.find("charger", stop.charger)
            price = problem.day.costs.public_kwh if node is None else problem.price_per_kwh(node)
            bill += price * stop.charged
    return bill


def _fault(run: Run, stop: Stop) -> str | None:
    if stop.charger is None:
        return None
    problem = run.fleet.problem
    node = problem.node("charger", stop.charger)
    charger, start = problem.charger(node), stop.plugged_in
    end = start + stop.charge_seconds
    if node not in run.fleet.curves:
        fault = charger_fault(run.fleet.vehicle, charger) or "cannot be used by this van"
        return f"{charger.label} {fault}"
    if not is_open(problem.spans[node], start, end):
        return f"{charger.label} is not open from {format_clock(start)} to {format_clock(end)}"
    full = (stop.soc_departure or 0.0) >= run.fleet.vehicle.max_soc - TOLERANCE
    if problem.day.rules.full_recharge and not full:
        return f"The van leaves {charger.label} without a full charge"
    return None
