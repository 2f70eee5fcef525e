"""What the words beside street and number are: towns, a country, names, or unaccounted for."""

from dataclasses import dataclass, field

from solver.regions.addresses.beyond import FarTown
from solver.regions.addresses.gazetteer import Gazetteer
from solver.regions.addresses.readings import Phrase, runs
from solver.regions.addresses.vocabulary import (
    CARE_OF,
    COUNTRIES,
    INDOORS,
    LEGAL_FORMS,
    QUALIFIERS,
    TRADES,
)


@dataclass
class Sorted:
    """One phrase, with its words sorted by what they are."""

    phrase: Phrase
    towns: dict[str, range] = field(default_factory=dict)  # that the map knows
    strange: list[int] = field(default_factory=list)  # the words that nothing explains
    is_name: bool = False  # of a firm or a person

    @property
    def locates(self) -> bool:
        return bool(self.towns or self.phrase.postcodes)

    @property
    def unknown(self) -> list[str]:
        return [self.phrase.words[index] for index in self.strange]

    @property
    def touching(self) -> str:
        """The word next to the street's name, if it may belong to that."""
        words = self.phrase.words
        index = 0 if self.phrase.is_after else len(words) - 1
        if not self.phrase.touches or any(index in span for span in self.towns.values()):
            return ""
        word = words[index]
        ends_a_name = not self.phrase.is_after and index > 0 and word in LEGAL_FORMS
        is_open = index in self.strange or (len(word) <= 2 and word.isalpha())
        return word if is_open and not ends_a_name else ""

    @property
    def may_be_a_village(self) -> bool:
        unknown = self.unknown
        return len(unknown) == 1 or not QUALIFIERS.isdisjoint(unknown)


class Account:
    def __init__(self, names: Gazetteer, phrases: list[Phrase]) -> None:
        self._names = names
        self.parts = [self._sorted(phrase) for phrase in phrases]
        # The town in "Hotel Vaduz, Landstrasse 5, Schaan" is part of a name.
        settling = [part for part in self.parts if part.locates and not part.is_name]
        is_settled_after = any(part.phrase.is_after for part in settling)
        for part in self.parts:
            if part.strange and not part.phrase.is_after and is_settled_after:
                part.is_name = True
                part.phrase = part.phrase._replace(postcodes=())
            if part.is_name and (settling or not part.phrase.is_after):
                part.strange = sorted({*part.strange}.union(*part.towns.values()))
                part.towns = {}
        self.towns = [name for part in self.parts for name in part.towns]
        self.postcodes = [code for part in self.parts for code in part.phrase.postcodes]

    def far_town(self, part: Sorted, *, anywhere: bool) -> FarTown | None:
        """A town that the phrase names and the map does not. Far ones count only `anywhere`."""
        if not part.strange:
            return None
        strange = set(part.strange)
        may_begin = not part.is_name  # "Dragør Havn", but not "Dragør Bageri"
        found = [
            (len(name), town)
            for name, span in runs(part.phrase.words)
            if not strange.isdisjoint(span) and (town := self._names.surroundings.town(name))
            if (town.is_near or anywhere)
            and (
                strange <= set(span)
                or (may_begin and town.is_near and span.start == 0 and len(name) > 3)
            )
        ]
        return max(found)[1] if found else None

    def _sorted(self, phrase: Phrase) -> Sorted:
        names, words = self._names, phrase.words
        explained: set[int] = set()
        named = {}
        for name, span in runs(words):
            is_country = name in names.countries or name in COUNTRIES
            is_ours = name in names.countries or COUNTRIES.get(name, name) == names.country
            if names.is_town(name) and name not in names.countries and not name.isdigit():
                named[name] = span
            elif is_ours or (is_country and span.start > 0):
                explained.update(span)
        # "Bad Homburg" does not also name Homburg.
        towns = {
            name: span
            for name, span in named.items()
            if not any(set(span) < set(longer) for longer in named.values())
        }
        explained = explained.union(*towns.values())
        strange = [
            index
            for index, word in enumerate(words)
            if not (index in explained or word.isdigit() or len(word) == 1 or word in INDOORS)
        ]
        unknown = [words[index] for index in strange]
        is_marked = any(word.endswith(TRADES) for word in unknown) or (
            len(words) > 1 and (words[0] in CARE_OF or not LEGAL_FORMS.isdisjoint(unknown))
        )
        # Without commas, a name and the town share one phrase.
        return Sorted(phrase, towns, strange, is_marked and not phrase.postcodes)
