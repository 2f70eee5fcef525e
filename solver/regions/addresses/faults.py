"""What speaks against a house as the one that an address means."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import fuzz

from solver.model.words import tr
from solver.regions.addresses.account import Account, Sorted
from solver.regions.addresses.beyond import FarTown
from solver.regions.addresses.gazetteer import CITY_REACH, TOWN_REACH, Gazetteer, House
from solver.regions.addresses.postcodes import agree, code_key, is_whole
from solver.regions.addresses.readings import Reading
from solver.regions.addresses.spelling import key, leading_number
from solver.regions.addresses.towns import town_keys
from solver.regions.addresses.vocabulary import QUALIFIERS
from solver.regions.geometry import distance_in_words, metres_between

RIVAL_MARGIN = 0.4  # houses whose penalties differ by less are like matches
_IN_POSTCODE_METRES = 2500
_OUT_OF_POSTCODE_METRES = 6000
_TOWN_LIKENESS = 75  # percent
_UNACCOUNTED = 3.0


class Fault(NamedTuple):
    penalty: float
    doubt: str = ""  # what to tell the user, if it is grave enough for that
    outside: FarTown | None = None  # a town beyond the map that the address names
    rules_out: bool = False  # the address is in that town, and not here


class Judge:
    """Marks houses down for all in one reading that they do not explain."""

    def __init__(self, names: Gazetteer, reading: Reading) -> None:
        self._names, self.reading = names, reading
        self._account = Account(names, reading.phrases)
        self._towns, self._postcodes = self._account.towns, self._account.postcodes
        self.names_a_place = bool(self._towns or self._postcodes)

    def faults(self, house: House) -> Iterator[Fault]:
        reading = self.reading
        postcode = any(agree(code, house.postcode) for code in self._postcodes)
        is_pinned = any(is_whole(code, house.postcode) for code in self._postcodes)
        fits = [fit for name in self._towns if (fit := self._fit(house, name)) is not None]
        agrees = bool(postcode or fits)
        yield Fault(min(fits, default=0))
        yield from self._of_other_towns(house, postcode, bool(fits))
        if self._postcodes and not postcode:
            yield self._of_other_postcode(house, self._postcodes, agrees)
        is_past_town = False
        for part in self._account.parts:
            yield self._of_other_words(house, part, agrees, is_pinned, is_past_town)
            is_past_town = is_past_town or (agrees and part.phrase.is_after and part.locates)
        if reading.unlikeness:
            doubt = tr("the map spells the street {street}", street=house.street)
            yield Fault(1 + reading.unlikeness / 8, "" if reading.is_slip and postcode else doubt)

    def _of_other_words(
        self, house: House, part: Sorted, agrees: bool, is_pinned: bool, is_past_town: bool
    ) -> Fault:
        """Words that the map does not know pass as a name or a remark only where no street's or
        town's name could stand, or where the postcode leaves no room for another place.
        """
        unknown, phrase = part.unknown, part.phrase
        if not (unknown or part.touching) or "".join(phrase.words) == key(house.number):
            return Fault(0)
        slight = min(len(unknown), 6) / 2
        grave = slight + _UNACCOUNTED + min(sum(map(len, unknown)), 15) / 10
        is_town_slot = bool(phrase.postcodes) and not part.towns
        if (is_town_slot or not is_pinned) and (
            town := self._account.far_town(part, anywhere=not agrees)
        ):
            if (
                self._names.has_streets_at(town.at)
                or metres_between(town.at, house.at) < TOWN_REACH
            ):
                if is_pinned or (agrees and is_past_town):
                    return Fault(slight)
                return Fault(grave, tr("it is in another town than the one given"))
            return Fault(
                grave, lies_outside(town), town, not (is_pinned or is_past_town or part.is_name)
            )
        if part.touching:
            is_name = part.is_name and len(unknown) > 1 and part.touching not in QUALIFIERS
            if is_name and is_pinned and not phrase.is_after:
                return Fault(grave)  # so that a street of the longer name comes first
        elif (part.is_name and (agrees or not phrase.is_after)) or _is_remark(
            house, part, agrees, is_pinned, is_past_town
        ):
            return Fault(slight)
        return Fault(grave, tr("part of the address was not recognised"))

    def _fit(self, house: House, name: str) -> float | None:
        """The penalty for taking the house to lie in that town, or None if it does not."""
        names, own = self._names, town_keys(house.town)
        if name in own.own:
            return 0
        if name in own.loose:
            return RIVAL_MARGIN + 0.05
        is_postal = bool(house.town) and name in names.postal_towns
        places = names.places.get(name) or (() if house.town else names.postal_towns[name])
        for place in places:
            if metres_between(place.at, house.at) > place.reach:
                continue
            # A district, or the town under another of its names; but not the next town along.
            town = house.town or names.town_near(house.at) or place.name
            is_district = place.reach < TOWN_REACH and not is_postal
            if is_district or key(place.name) in frozenset.union(*town_keys(town)):
                return 0
        return None

    def _of_other_towns(self, house: House, has_postcode: bool, fits: bool) -> Iterator[Fault]:
        names = self._names
        others = [name for name in self._towns if self._fit(house, name) is None]
        if fits or has_postcode:  # a village's name beside its postal town says little against it
            others = [
                name
                for name in others
                if name in names.postal_towns or not (has_postcode or self._is_near(house, name))
            ]
        if not others:
            return
        doubt = tr("it is in another town than the one given")
        if has_postcode:
            yield Fault(1.2, "" if all(self._is_city_round(house, n) for n in others) else doubt)
        else:
            yield Fault(3.0, doubt)

    def _is_near(self, house: House, name: str) -> bool:
        places = self._names.places[name]
        return any(metres_between(place.at, house.at) < 2 * place.reach for place in places)

    def _is_city_round(self, house: House, name: str) -> bool:
        """People write the city for its suburbs, and mix up the letters of its districts."""
        names = self._names
        return any(
            place.reach == CITY_REACH and metres_between(place.at, house.at) < place.reach
            for form in town_keys(names.postal_towns[name][0].name).own
            for place in names.places.get(form, ())
        )

    def _of_other_postcode(self, house: House, postcodes: list[str], agrees: bool) -> Fault:
        middles = (at for code in postcodes for at in self._names.postcodes.get(code_key(code), ()))
        metres = min((metres_between(at, house.at) for at in middles), default=None)
        farness = 0 if metres is None else metres / (metres + _OUT_OF_POSTCODE_METRES)
        if house.postcode:
            if metres is None and not agrees:
                doubt = tr(
                    "the map gives the postcode {code}, and the one given may lie outside the map",
                    code=house.postcode,
                )
                return Fault(1.5, doubt)
            return Fault(
                1.5 + farness, tr("the map gives the postcode {code}", code=house.postcode)
            )
        if metres is not None and metres > _OUT_OF_POSTCODE_METRES:
            doubt = tr("that postcode is {distance} away", distance=distance_in_words(metres))
            return Fault(1.5 + farness, doubt)
        if agrees or (metres is not None and metres < _IN_POSTCODE_METRES):
            return Fault(RIVAL_MARGIN + farness)
        return Fault(0.5 + farness, tr("the map has no postcode to check it by"))


def _is_remark(
    house: House, part: Sorted, agrees: bool, is_pinned: bool, is_past_town: bool
) -> bool:
    """Whether the unknown words can be taken for a name, a county or a word to the driver."""
    unknown = "".join(part.unknown)
    if part.phrase.postcodes and not part.towns:  # "1650 Kobenhvn", or a state before its ZIP code
        forms = frozenset.union(*town_keys(house.town))
        is_town = any(fuzz.ratio(unknown, form) >= _TOWN_LIKENESS for form in forms)
        is_short = len(unknown) <= 2 or not part.may_be_a_village
        return agrees and (is_town or is_past_town or (is_pinned and (is_short or not forms)))
    if is_pinned or (agrees and is_past_town):
        return True
    if part.towns:  # "Springfield IL", but not "Bad Homburg" or "Neustadt an der Weinstraße"
        follows = part.strange[0] >= max(span.stop for span in part.towns.values())
        return agrees and follows and (len(unknown) <= 2 or not part.may_be_a_village)
    return False


def lies_outside(town: FarTown) -> str:
    return tr("{town} lies outside the map", town=town.name)


def fault_of_number(number: str, house: House) -> Fault:
    """For a house that does not have the number. The nearest on the same side is best."""
    if not number:
        return Fault(2.1 if house.number else 2.0, tr("no house number was given"))
    if not house.number:
        doubt = tr("the map has no number {number}, so this is just the street", number=number)
        return Fault(2.6, doubt)
    penalty = 2.0 + min(gap_between(number, house), 59) / 100
    doubt = tr("the map has no number {number}; this is the nearest in the street", number=number)
    return Fault(penalty, doubt)


def gap_between(number: str, house: House) -> int:
    gap = abs(leading_number(number) - leading_number(house.number))
    return gap + 2 * (gap % 2)
