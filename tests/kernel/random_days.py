"""Random days in which each feature is on or off by chance."""

import random
from dataclasses import replace

import numpy as np

from solver.engine import Problem
from solver.model import Day, Energy, VanState
from solver.model.arcs import Hills
from solver.search import solve
from tests.days import KM_PER_DEGREE, at, plane_arcs


def random_problem(seed, stops=6, vans=3, *, stalls=True, under_way=True):
    dice = random.Random(seed)
    day = _Maker(dice, stalls).day(stops, vans)
    day = with_people(random.Random(f"people {seed}"), day)
    payload, hilly = dice.choice((0, 1e-4)), dice.random() < 0.3

    def arcs_of(day):
        return with_hills(day, plane_arcs(day, payload)) if hilly else plane_arcs(day, payload)

    if under_way and dice.random() < 0.25:
        day = _set_off(dice, day, arcs_of(day))
    return Problem(day, arcs_of(day))


def with_people(dice, day):
    """Usual drivers, zones, rest and even days, each on or off by chance."""
    usual, zones, rest, evenly = (dice.random() < chance for chance in (0.25, 0.25, 0.35, 0.15))
    customers = [
        order.replace(
            usual_driver=dice.choice(("", "v0", "v1", "nobody")), zone=dice.choice(("", "a", "b"))
        )
        for order in day.customers
    ]
    limits = [
        {
            "after_hours": dice.choice((1, 1.5, 2.5, 4)),
            "minutes": dice.choice((10, 30, 45)),
            "of": dice.choice(("duty", "duty", "driving")),
        }
        for _ in range(dice.randint(1, 2) * rest)
    ]
    rules = day.rules.replace(whole_zones=zones, rest=limits, share_evenly=evenly)
    costs = day.costs.replace(unfamiliar=dice.choice((3, 40)) * usual)
    return day.replace(customers=customers, rules=rules, costs=costs)


def with_hills(day, arcs):
    """Ridges of 1,600 m across the plane. A van of 2.5 t gets 70% of a climb back."""
    xy = np.array([(point.lon, point.lat) for point in day.points]) * KM_PER_DEGREE
    along = np.linspace(0, 1, 21)[:, None, None]
    x, y = (axis[:, None] + along * (axis[None, :] - axis[:, None]) for axis in xy.T)
    rises = np.diff(800 * np.sin(x / 7) * np.cos(y / 11), axis=0)
    per_kg = np.where(rises > 0, rises, 0.7 * rises) * 9.81 / 3.6e6

    def figures(flat, kg):
        used = np.cumsum([0 * flat, *(flat / len(rises) + per_kg * (2500 + kg))], axis=0)
        return used[-1], used.max(0) - np.maximum(used[-1], 0), used[-1] - used.min(0)

    def hilly(energy):
        empty, loaded = figures(energy.kwh, 0), figures(energy.kwh, 200)
        kwh, dip, tail = ((more - less) / 200 for less, more in zip(empty, loaded, strict=True))
        return Energy(empty[0], energy.kwh_per_kg_km, Hills(kwh, empty[1], dip, empty[2], tail))

    return replace(arcs, energy={van: hilly(energy) for van, energy in arcs.energy.items()})


