"""The firm's experience, and how it reaches a new day."""

from collections.abc import Callable

from solver.firm.learning.teaching import Teaching, teach, untaught, with_lesson
from solver.firm.store import Firm, Shelf
from solver.model import Day
from solver.model.experience import Experience

EXPERIENCE, _KEY = Shelf("experience", Experience), "all"


def experience_of(firm: Firm) -> Experience:
    return firm.get(EXPERIENCE, _KEY) or Experience()


def taught(firm: Firm, day: Day) -> Day:
    """The day with the figures that the firm has learned."""
    if firm.get(EXPERIENCE, _KEY) is None:
        return day
    return revise(firm, day, lambda experience: experience).day


def adopt(firm: Firm, day: Day) -> None:
    """Make what `voltplan learn` wrote into a day the firm's."""
    if (own := day.learned) is None:
        return

    def joined(experience: Experience) -> Experience:
        for lesson in own.lessons:
            experience = with_lesson(experience, lesson)
        # The day's stated figures may themselves be the firm's learned ones.
        stated = teach(untaught(day, own), experience).experience
        return stated.replace(written=f"{stated.written} {own.written}")

    revise(firm, day, joined)


def revise(firm: Firm, day: Day, change: Callable[[Experience], Experience]) -> Teaching:
    """Change the firm's experience, and teach it to a day."""
    with firm.changing() as records:
        teaching = teach(day, change(records.get(EXPERIENCE, _KEY) or Experience()))
        records.put(EXPERIENCE, _KEY, teaching.experience)
    return teaching
