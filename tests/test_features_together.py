"""Features that meet on the command line, on one small day."""

import json
from pathlib import Path

import pytest
import yaml

from solver import cli

QUICK = "--iterations 50 --threads 1"


def voltplan(line):
    return cli.main(line.split(), None)


def write_day(name, orders=("bakery",), **van):
    day = {
        "date": "2027-03-02",
        "depots": [{"id": "hub", "lat": 55.7, "lon": 13.19}],
        "chargers": [{"id": "yard", "lat": 55.7, "lon": 13.19, "power_kw": 11}],
        "vehicles": [{"id": "van", "battery_kwh": 50, "consumption_kwh_per_km": 0.25, **van}],
        "customers": [{"id": id_, "lat": 55.72, "lon": 13.2} for id_ in orders],
    }
    Path(name).write_text(yaml.safe_dump(day), "utf-8")


def plan_day(**van):
    write_day("day.yaml", **van)
    assert voltplan(f"solve day.yaml --out plan.json {QUICK}") == 0


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_an_export_that_is_refused_writes_none_of_its_files(capsys):
    plan_day()
    assert voltplan("export day.yaml plan.json --pdf a --phone p --plugs b --xlsx c") == 2
    assert "parked" in capsys.readouterr().err
    assert not any(Path(name).exists() for name in "apbc")


@pytest.mark.parametrize("name", ["day.yaml", "plan.json", "new.json"])
def test_the_list_of_calls_takes_no_other_files_place(name, capsys):
    plan_day()
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    assert voltplan(f"replan day.yaml plan.json --at 07:00 --out new.json --tell {name}") == 2
    assert f"{name}: this file is named twice" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before


def test_a_report_does_not_take_the_place_of_its_fleet():
    write_day("fleet.json")
    before = Path("fleet.json").read_bytes()
    line = "report --from 2027-03-02 --to 2027-03-02 --fleet fleet.json --out fleet.json"
    assert voltplan(line) == 2
    assert Path("fleet.json").read_bytes() == before


def test_the_same_vans_from_another_evening_show_no_difference():
    plan_day(parked={"since": "17:30", "soc": "80%"})
    assert voltplan("firm record day.yaml plan.json") == 0
    write_day("fleet.yaml", parked={"since": "18:00", "soc": "10%"})
    assert voltplan("report --from 2027-03-02 --to 2027-03-02 --fleet fleet.yaml --out r.json") == 0
    report = json.loads(Path("r.json").read_text("utf-8"))
    assert report["days"] == 1
    assert report["money"] == report["own_fleet"]["money"]


def stops_of(name):
    (route,) = json.loads(Path(name).read_text("utf-8"))["routes"]
    return [stop for stop in route["stops"] if stop["kind"] == "customer"]


@pytest.mark.parametrize("keep", ["most", "order"])
def test_a_door_takes_its_five_minutes_once_after_its_first_order_is_cancelled(keep):
    plan_day(orders="abcde")
    line = f"replan day.yaml plan.json --at 07:00 --cancel a --keep {keep} --out new.json {QUICK}"
    assert voltplan(line) == 0
    stops = stops_of("new.json")
    assert sorted(stop["id"] for stop in stops) == list("bcde")
    assert stops[-1]["departure"] - stops[0]["arrival"] == pytest.approx(300)
