"""The three sets that are plain columns of text: Schneider, Solomon, and Li and Lim."""

import re
from collections.abc import Iterator
from typing import Any

from solver.importing.benchmarks.plane import Node, number, plane_day, window
from solver.model import Day, InputError
from solver.model.clock import MINUTE
from solver.model.words import tr


def read_schneider(name: str, text: str) -> Day:
    given = dict(re.findall(r"^\s*(\w)\s[^/\n]*/([^/\n]*)/", text, re.MULTILINE))
    battery, capacity, rate, minutes_per_kwh, speed = (
        number(given.get(key), tr("the line for {key}", key=key)) for key in "QCrgv"
    )
    if speed <= 0:
        raise InputError(tr("the speed must be above 0"), place=tr("the line for v"))
    groups: dict[str, list[Node]] = {"d": [], "c": [], "f": []}
    shift = None
    for place, cells in _rows(text, 8, skip=r"StringID|.*/"):
        x, y, demand, ready, due, service = (number(cell, place) for cell in cells[2:])
        node, kind = Node(cells[0], x, y), cells[1].lower()
        if kind not in groups:
            raise InputError(tr("the type {kind!r} is not d, c or f", kind=kind), place=place)
        if kind == "c":
            node.fields = _order(demand, ready, due, service)
        elif kind == "f":
            node.fields = {"curve": ((0, 0), (1, battery * minutes_per_kwh))}
            # Stations that are open as long as the depot need no hours of their own.
            if window(ready, due) != shift:
                node.fields["hours"] = (window(ready, due),)
        else:
            shift = window(ready, due)
        groups[kind].append(node)
    van = {
        "id": "van",
        "count": max(len(groups["c"]), 1),
        "battery_kwh": battery,
        "consumption_kwh_per_km": rate,
        "capacity": {"load": capacity},
        "shift": shift,
    }
    rules = {"family": "schneider", "seconds_per_km": MINUTE / speed, "vehicles_first": True}
    return plane_day(name, (groups["d"], groups["c"], groups["f"]), [van], rules)


def read_solomon(name: str, text: str) -> Day:
    head, _, table = re.sub(r"(?im)^[ \t]*CUSTOMER[ \t]*$", "\0", text, count=1).partition("\0")
    sizes = re.search(r"CAPACITY\s+(\S+)\s+(\S+)", head, re.IGNORECASE)
    if not sizes:
        raise InputError(tr("the number and capacity of vehicles are missing"))
    count, capacity = (number(cell, tr("under NUMBER and CAPACITY")) for cell in sizes.groups())
    rows = _rows("\n" * head.count("\n") + table, 7, skip="CUST")
    nodes = [_timed_node(place, cells) for place, cells in rows]
    rules = {"family": "solomon", "rounding": "down_to_tenth"}
    return _one_depot_day(name, nodes, count, capacity, rules)


def read_li_lim(name: str, text: str) -> Day:
    count, capacity, _ = (number(cell, "line 1") for cell in text.split()[:3])
    nodes = []
    for place, cells in _rows(re.sub(r"\S.*", "", text, count=1), 9):
        # A pair's load is declared by its delivery, which the file gives a negative demand.
        is_delivery = cells[7] != "0"
        cells[3] = cells[3].removeprefix("-") if is_delivery else "0"
        nodes.append(_timed_node(place, cells[:7]))
        nodes[-1].fields["pickup"] = cells[7] if is_delivery else None
    return _one_depot_day(name, nodes, count, capacity, {"family": "lilim", "vehicles_first": True})


def _rows(text: str, width: int, skip: str = "$") -> Iterator[tuple[str, list[str]]]:
    for index, line in enumerate(text.split("\n"), start=1):
        cells = line.split()
        if cells and not re.match(skip, line.strip(), re.IGNORECASE):
            if len(cells) != width:
                raise InputError(
                    tr("{count} columns, not {width}", count=len(cells), width=width),
                    place=tr("line {index}", index=index),
                )
            yield tr("line {index}", index=index), cells


def _order(demand: float, ready: float, due: float, service: float) -> dict[str, Any]:
    return {"demand": {"load": demand}, "windows": (window(ready, due),), "service_min": service}


def _timed_node(place: str, cells: list[str]) -> Node:
    x, y, *order = (number(cell, place) for cell in cells[1:])
    return Node(cells[0], x, y, _order(*order))


def _one_depot_day(
    name: str, nodes: list[Node], count: float, capacity: float, rules: dict[str, Any]
) -> Day:
    if not nodes:
        raise InputError(tr("there are no nodes"))
    depot, *customers = nodes
    shift, depot.fields = depot.fields["windows"][0], {}
    van = {"id": "van", "count": count, "electric": False, "capacity": {"load": capacity}}
    return plane_day(name, ([depot], customers, []), [{**van, "shift": shift}], rules)
