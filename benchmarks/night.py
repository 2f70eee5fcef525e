"""Planning the night with the rounds, beside a plain rule for the night and then an ordinary plan.

    python -m benchmarks.night [--days 10] [--iterations 3000 | --seconds S]

The days are invented. Their night gives half to three quarters of what would fill the fleet.
"""

import argparse
import math
import random
import time

from solver import search
from solver.arcs import build_arcs
from solver.model import Day, Plan
from solver.model.night import with_night
from solver.night.charging import equal_shares, gains, on_arrival
from solver.night.planning import solve
from solver.night.yard import yards_of

HOURS = 11.5  # from 18:00 until half an hour before the shift


def short_night(seed: int) -> Day:
    """Odd seeds share power, and every third has no public charger."""
    chance = random.Random(seed)

    def place(id_: str, km: float) -> dict[str, object]:
        angle = chance.uniform(0, 2 * math.pi)
        return {
            "id": id_,
            "lat": 55.7 + km * math.sin(angle) / 111,
            "lon": 13.2 + km * math.cos(angle) / 63,
        }

    vans = [
        (chance.choice([45, 50, 68]), chance.randint(8, 35) / 100)
        for _ in range(chance.randint(5, 8))
    ]
    room = sum(battery * (1 - soc) for battery, soc in vans)
    kw = chance.uniform(0.52, 0.73) * room / 0.9 / HOURS
    post = 11 if seed % 2 else kw / 3  # so that timers can use all of the supply
    reach = chance.uniform(40, 70)
    hub = {"id": "hub", "lat": 55.7, "lon": 13.2}
    like = {"consumption_kwh_per_km": 0.27, "shift": "06:00-15:00", "capacity": {"kg": 500}}
    public = [place(f"fast-{n}", 25) | {"power_kw": 50} for n in range(2 if seed % 3 else 0)]
    return Day.model_validate(
        {
            "depots": [hub | {"grid_kw": kw, "shares_power": bool(seed % 2)}],
            "vehicles": [
                like
                | {"id": f"van-{n}", "battery_kwh": size, "parked": {"since": "18:00", "soc": soc}}
                for n, (size, soc) in enumerate(vans)
            ],
            "customers": [
                place(f"order-{n}", chance.uniform(3, reach))
                | {"demand": {"kg": chance.randint(20, 80)}}
                for n in range(8 * len(vans))
            ],
            "chargers": [hub | {"id": "yard", "power_kw": post, "stalls": len(vans)}, *public],
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=10)
    parser.add_argument("--iterations", type=int, default=3000)
    parser.add_argument("--seconds", type=float)
    args = parser.parse_args()
    limit = {"seconds": args.seconds} if args.seconds else {"iterations": args.iterations}
    print(
        "day, share of full; then unserved, money and the bill for: together, equal shares, first "
        "come"
    )
    for seed in range(1, args.days + 1):
        day = short_night(seed)
        day = day.replace(search=day.search.replace(threads=1, **limit))
        arcs, yards, began = build_arcs(day), yards_of(day), time.process_time()
        plans: list[Plan] = [solve(day, arcs)]
        seconds, first_come = time.process_time() - began, on_arrival(yards)
        total = sum(gains(first_come).values())
        for night in (on_arrival(yards, equal_shares(yards, total)), first_come):
            plans.append(search.solve(with_night(day, night), arcs))
        share = total / sum(van.room for van in yards[0].vans)
        figures = "  ".join(
            f"{len(plan.unassigned):2} {plan.money:8.2f} {plan.costs['night']:5.1f}"
            for plan in plans
        )
        print(f"{seed:2} {share:4.0%}  {figures}  ({seconds:.1f} s of CPU)", flush=True)


if __name__ == "__main__":
    main()
