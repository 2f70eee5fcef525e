"""Split orders, groups and charges that a re-plan meets half done. A kilometre takes a minute."""

from collections import Counter

import pytest

from solver.analysis.adjust import lock_route, move_stop
from solver.analysis.replan import Changes, replan_with
from solver.engine import Itinerary, Problem, Visit, evaluate
from solver.model import InputError
from solver.model.edits import remove_rows
from solver.model.working_day import working_day
from solver.search import solve
from solver.search.routing import plan_rounds
from solver.storage.day_file import day_from_text, day_to_text
from tests.analysis.days import HOUR, VAN, at, day_of, orders_by_van, paper_arcs, plan_of, stop_of
from tests.analysis.test_simulation import assert_same_as_engine

BIG = at("big", 20, demand={"kg": 800}, split=True)


def van(id_, kg=1000, **more):
    return VAN | {"id": id_, "capacity": {"kg": kg}} | more


def planned(day, rounds):
    """A stop is given as its id, or as (id, number of the part)."""
    problem = Problem(day, paper_arcs(day))

    def node(stop):
        return (
            0 if stop == "hub" else problem.find_part(*((stop, 0) if type(stop) is str else stop))
        )

    return plan_rounds(problem, {van: list(map(node, stops)) for van, stops in rounds.items()})


def replanned(day, plan, at, **changes):
    def planner(now, start):
        return paper_arcs(now), solve(now, paper_arcs(now), start=start)

    new = replan_with(planner, day, plan, Changes(at=at, **changes))
    assert new.plan.feasible
    assert day_from_text(day_to_text(new.day)) == new.day
    assert_same_as_engine(new.day, new.arcs, new.plan)
    return new


def delivered(new):
    """Kilograms by van and order."""
    demand, kg = {c.id: c.demand.get("kg", 0) for c in working_day(new.day).customers}, Counter()
    for route in new.plan.routes:
        for stop in (stop for stop in route.stops if demand.get(stop.id)):
            kg[route.vehicle, stop.id] += round(stop.share * demand[stop.id], 6)
    return kg


def two_vans(*more, **second):
    day = day_of([BIG, *more], [van("a", 500), van("b", 300, **second)])
    return day, planned(day, {"a": [("big", 1)], "b": [("big", 2)]})


def test_a_part_on_a_van_that_is_taken_out_is_fetched_in_loads_that_fit():
    new = replanned(*two_vans(), "08:10", vans_out=["a"])
    assert not new.plan.unassigned
    assert delivered(new) == {("b", "big"): 300, ("b", "big part 1"): 500}
    assert orders_by_van(new.plan)["b"] == ["big", *["big part 1@a", "big part 1"] * 2]
    assert new.plan.routes[1].km == 20 + 4 * 10 + 20
    later = replanned(new.day, new.plan, "08:45", keep="order")
    assert delivered(later) == delivered(new)


def test_the_part_of_a_van_that_never_left_is_divided_anew():
    day, plan = two_vans(reload_min=10)
    new = replanned(day, plan, "07:00", vans_out=["a"], keep="vans")
    assert not new.plan.unassigned
    assert sorted(s.share * 800 for s in new.plan.routes[0].stops if s.part) == [200, 300, 300]


def test_a_van_that_is_home_fetches_the_part_of_one_that_never_left():
    day = day_of([BIG], [van("a", 500, shift="11:00-17:00"), van("b", 300)])
    plan = planned(day, {"a": [("big", 1)], "b": [("big", 2)]})
    new = replanned(day, plan, "10:00", vans_out=["a"])
    assert delivered(new) == {("b", "big"): 800}


