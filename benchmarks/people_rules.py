"""What even days, whole zones, usual drivers and rest achieve, and what they cost.

python -m benchmarks.people_rules evenly|usual|speed [--iterations N]
python -m benchmarks.people_rules zones --data FOLDER
"""

import argparse
import csv
import gzip
import math
import random
import time
from itertools import groupby
from pathlib import Path

import numpy as np

from benchmarks.accuracy.rounds import day_of, rounds_in
from benchmarks.courier_day import KM_PER_DEGREE, LAT, LON, courier_day
from solver import build_arcs, solve
from solver.model import Arcs, Day, Plan
from solver.model.clock import HOUR, MINUTE

SEEDS = range(1, 5)


def town_day(orders: int, vans: int, seed: int) -> Day:
    """Parcels in villages within 12 km, a tenth of them for shops with morning windows."""
    dice = random.Random(seed)
    villages = [(dice.uniform(-12, 12), dice.uniform(-12, 12)) for _ in range(10)]
    customers = []
    for number in range(orders):
        east, north = (dice.gauss(axis, 0.7) for axis in dice.choice(villages))
        across = KM_PER_DEGREE * math.cos(math.radians(LAT))
        window = dice.choice(("08:00-12:00", "09:00-11:00"))
        customers.append(
            {
                "id": f"c{number}",
                "lat": LAT + north / KM_PER_DEGREE,
                "lon": LON + east / across,
                "windows": [window] * (dice.random() < 0.1),
                "zone": f"{east // 1.5} {north // 1.5}",
            }
        )
    van = {"battery_kwh": 60, "consumption_kwh_per_km": 0.2}
    fleet = [{"id": f"van-{n}", "driver": f"Driver {n}", **van} for n in range(1, vans + 1)]
    depots = [{"id": "hub", "lat": LAT, "lon": LON}]
    return Day.model_validate({"depots": depots, "vehicles": fleet, "customers": customers})


def with_rules(day: Day, **rules: object) -> Day:
    return day.replace(rules=day.rules.replace(**rules))


def hours(plan: Plan) -> float:
    return sum(route.duration for route in plan.routes) / HOUR


def evenly(iterations: int) -> None:
    days = {f"town {n}, {s}": town_day(n, 6, s) for n in (120, 240) for s in SEEDS}
    days |= {f"country 60, {s}": courier_day(60, 6, 15, s) for s in SEEDS}
    for name, day in days.items():
        arcs = build_arcs(day)
        free, even = (
            solve(each, arcs, iterations=iterations, threads=1)
            for each in (day, with_rules(day, share_evenly=True))
        )
        spread = np.ptp([route.duration for route in even.routes]) / MINUTE
        print(
            f"{name}: {len(free.routes)} -> {len(even.routes)} vans, within {spread:.0f} min, "
            f"{hours(even) / hours(free) - 1:+.1%} hours, {len(even.unassigned)} unserved"
        )


def with_usual_drivers(day: Day, plan: Plan, price: float) -> Day:
    drivers = {id_: day.vans[r.vehicle].driver for r in plan.routes for id_ in r.customers}
    customers = [order.replace(usual_driver=drivers.get(order.id, "")) for order in day.customers]
    return day.replace(customers=customers, costs=day.costs.replace(unfamiliar=price))


def usual(iterations: int) -> None:
    """Plans a day again from nothing, with the drivers of another run as the usual ones."""
    for seed in SEEDS:
        day = town_day(240, 5, seed)
        arcs = build_arcs(day)
        first = solve(day, arcs, iterations=iterations, threads=1, seed=99)
        for price in (0.3, 2, 100):
            steered = with_usual_drivers(day, first, price)
            plan = solve(steered, arcs, iterations=iterations, threads=1)
            moved = plan.costs.get("unfamiliar", 0.0) / price
            print(f"{seed}, at {price}: {moved:.0f} moved, {plan.money / first.money - 1:+.2%}")


def speed(iterations: int) -> None:
    day = town_day(240, 5, 1)
    arcs = build_arcs(day)
    steered = with_usual_drivers(day, solve(day, arcs, iterations=iterations, threads=1), 1.0)
    days = {
        "none": day,
        "usual drivers": steered,
        "rest": with_rules(day, rest="de"),
        "zones": with_rules(day, whole_zones=True),
        "all three": with_rules(steered, rest="de", whole_zones=True),
    }
    for name, each in days.items():
        began = time.process_time()
        solve(each, arcs, iterations=iterations, threads=1)
        print(f"{name}: {iterations / (time.process_time() - began):,.0f} rebuilds a CPU second")


def zones(data: Path, iterations: int) -> None:
    """On real drivers' rounds, with the operator's driving times where they are known."""
    again, drives = [], []
    for driven in rounds_in(data):
        row, day = driven.head, with_rules(day_of(driven), whole_zones=True)
        day = day.replace(vehicles=[van.replace(electric=False) for van in day.vehicles])
        matrix = data / "measured" / "rounds" / "matrices" / f"{row['round']}.csv.gz"
        arcs = _real_arcs(day, matrix) if row["drive_s"] else build_arcs(day)
        plan = solve(day, arcs, iterations=iterations, threads=1)
        zone = {order.id: order.zone for order in day.customers}
        runs = [
            z for r in plan.routes for z, _ in groupby(filter(None, map(zone.get, r.customers)))
        ]
        again.append(len(runs) - len(set(runs)))
        line = f"{row['round']}: {len(plan.routes)} vans, {again[-1]} zones entered again"
        if row["drive_s"]:
            seconds = sum(stop.drive_seconds for route in plan.routes for stop in route.stops)
            drives.append((seconds, float(row["drive_s"])))
            line += f", {seconds / float(row['drive_s']) - 1:+.1%} driving"
        print(line)
    planned, real = np.sum(drives, axis=0)
    print(f"{np.mean(again):.2f} entered again a round; {planned / real - 1:+.1%} driving")


def _real_arcs(day: Day, file: Path) -> Arcs:
    """The data have no distances, so those are the times at 30 km/h."""
    with gzip.open(file, "rt") as lines:
        rows = {row["from"]: row for row in csv.DictReader(lines)}
    ids = [place.id for place in (*day.depots, *day.customers)]
    seconds = np.array([[float(rows[a][b]) for b in ids] for a in ids])
    return Arcs(seconds * 30 / HOUR, seconds, {}, np.zeros(seconds.shape, dtype=np.uint8))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("evenly", "usual", "speed", "zones"))
    parser.add_argument("--iterations", type=int, default=30_000)
    parser.add_argument("--data", type=Path, help="the folder of public data")
    args = parser.parse_args()
    if args.what == "zones":
        zones(args.data, args.iterations)
    else:
        {"evenly": evenly, "usual": usual, "speed": speed}[args.what](args.iterations)
