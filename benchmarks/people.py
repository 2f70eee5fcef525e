"""Steady drivers over a week, and re-plans that keep their word.

    python -m benchmarks.people weeks REGION FOLDER...   each folder holds a week of order sheets
    python -m benchmarks.people replans REGION SHEET...
    python -m benchmarks.people year REGION SHEET        reading 250 recorded days

Sheets are named after their dates. The firm is invented: five drivers at a depot in Schaan.
"""

import argparse
import datetime
import random
import tempfile
import time
from collections import Counter
from pathlib import Path

from solver.analysis.promises import promises_of
from solver.analysis.replan import Changes, Replanned, replan
from solver.analysis.replan.offers import offers
from solver.analysis.steadiness import familiar_share
from solver.firm.new_day import new_day
from solver.firm.recorded import RecordedDays
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm
from solver.firm.usual_drivers import Habits, with_usual_drivers
from solver.importing.orders import load_customers
from solver.model import Customer, Day, Plan, Stop, Window
from solver.model.clock import HOUR
from solver.regions.geometry import metres_between
from solver.search import solve

DRIVERS = ("Kim", "Alex", "Sam", "Robin", "Toni")
VAN = {"battery_kwh": 60, "consumption_kwh_per_km": 0.22, "shift": "08:00-17:00", "reload_min": 15}


def firms_day(args: argparse.Namespace) -> Day:
    load = {"capacity": {"kg": 800, "parcels": 200}}
    return Day.model_validate(
        {
            "depots": [{"id": "depot", "lat": 47.165, "lon": 9.509}],
            "vehicles": [VAN | load | {"id": f"v{n}", "driver": d} for n, d in enumerate(DRIVERS)],
            "arcs": {"source": "roads", "region": args.region} if args.region != "-" else {},
            "search": {"iterations": args.iterations, "threads": 1},
            "costs": {} if args.price is None else {"unfamiliar": args.price},
        }
    )


def with_sheet(day: Day, sheet: Path) -> Day:
    day = day.replace(date=datetime.date.fromisoformat(sheet.stem))
    return day.replace(customers=load_customers(sheet, day))


def visits(plan: Plan) -> list[tuple[str, Stop]]:
    return [(r.vehicle, stop) for r in plan.routes for stop in r.stops if stop.kind == "customer"]


def steadiness(plans: list[Plan]) -> str:
    """Regulars: by the van of their last visit. Ground: by the van most seen within 300 m."""
    last: dict[str, str] = {}
    earlier: list[tuple[str, Stop]] = []
    regulars, ground = [], []
    for today in map(visits, plans):
        for van, stop in today:
            regulars += [last[stop.name] == van] if stop.name in last else []
            here = stop.lat, stop.lon
            near = Counter(
                v for v, old in earlier if metres_between(here, (old.lat, old.lon)) <= 300
            )
            ground += [near[van] == max(near.values())] if near else []
        last |= {stop.name: van for van, stop in today}
        earlier += today
    return f"regulars {sum(regulars) / len(regulars):.1%}, ground {sum(ground) / len(ground):.1%}"


def weeks(args: argparse.Namespace) -> None:
    for folder in args.paths:
        with tempfile.TemporaryDirectory() as home:
            firm, free, steady = Firm(Path(home)), list[Plan](), list[Plan]()
            save_as_firm(firm, firms_day(args))
            for sheet in sorted(folder.glob("*.csv")):
                date = datetime.date.fromisoformat(sheet.stem)
                day = with_sheet(new_day(firm, date), sheet)
                free.append(solve(day))
                day = with_usual_drivers(Habits(firm, date), day)
                steady.append(solve(day) if steady else free[0])
                print(f"  {date}: {familiar_share(day, steady[-1]):.0%} with their usual driver")
                RecordedDays(firm.folder).keep(day, steady[-1])
        more = sum(plan.money for plan in steady) / sum(plan.money for plan in free) - 1
        print(
            f"{folder}: free: {steadiness(free)}; steady: {steadiness(steady)}; {more:+.1%} money"
        )
        print(
            "  vans, free and steady:",
            [(len(a.routes), len(b.routes)) for a, b in zip(free, steady, strict=True)],
        )


def told(what: str, day: Day, plan: Plan, changes: Changes) -> None:
    def figures(new: Replanned) -> str:
        was = {stop.id: van for van, stop in visits(plan) if van not in changes.vans_out}
        moved = sum(was.get(stop.id, van) != van for van, stop in visits(new.plan))
        counts = f"{moved} of {len(was)} moved, {len(new.calls)} to call"
        return f"{counts}, {len(new.plan.unassigned)} unserved, {new.plan.money - plan.money:+.0f}"

    most, free = (replan(day, plan, changes.replace(keep=keep)) for keep in ("most", "nothing"))
    print(f"  {what}: {figures(most)} (free: {figures(free)})", flush=True)


def replans(args: argparse.Namespace) -> None:
    for sheet in args.paths:
        day = with_sheet(firms_day(args), sheet)
        day = day.replace(vehicles=[van.replace(max_stops=args.stops) for van in day.vehicles])
        plan, draw = solve(day), random.Random(sheet.stem)
        day = day.replace(vehicles=firms_day(args).vehicles, promises=promises_of(day, plan))
        used = [route.vehicle for route in plan.routes]
        print(f"{sheet}: {len(day.customers)} orders, {len(used)} vans, {plan.money:.0f}")
        tight = day.replace(vehicles=[van for van in day.vehicles if van.id in used])
        sick = Changes(at=7.5 * HOUR, vans_out=(draw.choice(used),))
        told("sick, with a spare van", day, plan, sick)
        told("sick, with none", tight, plan, sick)
        told("broken down at ten", day, plan, sick.replace(at=10 * HOUR))
        a, b = (order.model_dump(include={"lat", "lon"}) for order in draw.sample(day.customers, 2))
        for by, windows in (("any time", ()), ("by noon", (Window(start=0, end=12 * HOUR),))):
            job = Customer(id="A", **a), Customer(id="B", pickup="A", windows=windows, **b)
            rush = Changes(at=10 * HOUR, new_orders=job)
            told(f"rush job, {by}", day, plan, rush)
            told(f"rush job, {by}, no spare van", tight, plan, rush)
            began = time.process_time()
            found = [(o.van, o.broken, round(o.extra)) for o in offers(day, plan, rush)]
            print(f"    offers in {time.process_time() - began:.2f} s of CPU: {found}")


def year(args: argparse.Namespace) -> None:
    day = with_sheet(firms_day(args), args.paths[0])
    plan, first = solve(day), datetime.date(2027, 1, 1)
    with tempfile.TemporaryDirectory() as home:
        recorded = RecordedDays(Path(home))
        for number in range(250):
            recorded.keep(day.replace(date=first + datetime.timedelta(number)), plan)
        began = time.process_time()
        orders = sum(len(r.day.customers) for r in recorded.between(first, datetime.date.max))
        print(f"{orders} orders read in {time.process_time() - began:.2f} s of CPU")
        print(f"{recorded.path.stat().st_size / 1e6:.1f} MB")


def main() -> None:
    studies = {"weeks": weeks, "replans": replans, "year": year}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("region", help="a prepared region, or - for estimates")
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--iterations", type=int, default=20_000)
    parser.add_argument("--price", type=float, help="of another driver, in place of the usual one")
    parser.add_argument("--stops", type=int, help="most for a van in the morning's plan")
    args = parser.parse_args()
    studies[args.study](args)


if __name__ == "__main__":
    main()
