"""Montoya's VRP-REP files: hours, Wh and km."""

from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from solver.importing.benchmarks.plane import Node, number, plane_day, strict_costs
from solver.model import Day, InputError, Window
from solver.model.clock import HOUR
from solver.model.words import tr

WH = 0.001  # kWh


def read_montoya(name: str, text: str) -> Day:
    root = _parse(text)
    speed, rate, battery, limit = (
        _positive(root, tag)
        for tag in ("speed_factor", "consumption_rate", "battery_capacity", "max_travel_time")
    )
    curves = {f.get("cs_type"): _curve(f, battery) for f in root.iter("function")}
    service = {
        request.get("node"): number(request.findtext("service_time") or 0, "a <service_time>")
        for request in root.iter("request")
    }
    groups: dict[str | None, list[Node]] = {"0": [], "1": [], "2": []}
    for element in root.iterfind("network/nodes/node"):
        id_, kind = element.get("id", ""), element.get("type")
        place = tr("node {id}", id=id_)
        x, y = (number(element.findtext(tag), f"{place}, <{tag}>") for tag in ("cx", "cy"))
        node = Node(id_, x, y)
        if kind not in groups:
            raise InputError(tr("the type {kind!r} is not 0, 1 or 2", kind=kind), place=place)
        if kind == "1":
            node.fields = {"service_min": 60 * service.get(id_, 0.0)}
        elif kind == "2":
            station = (element.findtext("custom/cs_type") or "").strip()
            if station not in curves:
                raise InputError(
                    tr("no charging function is named {station!r}", station=station), place=place
                )
            node.fields = {"curve": curves[station], "notes": station}
        groups[kind].append(node)
    van = {
        "id": "van",
        "count": max(len(groups["1"]), 1),
        "battery_kwh": battery * WH,
        "consumption_kwh_per_km": rate * WH,
        "shift": Window(start=0, end=limit * HOUR),
    }
    rules = {
        "family": "montoya",
        "seconds_per_km": HOUR / speed,
        "seconds_per_unit": HOUR,
        "kwh_per_unit": WH,
        "service_is_free": True,
    }
    nodes = (groups["0"], groups["1"], groups["2"])
    return plane_day(name, nodes, [van], rules, strict_costs(per_km=0, per_hour=1))


def _parse(text: str) -> Element:
    try:
        root: Element = ElementTree.fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError(tr("XML with a document type or entities is not read")) from error
    except ParseError as error:
        raise InputError(
            tr("this is not valid XML"), place=tr("line {position}", position=error.position[0])
        ) from error
    return root


def _positive(root: Element, tag: str) -> float:
    value = number(root.findtext(f".//{tag}"), f"<{tag}>")
    if value <= 0:
        raise InputError(tr("it must be above 0"), place=f"<{tag}>")
    return value


def _curve(function: Element, battery: float) -> list[tuple[float, float]]:
    place = tr("the charging function {value!r}", value=function.get("cs_type"))
    return [
        (
            number(point.findtext("battery_level"), place) / battery,
            number(point.findtext("charging_time"), place) * 60,
        )
        for point in function
    ]
