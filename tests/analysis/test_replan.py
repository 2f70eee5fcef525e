import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from solver.analysis.bare_plans import completed
from solver.analysis.replan import planned_states, replan
from solver.analysis.replan.snapshot import snapshot
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.model import InputError
from solver.model.events import Changes
from solver.model.working_day import working_day
from solver.search import solve
from solver.search.ranking import missed
from solver.storage.day_file import day_from_text, day_to_text
from solver.storage.plan_file import plan_from_text, plan_to_text
from tests.analysis.days import (
    HOUR,
    VAN,
    at,
    day_of,
    orders_by_van,
    paper_arcs,
    plan_of,
    random_day,
    stop_of,
    without_details,
)
from tests.analysis.test_simulation import assert_same_as_engine

MINUTE = 60
seeds, times = st.integers(0, 10**6), st.integers(8 * 60, 14 * 60).map(lambda m: m * 60.0)


def solved(seed):
    day = random_day(seed)
    return day, solve(day, iterations=30)


def bare(day, plan):
    return plan_from_text(json.dumps(without_details(json.loads(plan_to_text(plan, day)))), day)


@settings(max_examples=30)
@given(seeds, times, times)
@example(44, 41340.0, 44760.0)  # a stop with a parcel on board is also a pickup
def test_the_same_plan_costs_the_same_from_any_snapshot(seed, first, second):
    day, plan = solved(seed)
    for time in sorted((first, second)):
        day = snapshot(day, plan, Changes(at=time)).day
        arcs = build_arcs(day)
        again = reprice(Problem(day, arcs), plan)
        assert again.feasible
        assert again.cost == pytest.approx(plan.cost, abs=1e-4)
        assert_same_as_engine(day, arcs, plan := again)


@settings(max_examples=30)
@given(seeds, times, st.sampled_from(["nothing", "vans", "order"]))
def test_with_nothing_changed_it_is_never_dearer(seed, time, keep):
    day, plan = solved(seed)
    for later in (0, HOUR):
        new = replan(day, plan, Changes(at=time + later, keep=keep), iterations=30)
        assert new.plan.feasible
        problem = Problem(new.day, new.arcs)
        left_out = [missed(problem, each) for each in (new.plan, plan)]
        assert (left_out[0], new.plan.cost) <= (left_out[1], plan.cost + 1e-4)
        for old in (route for route in plan.routes if route.stops[0].departure < time + later):
            begun = tuple(stop for stop in old.stops if stop.start < time + later)
            now = {route.vehicle: route.stops for route in new.plan.routes}.get(old.vehicle, ())
            assert now[: len(begun)] == begun
        day, plan = day_from_text(day_to_text(new.day)), new.plan


@settings(max_examples=30)
@given(seeds, times, st.data())
def test_after_any_mishap_every_order_is_accounted_for(seed, time, data):
    day, plan = solved(seed)
    for number in range(2):
        time += number * 600
        some = lambda ids: data.draw(st.lists(st.sampled_from(ids), max_size=1))  # noqa: E731
        electric = [r.vehicle for r in plan.routes if r.vehicle != "diesel"]
        reports = [{"soc": 0.5}, {"lat": 55.75, "lon": 13.3}, {"time": time + 900}]
        changes = Changes(
            at=time,
            keep=data.draw(st.sampled_from(["nothing", "vans", "order"])),
            new_orders=[at(f"new{number}", 7, demand={"kg": 3})],
            cancelled=some([customer.id for customer in day.customers]),
            vans_out=some(list(day.vans)),
            chargers_out=some(["s0", "s1", "s2"]),
            reported=[{"vehicle": van} | r for van in electric[:1] for r in some(reports)],
        )
        new = replan(day, plan, changes, iterations=20)
        served = [id_ for route in new.plan.routes for id_ in route.customers]
        listed = sorted([*served, *(entry.id for entry in new.plan.unassigned)])
        assert listed == sorted(customer.id for customer in working_day(new.day).customers)
        done = {state.vehicle: len(state.done) for state in new.day.under_way}
        for route in new.plan.routes:
            ahead = route.stops[done.get(route.vehicle, 0) :]
            assert all(stop.departure >= time for stop in ahead)
            assert not (ahead and route.vehicle in changes.vans_out)
            assert not {stop.id for stop in ahead} & {*changes.cancelled, *changes.chargers_out}
        day, plan = new.day, new.plan


