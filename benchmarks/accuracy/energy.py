"""Consumption against measured trips and months, and charging against measured sessions."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.accuracy.table import REPORTED, Row, bias, measured, total_row
from solver.arcs.building import finished
from solver.arcs.energy import EnergyModel
from solver.arcs.source import ArcTable
from solver.engine.curves import charging_curve
from solver.model import ArcOrigin, Charger, Day, Depot, Vehicle
from solver.model.arcs import Matrix
from solver.model.clock import HOUR, MINUTE
from solver.storage.van_catalogue import van_catalogue

I3_KWH_PER_KM, I3_KG = 0.145, 1270.0
BANDS = {"under 5": (-50, 5), "5 to 10": (5, 10), "10 to 22": (10, 22), "over 22": (22, 50)}
NZ_TRIP_KM, NZ_KMH = 20.0, 40.0  # assumed: the owners report neither
DC_SHARE = 0.95  # of a session's power, which is measured on the AC side


def i3(data: Path) -> tuple[Matrix, Matrix]:
    """Planned and measured kWh, given each trip's real km, time, rise and load."""
    trips = measured(data, "energy/tum-i3-trips.csv")
    planned = [
        EnergyModel(I3_KWH_PER_KM, I3_KG, trip["temperature_c"]).trip_kwh(
            trip["km"], trip["minutes"] * MINUTE, trip["rise_m"], trip["extra_kg"]
        )
        for trip in trips
    ]
    return np.array(planned), trips["kwh"]


def rows(data: Path) -> Iterator[Row]:
    planned, used = (kwh[REPORTED] for kwh in i3(data))
    celsius = measured(data, "energy/tum-i3-trips.csv")["temperature_c"][REPORTED]
    yield total_row("BMW i3 trips", planned, used, 0.10)
    errors = []
    for name, (low, high) in BANDS.items():
        band = (celsius >= low) & (celsius < high)
        errors.append(100 * bias(planned[band], used[band]))
        yield total_row(f"BMW i3, {name} °C", planned[band], used[band])
    apart = max(errors) - min(errors)
    yield Row("BMW i3, between its bands", len(used), f"{apart:.1f} points", "10", apart <= 10)
    yield _new_zealand(data)
    yield _sources()
    yield _charging(data)


def _new_zealand(data: Path) -> Row:
    months = measured(data, "energy/nz-van-months.csv")[REPORTED]
    months = months[np.char.startswith(months["model"], "Nissan") & (months["km"] >= 100)]
    per_km = months["kwh"] / months["km"]
    months = months[np.isfinite(months["daytime_c"]) & (per_km >= 0.08) & (per_km <= 0.5)]
    van = Vehicle(id="van", **van_catalogue()["Nissan e-NV200 40 kWh"])
    trip = NZ_TRIP_KM, NZ_TRIP_KM / NZ_KMH * HOUR
    per_trip = np.array([EnergyModel.of(van, c).trip_kwh(*trip) for c in months["daytime_c"]])
    planned = per_trip * months["km"] / NZ_TRIP_KM
    return total_row("New Zealand e-NV200 months", planned, months["kwh"], 0.10)


def _sources() -> Row:
    lengths = np.array([0.0, 0.3, 2, 10, 50])
    depots = tuple(Depot(id=str(km), lat=0, lon=0) for km in lengths)
    van = Vehicle(id="van", battery_kwh=40, consumption_kwh_per_km=0.2)

    def kwh(origin: ArcOrigin) -> Matrix:
        table = ArcTable.blank(len(depots), origin)
        table.km = np.abs(np.subtract.outer(lengths, lengths))
        table.seconds = 200 * table.km**0.7
        return finished(Day(depots=depots, vehicles=(van,)), table).energy["van"].kwh[0, 1:]

    return total_row("Estimate against roads, equal legs", kwh("estimate"), kwh("roads"), 0.10)


def _charging(data: Path) -> Row:
    sessions = measured(data, "charging/epfl-dc-sessions.csv")[REPORTED]
    sessions = sessions[(sessions["shared"] == 0) & (sessions["soc_end"] <= 85)]
    charger, minutes = Charger(id="site", lat=0, lon=0, power_kw=172.5), []
    for battery, peak, *percents in sessions[
        ["battery_kwh", "peak_kw", "soc_start", "soc_end"]
    ].tolist():
        van = Vehicle(
            id="van", battery_kwh=battery, consumption_kwh_per_km=0.2, max_charge_kw=DC_SHARE * peak
        )
        curve = charging_curve(van, charger)
        assert curve is not None
        minutes.append(
            van.plug_in_min + curve.between(*(battery * p / 100 for p in percents)) / MINUTE
        )
    return total_row("EPFL fast charging times", np.array(minutes), sessions["minutes"], 0.07)
