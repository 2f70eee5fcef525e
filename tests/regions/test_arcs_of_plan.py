"""Simulating a large day measures only the roads within its routes."""

import random

import pytest

from solver import build_arcs, solve
from solver.arcs import building
from solver.engine import Problem, reprice
from solver.model import Day


def test_a_plan_costs_the_same_on_its_own_arcs(liechtenstein, monkeypatch):
    monkeypatch.setattr(building, "_LARGE_DAY", 10)
    dice = random.Random(1)
    orders = [
        {"id": n, "lat": dice.uniform(47.13, 47.17), "lon": dice.uniform(9.507, 9.52)}
        | {"demand": {"kg": 10}}
        for n in range(40)
    ]
    van = {"id": "van", "count": 3, "battery_kwh": 40, "consumption_kwh_per_km": 0.2}
    day = Day.model_validate(
        {
            "depots": [{"id": "hub", "lat": 47.17, "lon": 9.508}],
            "vehicles": [van | {"capacity": {"kg": 120}}],
            "customers": orders,
            "arcs": {"source": "roads", "region": str(liechtenstein.folder)},
        }
    )
    arcs = build_arcs(day)
    plan = solve(day, arcs, iterations=200, threads=1)
    own = building.arcs_of_plan(day, plan)
    assert plan.unassigned
    assert (own.km != arcs.km).any()
    assert reprice(Problem(day, own), plan).cost == pytest.approx(plan.cost, rel=1e-9)
