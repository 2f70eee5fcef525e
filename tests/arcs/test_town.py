"""Driving times in town: by day and night, under a day's own traffic, and by the map."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import build_arcs
from solver.arcs.built_up import built_up
from solver.arcs.source import ArcTable
from solver.arcs.town import add_town
from solver.arcs.trips import trip_seconds
from solver.engine import Problem
from solver.model import Day
from solver.model.clock import HOUR
from tests.arcs.days import HUB, VAN, day_of
from tests.regions.regions import at, liechtenstein, town, town_extract  # noqa: F401

NEAR, FAR = (HUB[0] + 0.015, HUB[1]), (HUB[0] + 0.5, HUB[1])


def by_day(km, kmh, built=1.0, town_time=1.0):
    table = ArcTable.blank(2, "roads")
    table.km[0, 1], table.seconds[0, 1] = km, km / kmh * HOUR
    return add_town(table, town_time, np.full(2, built)).seconds[0, 1]


def test_a_town_adds_to_slow_streets_and_little_to_open_roads():
    assert by_day(0.3, 30) == pytest.approx(36 + 25 + 0.3 * (24 + 54), abs=0.2)
    assert by_day(0.3, 30, built=0) == pytest.approx(36 + 25, abs=0.2)
    assert by_day(5, 90) == pytest.approx(200 + 25)
    assert by_day(30, 45) < 1.06 * 2400
    assert (by_day(0, 30), by_day(math.inf, 30)) == (0, math.inf)


def test_the_managers_setting_scales_the_first_quarter_of_an_hour():
    assert by_day(2, 30, town_time=1.2) == pytest.approx(1.2 * by_day(2, 30))
    assert by_day(100, 80, town_time=1.2) == pytest.approx(by_day(100, 80) + 180)


@given(st.floats(0.001, 60), st.floats(0.001, 60), st.floats(15, 110), st.floats(1, 4))
def test_stopping_on_the_way_is_never_quicker(first, second, kmh, town_time):
    whole, *parts = (by_day(km, kmh, town_time=town_time) for km in (first + second, first, second))
    assert max(parts) <= whole <= sum(parts) + 1e-6


def legs_of(shift, *periods):
    day = day_of([NEAR, FAR], [VAN | {"shift": shift}], traffic={"periods": periods})
    return Problem(day, build_arcs(day)).legs


def factors(legs, stop, *hours):
    return [legs.profile(0, stop).drive(1.0, hour * HOUR)[0] for hour in hours]


@pytest.mark.parametrize("shift", ["08:00-17:00", "06:00-14:00", "14:00-22:30"])
def test_an_ordinary_day_does_not_depend_on_the_clock(shift):
    legs = legs_of(shift)
    assert legs.profile_of_arc is None and [len(profile.ends) for profile in legs.profiles] == [1]


def test_the_night_is_quicker_in_town_but_not_in_the_country():
    # 2.3 km by the estimate take 296 s, and 25 s to start and stop. Traffic adds 54 * 0.85 * 2.27.
    legs, night = legs_of("03:00-23:59"), pytest.approx(321 / 425, abs=0.01)
    assert factors(legs, 1, 4, 12, 23) == [night, 1, night]
    assert factors(legs, 2, 4, 12, 23) == [1, 1, 1]
    seconds = trip_seconds(Day(), [HUB] * 2, [NEAR] * 2, [4 * HOUR, 12 * HOUR])
    assert seconds == pytest.approx([321, 425], abs=4)


def test_a_days_own_traffic_is_not_counted_twice():
    legs = legs_of(
        "08:00-17:00",
        {"window": "08:00-09:00", "time": 1.6},
        {"window": "09:00-10:00", "time": 1.1},
        {"window": "10:00-11:00", "time": 1.1, "on_top": True},
    )
    hours = 8.5, 9.5, 10.5, 12
    assert factors(legs, 1, *hours) == pytest.approx([1.6 * 0.76, 1, 1.1, 1])
    assert factors(legs, 2, *hours) == pytest.approx([1.6, 1.1, 1.1, 1])


def test_a_lone_road_is_open_country_and_off_the_map_is_unknown(town):  # noqa: F811
    # Two pieces of 1.11 km lie in the circle of 1.54 km²: 1.44 km on each, against a city's 12.
    assert built_up(town, [at(0, 6.9), (50, 50)]) == pytest.approx([0.12**2, 0.85], abs=1e-4)


def test_a_village_is_less_built_up_than_a_town(liechtenstein):  # noqa: F811
    schaan, steg = built_up(liechtenstein, [(47.167, 9.51), (47.114, 9.575)])
    assert steg < 0.2 < 0.5 < schaan
