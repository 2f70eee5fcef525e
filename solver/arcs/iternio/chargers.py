"""Iternio's chargers around a day's places. These calls are free."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from solver.arcs.estimate import straight_km, unit_vectors
from solver.arcs.iternio.client import SERVICE, UNREADABLE, Client
from solver.arcs.iternio.legs import number
from solver.arcs.source import Position
from solver.importing.charger_lists.access import is_working
from solver.model import Cancelled, Charger, Day, InputError, VoltplanError
from solver.model.places import AC_PLUGS, Plug
from solver.model.words import tr
from solver.text.limits import MAX_DAY_CHARGERS
from solver.web import ServiceError

# Iternio publishes no limits; other clients use this radius and this many results.
RADIUS_KM, MOST_RESULTS = 35.0, 100
MARGIN_KM = 12.0  # searched beyond every place
MOST_SEARCHES = 60
SAME_SITE_KM = 0.03
# Not tesla_ccs, which is CCS that only Tesla's cars may use.
_PLUGS: dict[str, Plug] = {
    "ccs": "ccs",
    "chademo": "chademo",
    "nacs": "nacs",
    "type2": "type2",
    "type2_cable": "type2",
    "j1772": "type1",
    "schuko": "household",
}
Site = Mapping[str, Any]


def find_chargers(day: Day, client: Client) -> tuple[list[Charger], str]:
    """Open chargers that the day lacks and one of its vans fits, and why any may be missing."""
    places = [(place.lat, place.lon) for place in (*day.depots, *day.customers)]
    if not places:
        raise InputError(tr("add a depot or some orders first, to say where to look"))
    circles = list(_circles(places))
    found: dict[str, Charger] = {}
    warning = tr("The day is so spread out that only a part was searched.")
    warning = warning if len(circles) > MOST_SEARCHES else ""
    try:
        for done, (centre, radius_km) in enumerate(circles[:MOST_SEARCHES]):
            client.job.step(done / len(circles), tr("Asking Iternio for chargers"))
            chargers = client.job.wait_for(partial(_search, client, centre, radius_km))
            found |= {charger.id: charger for charger in chargers}
    except VoltplanError as error:
        if not found:
            raise
        warning = tr(
            "The search ended early: {}.", "stopped" if isinstance(error, Cancelled) else error
        )
    new = sorted((c for c in found.values() if _adds_to(day, c)), key=lambda c: -c.power_kw)
    room = max(0, MAX_DAY_CHARGERS - len(day.chargers))
    return new[:room], tr("There was only room for the fastest.") if len(new) > room else warning


def _circles(places: Sequence[Position]) -> Iterator[tuple[Position, float]]:
    on_sphere = unit_vectors(places)
    uncovered = np.ones(len(places), dtype=bool)
    while uncovered.any():
        centre = int(uncovered.argmax())
        km = straight_km(on_sphere[centre : centre + 1], on_sphere)[0]
        covered = uncovered & (km <= RADIUS_KM - MARGIN_KM)
        uncovered &= ~covered
        yield places[centre], RADIUS_KM if len(places) > covered.sum() else km.max() + MARGIN_KM


def _adds_to(day: Day, charger: Charger) -> bool:
    vans = [van for van in day.vehicles if van.electric]
    if vans and all(van.plugs and not set(van.plugs) & set(charger.plugs) for van in vans):
        return False
    sites = unit_vectors([(known.lat, known.lon) for known in day.chargers])
    km = straight_km(unit_vectors([(charger.lat, charger.lon)]), sites)
    return all(km[0] > SAME_SITE_KM) and all(known.id != charger.id for known in day.chargers)


def _search(client: Client, centre: Position, radius_km: float) -> list[Charger]:
    (lat, lon), metres = centre, round(1000 * radius_km)
    if client.version == 1:
        query = {
            "lat": str(lat),
            "lon": str(lon),
            "radius": str(metres),
            "types": "chademo,type2,j1772,ccs",
            "limit": str(MOST_RESULTS),
            "sort_by_power": "true",
        }
        sites = _sites(client.ask("get_chargers", query=query) or [])
    else:
        location = {"lat": lat, "long": lon}
        body = {"location": location, "maxDistance": metres, "sortBy": "POWER_AND_DISTANCE"}
        sites = _sites(client.ask("charger/_search/geopoint", body=body))
        if ids := [site["id"] for site in sites if "id" in site and "evses" not in site]:
            sites += _sites(client.ask("charger/_get/details", body={"chargerIds": ids}))
    chargers = []
    for site in sites:
        try:
            chargers.append(_charger(site))
        except UNREADABLE:
            continue  # one odd record must not cost the rest
    if sites and not chargers:
        raise ServiceError(tr("{} sent a list of chargers that cannot be read", SERVICE))
    return [charger for charger in chargers if charger]


def _sites(reply: object) -> list[Site]:
    """Version 2's wrapping of this list is not published, so the likely ones are all read."""
    if isinstance(reply, dict):
        reply = next((reply[key] for key in ("items", "chargers", "result") if key in reply), None)
    if not isinstance(reply, list):
        raise ServiceError(tr("{} sent a list of chargers that cannot be read", SERVICE))
    sites = (e.get("item", e.get("charger", e)) for e in reply if isinstance(e, dict))
    return [site for site in sites if isinstance(site, dict)]


def _charger(site: Site) -> Charger | None:
    """None for a site that is not open, or has no working plug that a van may use."""
    if "outlets" in site:
        lat, lon, status = site["lat"], site["lon"], site.get("status")
        usable = [o for o in site["outlets"] if _is_usable(o, o["type"])]
        outlets = [(o["type"], o.get("power")) for o in usable]
        stalls = max((o.get("stalls") or 0 for o in usable), default=0)
        network = site.get("network_name")
    else:
        lat, lon = site["coordinates"]["lat"], site["coordinates"]["long"]
        status = (site.get("accessibility") or {}).get("status")
        points = [
            [c for c in evse["connectors"] if _is_usable(evse, c["standard"])]
            for evse in site["evses"]
        ]
        outlets = [(c["standard"], number(c.get("power") or 0) / 1000) for p in points for c in p]
        stalls = sum(map(bool, points))
        network = (site.get("network") or {}).get("name")
    kw: dict[Plug, float] = {}
    for name, power in outlets:
        plug = _PLUGS[name.lower()]
        usual = 11.0 if plug in AC_PLUGS else 50.0
        kw[plug] = max(kw.get(plug, 0.0), number(power or usual))
    if not kw or status in ("CONSTRUCTION", "CLOSED"):
        return None
    address = site.get("address")
    guessed = "" if all(power for _, power in outlets) else tr("power is assumed")
    return Charger(
        id=f"iternio-{site['id']}",
        name=site.get("name") or "",
        address=", ".join(address.splitlines()) if isinstance(address, str) else "",
        lat=lat,
        lon=lon,
        power_kw=max(kw.values()),
        plugs=tuple(kw),
        plug_kw={plug: power for plug, power in kw.items() if power < max(kw.values())},
        stalls=stalls or None,
        notes="; ".join(filter(None, ("From Iternio", network, guessed))),
    )


def _is_usable(point: Site, plug: str) -> bool:
    return plug.lower() in _PLUGS and is_working(str(point.get("status") or "")) is not False
