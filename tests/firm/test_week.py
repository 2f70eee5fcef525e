"""The report on the recorded days, and the same days with another fleet."""

import datetime
import json
import random
import threading

import openpyxl
import pytest

from solver import save_day, solve
from solver.analysis.replan import Changes, replan
from solver.cli import main
from solver.firm.backup import back_up, restore
from solver.firm.erasing import erasure_of
from solver.firm.history import History
from solver.firm.learning.evenings import EVENINGS, Answer, Evening
from solver.firm.recorded import RecordedDays
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm
from solver.firm.stores import erase
from solver.model import Cancelled
from solver.model.job_control import JobControl
from solver.week import another_fleet
from solver.week.another_fleet import changed_fleet, with_another_fleet
from solver.week.report import report_on
from tests.analysis.days import HOUR, VAN, at, day_of
from tests.firm.firms import MONDAY, TUESDAY, WEDNESDAY

ACCOUNTS = ("=Printwerk", "Web shop", "")
VANS = [
    VAN | {"id": id_, "driver": name, "capacity": {"kg": 70}}
    for id_, name in (("a", "Kim"), ("b", "Alex"))
]


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(another_fleet, "SEARCH", another_fleet.SEARCH.replace(iterations=100))


def recorded(date, reach=12):
    dice = random.Random(date.day)
    orders = [
        at(
            f"{n}",
            dice.uniform(-reach, reach),
            dice.uniform(-reach, reach),
            name=f"Shop {n}x",
            demand={"kg": 10},
        )
        | {"account": ACCOUNTS[n % 3], "price": 10 + n}
        for n in range(12)
    ]
    day = day_of(orders, VANS, date=date)
    return RecordedDays().keep(day, solve(day))


def report(tmp_path, *more, suffix="json"):
    out = tmp_path / f"report.{suffix}"
    assert (
        main(
            ["report", "--from", str(MONDAY), "--to", str(WEDNESDAY), "--out", str(out), *more],
            None,
        )
        == 0
    )
    return json.loads(out.read_text("utf-8")) if suffix == "json" else out


def test_the_report_is_the_sum_of_the_days_and_each_counts_once(tmp_path):
    monday, wednesday = recorded(MONDAY), recorded(WEDNESDAY)
    day, plan = monday.day, monday.plan
    for changes in (
        Changes(at="08:01", cancelled=[plan.routes[0].customers[-1]]),
        Changes(at="08:30", vans_out=["a"]),
    ):
        new = replan(day, plan, changes)
        day, plan = new.day, RecordedDays().keep(new.day, new.plan).plan
    found, routes = report(tmp_path), [*plan.routes, *wednesday.plan.routes]
    served = [int(id_) for route in routes for id_ in route.customers if id_.isdigit()]
    assert (found["days"], found["orders"], found["no_record"]) == (2, 23, [str(TUESDAY)])
    assert (found["unserved"], found["revenue"]) == (23 - len(served), sum(10 + n for n in served))
    assert found["money"] == pytest.approx(plan.cost + wednesday.plan.cost)
    assert found["km"] == pytest.approx(sum(route.km for route in routes))
    assert found["kwh"] == pytest.approx(sum(stop.kwh for route in routes for stop in route.stops))
    for key in ("money", "revenue", "orders", "co2_kg"):
        assert sum(row[key] for row in found["accounts"]) == pytest.approx(found[key])
    assert found["co2_kg"] == pytest.approx(0.25 * found["kwh"])
    hours = sum(route.duration for route in routes if route.vehicle == "b") / HOUR
    assert [found["drivers"][0][key] for key in ("driver", "days", "hours")] == [
        "Alex",
        2,
        pytest.approx(hours),
    ]

    assert erase(Firm(), History(), erasure_of(Firm(), [], "Shop 3x")) == 0
    assert "Shop 3x" not in str(RecordedDays().on(MONDAY)) and report(tmp_path) == found


