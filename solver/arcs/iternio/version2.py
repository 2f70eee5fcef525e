"""Requests and replies of version 2. It spells longitude `long`, and charge is a fraction."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from solver.arcs.iternio.legs import Drive, Trip, number, signed
from solver.arcs.iternio.profiles import Profile
from solver.arcs.source import Position

Entry = Mapping[str, Any]  # one of a route's stops, with the drive that leaves it


def plan_request(points: Sequence[Position], profile: Profile) -> dict[str, Any]:
    """A full battery that may run low, so that no charger is added. Traffic is applied later."""
    vehicle: dict[str, Any] = {
        "identifier": {"type": "TYPECODE", "value": profile.typecode},
        "currentSocFrac": 1.0,
    }
    if profile.reference_wh_per_km:
        vehicle["referenceConsumption"] = profile.reference_wh_per_km
    return {
        "destinations": [
            {"location": {"type": "COORDINATES", "lat": lat, "long": lon}, "name": _name(index)}
            for index, (lat, lon) in enumerate(points)
        ],
        "vehicle": vehicle,
        "charging": {"minimumDestinationSocFrac": 0.05, "minimumChargerArrivalSocFrac": 0.05},
        "speed": {"allowAdjustment": False},
        "weather": {
            "type": "MANUAL",
            "temperatureC": profile.model.temperature_c,
            "windSpeedMs": 0,
            "windDirection": "HEAD",
            "roadConditions": "NORMAL",
        },
    }


def _name(index: int) -> str:
    """Customers' names are no business of the service's."""
    return f"Stop {index + 1}"


def read_trip(body: Mapping[str, Any], points: Sequence[Position]) -> Trip | None:
    if not body["routes"]:
        return None
    route = min(body["routes"], key=lambda route: signed(route.get("score")) or 0.0)
    entries = route["legs"]
    ours = _waypoints(entries, points)
    flat = "ARRIVAL_SOC_BELOW_ZERO" in (route.get("legTags") or ())
    drives = [
        _drive(entries[at], entries[at + 1], at in ours, at + 1 in ours, flat)
        for at in range(len(entries) - 1)
    ]
    wh = signed((route.get("summary") or {}).get("consumedWh"))
    return Trip(drives, None if wh is None else wh / 1000)


def _waypoints(entries: Sequence[Entry], points: Sequence[Position]) -> set[int]:
    """Which entries are our places: by count if possible, else by name, else by position."""
    origins = [entry["origin"] for entry in entries]
    ours = [at for at, origin in enumerate(origins) if origin.get("type") != "ADDED_CHARGER"]
    if len(ours) > len(points):
        names = [_name(index) for index in range(len(points))]
        named = [at for at in ours if origins[at].get("name") in names]
        ours = named if len(named) == len(points) else _nearest_in_order(ours, origins, points)
    if len(ours) != len(points) or ours[0] != 0 or ours[-1] != len(entries) - 1:
        raise ValueError("the route does not visit the places asked for")
    return set(ours)


def _nearest_in_order(
    candidates: Sequence[int], origins: Sequence[Entry], points: Sequence[Position]
) -> list[int]:
    """The subsequence of entries that lies closest to the points."""
    best: list[tuple[float, list[int]]] = [(0.0, []), *((math.inf, []) for _ in points)]
    for at in candidates:
        position = (number(origins[at]["lat"], -90), number(origins[at]["long"], -180))
        for matched in reversed(range(len(points))):
            distance, chosen = best[matched]
            longer = (distance + math.dist(position, points[matched]), [*chosen, at])
            best[matched + 1] = min(best[matched + 1], longer)
    return best[-1][1]


def _drive(entry: Entry, following: Entry, from_ours: bool, to_ours: bool, flat: bool) -> Drive:
    origin, details = entry["origin"], entry["driveDetails"]
    before = signed(origin.get("departureSocFrac"))
    after = signed(following["origin"].get("arrivalSocFrac"))
    drop = None if before is None or after is None else before - after
    wh = signed(details.get("consumedWh", details.get("consumedW")))
    charges = origin.get("type") == "ADDED_CHARGER" or bool(origin.get("chargeDurationSec"))
    # The type that marks a ferry terminal is not published; a crossing uses no energy.
    afloat = not (from_ours or to_ours or wh or drop)
    wait = 0.0 if from_ours else number(origin.get("totalStayDurationSec") or 0)
    return Drive(
        waypoint=from_ours,
        km=0.0 if afloat else number(details["driveDistanceM"]) / 1000,
        seconds=number(details["durationSec"]) + wait,
        soc_drop=drop,
        kwh=None if wh is None else wh / 1000,
        spoilt=(charges and not from_ours) or (flat and (after is None or after < 0)),
    )
