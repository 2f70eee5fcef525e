"""Moving stops by hand."""

import math
from itertools import pairwise

from solver.analysis.adjust.locks import check_van
from solver.analysis.adjust.reloads import with_reloads
from solver.engine import Problem, VehicleType
from solver.engine.spans import window_for
from solver.model import Day, InputError, Plan
from solver.model.clock import DAY
from solver.model.words import tr
from solver.search.routing import plan_rounds, pricer_for, round_of

# Solving a round's charging takes milliseconds, and a move should feel immediate.
_MOST_PLACES_TRIED = 20
_LEGAL_PLACES_COMPARED = 3


def move_stop(
    problem: Problem, plan: Plan, stop_id: str, van: str, position: int | None = None, part: int = 0
) -> Plan:
    """Move a stop, served or not, and solve charging again. Broken limits become violations.

    `position` counts the van's customers without this one, done ones included. With None the
    stop goes where it costs least. Its pickup, deliveries or group come along. Of an order that is
    split, one part moves: that with the number `part`, or else the first that is free to.
    """
    problem = problem.after_night(plan)
    rounds = {route.vehicle: round_of(problem, route) for route in plan.routes}
    node = _part_to_move(problem, stop_id, part, rounds.get(van, []))
    fleet, job = _fleet_that_may_take(problem, node, van), problem.job(node)
    changed = {
        other: with_reloads(problem.fleet_of[other], [n for n in nodes if n not in job])
        for other, nodes in rounds.items()
        if other != van and {*job} & {*nodes}
    }
    rest = [other for other in rounds.get(van, ()) if other != node]
    slots = range(len(rest) + 1) if position is None else [_slot(fleet, rest, position)]
    options = [_with_its_job(fleet, [*rest[:i], node, *rest[i:]], node) for i in slots]
    changed[van] = _cheapest(problem, fleet, options)
    return plan_rounds(problem, changed, keep=plan)


def describe_move(day: Day, before: Plan, after: Plan) -> str:
    """The change in cost, and the limits that were not broken before."""
    change = round(after.money - before.money, 2)
    amount = f"{tr('{:,.2f}', abs(change))} {day.costs.currency}".rstrip()
    cost = tr("Costs {} more.", amount) if change > 0 else tr("Costs {} less.", amount)
    cost = cost if change else tr("Costs the same.")
    known = [(r.vehicle, v.code, v.values) for r in before.routes for v in r.violations]
    fresh = [
        (violation.hard, f"{route.vehicle}: {violation.text}.")
        for route in after.routes
        for violation in route.violations
        if (route.vehicle, violation.code, violation.values) not in known
    ]
    hard = [text for is_hard, text in fresh if is_hard]
    shown = (hard or [text for _, text in fresh])[:2]
    more = [tr("And {} more.", len(fresh) - len(shown))] if len(fresh) > len(shown) else []
    return " ".join([cost, *([tr("Breaks a limit.")] if hard else []), *shown, *more])


def _part_to_move(problem: Problem, stop_id: str, part: int, target: list[int]) -> int:
    """The part named, or else the first that is free to move and not yet on that van."""
    problem.node("customer", stop_id)
    if part:
        if (named := problem.find_part(stop_id, part)) is None:
            raise InputError(tr("the order {!r} has no part {}", stop_id, part))
        return named

    def hindrances(node: int) -> tuple[bool, ...]:
        return node in problem.done_by, node in problem.cargo.on_board, node in target

    return min(problem.parts[stop_id], key=hindrances)


def _fleet_that_may_take(problem: Problem, node: int, van: str) -> VehicleType:
    check_van(problem.day, van)
    fleet, label = problem.fleet_of[van], problem.place(node).label
    if node not in problem.customers:
        raise InputError(tr("{} has already been served", label))
    if fleet.state and fleet.state.finished:
        raise InputError(tr("{} has finished its day", van))
    if (carrier := problem.cargo.on_board.get(node, van)) != van:
        raise InputError(tr("the delivery for {} is on board {}", label, carrier))
    for stop in problem.job(node):
        label = problem.place(stop).label
        if (owner := problem.locked_to.get(stop, van)) != van:
            raise InputError(tr("{} is locked to {}; unlock it first", label, owner))
        if not fleet.reaches[stop]:
            raise InputError(tr("no road leads {} to {}", van, label))
    return fleet


def _slot(fleet: VehicleType, nodes: list[int], position: int) -> int:
    """The index in a round, reloads counted, of a position among the van's customers."""
    done = sum(stop.kind == "customer" for stop in fleet.state.done) if fleet.state else 0
    if position < done:
        raise InputError(tr("a stop cannot be put before those that are already served"))
    indices = [index for index, node in enumerate(nodes) if node not in fleet.problem.depots]
    return indices[position - done] if position - done < len(indices) else len(nodes)


def _with_its_job(fleet: VehicleType, nodes: list[int], node: int) -> list[int]:
    """Puts in the stops that go with this one, and moves those that are on its wrong side."""
    pickup_of = fleet.problem.cargo.pickup_of
    for other in (other for other in fleet.problem.job(node) if other != node):
        rest = [n for n in nodes if n != other]
        first = rest.index(pickup_of[other]) + 1 if other in pickup_of else 0
        # Deliveries other than the one in hand make way for their pickup, when their turn comes.
        last = rest.index(node) if pickup_of.get(node) == other else len(rest)
        if other not in nodes or not first <= nodes.index(other) <= last:
            options = ([*rest[:slot], other, *rest[slot:]] for slot in range(first, last + 1))
            nodes = min(options, key=lambda option: _rough_seconds(fleet, option))
    return nodes


def _cheapest(problem: Problem, fleet: VehicleType, options: list[list[int]]) -> list[int]:
    """The cheapest of the most promising legal rounds; if none is legal, the most promising."""
    if len(options) == 1:
        return with_reloads(fleet, options[0])
    options.sort(key=lambda option: _rough_seconds(fleet, option))
    pricer, legal = pricer_for(problem), []
    for option in options[:_MOST_PLACES_TRIED]:
        nodes = with_reloads(fleet, option)
        if math.isfinite(price := pricer.price(fleet.index, nodes)):
            legal.append((price, nodes))
        if len(legal) == _LEGAL_PLACES_COMPARED:
            break
    return min(legal)[1] if legal else with_reloads(fleet, options[0])


def _rough_seconds(fleet: VehicleType, nodes: list[int]) -> float:
    """Driving plus lateness, without traffic or charging: enough to rank a stop's places."""
    problem, clock = fleet.problem, fleet.earliest_departure
    orders = [node for node in nodes if node in problem.all_customers]
    misplaced = sum(problem.position(node) == "first" for node in orders[1:])
    misplaced += sum(problem.position(node) == "last" for node in orders[:-1])
    total = misplaced * DAY
    for origin, node in pairwise([fleet.start, *nodes, next(iter(fleet.ends), fleet.home)]):
        seconds = problem.legs.seconds.item(origin, node)
        window = window_for(problem.spans[node], clock + seconds, 0.0)
        clock = max(clock + seconds, window.open)
        total += seconds + max(clock - window.close, 0.0)
        if node in problem.all_customers:
            clock += problem.service_seconds(node)
    return total
