"""OSRM's manoeuvres as instructions that a driver can follow."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.model.directions import LatLon, Leg, Turn
from solver.model.words import Words
from solver.regions import turn_phrases
from solver.regions.addresses.spelling import key
from solver.regions.geometry import in_metres, metres_between

Step = Mapping[str, Any]

_SAME_HEADING = math.radians(20)
_SAME_SPOT_METRES = 2
_ROUNDABOUTS = ("roundabout", "rotary")
_ROUNDABOUT_EXITS = ("exit roundabout", "exit rotary")


def leg_from(steps: Sequence[Step], start: LatLon, end: LatLon, language: str) -> Leg:
    """A leg from OSRM's steps with GeoJSON lines. An unknown language gives English."""
    words = Words(language)
    line, turns = [start], list[Turn]()
    before: Step | None = None
    warned_of = 0
    for step in steps:
        for lon, lat in step["geometry"]["coordinates"]:
            if (lat, lon) != line[-1]:
                line.append((lat, lon))
        if before and _says_nothing_new(step, before):
            turns[-1] = replace(turns[-1], metres=round(turns[-1].metres + step["distance"], 1))
        else:
            lon, lat = step["maneuver"]["location"]
            text = _instruction(step, before, words)
            turns.append(Turn(text, float(step["distance"]), lat, lon, _street(step)))
        if _has_timed_ban(step) and warned_of != len(turns):
            warning = words(
                "{instruction}. It is closed to vans at some hours: check the signs",
                instruction=turns[-1].text,
            )
            turns[-1], warned_of = replace(turns[-1], text=warning), len(turns)
        before = step
    return Leg((*line, end), tuple(turns), on_roads=True)


def arriving_at(door: LatLon, arrival: Step) -> Step:
    """The last step of a route that was aimed at the kerb, with the side that the door is on."""
    manoeuvre = {k: v for k, v in arrival["maneuver"].items() if k != "modifier"}
    lon, lat = manoeuvre["location"]
    north, east = in_metres(np.array(door), (lat, lon))
    heading = math.radians(manoeuvre["bearing_before"])
    to_the_right = east * math.cos(heading) - north * math.sin(heading)
    if abs(to_the_right) > _SAME_SPOT_METRES:
        manoeuvre["modifier"] = "right" if to_the_right > 0 else "left"
    return {**arrival, "maneuver": manoeuvre}


def following_on(before: Leg, leg: Leg, language: str) -> Leg:
    """The leg, with a word to turn round if it sets off the way that `before` came."""
    if not (before.turns and leg.turns):
        return leg
    came = _heading(before.line[-2::-1], before.turns[-1])
    goes = _heading(leg.line[1:], leg.turns[0])
    if came is None or goes is None or abs(cmath.phase(goes / came)) > _SAME_HEADING:
        return leg
    first, *rest = leg.turns
    words, then = Words(language), first.text[:1].lower() + first.text[1:]
    text = words("Turn round, then {instruction}", instruction=then)
    return replace(leg, turns=(replace(first, text=text), *rest))


def _heading(line: Sequence[LatLon], kerb: Turn) -> complex | None:
    """From where the van stands to the next point of a line."""
    for lat, lon in line:
        if metres_between((lat, lon), (kerb.lat, kerb.lon)) > _SAME_SPOT_METRES:
            return complex(lat - kerb.lat, (lon - kerb.lon) * math.cos(math.radians(lat)))
    return None


def _has_timed_ban(step: Step) -> bool:
    junctions = step.get("intersections", ()) if step["maneuver"]["type"] != "arrive" else ()
    return any("timed" in junction.get("classes", ()) for junction in junctions)


def _says_nothing_new(step: Step, before: Step) -> bool:
    kind = step["maneuver"]["type"]
    if kind == "arrive" or _afloat(step) != _afloat(before):
        return False
    if _afloat(step):
        return True
    if kind in _ROUNDABOUT_EXITS:
        return before["maneuver"]["type"] in _ROUNDABOUTS and "exit" in before["maneuver"]
    return kind in ("new name", "notification") and (
        not _street(step) or _same_street(step, before)
    )


def _instruction(step: Step, before: Step | None, words: Words) -> str:
    manoeuvre, street = step["maneuver"], _street(step)
    phrases = turn_phrases.manoeuvres(words.language)
    name = next(name for name in _names(step, before) if name in phrases)
    plain, *with_street = phrases[name]
    stays = before is not None and _same_street(step, before)
    phrase = with_street[-1 if stays else 0] if street and with_street else plain
    gaps = {"street": street, "exit": step.get("exits")}
    if name == "depart":
        gaps["heading"] = turn_phrases.heading(manoeuvre.get("bearing_after", 0), words)
    elif name == "roundabout":
        gaps["exit"] = turn_phrases.ordinal(int(manoeuvre["exit"]), words)
    text = phrase.format(**gaps)
    follows_signs = not street or manoeuvre["type"] in ("on ramp", "off ramp", "fork")
    if step.get("destinations") and follows_signs and with_street and name != "ferry":
        # A sign can list a dozen towns; the first few are enough to recognise it.
        towns = ", ".join(step["destinations"].split(", ")[:3])
        return words("{instruction} towards {destination}", instruction=text, destination=towns)
    return text


def _names(step: Step, before: Step | None) -> tuple[str, ...]:
    """What the manoeuvre may be called among the phrases, the most exact first."""
    manoeuvre = step["maneuver"]
    kind, modifier = manoeuvre["type"], manoeuvre.get("modifier", "")
    if kind != "arrive" and _afloat(step):
        return ("ferry",)
    if kind != "arrive" and before and _afloat(before):
        return ("leave ferry",)
    if kind in _ROUNDABOUTS:
        return ("roundabout" if "exit" in manoeuvre else "enter roundabout",)
    if kind in _ROUNDABOUT_EXITS:
        return ("exit roundabout",)
    if kind == "off ramp" and step.get("exits"):
        return ("numbered exit",)
    side = modifier.rpartition(" ")[2]
    return f"{kind} {modifier}", f"{kind} {side}", kind, f"turn {modifier}", "straight"


def _street(step: Step) -> str:
    name, number = step.get("name", ""), step.get("ref", "")
    return str(f"{name} ({number})" if name and number and number != name else name or number)


def _same_street(step: Step, before: Step) -> bool:
    """Mappers spell a name differently along one street, and leave its number off some parts."""
    one, other = (key(s.get("name") or s.get("ref", "")) for s in (step, before))
    return one == other


def _afloat(step: Step) -> bool:
    return step.get("mode") == "ferry"