class _Maker:
    def __init__(self, dice, stalls):
        self.dice, self.stalls = dice, stalls
        self.features = {}

    def on(self, feature, chance=0.35):
        return self.features.setdefault(feature, self.dice.random() < chance)

    def some(self, feature, chance=0.35):
        return self.on(feature, chance) and self.dice.random() < 0.5

    def place(self, id_):
        return {"id": id_, **at(self.dice.uniform(-35, 35), self.dice.uniform(-35, 35))}

    def window(self, first, last, longest=180):
        start = self.dice.randint(first * 60, last * 60)
        return {"start": start * 60, "end": (start + self.dice.randint(20, longest)) * 60}

    def day(self, stops, vans):
        dice = self.dice
        depots = [self.place(f"d{n}") for n in range(2 if self.on("depots") else 1)]
        customers = [self.customer(f"c{n}") for n in range(stops)]
        if self.on("one address") and stops > 1:
            customers[-1] |= {key: customers[0][key] for key in ("lat", "lon")}
        for pickup, delivery in zip(customers[::2], customers[1::2], strict=False):
            if self.some("pairs"):
                delivery["pickup"] = pickup["id"]
        if self.on("two drops", 0.15) and stops > 2:
            customers[1]["pickup"] = customers[2]["pickup"] = "c0"
            customers[3:4] = [customer | {"pickup": None} for customer in customers[3:4]]
        if self.on("home", 0.4) and len(depots) > 1:
            depots[1]["loads"] = False
        for customer in customers:
            if self.some("waiting", 0.2):
                customer["depot"] = dice.choice([d["id"] for d in depots if "loads" not in d])
        if self.on("split", 0.1):
            customers[0] |= {"demand": {"kg": 120}, "split": True}
        chargers = [self.charger(f"s{n}") for n in range(dice.randint(0, 4))]
        if chargers and self.on("depot charger"):
            chargers[0] |= {key: depots[0][key] for key in ("lat", "lon")}
        if chargers and self.on("door charger", 0.2):
            chargers[-1] |= {key: customers[0][key] for key in ("lat", "lon")}
        ids = [customer["id"] for customer in customers]
        legs = [dict(zip(("from", "to"), dice.sample([*ids, "d0"], 2), strict=True)) for _ in "abc"]
        periods = [
            {"window": "07:30-09:30", "time": 1.5, "energy": 1.1},
            {"window": "11:00-12:00", "time": 0.8, "energy": 1.2},
        ]
        vehicles = [self.vehicle(f"v{n}", depots) for n in range(dice.randint(1, vans))]
        lock = {"vehicle": "v0", "stops": ids[:2], "ordered": self.on("ordered", 0.5)}
        changes = [{**legs[1], "time": 3, "energy": 1.2}, {**legs[2], "closed": True}]
        return Day.model_validate(
            {
                "depots": depots,
                "customers": customers,
                "chargers": chargers,
                "vehicles": vehicles,
                "costs": self.costs(),
                "rules": {
                    "backhauls_last": self.on("backhauls last"),
                    "full_recharge": self.on("full recharge", 0.1),
                    "finish_in_window": self.on("finish", 0.15),
                    "confidence": 0.995 if self.on("confidence", 0.25) else None,
                },
                "traffic": {
                    "periods": periods if self.on("traffic") else [],
                    "legs": [{**legs[0], "periods": periods[:1]}] if self.on("leg", 0.15) else [],
                },
                "leg_changes": changes if self.on("changes", 0.1) else [],
                "locks": [lock] if self.on("locks", 0.15) else [],
            }
        )

    def customer(self, id_):
        dice, customer = self.dice, self.place(id_)
        customer["service_min"] = dice.randint(0, 30)
        if self.on("load", 0.6):
            kind = "collect" if self.some("collections") else "demand"
            customer[kind] = {"kg": dice.randint(1, 60), "boxes": dice.randint(0, 3)}
        if self.some("both ways", 0.1):
            customer["collect"] = {"kg": dice.randint(1, 60)}
        if self.some("windows", 0.6):
            later = [self.window(13, 15)] if self.some("two windows") else []
            customer["windows"] = [self.window(8, 12), *later]
        if self.on("parking"):
            customer["parking_min"] = 4
        if self.some("skills", 0.2):
            customer["skills"] = ["cold"]
        if self.some("optional", 0.2):
            customer["skip_cost"] = dice.randint(0, 60)
        if self.some("priority", 0.2):
            customer["priority"] = 2
        rare = {
            "ready": dice.randint(8 * 60, 11 * 60) * 60,
            "position": dice.choice(("first", "last")),
            "together": dice.choice("ab"),
            "max_ride_min": dice.randint(40, 150),
        }
        return customer | {key: value for key, value in rare.items() if self.some(key, 0.15)}

    def charger(self, id_):
        charger = self.place(id_) | {"power_kw": self.dice.choice((11, 50, 150))}
        if self.some("prices"):
            charger["price_per_kwh"] = self.dice.choice((0.3, 0.9))
        if self.some("hours"):
            charger["hours"] = [self.window(8, 11, 300)]
        if self.some("plugs", 0.2):
            charger["plugs"] = [self.dice.choice(("ccs", "chademo", "type2"))]
        if self.stalls and self.on("stalls"):
            charger["stalls"] = 1
        return charger

    def vehicle(self, id_, depots):
        dice, ids = self.dice, [depot["id"] for depot in depots]
        vehicle = {
            "id": id_,
            "electric": not (self.on("no batteries", 0.15) or self.some("diesel", 0.2)),
            "battery_kwh": dice.choice((25, 40)),
            "consumption_kwh_per_km": 0.2,
            "start_soc": dice.choice((0.08, 0.2) if self.some("low", 0.2) else (0.5, 0.8, 1)),
            "max_soc": dice.choice((0.8, 1)),
            "start_depot": dice.choice(ids),
            "end_depots": dice.sample(ids, dice.randint(1, len(ids))),
            "shift": dice.choice(("08:00-17:00", "08:00-14:00")),
        }
        optional = {
            "capacity": {"kg": dice.choice((80, 200)), "boxes": 6},
            "break": {"minutes": 30, "window": "10:30-12:00"},
            "reload_min": 15,
            "max_hours": 5,
            "skills": ["cold"],
            "plugs": ["ccs"],
            "fixed_cost": dice.randint(0, 90),
            "cost_per_km": dice.uniform(0, 1),
            "cost_per_hour": dice.randint(0, 40),
        }
        rare = {
            "returns": False,
            "max_stops": dice.randint(2, 5),
            "paid_hours": 4,
            "leave": "early",
            "top_speed_kmh": 45,
            "more_breaks": [{"minutes": 10, "window": dice.choice(("09:00-09:20", "12:30-13:30"))}],
        }
        vehicle |= {key: value for key, value in rare.items() if self.some(key, 0.25)}
        return vehicle | {key: value for key, value in optional.items() if self.on(key)}

    def costs(self):
        hard = {"hard": True}
        if self.on("distance only", 0.2):
            return {"time": {}, "distance": {"rate": 1}, "overtime": hard, "lateness": hard}
        choices = {
            "time": {"rate": 20, "threshold": 60, "power": 1.3, "limit": 480},
            "distance": {"rate": 0.3, "threshold": 50, "jump": 10, "limit": 250},
            "energy": {"rate": 0.4, "power": 1.1},
            "battery": {"rate": 2, "power": 2, "jump": 1},
            "overtime": self.dice.choice((hard, {"rate": 50, "power": 1.2})),
            "lateness": self.dice.choice((hard, {"rate": 90, "power": 2, "jump": 3})),
            "load": {"rate": 1, "limit": 20},
            "balance": 5,
            "time_margin": {"cost": 50, "half": 60},
            "battery_margin": {"cost": 50, "half": 8},
        }
        return {key: value for key, value in choices.items() if self.on(f"{key} cost", 0.2)}


def _set_off(dice, day, arcs):
    """The day with one van somewhere along a planned route."""
    plan = solve(day, arcs, iterations=20, threads=1)
    if not plan.routes:
        return day
    route = plan.routes[0]
    done = route.stops[: dice.randint(1, len(route.stops) - 1)]
    if done[-1].on_leg:
        done = done[:-1]
    ahead = route.stops[len(done) :]
    trip = ahead[: next((i for i, stop in enumerate(ahead) if stop.kind == "depot"), None)]
    from_depot = {customer.id for customer in day.customers if not customer.pickup}
    from_depot -= {customer.pickup for customer in day.customers}
    state = VanState(
        vehicle=route.vehicle,
        lat=done[-1].lat,
        lon=done[-1].lon,
        time=max(stop.departure for stop in done) + dice.choice((0, 300)),
        soc=max((done[-1].soc_departure or 0) - dice.choice((0, 0, 0.05)), 0),
        done=done,
        on_board=tuple(s.id for s in trip if s.kind == "customer" and s.id in from_depot),
        extra_km=dice.choice((0, 2)),
    )
    return day.replace(under_way=(state,))