@settings(max_examples=20)
@given(seeds, times)
def test_a_plan_with_only_times_and_charge_gives_the_same_snapshot(seed, time):
    day, plan = solved(seed)
    filled = completed(day, bare(day, plan))
    now, whole = (snapshot(day, each, Changes(at=time)).day for each in (filled, plan))
    cost = reprice(Problem(whole, build_arcs(whole)), plan).cost
    assert reprice(Problem(now, build_arcs(now)), filled).cost == pytest.approx(cost, abs=1e-4)
    for state, expected in zip(now.under_way, planned_states(day, plan, time), strict=True):
        assert state.replace(done=expected.done) == expected


def line(vehicles=(VAN,), **more):
    """Leaves 08:00; a 08:20-08:30; b 08:50-09:00; plug 09:10-09:23; c 09:33-09:43; home 10:43."""
    customers = [
        at(id_, km, demand={"kg": kg}, service_min=10, windows=["08:00-10:00"])
        for id_, km, kg in (("a", 20, 1), ("b", 40, 2), ("c", 60, 4))
    ]
    chargers = [at("plug", 50, curve=[[0, 0], [1, 40]])]
    day = day_of(customers, vehicles, chargers=chargers, **more)
    van = next(iter(day.vans))
    return day, plan_of(day, paper_arcs(day), {van: ["a", "b", ("plug", 10), "c"]})


def state_at(time, report=None, **changes):
    reported = [{"vehicle": "van"} | report] if report else []
    (state,) = snapshot(*line(), Changes(at=time, reported=reported, **changes)).day.under_way
    east = round((state.lon - 13.2) * 62.66, 6)
    return [stop.id for stop in state.done], east, state.time / MINUTE - 480, state


def test_the_stop_being_driven_to_is_done():
    *where, state = state_at("08:35")
    assert where == [["hub", "a", "b"], 40, 60]
    assert (state.soc, state.on_board, state.other_load) == (0.8, ("c",), {})


def test_a_cancelled_stop_is_driven_to_but_not_served_and_its_parcel_rides_along():
    *where, state = state_at("08:35", cancelled=["b"])
    assert where == [["hub", "a"], 40, 50]
    assert (state.soc, state.extra_km) == pytest.approx((0.8, 20))
    assert (state.on_board, state.other_load) == (("c",), {"kg": 2})


def test_a_served_order_cannot_be_cancelled():
    now = snapshot(*line(), Changes(at="08:35", cancelled=["a"]))
    assert len(working_day(now.day).customers) == 3
    assert now.notes == ("Already served, so not cancelled: a.",)


def test_a_delay_on_the_leg_under_way_moves_its_stop():
    # 15 of 20 minutes are left, and now take 60; then 30 more.
    *where, state = state_at("08:35", delays=[{"from": "a", "to": "b", "time": 4, "delay_min": 30}])
    assert where == [["hub", "a", "b"], 40, 135]
    assert state.done[-1].late == 5 * MINUTE


def test_a_reported_charge_is_that_of_the_moment():
    *_, state = state_at("08:35", {"soc": 0.5})  # 15 km and 3 kWh from b
    assert state.soc == pytest.approx(0.425)
    assert state.done[-1].soc_arrival == pytest.approx(0.425)
    *where, state = state_at("09:05", {"soc": 0.5})  # 5 km from the charger
    assert where == [["hub", "a", "b"], 50, 70]
    assert state.soc == pytest.approx(0.475)


def test_a_reported_place_ends_the_leg_under_way():
    place = at("", 25)
    *where, state = state_at("08:35", {"lat": place["lat"], "lon": place["lon"], "soc": 0.6})
    assert where == [["hub", "a"], 25, 35]
    assert (state.soc, state.on_board) == (pytest.approx(0.6), ("b", "c"))
    assert 5 < state.extra_km < 7


def test_a_van_behind_or_ahead_of_its_plan():
    *where, state = state_at("09:30", {"last_done": "a"})
    assert (where, state.on_board) == ([["hub", "a"], 20, 90], ("b", "c"))
    *where, state = state_at("08:40", {"last_done": "b", "time": "08:55"})
    assert where == [["hub", "a", "b"], 40, 55]
    assert state.done[-1].departure == 8 * HOUR + 40 * MINUTE


def test_a_charger_that_fails_ends_the_charge():
    *where, state = state_at(9 * HOUR + 16.5 * MINUTE, chargers_out=["plug"])
    assert where == [["hub", "a", "b", "plug"], 50, 76.5]
    assert (state.done[-1].charged, state.soc) == pytest.approx((5, 35 / 40))


