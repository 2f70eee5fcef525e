"""The buffer against the simulation, and the simulation against sums done by hand."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from benchmarks import main_job
from solver.analysis.simulation import simulate
from solver.analysis.simulation.outlook import outlook
from solver.analysis.simulation.tally import home_days
from solver.model import Energy
from solver.model.arcs import Hills
from solver.model.spread import Spread
from solver.search import solve
from tests.analysis.days import VAN, at, day_of, paper_arcs, plan_of

STEADY = Spread(time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0)


@pytest.mark.parametrize("confidence", [0.95, 0.995])
@pytest.mark.parametrize("stops", [1, 60])
@pytest.mark.parametrize(("km", "reserve"), [(240, 0.02), (180, 0), (240, 0.1), (400, 0.1)])
def test_the_confidence_is_borne_out_with_little_to_spare(confidence, stops, km, reserve):
    """Each stretch between chargers is planned down to its buffer."""
    orders = [at(f"c{n}", km * (n + 1) // stops, service_min=0) for n in range(stops)]
    chargers = [at(f"s{east}", east, power_kw=150) for east in range(40, km, 60)]
    van = VAN | {"min_soc": reserve, "shift": "02:00-23:00"}
    day = day_of(orders, [van], chargers=chargers, rules={"confidence": confidence})
    arcs = paper_arcs(day)
    plan = solve(day, arcs, iterations=5)
    assert plan.feasible and not plan.unassigned
    (risk,) = simulate(day, arcs, plan).vans
    assert risk.flat <= 1 - confidence
    (hungrier,) = simulate(day, arcs, plan, Spread(energy_mean=1.08)).vans
    assert reserve == 0.1 or hungrier.flat > 1 - confidence  # a large reserve may ask for more


@pytest.mark.parametrize("legs", [2, 100])
@pytest.mark.parametrize("kwh", [10, 40])
def test_a_van_that_cannot_charge_keeps_just_enough(legs, kwh):
    buffer = Spread().energy_buffer(0.995, 0, only_kwh=kwh)
    orders = [at(f"c{n}", n + 1, service_min=0) for n in range(legs - 1)]
    day = day_of(orders, [VAN | {"battery_kwh": kwh, "min_soc": 0}])
    arcs = paper_arcs(day)
    arcs = replace(arcs, energy={"van": Energy(arcs.km * kwh / (1 + buffer) / (2 * legs - 2))})
    plan = plan_of(day, arcs, {"van": [order["id"] for order in orders]})
    assert 0.002 < simulate(day, arcs, plan, runs=20_000).vans[0].flat <= 0.005


def test_a_leg_is_skewed_and_varies_less_when_it_is_long():
    day = day_of([at("near", 5), at("far", 85)])
    arcs = paper_arcs(day)
    for stop, minutes, sd in (("near", 5, 0.4), ("far", 85, 0.4 / 17**0.4)):
        plan = plan_of(day, arcs, {"van": [stop]})
        (van,) = simulate(day, arcs, plan, STEADY.replace(time_sd=0.4), runs=50_000).vans
        sigma = np.sqrt(np.log(1 + sd**2))
        scores = np.array([NormalDist().inv_cdf(share) for share in (0.05, 0.5, 0.95)])
        driven = (np.array(van.stops[1].arrival) - plan.routes[0].stops[0].departure) / 60
        assert driven == pytest.approx(minutes * np.exp(sigma * scores - sigma**2 / 2), rel=0.015)


def test_a_van_can_run_flat_on_a_pass_though_it_would_arrive_with_charge():
    day = day_of([at("beyond", 10)], [VAN | {"start_soc": 0.25, "min_soc": 0}])
    flat = paper_arcs(day)
    zeros, dip = np.zeros((2, 2)), np.array([[0, 6.0], [0, 0]])
    energy = Energy(flat.energy["van"].kwh, hills=Hills(zeros, dip, zeros, zeros, zeros))
    arcs = replace(flat, energy={"van": energy})
    plan = plan_of(day, arcs, {"van": ["beyond"]})
    # Of 10 kWh, the pass takes 8 and the leg 2. At 1.3 times that, the pass takes 10.4.
    for energy_factor, runs_flat in ((1.2, 0), (1.3, 1)):
        (van,) = simulate(day, arcs, plan, STEADY.replace(energy_mean=energy_factor), runs=1).vans
        assert van.flat == runs_flat
        assert van.stops[1].soc_arrival.median == pytest.approx((10 - 2 * energy_factor) / 40)


def test_a_driver_who_has_enough_does_not_plug_in():
    day = day_of([at("a", 60)], chargers=[at("plug", 50)])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van": [("plug", 1), "a"]})
    (van,) = simulate(day, arcs, plan, STEADY.replace(energy_mean=0.8), runs=1).vans
    assert van.stops[1].departure == van.stops[1].arrival
    assert van.stops[1].soc_departure.median == pytest.approx(32 / 40)


def test_the_outlook_names_the_van_at_risk_and_counts_late_stops():
    late = [at(f"c{n}", 5, windows=["07:00-08:00"]) for n in range(2)]
    day = day_of([at("far", 101), *late], [VAN | {"count": 3}])
    arcs = paper_arcs(day)
    plan = plan_of(day, arcs, {"van-1": ["c0"], "van-2": ["far"], "van-3": ["c1"]})
    assert outlook(simulate(day, arcs, plan, STEADY, runs=1)) == (
        "van-2 gets home on 0 of 100 days, the others on at least 99.9. "
        "About 2 stops are likely to be late."
    )
    assert [home_days(flat) for flat in (0.0051, 0.005, 0.029)] == ["99.4", "99.5", "97"]


def test_the_main_job_bears_out_its_confidence(data, tmp_path):
    main_job.prepare(data, tmp_path)
    plan, report = main_job.plan(tmp_path, 45, "--iterations=200", "--threads=1")
    assert plan["feasible"] and not plan["unassigned"]
    assert 0 < max(van["flat"] for van in report["vans"]) <= 1 - main_job.CONFIDENCE
    assert any(stop["kwh"] < 0 for route in plan["routes"] for stop in route["stops"])
    assert all((tmp_path / f"45.{kind}").stat().st_size for kind in main_job.EXPORTS)