def test_a_part_that_was_picked_up_is_handed_over_too():
    day = day_of([at("mill", 10), BIG | {"pickup": "mill"}], [van("a", 500), van("b", 300)])
    plan = planned(day, {"a": [("mill", 1), ("big", 1)], "b": [("mill", 2), ("big", 2)]})
    new = replanned(day, plan, "08:20", vans_out=["a"])
    assert not new.plan.unassigned
    assert delivered(new) == {("b", "big"): 300, ("b", "big part 1"): 500}
    assert orders_by_van(new.plan)["b"].count("mill") == 1


@pytest.mark.parametrize("pickup", [None, "mill"])
@pytest.mark.parametrize(("early", "kg"), [("a", 500), ("b", 300)])
def test_the_rest_of_a_partly_served_order_is_cancelled(early, kg, pickup):
    shifts = {"a": "11:00-17:00", "b": "11:00-17:00", early: "08:00-17:00"}
    vans = [van("a", 500, shift=shifts["a"]), van("b", 300, shift=shifts["b"])]
    day = day_of([BIG | {"pickup": pickup}, *[at("mill", 10)] * bool(pickup)], vans)
    ids = [pickup, "big"] if pickup else ["big"]
    plan = planned(day, {"a": [(id_, 1) for id_ in ids], "b": [(id_, 2) for id_ in ids]})
    new = replanned(day, plan, "10:00", cancelled=["big"])
    assert orders_by_van(new.plan) == {early: ids}
    assert delivered(new) == {(early, "big"): kg} and not new.plan.unassigned
    assert new.notes == (f"{kg / 800:.0%} of big is served; the rest is cancelled.",)


def test_parts_that_are_loaded_keep_their_size_when_vans_may_suddenly_reload():
    day = day_of([BIG | {"demand": {"kg": 1100}}], [van("a", 500), van("b", 300, count=2)])
    plan = planned(day, {"a": [("big", 1)], "b-1": [("big", 2)], "b-2": [("big", 3)]})
    new = replanned(day, plan, "08:10", new_orders=[at("new", 5, demand={"kg": 1})])
    kg = {van: kg for (van, id_), kg in delivered(new).items() if id_ == "big"}
    assert kg == {"a": 500, "b-1": 300, "b-2": 300}


def dear_split():
    """Van a could do it all for less."""
    day = day_of([BIG, at("c", 30), at("d", 10)], [van("a", 500, reload_min=1), van("b", 500)])
    return day, planned(day, {"a": [("big", 1)], "b": ["c", "d", ("big", 2)]})


def test_parts_keep_their_vans_and_places():
    day, plan = dear_split()
    assert set(orders_by_van(replanned(day, plan, "07:00").plan)) == {"a"}
    kept = orders_by_van(replanned(day, plan, "07:00", keep="vans").plan)
    assert kept["a"] == ["big"] and kept["b"] in (
        ["c", "big", "d"],
        ["d", "big", "c"],
        ["d", "c", "big"],
        ["big", "c", "d"],
    )
    assert orders_by_van(replanned(day, plan, "07:00", keep="order").plan) == orders_by_van(plan)


def test_a_locked_route_holds_only_its_own_parts():
    day, plan = dear_split()
    day = lock_route(lock_route(day, plan, "b"), plan, "a")
    assert orders_by_van(solve(day, paper_arcs(day))) == orders_by_van(plan)
    assert [lock.parts for lock in remove_rows(day, "customers", ["big"]).locks] == [{}]


def test_the_part_to_move_can_be_named():
    day = day_of([BIG], [van("a", 500), van("b", 300), van("c", 300)])
    problem, plan = (
        Problem(day, paper_arcs(day)),
        planned(day, {"a": [("big", 1)], "b": [("big", 2)]}),
    )
    assert orders_by_van(move_stop(problem, plan, "big", "c", part=2)) == {
        "a": ["big"],
        "c": ["big"],
    }
    with pytest.raises(InputError, match="has no part 3"):
        move_stop(problem, plan, "big", "c", part=3)