def test_a_parcel_reported_left_behind_is_fetched():
    day, plan = line()
    day = day.replace(customers=[customer.replace(windows=()) for customer in day.customers])
    new = replan(day, plan, Changes(at="08:25", reported=[{"vehicle": "van", "on_board": ["c"]}]))
    ids = [stop.id for stop in new.plan.routes[0].stops]
    assert ids.index("hub", 1) < ids.index("b")


def test_the_parcels_of_a_broken_van_are_fetched_from_it():
    day, plan = line([VAN | {"count": 2}])
    day = day.replace(customers=[customer.replace(windows=()) for customer in day.customers])
    new = replan(day, plan, Changes(at="08:35", vans_out=["van-1"]))
    rounds = orders_by_van(new.plan)
    assert rounds["van-1"] == ["a"]
    assert sorted(rounds["van-2"][:2]) == ["b@van-1", "c@van-1"]
    assert sorted(rounds["van-2"][2:]) == ["b", "c"]
    assert stop_of(new.plan, "b@van-1").lon == pytest.approx(at("", 25)["lon"])
    assert new.plan.routes[1].stops[0].departure >= 8 * HOUR + 35 * MINUTE
    assert new.drivers[0].lines[0] == "Taken out at 08:35."
    again = replan(new.day, new.plan, Changes(at="09:00"))
    assert orders_by_van(again.plan)["van-1"] == ["a"]
    with pytest.raises(InputError, match="ends on the road"):
        replan(day, new.plan, Changes(at="09:00"))


def test_with_no_other_van_they_are_not_served():
    new = replan(*line(), Changes(at="08:35", vans_out=["van"]))
    assert {"b", "c"} <= {entry.id for entry in new.plan.unassigned}


def test_a_van_taken_out_before_it_leaves_hands_all_over():
    new = replan(*line([VAN | {"count": 2}]), Changes(at="07:00", vans_out=["van-1"], keep="order"))
    assert list(orders_by_van(new.plan)) == ["van-2"]
    assert not new.plan.unassigned


def test_a_van_that_is_home_goes_out_again_unless_another_is_cheaper():
    order = [at("new", 5, demand={"kg": 1})]
    two_vans = line([VAN | {"count": 2}])
    soon = replan(*two_vans, Changes(at="11:00", new_orders=order))  # 17 min of waiting
    assert orders_by_van(soon.plan) == {"van-1": ["a", "b", "c", "new"]}
    late = replan(*two_vans, Changes(at="15:00", new_orders=order))  # over 4 h of it
    assert orders_by_van(late.plan) == {"van-1": ["a", "b", "c"], "van-2": ["new"]}
    assert late.plan.routes[0].stops == two_vans[1].routes[0].stops


def test_after_the_shift_nothing_more_is_planned():
    new = replan(*line([VAN | {"count": 2}]), Changes(at="18:00", new_orders=[at("new", 1)]))
    assert [entry.id for entry in new.plan.unassigned] == ["new"]


def test_one_in_the_morning_is_during_a_night_shift():
    day = day_of([at("a", 20), at("b", 40)], [VAN | {"shift": "22:00-06:00"}])
    plan = plan_of(day, paper_arcs(day), {"van": ["a", "b"]}, departure=24.9 * HOUR)
    (state,) = planned_states(day, plan, 1 * HOUR)
    assert [stop.id for stop in state.done] == ["hub", "a"]


def test_done_stops_stay_though_they_have_left_the_day():
    day, plan = line()
    without_a = day.replace(customers=day.customers[1:])
    for given_plan in (plan, bare(without_a, plan)):
        new = replan(without_a, given_plan, Changes(at="08:35"))
        assert orders_by_van(new.plan) == {"van": ["a", "b", "c"]}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cancelled": ["x"]}, "no order with the id 'x'"),
        ({"vans_out": ["x"]}, "no van with the id 'x'"),
        ({"chargers_out": ["x"]}, "no charger with the id 'x'"),
        ({"new_orders": [at("a", 1)]}, "'a' is used 2 times"),
        ({"delays": [{"from": "a", "to": "x"}]}, "no place with the id 'x'"),
        ({"reported": [{"vehicle": "van", "last_done": "x"}]}, "not a stop on the route of van"),
    ],
)
def test_a_wrong_name_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        replan(*line(), Changes(at="09:00", **changes))
