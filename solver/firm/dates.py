"""Today, and dates in words."""

import datetime

from solver.model.words import WEEKDAYS, phrase, tr

_MONTHS = (
    phrase("January"), phrase("February"), phrase("March"), phrase("April"), phrase("May"),
    phrase("June"), phrase("July"), phrase("August"), phrase("September"), phrase("October"),
    phrase("November"), phrase("December"),
)  # fmt: skip


def today() -> datetime.date:
    return datetime.date.today()


def in_words(date: datetime.date) -> str:
    """As in "Tuesday 2 March"."""
    names = {"weekday": tr(WEEKDAYS[date.weekday()]), "month": tr(_MONTHS[date.month - 1])}
    return tr("{weekday} {day} {month}", day=date.day, **names)
