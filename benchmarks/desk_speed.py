"""How long 10,000 simulated days and a manual move take on a courier's day of 100 stops."""

import random
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks.courier_day import courier_day
from benchmarks.generated_day import verdict
from solver.analysis.adjust import move_stop
from solver.analysis.simulation import simulate
from solver.arcs import build_arcs
from solver.engine import Problem
from solver.search import solve

MOVES = 40


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def main() -> int:
    day = courier_day(100, 10, 30, 1)
    arcs = build_arcs(day)
    plan, problem, draw = solve(day, arcs, seconds=3), Problem(day, arcs), random.Random(1)
    dropped, anywhere = [], []
    for _ in range(MOVES):
        stop, route = draw.choice(day.customers).id, draw.choice(plan.routes)
        move = partial(move_stop, problem, plan, stop, route.vehicle)
        dropped.append(milliseconds(partial(move, draw.randrange(len(route.customers)))))
        anywhere.append(milliseconds(move))
    simulated = [milliseconds(partial(simulate, day, arcs, plan)) for _ in range(5)]
    holds = True
    print(f"{'':32}  median ms  slowest ms  limit ms")
    for name, times, limit in (
        ("10,000 simulated days", simulated, 1000),
        ("A stop moved to a given place", dropped, 50),
        ("A stop moved to its best place", anywhere, 50),
    ):
        print(f"{name:32}  {statistics.median(times):9.0f}  {max(times):10.0f}  {limit:8}")
        holds &= max(times) < limit
    return verdict("even the slowest of each is within its limit", holds)


if __name__ == "__main__":
    sys.exit(main())
