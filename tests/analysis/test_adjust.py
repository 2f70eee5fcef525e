import pytest

from solver.analysis.adjust import describe_move, lock_of, lock_route, lock_stop, move_stop, unlock
from solver.analysis.replan import Changes, replan
from solver.engine import Problem
from solver.model import InputError
from solver.search import solve
from tests.analysis.days import VAN, at, day_of, orders_by_van, paper_arcs, plan_of

TWO_VANS = [VAN | {"count": 2}]


def planned(customers, rounds, vehicles=TWO_VANS, **more):
    day = day_of(customers, vehicles, **more)
    arcs = paper_arcs(day)
    return Problem(day, arcs), plan_of(day, arcs, rounds)


def east_and_west(**more):
    customers = [at("e1", 10), at("e2", 20), at("w1", -10), at("w2", -20)]
    return planned(customers, {"van-1": ["e1", "e2"], "van-2": ["w1", "w2"]}, **more)


def ids(plan, van):
    return [stop.id for route in plan.routes if route.vehicle == van for stop in route.stops]


def test_a_move_between_vans_is_priced():
    problem, plan = east_and_west()
    moved = move_stop(problem, plan, "w1", "van-1", 1)
    assert orders_by_van(moved) == {"van-1": ["e1", "w1", "e2"], "van-2": ["w2"]}
    # 40 km more, each with a minute at 28 an hour, 0.12 of wear and 0.2 kWh at 0.2.
    assert moved.cost - plan.cost == pytest.approx(40 * (28 / 60 + 0.12 + 0.04))
    assert describe_move(problem.day, plan, moved) == "Costs 25.07 EUR more."


def test_a_move_within_a_van():
    problem, plan = east_and_west()
    moved = move_stop(problem, plan, "e1", "van-1", 1)
    assert orders_by_van(moved)["van-1"] == ["e2", "e1"]
    assert describe_move(problem.day, plan, moved) == "Costs the same."


def test_an_unserved_stop_goes_where_its_window_allows_and_an_emptied_van_stays_home():
    customers = [at("a", 10, windows=["08:00-08:15"]), at("b", 20, windows=["10:00-10:10"])]
    new = at("new", 15, windows=["11:00-11:30"])
    problem, plan = planned([*customers, new], {"van-1": ["a"], "van-2": ["b"]})
    moved = move_stop(problem, move_stop(problem, plan, "b", "van-1"), "new", "van-1")
    assert orders_by_van(moved) == {"van-1": ["a", "b", "new"]}
    assert moved.feasible
    assert not moved.unassigned


def test_charging_is_solved_again():
    customers = [at("near", 10), at("far", 110)]
    problem, plan = planned(customers, {"van-1": ["near"]}, chargers=[at("plug", 70)])
    moved = move_stop(problem, plan, "far", "van-1")
    # 220 km take 44 kWh, and 36 of the battery's 40 may be used.
    assert sum(stop.charged for stop in moved.routes[0].stops) == pytest.approx(8, abs=1e-3)
    assert moved.feasible


def test_a_broken_limit_is_shown():
    problem, plan = planned([at("near", 10), at("far", 110)], {"van-1": ["near"]})
    moved = move_stop(problem, plan, "far", "van-1")
    assert not moved.feasible
    assert "Breaks a limit. van-1: The battery runs flat" in describe_move(problem.day, plan, moved)


def test_a_pair_moves_together():
    customers = [at("from", 20), at("to", 10, pickup="from"), at("other", 15)]
    problem, plan = planned(customers, {"van-1": ["from", "to"], "van-2": ["other"]})
    moved = move_stop(problem, plan, "to", "van-2", 0)
    assert orders_by_van(moved) == {"van-2": ["from", "to", "other"]}
    moved = move_stop(problem, moved, "from", "van-2", 2)
    assert orders_by_van(moved) == {"van-2": ["other", "from", "to"]}


def test_reloads_come_and_go_with_the_load():
    vans = [VAN | {"count": 2, "capacity": {"kg": 2}, "reload_min": 10}]
    customers = [at(id_, km, demand={"kg": 1}) for id_, km in (("a", 10), ("b", 11), ("c", -9))]
    problem, plan = planned(customers, {"van-1": ["a", "b"], "van-2": ["c"]}, vans)
    moved = move_stop(problem, plan, "c", "van-1", 2)
    assert ids(moved, "van-1") == ["hub", "a", "b", "hub", "c", "hub"]
    assert ids(move_stop(problem, moved, "a", "van-2"), "van-1") == ["hub", "b", "c", "hub"]


def test_what_is_done_on_board_or_locked_stays():
    problem, plan = east_and_west(locks=[{"vehicle": "van-2", "stops": ["w2"]}])
    with pytest.raises(InputError, match="w2 is locked to van-2"):
        move_stop(problem, plan, "w2", "van-1")
    new = replan(problem.day, plan, Changes(at="08:05"))
    problem = Problem(new.day, new.arcs)
    with pytest.raises(InputError, match="e1 has already been served"):
        move_stop(problem, new.plan, "e1", "van-2")
    with pytest.raises(InputError, match="on board van-1"):
        move_stop(problem, new.plan, "e2", "van-2")
    with pytest.raises(InputError, match="before those that are already served"):
        move_stop(problem, new.plan, "e2", "van-1", 0)


def test_the_search_keeps_to_locks():
    problem, plan = east_and_west()
    crossed = move_stop(problem, plan, "w1", "van-1", 1)
    day = lock_route(problem.day, crossed, "van-1")
    assert orders_by_van(solve(day, problem.arcs, start=crossed)) == orders_by_van(crossed)
    day = lock_stop(lock_stop(unlock(day), "w1", "van-1"), "e2", "van-2")
    found = orders_by_van(solve(day, problem.arcs, start=crossed))
    assert "w1" in found["van-1"]
    assert "e2" in found["van-2"]


def test_a_stop_has_one_lock_and_can_be_freed():
    problem, plan = east_and_west()
    day = lock_stop(lock_route(problem.day, plan, "van-1"), "e1", "van-2")
    assert (lock_of(day, "e1").vehicle, lock_of(day, "e2").vehicle) == ("van-2", "van-1")
    assert lock_of(unlock(day, stop_id="e1"), "e1") is None
    assert [lock.vehicle for lock in unlock(day, van="van-1").locks] == ["van-2"]
    assert unlock(day).locks == ()
