"""Plans that drivers accept."""

import pytest
from pytest import approx

from tests.days import charger, clock, day_of, drive, plan_of, stop, van, visit

LUNCH = {"break": {"minutes": 30, "window": "11:30-13:00"}}


def test_balancing_evens_out_shifts_and_shows_its_cost():
    customers = [stop(f"c{n}", 3 + n % 10, n // 10, service_min=15) for n in range(60)]
    day = day_of(customers, [van(count=4)])
    plain, even = plan_of(day), plan_of(day.replace(costs=day.costs.replace(balance=10)))
    hours = [route.duration / 3600 for route in even.routes]
    assert len(hours) == 4 and max(hours) - min(hours) < 1
    assert even.costs["balance"] == approx(10 * sum(h * h for h in hours))
    assert len(plain.routes) < 4 and plain.cost < even.cost - even.costs["balance"]


def test_ten_parcels_for_one_address_are_one_visit():
    parcels = [stop(f"p{n}", 10, service_min=1, parking_min=6) for n in range(10)]
    (route,) = plan_of(day_of([*parcels, stop("a", 5), stop("b", 15)], [van(count=2)])).routes
    here = [s for s in route.stops if s.id.startswith("p")]
    assert here[-1].departure - here[0].arrival == approx((6 + 10) * 60)


def test_a_small_van_makes_two_trips_and_charges_while_reloading():
    customers = [stop(f"c{n}", 60 if n < 2 else -60, demand={"parcels": 1}) for n in range(4)]
    vans = [van(capacity={"parcels": 2}, reload_min=20)]
    (route,) = plan_of(day_of(customers, vans, chargers=[charger("yard", 0)])).routes
    assert [s.kind for s in route.stops] == ["depot", "customer", "customer"] * 2 + ["depot"]
    reload = route.stops[3]
    assert (reload.charger, reload.charged) == ("yard", approx(8))
    assert reload.departure - reload.arrival == approx(20 * 60)


def test_lateness_within_its_cap_is_served_and_flagged():
    customers = [stop("four", 34, windows=["08:00-08:30"]), stop("20", -50, windows=["8:00-8:30"])]
    plan = plan_of(day_of(customers, [van(count=2)], costs={"lateness": {"rate": 60, "limit": 10}}))
    (flag,) = plan.routes[0].violations
    assert (flag.message, flag.hard, plan.feasible) == ("4 min late at four", False, True)
    assert [(entry.id, entry.reason) for entry in plan.unassigned] == [("20", "window")]


def test_a_wait_counts_as_the_break():
    customers = [stop("a", 10, windows=["11:00-11:00"]), stop("b", 40, windows=["12:05-12:05"])]
    (rested,), (unrested,) = (
        plan_of(day_of([*customers, stop("c", 90)], [v])).routes for v in (van(**LUNCH), van())
    )
    assert rested.duration == approx(unrested.duration)
    assert [s.start for s in rested.stops if s.kind == "break"] == [approx(clock(11, 30))]


def test_a_charge_counts_as_the_break():
    day = day_of(
        [stop("a", 150)], [van(shift="10:00-18:00", **LUNCH)], chargers=[charger("s", 100, kw=30)]
    )
    plan = plan_of(day)
    charge = next(s for s in plan.routes[0].stops if s.kind == "charger")
    assert plan.routes[0].duration == approx((300 + 40) * 60)
    assert (
        charge.start
        <= visit(plan, "break").start
        < visit(plan, "break").departure
        <= charge.departure
    )


def test_a_short_day_has_no_break_and_a_long_one_has():
    short, long = (
        plan_of(day_of([stop("a", 10, service_min=m)], [van(**LUNCH)])) for m in (10, 290)
    )
    assert [len(plan.routes[0].stops) for plan in (short, long)] == [3, 4]


def test_a_stop_is_planned_at_the_start_of_its_window_with_its_slack():
    plan = plan_of(day_of([stop("a", 10, windows=["09:00-10:00"])]))
    assert plan.routes[0].stops[0].departure == approx(clock(8, 50))
    assert (visit(plan, "a").start, visit(plan, "a").slack) == approx((clock(9), 3600))


@pytest.mark.parametrize(("enabled", "minutes"), [(True, [30, 20]), (False, [20, 20])])
def test_a_leg_is_slower_in_the_morning(enabled, minutes):
    traffic = {"enabled": enabled, "periods": [{"window": "07:00-10:00", "time": 1.5}]}
    day = day_of([stop("a", 20)], traffic=traffic)
    legs = [drive(day, "a", departure=clock(hour)).stops[1].drive_seconds for hour in (8, 11)]
    assert [seconds / 60 for seconds in legs] == approx(minutes)
    arrivals = [drive(day, "a", departure=clock(9, m)).stops[1].arrival for m in range(0, 90, 5)]
    assert arrivals == sorted(arrivals)
