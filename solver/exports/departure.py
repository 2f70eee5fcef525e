"""The charge that a van really needs when it leaves."""

import math

from solver.exports.calls import ROUNDING, percent, target_percent
from solver.model import Day, Route
from solver.model.words import Words


def charge_needed(day: Day, route: Route) -> int | None:
    """Whole percent that keep the reserve up to the first charge. None without a battery.

    It is the day's confidence buffer that is kept where that is the larger, and passes count as
    stops do. A van under way needs them from where it is.
    """
    share = _share_needed(day, route)
    return None if share is None else target_percent(share)


def _share_needed(day: Day, route: Route) -> float | None:
    vehicle, (first, planned) = day.vans.get(route.vehicle), _setting_out(day, route)
    if vehicle is None or planned is None:
        return None
    reserve, confidence = vehicle.min_soc, day.rules.confidence
    reserve_kwh = reserve * (vehicle.battery_kwh or 0.0)
    buffer = day.spread.energy_buffer(confidence, reserve_kwh) if confidence else 0.0
    # A van with no charger to use may have been planned with a smaller buffer than this.
    is_sure = all(violation.kind != "confidence" for violation in route.violations)
    most_for_buffer = planned if is_sure else math.inf
    need, level, drawn = 0.0, planned, 0.0
    for stop in route.stops[first:]:
        if stop.km and (lowest := stop.lowest_soc) is not None:
            drawn += max(level - lowest, 0.0)  # what it gains downhill is not taken off
            used = planned - lowest
            need = max(need, used + reserve, min(used + buffer * drawn, most_for_buffer))
            level = stop.soc_departure or 0.0
        if stop.charged > ROUNDING:
            break
    return need


def charge_advice(day: Day, route: Route, words: Words) -> str:
    """What the driver is told of it, and of the charge that the plan's figures start from."""
    share, (first, planned) = _share_needed(day, route), _setting_out(day, route)
    if share is None or planned is None or first >= len(route.stops):
        return ""
    need, level = target_percent(share), target_percent(planned)
    if share > planned + ROUNDING:
        has = min(percent(planned), need - 1)
        return words("Keeping the reserve needs {}%, but the plan starts from {}%.", need, has)
    has_left = any(state.vehicle == route.vehicle for state in day.under_way)
    advice = (
        words("Drive on with at least {}%.", need)
        if has_left
        else words("Leave with at least {}%.", need)
    )
    if need == level:
        return advice
    charges = any(stop.charged > ROUNDING for stop in route.stops[first:])
    if not charges:
        return f"{advice} {words('The plan starts from {}%.', percent(planned))}"
    slower = words("The plan starts from {}%; with less, charging takes longer.", percent(planned))
    return f"{advice} {slower}"


def _setting_out(day: Day, route: Route) -> tuple[int, float | None]:
    """The first stop that the van has yet to drive to, and its charge when it sets out."""
    first, level = 1, route.stops[0].soc_departure
    for state in day.under_way:
        if state.vehicle == route.vehicle and level is not None:
            first = len(state.done)
            level = state.done[-1].soc_departure if state.soc is None else state.soc
    while first < len(route.stops) and not route.stops[first].km:  # it may charge where it stands
        level = route.stops[first].soc_departure
        first += 1
    return first, level
