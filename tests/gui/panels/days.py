"""A plan written out by hand, so that every figure on a chart is known; and a day to solve."""

from solver.analysis.simulation.confidence import with_confidence
from solver.arcs import build_arcs
from solver.model import Day, Plan, Route, Stop, Violation
from solver.model.clock import parse_clock
from solver.model.day_state import DayState
from solver.search import solve
from tests.analysis.days import at, day_of, paper_arcs

MARKUP = "<b>Bakery</b> & Co"
VAN = {"battery_kwh": 40, "consumption_kwh_per_km": 0.2}


def stop(id_, kind, arrival, start, departure, soc, **more):
    times = map(parse_clock, (arrival, start, departure))
    fields = dict(zip(("arrival", "start", "departure"), times, strict=True))
    return Stop(id=id_, kind=kind, **fields, **{"soc_arrival": soc, "soc_departure": soc} | more)


def leg(km, minutes, kwh):
    return {"km": km, "drive_seconds": 60 * minutes, "kwh": kwh}


def paper_state():
    day = Day(
        name="Paper",
        depots=[{"id": "hub", "lat": 55, "lon": 13}],
        vehicles=[VAN | {"id": "van", "count": 2, "min_soc": 0.2, "capacity": {"kg": 100}}],
        customers=[
            {"id": "a", "name": MARKUP, "lat": 55, "lon": 14, "windows": ["09:30-10:30"]},
            {"id": "b", "lat": 56, "lon": 13},
        ],
        chargers=[{"id": "plug", "lat": 55, "lon": 13.5}],
    )
    first = Route(
        vehicle="van-1",
        costs={"time": 150, "charging": 10},
        stops=[
            stop("hub", "depot", "8", "8", "8", 1.0, load={"kg": 80, "boxes": 3}),
            stop("a", "customer", "9", "9:30", "10", 0.6, name=MARKUP, wait=1800, slack=3600,
                 **leg(80, 60, 16)),
            stop("plug", "charger", "11", "11", "11:40", 0.3, soc_departure=0.8, charged=20,
                 charge_seconds=2400, charger="plug", **leg(60, 60, 12)),
            stop("break", "break", "11", "11", "11:30", 0.8),
            stop("hub", "depot", "13", "13", "13", 0.5, **leg(60, 80, 12)),
        ],
    )  # fmt: skip
    second = Route(
        vehicle="van-2",
        costs={"time": 50},
        stops=[
            stop("hub", "depot", "8", "8", "8", 0.9, load={"kg": 120}),
            stop("b", "customer", "9", "9", "9:15", 0.4, **leg(100, 60, 20)),
            stop("hub", "depot", "10", "10", "10", 0.1, **leg(60, 45, 12)),
        ],
        violations=[
            Violation(kind="load", stop=0, hard=True, message="120 kg on board"),
            Violation(kind="battery", stop=2, hard=True, message="10% at hub"),
        ],
    )
    costs = {"time": 200, "charging": 10, "skipped": 30}
    return DayState(
        day, Plan(cost=240, feasible=False, routes=(first, second), costs=costs), None, day
    )


def far_day(confidence):
    """110 km out takes 44 kWh of a battery of 40, so the van charges on the way."""
    day = with_confidence(day_of([at("far", 110)], chargers=[at("plug", 70)]), confidence)
    arcs = paper_arcs(day)
    return DayState(day, solve(day, arcs), arcs, day)


def solved_state():
    """Two far ends, a van for each; the eastern one must charge, and comes home on its reserve."""
    day = Day(
        name="Two ends",
        depots=[{"id": "hub", "lat": 55.7, "lon": 13.2}],
        vehicles=[VAN | {"id": "van", "count": 3, "start_soc": 0.6, "shift": "08:00-13:00"}],
        customers=[
            {"id": id_, "name": name, "lat": lat, "lon": lon, "service_min": 40}
            for id_, name, lat, lon in [
                ("e1", "East 1", 55.7, 13.7),
                ("e2", "East 2", 55.72, 14.0),
                ("e3", MARKUP, 55.66, 13.6),
                ("n1", "North 1", 55.85, 13.2),
                ("n2", "North 2", 55.92, 13.15),
                ("n3", "North 3", 55.86, 13.05),
            ]
        ],
        chargers=[
            {"id": "near", "name": "Near", "lat": 55.7, "lon": 13.8},
            {"id": "far", "name": "Far", "lat": 55.78, "lon": 13.8},
        ],
        traffic={"enabled": False, "periods": [{"window": "08:00-09:00", "time": 1.2}]},
        search={"iterations": 100, "threads": 1},
    )
    arcs = build_arcs(day)
    return DayState(day, solve(day, arcs), arcs, day)
