import random
from collections import Counter

import pytest
from pypdf import PdfReader

from solver import build_arcs, load_plan, save_plan, search, solve
from solver.analysis.adjust import move_stop
from solver.analysis.replan import replan
from solver.analysis.simulation import simulate
from solver.engine import Problem, reprice
from solver.exports.handover import Handover
from solver.exports.pdf.plug_sheet import plug_sheet
from solver.model import InputError
from solver.model.events import Changes
from solver.model.night import with_night
from solver.model.spread import Spread
from solver.night.charging import gains, on_arrival
from solver.night.yard import yards_of
from tests.night.yards import CHEAP_NIGHTS, order, post, van, yard_day


def levels(plan):
    return {route.vehicle: route.stops[0].soc_arrival for route in plan.routes}


@pytest.mark.parametrize("shares", [True, False])
def test_the_long_round_gets_the_nights_charge(shares):
    """The night gives 36 kWh. In equal parts, or to the first to come, the far order is lost."""
    vans = [
        van("a", 0.15, "01:00", max_stops=1),
        van("b", 0.15, "01:30", max_stops=1, skills=["lift"]),
    ]
    orders = [order("far", 48, skills=["lift"]), order("near", -3)]
    posts = [post(hours=["01:30-05:30"])]
    day = yard_day(vans, posts, orders, grid_kw=10, shares_power=shares)
    plan = solve(day)
    assert plan.feasible and not plan.unassigned
    assert gains(plan.night)["b"] > 25 and sum(gains(plan.night).values()) > 33
    assert search.solve(with_night(day, on_arrival(yards_of(day)))).unassigned


def test_each_kwh_is_paid_once():
    parked = yard_day([van("a", 0.64)], customers=[order("x", 20)], tariff=CHEAP_NIGHTS)
    plain = parked.replace(vehicles=[parked.vehicles[0].replace(parked=None)])
    plan, other = solve(parked), solve(plain)
    assert other.costs["energy"] > 2
    assert plan.money == pytest.approx(other.money - other.costs["energy"] + 20 * 0.1)


def test_a_top_up_costs_the_tariff_of_its_hours():
    low = van("a", 0.1, parked=None, start_soc=0.1)
    (route,) = solve(yard_day([low], customers=[order("x", 10)], tariff=CHEAP_NIGHTS)).routes
    assert route.stops[0].charged > 3
    assert route.costs["charging"] == pytest.approx(route.stops[0].charged / 0.9 * 0.3)


def test_whatever_is_done_with_a_plan_keeps_its_night(tmp_path):
    vans = [van("a", 0.1, "02:30"), van("b", 0.2, "02:30")]
    orders = [
        order("x", 20, windows=["09:00-09:30"]),
        order("y", -20, windows=["09:00-09:30"]),
        order("z", 2),
    ]
    day = yard_day(vans, customers=orders, tariff=CHEAP_NIGHTS)
    arcs, plan = build_arcs(day), solve(day)
    save_plan(plan, day, tmp_path / "plan.json")
    again = reprice(Problem(day, arcs), load_plan(tmp_path / "plan.json", day))
    idle = next(route.vehicle for route in plan.routes if "z" not in route.customers)
    moved = move_stop(Problem(day, arcs), plan, "z", idle)
    early, late = (replan(day, plan, Changes(at=at)) for at in ("05:40", "09:10"))
    for other in (again, moved, early.plan, late.plan, solve(early.day)):
        assert other.night == plan.night and other.costs["night"] == plan.costs["night"]
        assert levels(other) == pytest.approx({"a": 0.64, "b": 0.74})
    assert again.money == pytest.approx(plan.money)
    calm = Spread(time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0)
    assert all(each.flat == 0 for each in simulate(day, arcs, plan, calm, runs=5).vans)


def random_day(seed):
    chance = random.Random(seed)
    vans = [
        van(
            f"v{n}",
            chance.randint(5, 60) / 100,
            chance.choice(["17:10", "23:40", "02:05", "04:20"]),
            shift=chance.choice(["06:00-15:00", "06:20-15:00", "09:00-18:00"]),
            ac_phases=chance.choice([1, 3, 3]),
        )
        for n in range(chance.randint(2, 4))
    ]
    posts = [
        post(id=f"p{n}", power_kw=chance.choice([3.7, 11, 22, 30]), stalls=chance.randint(1, 2))
        for n in range(chance.randint(1, 3))
    ]
    orders = [order(f"o{n}", chance.uniform(-55, 55), demand={"kg": 1}) for n in range(5)]
    vans = [each | {"capacity": {"kg": 2}} for each in vans]
    yard = {"grid_kw": chance.choice([8, 12, 23, 35]), "shares_power": bool(seed % 2)}
    return yard_day(vans, posts, orders, tariff=CHEAP_NIGHTS, **yard)


@pytest.mark.parametrize("seed", range(16))
def test_no_limit_is_passed_by_night_or_by_day(seed):
    day = random_day(seed)
    plan, (depot,) = solve(day), day.depots
    draws = [(row.charger, row.start, row.end, row.kw) for row in plan.night]
    for stop in (stop for route in plan.routes for stop in route.stops if stop.charged):
        end = stop.plugged_in + stop.charge_seconds
        draws.append(
            (stop.charger, stop.plugged_in, end, 3600 * stop.charged / stop.charge_seconds)
        )
    stalls = Counter({each.id: each.stalls for each in day.chargers})
    for _, moment, _, _ in draws:
        now = [draw for draw in draws if draw[1] <= moment + 0.5 < draw[2]]
        assert sum(draw[3] for draw in now) <= depot.grid_kw + 1e-3
        assert Counter(draw[0] for draw in now) <= stalls
    plugged = {(row.vehicle, row.charger) for row in plan.night}
    assert Counter(charger for _, charger in plugged) <= stalls
    for id_, vehicle in day.vans.items():
        rows = [row for row in plan.night if row.vehicle == id_]
        got = vehicle.parked.soc + sum(row.kwh for row in rows) / 50
        assert levels(plan).get(id_, got) == pytest.approx(got) and got < 1 + 1e-6
        assert len({row.charger for row in rows}) <= 1
        since = vehicle.parked.since - 86400 * (vehicle.parked.since > vehicle.shift.start)
        for row in rows:
            assert since <= row.start < row.end <= vehicle.shift.start - 1800
            assert row.kwh <= row.kw * (row.end - row.start) / 3600 + 1e-6
            assert depot.shares_power or (len(rows) == 1 and row.start % 900 == 0)
    assert plan.feasible


@pytest.mark.parametrize("count", [2, 60])
def test_the_plug_sheet_is_one_page(count, tmp_path):
    day = yard_day([van("<b>", 0.64, count=count)], [post(name="By the gate")], tariff=CHEAP_NIGHTS)
    (tmp_path / "plugs.pdf").write_bytes(plug_sheet(Handover(day, solve(day))))
    (page,) = PdfReader(tmp_path / "plugs.pdf").pages
    assert all(
        words in page.extract_text() for words in (f"<b>-{count}", "By the gate", "64%", "100%")
    )


def test_a_day_without_a_night_has_no_plug_sheet():
    with pytest.raises(InputError, match="parked"):
        plug_sheet(Handover(yard_day([van("a", 0.5, parked=None)])))