def test_what_the_evening_reported_replaces_the_plan():
    plan = recorded(MONDAY).plan
    route = plan.routes[0]
    answer = Answer(van="a", home=route.end + HOUR, km=route.km + 10, soc=0.5)
    Firm().put(EVENINGS, str(MONDAY), Evening(answers=[answer]))
    found = report_on(Firm(), MONDAY, MONDAY)
    van, more_kwh = found.by_van()[0], 20 - sum(stop.kwh for stop in route.stops)
    assert (van["kwh"], van["lowest_soc"], van["km_only_planned"]) == (20, 0.5, 0)
    assert found.totals()["money"] == pytest.approx(plan.cost + 28 + 1.2 + 0.2 * more_kwh)
    assert [driver["hours_only_planned"] for driver in found.by_driver()] == [1, 0]


def test_a_far_lone_order_costs_more_than_one_in_a_dense_street():
    day = day_of([*(at(f"{n}", 3 + n / 50) for n in range(10)), at("far", 25)], date=MONDAY)
    plan = RecordedDays().keep(day, solve(day)).plan
    *street, far = (order.money for order in report_on(Firm(), MONDAY, MONDAY).ledgers[0].orders)
    assert far > 10 * max(street) and min(street) >= 28 * 5 / 60
    assert far + sum(street) == pytest.approx(plan.cost)


def test_too_small_a_battery_shows_its_failing_days(tmp_path):
    day, before = recorded(MONDAY, reach=4).day, recorded(TUESDAY, reach=25)
    save_day(day, same := tmp_path / "same.yaml")
    save_day(
        day.replace(vehicles=[van | {"battery_kwh": 14} for van in VANS]),
        small := tmp_path / "small.yaml",
    )
    found = report(tmp_path, "--fleet", str(same))
    assert found.pop("own_fleet") == found
    found = report(tmp_path, "--fleet", str(small))
    assert (found["failing"], found["own_fleet"]["failing"]) == ([str(TUESDAY)], [])
    assert report(tmp_path, "--fleet", str(same), "--cold")["kwh"] > found["own_fleet"]["kwh"]
    assert RecordedDays().on(TUESDAY) == before


def test_vans_are_dropped_swapped_and_added_and_the_work_can_be_stopped():
    day, model = recorded(MONDAY).day, "Ford E-Transit 68 kWh"
    kim, extra = changed_fleet({"a": model, "b": None}, [model])(day)
    assert (kim.driver, kim.battery_kwh, extra.driver) == (
        "Kim",
        extra.battery_kwh,
        "",
    ) and kim.battery_kwh > 60
    assert (
        with_another_fleet(Firm(), MONDAY, MONDAY, changed_fleet({"b": None})).totals()["unserved"]
        == 5
    )
    (cancel := threading.Event()).set()
    with pytest.raises(Cancelled):
        with_another_fleet(Firm(), MONDAY, MONDAY, changed_fleet({}), job=JobControl(None, cancel))


def test_the_workbook_has_real_dates_and_numbers_and_text_stays_text(tmp_path):
    recorded(MONDAY)
    book = openpyxl.load_workbook(report(tmp_path, suffix="xlsx"))
    account, orders, *_ = book["Accounts"][2]
    assert (account.value, account.data_type, orders.value) == ("=Printwerk", "s", 4)
    assert book["Days"]["A2"].value == datetime.datetime(2027, 3, 1)
    assert report(tmp_path, suffix="pdf").read_bytes().startswith(b"%PDF")


def test_the_backup_holds_the_recorded_days(tmp_path):
    save_as_firm(Firm(), recorded(MONDAY).day)
    back_up(Firm(), tmp_path / "firm.voltplan")
    restore(other := Firm(tmp_path / "other"), tmp_path / "firm.voltplan")
    assert report_on(other, MONDAY, MONDAY).as_json() == report_on(Firm(), MONDAY, MONDAY).as_json()


@pytest.mark.parametrize(("first", "name"), [("2027-03-09", "r.json"), ("2027-03-01", "r.txt")])
def test_bad_input_is_refused(tmp_path, first, name):
    assert (
        main(["report", "--from", first, "--to", "2027-03-05", "--out", str(tmp_path / name)], None)
        == 2
    )
