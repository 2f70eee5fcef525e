"""What the drivers, the loaders and the customers are given."""

import datetime
import io
import re
import string
from html.parser import HTMLParser

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from solver.exports.arrivals import arrivals_csv
from solver.exports.calls import rounded_parts
from solver.exports.departure import charge_advice, charge_needed
from solver.exports.formats import FORMATS
from solver.exports.handover import Handover
from solver.exports.links import call_link
from solver.exports.loading import trips_to_load
from solver.model import Customer, Route, VanState
from solver.model.clock import parse_clock
from solver.model.words import Words, printable
from tests.exports.sample import (
    DAY,
    PLAN,
    broken_plan,
    csv_rows,
    named_everywhere,
    pdf_pages,
    planned,
    render,
    xlsx_rows,
)

CHARGING, PLAIN = PLAN.routes


def test_the_charge_needed_is_what_is_used_up_to_the_first_charge_plus_the_reserve():
    assert charge_needed(DAY, PLAIN) == 30  # 100 to 80, and 10
    assert charge_needed(DAY, CHARGING) == 24  # 30 to 16.4, and 10
    assert (
        charge_advice(DAY, PLAIN, Words()) == "Leave with at least 30%. The plan starts from 100%."
    )
    assert charge_advice(DAY, CHARGING, Words()).endswith("with less, charging takes longer.")


def test_the_charge_needed_holds_the_confidence_buffer_where_that_is_more_than_the_reserve():
    sure = DAY.replace(rules={"confidence": 0.99})
    bold = sure.replace(vehicles=[van.replace(min_soc=0) for van in DAY.vehicles])
    buffer = bold.spread.energy_buffer(0.99)
    assert buffer > 0.15 and 0 <= charge_needed(bold, PLAIN) - 20 * (1 + buffer) < 1
    assert charge_needed(sure, PLAIN) == 30


def test_the_charge_needed_gets_the_van_over_a_pass():
    hub, florist, home = PLAIN.stops
    route = PLAIN.replace(stops=[hub, florist.replace(soc_lowest=0.72), home])
    assert charge_needed(DAY, route) == 38
    (page,) = pdf_pages(render("pdf", plan=PLAN.replace(routes=[route], unassigned=[])))
    assert "The lowest charge is 72%, on the way to Florist." in page


def test_a_van_that_is_planned_to_dip_is_told_both_figures():
    cautious = DAY.replace(vehicles=[van.replace(min_soc=0.2) for van in DAY.vehicles])
    advice = charge_advice(cautious, CHARGING, Words())
    assert advice == "Keeping the reserve needs 34%, but the plan starts from 30%."


def test_a_van_under_way_needs_its_charge_from_where_it_is_and_has_loaded():
    state = VanState(vehicle="van-2", lat=55.8, lon=13.3, time=0, soc=0.87, done=PLAIN.stops[:2])
    day = DAY.replace(under_way=[state])
    assert charge_advice(day, PLAIN, Words()).startswith("Drive on with at least 17%.")
    assert not trips_to_load(Handover(day, PLAN), PLAIN)

    hub, florist, home = PLAIN.stops
    dipping = PLAIN.replace(stops=[hub, florist, home.replace(soc_arrival=0.097)])
    low = DAY.replace(under_way=[state.replace(soc=0.106)])
    assert charge_advice(low, dipping, Words()).endswith("11%, but the plan starts from 10%.")


@pytest.mark.parametrize(
    "notes", ["", "Ring at the back door, and leave it with the neighbour. " * 2]
)
def test_25_stops_fit_one_page(notes):
    details = {"name": "Bakery", "address": "Long Street 100, 222 33 Lund", "phone": "046-12 34 56"}
    more = {"demand": {"kg": 5}, "windows": ["08:00-17:00"], "notes": notes}
    orders = [{"lon": 13.2 + n / 200, **details, **more} for n in range(25)]
    (page,) = pdf_pages(render("pdf", *planned(orders, {"break": {"window": "09:00-10:00"}})))
    assert all(f"{n:03} 046-12 34 56" in page for n in range(1, 26))


