"""The signs that bind a van and not a car, put as tags that OSRM's car profile understands.

A road that is closed for part of the working day becomes one "for access only": a route goes round
it unless a stop lies on it or there is no other way, and the driver is then warned.
"""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from opening_hours import OpeningHours, State, validate

from solver.regions.tags import LIGHT_VAN_KG, Tags

TIMED_BAN = "voltplan:timed_ban"  # read by van.lua
_WORK_STARTS, _WORK_ENDS = time(7), time(19)
_FRIDAY = 4
_CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
_SIDES = ("", ":forward", ":backward")
_CLOSED = {"no", "private", "permit", "agricultural", "forestry"}
_FOR_ACCESS = {"destination", "delivery"}
_OPEN = {"yes", "permissive", "designated", *_FOR_ACCESS}
# Ways that OSRM closes to all who come for access only, and the kind that a van drives them as.
_NOT_FOR_CARS = {"pedestrian": "living_street", "track": "service"} | dict.fromkeys(
    ("footway", "cycleway", "path"), "living_street"
)
_MOTOR_KEYS = ("goods", "hgv", "motorcar", "motor_vehicle")
_POSTS = {"bollard", "block", "chain", "cycle_barrier", "jersey_barrier", "planter"}
_RULE = re.compile(r"([^@;]+)@\s*(\((?:[^()]|\([^()]*\))*\)|[^;]*)")
_WEIGHT = re.compile(r"(?:max)?weight(?:rating)?\s*([<>])(=?)\s*(.+)")
_AMOUNT = re.compile(r"\s*(\d+(?:[.,]\d+)?)\s*(kg|lbs|st)?")
_KG_PER_UNIT = {None: 1000.0, "kg": 1.0, "lbs": 0.4536, "st": 907.2}


def for_van(tags: Tags, van_kg: float) -> dict[str, str]:
    """A way's tags, with what holds for a goods van of this laden weight said of cars."""
    changed = _signed(tags, van_kg)
    if (kind := tags.get("highway")) in _NOT_FOR_CARS and _is_for_deliveries(tags, changed):
        changed |= {"highway": _NOT_FOR_CARS[kind], "motorcar": "delivery"}
    return changed


def node_for_van(tags: Tags, van_kg: float) -> dict[str, str]:
    """The same for a node. A post that stands for part of the day is not planned to be down."""
    changed = _signed(tags, van_kg)
    is_post = tags.get("barrier") in _POSTS and tags.get("bollard") != "rising"
    if is_post and _for_cars(changed) != _for_cars(_signed(_lasting(tags), van_kg)):
        changed["motorcar"] = "no"
    return changed


def turn_ban_for_van(tags: Tags, van_kg: float) -> str:
    """What a restriction forbids this van, such as "no_left_turn"; empty if nothing."""
    classes = _classes(van_kg)
    # A van over 3.5 t is no car, though it heeds the signs for cars where no others are given.
    own = {*classes, "motor_vehicle", "vehicle", *(() if "hgv" in classes else ("motorcar",))}
    if own & {name.strip() for name in tags.get("except", "").split(";")}:
        return ""
    keys = [*(f"restriction:{name}" for name in (*classes, *_CAR_KEYS[:-1])), "restriction"]
    if tags.get("type", "restriction") not in keys:  # as in type=restriction:bus
        return ""
    for key in keys:
        at_times = (value for value, _ in _rules(tags.get(f"{key}:conditional", ""), van_kg))
        for ban in (tags.get(key, ""), *at_times):
            if ban.startswith(("no_", "only_")):
                return ban
        if key in tags:
            break
    return ""


def _classes(van_kg: float) -> tuple[str, ...]:
    return ("hgv", "goods") if van_kg > LIGHT_VAN_KG else ("goods",)


def _for_cars(tags: Tags) -> str:
    return next((tags[key] for key in _CAR_KEYS if key in tags), "")


def _lasting(tags: Tags) -> Tags:
    return {key: value for key, value in tags.items() if not key.endswith(":conditional")}


def _is_for_deliveries(tags: Tags, signed: Tags) -> bool:
    """Of a way that is not for cars. On a footpath, plain `access` speaks of walkers."""
    is_street = tags["highway"] in ("pedestrian", "track")
    if not (is_street or any(key.startswith(_MOTOR_KEYS) for key in tags)):
        return False
    if tags.get("goods") in _OPEN and _for_cars(tags) not in _OPEN:
        return _for_cars(signed) in _OPEN
    return _for_cars(signed) in _FOR_ACCESS


