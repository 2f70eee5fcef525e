"""Plan files. Times are seconds and energy kWh, but a benchmark's plan is in its own units."""

import json
from collections.abc import Callable
from operator import mul, truediv
from typing import Any

from pydantic import BaseModel, ValidationError

from solver.model import Day, InputError, Place, Plan, Route, Stop, Unassigned, Violation
from solver.model.base import LARGEST
from solver.model.words import tr
from solver.model.yard import NightCharge
from solver.storage.atomic import write_atomically
from solver.text.decoding import FilePath, read_text
from solver.text.json_text import parse_json
from solver.text.limits import MAX_PLAN_BYTES
from solver.text.validation import cause_of, check_format, faults_of, key_path

FORMAT = 1
_TIMES = ("arrival", "start", "departure", "wait", "late", "slack")
_ROUNDING = 1e-6


def save_plan(plan: Plan, day: Day, path: FilePath) -> None:
    write_atomically(path, plan_to_text(plan, day))


def load_plan(path: FilePath, day: Day) -> Plan:
    """Read a plan. Where the file gives no names and positions, they come from the day."""
    return _read(read_text(path, MAX_PLAN_BYTES), day, path)


def plan_from_text(text: str, day: Day) -> Plan:
    return _read(text, day, "")


def plan_to_text(plan: Plan, day: Day) -> str:
    data = {"format": FORMAT, "money": plan.money, **plan.model_dump(mode="json")}
    if not plan.night and not any(vehicle.parked for vehicle in day.vehicles):
        del data["night"]
    for route, entry in zip(plan.routes, data["routes"], strict=True):
        stops = [stop.model_dump(mode="json") for stop in _in_units(route, day, truediv).stops]
        del entry["stops"]
        entry |= {key: getattr(route, key) for key in ("cost", "money", "feasible")}
        entry["stops"] = stops
    return json.dumps(data, indent=1, ensure_ascii=False) + "\n"


def _read(text: str, day: Day, file: FilePath) -> Plan:
    data = parse_json(text, file)
    if not isinstance(data, dict) or not data.keys() & {"routes", "format"}:
        raise InputError(tr("this is not a plan file: it has no routes"), file=file)
    check_format(data.get("format"), FORMAT, file)
    data = _own_keys(data, Plan)
    _trim(data, "unassigned", Unassigned)
    _trim(data, "night", NightCharge)
    places = {"depot": day.depots, "customer": day.customers, "charger": day.chargers}
    by_id: dict[tuple[str, str], Place] = {
        (kind, place.id): place for kind, group in places.items() for place in group
    }
    for route in _trim(data, "routes", Route):
        _fill_places(_trim(route, "stops", Stop), by_id)
        _trim(route, "violations", Violation)
    try:
        plan = Plan.model_validate(data)
    except ValidationError as error:
        fault = faults_of(error)[0]
        raise InputError(cause_of(fault), file=file, place=key_path(fault["loc"])) from None
    _check_routes(plan, file)
    return plan.replace(routes=[_in_units(route, day, mul) for route in plan.routes])


def _own_keys(entry: Any, model: type[BaseModel]) -> Any:
    """Leave out keys that are derived, or that a later version added to the same format."""
    if not isinstance(entry, dict):
        return entry
    known = model.model_fields
    return {key: value for key, value in entry.items() if key in known}


def _trim(parent: dict[str, Any], key: str, model: type[BaseModel]) -> list[dict[str, Any]]:
    if not isinstance(parent.get(key), list):
        return []
    parent[key] = [_own_keys(entry, model) for entry in parent[key]]
    return [entry for entry in parent[key] if isinstance(entry, dict)]


def _fill_places(stops: list[dict[str, Any]], by_id: dict[tuple[str, str], Place]) -> None:
    place = None
    for stop in stops:
        is_break = stop.get("kind") == "break"
        place = place if is_break else by_id.get((str(stop.get("kind")), str(stop.get("id"))))
        if place and "lat" not in stop:
            stop |= {"lat": place.lat, "lon": place.lon}
            stop.setdefault("name", "Break" if is_break else place.name)
        if stop.get("kind") == "charger":
            stop.setdefault("charger", stop.get("id"))


def _check_routes(plan: Plan, file: FilePath) -> None:
    for number, route in enumerate(plan.routes):
        if not route.stops:
            place = key_path(("routes", number, "stops"))
            raise InputError(tr("the route has no stops"), file=file, place=place)
        for index, stop in enumerate(route.stops):
            for key in ("arrival", "start", "departure", "charged"):
                if not -_ROUNDING <= getattr(stop, key) <= LARGEST**2:
                    place = key_path(("routes", number, "stops", index, key))
                    cause = tr("{:g} is negative or far too large", getattr(stop, key))
                    raise InputError(cause, file=file, place=place)


def _in_units(route: Route, day: Day, convert: Callable[[float, float], float]) -> Route:
    if day.benchmark is None:
        return route
    units = dict.fromkeys(_TIMES, day.benchmark.seconds_per_unit)
    units["charged"] = day.benchmark.kwh_per_unit
    stops = (
        stop.model_copy(
            update={
                key: convert(value, unit)
                for key, unit in units.items()
                if (value := getattr(stop, key)) is not None
            }
        )
        for stop in route.stops
    )
    return route.model_copy(update={"stops": tuple(stops)})
