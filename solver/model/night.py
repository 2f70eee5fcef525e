"""What the night leaves to the day: each parked van's charge, and the yards' posts."""

import math

from solver.model.day import Day
from solver.model.places import Charger, Depot
from solver.model.plan import Plan
from solver.model.vehicles import Vehicle
from solver.model.yard import Night

YARD_METRES = 150.0
_METRES_PER_DEGREE = 111_195.0


def is_parked(vehicle: Vehicle) -> bool:
    return vehicle.parked is not None and vehicle.electric


def awaits_night(day: Day) -> bool:
    """Whether the night's charging is still to be decided."""
    return day.night is None and any(map(is_parked, day.vehicles))


def after_night(day: Day, plan: Plan) -> Day:
    """The day once the plan's night has passed. The very same object, if that changes nothing."""
    if not (day.night or any(map(is_parked, day.vehicles))):
        return day
    vans = day.vans
    return with_night(day, tuple(row for row in plan.night if row.vehicle in vans))


def with_night(day: Day, night: Night | None) -> Day:
    return day if night == day.night else day.model_copy(update={"night": night})


def as_charged(vehicle: Vehicle, van: str, night: Night | None) -> Vehicle:
    """The van as it stands in the morning. One that the night gave nothing is as it came home."""
    if vehicle.parked is None:
        return vehicle
    gain = sum(row.kwh for row in night or () if row.vehicle == van)
    soc = vehicle.parked.soc + gain / (vehicle.battery_kwh or math.inf)
    return vehicle.model_copy(update={"start_soc": min(round(soc, 9), 1.0), "parked": None})


def is_on_the_nights_bill(day: Day, van: str) -> bool:
    """Such a van's depot energy is paid for in the night, and not again when it is used."""
    parked = (vehicle for vehicle in day.vehicles if is_parked(vehicle))
    return any(van in v.van_ids for v in parked) or any(r.vehicle == van for r in day.night or ())


def home_of(day: Day, vehicle: Vehicle) -> Depot:
    return next((d for d in day.depots if d.id == vehicle.start_depot), day.depots[0])


def yard_of(day: Day, charger: Charger) -> Depot | None:
    """A charger that lies by two depots belongs to the nearer."""

    def metres(depot: Depot) -> float:
        east = ((depot.lon - charger.lon + 180) % 360 - 180) * math.cos(math.radians(depot.lat))
        return math.hypot(east, depot.lat - charger.lat) * _METRES_PER_DEGREE

    nearest = min(day.depots, key=metres, default=None)
    return nearest if nearest and metres(nearest) <= YARD_METRES else None


def posts_of(day: Day, depot: Depot) -> list[Charger]:
    return [c for c in day.chargers if (yard := yard_of(day, c)) and yard.id == depot.id]
