"""An invented courier's day of any size: soft windows, breaks, traffic and scarce charge."""

import math
import random

from solver.model import Day

LAT, LON = 55.8, 13.5
KM_PER_DEGREE = 111.2


def courier_day(stops: int = 100, vans: int = 10, chargers: int = 30, seed: int = 1) -> Day:
    """Stops lie in and between towns within 45 km of the depot."""
    dice = random.Random(seed)
    towns = [(dice.uniform(-40, 40), dice.uniform(-40, 40)) for _ in range(round(stops**0.5))]

    def somewhere() -> dict[str, float]:
        x, y = dice.choice(towns)
        spread = dice.choice((1.5, 1.5, 8))
        east, north = dice.gauss(x, spread), dice.gauss(y, spread)
        across = KM_PER_DEGREE * math.cos(math.radians(LAT))
        return {"lat": round(LAT + north / KM_PER_DEGREE, 5), "lon": round(LON + east / across, 5)}

    def window() -> list[str]:
        opens = dice.randint(9, 13)
        return [f"{opens}:00-{opens + dice.choice((2, 3))}:00"] if dice.random() < 0.6 else []

    van = {
        "id": "van",
        "count": vans,
        "battery_kwh": 40,
        "consumption_kwh_per_km": 0.2,
        "max_charge_kw": 46,
        "start_soc": 0.8,
        "capacity": {"kg": 650},
        "shift": "08:00-17:00",
        "break": {"minutes": 30, "window": "11:30-13:00"},
    }
    return Day.model_validate(
        {
            "name": f"Invented day of {stops} stops",
            "depots": [{"id": "hub", "lat": LAT, "lon": LON}],
            "vehicles": [van],
            "customers": [
                {
                    "id": f"c{number}",
                    **somewhere(),
                    "demand": {"kg": dice.randint(2, 40)},
                    "service_min": dice.randint(3, 10),
                    "parking_min": 2,
                    "windows": window(),
                }
                for number in range(1, stops + 1)
            ],
            "chargers": [
                {
                    "id": f"s{number}",
                    **somewhere(),
                    "power_kw": dice.choice((22, 50, 50, 150)),
                    "price_per_kwh": dice.choice((0.45, 0.55, 0.65)),
                    "stalls": dice.choice((1, 2, 4)),
                }
                for number in range(1, chargers + 1)
            ],
            "traffic": {
                "periods": [
                    {"window": "07:00-09:00", "time": 1.4, "energy": 1.05},
                    {"window": "15:30-17:30", "time": 1.3, "energy": 1.05},
                ]
            },
        }
    )
