"""The thesis's Table 5.5: under traffic, a plan made with traffic beats one made without."""

import random
import sys
from itertools import permutations
from operator import lt

from benchmarks.generated_day import arguments, generated_day, verdict
from solver.analysis.what_if import WhatIf, changed_day, reprice_under
from solver.arcs import build_arcs
from solver.model import Day, LegTraffic, Traffic
from solver.search import solve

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
    # The thesis prices a dip under the reserve steeply. The finding must hold without that too.
    print("Day  Planned with traffic  Cost without traffic  With traffic  Less the reserve's price")
    for seed in args.seeds:
        day = congested(generated_day(seed), seed)
        arcs, under_traffic = build_arcs(day), {}
        for aware in (False, True):
            plan = solve(changed_day(day, WhatIf(traffic=aware)), arcs, seconds=args.seconds)
            free, busy = (
                reprice_under(day, arcs, plan, WhatIf(traffic=on))[1] for on in (False, True)
            )
            rest = busy.cost - busy.costs.get("battery", 0.0)
            under_traffic[aware] = busy.cost, rest
            holds &= plan.feasible and not plan.unassigned
            figures = f"{free.cost:20.0f}  {busy.cost:12.0f}  {rest:24.0f}"
            print(f"{seed:3}  {'yes' if aware else 'no':>20}  {figures}")
        holds &= all(map(lt, under_traffic[True], under_traffic[False]))
    return verdict("under traffic, the plan made with traffic is cheaper on every day", holds)


if __name__ == "__main__":
    sys.exit(main())
