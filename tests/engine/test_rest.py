"""Rest after so long on duty or at the wheel, and a driver who is named on two vans."""

import pytest

from solver.analysis.replan import replan_with
from solver.analysis.simulation import simulate
from solver.engine import reprice
from solver.model import Rules
from solver.model.events import Changes
from solver.model.rules import RestRule, rest_for_country
from solver.model.spread import Spread
from solver.search import solve
from solver.search.routing import plan_rounds
from tests.days import charger, clock, day_of, drive, plan_of, plane_arcs, problem_of, stop, van
from tests.engine.rest_check import keeps_rest
from tests.kernel.random_days import random_problem

SIX_HOURS = {"rest": {"after_hours": 6, "minutes": 30}}
CALM = Spread(**{name: 0 for name in Spread.model_fields if name.endswith("_sd")})


def jobs(count, minutes=60, **fields):
    """Beside the depot, so that the day is nothing but work."""
    return [stop(f"c{n}", 0, service_min=minutes, **fields) for n in range(count)]


def breaks(route):
    return [
        (s.start, round((s.departure - s.start) / 60)) for s in route.stops if s.kind == "break"
    ]


def only_route(day):
    plan = plan_of(day, 100)
    assert plan.feasible and not plan.unassigned
    (route,) = plan.routes
    assert keeps_rest(route, day.rules.rest)
    return route


@pytest.mark.parametrize(
    ("rest", "hours", "minutes"),
    [("de", 6, []), ("de", 8, [30]), ("de", 10, [45]), ("uk", 7, [20]), ("se", 6, [30])],
)
def test_presets(rest, hours, minutes):
    route = only_route(day_of(jobs(hours), [van(shift="06:00-20:00")], rules={"rest": rest}))
    assert [length for _, length in breaks(route)] == minutes
    assert route.duration == pytest.approx(clock(hours, sum(minutes)))


def test_the_rule_is_read_and_written_as_it_was_given():
    for given in ("eu", {"after_hours": 4.0, "minutes": 15.0}):
        assert Rules(rest=given).model_dump()["rest"] == given
    assert (rest_for_country("GB"), rest_for_country("DK")) == ("uk", RestRule())
    with pytest.raises(ValueError, match="'fr' is no preset; choose from de, uk, se, eu"):
        Rules(rest="fr")


def test_duty_counts_from_the_real_start_and_the_break_is_in_the_middle():
    orders = jobs(8, windows=["12:00-23:00"])
    route = only_route(day_of(orders, [van(shift="06:00-23:00")], rules=SIX_HOURS))
    assert route.stops[0].departure == clock(12)
    assert breaks(route) in ([(clock(16), 30)], [(clock(17), 30)])


def test_a_long_leg_is_broken_where_only_driving_counts():
    rule = {"after_hours": 4.5, "minutes": 45, "of": "driving"}
    diesel = van(electric=False, shift="06:00-20:00")
    route = only_route(day_of([stop("far", 300, service_min=60)], [diesel], rules={"rest": rule}))
    # Ten hours at the wheel are three stretches.
    assert route.duration == pytest.approx(clock(11, 90))
    route = only_route(day_of([stop("near", 120, service_min=400)], [diesel], rules={"rest": rule}))
    assert not breaks(route)


def test_waiting_and_charging_are_used_for_the_break():
    orders = [
        stop("early", 0, service_min=180, windows=["08:00-08:00"]),
        stop("late", 0, service_min=180, windows=["12:00-12:00"]),
    ]
    assert only_route(day_of(orders, rules=SIX_HOURS)).duration == clock(7)
    # 56 kWh for 280 km: the missing 16 take 32 minutes at 30 kW.
    far = [stop("far", 140, service_min=90)]
    route = only_route(day_of(far, chargers=[charger("c", 130, kw=30)], rules=SIX_HOURS))
    assert route.duration == pytest.approx(clock(0, 280 + 90 + 32))


def test_a_lunch_break_counts_and_is_lengthened_where_it_is_too_short():
    lunch = van(shift="07:00-20:00", **{"break": {"minutes": 30, "window": "12:00-13:00"}})
    assert only_route(day_of(jobs(8), [lunch], rules={"rest": "de"})).duration == clock(8, 30)
    assert only_route(day_of(jobs(10), [lunch], rules={"rest": "de"})).duration == clock(10, 45)


def test_a_late_start_does_not_cancel_the_break_of_a_long_day():
    lunch = van(shift="08:00-23:00", **{"break": {"minutes": 45, "window": "11:30-13:00"}})
    long, short = (only_route(day_of(jobs(n, windows=["14:00-23:00"]), [lunch])) for n in (8, 4))
    assert [minutes for _, minutes in breaks(long)] == [45]
    assert long.duration == clock(8, 45)
    assert not breaks(short)


