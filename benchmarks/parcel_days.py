"""Parcel days in Liechtenstein's hills: a large one by the command line, and a firm's usual one.

python -m benchmarks.parcel_days large|firm REGION SHEET.csv... [--reference SECONDS]

REGION is prepared with terrain. Each sheet has the columns Order, Date, Name, Address, Lat, Lon,
Parcels, Weight kg and Window.
`large` and `firm --plain` use only what version 1.1.0 knows, and so also run there.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from solver import build_arcs, load_day, solve
from solver.model import Day, Progress

SECONDS = 5
ZONE_DEGREES = 0.01


def write_day(folder: Path, region: Path, sheet: Path, vans: int, minutes: int | None) -> Path:
    """With no `minutes` at a stop, it is a new firm's day, which has its rules instead."""
    with sheet.open(encoding="utf-8") as file:
        table = list(csv.DictReader(file))
    orders, first_date = list(map(_order, table)), table[0]["Date"]
    van = {"id": "van", "count": vans, "model": "Ford E-Transit 68 kWh", "shift": "08:00-17:00"}
    van |= {"capacity": {"kg": 1200}}
    day: dict[str, Any] = {
        "date": first_date,
        "depots": [{"id": "Schaan", "lat": 47.17, "lon": 9.508}],
        "vehicles": [van],
        "chargers": [{"id": "Vaduz", "lat": 47.1393, "lon": 9.5228, "power_kw": 50}],
        "customers": orders,
        "rules": {"confidence": 0.995},
        "arcs": {"source": "roads", "region": str(region.resolve())},
    }
    if minutes:
        head, *rows = sheet.read_text(encoding="utf-8").splitlines()
        lines = [f"{head},Service time", *(f"{row},{minutes}" for row in rows)]
        (folder / "orders.csv").write_text("\n".join(lines), encoding="utf-8")
        day["customers"] = "orders.csv"
        van["break"] = {"minutes": 30, "window": "11:30-13:30"}
    else:
        day["service"] = "parcels"
        day["rules"] |= {"rest": "de", "walk_m": 80, "whole_zones": True}
    path = folder / "day.yaml"
    path.write_text(json.dumps(day), encoding="utf-8")
    return path


def _order(row: dict[str, str]) -> dict[str, Any]:
    lat, lon = float(row["Lat"]), float(row["Lon"])
    return {
        "id": row["Order"],
        "name": row["Name"],
        "address": row["Address"],
        "lat": lat,
        "lon": lon,
        "zone": f"{lat // ZONE_DEGREES} {lon // ZONE_DEGREES}",
        "demand": {"kg": float(row["Weight kg"]), "parcels": float(row["Parcels"])},
        "windows": [row["Window"]] * bool(row["Window"]),
    }


def large(file: Path, reference: float) -> None:
    def planned(seconds: float) -> tuple[float, float, str]:
        took = _command("solve", file, "--seconds", seconds, "--out", out)
        plan = json.loads(out.read_bytes())
        return plan["cost"], sum(route["km"] for route in plan["routes"]), took

    out = file.with_name("plan.json")
    cost, km, took = planned(SECONDS)
    print(f"{SECONDS} s: {cost:.0f}, {km:.0f} km; the command took {took}")
    print("  simulate:", _command("simulate", file, out))
    print("  sheets:", _command("export", file, out, "--pdf", file.with_name("sheets.pdf")))
    if reference:
        best, least, _ = planned(reference)
        gaps = f"{cost / best - 1:+.1%} and {km / least - 1:+.1%} km"
        print(f"  {reference:g} s: {best:.0f}, {least:.0f} km; {SECONDS} s is {gaps}", flush=True)


def _command(*words: object) -> str:
    began, quiet = time.perf_counter(), subprocess.DEVNULL
    command = [sys.executable, "-m", "gui", *map(str, words)]
    with subprocess.Popen(command, stdout=quiet, stderr=quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{words[0]} has failed")
    return f"{time.perf_counter() - began:.1f} s, {usage.ru_maxrss / 1024:.0f} MB"


def firm(file: Path, reference: float, plain: bool) -> None:
    day = load_day(file, warn=lambda _: None)
    day = day.replace(vehicles=[van.replace(reload_min=20) for van in day.vehicles])
    arcs = build_arcs(day)
    if not plain:
        day = _with_usual_drivers(day, solve(day, arcs, iterations=3000, threads=1).routes)
    best = solve(day, arcs, seconds=reference, stop_early=False).cost if reference else 0
    for seed in (2, 3, 4):
        seen: list[Progress] = []
        plan = solve(
            day, arcs, seconds=SECONDS, seed=seed, stop_early=False, on_progress=seen.append
        )
        gap = f", {plan.cost / best - 1:+.2%} on {reference:g} s" if reference else ""
        rate = seen[-1].iterations / seen[-1].seconds
        print(f"{len(day.customers)} orders: {plan.cost:.2f}{gap}; {rate:,.0f} rebuilds a second")


def _with_usual_drivers(day: Day, routes: Any) -> Day:
    usual = {order: route.vehicle for route in routes for order in route.customers}
    orders = [order.replace(usual_driver=usual.get(order.id, "")) for order in day.customers]
    return day.replace(customers=orders, costs=day.costs.replace(unfamiliar=0.5))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("day", choices=("large", "firm"))
    parser.add_argument("region", type=Path)
    parser.add_argument("sheets", type=Path, nargs="+")
    parser.add_argument("--reference", type=float, help="seconds of the long run; 0 for none")
    parser.add_argument("--plain", action="store_true")
    args = parser.parse_args()
    with TemporaryDirectory() as scratch:
        os.environ["VOLTPLAN_HOME"] = scratch  # so that the user's history is left alone
        for sheet in args.sheets:
            reference = args.reference
            if args.day == "large":
                file = write_day(Path(scratch), args.region, sheet, 16, 2)
                large(file, 60 if reference is None else reference)
            else:
                file = write_day(Path(scratch), args.region, sheet, 6, 5 if args.plain else None)
                firm(file, 120 if reference is None else reference, args.plain)


if __name__ == "__main__":
    main()
