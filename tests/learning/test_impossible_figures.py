"""A figure that no van can have is never used without a word."""

import datetime
from dataclasses import replace

import pytest

from solver.firm.learning.logs import lesson_from_log
from solver.firm.learning.teaching import teach
from solver.firm.learning.words import learned_in_words
from solver.importing.trips import Trip
from solver.model.experience import Drive, Experience, Lesson
from solver.storage.day_warnings import warnings_about
from tests.analysis.days import VAN, at, day_of

DAY = day_of([at("a", 5)], date="2027-05-18")
HUB, SHOP = (55.7, 13.2), (55.7, 13.28)  # 5 km apart
FIRST = datetime.datetime(2027, 5, 3, 8)
TRIPS = [
    Trip(
        "van",
        FIRST + datetime.timedelta(days=n // 8, hours=n % 8),
        12,
        *(HUB, SHOP)[:: (-1) ** n],
        6.5,
        1.5,
        temperature_c=15,
    )
    for n in range(80)
]


def learned(change):
    warnings = []
    lesson = lesson_from_log(DAY, [replace(t, **change(t)) for t in TRIPS], "log", warnings.append)
    day = teach(DAY, Experience(lessons=[lesson])).day
    return day.vehicles[0].consumption_kwh_per_km, day.arcs.town_time, " ".join(warnings)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda trip: {"km": 6500}, "km column"),
        (lambda trip: {"km": 20_000 + 6.5 * TRIPS.index(trip)}, "km column"),
        (lambda trip: {"kwh": 1500}, "kwh column"),
        (lambda trip: {"kwh": -1.5}, "kwh column"),
    ],
)
def test_a_column_in_another_unit_teaches_no_consumption(change, named):
    kwh, _, warnings = learned(change)
    assert kwh == 0.2 and named in warnings and "80 of its 80 trips" in warnings


def test_ends_an_hour_late_teach_no_times():
    kwh, town_time, warnings = learned(lambda trip: {"minutes": 72})
    assert town_time == 1 and kwh > 0.2 and "start and end times" in warnings


def test_swapped_coordinates_are_swapped_back():
    *clean, silence = learned(lambda trip: {})
    *figures, warnings = learned(
        lambda t: {"origin": t.origin[::-1], "destination": t.destination[::-1]}
    )
    assert figures == clean and clean[1] != 1 and not silence and "swapped back" in warnings


def test_jumps_of_the_position_are_counted():
    *_, warnings = learned(lambda t: {"destination": (56.2, 13.2)} if t.start.hour == 9 else {})
    assert "10 of its 80 trips: the positions" in warnings


def test_an_impossible_lesson_of_an_earlier_release_is_not_taught():
    drives = [Drive(key=str(n), van="van", km=6000, kwh=1.1, consumption=0.01) for n in range(30)]
    teaching = teach(DAY, Experience(lessons=[Lesson(title="log", drives=drives)]))
    assert teaching.day.vehicles[0].consumption_kwh_per_km == 0.2
    assert "1.0 kWh per 100 km, which no van does" in learned_in_words(teaching)[0]


@pytest.mark.parametrize(
    ("key", "figure"),
    [("consumption_kwh_per_km", 0.02), ("consumption_kwh_per_km", 2.1), ("battery_kwh", 40000)],
)
def test_a_typed_figure_is_named(key, figure):
    (warning,) = warnings_about(day_of([], [VAN | {key: figure}]))
    assert f"{figure:g}" in warning
