"""Which number beside a street is the house's, and which are a flat's, a floor's or a postcode."""

import re
from typing import NamedTuple

from solver.model.words import tr
from solver.regions.addresses.postcodes import BRITISH, CANADIAN, Postcodes, code_key
from solver.regions.addresses.vocabulary import FLOORS, ORDINALS, SIDES, UNITS

TAKEN = "¤"  # stands in the text for what has been accounted for
_PART_PENALTY = 0.5  # for the 5 of "5/7", so that a house that has all of it comes first
_WIDEST_RANGE = 4  # "12-16 High Street" is one shop; "4-101" may be flat 4 of number 101
_HASH_IS_THE_HOUSE = {"mexico", "colombia", "chile", "philippines", "dominicanrepublic", "bolivia"}


def _any_of(names: frozenset[str]) -> str:
    return rf"(?:{'|'.join(sorted(names))})(?![a-z])"


_FLOOR, _ORDINAL = _any_of(FLOORS), r"(?:°|(?:st|nd|rd|th|er|ere|eme|de|ste|te)(?![a-z]))"
_INDOORS = re.compile(
    "|".join(
        (
            rf"(?<!\d)\d\d? ?(?:\.|{_ORDINAL}\.?|(?<=\d)[ea](?= )) ?{_FLOOR}",
            rf"(?<!\d)\d\d? ?{_FLOOR}(?![. ]*-?\d\d?(?!\d))",
            rf"(?<!\d)\d\d?[. ]*(?:{_any_of(SIDES)}|t\.[vh]\b)",
            rf"(?<!\d)\d\d?(?:{_ORDINAL}|/f\b)",
            rf"\b{_any_of(ORDINALS)} {_FLOOR}(?: {_any_of(UNITS)}(?! ?\d+,))?",
            rf"(?<![a-z]){_FLOOR}[. ]*-?\d\d?(?!\d|-\d{{3}})",
            rf"(?<![a-z])(?:p\.? ?o\.? )?(?:{_any_of(UNITS)}|m\.(?= ?\d))[.# ]*"
            r"(?:[a-z]?\d{1,4}[a-z]?(?:[-/.]\d{1,2})?|(?<![a-z])[a-z])(?!\w)",
            rf"\b(?:{_any_of(SIDES)}|t\.[vh]\b|h\d{{4}}\b|rez.de.chausse+\b)",
        )
    )
)
# Not the letter of "c/o", of "A-6800", or of the postcode N1 9GU.
_LETTER = (
    rf"(?: ?-? ?(?!(?:{BRITISH}|{CANADIAN})\b)"
    r"(?:bis|ter|quater|[a-z])(?![a-z]|/[a-z]| ?- ?\d{3} ?\d|\.[a-z]))?"
)
_NUMBER = (
    rf"(?P<hash># ?)?(?P<first>\d+)(?P<letter>{_LETTER})"
    r"(?: ?(?P<joint>[-/]) ?(?P<second>\d{1,3}[a-z]?)(?!\w| \d\d\b))?(?P<dot>\.?)"
)
_AFTER = re.compile(rf"[. ]*(?P<comma>,?)[, ]*(?:n[. ]+)?{_NUMBER}")
_BEFORE = re.compile(rf"(?<!\w){_NUMBER} *(?P<comma>,?)[, ]*$")
_FLAT_FOLLOWS = re.compile(rf"[ -]*(?:\d{{1,3}}(?![\d.]| \d\d\b|-\d{{3}})|{TAKEN})")


class Number(NamedTuple):
    """One thing that the typed number may mean."""

    text: str
    penalty: float = 0
    doubt: str = ""
    dropped: str = ""  # "letter" or "/", if the rest was taken for a staircase or a flat


class Numbered(NamedTuple):
    numbers: list[Number]  # the first is looked for among its neighbours, if the map has none
    before: str  # the text on either side of the street, without them
    after: str


