"""The time at a stop, shared doors, and parking and walking."""

import random

import numpy as np
import pytest

from solver import build_arcs, solve
from solver.analysis.simulation import simulate
from solver.engine import Problem
from solver.engine.sites import Walk
from solver.kernel import Pricer
from solver.model import Customer, Day, InputError
from solver.model.service import Service
from solver.storage.day_file import day_from_text, day_to_text
from solver.storage.presets import load_costs
from tests.analysis.days import VAN, at, day_of, plan_of, random_day, stop_of

STILL = {"time_sd": 0, "day_time_sd": 0}
PER_PARCEL = {"stop_min": 2, "per": {"parcels": 0.5, "kg": 0.1}}
HEAD = "depots: [{id: hub, lat: 55.7, lon: 13.2}]\nvehicles: [{id: v, electric: false}]\n"


def calls(plan):
    return [stop for route in plan.routes for stop in route.stops if stop.kind == "customer"]


def minutes_standing(plan):
    return sum(stop.departure - stop.arrival - stop.wait for stop in calls(plan)) / 60


def test_the_goods_give_the_time_unless_the_order_has_its_own():
    orders = [
        at("a", 1, demand={"parcels": 4, "kg": 10}, collect={"parcels": 2}),
        at("b", 2, demand={"parcels": 4}, service_min=5),
        at("c", 3),
        at("shop", 4),
        at("d", 5, demand={"parcels": 8}, pickup="shop"),
    ]
    plan = solve(day_of(orders, service=PER_PARCEL))
    taken = {stop.id: (stop.departure - stop.start) / 60 for stop in calls(plan)}
    assert taken == pytest.approx({"a": 2 + 3 + 1, "b": 5, "c": 2, "shop": 6, "d": 6})


def test_a_stated_five_minutes_stays_stated_and_a_missing_time_missing():
    day = day_of([at("a", 1, service_min=5), at("b", 2)], service="parcels")
    copies = (
        day_from_text(day_to_text(day)),
        Day.model_validate_json(day.model_dump_json()),
        day.replace(customers=[order.replace(notes="") for order in day.customers]),
    )
    for copy in copies:
        assert [(o.service_min, o.has_own_time) for o in copy.customers] == [(5, True), (5, False)]
        assert copy == day
    assert day.customers[1] != day.customers[1].replace(service_min=5)
    assert not day.customers[0].replace(service_min=None).has_own_time


def test_presets_are_read_by_name_and_can_be_amended():
    assert day_from_text(f"{HEAD}service: Parcels").service.per == {"parcels": 0.87}
    amended = day_from_text(f"{HEAD}service: {{preset: bulky, stop_min: 12}}").service
    assert (amended.stop_min, amended.per["kg"]) == (12, 0.05)
    assert Service.model_validate("groceries").goods_min({"kg": 20}) == 5.9


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("pizza", "no preset 'pizza'; choose from parcels, groceries, bulky"),
        ("{stop_min: -1}", "service.stop_min"),
        ("{stop: 1}", "unknown key 'stop'"),
        ("[1, 2]", "service"),
    ],
)
def test_a_faulty_service_is_named(given, cause):
    with pytest.raises(InputError, match=cause) as caught:
        day_from_text(f"{HEAD}service: {given}")
    assert "line 3" in str(caught.value)


@pytest.mark.parametrize(
    ("second", "service", "minutes"),
    [
        ({}, None, 5),
        ({"demand": {"parcels": 2}}, PER_PARCEL, 3),
        ({"service_min": 5}, None, 10),
        ({"address": "Mill Lane 1, 222 20 Lund"}, None, 5),
        ({"address": "Mill Lane 3"}, None, 10),
    ],
)
def test_orders_at_one_door_share_the_stop(second, service, minutes):
    orders = [
        at("a", 2, address="Mill Lane 1"),
        at("far", 1, 1, service_min=0),
        at("b", 2, **second),
    ]
    plan = solve(day_of(orders, service=service))
    assert minutes_standing(plan) == pytest.approx(minutes)
    assert stop_of(plan, "a").site == stop_of(plan, "b").site != stop_of(plan, "far").site


TWO_VANS = [VAN | {"id": id_, "skills": [id_], "capacity": {"kg": 100}} for id_ in ("x", "y")]


@pytest.mark.parametrize("apart_km", [0, 0.01])
@pytest.mark.parametrize(
    ("first", "second", "locks"),
    [
        ({"windows": ["09:00-10:00"]}, {"windows": ["14:00-15:00"]}, []),
        ({"demand": {"kg": 80}}, {"demand": {"kg": 25}}, []),
        ({"skills": ["x"]}, {"skills": ["y"]}, []),
        ({}, {}, [{"vehicle": "x", "stops": ["a"]}, {"vehicle": "y", "stops": ["b"]}]),
    ],
)
def test_orders_that_cannot_share_a_visit_each_get_their_own(first, second, locks, apart_km):
    orders = [at("a", 2, **first), at("b", 2 + apart_km, **second)]
    plan = solve(day_of(orders, TWO_VANS, locks=locks, rules={"walk_m": 80}))
    assert plan.feasible and not plan.unassigned
    assert [(stop.departure - stop.start, stop.walk_m) for stop in calls(plan)] == [(300, 0)] * 2


