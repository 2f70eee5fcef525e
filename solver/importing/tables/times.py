"""Clock times, windows and durations as people and spreadsheets write them."""

import re
from functools import lru_cache

from solver.importing.tables.dates import DATE, date_in
from solver.importing.tables.numbers import MINUTES, Notation
from solver.importing.tables.sheet import Exact
from solver.importing.tables.vocabulary import says
from solver.model.clock import DAY, HOUR, MINUTE, Window, format_clock, parse_clock
from solver.model.words import tr
from solver.text.validation import shown

_ZONE = re.compile(r"(:\d\d:\d\d)(?:\.\d+)?(?: ?(?:z|utc|\+\d\d:?\d\d|-\d\d:\d\d(?!:)$))?")
_BETWEEN = "mellan|mellem|mellom|between|zwischen|tussen|entre|tra|między"
_FILLER = re.compile(
    rf"\b(?:kl|klo|klockan|ca|godz|ore|las|{_BETWEEN})\b\.?|(?:uhr|uur|hrs)\b|o'clock"
)
_RANGE_MARK = re.compile(
    r"[-\u2010-\u2015\u2212~]|\.\.|\b(?:to|till?|tot|bis|alle|do|à|a(?= +\d))\b"
)
_LIST_MARK = re.compile(
    r"[;|&/\n+]|,(?!\d\d?\s*(?:-|$))|\b(?:and|or|och|eller|und|oder|et|ou|og|en|y|e|i|ja)\b"
)
_FROM = re.compile(
    r"(?:from|after|från|fra|efter|etter|von|ab|nach|vanaf|van|na|desde|dalle|dopo|od|po|de|dès|après|>=?)\s*"
)
_UNTIL = re.compile(
    r"(?:before|by|until|före|før|innan|inden|innen|sen[ae]st|vor|voor|avant|"
    r"jusqu'à|antes de|hasta|entro(?: le)?|przed|ennen|<=?)\s*"
)
_ALWAYS = re.compile(r"any ?time|any|all day|hela dagen|ganztägig|toute la journée|24 ?h|24/7")
_NAMED = {"noon": "12:00", "midi": "12:00", "midnight": "0:00", "minuit": "0:00"}
_LONGEST_TEXT = 300
NOON = 12 * HOUR


@lru_cache(maxsize=4096, typed=True)  # a sheet has few different times
def read_clock(cell: str) -> float:
    """Seconds from midnight. A date beside the time is passed over."""
    text = _plain(cell)
    if not text and date_in(cell):
        raise ValueError(
            tr(
                "{cell} is a date without a time (a spreadsheet may have made it of 9-12)",
                cell=shown(cell),
            )
        )
    if re.fullmatch(r"\d+(?:[.,]\d+)?", text):
        return _clock_from_number(text.replace(",", "."), cell)
    try:
        text = re.sub(r"(?<=\d) ?[hu] ?(?=\d|$)", ":", _NAMED.get(text, text), count=1)
        seconds = parse_clock(re.sub(r"^(\d+)\.(\d\d)\.(\d\d)$", r"\1:\2:\3", text).rstrip(":"))
    except ValueError:
        raise _not_a_clock(cell) from None
    if seconds > 2 * DAY:
        raise _not_a_clock(cell)
    return seconds