def test_a_long_round_goes_on_over_further_pages():
    pages = pdf_pages(
        render(
            "pdf",
            *planned([{"lon": 13.2 + n / 500, "name": "A"} | {"address": "B"} for n in range(60)]),
        )
    )
    assert len(pages) == 2 and "van · Page 2" in pages[1]
    assert all(f"{n:03}" in " ".join(pages) for n in range(1, 61))


def test_each_trip_is_loaded_with_its_last_stop_first_and_adds_up_to_the_plans_load():
    orders = [{"demand": {"kg": kg}} for kg in (10, 20, 30, 40)]
    orders += [{"collect": {"kg": 1}}, {}, {"pickup": "006", "demand": {"kg": 2}}]
    day, plan = planned(orders, {"capacity": {"kg": 75}, "reload_min": 10})
    (route,) = plan.routes
    trips = trips_to_load(Handover(day, plan), route)
    assert len(trips) == 2
    driven = [call.stop.id for trip in trips for call in reversed(trip.deliveries)]
    assert driven == [order for order in route.customers if order <= "004"]
    assert [trip.total for trip in trips] == [trip.depot.stop.load for trip in trips]
    (page,) = pdf_pages(render("loading", day, plan))
    assert re.findall(r"\b00\d\b", page)[::2] == [c.stop.id for t in trips for c in t.deliveries]
    assert sum(map(int, re.findall(r"Total \d stops? (\d+) kg", page))) == 100


def test_a_plan_with_nothing_to_load_says_so():
    assert (
        "Nothing is to be loaded" in pdf_pages(render("loading", plan=PLAN.replace(routes=[])))[0]
    )


def test_goods_for_an_order_that_is_left_out_are_not_picked_up():
    piano = Customer(id="far", name="Piano", lat=55, lon=13, pickup="c", demand={"kg": 900})
    day = DAY.replace(customers=[*DAY.customers[:3], piano])
    assert csv_rows(render("csv", day))[7]["Notes"] == ""


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, text):
        self.texts.append(text)


def test_a_phone_page_links_to_navigation_and_calls_and_to_nothing_else():
    content = FORMATS["phone"].render(Handover(DAY, broken_plan()).for_van("van-1"))
    page = Page(content)
    way = (
        "https://www.google.com/maps/dir/?api=1&travelmode=driving&dir_action=navigate&destination="
    )
    places = (
        "55.66000%2C13.35000",
        "55.60000%2C13.50000",
        "55.63000%2C13.70000",
        "55.70000%2C13.19000",
    )
    links = [link for link in page.links if not link.startswith("sms:?&body=van-1")]
    assert links == [way + places[0], "tel:0460123456", *(way + at for at in places[1:])]
    assert {"van-1 · Ada", "Tuesday 2027-03-02", "Order no. 010 · 046-012 34 56"} <= {*page.texts}
    assert "script" not in page.tags and len(content) < 6000
    assert b"Florist" not in content and b"DO NOT DRIVE" not in content
    assert b"DO NOT DRIVE" in FORMATS["phone"].render(Handover(DAY, broken_plan()).for_van("van-2"))


@pytest.mark.parametrize(
    ("phone", "link"),
    [("070-123 45 67", "tel:0701234567"), ("+44 (0)20 7946 0018", "tel:+442079460018"),
     ("(+45) 20 12 34 56", "tel:+4520123456"), ("030/123 456", "tel:030123456"),
     ("0701234567 / 0461234567", "tel:0701234567"), ("Flat 2: 555-0100 ext. 12", "tel:5550100"),
     ("ask at the desk", ""), ("", "")],
)  # fmt: skip
def test_the_first_number_in_a_text_is_dialled(phone, link):
    assert call_link(phone) == link


