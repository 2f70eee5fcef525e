"""Invented days around Lund."""

import random

from solver.model import Day

HUB = (55.7, 13.2)
VAN = {
    "id": "van",
    "battery_kwh": 37,
    "consumption_kwh_per_km": 0.2,
    "typecode": "nissan:env200:18:40:none",
}


def scattered(count, spread=0.08, seed=1):
    chance = random.Random(seed)
    return [
        (
            round(HUB[0] + chance.uniform(-spread, spread), 6),
            round(HUB[1] + 1.8 * chance.uniform(-spread, spread), 6),
        )
        for _ in range(count)
    ]


def day_of(points, vans=(VAN,), customer=None, **fields):
    stops = [
        {"id": f"c{number}", "lat": lat, "lon": lon, **(customer or {})}
        for number, (lat, lon) in enumerate(points, 1)
    ]
    depot = {"id": "hub", "lat": HUB[0], "lon": HUB[1]}
    return Day(depots=[depot], vehicles=vans, customers=stops, **fields)
