"""Whether a van may use a charger, and whether it gets in, from what a list says in words."""

import re
from functools import cache, lru_cache

from rapidfuzz.distance import OSA

from solver.importing.tables.vocabulary import fold, words

# Reasons to leave a charger out. They also stand in the status column of a register.
CLOSED = "closed"
PRIVATE = "private"
NOT_FOR_VANS = "not a charger for vans"
TESLA_ONLY = "for Tesla's cars only"
REASONS = (CLOSED, PRIVATE, NOT_FOR_VANS, TESLA_ONLY)
# Said only in passing, or by a mark that is often wrong. Such a charger is kept, marked as closed.
RESERVED = "reserved for others"

_ONLY_FOR = re.compile(
    r"(employee|staff|fleet|resident|tenant|taxi|bus|buse|tesla|rivian)s?"
    r"( use| users| vehicles?| drivers?| owners?)? only",
    re.IGNORECASE,
)
_ONLY = re.compile(
    r"(?i)\b(?:only|reserved|nur|endast|bara|kun|alleen|réservée?s?|uniquement|s[oó]lo)\b"
)
_NOT_PUBLIC = re.compile(r"(?i)\b(?:not?|non)\b[\w -]{0,20}\bpublic|closed to (?:the )?public")
_SOME_HOURS = re.compile(
    r"(?i)\d:\d\d|\d ?[ap]m|night|weekend|holiday|\b(?:sat|sun|sa|su|so)\b|(?:day|dag|tag)s?\b"
)
_MOST_WORDS_OF_A_BAR = 4
_LONGEST_ENDING = 5  # letters after a stem
_METRES = re.compile(r"(?<![\d.,])(\d{1,4})(?:([.,]|\s?m\s?)(\d{1,3}))?\s*(mm|cm|m|ft|feet|')?")
_INCHES = re.compile(r"\s*(\d{1,2})\s*(?:\"|''|in)")
_UNITS = {"mm": 0.001, "cm": 0.01, "m": 1, "ft": 0.3048, "feet": 0.3048, "'": 0.3048}
_HEIGHTS_M = (1.5, 6.0)
_BESIDE_HEIGHT = 40  # characters


@cache
def _stems(section: str, key: str) -> re.Pattern[str]:
    return re.compile("|".join(words(section, key, "chargers")) or "$^")


@lru_cache(maxsize=20_000)
def mentions(text: str, key: str, section: str = "stems") -> bool:
    """Whether the text holds one of the stems that the charger headings' files list for the key."""
    return bool(_stems(section, key).search(fold(text)))


def yes_or_no(cell: str) -> bool | None:
    return {"yes": True, "no": False}.get(_answers().get(fold(cell), ""))


@cache
def _answers() -> dict[str, str]:
    return {word: key for key in ("yes", "no") for word in words("cells", key, "chargers")}


@lru_cache(maxsize=5000)
def is_working(status: str) -> bool | None:
    """None if the status is not understood."""
    if (answer := yes_or_no(status)) is not None:
        return answer
    if mentions(status, "unknown"):
        return True
    if _is_denied(status) or mentions(status, "shut"):
        return False
    return True if mentions(status, "working") else None


@lru_cache(maxsize=5000)
def is_private(access: str) -> bool:
    """True of "Staff only" and "not public", but not of "private car park, open to the public"."""
    if mentions(access, "not_public") or _NOT_PUBLIC.search(access):
        return True
    if mentions(access, "public") or mentions(access, "anyone"):
        return False
    is_exclusive = _ONLY.search(access) and not mentions(access, "guests")
    return mentions(access, "private") or bool(is_exclusive and mentions(access, "holders"))


def is_known_access(access: str) -> bool:
    return is_private(access) or any(
        mentions(access, k) for k in ("public", "anyone", "guests", "unknown")
    )


