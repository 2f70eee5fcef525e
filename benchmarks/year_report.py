"""Times the report on a year of 250 recorded days of 200 orders, and the replay of twenty."""

import datetime
import os
import random
import sys
import tempfile
import time

from solver import solve
from solver.firm.recorded import RecordedDays
from solver.firm.store import Firm
from solver.model import Day
from solver.week.another_fleet import changed_fleet, with_another_fleet
from solver.week.report import report_on

FIRST = datetime.date(2027, 1, 1)


def a_day(seed: int) -> Day:
    dice = random.Random(seed)
    orders = [
        {"id": n, "name": f"Shop {n}", "lat": dice.gauss(55.7, 0.04), "lon": dice.gauss(13.2, 0.07)}
        | {"demand": {"kg": dice.randrange(1, 15)}, "account": f"Account {n % 9}", "price": 9}
        | ({"windows": ["08:00-12:00"]} if n % 6 == 0 else {})
        for n in range(200)
    ]
    van = {"id": "van", "count": 6, "battery_kwh": 45, "consumption_kwh_per_km": 0.22}
    van |= {"capacity": {"kg": 600}, "reload_min": 15, "break": {}}
    depots = [{"id": "hub", "lat": 55.7, "lon": 13.2}]
    return Day.model_validate(
        {"depots": depots, "vehicles": [van], "customers": orders, "rules": {"confidence": 0.995}}
    )


def main() -> int:
    planned = [(day, solve(day, iterations=200)) for day in map(a_day, range(20))]
    dates = [FIRST + datetime.timedelta(n) for n in range(250)]
    for number, date in enumerate(dates):
        day, plan = planned[number % len(planned)]
        RecordedDays().keep(day.replace(date=date), plan)
    began = time.perf_counter()
    orders = report_on(Firm(), FIRST, dates[-1]).as_json()["orders"]
    reported = time.perf_counter()
    other = with_another_fleet(
        Firm(), FIRST, dates[19], changed_fleet({"van-1": "Ford E-Transit 68 kWh"})
    )
    seconds = reported - began, time.perf_counter() - reported
    print(
        f"{orders:,} orders reported in {seconds[0]:.1f} s; {len(other.ledgers)} days replayed in "
        f"{seconds[1]:.0f} s"
    )
    return seconds[0] > 3 or seconds[1] > 60


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["VOLTPLAN_HOME"] = home
        sys.exit(main())