def window_between(start: str, end: str) -> Window:
    """A window from its two ends, of which one may be empty."""
    first = read_clock(start) if start else 0.0
    last = read_clock(end) if end else DAY * (1 + first // DAY)
    marked = [bool(re.search(r"[ap]\.?m|\d ?[ap]$", cell.lower())) for cell in (start, end)]
    if start and marked == [False, True] and first + 12 * HOUR < last:
        first += 12 * HOUR  # "1-3pm"
    dates = date_in(start), date_in(end)
    other_date = all(dates) and dates[0] != dates[1]
    if last < first < 13 * HOUR and last and not (other_date or marked[1] or _plain(end)[0] == "0"):
        afternoon = Window(start=first, end=max(last + 12 * HOUR, first))
        raise ValueError(
            tr(
                "{start} to {end} is ambiguous; write {afternoon}, or {window} if it runs past "
                "midnight",
                start=start,
                end=end,
                afternoon=afternoon,
                window=Window(start=first, end=last + DAY),
            )
        )
    if last < first or (other_date and last < DAY) or last == first == 0:
        last += DAY
    if last < first:
        raise ValueError(tr("{start} to {end} ends before it starts", start=start, end=end))
    return Window(start=first, end=last)


def read_windows(cell: str) -> list[Window]:
    """Read "9-12", "09:00-12:00; 13:00-16:00", "before 10" or an appointment at "14:30"."""
    if _ALWAYS.fullmatch(cell.lower()) or not limit_in(cell, is_end=True):
        return []
    if half := half_of_day(cell):
        return [Window(start=0, end=NOON) if half == "morning" else Window(start=NOON, end=DAY)]
    if isinstance(cell, Exact) or not _plain(cell):
        return [Window(start=read_clock(cell), end=read_clock(cell))]
    text = _plain(cell.replace("\n", ";")).strip("[]")
    if re.match(_BETWEEN, cell.lower()):
        text = re.sub(r"\b(?:and|och|og|und|et|en|y|e)\b", "-", text, count=1)
    text = re.sub(r"(-\s?[\d:.hu]+)[ ,](?=[\d:.hu]+\s?-)", r"\1;", text)  # "9-12,13-16"
    parts = [part.strip(" '\"") for part in _LIST_MARK.split(text)]
    if len(parts) > 1 and not all(_RANGE_MARK.search(part) for part in parts if part):
        raise _not_a_window(cell)
    return [_window(part, cell) for part in parts if part]


def limit_in(cell: str, *, is_end: bool) -> str:
    """The clock time of a window's end, without a "by" or "from". "" for "EOD" or "any time"."""
    lead = (_UNTIL if is_end else _FROM).match(cell.lower())
    rest = cell[lead.end() :] if lead and not cell[lead.end() - 1 :][:2].isalpha() else cell
    if _ALWAYS.fullmatch(cell.lower()) or says(rest, "soon") or (is_end and says(rest, "day_end")):
        return ""
    return "12:00" if half_of_day(cell) == ("morning" if is_end else "afternoon") else rest


def is_wordy(cell: str) -> bool:
    """Whether a cell is words that name no time, such as "when convenient"."""
    return bool(cell) and not re.search(r"\d", cell) and cell.lower() not in _NAMED


def half_of_day(cell: str) -> str:
    return says(DATE.sub("", cell.lower()[:_LONGEST_TEXT]), "morning", "afternoon")


def read_minutes(cell: str, notation: Notation, unit: str = "") -> float:
    """Read "15", "15 min", "90 s", "1h30" or "00:15:00"."""
    text = re.sub(r"^(?:1899-12-3[01]|1900-01-01)[ t]", "", cell.lower())
    if iso := re.fullmatch(r"pt(?=\d)(?:(\d{1,3})h)?(?:(\d{1,4})m)?(?:(\d{1,6})s)?", text):
        return int(iso[1] or 0) * 60 + int(iso[2] or 0) + int(iso[3] or 0) / 60
    if mixed := re.fullmatch(r"(\d{1,3}) ?(?:h|tim|std)\.? ?(\d{1,2}) ?(?:m|mn|min)?", text):
        return int(mixed[1]) * 60 + int(mixed[2])
    clock = re.fullmatch(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?", text)
    if not clock:
        return notation.number(cell, MINUTES, unit)
    first, second = int(clock[1]), int(clock[2])
    if clock[3] is None and first and MINUTES.get(unit) == 1:
        return first + second / 60
    if clock[3] is None and first > 2 and not unit:
        raise ValueError(
            tr("{cell} is ambiguous; write {first} min or {first} h", cell=shown(cell), first=first)
        )
    return first * 60 + second + int(clock[3] or 0) / 60


def ends_of(cell: str) -> tuple[str, str] | None:
    """The two ends of a window that names a date for each."""
    dates = list(DATE.finditer(cell.lower()[:_LONGEST_TEXT]))
    if len(dates) != 2 or dates[0][0] == dates[1][0]:
        return None
    start, end = cell[: dates[1].start()].strip(), cell[dates[1].start() :]
    mark = re.search(rf"(?:{_RANGE_MARK.pattern}|/)$", start.lower())
    return (start[: mark.start()].strip(), end) if mark else None


def _window(text: str, cell: str) -> Window:
    if until := _UNTIL.match(text):
        return window_between("", text[until.end() :])
    since = _FROM.match(text)
    ends = [end.strip() for end in _RANGE_MARK.split(text[since.end() if since else 0 :])]
    if len(ends) > 2 or not any(ends):
        raise _not_a_window(cell)
    if len(ends) == 2 or since:
        return window_between(ends[0], limit_in(ends[1], is_end=True) if len(ends) == 2 else "")
    return Window(start=read_clock(text), end=read_clock(text))


def _clock_from_number(text: str, cell: str) -> float:
    whole, _, decimals = text.partition(".")
    number = float(text)
    is_stored = isinstance(cell, Exact)
    if 0 < number < 1 and (is_stored or len(decimals) != 2 or decimals in ("25", "75")):
        return round(number * DAY)  # a spreadsheet's share of the day
    if 20_000 < number < 80_000 and number % 1:
        return round(number % 1 * DAY)  # and its date with a time
    if number % 1 == 0:
        hours, minutes = divmod(int(number), 100) if len(whole) in (3, 4) else (int(number), 0)
        if 100 < number <= 24 * 60 and number % 30 == 0 and minutes % 15 and whole[0] != "0":
            first, second = format_clock(number * MINUTE), f"{hours:02}:{minutes:02}"
            if minutes < 60:
                raise ValueError(
                    tr(
                        "{whole} is ambiguous; write {first} or {second}",
                        whole=whole,
                        first=first,
                        second=second,
                    )
                )
            raise ValueError(tr("{whole} is ambiguous; write {first}", whole=whole, first=first))
        if hours <= 24 and minutes < 60:
            return hours * HOUR + minutes * MINUTE
        if HOUR <= number <= 2 * DAY and number % 60 == 0:
            return number  # seconds from midnight, as programs write them
    elif number < 48 and (decimals == "3" or (len(decimals) == 2 and int(decimals) < 60)):
        return int(whole) * HOUR + int(decimals.ljust(2, "0")) * MINUTE  # 9.30 is stored as 9.3
    elif number < 48 and len(decimals) == 1 and int(decimals) < 6:
        first, second = f"{whole}:{int(decimals) * 6:02}", f"{whole}:{decimals}0"
        raise ValueError(
            tr(
                "{cell} is ambiguous; write {first} or {second}",
                cell=shown(str(cell)),
                first=first,
                second=second,
            )
        )
    raise _not_a_clock(cell)


def _plain(cell: str) -> str:
    text = " ".join(cell.lower().split())
    if len(text) > _LONGEST_TEXT:
        raise _not_a_clock(cell)
    if DATE.search(text):
        text = _ZONE.sub(r"\1", DATE.sub("", text))
    return _FILLER.sub("", re.sub(r"(:\d\d:\d\d)\.\d+", r"\1", text)).strip()


def _not_a_clock(cell: str) -> ValueError:
    return ValueError(tr("{cell} is not a clock time such as 08:30", cell=shown(str(cell))))


def _not_a_window(cell: str) -> ValueError:
    return ValueError(tr("{cell} is not a span of time such as 09:00-12:00", cell=shown(cell)))
