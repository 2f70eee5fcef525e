"""One time limit shared among several searches."""

from solver.model import Day

_USUAL_SECONDS = 30.0


def limit_for_each(day: Day, seconds: float | None, searches: int) -> dict[str, float]:
    """Settings for `solve`. A day that is limited by iterations alone stays repeatable."""
    seconds = seconds or day.search.seconds
    if seconds is None and day.search.iterations is not None:
        return {}
    return {"seconds": (seconds or _USUAL_SECONDS) / searches}
