"""Deciding what each column means, from its heading and its cells."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from solver.importing.tables.cells import bears_out, bears_out_heading, is_point, is_words, mostly
from solver.importing.tables.numbers import (
    CUBIC_METRES,
    KILOGRAMS,
    KILOWATTS,
    MINUTES,
    MONEY,
    PIECES,
)
from solver.importing.tables.vocabulary import LONGEST_HEADING, Role, fold, squash
from solver.model.words import tr

__all__ = ["LAST_RANK", "UNITS", "Claim", "Headings", "split_unit", "squash"]

UNITS = frozenset(
    {
        *MINUTES,
        *KILOGRAMS,
        *CUBIC_METRES,
        *KILOWATTS,
        *PIECES,
        *MONEY,
        "deg",
        "dd",
        "°",
        "degrees",
        "hh:mm",
    }
)
_NAMED_LOAD = re.compile(r"(demand|deliver|load|collect|plug_kw)\s*[\s.:_(\[#]\s*(\w[\w ]*)[)\]]?")
_SPACED_UNIT = re.compile(r"(?<![^\W_])([km])[ _.](wh?|va|g|m|3)(?![^\W_])")  # "Power K W"
_BARE_NUMBERS = ("nr", "no", "n", "nro", "nummer", "number", "numero", "numer")
LAST_RANK = 10_000


class Claim(NamedTuple):
    rank: int  # the lowest wins
    role: str
    loose: bool
    side: str = ""  # which of a row's addresses it belongs to


def split_unit(heading: str) -> tuple[str, str]:
    """Part "Weight (lb)" or "service_sec" into the name and the unit."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", heading[:LONGEST_HEADING])
    text = text.lower().replace("³", "3").strip(" *:")
    text = _SPACED_UNIT.sub(r"\1\2", text)
    if bracket := re.search(r"\s*[(\[](?:in |i |en )?([^)\]]*)[)\]]", text):
        return text[: bracket.start()] + text[bracket.end() :], bracket[1].strip(" .")
    last = re.fullmatch(r"(.+?)(?: in| i| en)?[\s_,./:-]+([^\W_]+)\.?", text)
    return (last[1], last[2]) if last and last[2] in UNITS else (text, "")