def house_number(before: str, after: str, postcodes: Postcodes, country: str) -> Numbered:
    """Takes the plain text on either side of a street's name."""
    typed = after
    before, after = (_INDOORS.sub(f" {TAKEN} ", side) for side in (before, after))
    left, right = _BEFORE.search(before), _AFTER.match(after)
    follows_a_word = left and re.search(rf"\w[^,{TAKEN}]*$", before[: left.start()])
    if left and left["comma"] and follows_a_word:
        left = None  # "Studio 54, High Street"
    codes = [list(postcodes.pattern.finditer(side)) for side in (before, after)]
    is_only_code = len(codes[0]) + len(codes[1]) == 1
    if right and _is_postcode(right, codes[1], postcodes, bool(left), is_only_code):
        right = None
    if left and _is_postcode(left, codes[0], postcodes, bool(right), is_only_code):
        left = None
    if right and (right["hash"] or right["dot"]) and (left or (right["comma"] and right["dot"])):
        right = None  # "101 High Street #4", "Istedgade, 3."
    if left and (left["hash"] or left["dot"]) and (right or (left["comma"] and left["dot"])):
        left = None
    is_first = left and not left["comma"] and not follows_a_word
    if is_first and right and right["comma"]:
        right = None  # "101 High Street, 4"
    numbers = []
    if right:
        after = after[right.end() :]
        # In "12 B, 3. tv" the letter is the house's. In "12 B 3" and "12 B as 3" it may be a stair.
        has_flat = bool(_FLAT_FOLLOWS.match(after)) and (
            not after.lstrip().startswith(TAKEN) or bool(re.search(r"\b(?:as|bst)\b", typed))
        )
        numbers += _after_street(right, country, has_flat)
    if left:
        before = before[: left.start()]
        own = _before_street(left, country)
        numbers = own + numbers if is_first else numbers + own
        other = re.search(r"(?<!\w)(\d{1,3})(?: ?[a-z])? +$", postcodes.pattern.sub("", before))
        numbers += [Number(other[1])] if other else []
    if left and (right or other):
        numbers = _all_doubtful(numbers)
    elif (only := left or right) and only["hash"] and country not in _HASH_IS_THE_HOUSE:
        numbers = [n._replace(doubt=tr("a number after # may be a flat's")) for n in numbers]
    return Numbered(numbers, before + (TAKEN if left else ""), (TAKEN if right else "") + after)


def _is_postcode(
    number: re.Match[str],
    codes: list[re.Match[str]],
    postcodes: Postcodes,
    has_rival: bool,
    is_only_code: bool,
) -> bool:
    code = next((c[1] for c in codes if c.start() <= number.start("first") < c.end()), None)
    if code is None:
        return False
    if number["comma"] or not code[0].isdigit() or (has_rival and postcodes.is_usual(code)):
        return True
    return code_key(code) in postcodes.known and (has_rival or is_only_code)


def _parts(found: re.Match[str]) -> tuple[str, str, str]:
    """The digits, the same with their letter, and all of it."""
    digits = found["first"].lstrip("0") or "0"
    lettered = digits + found["letter"].strip(" -")
    return digits, lettered, lettered + (found["joint"] or "") + (found["second"] or "")


def _after_street(found: re.Match[str], country: str, has_flat: bool) -> list[Number]:
    """Where the street comes first, the house comes before its staircase and flat."""
    digits, lettered, whole = _parts(found)
    numbers = [Number(lettered)]
    if whole != lettered:
        numbers = [Number(lettered, _PART_PENALTY, dropped=found["joint"]), Number(whole)]
    if len(lettered) == len(digits) + 1:
        if country == "finland":
            numbers.append(Number(digits, _PART_PENALTY, dropped="letter"))
        elif has_flat:
            is_apart = found["letter"].startswith(" ")
            numbers.append(Number(digits, 0.1 if is_apart else _PART_PENALTY, dropped="letter"))
    return numbers


def _before_street(found: re.Match[str], country: str) -> list[Number]:
    """In Sydney 3/12 is flat 3 of number 12, and in Edinburgh flat 12 of number 3."""
    digits, lettered, whole = _parts(found)
    if whole == lettered:
        return [Number(whole)]
    first, second = Number(lettered, _PART_PENALTY), Number(found["second"], _PART_PENALTY)
    rise = int(re.sub(r"\D", "", second.text)) - int(digits[:9])
    if found["joint"] == "-" and 0 < rise <= _WIDEST_RANGE:
        return [first, second, Number(whole)]
    if found["joint"] == "/" and rise >= 0 and country != "unitedkingdom":
        return [second._replace(dropped="/"), Number(whole)]
    is_flat_first = rise > 0 and country != "unitedkingdom"
    return [*_all_doubtful([second, first] if is_flat_first else [first, second]), Number(whole)]


def _all_doubtful(numbers: list[Number]) -> list[Number]:
    if len({number.text for number in numbers}) == 1:
        return numbers[:1]
    doubt = tr("it is not clear which number is the house's")
    return [n._replace(doubt=doubt, penalty=n.penalty + i / 50) for i, n in enumerate(numbers)]
