"""For given rounds: which van drives which, and how much of the night each of them needs."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.engine import Problem, VehicleType
from solver.engine.reserve import lows
from solver.kernel import Pricer
from solver.model import Arcs, Day, Plan, Route
from solver.model.clock import HOUR
from solver.model.night import with_night
from solver.model.yard import Night, NightCharge
from solver.night.charging import gains
from solver.night.program import Program
from solver.night.sharing import open_slots, slots_of
from solver.night.timers import usable_supply
from solver.night.yard import Yard
from solver.search.routing import round_of

_LEVELS = 10  # at which a round is priced, from no charge to all that a van could have
_OTHER_VANS = 11  # that are tried for a round
_IN_HAND_KWH = 0.02
_LOSS_OF_A_STOP = 1e4


class Option(NamedTuple):
    round: int
    van: str
    kwh: float  # from the night
    price: float


def supposed(amounts: dict[str, float]) -> Night:
    """A night in which these kWh come from nowhere. It serves to ask what they would be worth."""
    return tuple(
        NightCharge(vehicle=van, charger="", start=0, end=0, kw=0, kwh=kwh, cost=0)
        for van, kwh in amounts.items()
    )


def needs_of(problem: Problem, plan: Plan) -> dict[str, float]:
    """The kWh of the plan's night that its rounds cannot do without."""
    given, needs = gains(plan.night), {}
    for route in (route for route in plan.routes if route.vehicle in given):
        fleet, spare = problem.fleet_of[route.vehicle], 0.0
        if not any(stop.charged for stop in route.stops):
            margins = (
                low.level - max(fleet.reserve, low.buffer) for low in lows(fleet, route.stops)
            )
            spare = max(min(margins, default=0.0) - _IN_HAND_KWH, 0.0)
        needs[route.vehicle] = max(given[route.vehicle] - spare, 0.0)
    return needs


def matched(
    day: Day, arcs: Arcs, yards: Sequence[Yard], plan: Plan, spare_seconds: Callable[[], float]
) -> tuple[Plan, dict[str, float]] | None:
    """The plan's rounds on the vans that suit them, unpriced, and the kWh that those vans need."""
    potentials = {van: kwh for yard in yards for van, kwh in yard.potentials.items()}
    problems, prices = [], list[dict[tuple[int, str], float]]()
    for level in range(_LEVELS + 1):
        if spare_seconds() <= 0:
            return None
        night = supposed({van: kwh * level / _LEVELS for van, kwh in potentials.items()})
        problems.append(Problem(with_night(day, night), arcs))
        prices.append(dict(_prices(problems[-1], plan.routes)))
    options = [
        option
        for pair in prices[0]
        for option in _options(problems[0], plan, pair, [p[pair] for p in prices], potentials)
    ]
    chosen = _chosen(yards, plan, options, min(max(spare_seconds() / 4, 0.2), 5.0))
    if chosen is None:
        return None
    routes = [plan.routes[o.round].model_copy(update={"vehicle": o.van}) for o in chosen]
    return plan.model_copy(update={"routes": tuple(routes)}), {o.van: o.kwh for o in chosen}


def _prices(problem: Problem, routes: Sequence[Route]) -> Iterator[tuple[tuple[int, str], float]]:
    pricer, vans = Pricer(problem, refines=False), list(problem.day.vans)
    for number, route in enumerate(routes):
        nodes, own = round_of(problem, route), vans.index(route.vehicle)
        stops = [node for node in nodes if node in problem.all_customers]
        for van in (*vans[own:], *vans[:own])[: 1 + _OTHER_VANS]:
            fleet = problem.fleet_of[van]
            may = fleet.serves[stops].all()
            yield (number, van), pricer.price(fleet.index, nodes) if may else math.inf


def _options(
    problem: Problem,
    plan: Plan,
    pair: tuple[int, str],
    prices: list[float],
    potentials: dict[str, float],
) -> Iterator[Option]:
    """One for each level that is cheaper than the one below it."""
    (number, van), lowest = pair, math.inf
    step = potentials.get(van, 0.0) / _LEVELS
    enough = _enough(problem, plan.routes[number], problem.fleet_of[van])
    for level, price in enumerate(prices):
        if price < lowest - 1e-3:
            is_last_step = level and (level - 1) * step < enough < level * step
            yield Option(number, van, enough if is_last_step else level * step, price)
            lowest = price


def _enough(problem: Problem, route: Route, fleet: VehicleType) -> float:
    """About the kWh with which an uncharged van could drive this round without charging."""
    own = problem.fleet_of[route.vehicle].vehicle.consumption_kwh_per_km
    if not (own and fleet.battery):
        return 0.0
    used = sum(stop.kwh for stop in route.stops) * (fleet.vehicle.consumption_kwh_per_km or 0) / own
    return used + max(fleet.reserve, fleet.buffer * used) + _IN_HAND_KWH - fleet.start_level


def _chosen(
    yards: Sequence[Yard], plan: Plan, options: list[Option], seconds: float
) -> list[Option] | None:
    program = Program()
    for option in options:
        entries: dict[Hashable, float] = {("round", option.round): 1, ("van", option.van): 1}
        entries["kwh", option.van] = -option.kwh
        # Between equals, a driver keeps the round, and the night is asked for least.
        moved = 1e-2 * (option.van != plan.routes[option.round].vehicle) + 1e-3 * option.kwh
        program.column(option.price + moved, entries, whole=True)
        program.bound(("van", option.van), upper=1)
    for number, route in enumerate(plan.routes):
        program.column(_LOSS_OF_A_STOP * len(route.customers), {("round", number): 1.0})
        program.bound(("round", number), 1, 1)
    for yard in yards:
        _add_supply(program, yard)
    values = program.solve(gap=5e-4 * abs(plan.cost), seconds=seconds)
    return (
        None
        if values is None
        else [options[i] for i in np.flatnonzero(values[: len(options)] > 0.5)]
    )


def _add_supply(program: Program, yard: Yard) -> None:
    """What the yard can give, as if its posts shared power."""
    slots, depot = slots_of(yard.sockets, by_price=False), yard.depot.id
    supply = yard.supply if yard.depot.shares_power else usable_supply(yard)
    for number, socket in enumerate(yard.sockets):
        van, stall, plugged = socket.van.id, ("stall", depot, socket.kind), ("at", depot, number)
        program.column(0, {stall: 1.0, ("plug", van): 1.0, plugged: -yard.most(socket)}, whole=True)
        program.bound(stall, upper=yard.stalls(socket.kind))
        program.bound(("plug", van), upper=1)
        program.bound(plugged, upper=0)
        for slot in open_slots(socket, slots):
            kwh, hours = socket.kwh(slot[1] - slot[0]), (slot[1] - slot[0]) / HOUR
            drawn = socket.outlet.kw * hours
            program.column(0, {("kwh", van): kwh, plugged: kwh, (depot, slot): drawn})
            program.bound((depot, slot), upper=supply * hours)
