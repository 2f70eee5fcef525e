"""Every kept plan is feasible, and beats the table that it names."""

import json
from pathlib import Path

import pytest

from benchmarks.record_files import record_plan
from benchmarks.sets import SETS
from solver import build_arcs, load_day
from solver.engine import Problem

RECORDS = sorted((Path(__file__).parents[1] / "benchmarks" / "records").glob("*/*.json"))


@pytest.mark.parametrize("file", RECORDS, ids=lambda file: file.stem)
def test_record(data, file):
    record, benchmark = json.loads(file.read_text(encoding="utf-8")), SETS[file.parent.name]
    (instance,) = (each for each in benchmark.instances(data) if each.name == file.stem)
    day = load_day(instance.path)
    plan = record_plan(Problem(day, build_arcs(day)), record)
    assert plan.feasible and not plan.unassigned
    assert plan.cost == pytest.approx(record["cost"])
    assert (record["beats"]["table"], record["beats"]["value"]) == (benchmark.table, instance.value)
    vans = len(plan.routes) if day.benchmark.vehicles_first else instance.vehicles
    assert (vans, plan.cost) < (instance.vehicles, instance.value)
