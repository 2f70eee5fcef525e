"""Today, and dates in words."""

import datetime

from solver.model.words import WEEKDAYS

# Named here, since `strftime` follows the system's language and the window does not.
_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def today() -> datetime.date:
    return datetime.date.today()


def in_words(date: datetime.date) -> str:
    """As in "Tuesday 2 March"."""
    return f"{WEEKDAYS[date.weekday()]} {date.day} {_MONTHS[date.month - 1]}"
