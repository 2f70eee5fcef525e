"""Positions as people write them: decimals, degrees and minutes, in one cell or two."""

import re
import unicodedata

from openlocationcode import openlocationcode

from solver.model.words import tr
from solver.text.validation import shown

_PLAIN = re.compile(r"[-+]?\d{1,3}(?:[.,]\d+)?")
_NUMBER = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d{1,2})?)"
_ANGLE = re.compile(
    rf"([nsewoöv]?) ?([-+]?) ?{_NUMBER}"
    rf"(?:(?: ?[°:] ?| ){_NUMBER}(?:(?: ?[':] ?| ){_NUMBER} ?\"?| ?')?| ?°)? ?([nsewoöv]?)"
)
_SAME_MARKS = str.maketrans("\u2212\u2013º˚′’´‘″”“", "--°°''''\"\"\"")
_LONGEST_TEXT = 100
_CODE_DIGIT = "[2-9CFGHJMPQRVWX]"
_PLUS_CODE = re.compile(
    rf"(?:https?://plus\.codes/)?((?:{_CODE_DIGIT}{{2}}){{2,4}}\+{_CODE_DIGIT}{{2,7}})(?:[ ,].*)?",
    re.IGNORECASE | re.DOTALL,
)
# WKT or GeoJSON, in which the longitude comes first. A third figure is the height.
POINT = re.compile(
    r"(?:(?:srid=4326;)?(?:multi)?point ?z? ?\(\(?|\{(?=.*point).{0,30}coordinates\W{1,4}\[) ?"
    r"(?P<lon>-?\d+\.\d+|-?\d+)[, ] ?(?P<lat>-?\d+\.\d+|-?\d+)"
    r"(?:[, ] ?-?[\d.]+)? ?(?:\)\)?|\].{0,30}\})",
    re.IGNORECASE,
)
_FULL_CODE_DIGITS = 8  # before the plus


class _Ambiguous(ValueError):
    pass


def read_angle(cell: str, *, o_means: str = "") -> float:
    """Read one coordinate. "O" is east in German and Swedish but west in French."""
    if _PLAIN.fullmatch(cell):
        return _in_range(float(cell.replace(",", ".")), cell)
    return _angle(_plain(cell), cell, o_means)[0]


def read_pair(
    cell: str,
    *,
    lon_first: bool = False,
    o_means: str = "",
    near: tuple[float, float] | None = None,
) -> tuple[float, float]:
    """Read latitude and longitude from one cell. Compass letters and WKT fix their own order."""
    if code := plus_code_in(cell):
        return _decoded(code, near)
    if link := re.search(r"(?:@|[?&](?:q|ll|query)=|^geo:)(-?[\d.]+)(?:,|%2C)(-?[\d.]+)", cell):
        return read_angle(link[1]), read_angle(link[2])
    if point := POINT.fullmatch(cell):
        return read_angle(point["lat"]), read_angle(point["lon"])
    text = _plain(cell)
    if text.startswith("point"):
        text, lon_first = text.removeprefix("point"), True
    text = text.strip("()[] ")
    for halves in _splits(text):
        try:
            (first, letter), (second, _) = (_angle(half.strip(), cell, o_means) for half in halves)
        except _Ambiguous:
            raise
        except ValueError:
            continue
        is_lon_first = letter in "ew" if letter else lon_first
        return (second, first) if is_lon_first else (first, second)
    if re.fullmatch(r"\D{0,3}\d{5,7}(\.\d+)?\D{1,5}\d{5,7}(\.\d+)?\D{0,2}", text):
        raise ValueError(
            tr(
                "{cell} looks like metres in a national grid; export latitude and longitude (WGS "
                "84), or addresses",
                cell=shown(cell),
            )
        )
    raise ValueError(tr("{cell} is not a position such as 55.6059, 13.0007", cell=shown(cell)))


