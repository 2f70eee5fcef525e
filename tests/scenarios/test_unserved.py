import math

from solver.kernel import Pricer
from solver.search.routing import round_of
from tests.days import day_of, plan_of, problem_of, stop, van


def reasons(plan):
    return {entry.id: (entry.reason, entry.message) for entry in plan.unassigned}


def test_each_stop_has_its_own_true_reason():
    customers = [
        stop("kept", 5, demand={"kg": 600}, priority=2),
        stop("heavy", 5, demand={"kg": 900}),
        stop("early", 60, windows=["08:00-08:30"]),
        stop("evening", 5, windows=["20:00-21:00"]),
        stop("far", 150),
        stop("cold", 5, skills=["chilled"]),
        stop("slow", 5, service_min=700),
        stop("extra", 6, demand={"kg": 600}),
        stop("optional", 0, 30, skip_cost=1),
    ]
    found = reasons(plan_of(day_of(customers, [van(capacity={"kg": 650})])))
    assert {id_: reason for id_, (reason, _) in found.items()} == {
        "heavy": "load",
        "early": "window",
        "evening": "window",
        "far": "range",
        "cold": "skill",
        "slow": "shift",
        "extra": "fleet",
        "optional": "cost",
    }
    assert found["heavy"][1] == "900 kg; the largest van takes 650 kg"
    assert "closes at 08:30" in found["early"][1] and "09:00" in found["early"][1]
    assert "300 km and takes 60.0 kWh" in found["far"][1] and "40.0 kWh" in found["far"][1]
    assert "back at 19:50" in found["slow"][1]
    assert "skipping it costs 1.00 EUR" in found["optional"][1]


def test_no_van_or_position_is_left_for_a_stop_that_is_out():
    customers = [
        stop(f"c{n}", 7 * (n % 7), 5 * (n % 5), demand={"kg": 10 + n}, service_min=25)
        for n in range(40)
    ]
    day = day_of(customers, [van(count=2, capacity={"kg": 330}, shift="08:00-14:00")])
    plan, problem = plan_of(day, iterations=100), problem_of(day)
    pricer = Pricer(problem)
    assert len(plan.routes) == 2 and plan.unassigned
    for entry in plan.unassigned:
        for nodes in (round_of(problem, route) for route in plan.routes):
            for at in range(len(nodes) + 1):
                longer = [*nodes[:at], problem.node("customer", entry.id), *nodes[at:]]
                assert pricer.price(0, longer) == math.inf


def test_one_idle_van_serves_the_one_stop_of_200_that_needs_it():
    customers = [stop(f"c{n}", n % 20, n // 20) for n in range(199)]
    vans = [van(count=3), van(id="crane", skills=["crane"], fixed_cost=5000)]
    plan = plan_of(day_of([*customers, stop("piano", 3, 3, skills=["crane"])], vans), 200)
    assert not plan.unassigned
    assert [route.vehicle for route in plan.routes if "piano" in route.customers] == ["crane"]


def test_priority_decides_who_is_left_out():
    cheap = [stop(f"near{n}", 1, demand={"kg": 1}) for n in range(3)]
    urgent = stop("urgent", 50, demand={"kg": 3}, priority=5)
    plan = plan_of(day_of([*cheap, urgent], [van(capacity={"kg": 3})]))
    assert plan.routes[0].customers == ("urgent",)


def test_optional_stops_are_served_where_they_pay_together():
    customers = [stop(f"c{n}", 30, n, skip_cost=30) for n in range(4)]
    assert not plan_of(day_of(customers)).unassigned
    assert plan_of(day_of(customers[:2])).costs == {"skipped": 60}