def _signed(tags: Tags, van_kg: float) -> dict[str, str]:
    changed, classes = dict(tags), _classes(van_kg)
    if any(key.startswith(classes) or key.endswith(":conditional") for key in tags):
        for side in _SIDES:
            changed |= _access(tags, classes, side, van_kg)
    if any(key.startswith("maxweight") for key in tags):
        changed = {key: value for key, value in changed.items() if not key.startswith("maxweight")}
        for side in _SIDES:
            changed |= _weight(tags, changed, classes, side, van_kg)
    return changed


def _access(tags: Tags, classes: tuple[str, ...], side: str, van_kg: float) -> Tags:
    keys = [f"{key}{side}" for key in (*classes, *_CAR_KEYS)]
    usual = next((tags[key] for key in keys if key in tags), "")
    is_closed = usual in _CLOSED or (not usual and tags.get("highway") in _NOT_FOR_CARS)
    car = f"motorcar{side}"
    for key in keys:
        for value, timed in _rules(tags.get(f"{key}:conditional", ""), van_kg):
            warning = {TIMED_BAN: "yes"} if timed else {}
            if is_closed and value in _OPEN:
                return {car: "delivery", **warning}
            if not is_closed and value in _CLOSED:
                return {car: "destination" if timed else value, **warning}
            if value in _FOR_ACCESS:
                return {car: value}
        if key in tags:
            break
    return {car: usual} if any(f"{key}{side}" in tags for key in classes) else {}


def _weight(tags: Tags, now: Tags, classes: tuple[str, ...], side: str, van_kg: float) -> Tags:
    car = f"motorcar{side}"
    is_open = next((now[k] for k in (car, *_CAR_KEYS) if k in now), "") not in _CLOSED
    found: Tags = {}
    for sign in ("maxweight", "maxweightrating"):
        for key in (f"{sign}{side}", *(f"{sign}:{kind}{side}" for kind in classes)):
            rules = tags.get(f"{key}:conditional", "")
            if _kilograms(tags.get(key, "")) < van_kg:
                if not any(word in rules for word in _FOR_ACCESS):
                    return {car: "no"}
                found = {car: "destination"}
            elif any(_kilograms(limit) < van_kg for limit, _ in _rules(rules, van_kg)):
                found = {car: "destination", TIMED_BAN: "yes"}
    return found if is_open else {}


def _rules(text: str, van_kg: float) -> Iterator[tuple[str, bool]]:
    """Of "no @ (06:00-22:00); ...", the values that can meet this van, and if only at times."""
    for value, condition in _RULE.findall(text):
        parts = re.split(r"\s+AND\s+", condition.strip().removeprefix("(").removesuffix(")"))
        weights = [match for part in parts if (match := _WEIGHT.fullmatch(part))]
        # A van that delivers meets the condition of "yes @ delivery".
        ours = _FOR_ACCESS if value.strip() in _OPEN else ()
        times = [part for part in parts if not _WEIGHT.fullmatch(part) and part not in ours]
        if all(_weighs(van_kg, *w.groups()) for w in weights) and all(map(_in_working_day, times)):
            yield value.strip(), bool(times)


def _weighs(van_kg: float, sign: str, or_equal: str, amount: str) -> bool:
    limit = _kilograms(amount)
    return bool(or_equal) if van_kg == limit else (van_kg > limit) == (sign == ">")


def _kilograms(text: str) -> float:
    match = _AMOUNT.match(text)
    return float(match[1].replace(",", ".")) * _KG_PER_UNIT[match[2]] if match else float("inf")


@lru_cache(maxsize=4096)
def _in_working_day(hours: str) -> bool:
    """Whether these hours touch a weekday's daytime in the coming year. "wet" and such do not."""
    if not validate(hours):
        return False
    ban = OpeningHours(hours)
    days = (date.today() + timedelta(ahead) for ahead in range(365))
    return any(
        state == State.OPEN
        for day in days
        if day.weekday() <= _FRIDAY
        for _, _, state, *_ in ban.intervals(
            datetime.combine(day, _WORK_STARTS), datetime.combine(day, _WORK_ENDS)
        )
    )
