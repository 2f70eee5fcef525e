"""What is legal in a day, but probably not meant."""

from solver.importing.stray_positions import centre_of, is_swapped, strays
from solver.model import Day, Place
from solver.model.contradictions import contradictions
from solver.model.vehicles import POSSIBLE_KWH_PER_KM
from solver.model.words import tr
from solver.text.validation import suggestion

_NAMED = 5
_CARGO_BIKE_KWH = 6
_HIGHEST = {"battery_kwh": 700, "max_charge_kw": 500, "max_ac_kw": 45}


def warnings_about(day: Day, *, positions: bool = True) -> list[str]:
    if day.benchmark:
        return []
    doubts = [*(_about_positions(day) if positions else ()), *_about_loads(day), *_about_vans(day)]
    return doubts + [contradiction.said.text for contradiction in contradictions(day)]


def swapped_places(day: Day) -> list[Place]:
    """The places that would join the others if latitude and longitude were exchanged."""
    groups = (day.depots, day.customers, day.chargers)
    centres = [centre_of([(place.lat, place.lon) for place in group]) for group in groups]
    depot, customers, chargers = centres
    # Between the depot and the orders, the chargers have the casting vote.
    outvoted = depot and chargers and customers and is_swapped(depot, chargers)
    home = customers if outvoted or depot is None else depot
    if home is None or day.benchmark:
        return []
    return [
        place for group in groups for place in group if is_swapped((place.lat, place.lon), home)
    ]


def with_swapped(day: Day, places: list[Place]) -> Day:
    """The day with latitude and longitude exchanged at these places."""
    chosen = set(map(id, places))
    return day.replace(
        **{
            key: [
                p.replace(lat=p.lon, lon=p.lat) if id(p) in chosen else p for p in getattr(day, key)
            ]
            for key in ("depots", "customers", "chargers")
        }
    )


def names_of(places: list[Place]) -> str:
    rest = tr(" and {} more", len(places) - _NAMED) if len(places) > _NAMED else ""
    return ", ".join(place.label for place in places[:_NAMED]) + rest


def _about_positions(day: Day) -> list[str]:
    if swapped := swapped_places(day):
        return [
            tr(
                "latitude and longitude seem swapped at {}: the other way round, they lie near "
                "the other places. Exchange them, or let the window swap them",
                names_of(swapped),
            )
        ]
    home = centre_of([(depot.lat, depot.lon) for depot in day.depots])
    points = [(customer.lat, customer.lon) for customer in day.customers]
    return [
        tr("customer {}: {}", day.customers[s.number].id, s.cause)
        for s in strays(points, home)[:20]
    ]


def _about_loads(day: Day) -> list[str]:
    declared = {name for vehicle in day.vehicles for name in vehicle.capacity}
    used = {name for c in day.customers for name, size in (c.demand | c.collect).items() if size}
    timed = day.service.per.keys() if day.service else set()
    return [
        tr(
            "orders have a load in {!r}, for which no van has a capacity, so it limits nothing",
            name,
        )
        + (f"; {suggestion(name, sorted(declared))}" if declared else "")
        for name in sorted(used - declared - timed)
        if day.vehicles
    ]


def _about_vans(day: Day) -> list[str]:
    offered = {skill for vehicle in day.vehicles for skill in vehicle.skills}
    needed = {skill for customer in day.customers for skill in customer.skills}
    doubts = [
        tr("orders need {!r}, which no van has", skill)
        + (f"; {suggestion(skill, sorted(offered))}" if offered else "")
        for skill in sorted(needed - offered)
        if day.vehicles
    ]
    low = (van for van in day.vehicles if van.electric and van.start_soc < van.min_soc)
    doubts += [tr("vehicle {} starts with less charge than its reserve", van.id) for van in low]
    return doubts + impossible_figures(day)


def impossible_figures(day: Day) -> list[str]:
    """Figures outside what a van can do, whether they were typed or learned."""
    doubts = []
    for van in (vehicle for vehicle in day.vehicles if vehicle.electric and not day.benchmark):
        kwh, (least, most) = van.consumption_kwh_per_km or 0, POSSIBLE_KWH_PER_KM
        if kwh > most:
            doubts.append(
                tr(
                    "vehicle {} uses {:g} kWh per km; is that the figure for 100 km? "
                    "A van uses about 0.2 to 0.4",
                    van.id,
                    kwh,
                )
            )
        elif kwh < least and (van.battery_kwh or 0) > _CARGO_BIKE_KWH:
            doubts.append(
                tr("vehicle {} uses only {:g} kWh per km. A van uses about 0.2 to 0.4", van.id, kwh)
            )
        doubts += [
            tr(
                "vehicle {} has {:g} as {}, and no van has more than {}",
                van.id,
                getattr(van, key),
                key,
                limit,
            )
            for key, limit in _HIGHEST.items()
            if getattr(van, key) > limit
        ]
    return doubts
