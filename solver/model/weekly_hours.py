"""A week's opening hours, in OpenStreetMap's notation, as the windows of one day."""

import datetime
from functools import lru_cache

from opening_hours import OpeningHours, State, validate

from solver.model.clock import DAY, MINUTE, Window
from solver.model.words import tr

SHUT = (Window(start=0, end=0),)  # no windows at all would mean always open
_LONGEST = 1000  # characters
_LAST_DATE = datetime.date.max - datetime.timedelta(2)
# A Monday to a Friday that are no holidays, for a day that has no date.
_PLAIN_WEEK = tuple(datetime.date(2026, 10, 19) + datetime.timedelta(n) for n in range(5))


@lru_cache(maxsize=4096)
def hours_on(weekly: str, date: datetime.date | None) -> tuple[Window, ...]:
    """Without a date, those of most working days. Raise ValueError if they cannot be read."""
    if date is None:
        week = [hours_on(weekly, day) for day in _PLAIN_WEEK]
        return max(week, key=lambda hours: (week.count(hours), -_length(hours)))
    if len(weekly) > _LONGEST or not validate(weekly):
        raise ValueError(tr("{!r} is not a week's hours such as Mo-Fr 08:00-18:00", weekly[:60]))
    midnight = datetime.datetime.combine(min(date, _LAST_DATE), datetime.time())
    tomorrow = midnight + datetime.timedelta(1)
    spans = OpeningHours(weekly).intervals(midnight, tomorrow + datetime.timedelta(1))
    windows = tuple(
        Window(start=(start - midnight).total_seconds(), end=(end - midnight).total_seconds())
        for start, end, state, _ in spans
        if state != State.CLOSED and start < tomorrow and end
    )
    if not windows:
        return SHUT
    first, last = windows[0], windows[-1]
    if first.start == 0 and first.end >= DAY - MINUTE:
        return ()
    # A window past midnight is taken to hold this morning too, so last night's needs no mention.
    return windows[1:] if first.start == 0 and first.end == last.end - DAY else windows


def _length(hours: tuple[Window, ...]) -> float:
    return sum(window.end - window.start for window in hours) if hours else DAY
