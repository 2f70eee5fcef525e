"""The firm's experience, and how it reaches a new day."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from solver.firm.address_book import PLACES
from solver.firm.learning.marks import fingerprint
from solver.firm.learning.teaching import Teaching, teach, untaught, with_lesson
from solver.firm.store import Firm, Records, Shelf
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
        before = records.get(EXPERIENCE, _KEY) or Experience()
        teaching = teach(day, change(before))
        records.put(EXPERIENCE, _KEY, teaching.experience)
        names = _note_slow_customers(records, before.slow, teaching.experience.slow)
    return replace(teaching, names={**names, **teaching.names})


def _note_slow_customers(
    records: Records, old: Mapping[str, float], new: Mapping[str, float]
) -> dict[str, str]:
    """Put their times in the address book, where the manager has set none. Returns their names."""
    names = {}
    for key in records.keys(PLACES) if old or new else ():
        mark = fingerprint(key)
        if (mark in old or mark in new) and (entry := records.get(PLACES, key)):
            if entry.service_min == old.get(mark):
                entry = entry.replace(service_min=new.get(mark))
                records.put(PLACES, key, entry)
            if entry.service_min == new.get(mark):
                names[mark] = entry.name or entry.address
    return names
