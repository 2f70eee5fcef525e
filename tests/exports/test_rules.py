"""Plans that the engine made under the couriers' rules, as the exports tell them."""

import json

import pytest

from gui.routes.lines import driver_line, stop_lines, verdict
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.exports.departure import charge_needed
from solver.exports.handover import Handover
from solver.exports.loading import trips_to_load
from solver.exports.maps.scene import plan_json
from solver.model.clock import format_clock
from solver.model.day_state import DayState
from tests.exports.sample import csv_rows, pdf_pages, planned, render, xlsx_rows

ELECTRIC = {"electric": True, "battery_kwh": 40, "consumption_kwh_per_km": 0.2}


def notes(day, plan):
    return [row["Notes"] for row in csv_rows(render("csv", day, plan))]


@pytest.mark.parametrize("rules", [{}, {"confidence": 0.999}])
def test_the_engine_accepts_the_charge_needed_and_not_a_point_less(rules):
    unused = {"id": "dc", "lat": 55.8, "lon": 13.3}
    day, plan = planned([{}, {"lon": 14.0}], ELECTRIC, rules=rules, chargers=[unused])
    need = charge_needed(day, plan.routes[0])

    def holds(percent):
        low = day.replace(vehicles=[day.vehicles[0].replace(start_soc=percent / 100)])
        return not reprice(Problem(low, build_arcs(low)), plan).routes[0].violations

    assert need < 100 and holds(need) and not holds(need - 1)


def test_a_day_that_ends_at_a_customer_ends_with_the_work_there():
    day, plan = planned([{}, {"service_min": 45}], {"returns": False})
    (route,) = plan.routes
    hours = f"08:00–{format_clock(route.stops[-1].start + 45 * 60)}"
    assert hours in pdf_pages(render("pdf", day, plan))[0]
    assert hours in driver_line(DayState(day, plan), route, "", {}, locked=False).facts
    sheets = xlsx_rows(render("xlsx", day, plan))
    assert [row["Id"] for row in sheets["Stops"]] == ["hub", "001", "002"]
    assert sum(row["km"] for row in sheets["Stops"]) == pytest.approx(route.km, abs=0.01)
    assert [row["Order no."] for row in sheets["Arrival windows"]] == ["001", "002"]


def test_breaks_are_told_where_they_are_taken_and_have_no_link():
    rests = [{"minutes": 15, "window": "09:00-09:10"}, {"minutes": 30, "window": "13:00-13:10"}]
    van = ELECTRIC | {"battery_kwh": 200, "break": rests, "leave": "early", "shift": "08:00-20:00"}
    day, plan = planned([{"lon": 16.5}], van)
    rows = csv_rows(render("csv", day, plan))
    assert [
        (row["Notes"], row["Charge on arrival (%)"]) for row in rows if row["Kind"] == "break"
    ] == [
        ("Break of 15 min on the way to 001", ""),
        ("Break of 30 min on the way to hub", ""),
    ]
    assert render("phone", day, plan).count(b">Navigate<") == 2


def test_a_charge_in_the_yard_comes_before_the_charge_to_leave_with():
    yard = {"id": "yard", "lat": 55.7, "lon": 13.2}
    day, plan = planned([{"lon": 13.6}], ELECTRIC | {"start_soc": 0.05}, chargers=[yard])
    first = csv_rows(render("csv", day, plan))[0]
    assert first["Notes"].startswith("Charge from 5% to")
    (page,) = pdf_pages(render("pdf", day, plan))
    assert f"Leave with at least {first['Charge on departure (%)']}%." in page
    assert "The lowest charge is 10%" in page


def test_a_flagged_dip_on_the_way_to_a_charger_does_not_forbid_driving():
    charger = {"id": "dc", "lat": 55.7, "lon": 13.25}
    day, plan = planned([{"lon": 13.6}], ELECTRIC | {"start_soc": 0.1}, chargers=[charger])
    (page,) = pdf_pages(render("pdf", day, plan))
    assert "under the reserve of 10%" in page and "but the plan starts from 10%" in page
    assert "DO NOT DRIVE" not in page
    (route,) = json.loads(plan_json(Handover(day, plan)))["routes"]
    assert not route["warning"] and route["calls"][1]["fault"] == "soft"


def test_the_parts_of_a_split_order_add_up_to_it():
    order = {"demand": {"kg": 250}, "split": True}
    day, plan = planned([order], {"capacity": {"kg": 100}, "reload_min": 5})
    (route,) = plan.routes
    loads = [trip.total["kg"] for trip in trips_to_load(Handover(day, plan), route)]
    assert len(loads) == 3 and sum(loads) == pytest.approx(250) and max(loads) <= 100.001
    told = [note for note in notes(day, plan) if note.startswith("Deliver")]
    assert told == [f"Deliver {kg:g} kg | Part of an order of 250 kg" for kg in loads]
    assert verdict(day, plan) == ("1 order served", "good")
    assert (
        sum("% of it" in line.text for line in stop_lines(DayState(day, plan), route, {}, ())) == 3
    )


def test_one_pickup_names_all_its_deliveries():
    drops = [{"pickup": "001", "demand": {"kg": kg}} for kg in (5, 7)]
    assert notes(*planned([{}, *drops]))[1] == "Pick up 5 kg for 002 | Pick up 7 kg for 003"


def test_a_van_from_home_is_loaded_at_the_hub():
    depots = [
        {"id": "home", "lat": 55.8, "lon": 13.2, "loads": False},
        {"id": "hub", "lat": 55.7, "lon": 13.2},
    ]
    day, plan = planned([{"demand": {"kg": 9}, "collect": {"kg": 1}}], depots=depots)
    (trip,) = trips_to_load(Handover(day, plan), plan.routes[0])
    assert (trip.number, trip.depot.name, trip.total) == (1, "hub", {"kg": 9})
    assert notes(day, plan) == [
        "",
        "Load the van",
        "Deliver 9 kg | Collect 1 kg",
        "Unload the van",
        "",
    ]
