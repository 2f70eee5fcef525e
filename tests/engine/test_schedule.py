"""Times, charge, load and cost against figures worked out by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.engine.curves import charging_curve
from solver.engine.features import hooks
from solver.engine.legs import profile_of
from solver.model import Charger, CostFunction, Costs, InputError, Margin, Period, Vehicle
from solver.model.costs import MEASURES
from tests.days import at, charger, clock, day_of, drive, plane_arcs, problem_of, stop, van


def kinds(route):
    return [(violation.kind, violation.hard) for violation in route.violations]


def test_a_plain_round_trip():
    route = drive(day_of([stop("a", 30, service_min=10, parking_min=5)]), "a")
    _, customer, home = route.stops
    assert (customer.arrival, customer.start) == approx((clock(8, 30), clock(8, 35)))
    assert home.arrival == approx(clock(9, 15))
    assert (customer.soc_arrival, home.soc_arrival) == approx((0.85, 0.7))
    # 1.25 h at 28, 60 km at 0.12 and 12 kWh at 0.20.
    assert route.costs == approx({"vehicle": 40, "time": 35, "distance": 7.2, "energy": 2.4})


def test_a_charge_takes_the_curves_time_and_the_plug_in_overhead():
    day = day_of(
        [stop("a", 150)],
        [van(plug_in_min=4)],
        chargers=[{"id": "s", **at(100), "curve": [[0, 0], [0.75, 30], [1, 60]]}],
    )
    route = drive(day, ("s", 20), "a", ("s", 0))
    # From 50% to 75% takes 10 min, and from there to full 30 min.
    assert route.stops[1].departure - route.stops[1].arrival == approx(44 * 60)
    assert route.costs["charging"] == approx(20 * 0.55)
    assert route.feasible


def test_running_flat_is_never_feasible_however_soft_the_reserve():
    day = day_of([stop("a", 110)], costs={"battery": {"rate": 1}})
    assert kinds(drive(day, "a")) == [("flat", True)]


def test_a_soft_reserve_is_priced_by_the_deepest_dip():
    costs = {"battery": {"rate": 2, "power": 2, "jump": 5}}
    route = drive(day_of([stop("a", 93)], [van(min_soc=0.1)], costs=costs), "a")
    assert route.costs["battery"] == approx(5 + 2 * 3**2)  # home with 7%
    assert kinds(route) == [("battery", False)]


def test_payload_adds_energy_only_while_it_is_on_board():
    day = day_of([stop("a", 10, demand={"kg": 500})])
    problem = Problem(day, plane_arcs(day, kwh_per_kg_km=1e-4))
    (route,) = evaluate(
        problem, [Itinerary("van", clock(8), (Visit(0), Visit(1), Visit(0)))]
    ).routes
    assert [stop.kwh for stop in route.stops] == approx([0, 2.5, 2])


def test_load_follows_deliveries_collections_pairs_and_reloads():
    customers = [
        stop("a", 1, demand={"kg": 10}, collect={"kg": 3}),
        stop("from", 2),
        stop("b", 3, demand={"kg": 20}),
        stop("to", 4, demand={"kg": 5}, pickup="from"),
    ]
    route = drive(day_of(customers, [van(reload_min=0)]), "a", "from", "hub", "b", "to")
    assert [stop.load["kg"] for stop in route.stops] == [10, 3, 8, 25, 5, 0, 0]


@pytest.mark.parametrize(
    ("km", "start", "late"),
    [(30, clock(9), 0), (124, clock(10, 4), 240), (140, clock(14), 0)],
)
def test_several_windows(km, start, late):
    day = day_of([stop("a", km, windows=["09:00-10:00", "14:00-15:00"])], [van(battery_kwh=99)])
    served = drive(day, "a").stops[1]
    assert (served.start, served.late) == approx((start, late))


def test_a_night_shift_serves_a_window_after_midnight():
    day = day_of([stop("a", 10, windows=["01:00-02:00"])], [van(shift="22:00-06:00")])
    assert drive(day, "a", departure=clock(22)).stops[1].start == clock(25)


def test_overtime_balance_and_time_in_hand():
    costs = {"balance": 10, "time_margin": {"cost": 600, "half": 120}}
    short = drive(day_of([stop("a", 60)], [van(shift="08:00-11:00")], costs=costs), "a")
    assert (short.costs["balance"], short.costs["time_margin"]) == approx((40, 400))
    long = drive(day_of([stop("a", 60)], [van(max_hours=1.75)]), "a")
    assert long.costs["overtime"] == approx(14 / 4)
    assert kinds(long) == [("overtime", False)]


@pytest.mark.parametrize(
    ("fields", "steps", "kind"),
    [
        ({"vehicles": [van(capacity={"kg": 5})]}, ("a", "b"), "load"),
        ({"vehicles": [van(**{"break": {"window": "08:00-08:05"}})]}, ("a", "b"), "break"),
        ({"rules": {"backhauls_last": True}}, ("b", "a"), "order"),
        (
            {"locks": [{"vehicle": "van", "stops": ["b", "a"], "ordered": True}]},
            ("a", "b"),
            "order",
        ),
        ({"locks": [{"vehicle": "van", "stops": ["a"], "closed": True}]}, ("a", "b"), "lock"),
        ({"leg_changes": [{"from": "a", "to": "b", "closed": True}]}, ("a", "b"), "road"),
        ({}, ("a", "hub", "b"), "depot"),
        ({"costs": {"distance": {"limit": 30}}}, ("a", "b"), "distance"),
        ({"chargers": [charger("s", 15, hours=["05:00-06:00"])]}, ("a", ("s", 9e9)), None),
        ({"chargers": [charger("s", 15, closed=True)]}, ("a", ("s", 1)), "charger"),
    ],
)
def test_each_broken_rule_is_named(fields, steps, kind):
    customers = [stop("a", 10, demand={"kg": 6}), stop("b", 20, collect={"kg": 1})]
    route = drive(day_of(customers, **fields), *steps)
    # A charger that is shut is waited for until the next morning, far into overtime.
    assert kinds(route) == [(kind or "overtime", True)]


def test_a_stop_served_twice_is_refused():
    with pytest.raises(InputError, match="'a' is served 2 times"):
        drive(day_of([stop("a", 1)]), "a", "a")


def test_a_day_loads_only_the_features_that_it_uses():
    day = day_of([stop("a", 1)], [{"id": "van", "electric": False}])
    assert [f.__module__.rpartition(".")[2] for f in hooks(day, "evaluate")] == ["driving", "shift"]


def test_like_vans_form_one_fleet():
    day = day_of([], [van(id="a", count=2), van(id="b"), van(id="c", battery_kwh=80)])
    assert [fleet.vans for fleet in problem_of(day).fleets] == [("a-1", "a-2", "b"), ("c",)]


def test_speed_is_integrated_across_periods():
    profile = profile_of([Period(window="08:00-09:00", time=2, energy=1.2)], days=1)
    # 30 slow minutes cover 15 plain ones; the other 45 are driven at full speed.
    assert profile.drive(3600, clock(8, 30)) == approx((75 * 60, 1 + 0.2 / 4))


@given(st.floats(0, 86400), st.floats(0, 7200), st.floats(1, 20000))
def test_leaving_later_never_arrives_earlier(departure, delay, seconds):
    periods = [Period(window="07:00-09:00", time=3), Period(window="22:00-02:00", time=0.5)]
    profile = profile_of(periods, days=1)
    arrivals = [t + profile.drive(seconds, t)[0] for t in (departure, departure + delay)]
    assert arrivals[0] <= arrivals[1] + 1e-6


@pytest.mark.parametrize(
    ("site", "minutes"),
    [
        ({"power_kw": 150}, 8 / 50 * 60),  # the van's limit
        ({"power_kw": 25}, 8 / 25 * 60),  # the charger's
        ({"power_kw": 22}, 8 / (11 * 0.9) * 60),  # AC, through the on-board charger
        ({"power_kw": 150, "plugs": ["chademo", "type2"]}, 8 / (11 * 0.9) * 60),
        ({"power_kw": 150, "plugs": ["ccs"], "plug_kw": {"ccs": 40}}, 8 / 40 * 60),
    ],
)
def test_charging_the_first_fifth_of_a_battery(site, minutes):
    curve = charging_curve(Vehicle(**van(plugs=["ccs"])), Charger(id="s", **at(0), **site))
    assert curve.between(0, 8) / 60 == approx(minutes)


def test_a_vans_own_curve_sets_the_taper():
    vehicle = Vehicle(**van(charge_curve=[(0, 50), (0.8, 50), (0.8001, 10), (1, 10)]))
    curve = charging_curve(vehicle, Charger(id="s", **at(0)))
    assert curve.between(32, 40) / 60 == approx(48)


def test_cost_functions():
    function = CostFunction(threshold=10, jump=5, rate=60, power=2)
    assert [function.price(m, MEASURES["lateness"]) for m in (10, 40)] == approx([0, 5 + 15])
    assert [Margin(cost=600, half=120).price(m) for m in (-5, 0, 120)] == [600, 600, 300]


def test_penalties_are_relaxed_but_lift_no_limit():
    penalties = {"battery": {"rate": 100}, "lateness": {"rate": 100}}
    costs = Costs(penalties=penalties).for_search(relaxation=0.5)
    assert (costs.battery.rate, costs.lateness.rate) == approx((100 * 0.55**2, 55))
    assert (costs.battery.ceiling, costs.lateness.ceiling) == (0, 15)
