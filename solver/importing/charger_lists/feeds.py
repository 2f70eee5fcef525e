"""Charger lists in JSON: Open Charge Map, OCPI, NOBIL, OpenStreetMap, and plain records."""

from collections.abc import Callable
from typing import Any

from solver.importing.charger_lists.access import (
    CLOSED,
    NOT_FOR_VANS,
    PRIVATE,
    is_for_others,
    mentions,
)
from solver.importing.charger_lists.entries import Entry, joined, sheet_of_entries, street_and_town
from solver.importing.charger_lists.ocpi import ocpi_entry
from solver.importing.charger_lists.open_street_map import is_osm_charger, osm_entry
from solver.importing.charger_lists.plugs import Outlet, Unfit, checked_outlet, plug_named
from solver.importing.charger_lists.power import figure, kw_in
from solver.importing.tables.records import (
    Record,
    is_from_osm,
    mapping_in,
    records_in,
    sheet_of_records,
    text_of,
)
from solver.importing.tables.sheet import RowLimit, Sheet
from solver.model.errors import InputError
from solver.model.places import Plug
from solver.model.words import tr

_OCM_PLUGS: dict[Plug | Unfit, tuple[int, ...]] = {
    "ccs": (32, 33),
    "chademo": (2,),
    "nacs": (8, 27, 30),
    "type2": (25, 1036),
    "type1": (1,),
    "household": (3, 4, 9, 10, 11, 13, 14, 15, 16, 17, 18, 22, 23, 28, 29, 34, 35, 1037, 1042),
    # Inductive, Avcon, XLR, wireless, Type 3, battery swap and GB/T.
    "unfit": (5, 6, 7, 21, 24, 26, 31, 36, 1038, 1039, 1040),
}
_OCM_CLOSED = (30, 100, 150, 200, 210)  # unavailable, out of order, planned, removed, duplicate
_OCM_PRIVATE = (2, 3, 6)  # restricted, a private owner's, for staff and visitors
_OCM_REJECTED = 250  # and all later states of a submission, which are the delisted ones
_OCM_TESLA_ONLY = 23  # the operator; the sites that Tesla has opened to all have another
_OCM_PHASES: dict[float | None, int] = {10: 1, 20: 3, 30: 0}
_MOST_CONNECTORS = 12


def sheet_of_feed(records: list[Record], file: str, limit: RowLimit) -> Sheet:
    keys = {key for record in records[:100] for key in record}
    read: Callable[[Record], Entry]
    if "AddressInfo" in keys:
        name, read = "Open Charge Map", _open_charge_map
    elif "evses" in keys or keys >= {"party_id", "coordinates"}:
        name, read = "OCPI", ocpi_entry
    elif "csmd" in keys:
        name, read = "NOBIL", _nobil
    elif any(map(is_osm_charger, records)):
        name, read = "OpenStreetMap", osm_entry
    elif is_from_osm(records) and any(r.keys() & {"amenity", "tourism", "shop"} for r in records):
        raise InputError(tr("none of its places is tagged amenity=charging_station"), file=file)
    else:
        return sheet_of_records(list(map(_with_numbered_connectors, records)), file, limit)
    return sheet_of_entries(enumerate(map(read, records), 1), file, name, "entry")


def _with_numbered_connectors(record: Record) -> Record:
    """A list of connectors as columns "connector 1 type", "connector 1 power" and so on."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        connectors = records_in(value) if isinstance(value, list) else []
        if not connectors or not any(mentions(name, "plug") for name in (key, *connectors[0])):
            flat[key] = value
            continue
        for number, connector in enumerate(connectors[:_MOST_CONNECTORS], 1):
            flat |= {f"connector {number} {name}": own for name, own in connector.items()}
    return flat


def _code(record: Record, kind: str) -> float | None:
    return figure(record.get(f"{kind}ID") or mapping_in(record, kind).get("ID"))


def _open_charge_map(site: Record) -> Entry:
    place, connections = mapping_in(site, "AddressInfo"), records_in(site.get("Connections"))
    working = [c for c in connections if _code(c, "StatusType") not in _OCM_CLOSED]
    outlets = list(map(_ocm_outlet, working))
    if _OCM_TESLA_ONLY in (_code(site, "Operator"), _code(site, "OperatorInfo")):
        outlets = [Outlet("tesla-only") if o.plug == "ccs" else o for o in outlets]
    submission = _code(site, "SubmissionStatusType") or _code(site, "SubmissionStatus") or 0
    broken = _code(site, "StatusType") in _OCM_CLOSED or (connections and not working)
    if broken or submission >= _OCM_REJECTED:
        status = CLOSED
    else:
        status = PRIVATE if _code(site, "UsageType") in _OCM_PRIVATE else ""
    fitting = (c for c, outlet in zip(working, outlets, strict=True) if outlet.fits)
    return Entry(
        id=site.get("ID"),
        name=place.get("Title"),
        address=street_and_town(
            place.get("AddressLine1"), "", place.get("Postcode"), place.get("Town")
        ),
        lat=place.get("Latitude"),
        lon=place.get("Longitude"),
        outlets=outlets,
        stalls=figure(site.get("NumberOfPoints"))
        or sum(figure(connection.get("Quantity")) or 1 for connection in fitting),
        status=status,
        notes=joined(site.get("UsageCost"), place.get("AccessComments"), between="; "),
    )


def _ocm_outlet(connection: Record) -> Outlet:
    kind = _code(connection, "ConnectionType")
    plug = next((plug for plug, kinds in _OCM_PLUGS.items() if kind in kinds), None)
    kw, volts, amps = (figure(connection.get(key)) for key in ("PowerKW", "Voltage", "Amps"))
    plug = plug or plug_named(text_of(mapping_in(connection, "ConnectionType").get("Title")))
    return checked_outlet(plug, kw, volts, amps, _OCM_PHASES.get(_code(connection, "CurrentType")))


def _nobil(station: Record) -> Entry:
    def said(attributes: Record, code: str) -> str:
        return text_of(mapping_in(attributes, code).get("trans"))

    site, about = mapping_in(station, "csmd"), mapping_in(station, "attr", "st")
    points = records_in(mapping_in(station, "attr").get("conn"))
    for_vans = [
        point
        for point in points
        if said(point, "26") in ("", "Electricity") and not is_for_others(said(point, "17"))
    ]
    lat, _, lon = text_of(site.get("Position")).strip("() ").partition(",")
    if site.get("Station_status") in (0, "0"):
        status = CLOSED
    elif said(about, "2") in ("Employees", "Residents"):
        status = PRIVATE
    else:
        status = NOT_FOR_VANS if points and not for_vans else ""
    return Entry(
        id=site.get("id"),
        name=site.get("name"),
        address=street_and_town(*map(site.get, ("Street", "House_number", "Zipcode", "City"))),
        lat=lat.strip(),
        lon=lon.strip(),
        outlets=[Outlet(plug_named(said(p, "4")), kw_in(said(p, "5"))) for p in for_vans],
        stalls=figure(site.get("Number_charging_points")) or len(for_vans),
        status=status,
        notes=joined(
            site.get("Description_of_location"),
            tr("Not open all day") if said(about, "24") == "No" else "",
            between="; ",
        ),
    )
