"""A plan as it stands, priced under other costs, another reserve, traffic or mishaps."""

from itertools import pairwise

from pydantic import ValidationError

from solver.engine import Problem, reprice
from solver.model import Arcs, Charger, Costs, Day, InputError, LegChange, Plan, Stop, Vehicle
from solver.model.base import Id, Share, Value
from solver.model.traffic import Factor
from solver.model.words import tr
from solver.text.validation import describe


class WhatIf(Value):
    """What is left empty stays as the day has it."""

    costs: Costs | None = None
    reserve: Share | None = None
    traffic: bool | None = None
    legs: tuple[LegChange, ...] = ()  # these replace the day's changes to the same legs
    closed_chargers: tuple[Id, ...] = ()
    charger_speed: dict[Id, Factor] = {}  # 0.5 halves a charger's power


def changed_day(day: Day, what_if: WhatIf) -> Day:
    """The day with the changes made. Its places are the same, so its arcs still serve."""
    known = {charger.id for charger in day.chargers}
    for id_ in (*what_if.closed_chargers, *what_if.charger_speed):
        if id_ not in known:
            raise InputError(tr("there is no charger with the id {!r}", id_))
    legs = {(leg.origin, leg.destination): leg for leg in (*day.leg_changes, *what_if.legs)}
    new = {(leg.origin, leg.destination) for leg in what_if.legs}
    traffic = day.traffic.enabled if what_if.traffic is None else what_if.traffic
    try:
        return day.replace(
            costs=what_if.costs or day.costs,
            vehicles=[_changed_vehicle(vehicle, what_if) for vehicle in day.vehicles],
            chargers=[_changed_charger(charger, what_if) for charger in day.chargers],
            traffic=day.traffic.replace(enabled=traffic),
            leg_changes=tuple(legs.values()),
            events=[
                event.replace(
                    delays=[d for d in event.delays if (d.origin, d.destination) not in new]
                )
                for event in day.events
            ],
        )
    except ValidationError as error:
        raise InputError(describe(error)) from error


def reprice_under(day: Day, arcs: Arcs, plan: Plan, what_if: WhatIf) -> tuple[Day, Plan]:
    """The changed day, and the plan's stops and charge amounts scheduled and priced under it."""
    changed = changed_day(day, what_if)
    return changed, reprice(Problem(changed, arcs), plan)


def driven_legs(plan: Plan) -> list[tuple[str, Stop, Stop]]:
    """Each leg's van, origin and destination."""
    return [
        (route.vehicle, origin, destination)
        for route in plan.routes
        for origin, destination in pairwise(stop for stop in route.stops if stop.kind != "break")
    ]


def _changed_vehicle(vehicle: Vehicle, what_if: WhatIf) -> Vehicle:
    return vehicle if what_if.reserve is None else vehicle.replace(min_soc=what_if.reserve)


def _changed_charger(charger: Charger, what_if: WhatIf) -> Charger:
    if charger.id in what_if.closed_chargers:
        charger = charger.replace(closed=True)
    speed = what_if.charger_speed.get(charger.id)
    if speed is None:
        return charger
    # A fast charger that is slowed to 22 kW or less must not be taken for an AC post.
    is_dc_by_power = not charger.plugs and charger.power_kw > 22
    return charger.replace(
        current=charger.current or ("dc" if is_dc_by_power else None),
        power_kw=charger.power_kw * speed,
        plug_kw={plug: kw * speed for plug, kw in charger.plug_kw.items()},
        curve=[(soc, minutes / speed) for soc, minutes in charger.curve],
    )
