"""Logs with a known time at each door, which learning must find again."""

import datetime
import random

import pytest

from solver.arcs import build_arcs
from solver.cli import main
from solver.engine import Problem, reprice
from solver.firm.address_book import AddressBook
from solver.firm.learning import taught
from solver.firm.learning.evenings import Answer, lesson_from_evening
from solver.firm.learning.keeping import revise
from solver.firm.learning.logs import lesson_from_log
from solver.firm.learning.teaching import teach, untaught, with_lesson
from solver.firm.learning.words import learned_in_words, lesson_in_words
from solver.firm.store import Firm
from solver.importing.trips import Trip
from solver.model.experience import Experience
from solver.storage.day_file import load_day, save_day
from tests.analysis.days import at, day_of, plan_of

ORDERS = [
    at(f"c{n}", 1 + n % 5, n // 5, name=f"Shop {n}", demand={"parcels": 1 + n % 3})
    for n in range(20)
]
DAY = day_of(ORDERS, service={"stop_min": 2, "per": {"parcels": 1}}, chargers=[at("post", 3, 1.5)])
MARCH = datetime.datetime(2027, 3, 1, 8)


def log(days, factor=1.0, *, first=0, noise=0.3, special=None):
    """Rounds with a reload of 9 minutes, a charge of 12, and lunch at some customer's."""
    trips = []
    for number in range(first, first + days):
        draw, clock = random.Random(number), MARCH + datetime.timedelta(number)
        stops = [
            (
                o,
                (special or {}).get(o.id)
                or factor * (2 + o.demand["parcels"]) * draw.lognormvariate(-(noise**2) / 2, noise),
            )
            for o in draw.sample(DAY.customers, 20)
        ]
        stops[17] = stops[17][0], stops[17][1] + 30
        stops[5:5], stops[12:12] = [(DAY.depots[0], 9)], [(DAY.chargers[0], 12)]
        here = DAY.depots[0]
        for place, minutes in [*stops, (DAY.depots[0], 0)]:
            ends = (here.lat, here.lon), (place.lat + 0.0002, place.lon)
            trips.append(Trip("van", clock, 8.0, *ends))
            here, clock = place, clock + datetime.timedelta(minutes=8 + minutes)
    return trips


def learned(trips, day=DAY):
    return teach(day, with_lesson(Experience(), lesson_from_log(day, trips, "log")))


def door_minutes(day):
    """Against the 79 that are stated."""
    problem = Problem(day, build_arcs(day))
    return sum(map(problem.service_seconds, problem.customers)) / 60 / 79


@pytest.mark.parametrize(("factor", "noise"), [(2, 0), (2, 0.6), (0.5, 0.3), (1, 0.3)])
def test_ten_days_teach_the_time_at_a_stop(factor, noise):
    teaching = learned(log(10, factor, noise=noise))
    assert door_minutes(teaching.day) == pytest.approx(factor, rel=0.08)
    assert not teaching.experience.slow
    assert untaught(teaching.day, teaching.experience) == DAY


@pytest.mark.parametrize("usual_days", [0, 1, 9])
@pytest.mark.parametrize("odd", [{"factor": 2}, {"special": {"c3": 150}}])
def test_one_slow_day_or_one_forgotten_stop_moves_nothing(usual_days, odd):
    teaching = learned(log(usual_days) + log(1, first=20, **odd))
    assert door_minutes(teaching.day) == pytest.approx(1, abs=0.04)


def test_a_gap_in_which_the_battery_filled_is_no_stop():
    there = (55.75, 13.3)
    trips = [
        Trip(
            "van",
            MARCH + datetime.timedelta(minutes=12 * n),
            5.0,
            there,
            there,
            soc_start=a,
            soc_end=b,
        )
        for n, (a, b) in enumerate([(0.9, 0.8), (0.8, 0.7), (0.8, 0.7), (0.7, 0.6), (0.6, 0.5)])
    ]
    assert [stay.minutes for stay in lesson_from_log(DAY, trips, "log").stays] == [7] * 3


def test_orders_keep_their_own_time_and_the_difference_is_told():
    day = DAY.replace(customers=[order.replace(service_min=4) for order in DAY.customers])
    teaching = learned(log(10, 2, noise=0), day)
    assert (teaching.day.customers, teaching.day.service) == (day.customers, day.service)
    assert "and state 4.0 min" in " ".join(
        lesson_in_words(teaching.experience.lessons[0], teaching)
    )


def test_a_slow_customer_gets_a_time_in_the_address_book_until_that_is_undone(tmp_path):
    firm, empty = Firm(tmp_path), DAY.replace(customers=())
    book = AddressBook(firm)
    for order in DAY.customers:
        book.remember(order)
    book.remember(DAY.customers[8], service_min=11)
    trips = log(6, special={"c7": 18, "c8": 18})
    lesson = lesson_from_log(
        DAY.replace(customers=DAY.customers[10:]), trips, "log", known=book.entries()
    )
    teaching = revise(firm, empty, lambda known: with_lesson(known, lesson))

    def own_times():
        return {entry.name: entry.service_min for entry in book.entries() if entry.service_min}

    assert own_times() == {"Shop 7": 18, "Shop 8": 11}
    assert "Shop 7 is always slow, and now has a time of its own: 18 min." in learned_in_words(
        teaching
    )
    assert taught(firm, empty).service.stop_min == pytest.approx(2, rel=0.08)
    revise(firm, empty, lambda known: known.replace(lessons=()))
    assert own_times() == {"Shop 8": 11}


def test_the_command_takes_named_columns_and_says_what_changed(tmp_path, capsys):
    path, table = tmp_path / "day.yaml", tmp_path / "log.csv"
    save_day(DAY.replace(service=None), path)
    rows = [
        f"{t.start:%F %T},{t.start + datetime.timedelta(minutes=8):%F %T},"
        + ",".join(f"{angle:.6f}" for angle in (*t.origin, *t.destination))
        for t in log(10, 2.5, special={"c7": 28})
    ]
    table.write_text("\n".join(["t0,t1,p,q,r,s", *rows]), encoding="utf-8")
    columns = "t0=start,t1=end,p=from_lat,q=from_lon,r=to_lat,s=to_lon"
    assert (
        main(["learn", str(path), str(table), "--columns", columns, "--out", str(path)], None) == 0
    )
    day = load_day(path)
    assert day.service.stop_min == pytest.approx(2.5 * 75 / 19, rel=0.08)
    assert {o.id: o.service_min for o in day.customers if o.has_own_time} == {"c7": 28}
    assert "where 5.0 min was stated. That comes from 10 days." in capsys.readouterr().out
    assert main(["learn", str(path), "--forget", "--out", str(path)], None) == 0
    assert load_day(path) == DAY.replace(service=None)


def test_late_evenings_are_mostly_put_on_the_doors():
    truth, day, experience = DAY.replace(service=DAY.service.scaled(2)), DAY, Experience()
    arcs, rounds = build_arcs(DAY), {"van": [order["id"] for order in ORDERS]}
    home = reprice(Problem(truth, arcs), plan_of(DAY, arcs, rounds)).routes[0]
    for number in range(10):
        day = day.replace(date=MARCH.date() + datetime.timedelta(number))
        arcs = build_arcs(day)
        answers = [Answer(van="van", home=home.end)]
        lesson = lesson_from_evening(day, arcs, plan_of(day, arcs, rounds), answers)
        teaching = teach(day, with_lesson(experience, lesson))
        day, experience = teaching.day, teaching.experience
        assert number or day.service == DAY.service
    assert door_minutes(day) == pytest.approx(2, rel=0.15)
    planned = plan_of(day, build_arcs(day), rounds).routes[0]
    assert planned.duration == pytest.approx(home.duration, rel=0.05)