def test_the_workbook_keeps_zeros_and_has_real_dates_and_times():
    content = render("xlsx")
    sheets = xlsx_rows(content)
    assert list(sheets) == ["Vans", "Stops", "Loading list", "Arrival windows"]
    row = sheets["Stops"][1]
    assert (row["Id"], row["Phone"], row["km"]) == ("010", "046-012 34 56", 13.25)
    assert (row["Arrival"], row["Date"]) == (datetime.time(8, 50), datetime.datetime(2027, 3, 2))
    assert load_workbook(io.BytesIO(content))["Stops"]["E10"].number_format == 'hh:mm" +1"'
    assert [(van["km"], van["Charge needed (%)"]) for van in sheets["Vans"]] == [
        (85.25, 24), (40, 30), (125.25, None),
    ]  # fmt: skip


def test_the_workbook_is_written_even_if_the_days_roads_are_gone(tmp_path):
    day = DAY.replace(arcs={"source": "matrix", "matrix_file": str(tmp_path / "gone.csv")})
    sheets = xlsx_rows(render("xlsx", day))
    assert len(sheets["Stops"]) == 10 and "gone.csv" in sheets["Arrival windows"][0]["Notes"]


@settings(max_examples=5, deadline=None)
@given(st.text(string.printable, min_size=1, max_size=20).filter(printable))
@example("=1+1")
@example("0012")
@example("<r><t>x</t></r>")
@example("http://example.org/")
@example('"><script>x</script>&amp;')
def test_users_text_stays_text(text):
    day, plan = named_everywhere(text)
    shown = printable(text)
    cell = load_workbook(io.BytesIO(render("xlsx", day, plan)))["Stops"]["C3"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (shown, "s", None)
    page = Page(render("phone", day, plan))
    assert shown in page.texts and page.tags == Page(render("phone")).tags
    assert "".join(shown.split()) in "".join(pdf_pages(render("loading", day, plan))[0].split())


def windows_of(day, plan):
    rows = csv_rows(arrivals_csv(Handover(day, plan)))
    return [
        [parse_clock(row[key]) / 60 for key in ("Earliest", "Planned", "Latest")] for row in rows
    ]


def test_arrival_windows_are_as_wide_as_the_simulated_days_stray():
    steady = dict.fromkeys(("time_sd", "day_time_sd"), 0)
    day, plan = planned(
        [{"lon": 16.0}], {"shift": "06:00-23:00"}, spread=steady | {"day_time_sd": 0.1}
    )
    driving = plan.routes[0].stops[1].drive_seconds / 60
    ((earliest, start, latest),) = windows_of(day, plan)
    # Nine days of ten lie within 1.645 deviations, and each end is rounded out by up to 5 minutes.
    assert driving > 120 and earliest < start < latest
    assert -2 <= latest - earliest - 2 * 1.645 * 0.1 * driving <= 12
    ((earliest, _, latest),) = windows_of(day.replace(spread=steady), plan)
    assert latest - earliest == 15


def test_a_stored_plans_windows_lie_round_its_saved_times_and_not_before_the_agreed_one():
    windows = windows_of(DAY, PLAN.replace(routes=[CHARGING], unassigned=[]).replace())
    assert [start for _, start, _ in windows[:2]] == [9 * 60, 10.5 * 60]
    assert windows[0][0] == 9 * 60 and all(a <= start <= b < a + 45 for a, start, b in windows[:2])


@given(st.lists(st.floats(0, 99), max_size=40))
def test_rounded_rows_add_up_to_the_rounded_total(parts):
    rounded = rounded_parts(parts, 1)
    assert sum(rounded) == pytest.approx(sum(parts), abs=0.0501)
    assert all(abs(a - b) < 0.1001 for a, b in zip(parts, rounded, strict=True))


def test_kilometres_that_an_old_replan_kept_out_of_its_rows_are_put_in():
    state = VanState(vehicle="van-2", lat=55.8, lon=13.3, time=0, done=PLAIN.stops[:2], extra_km=7)
    plan = PLAN.replace(routes=[Route(vehicle="van-2", stops=PLAIN.stops, km=47)], unassigned=[])
    rows = csv_rows(render("csv", DAY.replace(under_way=[state]), plan))
    assert [row["km"] for row in rows] == ["0", "20", "27"]
