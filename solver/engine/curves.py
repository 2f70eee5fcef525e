"""How long a van takes to charge at a charger."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from solver.model import Charger, Vehicle
from solver.model.clock import HOUR, MINUTE
from solver.model.places import AC_PLUGS
from solver.model.words import Message, message

AC_EFFICIENCY = 0.9  # what an on-board charger passes on to the battery
HIGHEST_USUAL_AC_KW = 22.0
HIGHEST_ONE_PHASE_KW = 7.7  # 32 A; a stronger Type 2 post spreads its power over three phases
# Share of a van's peak DC power by state of charge, for vans that give no curve of their own.
# It is fitted to measured sessions; see docs/accuracy.md.
TYPICAL_TAPER = ((0.0, 1.0), (0.2, 1.0), (0.4, 0.92), (0.6, 0.72), (0.8, 0.5), (1.0, 0.2))
# Times are exact at these levels and linear between. Few pieces keep route pricing quick.
KNOTS = (0.0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 1.0)

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Curve:
    """Seconds from an empty battery to each level in kWh; linear between the levels."""

    levels: tuple[float, ...]
    seconds: tuple[float, ...]

    def between(self, low: float, high: float) -> float:
        start, end = np.interp((low, high), self.levels, self.seconds)
        return float(end - start)


def charging_curve(vehicle: Vehicle, charger: Charger) -> Curve | None:
    """The van's quickest way to charge here, or None if it cannot use the charger."""
    battery = vehicle.battery_kwh
    if battery is None or charger_fault(vehicle, charger):
        return None
    if charger.curve:
        return Curve(
            tuple(soc * battery for soc, _ in charger.curve),
            tuple(minutes * MINUTE for _, minutes in charger.curve),
        )
    taper = vehicle.charge_curve or tuple(
        (soc, share * vehicle.max_charge_kw) for soc, share in TYPICAL_TAPER
    )
    curves = [
        Curve((0.0, battery), (0.0, battery / (min(kw, vehicle.max_ac_kw) * AC_EFFICIENCY) * HOUR))
        if is_ac
        else _tapering(battery, min(kw, vehicle.max_charge_kw), taper)
        for is_ac, kw in _outlets(vehicle, charger)
    ]
    return min(curves, key=lambda curve: curve.between(0.2 * battery, 0.8 * battery))


def charger_fault(vehicle: Vehicle, charger: Charger) -> Message | None:
    """Why the van cannot use the charger."""
    name, metres = charger.label, charger.max_height_m
    if charger.closed:
        return message("charger closed", "{name} is closed", name=name)
    if metres and (vehicle.height_m or 0.0) > metres:
        return message("too low", "{name} is too low for this van, at {m:g} m", name=name, m=metres)
    if not _outlets(vehicle, charger):
        return message("no plug", "{name} has no plug that fits this van", name=name)
    return None


def _outlets(vehicle: Vehicle, charger: Charger) -> list[tuple[bool, float]]:
    """Whether each outlet that fits is AC, and the power that the van can draw from it."""
    if not charger.plugs:
        guess = "ac" if charger.power_kw <= HIGHEST_USUAL_AC_KW else "dc"
        is_ac, kw = (charger.current or guess) == "ac", charger.power_kw
        return [(is_ac, _on_its_phases(vehicle, kw) if is_ac else kw)]
    # The upper half of a CCS inlet is an AC inlet.
    inlets = {*vehicle.plugs, "type2"} if "ccs" in vehicle.plugs else set(vehicle.plugs)
    powers = {plug: charger.plug_kw.get(plug, charger.power_kw) for plug in charger.plugs}
    return [
        (plug in AC_PLUGS, _on_its_phases(vehicle, kw) if plug == "type2" else kw)
        for plug, kw in powers.items()
        if not inlets or plug in inlets
    ]


def _on_its_phases(vehicle: Vehicle, post_kw: float) -> float:
    return post_kw if post_kw <= HIGHEST_ONE_PHASE_KW else post_kw * vehicle.ac_phases / 3


@lru_cache(maxsize=1024)
def _tapering(battery: float, highest_kw: float, taper: Points) -> Curve:
    socs, powers = zip(*taper, strict=True)
    paces = []  # seconds per kWh on each piece
    for low, high in pairwise(KNOTS):
        samples = low + (high - low) * (np.arange(50) + 0.5) / 50
        kw = np.minimum(np.interp(samples, socs, powers), highest_kw)
        paces.append(float(np.mean(HOUR / kw)))
    pieces = zip(paces, pairwise(KNOTS), strict=True)
    seconds = [0.0, *accumulate(pace * (high - low) * battery for pace, (low, high) in pieces)]
    bends = [i + 1 for i, (a, b) in enumerate(pairwise(paces)) if abs(a - b) > 1e-9 * a]
    kept = [0, *bends, len(KNOTS) - 1]
    return Curve(tuple(KNOTS[i] * battery for i in kept), tuple(seconds[i] for i in kept))
