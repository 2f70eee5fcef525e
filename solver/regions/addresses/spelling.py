"""Addresses as people type them, reduced to what does not vary."""

import re
import unicodedata
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ħ": "h", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "þ": "th"}
    | dict.fromkeys("'’`´", "")
    | dict.fromkeys("–—", "-")
)
# Ä is typed as "a" or "ae" on a keyboard without it, and å as "a" or "aa".
_SPELT_OUT = re.compile(r"(?<=[aou])e+|(?<=a)[ae]+")
# A house number with its letter and range is one word. "A-6800" after it is a postcode.
_WORD = re.compile(
    r"\d{4,}(?![a-z]\b|\s?[-/]\s?\d)|"
    r"\d+(?:\s?[a-z](?![^\W_]|-\d{4}))?(?:\s?[-/]\s?\d{1,3}[a-z]?(?![^\W_]))?|[^\W\d_]+|[,;\n()]"
)
_ENDINGS = {
    "strasse": ("str",),
    "straat": ("str",),
    "gasse": ("g",),
    "platz": ("pl",),
    "weg": ("w",),
    "gatan": ("g", "gt"),
    "gata": ("g", "gt"),
    "gate": ("gt",),
    "gade": ("g", "gd"),
    "plads": ("pl",),
    "strade": ("str",),
    "boulevard": ("blvd", "bd", "boul", "blv"),
    "lan": ("ln",),
    "vagen": ("v",),
    "vag": ("v",),
    "veien": ("v", "vn"),
    "vej": ("v",),
    "katu": ("k",),
}
_WORDS = {
    "street": ("st", "str"),
    "road": ("rd",),
    "avenu": ("ave", "av"),
    "drive": ("dr",),
    "lane": ("ln",),
    "place": ("pl",),
    "square": ("sq",),
    "sankt": ("st", "skt", "sct"),
    "skt": ("sankt", "sct"),
    "sct": ("sankt", "skt"),
    "gammel": ("gl",),
    "gl": ("gammel",),
    "gamla": ("g", "gla"),
    "store": ("st",),
    "stora": ("st",),
    "lille": ("ll",),
    "lilla": ("l",),
    "kongens": ("kgs",),
    "dronning": ("dr", "dronn"),
    "christian": ("chr",),
    "christians": ("chr",),
    "frederiksberg": ("frb",),
    "nordre": ("ndr",),
    "sondre": ("sdr",),
    "sonder": ("sdr",),
    "norre": ("nr",),
    "professor": ("prof",),
    "st": ("sankt", "saint"),
    "saint": ("st",),
    "doktor": ("dr",),
    "dr": ("doktor",),
    "norra": ("n",),
    "sodra": ("s",),
    "ostra": ("o",),
    "vastra": ("v",),
    "north": ("n",),
    "south": ("s",),
    "east": ("e",),
    "west": ("w",),
    "close": ("cl",),
    "court": ("ct",),
    "crescent": ("cres",),
    "gardens": ("gdns",),
    "terrace": ("ter", "terr"),
    "ru": ("r",),
    "chemin": ("ch", "chem"),
    "impasse": ("imp",),
    "route": ("rte",),
    "calle": ("c", "cl"),
    "avenida": ("av", "avda"),
    "plaza": ("pl", "pza"),
    "piazza": ("pza", "pzza"),
    "corso": ("cso",),
    "viale": ("vle",),
    "ulica": ("ul", ""),
    "aleja": ("al",),
    "aleje": ("al",),
    "plac": ("pl",),
    "osiedle": ("os",),
    "namesti": ("nam",),
}
_FILLERS = {"nr", "no", "hausnummer"}
_MOST_SHORT_FORMS = 24
_SUFFIX = r"(?: ?(?:bis|ter|quater|[a-z])(?![a-z]))?"
_ON_THE_MAP = re.compile(rf"\d+{_SUFFIX}(?: ?[-/] ?\d+[a-z]?(?!\w))?")


class Word(NamedTuple):
    text: str
    part: int  # how many commas came before it

    @property
    def is_number(self) -> bool:
        return self.text[0].isdigit()


def plain(text: str) -> str:
    """In small letters, without accents or their spelt-out forms."""
    return _SPELT_OUT.sub("", _unaccented(re.sub(r"(?<=[\dnN])\.?[ºª]", "°", text)))


def _unaccented(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return text if text.isascii() else "".join(c for c in text if not unicodedata.combining(c))


def words(text: str) -> list[Word]:
    found: list[Word] = []
    part = 0
    for word in _WORD.findall(_unaccented(text)):
        if word in ",;\n()":
            part += 1
            continue
        if word[0].isdigit() and found and found[-1].text in _FILLERS:
            found.pop()
        found.append(Word(_SPELT_OUT.sub("", "".join(word.split())), part))
    return found


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """The same for all the ways to space, case and accent a name."""
    return "".join(word.text for word in words(text))


def short_keys(name: str) -> set[str]:
    """The keys of a street's usual abbreviations."""
    forms = []
    for text, _ in words(name):
        cut = [
            text.removesuffix(ending) + short
            for ending, shorts in _ENDINGS.items()
            if text.endswith(ending)
            for short in shorts
        ]
        forms.append((text, *cut, *_WORDS.get(text, ())))
    return {"".join(form) for form in islice(product(*forms), 1, _MOST_SHORT_FORMS)}


@lru_cache(maxsize=4096)
def house_numbers(text: str) -> frozenset[str]:
    """All that a map's "12, 14" or "12-16" answers to. "6, 1st floor" does not answer to 1."""
    numbers = {key(text)}
    for index, part in enumerate(re.split(r"[,;&+]", _unaccented(text))):
        found = (_ON_THE_MAP.fullmatch if index else _ON_THE_MAP.match)(part.strip())
        number = found[0].replace(" ", "").lstrip("0") if found else ""
        numbers.add(number)
        if span := re.fullmatch(r"(\d{1,4})-(\d{1,3})", number):
            first, last = map(int, span.groups())
            numbers.update(map(str, range(first, last + 1, 1 if (last - first) % 2 else 2)))
    return frozenset(numbers - {""})


def leading_number(text: str) -> int:
    digits = re.match(r"\d{1,9}", text)
    return int(digits.group()) if digits else 0