@lru_cache(maxsize=5000)
def bars(text: str) -> bool:
    """Whether a short text is all about a charger being shut or reserved: "Out of order".

    "Closed on Sundays" and "Next to the staff entrance" are not.
    """
    rest = [word for word in re.findall(r"[^\W\d_]+", text) if not _is_filler(word)]
    if (
        not rest
        or len(rest) > _MOST_WORDS_OF_A_BAR
        or re.search(r"\d ?(?:of|/) ?\d\b(?![/.])", text)
    ):
        return False
    whole = " ".join(rest)
    if _ONLY_FOR.fullmatch(whole) or (_ONLY.search(whole) and is_private(whole)):
        return True
    if len(rest) > 1 and all(_stems("stems", "private").match(fold(word)) for word in rest):
        return True  # "Private fleet"
    plain = fold(whole)
    stem = _stems("stems", "shut").match(plain) or re.match("privat", plain)
    is_bare = len(rest) == 1 and stem and len(plain) - stem.end() <= _LONGEST_ENDING
    return bool(is_bare or _stems("stems", "bar").fullmatch(plain))


@lru_cache(maxsize=5000)
def names_holders(cell: str) -> bool:
    """Whether it is one word for those whom a charger is kept for: "Staff", or "Privte"."""
    word = fold(cell)
    stem = _stems("stems", "private").match(word)
    return bool(stem and len(word) - stem.end() <= 1) or OSA.distance(word[:20], "private") <= 1


def barring_clause(remark: str) -> str:
    """The part of a remark that `bars`, unless it is about certain hours: "Sunday - closed"."""
    for sentence in re.split(r"[;\n!]|\. ", remark[:1000]):
        clauses = re.split(r"[,()\[\]]|: | [-–] |\b(?:since|until|due to|seit|sedan)\b", sentence)
        if not _SOME_HOURS.search(sentence) and (clause := next(filter(bars, clauses), "")):
            return clause.strip(" .")
    return ""


def _is_filler(word: str) -> bool:
    return fold(word) in words("cells", "filler", "chargers")


def is_permission(heading: str) -> bool:
    """Whether a no under this heading keeps the public out, as under "Access" but not "Private"."""
    is_bare = fold(heading) in words("columns", "access", "chargers")
    return (is_bare or mentions(heading, "public")) and not mentions(heading, "private")


def is_for_others(vehicles: str) -> bool:
    return mentions(vehicles, "other_vehicles") and not mentions(vehicles, "vans")


def reserving_words(text: str) -> str:
    """The "staff only" or the like in a remark."""
    match = _ONLY_FOR.search(text[:1000])
    return match[0] if match else ""


@lru_cache(maxsize=5000)
def height_in(text: str, unit: str = "") -> float | None:
    """In metres, of "2.1", "2m10", "190 cm" or 6'6". None if no figure can be a height."""
    text = text[:200].lower()
    for match in _METRES.finditer(text):
        whole, mark, decimals, written = match.groups()
        size = float(f"{whole}.{decimals or 0}")
        if re.match(r"\s*(t|kw|h)(\b|on)", text[match.end() :]):
            continue
        guessed = "mm" if size > 1000 else "cm" if size > 100 else "m"
        metres = size * _UNITS.get(
            written or ("m" if "m" in (mark or "") else unit), _UNITS[guessed]
        )
        if written in ("ft", "feet", "'") and (inches := _INCHES.match(text, match.end())):
            metres += int(inches[1]) * _UNITS["ft"] / 12
        if _HEIGHTS_M[0] <= metres <= _HEIGHTS_M[1]:
            return round(metres, 2)
    return None


@lru_cache(maxsize=5000)
def height_mentioned(remark: str) -> float | None:
    """The limit in a remark such as "Level 2. Height barrier 1.9 m"."""
    for clause in re.split(r"[;\n]|[.,]\s", remark[:1000]):
        if any(mentions(word, "height") for word in clause.split()):
            measure = re.search(
                r"\d[\d.,]*\s?(c?m(\b|\d\d|et)|ft|feet|').*|\d[.,]\d.*", clause.lower()
            )
            if measure and (height := height_in(measure[0][:_BESIDE_HEIGHT])):
                return height
    return None


def _is_denied(text: str) -> bool:
    return fold(text).startswith(words("stems", "not", "chargers"))