def test_a_group_is_handed_over_to_one_van():
    orders = [at(id_, km, together="g") for id_, km in (("x", 2), ("y", 20), ("z", -20))]
    day = day_of([*orders, at("e", 21), at("w", -21)], [van("a"), van("b"), van("c")])
    plan = planned(day, {"a": ["x", "y", "z"], "b": ["e"], "c": ["w"]})
    rounds = orders_by_van(replanned(day, plan, "08:10", vans_out=["a"]).plan)
    assert rounds["a"] == ["x"]
    assert any({"y@a", "y", "z@a", "z"} <= set(stops) for stops in rounds.values())


@pytest.mark.parametrize("loads", [True, False])
def test_goods_on_a_van_that_stands_at_another_depot_are_fetched_there(loads):
    depots = [at("hub", 0), at("other", 10, loads=loads)]
    day = day_of([at("x", 20, depot="hub")], [van("a"), van("b")], depots=depots)
    report = {"vehicle": "a", "lat": depots[1]["lat"], "lon": depots[1]["lon"]}
    new = replanned(day, planned(day, {"a": ["x"]}), "08:10", vans_out=["a"], reported=[report])
    assert orders_by_van(new.plan)["b"] == ["x@a", "x"]


def test_a_delivery_to_a_pickup_is_handed_over():
    orders = [at("shop", 20, demand={"kg": 7}), at("to", 25, pickup="shop", demand={"kg": 3})]
    day = day_of(orders, [van("a"), van("b")])
    new = replanned(day, planned(day, {"a": ["shop", "to"]}), "08:10", vans_out=["a"])
    assert delivered(new) == {("b", "shop delivery"): 7, ("b", "to"): 3}
    assert not new.plan.unassigned


@pytest.mark.parametrize(("minutes", "late"), [(40, 0), (30, 6)])
def test_a_ride_does_not_begin_anew_on_another_van(minutes, late):
    # Loaded at 08:00. The other van leaves at 08:10, drives 20 min and takes 6 to load it.
    day = day_of([at("x", 20, max_ride_min=minutes)], [van("a"), van("b")])
    new = replanned(day, planned(day, {"a": ["x"]}), "08:10", vans_out=["a"])
    assert stop_of(new.plan, "x").late == pytest.approx(60 * late)


def slow_charger(east, **more):
    """1% in a minute, for the vans of `low_van`."""
    return at("post", east, curve=[[0, 0], [1, 100]], price_per_kwh=1, stalls=1, **more)


def low_van(id_):
    return van(id_, start_soc=0.2, plug_in_min=0)


def test_a_charge_at_the_door_is_cut_short_and_the_work_goes_on():
    chargers = [slow_charger(10), at("next", 12)]
    day = day_of([at("x", 10, service_min=60), at("y", 40)], [low_van("a")], chargers=chargers)
    problem = Problem(day, paper_arcs(day))
    visits = (Visit(0), Visit(1, 16, 3), Visit(2), Visit(0))
    plan = evaluate(problem, [Itinerary("a", 8 * HOUR, visits)])
    new = replanned(day, plan, "08:20", chargers_out=["post"])
    door = stop_of(new.plan, "x")
    assert (door.charged, door.soc_departure) == pytest.approx((4, 0.25))
    assert door.departure == 9 * HOUR + 600
    assert {s.id for s in new.plan.routes[0].stops if s.charged} == {"x", "next"}
    assert not new.plan.unassigned


def yard_day(*more):
    """The van needs 50%, and so charges from 08:00 to 08:30."""
    day = day_of([at("x", 40)], [low_van("a"), *more], chargers=[slow_charger(0), at("far", 25)])
    problem = Problem(day, paper_arcs(day))
    visits = (Visit(0, 12, 2), Visit(1), Visit(0))
    return day, evaluate(problem, [Itinerary("a", 8 * HOUR, visits)])


