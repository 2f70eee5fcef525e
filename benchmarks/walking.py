"""What parking and walking does to a day of addresses in a town's centre.

python -m benchmarks.walking REGION LAT LON [--km 0.8] [--orders 150] [--parking 0] [--days 3]
"""

import argparse
import random
from itertools import groupby
from pathlib import Path

from solver import build_arcs, solve
from solver.model import Day, Plan
from solver.model.clock import MINUTE
from solver.regions import library
from solver.regions.geometry import metres_between


def day_around(args: argparse.Namespace, seed: int) -> Day:
    rows = library.open_region(args.region).atlas.rows(
        "SELECT street, number, lat, lon FROM addresses"
    )
    near = [row for row in rows if metres_between(row[2:], (args.lat, args.lon)) < 1000 * args.km]
    orders = [
        {"id": index, "address": f"{street} {number}", "lat": lat, "lon": lon}
        | {"demand": {"parcels": 1}, "parking_min": args.parking}
        for index, (street, number, lat, lon) in enumerate(
            random.Random(seed).sample(near, args.orders)
        )
    ]
    van = {"id": "van", "count": 2, "battery_kwh": 60, "consumption_kwh_per_km": 0.2}
    return Day.model_validate(
        {
            "depots": [{"id": "hub", "lat": args.lat, "lon": args.lon}],
            "vehicles": [van | {"shift": "07:00-19:00"}],
            "customers": orders,
            "service": "parcels",
            "arcs": {"source": "roads", "region": str(args.region)},
            "search": {"iterations": 15_000, "threads": 1},
        }
    )


def summary(plan: Plan) -> str:
    sites = [[stop.site for stop in route.stops if stop.site] for route in plan.routes]
    parkings = sum(len(list(groupby(own))) for own in sites)
    minutes = sum(route.duration for route in plan.routes) / MINUTE
    return f"{parkings} parkings, {minutes:.0f} min, {plan.km:.1f} km"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("region", type=Path)
    parser.add_argument("lat", type=float)
    parser.add_argument("lon", type=float)
    parser.add_argument("--km", type=float, default=0.8)
    parser.add_argument("--orders", type=int, default=150)
    parser.add_argument("--parking", type=float, default=0.0, help="minutes")
    parser.add_argument("--days", type=int, default=3)
    args = parser.parse_args()
    for seed in range(args.days):
        day = day_around(args, seed)
        arcs, walking = build_arcs(day), day.replace(rules={"walk_m": 80})
        print(f"driving: {summary(solve(day, arcs))}; walking: {summary(solve(walking, arcs))}")


if __name__ == "__main__":
    main()