class Headings:
    """The headings of one kind of table."""

    GROUPS: tuple[str, ...] = ()  # the beginnings of roles that may end in any name

    def __init__(self, roles: dict[str, Role]) -> None:
        self.roles = roles
        self._claims: dict[str, list[Claim]] = {}
        for role, meaning in roles.items():
            for rank, word in enumerate(meaning.headings.split()):
                claim = Claim(rank, role, word.endswith("?"))
                self._claims.setdefault(fold(word.rstrip("?")), []).append(claim)

    def title(self, role: str) -> str:
        if role not in self.roles:
            group, _, name = role.partition(":")
            return {
                "demand": tr("Deliver: {name}", name=name),
                "collect": tr("Collect: {name}", name=name),
                "plug_kw": tr("Power: {name}", name=name),
            }[group]
        english = self.roles[role].title
        title = tr(english)
        part = title.lower() if title == english else title  # other languages keep their capitals
        if role.startswith("pickup."):
            return tr("Pickup: {meaning}", meaning=part)
        return tr("Billing: {meaning}", meaning=part) if role.startswith("billing.") else title

    def allows(self, role: str) -> bool:
        return role in self.roles or (role.startswith(self.GROUPS) and not role.endswith(":"))

    def repeats(self, role: str) -> bool:
        return role in self.roles and self.roles[role].repeats

    def is_bar(self, cell: str) -> bool:
        """Whether a cell says, as a status would, that its row is not to be used."""
        return False

    def count(self, cells: Sequence[str]) -> int:
        """How many different meanings a row would name if it were the header."""
        return len({claims[0].role for cell in cells[:200] if (claims := self.claims(cell))})

    def claims(self, heading: str) -> list[Claim]:
        if len(heading) > LONGEST_HEADING or not heading:
            return []
        name, unit = split_unit(heading)
        found = self._claims.get(fold(heading)) or self._claims.get(fold(name), [])
        if load := self._named_load(heading, unit, found):
            return [Claim(0, load, False)]
        if found:
            return found
        unnumbered = self._claims.get(re.sub(r"\d", "", fold(name)), [])
        if unnumbered and self.repeats(unnumbered[0].role):
            return unnumbered
        nested = heading.rpartition(".")[2]  # "location.lat", from JSON
        return [c for c in self._claims.get(squash(nested), []) if c.role in ("lat", "lon")]

    def assign(
        self, headings: Sequence[str], samples: Sequence[Sequence[str]], loads: Collection[str] = ()
    ) -> list[str]:
        """A role for each column, or "" for none. `loads` are the dimensions of the vans."""
        return self._award(self._fitting(headings, samples, loads), samples)

    def nearest(self, heading: str) -> str:
        """The role whose heading this one may be a misspelling of."""
        word = fold(split_unit(heading)[0])
        slips = 2 if len(word) > 8 else 1 if len(word) > 2 else 0
        known = [known for known in self._claims if len(known) > 2]
        found = process.extractOne(word, known, scorer=OSA.distance, score_cutoff=slips)
        return self._claims[found[0]][0].role if found and found[1] else ""

    def _fitting(
        self, headings: Sequence[str], samples: Sequence[Sequence[str]], loads: Collection[str]
    ) -> list[list[Claim]]:
        """Each column's claims, without those that its cells belie."""
        fitting = []
        for column, (heading, cells) in enumerate(zip(headings, samples, strict=True)):
            claims = self._in_context(column, headings, samples, loads)
            if not claims and bears_out("lat", cells):
                misspelt = self.nearest(heading)
                claims = [Claim(LAST_RANK, misspelt, False)] if misspelt in ("lat", "lon") else []
            fitting.append([c for c in claims if not c.loose or bears_out_heading(c.role, cells)])
        if not any(c.role in ("lat", "position", "position_xy") for own in fitting for c in own):
            plain = [n for n, own in enumerate(fitting) if not own and mostly(is_point, samples[n])]
            if len(plain) == 1:
                fitting[plain[0]] = [Claim(LAST_RANK, "position", False)]
        return fitting

    def _award(self, claims: list[list[Claim]], samples: Sequence[Sequence[str]]) -> list[str]:
        bids = [
            (not samples[column], claim.rank, column, claim.role)
            for column, own in enumerate(claims)
            for claim in own
        ]
        roles = [""] * len(claims)
        for _, _, column, role in sorted(bids):
            if not roles[column] and (self.repeats(role) or role not in roles):
                roles[column] = role
        return roles

    def _named_load(self, heading: str, unit: str, found: list[Claim]) -> str:
        named = _NAMED_LOAD.fullmatch(heading.lower().replace("³", "3"))
        if found and found[0].role.endswith(":units") and unit[:1].isalnum():  # "Menge (kg)"
            group, name = found[0].role.partition(":")[0], unit
        elif named and not found:
            group, name = "demand" if named[1] in ("deliver", "load") else named[1], named[2]
            name = f"load{name}" if name.isdigit() else name
            if named[1] in ("deliver", "load") and not (named[2].isdigit() or name in UNITS):
                return ""  # "Load date"
        else:
            return ""
        name = "kg" if name in KILOGRAMS else "m3" if name in CUBIC_METRES else name
        same = [c.role for c in self._claims.get(name, []) if c.role.startswith("demand:")]
        name = same[0].partition(":")[2] if same else "units" if name in PIECES else name
        return f"{group}:{name}" if self.allows(f"{group}:{name}") else ""

    def _in_context(
        self,
        column: int,
        headings: Sequence[str],
        samples: Sequence[Sequence[str]],
        loads: Collection[str],
    ) -> list[Claim]:
        """A column's claims, given the other columns."""
        if column and fold(headings[column]) in _BARE_NUMBERS:
            before = [c for c in self.claims(headings[column - 1]) if c.role == "street"]
            named = fold(headings[column - 1]) in ("strasse", "str", "gata", "street")
            if before and (named or mostly(is_words, samples[column - 1])):
                return [before[0]._replace(rank=0, role="house_number", loose=False)]
        return self.claims(headings[column])
