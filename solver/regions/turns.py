"""OSRM's manoeuvres as instructions that a driver can follow."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.model.directions import LatLon, Leg, Turn
from solver.regions.addresses.spelling import key
from solver.regions.geometry import in_metres, metres_between

Step = Mapping[str, Any]

_ENGLISH = {
    "compass": "north north-east east south-east south south-west west north-west",
    "depart": "Head {heading}",
    "arrive": "Arrive",
    "arrive left": "Arrive; the stop is on your left",
    "arrive right": "Arrive; the stop is on your right",
    "turn left": "Turn left",
    "turn right": "Turn right",
    "turn slight left": "Bear left",
    "turn slight right": "Bear right",
    "turn sharp left": "Turn sharp left",
    "turn sharp right": "Turn sharp right",
    "turn uturn": "Make a U-turn",
    "straight": "Continue straight",
    "new name": "Continue",
    "end of road left": "At the end of the road, turn left",
    "end of road right": "At the end of the road, turn right",
    "fork left": "Keep left at the fork",
    "fork right": "Keep right at the fork",
    "merge": "Merge",
    "on ramp": "Take the slip road",
    "on ramp left": "Take the slip road on the left",
    "on ramp right": "Take the slip road on the right",
    "off ramp": "Take the exit",
    "numbered exit": "Take exit {exit}",
    "roundabout": "At the roundabout, take the {ordinal} exit",
    "enter roundabout": "Enter the roundabout",
    "exit roundabout": "Leave the roundabout",
    "ferry": "Take the ferry",
    "leave ferry": "Drive off the ferry",
    "turn round": "Turn round, then {action}",
    "timed ban": "{action}. It is closed to vans at some hours: check the signs",
    "on": "{action} on {street}",
    "onto": "{action} onto {street}",
    "stay": "{action} to stay on {street}",
    "towards": "{action} towards {destination}",
}
_SWEDISH = {
    "compass": "norr nordost öster sydost söder sydväst väster nordväst",
    "depart": "Kör mot {heading}",
    "arrive": "Du är framme",
    "arrive left": "Du är framme; stoppet ligger på vänster sida",
    "arrive right": "Du är framme; stoppet ligger på höger sida",
    "turn left": "Sväng vänster",
    "turn right": "Sväng höger",
    "turn slight left": "Sväng svagt åt vänster",
    "turn slight right": "Sväng svagt åt höger",
    "turn sharp left": "Sväng skarpt åt vänster",
    "turn sharp right": "Sväng skarpt åt höger",
    "turn uturn": "Gör en U-sväng",
    "straight": "Fortsätt rakt fram",
    "new name": "Fortsätt",
    "end of road left": "Sväng vänster där vägen tar slut,",
    "end of road right": "Sväng höger där vägen tar slut,",
    "fork left": "Håll till vänster där vägen delar sig,",
    "fork right": "Håll till höger där vägen delar sig,",
    "merge": "Följ trafiken",
    "on ramp": "Ta påfarten",
    "on ramp left": "Ta påfarten till vänster",
    "on ramp right": "Ta påfarten till höger",
    "off ramp": "Ta avfarten",
    "numbered exit": "Ta avfart {exit}",
    "roundabout": "Ta {ordinal} avfarten i rondellen,",
    "enter roundabout": "Kör in i rondellen",
    "exit roundabout": "Kör ut ur rondellen",
    "ferry": "Ta färjan",
    "leave ferry": "Kör av färjan",
    "turn round": "Vänd och {action}",
    "timed ban": "{action}. Vägen är avstängd för skåpbilar vissa tider: följ skyltarna",
    "on": "{action} på {street}",
    "onto": "{action} in på {street}",
    "stay": "{action} för att stanna kvar på {street}",
    "towards": "{action} mot {destination}",
}
_PHRASES = {"en": _ENGLISH, "sv": _SWEDISH}
_SAME_HEADING = math.radians(20)
_SAME_SPOT_METRES = 2
_ROUNDABOUTS = ("roundabout", "rotary")
_ROUNDABOUT_EXITS = ("exit roundabout", "exit rotary")


def leg_from(steps: Sequence[Step], start: LatLon, end: LatLon, language: str) -> Leg:
    """A leg from OSRM's steps with GeoJSON lines. An unknown language gives English."""
    language = language if language in _PHRASES else "en"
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
            text = _instruction(step, before, language)
            turns.append(Turn(text, float(step["distance"]), lat, lon, _street(step)))
        if _has_timed_ban(step) and warned_of != len(turns):
            warning = _PHRASES[language]["timed ban"].format(action=turns[-1].text)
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
    phrase = _PHRASES.get(language, _ENGLISH)["turn round"]
    text = phrase.format(action=first.text[:1].lower() + first.text[1:])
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


def _instruction(step: Step, before: Step | None, language: str) -> str:
    phrases, kind, street = _PHRASES[language], step["maneuver"]["type"], _street(step)
    action = _action(step, before, language)
    if kind == "arrive":
        return action
    if _afloat(step):
        return f"{action} ({street})" if street else action
    if street:
        stays = kind not in _ROUNDABOUTS and before is not None and _same_street(step, before)
        link = "on" if kind == "depart" else "stay" if stays else "onto"
        action = phrases[link].format(action=action, street=street)
    if step.get("destinations") and (not street or kind in ("on ramp", "off ramp", "fork")):
        # A sign can list a dozen towns; the first few are enough to recognise it.
        destination = ", ".join(step["destinations"].split(", ")[:3])
        action = phrases["towards"].format(action=action, destination=destination)
    return action.removesuffix(",")


def _action(step: Step, before: Step | None, language: str) -> str:
    phrases, manoeuvre = _PHRASES[language], step["maneuver"]
    kind, modifier = manoeuvre["type"], manoeuvre.get("modifier", "")
    side = modifier.rpartition(" ")[2]
    if kind != "arrive" and _afloat(step):
        return phrases["ferry"]
    if kind != "arrive" and before and _afloat(before):
        return phrases["leave ferry"]
    if kind == "depart":
        point = round(manoeuvre.get("bearing_after", 0) / 45) % 8
        return phrases["depart"].format(heading=phrases["compass"].split()[point])
    if kind in _ROUNDABOUTS:
        if "exit" not in manoeuvre:
            return phrases["enter roundabout"]
        return phrases["roundabout"].format(ordinal=_ordinal(int(manoeuvre["exit"]), language))
    if kind in _ROUNDABOUT_EXITS:
        return phrases["exit roundabout"]
    if kind == "off ramp" and step.get("exits"):
        return phrases["numbered exit"].format(exit=step["exits"])
    names = (f"{kind} {modifier}", f"{kind} {side}", kind, f"turn {modifier}")
    return next((phrases[name] for name in names if name in phrases), phrases["straight"])


def _ordinal(number: int, language: str) -> str:
    teen = number % 100 in (11, 12, 13)
    if language == "sv":
        return f"{number}:{'a' if number % 10 in (1, 2) and not teen else 'e'}"
    return f"{number}{'th' if teen else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def _street(step: Step) -> str:
    name, number = step.get("name", ""), step.get("ref", "")
    return str(f"{name} ({number})" if name and number and number != name else name or number)


def _same_street(step: Step, before: Step) -> bool:
    """Mappers spell a name differently along one street, and leave its number off some parts."""
    one, other = (key(s.get("name") or s.get("ref", "")) for s in (step, before))
    return one == other


def _afloat(step: Step) -> bool:
    return step.get("mode") == "ferry"
