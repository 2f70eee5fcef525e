"""VRPLIB files: capacities, windows, backhauls, mixed fleets and several depots."""

from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from solver.importing.benchmarks.plane import Node, number, plane_day, window
from solver.model import Day, InputError, Rules
from solver.model.day import MAX_STOPS
from solver.model.words import tr

ROUNDING = {
    "CVRP": "nearest",
    "VRPB": "nearest",
    "CVRPTW": "down_to_tenth",
    "VRPTW": "down_to_tenth",
    "MDVRPTW": "nearest_thousandth",
    "HFVRP": "none",
}
COST_SCALE = 100  # mixed-fleet files give their costs times 100

Instance = dict[str, Any]


def read_vrplib(name: str, text: str) -> Day:
    try:
        instance: Instance = parse_vrplib(text, compute_edge_weights=False)
    except (ValueError, RuntimeError, TypeError, IndexError, KeyError) as error:
        raise InputError(tr("this is not a valid VRPLIB file ({error})", error=error)) from error
    family = str(instance.get("type", "CVRP")).upper()
    if family not in ROUNDING:
        raise InputError(
            tr("{family} is not one of {names}", family=family, names=", ".join(ROUNDING)),
            place="TYPE",
        )
    if str(instance.get("edge_weight_type", "EUC_2D")).upper() != "EUC_2D":
        raise InputError(tr("only EUC_2D distances are read"), place="EDGE_WEIGHT_TYPE")
    size = _count(instance, "dimension", None)
    xy = _table(instance, "node_coord", size, None, width=2)
    nodes = [Node(str(row + 1), x, y) for row, (x, y) in enumerate(xy)]
    depots = [int(number(row, "DEPOT_SECTION")) for row in np.ravel(instance.get("depot", [0]))]
    if not depots or not all(0 <= row < size for row in depots):
        raise InputError(tr("it must name nodes of the file"), place="DEPOT_SECTION")
    windows = _table(instance, "time_window", size, 0, width=2) if "time_window" in instance else []
    columns = [_table(instance, key, size, 0) for key in ("demand", "backhaul", "service_time")]
    for row, (node, demand, backhaul, service) in enumerate(zip(nodes, *columns, strict=True)):
        if row not in depots:
            node.fields = {
                "demand": {"load": demand} if demand else {},
                "collect": {"load": backhaul} if backhaul else {},
                "service_min": service,
                "windows": (window(*windows[row]),) if windows else (),
            }
    groups = ([nodes[row] for row in depots], [node for node in nodes if node.fields], list[Node]())
    benchmark = {"family": family.lower(), "rounding": ROUNDING[family]}
    vehicles = _vehicles(instance, size, depots, windows)
    return plane_day(
        name, groups, vehicles, benchmark, rules=Rules(backhauls_last=family == "VRPB")
    )


def _vehicles(
    instance: Instance, size: int, depots: list[int], windows: list[Any]
) -> list[Instance]:
    count = _count(instance, "vehicles", max(size - len(depots), 1))
    columns = (
        _table(instance, "capacity", count, 1e9),
        _table(instance, "vehicles_depot", count, depots[0] + 1),
        _table(instance, "vehicles_fixed_cost", count, 0),
        _table(instance, "vehicles_unit_distance_cost", count, COST_SCALE),
        _table(instance, "vehicles_max_duration", count, 0),
    )
    vehicles = []
    for row, (capacity, depot, fixed, per_km, minutes) in enumerate(zip(*columns, strict=True)):
        if depot - 1 not in depots:
            raise InputError(
                tr("node {depot:g} is no depot", depot=depot), place="VEHICLES_DEPOT_SECTION"
            )
        vehicle = {
            "id": str(row + 1),
            "electric": False,
            "capacity": {"load": capacity},
            "start_depot": str(int(depot)),
            "fixed_cost": fixed / COST_SCALE,
            "cost_per_km": per_km / COST_SCALE,
            "max_hours": minutes / 60 or None,
        }
        vehicles.append(vehicle | ({"shift": window(*windows[int(depot) - 1])} if windows else {}))
    return vehicles


def _count(instance: Instance, key: str, default: int | None) -> int:
    count = int(number(instance.get(key, default), key.upper()))
    if not 1 <= count <= MAX_STOPS + 1000:
        raise InputError(
            tr("{count:,}; from 1 to {limit:,} can be planned", count=count, limit=MAX_STOPS),
            place=key.upper(),
        )
    return count


def _table(
    instance: Instance, key: str, rows: int, default: float | None, width: int = 1
) -> list[Any]:
    """A section's rows. A single figure holds for every row."""
    place, given = f"{key.upper()}_SECTION", instance.get(key, default)
    if not isinstance(given, list | np.ndarray):
        given = [[given] * width] * rows
    table = [[number(cell, place) for cell in np.ravel(row)] for row in given]
    if len(table) != rows or any(len(row) != width for row in table):
        raise InputError(
            tr("it must have {rows} rows of {width} numbers", rows=rows, width=width + 1),
            place=place,
        )
    return table if width > 1 else [row[0] for row in table]
