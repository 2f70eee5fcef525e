"""The ways to divide a typed address into street, house number, postcodes and other phrases."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from solver.regions.addresses.numbers import TAKEN, Number, house_number
from solver.regions.addresses.postcodes import Postcodes
from solver.regions.addresses.spelling import plain
from solver.regions.addresses.vocabulary import STREET_PREFIXES

_LONGEST_NAME = 8  # words
_MOST_WORDS = 60
_MOST_CHARACTERS = 1000
_ATOM = re.compile(r"\d+|[^\W\d]+")
_NUMBER_SIGN = re.compile(r"\b(?:nr|no|n°|nro|num|number|numero|hausnummer|hausnr)[. ]*(?=\d)")
_INITIALS = re.compile(r"\b(?:[aik]/s|c/o|z\.? ?hd?\b|z o\.? ?o\b|(?:[a-z]\.){1,3}[a-z]\b)")
_DASH = re.compile(r"(?<!\d) [-/] | [-/] (?!\d)")
_PREFIX = re.compile(rf"\b(?:{'|'.join(sorted(STREET_PREFIXES))})[. ]*$")


class Run(NamedTuple):
    """Words in a row, and where they stand in the text."""

    name: str
    start: int
    end: int
    words: tuple[str, ...]


class Phrase(NamedTuple):
    """The words between two commas, without flats, floors, the house's number and postcodes."""

    words: tuple[str, ...]
    postcodes: tuple[str, ...]
    is_after: bool  # the street
    touches: bool  # the street's name, so that it may be part of that


class Reading(NamedTuple):
    streets: Collection[str]  # that the street's words may mean
    numbers: list[Number]
    phrases: list[Phrase]
    unlikeness: float = 0  # percent by which the street is spelt otherwise
    is_slip: bool = False  # one wrong key, in a name that is no street's as it stands

    @property
    def number(self) -> str:
        return self.numbers[0].text if self.numbers else ""


def typed_text(text: str) -> str:
    """Plain letters, digits, and the few marks that tell one number from another."""
    text = re.sub(r"[;\n\t()|]", ",", plain(text[:_MOST_CHARACTERS]))
    text = re.sub(r" +", " ", re.sub(r"[^\w,./#°-]|_", " ", text))
    return _NUMBER_SIGN.sub("", text)


def street_runs(text: str, *, over_commas: bool = False) -> Iterator[Run]:
    """All that may be a street's name."""
    atoms = list(_ATOM.finditer(text))[:_MOST_WORDS]
    for index, first in enumerate(atoms):
        words: tuple[str, ...] = ()
        for last in atoms[index : index + _LONGEST_NAME]:
            if not over_commas and "," in text[first.start() : last.start()]:
                break
            words += (last[0],)
            if not (name := "".join(words)).isdigit():
                yield Run(name, first.start(), last.end(), words)


def runs(words: Sequence[str]) -> Iterator[tuple[str, range]]:
    for start in range(len(words)):
        for stop in range(start + 1, min(start + _LONGEST_NAME, len(words)) + 1):
            yield "".join(words[start:stop]), range(start, stop)


def reading_of(
    text: str, street: Run, streets: Collection[str], postcodes: Postcodes, country: str = ""
) -> Reading:
    sides = _PREFIX.sub("", text[: street.start]), text[street.end :]
    before, after = (_DASH.sub(",", side) for side in sides)
    numbers, before, after = house_number(before, after, postcodes, country)
    phrases = [*phrases_of(before, postcodes, is_after=False), *phrases_of(after, postcodes)]
    return Reading(streets, numbers, phrases)


def phrases_of(text: str, postcodes: Postcodes, *, is_after: bool = True) -> list[Phrase]:
    """Of the text on one side of the street."""
    parts, phrases = text.split(","), []
    for index, part in enumerate(parts):
        codes = tuple(found[1] for found in postcodes.pattern.finditer(part))
        part = postcodes.pattern.sub(TAKEN, part)
        part = _INITIALS.sub(lambda found: re.sub(r"\W", "", found[0]), part)
        beside = part.strip(" .")[:1] if is_after else part.strip(" .")[-1:]
        touches = index == (0 if is_after else len(parts) - 1) and beside not in ("", TAKEN, "#")
        if (words := tuple(_ATOM.findall(part))[:_MOST_WORDS]) or codes:
            phrases.append(Phrase(words, codes, is_after, touches and bool(words)))
    return phrases
