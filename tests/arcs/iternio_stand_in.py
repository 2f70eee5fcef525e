"""A stand-in for both versions of Iternio's API. It refuses whatever the API does not document."""

import json
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tests.arcs import iternio_world as world
from tests.arcs.loopback import Loopback

KEY = "stand-in-key-0123456789"
Typecode = Annotated[str, Field(pattern=r"^[a-z0-9]+(:[a-z0-9]+){3,}$")]
Lat = Annotated[float, Field(ge=54, le=58)]  # the world's bounds, so swapped axes are refused
Lon = Annotated[float, Field(ge=9, le=16)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Percent = Annotated[float, Field(ge=2, le=100)]  # a fraction sent by mistake is refused
WhPerKm = Annotated[float, Field(ge=50, le=1500)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Point2(Strict):
    lat: Lat
    long: Lon


class Location2(Point2):
    type: Literal["COORDINATES"]


class Destination2(Strict):
    location: Location2
    name: str = ""


class Identifier2(Strict):
    type: Literal["TYPECODE"]
    value: Typecode


class Vehicle2(Strict):
    identifier: Identifier2
    currentSocFrac: Fraction = 0.9
    referenceConsumption: WhPerKm | None = None


class Charging2(Strict):
    minimumDestinationSocFrac: Fraction = 0.1
    minimumChargerArrivalSocFrac: Fraction = 0.1


class Weather2(Strict):
    type: Literal["SEASONAL", "REAL_TIME", "MANUAL"]
    temperatureC: float = 15
    windSpeedMs: float = 0
    windDirection: Literal["HEAD", "TAIL"] = "HEAD"
    roadConditions: Literal["NORMAL", "RAIN", "HEAVY_RAIN"] = "NORMAL"


class Plan2(Strict):
    destinations: list[Destination2] = Field(min_length=2, max_length=25)
    vehicle: Vehicle2
    charging: Charging2 = Charging2()
    speed: dict[Literal["maximumMs", "scaling", "allowAdjustment"], float | bool] = {}
    weather: Weather2 | None = None


class Search2(Strict):
    location: Point2
    maxDistance: int = Field(ge=500, le=35_000)
    sortBy: Literal["POWER", "DISTANCE", "POWER_AND_DISTANCE"]


class Destination1(Strict):
    lat: Lat
    lon: Lon


class Plan1(Strict):
    car_model: Typecode
    destinations: list[Destination1] = Field(min_length=2, max_length=25)
    initial_soc_perc: Percent
    arrival_soc_perc: Percent
    charger_soc_perc: Percent
    ref_consumption: WhPerKm | None = None
    extra_weight: float = 0
    battery_degradation_perc: float = 0
    speed_factor_perc: Percent = 100
    outside_temp: float = 20
    wind_speed: float = 0
    road_condition: Literal["normal", "rain", "heavy_rain"] = "normal"
    adjust_speed: bool = False
    allow_ferry: bool = True
    allow_motorway: bool = True
    allow_toll: bool = True
    allow_border: bool = True
    realtime_traffic: bool = False
    realtime_weather: bool = False
    find_alts: bool = False
    path_steps: bool = True


class Search1(BaseModel, extra="forbid"):
    lat: Lat
    lon: Lon
    radius: int = Field(ge=500, le=35_000)
    types: str
    limit: int = Field(ge=1, le=100)
    sort_by_power: bool = False


# Invented: id, name, status, and each outlet's name in version 1 and 2, stalls and kW.
CHARGERS = [
    (11, "Ring <b>road</b>", "OPEN", [("ccs", "CCS", 2, 150), ("chademo", "CHADEMO", 1, 50)]),
    (12, "Library", "OPEN", [("type2", "TYPE2", 4, 22)]),
    (13, "Building site", "CONSTRUCTION", [("ccs", "CCS", 2, 300)]),
    (14, "Odd plug", "OPEN", [("gbt", "GBT", 1, 60)]),
]


class Iternio(Loopback):
    def __init__(self):
        super().__init__()
        self.billed = []  # the points of each plan that succeeded
        self.thirst = 1.0
        self.omit = set()  # optional fields to leave out of replies

    def answer(self, request):
        if request.path.startswith("/2/"):
            authorised = request.headers.get("X-API-KEY") == KEY
        else:
            authorised = request.headers.get("Authorization") == f"APIKEY {KEY}"
        if not authorised:
            return 401, {"message": "Unauthorized Key"}
        if request.body and request.headers.get("Content-Type") != "application/json":
            return 415, {"message": "JSON is expected"}
        try:
            return self._route(request)
        except ValidationError as error:
            if request.path.startswith("/1/"):
                return 200, {"status": "error", "result": str(error)}
            return 400, {"message": str(error)}

    def _route(self, request):
        match request.method, request.path.split("/")[1:]:
            case "POST", ["2", "plan"]:
                return 200, self._without(self._plan2(Plan2.model_validate_json(request.body)))
            case "POST", ["1", "plan"]:
                return 200, self._without(self._plan1(Plan1.model_validate_json(request.body)))
            case "GET", ["2", "vehicle-model", "by-typecode", _, "ref-cons"]:
                return 200, {"referenceConsumption": 223}
            case "POST", ["2", "charger", "_search", "geopoint"]:
                Search2.model_validate_json(request.body)
                return 200, self._without({"items": [_charger2(*site) for site in CHARGERS]})
            case "POST", ["2", "charger", "_get", "details"]:
                ids = json.loads(request.body)["chargerIds"]
                found = [{"item": _charger2(*site)} for site in CHARGERS if site[0] in ids]
                return 200, {"items": [*found, {"item": None}]}
            case "GET", ["1", "get_chargers"]:
                Search1.model_validate(request.query)
                return 200, {"status": "ok", "result": [_charger1(*site) for site in CHARGERS]}
        return 404, b"Not found"

    def _drive(self, points, soc, least_soc):
        halts = world.drive(points, soc, least_soc, self.thirst)
        if halts:
            self.billed.append(points)
        return halts

    def _plan2(self, plan):
        points = [(d.location.lat, d.location.long) for d in plan.destinations]
        least = plan.charging.minimumChargerArrivalSocFrac
        halts = self._drive(points, plan.vehicle.currentSocFrac, least)
        if not halts:
            return {"planId": "none", "routes": []}
        legs = [_leg2(halt, plan.destinations) for halt in halts]
        del legs[-1]["driveDetails"]
        route = {
            "summary": {"consumedWh": 1000 * sum(halt.kwh for halt in halts)},
            "score": 1,
            "legTags": ["ARRIVAL_SOC_BELOW_ZERO"] * any(halt.arrival < 0 for halt in halts),
            "legs": legs,
        }
        return {"planId": "plan", "routes": [{"score": 2, "legs": []}, route]}

    def _plan1(self, plan):
        points = [(d.lat, d.lon) for d in plan.destinations]
        halts = self._drive(points, plan.initial_soc_perc / 100, plan.charger_soc_perc / 100)
        if not halts:
            return {"status": "notfound"}
        steps = [_step1(halt) for halt in halts]
        steps[-1] = {k: v for k, v in steps[-1].items() if not k.startswith(("drive_", "path"))}
        route = {"steps": steps, "total_energy_used": sum(halt.kwh for halt in halts)}
        columns = {"lat": 0, "lon": 1, "remaining_dist": 2, "cons_per_km": 3}
        status = "ok" if all(step["is_valid_step"] for step in steps) else "invalid"
        return {"status": status, "result": {"routes": [route], "path_indices": columns}}

    def _without(self, value):
        if isinstance(value, dict):
            return {k: self._without(v) for k, v in value.items() if k not in self.omit}
        return [self._without(item) for item in value] if isinstance(value, list) else value


def _leg2(halt, destinations):
    kinds = {"waypoint": "DESTINATION", "charger": "ADDED_CHARGER"}
    return {
        "origin": {
            "name": halt.kind if halt.index is None else destinations[halt.index].name,
            "lat": halt.point[0] + 1e-4,  # moved to the road
            "long": halt.point[1],
            "type": kinds.get(halt.kind, "ADDED_STATION"),
            "arrivalSocFrac": halt.arrival,
            "departureSocFrac": halt.departure,
            "totalStayDurationSec": halt.wait,
        },
        "driveDetails": {
            "durationSec": halt.seconds,
            "driveDistanceM": 1000 * halt.km,
            "consumedW": 1000 * halt.kwh,
        },
    }


def _step1(halt):
    rate = 1000 * halt.kwh / halt.km if halt.km else 0
    rows = ((halt.km, rate + 40), (halt.km / 2, rate - 40), (0, 0))
    return {
        **({} if halt.index is None else {"waypoint_idx": halt.index}),
        "lat": halt.point[0],
        "lon": halt.point[1],
        "is_waypoint": halt.kind == "waypoint",
        "is_charger": halt.kind == "charger",
        "charger_type": "ccs" if halt.kind == "charger" else 0,
        "is_station": halt.kind == "terminal",
        "is_end_station": halt.kind == "landing",
        "is_valid_step": halt.departure >= halt.kwh / world.BATTERY_KWH,
        "arrival_perc": round(100 * halt.arrival),
        "departure_perc": round(100 * halt.departure),
        "drive_duration": halt.seconds,
        "drive_dist": 1000 * halt.km,
        "wait_duration": halt.wait,
        "path": [[*halt.point, left, wh] for left, wh in rows],
    }


def _charger1(id_, name, status, outlets):
    return {
        "id": id_,
        "name": name,
        "address": "1 Main Street\nLund",
        "lat": (55_700 + id_) / 1000,
        "lon": 13.2,
        "status": status,
        "network_name": "Example",
        "outlets": [{"type": t, "stalls": n, "power": kw} for t, _, n, kw in outlets],
    }


def _charger2(id_, name, status, outlets):
    stalls = [(standard, kw) for _, standard, count, kw in outlets for _ in range(count)]
    return {
        "id": id_,
        "name": name,
        "coordinates": {"lat": (55_700 + id_) / 1000, "long": 13.2},
        "network": {"id": 1, "name": "Example"},
        "accessibility": {"status": status},
        "evses": [{"connectors": [{"standard": s, "power": 1000 * kw}]} for s, kw in stalls],
    }
