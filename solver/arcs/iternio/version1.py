"""Requests and replies of version 1. Its errors come inside HTTP 200."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from solver.arcs.iternio.legs import Drive, Trip, number, signed
from solver.arcs.iternio.profiles import Profile
from solver.arcs.source import Position

NO_ROUTE = ("notfound", "address_not_found", "address_different_regions")


def plan_request(points: Sequence[Position], profile: Profile) -> dict[str, Any]:
    """An empty van on a full battery, allowed to run low so that no charger is added."""
    request = {
        "car_model": profile.typecode,
        "destinations": [{"lat": lat, "lon": lon} for lat, lon in points],
        "initial_soc_perc": 100,
        "arrival_soc_perc": 5,
        "charger_soc_perc": 5,
        "extra_weight": 0,
        "battery_degradation_perc": 0,
        "speed_factor_perc": 100,
        "adjust_speed": False,
        "outside_temp": profile.model.temperature_c,
        "wind_speed": 0,
        "road_condition": "normal",
        "allow_ferry": True,
        "allow_motorway": True,
        "allow_toll": True,
        "allow_border": True,
        "realtime_traffic": False,
        "realtime_weather": False,
        "find_alts": False,
        "path_steps": True,
    }
    if profile.reference_wh_per_km:
        request["ref_consumption"] = profile.reference_wh_per_km
    return request


def read_trip(result: Mapping[str, Any], waypoints: int) -> Trip | None:
    if not result["routes"]:
        return None
    route = result["routes"][0]
    steps = route["steps"]
    indices = [step.get("waypoint_idx") for step in steps]
    ours = [index for index in indices if index is not None]
    if ours != list(range(waypoints)) or indices[0] is None or indices[-1] is None:
        raise ValueError("the route does not visit the places asked for")
    columns = result.get("path_indices") or {}
    drives = [_drive(step, following, columns) for step, following in pairwise(steps)]
    return Trip(drives, signed(route.get("total_energy_used")))


def _drive(
    step: Mapping[str, Any], following: Mapping[str, Any], columns: Mapping[str, int]
) -> Drive:
    waypoint = step.get("waypoint_idx") is not None
    afloat = bool(step.get("is_station"))
    before, after = signed(step.get("departure_perc")), signed(following.get("arrival_perc"))
    return Drive(
        waypoint=waypoint,
        km=0.0 if afloat else number(step["drive_dist"]) / 1000,
        seconds=number(step["drive_duration"]) + number(step.get("wait_duration") or 0),
        soc_drop=None if before is None or after is None else (before - after) / 100,
        kwh=0.0 if afloat else _path_kwh(step, columns),
        spoilt=(bool(step.get("is_charger")) and not waypoint)
        or step.get("is_valid_step") is False,
    )


def _path_kwh(step: Mapping[str, Any], columns: Mapping[str, int]) -> float | None:
    """The drive's length times its mean Wh/km, taken from rows some 200 m apart."""
    try:
        rate, left = columns["cons_per_km"], columns["remaining_dist"]
        stretches = [
            (number(row[left]) - number(following[left]), signed(row[rate]) or 0.0)
            for row, following in pairwise(step["path"])
        ]
        wh_per_km = sum(km * wh for km, wh in stretches) / sum(km for km, _ in stretches)
    except (LookupError, TypeError, ValueError, ZeroDivisionError):
        return None
    return wh_per_km * number(step["drive_dist"]) / 1e6
