"""The language that each driver reads."""

from solver.firm.address_book import folded
from solver.firm.store import Firm, Shelf
from solver.model import Day
from solver.model.base import Value


class Language(Value):
    code: str


LANGUAGE = Shelf("language", Language)  # by the folded name of the driver, or else of the van


def languages_by_van(firm: Firm, day: Day) -> dict[str, str]:
    known, names = firm.all(LANGUAGE), {van: _key(day, van) for van in day.vans}
    return {van: known[key].code for van, key in names.items() if key in known}


def keep_language(firm: Firm, day: Day, van: str, code: str) -> None:
    firm.put(LANGUAGE, _key(day, van), Language(code=code))


def _key(day: Day, van: str) -> str:
    return folded(day.vans[van].driver or van)
