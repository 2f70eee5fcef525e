"""The thesis's Table 5.5: under traffic, a plan made with traffic beats one made without."""

import random
import sys
from itertools import permutations
from operator import lt

from benchmarks.generated_day import arguments, generated_day, verdict
from solver.analysis.simulation import Spread, simulate
from solver.analysis.what_if import WhatIf, changed_day, reprice_under
from solver.arcs import build_arcs
from solver.model import Day, LegTraffic, Traffic
from solver.search import solve

NO_SPREAD = Spread(time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0)
HOURS = ("07:00-09:00", "09:00-11:00", "11:00-13:00", "13:00-15:00", "15:00-17:00")
WORST_AT_NOON = (1.1, 1.5, 2.0, 1.5, 1.1)
WORST_AT_THE_ENDS = (2.0, 1.4, 1.0, 1.4, 2.0)


def congested(day: Day, seed: int) -> Day:
    """As in the thesis, half of the arcs are free, and a quarter follow each of two shapes."""
    draw, legs = random.Random(seed), []
    places = [place.id for place in (*day.depots, *day.customers, *day.chargers)]
    for origin, destination in permutations(places, 2):
        if shape := draw.choice([None, None, WORST_AT_NOON, WORST_AT_THE_ENDS]):
            periods = [
                {"window": window, "time": factor, "energy": 1 + (factor - 1) / 4}
                for window, factor in zip(HOURS, shape, strict=True)
            ]
            leg = {"from": origin, "to": destination, "periods": periods}
            legs.append(LegTraffic.model_validate(leg))
    return day.replace(traffic=Traffic(legs=tuple(legs)))


def main() -> int:
    args, holds = arguments(__doc__, days=3), True
    # With fixed charge amounts, most of the loss is the price of dipping under the reserve. The
    # last column lets drivers make up for that by charging to the planned level.
    print("Day  Planned with traffic  Cost without traffic  With traffic  And charging to level")
    for seed in args.seeds:
        day = congested(generated_day(seed), seed)
        arcs, under_traffic = build_arcs(day), {}
        for aware in (False, True):
            plan = solve(changed_day(day, WhatIf(traffic=aware)), arcs, seconds=args.seconds)
            free, busy = (
                reprice_under(day, arcs, plan, WhatIf(traffic=on))[1].cost for on in (False, True)
            )
            topped_up = simulate(day, arcs, plan, NO_SPREAD, runs=1).mean_cost
            under_traffic[aware] = busy, topped_up
            holds &= plan.feasible and not plan.unassigned
            figures = f"{free:20.0f}  {busy:12.0f}  {topped_up:21.0f}"
            print(f"{seed:3}  {'yes' if aware else 'no':>20}  {figures}")
        holds &= all(map(lt, under_traffic[True], under_traffic[False]))
    return verdict("under traffic, the plan made with traffic is cheaper on every day", holds)


if __name__ == "__main__":
    sys.exit(main())