def test_a_stretch_that_is_too_long_is_named():
    route = drive(day_of(jobs(7), rules=SIX_HOURS), *(f"c{n}" for n in range(7)))
    assert [(v.code, v.hard, v.values["length"]) for v in route.violations] == [
        ("long duty", True, clock(7))
    ]


def test_rest_is_named_as_the_reason():
    (left,) = plan_of(day_of(jobs(1, minutes=400), rules=SIX_HOURS), 10).unassigned
    assert (left.reason, left.code) == ("shift", "work too long")
    far = day_of([stop("far", 200)], [van(electric=False, shift="08:00-14:30")], rules=SIX_HOURS)
    (left,) = plan_of(far, 10).unassigned
    assert (left.reason, left.code) == ("shift", "no room to rest")


def planner(day, start):
    arcs = plane_arcs(day)
    return arcs, solve(day, arcs, start=start, iterations=60, threads=1)


def test_a_re_plan_counts_the_duty_that_is_done():
    day = day_of(jobs(5), rules=SIX_HOURS)
    plan = plan_of(day, 50)
    later = replan_with(planner, day.replace(customers=jobs(8)), plan, Changes(at=clock(12, 30)))
    (route,) = later.plan.routes
    assert [minutes for _, minutes in breaks(route)] == [30]
    assert keeps_rest(route, day.rules.rest) and len(route.customers) == 8


@pytest.mark.parametrize("first", (0, 30))
def test_random_days_keep_their_rest_in_plans_simulations_and_re_plans(first):
    rested = 0
    for seed in range(first, first + 30):
        problem = random_problem(seed, stops=8, under_way=False)
        day, rules = problem.day, problem.day.rules.rest
        if not rules:
            continue
        plan = solve(day, problem.arcs, iterations=40, threads=1)
        assert plan.feasible and all(keeps_rest(route, rules) for route in plan.routes), seed
        rested += sum(s.id == "rest" for route in plan.routes for s in route.stops)
        calm = day.replace(spread=CALM)
        for route, risk in zip(
            plan.routes, simulate(calm, problem.arcs, plan, runs=2).vans, strict=True
        ):
            arrivals = [each.arrival.median for each in risk.stops]
            assert arrivals == pytest.approx([s.arrival for s in route.stops], abs=1e-3), seed
        for at in (clock(9, 40), clock(11, 10)):
            now = replan_with(planner, day, plan, Changes(at=at))
            day, plan = now.day, now.plan
            assert all(keeps_rest(route, rules) for route in plan.routes if route.feasible), seed
    assert rested > 5


def two_vans(**fields):
    return [
        van(id="small", driver="Ada", capacity={"kg": 300}, **fields),
        van(id="large", driver=" ada", capacity={"kg": 600}, **fields),
    ]


HEAVY = [stop("a", 30, demand={"kg": 280}), stop("b", -45, demand={"kg": 550})]


@pytest.mark.parametrize("leave", ["late", "early"])
def test_one_driver_takes_two_vans_out_one_after_the_other(leave):
    day = day_of([HEAVY[0], HEAVY[1] | {"windows": ["08:00-09:00"]}], two_vans(leave=leave))
    plan = plan_of(day, 100)
    small, large = plan.routes
    assert plan.feasible and not plan.unassigned
    assert large.end == pytest.approx(clock(9, 30))
    assert small.stops[0].departure == pytest.approx(large.end, abs=2)
    assert reprice(problem_of(day), plan).feasible


def test_a_driver_rests_between_two_vans():
    day = day_of([order | {"service_min": 120} for order in HEAVY], two_vans(), rules=SIX_HOURS)
    first, second = sorted(plan_of(day, 100).routes, key=lambda route: route.end)
    assert second.stops[0].departure - first.end >= clock(0, 30)


def test_rounds_that_cannot_follow_each_other_are_refused():
    day = day_of([order | {"windows": ["08:00-08:50"]} for order in HEAVY], two_vans())
    plan = plan_of(day, 100)
    assert plan.feasible and [left.code for left in plan.unassigned] == ["driver taken"]
    by_hand = plan_rounds(problem_of(day), {"small": [1], "large": [2]})
    assert [v.code for route in by_hand.routes for v in route.violations] == ["two vans"]
    assert not by_hand.feasible


def test_presets_that_overlap_count_each_rule_once():
    assert Rules(rest=["de", "eu"]).rest == Rules(rest="eu").rest
