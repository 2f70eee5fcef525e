from itertools import pairwise, permutations

from pytest import approx

from tests.days import charger, clock, day_of, drive, plan_of, stop, van, visit


def charges(plan):
    return [s for route in plan.routes for s in route.stops if s.kind == "charger"]


def test_a_charge_moves_rather_than_make_a_stop_late():
    # The trip needs 15 kWh more, half an hour at 30 kW. Taken on the way out, "b" would be late.
    customers = [stop("a", 20), stop("b", 80, windows=["09:00-09:25"])]
    day = day_of(customers, [van(start_soc=17 / 40)], chargers=[charger("s", 78, kw=30)])
    plan = plan_of(day)
    (charge,) = charges(plan)
    assert (visit(plan, "b").late, plan.unassigned) == (0, ())
    assert charge.arrival > visit(plan, "b").start
    assert (charge.charged, charge.departure - charge.arrival) == approx((15, 1800))
    for before, after in pairwise(plan.routes[0].stops):
        assert after.arrival == approx(before.departure + after.km * 60)


def test_without_chargers_each_route_fits_one_battery():
    customers = [stop("east", 80), stop("west", -80), stop("far", 0, 101)]
    plan = plan_of(day_of(customers, [van(count=3)]))
    assert sorted(route.customers for route in plan.routes) == [("east",), ("west",)]
    assert [(u.id, u.reason) for u in plan.unassigned] == [("far", "range")]


def test_each_van_charges_only_what_its_own_battery_needs():
    customers = [stop("east", 120, skills=["a"]), stop("west", -120, skills=["b"])]
    vans = [van(id="small", skills=["a"]), van(id="large", battery_kwh=80, skills=["b"])]
    plan = plan_of(day_of(customers, vans, chargers=[charger("e", 110), charger("w", -110)]))
    charged = {route.vehicle: sum(s.charged for s in route.stops) for route in plan.routes}
    assert charged == approx({"small": 8, "large": 0})


def test_a_longer_order_that_passes_a_fast_charger_wins():
    places = [(20, 5), (30, 15), (50, 25), (25, 25), (20, -25), (10, 15)]
    customers = [stop(f"c{n}", x, y) for n, (x, y) in enumerate(places)]
    chargers = [charger("slow", 20, 5, kw=4), charger("fast", 45, 0, kw=120)]
    day = day_of(customers, [van(start_soc=0.4)], chargers=chargers, costs={"public_kwh": 0.2})

    def cheapest(order):
        """Through the engine alone: one charge of just what is missing, anywhere."""
        for at in range(7):
            for name in ("slow", "fast"):
                dry = drive(day, *order[:at], (name, 0), *order[at:])
                missing = -dry.stops[-1].soc_arrival * 40
                if dry.stops[at + 1].soc_arrival >= 0:
                    route = drive(day, *order[:at], (name, missing), *order[at:])
                    if route.feasible:
                        yield route.cost

    routes = {order: drive(day, *order) for order in permutations(c["id"] for c in customers)}
    shortest = min(routes, key=lambda order: routes[order].km)
    best = min(c for order in routes if routes[order].km < 190 for c in cheapest(order))
    plan = plan_of(day)
    assert plan.cost == approx(best)
    assert plan.cost < min(cheapest(shortest)) - 0.01
    assert [s.id for s in charges(plan)] == ["fast"]


def test_a_van_is_sent_only_to_a_plug_that_fits():
    chargers = [charger("near", 100, plugs=["ccs"]), charger("far", 100, 15, plugs=["chademo"])]
    plan = plan_of(day_of([stop("a", 110)], [van(plugs=["chademo"])], chargers=chargers))
    assert [s.id for s in charges(plan)] == ["far"]


def test_two_vans_do_not_share_one_stall():
    # Both must charge 20 kWh on the way out, and would plug in at 08:30.
    customers = [stop(id_, 70, demand={"kg": 1}, windows=["08:00-10:00"]) for id_ in "ab"]
    vans = [van(count=2, capacity={"kg": 1}, start_soc=0.2, shift="08:00-12:00")]
    site = charger("s", 30, stalls=1, hours=["08:00-09:30"])
    plan = plan_of(day_of(customers, vans, chargers=[site]))
    first, second = sorted(charges(plan), key=lambda s: s.start)
    assert plan.feasible and not plan.unassigned
    assert (first.start, first.departure) == approx((clock(8, 30), clock(8, 50)))
    assert second.start == approx(clock(8, 50))
    assert sorted(visit(plan, id_).start for id_ in "ab") == approx([clock(9, 30), clock(9, 50)])


def test_the_cheaper_of_two_chargers_is_chosen():
    chargers = [charger("dear", 100, price_per_kwh=2), charger("cheap", 100, 3, price_per_kwh=0.3)]
    assert [s.id for s in charges(plan_of(day_of([stop("a", 130)], chargers=chargers)))] == [
        "cheap"
    ]


def test_a_long_leg_is_bridged_by_chargers_in_a_row():
    chargers = [charger(f"s{km}", km) for km in (40, 80, 120, 160)]
    day = day_of([stop("a", 180)], [van(battery_kwh=10)], chargers=chargers)
    out = ["s40", "s80", "s120", "s160"]
    assert [s.id for s in charges(plan_of(day))] == out + out[::-1]