def plus_code_in(cell: str) -> str:
    match = _PLUS_CODE.fullmatch(cell) if "+" in cell else None
    return match[1].upper() if match else ""


def is_short_code(code: str) -> bool:
    return 0 < code.find("+") < _FULL_CODE_DIGITS


def _decoded(code: str, near: tuple[float, float] | None) -> tuple[float, float]:
    """A short code repeats every 100 km or so, and is taken where it lies nearest to `near`."""
    if is_short_code(code):
        if near is None:
            raise ValueError(
                tr("{code} is a short plus code; set the day's depot first", code=shown(code))
            )
        code = openlocationcode.recoverNearest(code, *near)
    if not openlocationcode.isFull(code):
        raise ValueError(tr("{code} is not a plus code of a place on earth", code=shown(code)))
    lat, lon = openlocationcode.decode(code).latlng()
    return round(lat, 7), round(lon, 7)


def _splits(text: str) -> list[tuple[str, str]]:
    """The ways to cut a pair in two, the surest first. "55,6" is one number, not two."""
    if _PLAIN.fullmatch(text):
        return []
    if parts := re.fullmatch(r"(-?\d+,\d+),(-?\d+,\d+)", text):
        return [(parts[1], parts[2])]
    marks = r"[;/|]", ", ", r"(?<=\d) (?=[-+]?\d+[.,]\d+$)", ","
    by_letter = r"(?<=[^a-zö][nsewoöv])(?=[ \d])|(?<=[\d'\"°]) (?=[nsewoöv] ?\d)"
    lettered = re.search(r"[nsew]", text)
    return [
        (text[: cut.start()], text[cut.end() :])
        for mark in (*marks[:2], by_letter if lettered else r"(?<=['\"]) ", *marks[2:], " ")
        for cut in re.finditer(mark, text)
    ]


def _angle(text: str, cell: str, o_means: str) -> tuple[float, str]:
    match = _ANGLE.fullmatch(text)
    if not match or (match[1] and match[6]):
        lost = re.fullmatch(r"-?\d{1,3}([.,]\d{3}){2,}", text)
        if lost:
            raise ValueError(
                tr(
                    "{cell} is not a coordinate such as 55.6059; a spreadsheet seems to have "
                    "moved its decimal point",
                    cell=shown(str(cell)),
                )
            )
        raise ValueError(tr("{cell} is not a coordinate such as 55.6059", cell=shown(str(cell))))
    degrees, minutes, seconds = (float((n or "0").replace(",", ".")) for n in match.group(3, 4, 5))
    if minutes >= 60 or seconds >= 60 or (match[4] and degrees % 1):
        raise ValueError(tr("{cell} is not a coordinate in degrees and minutes", cell=shown(cell)))
    letter = match[1] or match[6]
    if letter == "o" and not o_means:
        raise _Ambiguous(
            tr("{cell} is ambiguous: O can be east or west; write E or W", cell=shown(cell))
        )
    letter = {"o": o_means, "ö": "e", "v": "w"}.get(letter, letter)
    sign = -1 if match[2] == "-" or letter in ("s", "w") else 1
    angle = round(degrees + minutes / 60 + seconds / 3600, 9) if match[4] else degrees
    return _in_range(sign * angle, cell), letter


def _in_range(angle: float, cell: str) -> float:
    if abs(angle) > 180:
        if 1e4 < abs(angle) < 1e7:
            raise ValueError(
                tr(
                    "{cell} is not in degrees (-180 to 180); it looks like metres in a national "
                    "grid; export latitude and longitude (WGS 84), or addresses",
                    cell=shown(str(cell)),
                )
            )
        raise ValueError(tr("{cell} is not in degrees (-180 to 180)", cell=shown(str(cell))))
    return angle


def _plain(cell: str) -> str:
    text = cell[:_LONGEST_TEXT].lower().translate(_SAME_MARKS).replace("''", '"')
    return " ".join(unicodedata.normalize("NFKC", text).split())
