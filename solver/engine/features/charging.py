"""What charging on the way costs, and whether each charger can be used as planned."""

from collections.abc import Sequence

from solver.engine.curves import charger_fault
from solver.engine.features import TOLERANCE, Cost, Findings, Run, violation
from solver.engine.network import Network
from solver.engine.posts import tariff_bill
from solver.engine.spans import is_open
from solver.engine.yard import without_earlier_charge
from solver.model import Day, Stop
from solver.model.words import Message, message


def is_used(day: Day) -> bool:
    return bool(day.chargers)


def evaluate(run: Run) -> Findings:
    yield Cost("charging", charging_bill(run.fleet.problem, run.stops))
    for index in range(run.first_open, len(run.stops)):
        earlier = None if index else run.fleet.earlier_charge
        if fault := _fault(run, without_earlier_charge(run.stops[index], earlier)):
            yield violation("charger", index, fault)


def charging_bill(problem: Network, stops: Sequence[Stop]) -> float:
    bill = 0.0
    for stop in stops:
        if stop.charger:
            node = problem.find("charger", stop.charger)
            price = problem.day.costs.public_kwh if node is None else problem.price_per_kwh(node)
            given = None if node is None else problem.day.chargers[node - problem.chargers.start]
            by_tariff = tariff_bill(problem.day, given, stop) if given else None
            bill += price * stop.charged if by_tariff is None else by_tariff
    return bill


def _fault(run: Run, stop: Stop) -> Message | None:
    if stop.charger is None:
        return None
    problem = run.fleet.problem
    node = problem.node("charger", stop.charger)
    charger, start = problem.charger(node), stop.plugged_in
    name, end = charger.label, start + stop.charge_seconds
    if node not in run.fleet.curves:
        unusable = message("unusable", "{name} cannot be used by this van", name=name)
        return charger_fault(run.fleet.vehicle, charger) or unusable
    if not is_open(problem.spans[node], start, end):
        hours = {"name": name, "start": start, "end": end}
        return message("not open", "{name} is not open from {start:clock} to {end:clock}", **hours)
    full = (stop.soc_departure or 0.0) >= run.fleet.vehicle.max_soc - TOLERANCE
    if problem.day.rules.full_recharge and not full:
        return message("not full", "The van leaves {name} without a full charge", name=name)
    return None