def test_a_near_door_is_walked_to_where_that_is_quicker():
    orders = [at(id_, 2 + km, parking_min=2) for id_, km in (("a", 0), ("b", 0.039), ("c", 0.2))]
    driven, walked = (solve(day_of(orders, rules={"walk_m": m})) for m in (0, 80))
    (on_foot,) = [stop for stop in calls(walked) if stop.parked_at]
    van = stop_of(walked, "a" if on_foot.id == "b" else "b")
    assert (on_foot.parked_at, on_foot.site) == ((van.lat, van.lon), van.site)
    assert on_foot.walk_m == pytest.approx(39, abs=0.2)
    # Two parkings, three doors, and twice 39 m x 1.2 at 1.3 m/s.
    assert minutes_standing(walked) == pytest.approx(2 * 2 + 3 * 5 + 72 / 60, abs=0.01)
    assert walked.routes[0].duration < driven.routes[0].duration


@pytest.mark.parametrize("more", [{}, {"parking_min": 5, "demand": {"kg": 60}}])
def test_the_van_is_moved_if_that_is_quicker_or_the_goods_are_heavy(more):
    plan = solve(day_of([at("a", 2, **more), at("b", 2.07, **more)], rules={"walk_m": 80}))
    assert len({stop.site for stop in calls(plan)}) == 2


def test_a_house_far_from_the_road_is_reached_within_its_window():
    day = day_of([at("farm", 2, windows=["10:00-11:00"])])
    arcs = build_arcs(day)
    arcs = type(arcs)(**vars(arcs) | {"on_foot": {1: (55.705, 13.23, 650.0)}})
    stop = stop_of(plan_of(day, arcs, {"van": ["farm"]}), "farm")
    assert Walk((0, 0), 650).seconds == pytest.approx(600)
    assert (stop.parked_at, stop.walk_m) == ((55.705, 13.23), 650)
    assert (stop.departure - stop.start, stop.slack) == pytest.approx((300 + 1200, 3000))


@pytest.mark.parametrize("seed", range(12))
def test_kernel_engine_and_simulation_agree_on_crowded_streets(seed):
    draw = random.Random(seed)
    orders = [
        at(f"c{n}", 1 + draw.randrange(8) * 0.03, demand={"parcels": draw.randint(1, 4)})
        | draw.choice([{}, {}, {"service_min": 3}, {"windows": ["09:00-12:00"]}])
        | {"parking_min": draw.choice((0, 2))}
        for n in range(10)
    ]
    spread = STILL | {"service_sd": 0, "day_service_sd": 0}
    day = day_of(orders, service="parcels", rules={"walk_m": 60}, spread=spread)
    arcs = build_arcs(day)
    problem, plan = Problem(day, arcs), solve(day, arcs)
    (route,) = plan.routes
    assert sorted(route.customers) == sorted(order["id"] for order in orders)
    assert all(stop.walk_m <= 60 for stop in route.stops)
    nodes = [problem.node("customer", id_) for id_ in route.customers]
    assert Pricer(problem).price(0, nodes) == pytest.approx(route.cost)
    assert simulate(day, arcs, plan, runs=2).vans[0].stops[-1].arrival.high == pytest.approx(
        route.end
    )


def test_stops_vary_only_on_a_day_that_states_its_service():
    def width(**more):
        day = day_of([at(f"c{n}", n + 1) for n in range(4)], spread=STILL, **more)
        arcs = build_arcs(day)
        plan = plan_of(day, arcs, {"van": [order.id for order in day.customers]})
        home = simulate(day, arcs, plan, runs=20_000).vans[0].stops[-1].arrival
        return home.high - home.low

    assert width() == pytest.approx(0, abs=1e-6)
    # Four stops of 120 s: 0.62 / 2 by stop and 0.17 by day, and 3.29 deviations in the band.
    assert width(service={"stop_min": 2}) == pytest.approx(
        3.29 * 480 * np.hypot(0.31, 0.17), rel=0.08
    )


def test_a_customer_is_still_built_as_programs_build_it():
    assert Customer(id="a", lat=1, lon=2).service_min * 60 == 300


@pytest.mark.parametrize("seed", range(10))
def test_a_day_without_service_or_shared_doors_keeps_its_times_and_arcs(seed):
    day = random_day(seed)
    arcs = build_arcs(day)
    problem = Problem(day, arcs)
    assert problem.node_arcs is arcs or any(order.split for order in day.customers)
    for node in problem.customers:
        order = problem.customer(node)
        assert problem.service_seconds(node) == order.service_min * 60
        assert problem.parking_seconds(0, node) == order.parking_min * 60


def test_a_door_is_one_visit_also_where_only_distance_counts():
    orders = [at(f"c{n}", n % 4 + 1, n % 2) for n in range(16)]
    plan = solve(day_of(orders, costs=load_costs("shortest-distance")))
    assert minutes_standing(plan) == pytest.approx(4 * 5)
