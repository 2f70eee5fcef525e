"""Charging and pricing against routes that others have published."""

import csv
import json
from xml.etree import ElementTree

import pytest

from solver import build_arcs, load_day
from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.kernel import Pricer


def problem_in(path):
    day = load_day(path)
    problem = Problem(day, build_arcs(day))
    return problem, {point.id: node for node, point in enumerate(day.points)}


def test_charging_is_optimal_on_all_fixed_routes_of_frvcpy(data):
    folder = data / "benchmarks" / "frvcp"
    problem, node_of = problem_in(folder / "vrprep-instance.xml")
    pricer, cases = Pricer(problem), json.loads((folder / "testdata.json").read_text())
    assert len(cases) == 133
    for name, case in cases.items():
        nodes = [node_of[str(id_)] for id_ in case["route"][1:-1]]
        (route,) = evaluate(problem, [pricer.plan(0, "van-1", nodes)]).routes
        assert route.feasible
        assert route.duration / 3600 == pytest.approx(case["obj"], abs=1e-5), name


def test_montoyas_reference_solutions_reprice_to_their_values(data):
    folder = data / "benchmarks" / "montoya"
    rows = list(csv.DictReader((folder / "best_known.csv").read_text().splitlines()))
    assert len(rows) == 120
    for row in rows:
        problem, node_of = problem_in(folder / f"{row['instance']}.xml")
        pricer, itineraries = Pricer(problem), []
        routes = ElementTree.parse(folder / "solutions" / f"{row['instance']}.xml").iter("route")
        for van, route in zip(problem.fleets[0].vans, routes, strict=False):
            stops = [(node_of[n.get("id")], n.findtext("charge")) for n in route.iter("node")]
            visits = (Visit(n, float(wh) / 1000, n) if wh else Visit(n) for n, wh in stops)
            itineraries.append(Itinerary(van, 0.0, tuple(visits)))
        plan = evaluate(problem, itineraries)
        assert plan.cost == pytest.approx(float(row["value"]), abs=1e-5), row["instance"]
        assert not plan.unassigned
        # The kernel's own charging is never worse than the published one.
        for route in plan.routes:
            nodes = [node_of[id_] for id_ in route.customers]
            assert pricer.price(0, nodes) <= route.cost + 1e-5, (row["instance"], route.customers)
