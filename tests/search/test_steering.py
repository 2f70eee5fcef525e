"""Usual drivers, whole zones, even days, and the posts in the yard."""

import random

import pytest

from solver.model import Lock
from tests.days import charger, clock, day_of, drive, plan_of, stop, van

FLEET = [van(id="one", driver="Ann"), van(id="two", driver="Bo"), van(id="three")]


def served(plan):
    return {route.vehicle: set(route.customers) for route in plan.routes}


def regulars(price, **fields):
    names = {"a": "ann ", "b": "Bo", "c": "three", "d": "Gone"}
    orders = [stop(id_, 10, usual_driver=name) for id_, name in names.items()]
    return day_of(orders, FLEET, costs={"unfamiliar": price}, **fields)


def test_a_usual_driver_is_kept_where_that_is_worth_the_price():
    cheap, steady = plan_of(regulars(2), 200), plan_of(regulars(500), 200)
    assert len(cheap.routes) == 1
    assert cheap.costs["unfamiliar"] == 4 == pytest.approx(cheap.cost - cheap.money)
    assert {van: ids - {"d"} for van, ids in served(steady).items()} == {
        "one": {"a"},
        "two": {"b"},
        "three": {"c"},
    }
    assert "unfamiliar" not in steady.costs


def test_a_driver_who_is_out_costs_nothing_and_no_price_leaves_an_order_out():
    plan = plan_of(regulars(1e6, locks=[Lock(vehicle="two", stops=(), closed=True)]), 200)
    assert not plan.unassigned and "unfamiliar" not in plan.costs
    plan = plan_of(regulars(1e6, locks=[Lock(vehicle="one", stops=("b",))]), 200)
    assert not plan.unassigned and plan.costs["unfamiliar"] == 1e6


def interleaved(**windows):
    zones = {"a1": 10, "b1": 20, "a2": 30, "b2": 40, "c1": 15, "c2": 35}
    orders = [stop(id_, x, zone=id_[0], windows=windows.get(id_, [])) for id_, x in zones.items()]
    return day_of(orders, rules={"whole_zones": True})


def test_zones_are_served_whole_though_that_is_farther():
    (route,) = plan_of(interleaved()).routes
    zones = [id_[0] for id_ in route.customers]
    assert zones[::2] == zones[1::2] and route.km > 80
    assert "zones" not in route.costs
    split = drive(interleaved(), "a1", "c1", "b1", "a2", "c2", "b2")
    assert split.cost - split.money == split.costs["zones"] > 0


def test_a_window_goes_before_a_zone():
    plan = plan_of(interleaved(a1=["08:00-08:10"], b1=["08:20-08:25"], a2=["08:30-09:00"]))
    assert not plan.unassigned and "lateness" not in plan.costs


def test_shared_evenly_every_van_goes_out_for_about_as_long():
    dice = random.Random(1)
    orders = [
        stop(f"c{n}", dice.uniform(-8, 8), dice.uniform(-8, 8), service_min=dice.randint(10, 25))
        for n in range(80)
    ]
    day = day_of(orders, [van(count=6)])
    free, even = (plan_of(day.replace(rules={"share_evenly": on}), 3000) for on in (False, True))
    days = [route.duration for route in even.routes]
    assert len(free.routes) < len(days) == 6
    assert max(days) - min(days) <= clock(0, 45)
    assert sum(days) <= 1.08 * sum(route.duration for route in free.routes)
    assert even.money == pytest.approx(even.cost - even.costs["evenness"])


def test_shared_evenly_three_orders_take_three_vans_of_five():
    orders = [stop(id_, 20) for id_ in "abc"]
    plan = plan_of(day_of(orders, [van(count=5)], rules={"share_evenly": True}), 200)
    assert [len(route.customers) for route in plan.routes] == [1, 1, 1]


def test_each_van_charges_at_a_post_of_its_own_before_it_leaves():
    places = {"n": (0, 40), "e": (40, 0), "s": (0, -40)}
    orders = [stop(id_, *xy, windows=["09:00-09:10"]) for id_, xy in places.items()]
    posts = [charger(f"post-{n}", n / 100, kw=6, stalls=1) for n in range(3)]
    vans = [van(count=3, start_soc=0.1, shift="06:00-14:00")]
    plan = plan_of(day_of(orders, vans, chargers=posts), 300)
    # Each lacks 12 of 16 kWh, which takes two of the hours before it must leave.
    assert sorted(route.stops[0].charger for route in plan.routes) == ["post-0", "post-1", "post-2"]
    assert [route.duration for route in plan.routes] == pytest.approx([clock(0, 80)] * 3)


def test_seconds_of_overtime_are_paid_but_not_warned_of():
    def route(km):
        return drive(day_of([stop("a", km)], [van(shift="08:00-09:00")]), "a")

    assert route(30.1).costs["overtime"] > 0 and not route(30.1).violations
    assert [violation.kind for violation in route(30.5).violations] == ["overtime"]
