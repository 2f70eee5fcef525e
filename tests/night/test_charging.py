import datetime
import itertools
import random
from collections import Counter

import pytest

from solver import solve
from solver.night.charging import gains, plan_night
from solver.night.report import night_report
from solver.night.yard import yards_of
from tests.night.yards import CHEAP_NIGHTS, post, van, yard_day

HOUR = 3600
both_kinds = pytest.mark.parametrize("shares", [True, False])


def night_of(day, needs=None):
    return plan_night(yards_of(day), needs)


def report_of(day):
    return night_report(day, solve(day))


def codes(day):
    return [warning.code for warning in report_of(day).warnings]


@both_kinds
def test_vans_take_turns_in_the_cheap_hours(shares):
    vans = [van("a", 0.64), van("b", 0.64)]
    report = report_of(yard_day(vans, grid_kw=10, tariff=CHEAP_NIGHTS, shares_power=shares))
    assert report.kwh == pytest.approx(36)
    assert (report.cost, report.cost_on_arrival) == pytest.approx((40 * 0.1, 40 * 0.3))


@pytest.mark.parametrize("seed", range(4))
def test_timers_cost_as_little_as_the_best_of_all_starts(seed):
    chance = random.Random(seed)
    prices = [chance.uniform(-0.05, 0.4) for _ in range(5)]
    tariff = [{"window": f"{n}:00-{n + 1}:00", "price": price} for n, price in enumerate(prices)]
    quarters = [chance.randint(5, 10) for _ in range(3)]
    vans = [
        van(f"v{n}", 1 - 0.045 * q, "00:00", shift="05:30-15:00") for n, q in enumerate(quarters)
    ]
    bills = []
    for starts in itertools.product(*(range(21 - q) for q in quarters)):
        used = Counter(s + n for s, q in zip(starts, quarters, strict=True) for n in range(q))
        if max(used.values()) <= 2:
            bills.append(sum(2.5 * count * prices[quarter // 4] for quarter, count in used.items()))
    night = night_of(yard_day(vans, grid_kw=25, tariff=tariff))
    assert sum(row.kwh for row in night) == pytest.approx(2.25 * sum(quarters))
    assert sum(row.cost for row in night) == pytest.approx(min(bills), rel=0.005)


@both_kinds
def test_a_short_night_brings_all_to_one_level_after_what_they_need(shares):
    # Five hours give 45 kWh, which is 90 points.
    day = yard_day(
        [van("a", 0.1, "00:30"), van("b", 0.4, "00:30")], grid_kw=10, shares_power=shares
    )
    assert gains(night_of(day)) == pytest.approx({"a": 30, "b": 15}, abs=1.2)
    given = gains(night_of(day, {"b": 27}))
    assert given == pytest.approx({"a": 18, "b": 27}, abs=0.01)


@both_kinds
def test_with_too_few_stalls_the_fullest_stays_unplugged(shares):
    vans = [van("a", 0.2), van("b", 0.8), van("c", 0.5)]
    report = report_of(yard_day(vans, [post(stalls=2)], shares_power=shares))
    assert [(line.post, line.soc_morning) for line in report.lines] == [
        ("yard", pytest.approx(1)),
        ("", 0.8),
        ("yard", pytest.approx(1)),
    ]
    assert [w.message for w in report.warnings] == [
        "b stays unplugged at 80%: others need the posts more."
    ]


@both_kinds
def test_the_strong_post_goes_to_the_van_that_needs_it(shares):
    posts = [post(id="weak", power_kw=2, stalls=1), post(id="strong", stalls=1)]
    night = night_of(yard_day([van("a", 0.8), van("b", 0.1)], posts, shares_power=shares))
    assert {(row.vehicle, row.charger) for row in night} == {("a", "weak"), ("b", "strong")}


@both_kinds
def test_negative_prices_pay_but_overfill_nobody(shares):
    tariff = [{"window": "01:00-04:00", "price": -0.05}]
    night = night_of(yard_day([van("a", 0.82)], tariff=tariff, shares_power=shares))
    assert (sum(r.kwh for r in night), sum(r.cost for r in night)) == pytest.approx((9, -0.5))


@both_kinds
def test_a_van_that_comes_home_after_midnight_has_what_is_left_of_the_night(shares):
    (row,) = night_of(yard_day([van("a", 0.1, "02:30")], shares_power=shares))
    assert (row.start, row.end, row.kwh) == pytest.approx((2.5 * HOUR, 5.5 * HOUR, 27))
    assert codes(yard_day([van("a", 0.1, "05:45")], shares_power=shares)) == ["no time to charge"]


def test_a_one_phase_van_gets_a_third_of_a_three_phase_post():
    (row,) = night_of(yard_day([van("a", 0.0, ac_phases=1, max_ac_kw=7.4)], [post(power_kw=11)]))
    assert (row.kw, row.kwh) == pytest.approx((11 / 3, 11.5 * 3.3))


@both_kinds
def test_the_night_in_which_the_clocks_go_forward_is_an_hour_shorter(shares):
    def day_on(date):
        tariff = [{"window": "03:00-04:00", "price": 1.2}]
        return yard_day([van("a", 0.0, "01:00")], date=date, tariff=tariff, shares_power=shares)

    spring, autumn = (day_on(datetime.date(2027, *date)) for date in ((3, 28), (10, 31)))
    assert (report_of(spring).kwh, report_of(spring).cost) == pytest.approx((3.5 * 9, 2.5 * 2 + 12))
    assert (codes(spring), codes(autumn)) == (["clocks forward"], ["clocks back"])
    assert report_of(autumn).kwh == pytest.approx(4.5 * 9)
    assert codes(day_on(datetime.date(2027, 3, 21))) == []


def test_what_keeps_a_van_from_charging_is_said():
    assert codes(yard_day([van("a", 0.5)], [])) == ["no posts"]
    assert codes(yard_day([van("a", 0.5)], grid_kw=7)) == ["draws too much"]
    assert codes(yard_day([van("a", 0.5)], [post(closed=True)])) == ["no post fits"]
    assert codes(yard_day([van("a", 1.0)])) == []


def test_a_posts_hours_and_own_price_and_a_vans_highest_level_hold():
    posts = [post(hours=["22:00-02:00"], price_per_kwh=0.5)]
    (row,) = night_of(yard_day([van("a", 0.08, max_soc=0.8)], posts, tariff=CHEAP_NIGHTS))
    assert (row.start, row.end, row.kwh, row.cost) == pytest.approx((-2 * HOUR, 2 * HOUR, 36, 20))


def test_like_vans_get_a_night_each():
    day = yard_day([van("van", 0.1, count=2)], [post(stalls=1)])
    assert sorted(line.soc_morning for line in report_of(day).lines) == pytest.approx([0.1, 1])