def test_a_charge_in_the_yard_keeps_its_bill_and_its_stall():
    day, plan = yard_day(low_van("b") | {"skills": ["cold"], "leave": "early"})
    day = day.replace(locks=[{"vehicle": "a", "stops": ["x"]}])
    new = replanned(day, plan, "08:10", new_orders=[at("y", -20, skills=["cold"])])
    first, second = (route.stops[0] for route in new.plan.routes)
    assert (first.plugged_in, first.soc_arrival, first.charged) == pytest.approx(
        (8 * HOUR, 0.2, 12)
    )
    assert new.plan.routes[0].costs == pytest.approx(plan.routes[0].costs)
    assert (second.plugged_in, second.charged) == pytest.approx((8.5 * HOUR, 4))


def test_more_is_charged_in_the_yard_for_a_longer_day():
    day, plan = yard_day()
    day = day.replace(chargers=day.chargers[:1])
    new = replanned(day, plan, "08:10", new_orders=[at("y", 50)])
    for time in ("08:20", "08:35", "09:00"):
        yard = new.plan.routes[0].stops[0]
        assert (yard.plugged_in, yard.charged) == pytest.approx((8 * HOUR, 16))
        assert yard.departure == pytest.approx(8 * HOUR + 2400)
        assert new.plan.costs["charging"] == pytest.approx(16)
        new = replanned(new.day, new.plan, time)


def test_what_the_yard_gave_before_its_charger_failed_is_paid_for():
    new = replanned(*yard_day(), "08:10", chargers_out=["post"])
    yard = new.plan.routes[0].stops[0]
    assert (yard.charged, yard.soc_departure, yard.charge_seconds) == pytest.approx((4, 0.3, 600))
    assert stop_of(new.plan, "far").charged > 0 and not new.plan.unassigned


def test_a_level_reported_in_the_yard_decides_what_was_charged():
    new = replanned(*yard_day(), "08:20", reported=[{"vehicle": "a", "soc": 0.25}])
    assert new.day.charged_in_yard["a"].charged == pytest.approx(2)
    yard = new.plan.routes[0].stops[0]
    assert yard.charged == pytest.approx(40 * (yard.soc_departure - 0.2))


def test_goods_that_have_ridden_too_long_are_still_delivered():
    day = day_of([at("x", 10), at("y", 20, max_ride_min=30)], [van("a")])
    report = {"vehicle": "a", "time": "08:45"}
    new = replanned(day, planned(day, {"a": ["x", "y"]}), "08:12", reported=[report])
    assert stop_of(new.plan, "y").arrival == pytest.approx(8 * 3600 + 55 * 60)
    assert "The longest ride cannot be kept for y" in new.notes[0]


def test_the_dip_on_the_leg_to_a_charger_is_flagged():
    day = day_of([at("x", 30)], [low_van("a")], chargers=[at("post", 10)])
    plan = plan_of(day, paper_arcs(day), {"a": [("post", 10), "x"]})
    new = replanned(day, plan, "08:05", reported=[{"vehicle": "a", "soc": 0.105}])
    (dip,) = new.plan.routes[0].violations
    assert (dip.message, dip.hard) == ("8.0% at post, under the reserve of 10%", False)
    assert new.notes == ("The lowest charge is now 2.0 points under the reserve.",)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (
            {"skills": ["cold"]},
            {"skills": ["lift"]},
            "x needs cold and y needs lift; they go together (g), but no van has all that",
        ),
        (
            {"windows": ["08:00-09:00"]},
            {"ready": "12:00"},
            "y is ready at 12:00 and the window of x closes at 09:00, "
            "but they go together (g) and no van reloads",
        ),
    ],
)
def test_a_group_that_cannot_be_served_names_both_rules(first, second, message):
    orders = [at("x", 5, together="g", **first), at("y", 6, together="g", **second)]
    vans = [van("a", skills=["cold"]), van("b", skills=["lift"])]
    day = day_of(orders, vans, costs={"lateness": {"hard": True}})
    assert [entry.message for entry in solve(day).unassigned] == [message] * 2
