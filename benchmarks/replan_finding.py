"""The thesis's section 5.3: with five driven arcs five times slower, re-planning pays."""

import random
import sys

from benchmarks.generated_day import arguments, generated_day, verdict
from solver.analysis.replan import Changes, replan
from solver.analysis.what_if import WhatIf, driven_legs, reprice_under
from solver.arcs import build_arcs
from solver.model import LegChange
from solver.model.clock import HOUR
from solver.search import solve

AT = 10 * HOUR  # three hours into the shift


def main() -> int:
    args, holds = arguments(__doc__, days=3), True
    # The last column shows that the gain comes from the news, not from searching for longer.
    print("Day  Planned  Slowed, plan kept  Slowed, re-planned  Re-planned with nothing slowed")
    for seed in args.seeds:
        day = generated_day(seed)
        arcs = build_arcs(day)
        plan = solve(day, arcs, seconds=args.seconds)
        ahead = [(a.id, b.id) for _, a, b in driven_legs(plan) if a.departure >= AT]
        slowed = tuple(
            LegChange.model_validate({"from": origin, "to": destination, "time": 5})
            for origin, destination in random.Random(seed).sample(ahead, 5)
        )
        _, kept = reprice_under(day, arcs, plan, WhatIf(legs=slowed))
        new = replan(day, plan, Changes(at=AT, delays=slowed), seconds=args.seconds).plan
        same = replan(day, plan, Changes(at=AT), seconds=args.seconds).plan
        print(f"{seed:3}  {plan.cost:7.0f}  {kept.cost:17.0f}  {new.cost:18.0f}  {same.cost:30.0f}")
        holds &= new.feasible and not new.unassigned and new.cost < kept.cost
        holds &= same.cost <= plan.cost + 1e-6
    return verdict("re-planning beats keeping the plan on every day", holds)


if __name__ == "__main__":
    sys.exit(main())
