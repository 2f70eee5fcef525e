"""The many names of plugs, and the power to assume where a list gives none."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from solver.importing.charger_lists.power import checked_kw, kw_in
from solver.model.places import AC_PLUGS, Plug

Unfit = Literal["unfit", "tesla-only"]  # known, and of no use to a van

# In order: "Type 2 Combo" is CCS, so it must be tried before Type 2.
_NAMES: tuple[tuple[Plug | Unfit, str], ...] = (
    ("tesla-only", r"tesla[\W_]*only|(tesla|supercharger)[\W_]*ccs|ccs\d?\W+tesla\)"),
    ("ccs", r"ccs|combo"),
    ("chademo", r"cha.?de.?mo"),
    ("nacs", r"nacs|j3400|tesla(?!.*swap)"),
    ("type2", r"t[iy]p[eo]?[ _-]?2|mennekes|(?<![a-z\d])t2s?\b"),
    ("type1", r"t[iy]p[eo]?[ _-]?1|j-?1772|(?<![a-z\d])t1\b"),
    (
        "household",
        r"household|schuko|shuko|domesti|nema|cee|60309|bs ?1363|\be/?f\b|hushåll|haushalt"
        r"|commando|3.pin (?:type g|square)|type[ _][ef]\b|wall outlet",
    ),
    (
        "unfit",
        r"unfit|pantogra|oppcharge|j3105|\bmcs\b|megawatt|j3271|gb[ /_-]?t|chaoji|bharat|scame"
        r"|t[iy]p[eo]?[ _-]?3|(?<![a-z\d])t3[ac]?\b|indu[ck]t|wireless|avcon|swap|hydrogen"
        r"|bosch|shimano|xlr|ropd|bike|usb",
    ),
)
GROUP = re.compile(r"\{[^{}]*\d ?k[Ww][^{}]*\}")  # one connector: "{DC, 50 kW, CCS, Operative}"
_BETWEEN_PLUGS = re.compile(
    r"[;|&\n]| (?:and|und|et|och) |\+(?!E\b)|/(?![FfTt]\b)|,(?!\d+\s*k[Ww]| ?[Tt]ethered)"
)
_SHORT = r"(?:t[123]|e/?f|combo|chademo)"
_DASHED = re.compile(rf"\s*{_SHORT}(?:\s*-\s*{_SHORT})+\s*", re.IGNORECASE)  # as in France

# On the low side, so that a wrong guess makes a plan slower than it need be, not late.
ASSUMED_KW: dict[Plug | None, float] = {
    "ccs": 50.0,
    "chademo": 50.0,
    "nacs": 50.0,
    "type2": 11.0,
    "type1": 6.6,
    "household": 2.3,
    None: 11.0,
}
MOST_TYPE2_KW = 44.0  # three phases of 63 A
MOST_KW: dict[Plug | None, float] = {"type2": 43.0, "type1": 19.2, "household": 3.7}


class Outlet(NamedTuple):
    plug: Plug | Unfit | None  # None if it is not known
    kw: float | None = None
    corrected: bool = False  # the list states another power

    def __str__(self) -> str:
        return (self.plug or "unknown") + (f" {self.kw:g} kW" if self.kw else "")

    @property
    def fits(self) -> bool:
        return self.plug not in ("unfit", "tesla-only")


@lru_cache(maxsize=5000)
def plug_named(text: str) -> Plug | Unfit | None:
    return next((plug for plug, name in _NAMES if re.search(name, text.lower())), None)


def checked_outlet(
    plug: Plug | Unfit | None,
    stated: float | None,
    volts: float | None = None,
    amps: float | None = None,
    phases: int | None = None,
) -> Outlet:
    """`phases` is 0 for direct current, and None if the list does not say."""
    kw = checked_kw(stated, volts, amps, 0 if plug in ("ccs", "chademo") else phases)
    return Outlet(plug, kw, bool(stated) and kw != stated)


def paired(
    named: Sequence[Outlet], powers: Sequence[float | None]
) -> list[tuple[Outlet, float | None]]:
    """Each plug with its own figure if there are as many of those, or else with the highest."""
    if len(powers) != len(named):
        powers = [max(filter(None, powers), default=None)] * len(named)
    return [(outlet, outlet.kw or kw) for outlet, kw in zip(named, powers, strict=True)]


def with_slow_powers(named: Sequence[Outlet], powers: str) -> tuple[Outlet, ...]:
    """Of "2 x 22 kW, 1 x 50 kW", the 22 is that of a Type 2 plug; "6 kW Tesla" names its own."""
    parts = [
        (plug_named(part), kw)
        for part in re.split(r"[;/|+]|,\s", powers[:500])
        if (kw := kw_in(part))
    ]

    def own(plug: Plug | Unfit | None) -> float | None:
        slow = (kw for _, kw in parts if plug in AC_PLUGS and kw <= MOST_TYPE2_KW)
        return max([kw for to, kw in parts if plug and to == plug] or slow, default=None)

    return tuple(o._replace(kw=o.kw or own(o.plug)) if len(parts) > 1 else o for o in named)


@lru_cache(maxsize=5000)
def read_outlets(cell: str) -> tuple[Outlet, ...]:
    """Read "CCS 150 kW; Type 2", "CHADEMO J1772" or "T2-E/F"."""
    if groups := GROUP.findall(cell[:2000]):
        return tuple(Outlet(plug_named(group), kw_in(group)) for group in groups)
    outlets = []
    for part in _BETWEEN_PLUGS.split(cell[:2000]):
        words = [plug_named(word) for word in part.split("-" if _DASHED.fullmatch(part) else None)]
        whole = plug_named(part)
        is_one = whole == "tesla-only" or re.search(
            r"(?i)typ\w*\d\W+(ccs|combo)|ccs\W+typ|\(", part
        )
        plugs = dict.fromkeys(words) if len(words) > 1 and all(words) and not is_one else [whole]
        outlets += [Outlet(plug, kw_in(part)) for plug in plugs if part.strip()]
    return tuple(outlets)
