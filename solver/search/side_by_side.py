"""One long annealing of a large plan, whose routes are dealt out anew to the threads each turn."""

import math
import random
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from solver.search.epochs import COLD
from solver.search.monitor import Monitor, Rounds
from solver.search.worker import COOLING, Worker

TURN_SECONDS, FEWEST_TURNS, MOST_TURNS = 0.2, 10, 200
FEWEST_ROUTES = 3  # for a thread, so that it has routes to trade stops between

Everyone = Callable[[Callable[[Worker], None]], object]


def anneal_side_by_side(
    workers: Sequence[Worker], everyone: Everyone, plan: Rounds, hot: float, until: float
) -> None:
    """`hot` is in costs of a typical leg. The monitor is offered the plan of every turn."""
    first = workers[0]
    monitor, began = first.monitor, max(worker.share() for worker in workers)
    first.start_from(plan)
    first.fill()
    plan, leg = first.search.rounds_in_focus(), first.leg_cost()
    turns = round(
        min(max((until - began) * monitor.seconds / TURN_SECONDS, FEWEST_TURNS), MOST_TURNS)
    )
    if math.isfinite(monitor.most_iterations):  # no clock may decide
        turns = FEWEST_TURNS
    for turn in range(turns):
        end = began + (until - began) * (turn + 1) / turns
        if monitor.cancel.is_set() or first.share() >= end:
            continue
        start, stop = (
            leg * (COLD + (hot - COLD) * (1 - at / turns) ** COOLING) for at in (turn, turn + 1)
        )
        parts = _dealt(monitor, plan, len(workers), first.dice)
        everyone(partial(_anneal_part, plan, parts, end, start, stop))
        plan = [
            route for worker in workers[: len(parts)] for route in worker.search.rounds_in_focus()
        ]
        monitor.offer(plan)


def _anneal_part(
    plan: Rounds, parts: list[list[int]], until: float, hot: float, cold: float, worker: Worker
) -> None:
    """Threads that have no part of their own repeat another's, and may find a better plan."""
    worker.start_from(plan)
    worker.search.focus_on(parts[worker.number % len(parts)])
    worker.anneal(until, hot, cold, 0)


def _dealt(monitor: Monitor, plan: Rounds, threads: int, dice: random.Random) -> list[list[int]]:
    """The stops of each part: routes that lie near a stop that is drawn by chance, and so on."""
    km, customers = monitor.problem.legs.km, monitor.problem.all_customers
    routes = [stops for _, nodes in plan if (stops := [n for n in nodes if n in customers])]
    parts: list[list[int]] = []
    for left in range(max(min(threads, len(routes) // FEWEST_ROUTES), 1), 1, -1):
        centre = dice.choice(dice.choice(routes))
        routes.sort(key=lambda stops: np.quantile(km[centre, stops], dice.random() / 2))
        count = math.ceil(len(routes) / left - dice.random())
        parts.append([stop for stops in routes[:count] for stop in stops])
        routes = routes[count:]
    return [*parts, [stop for stops in routes for stop in stops]]
