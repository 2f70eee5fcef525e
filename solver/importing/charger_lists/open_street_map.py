"""A charging station by OpenStreetMap's tags."""

import re
from typing import Any

from solver.importing.charger_lists.access import CLOSED, NOT_FOR_VANS, PRIVATE, height_in
from solver.importing.charger_lists.entries import Entry, street_and_town
from solver.importing.charger_lists.plugs import Outlet, checked_outlet, plug_named
from solver.importing.charger_lists.power import checked_kw, figure, powers_in
from solver.importing.tables.records import Record, text_of
from solver.model.words import tr

_VANS = ("motorcar", "car", "motor_vehicle", "goods", "capacity:car", "capacity:motorcar")
_TWO_WHEELERS = ("bicycle", "scooter", "motorcycle", "moped")
_OTHERS = ("bus", "boat", "hgv", "truck", "taxi")
_PRIVATE = ("private", "no", "employees", "staff", "residents", "permit", "military", "disabled")
_BROKEN = ("closed", "broken", "out_of_order")


def is_osm_charger(tags: Record) -> bool:
    return any(key.endswith("amenity") and tags[key] == "charging_station" for key in tags)


def osm_entry(tags: Record) -> Entry:
    outlets = [
        _outlet(tags, key)
        for key, value in tags.items()
        if re.fullmatch(r"(?:socket|plug):\w+", key) and text_of(value) not in ("no", "0")
    ]
    overall = _highest_kw(tags.get("charging_station:output") or tags.get("maxpower"))
    supply = (None, None) if outlets else (figure(tags.get(k)) for k in ("voltage", "amperage"))
    volts, amps = supply
    address = (tags.get(f"addr:{part}") for part in ("street", "housenumber", "postcode", "city"))
    heights = (height_in(text_of(tags.get(key))) for key in ("maxheight", "maxheight:physical"))
    return Entry(
        id=tags.get("id"),
        name=tags.get("name") or tags.get("operator") or tags.get("brand"),
        address=street_and_town(*address),
        lat=tags.get("lat"),
        lon=tags.get("lon"),
        outlets=outlets,
        power_kw=checked_kw(overall, volts, amps, None),
        stalls=figure(tags.get("capacity:car") or tags.get("capacity")),
        status=_status(tags, outlets),
        hours=tags.get("opening_hours"),
        notes=tr("Customers only") if tags.get("access") == "customers" else "",
        height=min(filter(None, heights), default=None),
    )


def _outlet(tags: Record, key: str) -> Outlet:
    plug = plug_named(key.partition(":")[2])
    stated = _highest_kw(tags.get(f"{key}:output") or tags.get(f"{key}:power"))
    volts = figure(tags.get(f"{key}:voltage"))
    amps = figure(tags.get(f"{key}:current") or tags.get(f"{key}:amperage"))
    if plug == "type2" and not stated:  # the site's own figures describe its main socket
        volts, amps = volts or figure(tags.get("voltage")), amps or figure(tags.get("amperage"))
    return checked_outlet(plug, stated, volts, amps)


def _highest_kw(value: Any) -> float | None:
    return max(filter(None, powers_in(value)), default=None)


def _status(tags: Record, outlets: list[Outlet]) -> str:
    if not is_osm_charger(tags) or not _is_for_vans(tags, outlets):
        return NOT_FOR_VANS
    if "amenity" not in tags or tags.get("operational_status") in _BROKEN:
        return CLOSED  # without the plain tag, it has one such as disused:amenity
    return PRIVATE if any(tags.get(key) in _PRIVATE for key in ("access", *_VANS)) else ""


def _is_for_vans(tags: Record, outlets: list[Outlet]) -> bool:
    """A post that names only other vehicles is theirs, unless it has a car's plug."""
    if said := [text_of(tags[key]) for key in _VANS if key in tags]:
        return said[0] not in ("no", "0")
    if any(tags.get(key) == "designated" for key in _OTHERS):
        return False
    for_others = any(tags.get(key) in ("yes", "designated") for key in (*_TWO_WHEELERS, "boat"))
    return not for_others or any(outlet.plug not in (None, "household") for outlet in outlets)
