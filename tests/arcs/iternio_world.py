"""The invented roads that the Iternio stand-in drives on. They share no code with the estimates."""

import math
import random
from dataclasses import dataclass
from itertools import pairwise

BATTERY_KWH = 37.0
ISLAND_LAT, SEA_LON = 57.0, 11.0  # north of the first is an island, west of the second open sea
FERRY_KM, FERRY_SECONDS, FERRY_WAIT = 20.0, 2400.0, 900.0
RIVER_LON = 13.25


def road(a, b, thirst=1.0):
    """Km, seconds and kWh: one-way, uneven, slower than estimated, and with a river to cross."""
    chance = random.Random(f"{a[0]:.6f}{a[1]:.6f}{b[0]:.6f}{b[1]:.6f}")
    straight = math.hypot(a[0] - b[0], (a[1] - b[1]) * math.cos(math.radians(a[0]))) * 111.2
    km = straight * chance.uniform(1.25, 1.85)
    km += 1.5 * ((a[1] < RIVER_LON) != (b[1] < RIVER_LON))
    seconds = km / min(70, 20 + 1.5 * km) * 3600 * chance.uniform(0.85, 1.25)
    return km, seconds, km * chance.uniform(0.21, 0.29) * thirst


@dataclass
class Halt:
    """One stop of a route, and the drive that leaves it."""

    kind: str  # waypoint, charger, terminal (where a crossing starts) or landing
    point: tuple
    index: int | None = None
    km: float = 0.0
    seconds: float = 0.0
    kwh: float = 0.0
    wait: float = 0.0
    arrival: float = 1.0
    departure: float = 1.0


def drive(points, soc, least_soc, thirst):
    """The halts along the points, with ferries and chargers added; None if there is no route."""
    if any(lon < SEA_LON for _, lon in points):
        return None
    halts = []
    for index, (a, b) in enumerate(pairwise(points)):
        km, seconds, kwh = road(a, b, thirst)
        between = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
        half = {"km": km / 2, "seconds": seconds / 2, "kwh": kwh / 2}
        if (a[0] > ISLAND_LAT) != (b[0] > ISLAND_LAT):
            crossing = Halt("terminal", between, None, FERRY_KM, FERRY_SECONDS, wait=FERRY_WAIT)
            added = [Halt("waypoint", a, index, **half), crossing, Halt("landing", between, **half)]
        elif soc - kwh / BATTERY_KWH < least_soc:
            detour = {name: 1.2 * value for name, value in half.items()}
            added = [Halt("waypoint", a, index, **detour), Halt("charger", between, **detour)]
        else:
            added = [Halt("waypoint", a, index, km, seconds, kwh)]
        for halt in added:
            halt.arrival, halt.departure = soc, 1.0 if halt.kind == "charger" else soc
            soc = halt.departure - halt.kwh / BATTERY_KWH
        halts += added
    return [*halts, Halt("waypoint", points[-1], len(points) - 1, arrival=soc, departure=soc)]
