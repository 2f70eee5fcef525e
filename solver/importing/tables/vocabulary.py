"""What a column can mean, and the words of each language in resources/headings/."""

import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib import resources
from typing import NamedTuple

import yaml

from solver.model.words import phrase

LONGEST_HEADING = 80
_PREFERRED = ("en.yaml", "sv.yaml", "de.yaml", "fr.yaml")  # where two languages claim one role
_UNDOTTED = str.maketrans({"æ": "ae", "ø": "o", "ł": "l", "œ": "oe"})


class Several(str):
    """The title of a role that several columns may have."""


class Role(NamedTuple):
    title: str
    headings: str  # the first wins; one that ends in "?" needs cells that bear it out
    repeats: bool = False  # several columns may have it


@lru_cache(maxsize=20_000)
def squash(heading: str) -> str:
    """Lower case, without accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", heading[:LONGEST_HEADING].casefold())
    return "".join(filter(str.isalnum, letters)) or heading.strip()[:1]


def fold(text: str) -> str:
    """As `squash`, and with the letters that have no accent to drop written as in English."""
    return squash(text).translate(_UNDOTTED)


@cache
def words(section: str, key: str, folder: str = "") -> tuple[str, ...]:
    """One entry of all languages. Words after a "|" give way to all those before one."""
    ranked = [
        (word.endswith("?"), tier, fold(word.rstrip("?")))
        for language in _languages(folder)
        for tier, part in enumerate(language.get(section, {}).get(key, "").split("|"))
        for word in part.split()
    ]
    ranked.sort(key=lambda entry: entry[:2])
    return tuple(dict.fromkeys(word + "?" * loose for loose, _, word in ranked))


def says(cell: str, *meanings: str) -> str:
    """Which of these meanings a cell has in any language, or "" for none."""
    return next((meaning for meaning in meanings if fold(cell) in _cell_words(meaning)), "")


def says_within(cell: str, meaning: str) -> bool:
    return any(word in fold(cell) for word in _cell_words(meaning))


def roles_of(titles: Mapping[str, str], folder: str = "") -> dict[str, Role]:
    """Roles by their English titles."""
    return {
        role: Role(str(title), " ".join(words("columns", role, folder)), isinstance(title, Several))
        for role, title in titles.items()
    }


@cache
def _cell_words(meaning: str) -> frozenset[str]:
    return frozenset(words("cells", meaning))


@cache
def _languages(folder: str) -> list[dict[str, dict[str, str]]]:
    found = (resources.files("resources") / "headings" / folder).iterdir()
    files = {file.name: file for file in found if file.name.endswith(".yaml")}
    names = dict.fromkeys([*(name for name in _PREFERRED if name in files), *sorted(files)])
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every value stays text
    return [yaml.load(files[name].read_text(encoding="utf-8"), loader) for name in names]


PLACE_ROLES = roles_of(
    {
        "lat": phrase("Latitude"),
        "lon": phrase("Longitude"),
        "position": phrase("Latitude, longitude"),
        "position_xy": phrase("Longitude, latitude"),
        "street": phrase("Address"),
        "street_type": phrase("Kind of street"),
        "house_number": phrase("House number"),
        "house_letter": phrase("House letter"),
        "street_2": Several(phrase("Address, second line")),
        "postcode": phrase("Postcode"),
        "city": phrase("Town"),
        "state": phrase("State"),
        "country": phrase("Country"),
        "notes": Several(phrase("Notes")),
    }
)
