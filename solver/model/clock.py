"""Clock times and windows, held as seconds from the day's first midnight."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer, model_serializer, model_validator

from solver.model.base import Amount, Value
from solver.model.words import format_clock as format_clock
from solver.model.words import format_duration as format_duration
from solver.model.words import tr

MINUTE = 60.0
HOUR = 3600.0
DAY = 86400.0

_CLOCK = re.compile(r"(\d{1,3})(?:[:.h](\d{1,2})?(?::(\d{1,2}))?)?\s*(?:([ap])\.?m\.?)?")
_RANGE_MARK = re.compile(r"\s*(?:[-\u2010-\u2015]|\bto\b)\s*")


def parse_clock(text: str) -> float:
    """Read "08:30", "8.30", "6:0:0", "9am" or "9". Hours from 24 on are on later days."""
    match = _CLOCK.fullmatch(text.strip().lower())
    if match:
        hours, minutes, seconds = (int(part or 0) for part in match.group(1, 2, 3))
        half = match[4]
        if minutes < 60 and seconds < 60 and (not half or 1 <= hours <= 12):
            if half:
                hours = hours % 12 + (12 if half == "p" else 0)
            return hours * HOUR + minutes * MINUTE + seconds
    raise ValueError(tr("{!r} is not a clock time such as 08:30", text))


def _exact_clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


def _has_exact_clock(seconds: float) -> bool:
    return seconds == round(seconds) and seconds < 1000 * HOUR


Clock = Annotated[
    Amount,
    BeforeValidator(lambda value: parse_clock(value) if isinstance(value, str) else value),
    PlainSerializer(lambda value: _exact_clock(value) if _has_exact_clock(value) else value),
]


class Window(Value):
    """A span of the day, written "09:00-12:00". An end before the start is past midnight."""

    start: Amount
    end: Amount

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        ends = _RANGE_MARK.split(value.strip())
        if len(ends) != 2:
            raise ValueError(tr("{!r} is not a span of time such as 09:00-12:00", value))
        start, end = map(parse_clock, ends)
        return {"start": start, "end": end + DAY if end < start else end}

    @model_validator(mode="after")
    def _in_order(self) -> "Window":
        if self.end < self.start:
            raise ValueError(tr("the window ends before it starts"))
        return self

    @model_serializer
    def _as_text(self) -> str | dict[str, float]:
        if _has_exact_clock(self.start) and _has_exact_clock(self.end):
            return str(self)
        return {"start": self.start, "end": self.end}

    def __str__(self) -> str:
        overnight = self.end > DAY and self.end - DAY < self.start < DAY
        end = self.end - DAY if overnight else self.end
        return f"{_exact_clock(self.start)}-{_exact_clock(end)}"
