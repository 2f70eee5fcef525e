"""One day's figures by van and by order, as planned or as the evening reported them."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from solver.firm.emissions import Emissions
from solver.firm.learning.evenings import Answer
from solver.firm.recorded import RecordedDay
from solver.model import Day, Route, Vehicle
from solver.model.clock import DAY, HOUR, MINUTE
from solver.model.costs import MEASURES
from solver.model.goods import orders_of
from solver.model.working_day import working_day
from solver.week.sharing import cost_by_stop, driving_shares


class VanDay(NamedTuple):
    vehicle: str
    driver: str
    began: float
    ended: float
    overtime: float  # hours
    stops: int
    charging_stops: int
    km: float
    kwh: float
    kwh_on_road: float
    lowest_soc: float | None
    co2_kg: float
    money: float
    reported: frozenset[str]  # which of "hours", "km" and "kwh" the evening gave


class OrderDay(NamedTuple):
    id: str
    account: str
    is_served: bool
    revenue: float
    money: float
    co2_kg: float


@dataclass(frozen=True)
class Ledger:
    date: datetime.date
    currency: str
    money: float
    feasible: bool
    vans: list[VanDay]
    orders: list[OrderDay]


def ledger_of(record: RecordedDay, answers: Iterable[Answer], emissions: Emissions) -> Ledger:
    day, plan = working_day(record.day), record.plan
    vehicles, said, whose = (
        day.vans,
        {answer.van: answer for answer in answers},
        _orders_by_stop(record.day),
    )
    vans, money, co2 = [], defaultdict[str, float](float), defaultdict[str, float](float)
    for route in plan.routes:
        vehicle = vehicles[route.vehicle]
        van = _van_day(day, vehicle, route, said.get(route.vehicle), emissions)
        shares = driving_shares(route)
        for stop, amount in cost_by_stop(route, van.money, _per_hour(day, vehicle), shares).items():
            for order in (owners := whose.get(stop, ())):
                money[order] += amount / len(owners)
                co2[order] += van.co2_kg * shares[stop] / len(owners)
        vans.append(van)
    total = plan.money + sum(van.money - r.money for van, r in zip(vans, plan.routes, strict=True))
    served, _ = record.served_and_missed()
    orders = orders_of(record.day)
    costs = _adding_up_to(total, [money[order.id] for order in orders])
    kgs = _adding_up_to(sum(van.co2_kg for van in vans), [co2[order.id] for order in orders])
    rows = [
        OrderDay(o.id, o.account, o.id in served, (o.price or 0.0) * (o.id in served), cost, kg)
        for o, cost, kg in zip(orders, costs, kgs, strict=True)
    ]
    return Ledger(record.date, day.costs.currency, total, plan.feasible, vans, rows)


def _orders_by_stop(day: Day) -> dict[str, list[str]]:
    """A pickup and a hand-over are made for the orders whose goods they fetch."""
    whose = {order.id: [order.id] for order in orders_of(day)}
    for order in day.customers:
        if order.pickup and order.id in whose:
            whose.setdefault(order.pickup, []).append(order.id)
    return whose | {made: whose.get(order, []) for made, order in day.origins.items()}


def _adding_up_to(total: float, parts: list[float]) -> list[float]:
    """What belongs to no order, such as the night's power, is borne by all in proportion."""
    whole = sum(parts)
    return [total * (part / whole if whole else 1 / len(parts)) for part in parts]


def _van_day(
    day: Day, vehicle: Vehicle, route: Route, answer: Answer | None, emissions: Emissions
) -> VanDay:
    answer, stops = answer or Answer(van=route.vehicle), route.stops
    began, planned_kwh = stops[0].departure, sum(stop.kwh for stop in stops)
    ended = route.end if answer.home is None else answer.home + DAY * (answer.home < began)
    km = route.km if answer.km is None else answer.km
    planned_bought = sum(stop.charged for stop in stops[1:] if stop.kind != "depot")
    bought = planned_bought if answer.bought_kwh is None else answer.bought_kwh
    levels = [level for stop in stops if (level := stop.lowest_soc) is not None]
    kwh = planned_kwh * (km / route.km if route.km else 1.0)
    if is_metered := answer.soc is not None and vehicle.electric:
        in_yard = sum(stop.charged for stop in stops[1:] if stop.kind == "depot")
        drop = (stops[0].soc_departure or 0.0) - (answer.soc or 0.0)
        kwh = max(drop * (vehicle.battery_kwh or 0.0) + bought + in_yard, 0.0)
        levels = [*(levels[:-1] if bought or in_yard else ()), answer.soc or 0.0]
    costs = day.costs
    per_km = costs.distance.rate if vehicle.cost_per_km is None else vehicle.cost_per_km
    money = (
        route.money + _wages(day, vehicle, began, ended) - _wages(day, vehicle, began, route.end)
    )
    money += (km - route.km) * per_km + (bought - planned_bought) * costs.public_kwh
    money += (kwh - bought - planned_kwh + planned_bought) * costs.energy.rate
    given = {"hours": answer.home is not None, "km": answer.km is not None, "kwh": is_metered}
    return VanDay(
        vehicle=route.vehicle,
        driver=vehicle.driver or route.vehicle,
        began=began,
        ended=ended,
        overtime=_overtime(vehicle, began, ended) / HOUR,
        stops=len(route.customers),
        charging_stops=sum(stop.kind == "charger" for stop in stops),
        km=km,
        kwh=kwh,
        kwh_on_road=bought,
        lowest_soc=min(levels, default=None),
        co2_kg=emissions.kg_per_kwh * kwh if vehicle.electric else emissions.kg_per_km * km,
        money=max(money, 0.0),
        reported=frozenset(name for name, is_given in given.items() if is_given),
    )


def _per_hour(day: Day, vehicle: Vehicle) -> float:
    return day.costs.time.rate if vehicle.cost_per_hour is None else vehicle.cost_per_hour


def _overtime(vehicle: Vehicle, began: float, ended: float) -> float:
    past_longest = ended - began - vehicle.max_hours * HOUR if vehicle.max_hours else 0.0
    return max(ended - vehicle.shift.end, past_longest, 0.0)


def _wages(day: Day, vehicle: Vehicle, began: float, ended: float) -> float:
    paid = max((ended - began) / HOUR, vehicle.paid_hours or 0.0)
    overtime = _overtime(vehicle, began, ended) / MINUTE
    return paid * _per_hour(day, vehicle) + day.costs.overtime.price(overtime, MEASURES["overtime"])
