"""Usual drivers, whole zones and even days. Their prices steer the search, and nobody pays them."""

from itertools import groupby

from solver.engine.features import Cost, Findings, Run
from solver.model import Day
from solver.model.clock import MINUTE


def is_used(day: Day) -> bool:
    return bool(day.costs.unfamiliar or day.rules.whole_zones or day.rules.share_evenly)


def evaluate(run: Run) -> Findings:
    fleet, steering = run.fleet, run.fleet.steering
    nodes = [node for node in run.nodes if node not in fleet.problem.chargers]
    yield Cost("unfamiliar", sum(steering.unfamiliar(fleet.vans[0], node) for node in nodes))
    entries = sum(zone is not None for zone, _ in groupby(nodes, steering.zone_of.get))
    credit = sum(steering.zone_credit.get(node, 0.0) for node in nodes)
    yield Cost("zones", round(entries * steering.zone_price - credit, 8))
    yield Cost("evenness", steering.unevenness(run.end - run.stops[0].departure))
    late = sum(stop.late / MINUTE > fleet.costs.lateness.threshold + 1e-7 for stop in run.stops)
    yield from (Cost(attribute, late * price) for attribute, price in steering.lateness.items())
