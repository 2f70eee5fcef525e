"""Real parcel rounds, each planned with a time at a stop that was fitted on the others."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.accuracy.table import Row
from solver import build_arcs, solve
from solver.analysis.simulation.random_days import RandomDays
from solver.engine import Problem
from solver.model import Day
from solver.model.clock import HOUR, MINUTE, parse_clock
from solver.model.service import Service
from solver.model.spread import Spread

RUNS, SHIFT_HOURS = 4000, 11
SEARCH = {"iterations": 10_000, "threads": 1, "seed": 7}


class Round(NamedTuple):
    head: dict[str, str]  # its row of rounds.csv
    stops: list[dict[str, str]]  # and its rows of stops.csv

    def column(self, name: str) -> np.ndarray:
        return np.array([float(stop[name]) for stop in self.stops])


@cache
def rounds_in(data: Path) -> list[Round]:
    def table(name: str) -> list[dict[str, str]]:
        text = (data / "measured" / "rounds" / name).read_text("utf-8")
        return list(csv.DictReader(text.splitlines()))

    stops = defaultdict(list)
    for stop in table("stops.csv"):
        stops[stop["round"]].append(stop)
    return [Round(head, stops[head["round"]]) for head in table("rounds.csv")]


def day_of(driven: Round, service: Service | str = "parcels") -> Day:
    """Positions, parcels, windows and zones, for three vans with room and charge to spare."""
    start = parse_clock(driven.head["departure"][:5])
    van = {"id": "van", "count": 3, "battery_kwh": 120, "consumption_kwh_per_km": 0.25}
    shift = {"start": start, "end": start + SHIFT_HOURS * HOUR}
    orders = [
        {key: stop[key] for key in ("id", "lat", "lon", "zone")}
        | {"demand": {"parcels": stop["parcels"]}}
        | (
            {"windows": [f"{stop['window_start']}-{stop['window_end']}"]}
            if stop["window_end"]
            else {}
        )
        for stop in driven.stops
    ]
    return Day.model_validate(
        {
            "depots": [{"id": "station", "lat": driven.head["lat"], "lon": driven.head["lon"]}],
            "vehicles": [van | {"shift": shift, "capacity": {"parcels": 400}}],
            "customers": orders,
            "service": service,
            "search": SEARCH,
        }
    )


def fitted(rounds: Sequence[Round]) -> tuple[Service, Spread]:
    """Least squares, and how far stops lie from their round and rounds from the fit."""
    parcels, seconds = (
        np.concatenate([r.column(c) for r in rounds]) for c in ("parcels", "service_s")
    )
    each, stop = np.polyfit(parcels, seconds / MINUTE, 1)
    by_round, by_stop = [], []
    for driven in rounds:
        real, planned = driven.column("service_s") / MINUTE, stop + each * driven.column("parcels")
        by_round.append(np.log(real.sum() / planned.sum()))
        by_stop += list(np.log(real / planned) - by_round[-1])
    stop_sd, day_sd = (float(np.sqrt(np.expm1(np.var(own)))) for own in (by_stop, by_round))
    service = Service(stop_min=stop, per={"parcels": each})
    return service, Spread(service_sd=stop_sd, day_service_sd=day_sd)


def rows(data: Path) -> Iterator[Row]:
    rounds = rounds_in(data)
    service, spread = fitted(rounds)
    figure = f"{service.stop_min:.2f} min and {service.per['parcels']:.2f} a parcel"
    yield Row("Fit: time at a parcel stop", sum(len(r.stops) for r in rounds), figure)
    figure = f"{spread.service_sd:.2f} and {spread.day_service_sd:.2f}"
    yield Row("Fit: its spread by stop and by day", len(rounds), figure)
    vans, lengths, stops_held, rounds_held = [], [], [], []
    for driven in rounds:
        service, spread = fitted([other for other in rounds if other is not driven])
        day = day_of(driven, service)
        arcs = build_arcs(day)
        plan = solve(day, arcs)
        vans.append(len(plan.routes) == 1 and not plan.unassigned)
        if driven.head["drive_s"]:
            real = float(driven.head["drive_s"]) + float(driven.head["service_s"])
            lengths.append((sum(route.duration for route in plan.routes), real))
        drawn, real_stops = _drawn(Problem(day, arcs), spread), driven.column("service_s")
        stops_held += list(_is_in_band(real_stops, drawn))
        rounds_held.append(_is_in_band(real_stops.sum(), drawn.sum(axis=0)))
    yield Row("Parcel rounds that get one van", len(vans), f"{sum(vans)}", "22", sum(vans) >= 22)
    planned, real_lengths = np.array(lengths).T
    total, errors = planned.sum() / real_lengths.sum() - 1, planned / real_lengths - 1
    figure = f"{total:+.1%} (from {errors.min():+.0%} to {errors.max():+.0%})"
    yield Row("Whole parcel rounds", len(lengths), figure, "±10%", abs(total) <= 0.1)
    middle = float(np.median(np.abs(errors)))
    yield Row("The median round is off by", len(lengths), f"{middle:.1%}", "10%", middle <= 0.1)
    held = float(np.mean(stops_held))
    what = "Stops in their 90% band"
    yield Row(what, len(stops_held), f"{held:.1%}", "85 to 95%", 0.85 <= held <= 0.95)
    held = float(np.mean(rounds_held))
    what = "Rounds' time at stops in its 90% band"
    yield Row(what, len(rounds_held), f"{held:.1%}", "80%", held >= 0.8)


def _drawn(problem: Problem, spread: Spread) -> np.ndarray:
    """The simulation's seconds, by stop and day."""
    days = RandomDays(problem, spread, RUNS, seed=1)
    return np.array(
        [days.service(node, problem.service_seconds(node)) for node in problem.customers]
    )


def _is_in_band(real: np.ndarray, drawn: np.ndarray) -> np.ndarray:
    low, high = np.quantile(drawn, (0.05, 0.95), axis=-1)
    return np.asarray((low <= real) & (real <= high))
