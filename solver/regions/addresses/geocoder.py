"""Find an address in a region.

Any run of words may be the street. A house of such a street is a sure match only if all the rest is
accounted for, as its number, a flat or floor, a postcode, a town or a name; if none of that speaks
against it; and if it has no rival.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, product
from typing import NamedTuple

from rapidfuzz.distance import OSA

from solver.model.directions import LatLon
from solver.model.words import tr
from solver.regions.addresses.account import Account
from solver.regions.addresses.beyond import FarTown
from solver.regions.addresses.faults import (
    RIVAL_MARGIN,
    Fault,
    Judge,
    fault_of_number,
    gap_between,
    lies_outside,
)
from solver.regions.addresses.gazetteer import Gazetteer, House
from solver.regions.addresses.neighbours import between_neighbours
from solver.regions.addresses.numbers import Number
from solver.regions.addresses.postcodes import code_key
from solver.regions.addresses.readings import (
    Reading,
    Run,
    phrases_of,
    reading_of,
    runs,
    street_runs,
    typed_text,
)
from solver.regions.addresses.spelling import house_numbers, key, leading_number
from solver.regions.atlas import Atlas
from solver.regions.geometry import metres_between
from solver.regions.results import Match

_SAME_PLACE_METRES = 50
_OTHER_STREET_METRES = 1000
_MOST_OTHERS = 4
_OFFERED_MARGIN = 3.5
_HOPELESS_PENALTY = 9.5
_SUSPECT_PENALTY = 3.0  # from here on, a misspelt street may fit better
_SHORTEST_FORGIVEN = 8  # letters in a street's name; shorter ones are often one key apart
# The depot settles the matter only if every rival is this much farther from it.
_FARTHER_TIMES, _FARTHER_METRES = 3, 30_000


class Candidate(NamedTuple):
    house: House
    penalty: float
    doubt: str  # of all but the number
    lack: str  # why the number is not the one given
    judge: Judge
    beyond: Fault | None = None  # that names a town outside the map

    @property
    def is_sure(self) -> bool:
        return not (self.doubt or self.lack)

    @property
    def has_number(self) -> bool:
        return any(n.text in house_numbers(self.house.number) for n in self.judge.reading.numbers)


class Geocoder:
    def __init__(self, atlas: Atlas) -> None:
        self._names = Gazetteer(atlas)

    def find(self, text: str, near: LatLon | None = None) -> Match | None:
        """Of like matches, the one nearest to `near` is taken."""
        typed = typed_text(text)
        exact = list(self._exact_readings(typed))
        found = _ranked(self._houses(exact))
        if not found or not found[0].is_sure:
            found = _ranked(found, self._stand_ins(exact))
        if not found or found[0].doubt or found[0].penalty >= _SUSPECT_PENALTY:
            misspelt = list(self._near_readings(typed))
            found = _ranked(found, self._houses(misspelt))
            if not found or not found[0].is_sure:
                found = _ranked(found, self._stand_ins(misspelt))
        if not found:
            return self._without_street(typed, near)
        match = self._verdict(found, near)
        if (fault := found[0].beyond) and fault.outside:
            if fault.rules_out:
                return _outside(fault.outside, replace(match, others=()))
            return replace(match, outside=fault.outside.at)
        return match

    def _exact_readings(self, typed: str) -> Iterator[Judge]:
        names = self._names
        for run in street_runs(typed, over_commas=True):
            commas = typed.count(",", run.start, run.end)
            if any(commas <= street.count(",") for street in names.streets.get(run.name, ())):
                yield Judge(names, self._reading(typed, run, run.name))

    def _near_readings(self, typed: str) -> Iterator[Judge]:
        names = self._names
        for run in street_runs(typed):
            name = run.name
            if len(name) < 4 or not name.isalpha() or names.is_town(name):
                continue
            # A short word that stands by itself, as in "N Storgatan", is no slip of the finger.
            whole = len(run.words[0]) > 1 and len(run.words[-1]) > 1
            may_slip = whole and len(name) >= _SHORTEST_FORGIVEN and name not in names.streets
            for other, likeness in names.alike(name):
                # The last letter may be all that tells Storg. from Storv.
                is_slip = may_slip and OSA.distance(name, other) == 1 and name[:-1] != other[:-1]
                reading = self._reading(typed, run, other)
                yield Judge(names, reading._replace(unlikeness=100 - likeness, is_slip=is_slip))

    def _reading(self, typed: str, run: Run, street: str) -> Reading:
        names = self._names
        return reading_of(typed, run, names.streets[street], names.codes, names.country)

    def _houses(self, judges: list[Judge]) -> Iterator[Candidate]:
        """Those that have the number, or else the name."""
        for judge in judges:
            reading = judge.reading
            for street, number in product(reading.streets, reading.numbers):
                for house in self._names.houses(street, number.text):
                    penalty = number.penalty + (0 if number.text == key(house.number) else 0.1)
                    doubt = number.doubt
                    if self._may_be_another(number, house):
                        doubt = tr("what follows the number may mean another house")
                    yield _judged(judge, house, Fault(penalty, doubt))
            phrases = {"".join(phrase.words) for phrase in reading.phrases}
            for street in reading.streets if phrases and not reading.numbers else ():
                for house in self._names.named_houses(street):
                    if key(house.number) in phrases:
                        yield _judged(judge, house, Fault(0))

    def _may_be_another(self, number: Number, house: House) -> bool:
        """Whether what was taken for a staircase or flat tells houses apart in this street."""
        if number.dropped == "/":
            return any(
                re.match(r"\d+ ?/ ?\d", other.number) for other in self._names.in_street(house)
            )
        return number.dropped == "letter" and any(
            leading_number(other.number) == leading_number(number.text)
            and number.text not in house_numbers(other.number)
            and metres_between(other.at, house.at) > _SAME_PLACE_METRES
            for other in self._names.in_street(house)
        )

    def _stand_ins(self, judges: list[Judge]) -> Iterator[Candidate]:
        """From each stretch of each street, the house that comes nearest to the number."""
        for judge in judges:
            number = judge.reading.number
            for street in judge.reading.streets:
                for houses in self._names.stretches(street):
                    house = min(houses, key=partial(gap_between, number))
                    if not (number and number in house_numbers(house.number)):
                        yield _judged(judge, house, fault_of_number(number, house))

    def _verdict(self, candidates: list[Candidate], near: LatLon | None) -> Match:
        distinct = _distinct(candidates)
        like = [c for c in distinct if c.penalty < candidates[0].penalty + RIVAL_MARGIN]
        best = like[0]
        if near and len(like) > 1:
            best = min(like, key=lambda c: (not c.is_sure, metres_between(c.house.at, near)))
        rivals = [candidate.house.at for candidate in like if candidate is not best]
        match = self._match(best)
        doubts, is_bare = [match.doubt], not (best.judge.names_a_place or best.doubt)
        if not _depot_settles(best, rivals, near):
            doubts.append(tr("more than one place fits"))
        elif is_bare and not _depot_settles(best, self._names.namesakes(best.house), near):
            doubts.append(tr("no town was given, and several have a street of this name"))
        if not any(doubts):
            return match
        if near:
            like.sort(key=lambda candidate: metres_between(candidate.house.at, near))
        others = [c for c in (*like, *distinct[len(like) :]) if c is not best][:_MOST_OTHERS]
        doubt = "; ".join(filter(None, doubts))
        return replace(match, doubt=doubt, others=tuple(map(self._match, others)))

    def _match(self, candidate: Candidate) -> Match:
        house, lack, number = candidate.house, candidate.lack, candidate.judge.reading.number
        if lack and house.number and number and not candidate.has_number:
            street = chain.from_iterable(self._names.stretches(house.street))
            if placed := between_neighbours(number, house, street):
                house, low, high = placed
                lack = tr(
                    "the map has no number {number}; this is between {low} and {high}",
                    number=number,
                    low=low,
                    high=high,
                )
        town = f"{house.postcode} {house.town or self._names.town_near(house.at)}".strip()
        label = ", ".join(filter(None, (f"{house.street} {house.number}".strip(), town)))
        return Match(*house.at, label, "; ".join(filter(None, (candidate.doubt, lack))))

    def _without_street(self, typed: str, near: LatLon | None) -> Match | None:
        """The middle of the postcode, or else of the town."""
        names = self._names
        phrases = phrases_of(typed, names.codes)
        account = Account(names, phrases)
        for code in account.postcodes:
            if middles := names.postcodes.get(code_key(code)):
                at = min(middles, key=lambda middle: metres_between(middle, near or middles[0]))
                label = f"{code.upper()} {names.town_near(at)}".strip()
                doubt = tr("only the postcode was found, not the street")
                return Match(round(at[0], 7), round(at[1], 7), label, doubt)
        only_town = tr("only the town was found, not the street")
        # Without commas, the town is what follows the last number.
        last = phrases_of(re.split(r"\d\w*", typed)[-1], names.codes)
        for part in (*account.parts[1:], *Account(names, last).parts):
            if part.towns:
                break
            if town := account.far_town(part, anywhere=not account.towns):
                is_here = names.has_streets_at(town.at)
                return Match(*town.at, town.name, only_town) if is_here else _outside(town)
        found = [
            (-len(name), (metres_between(place.at, near) if near else 1) / place.reach, place)
            for phrase in phrases
            for name, _ in runs(phrase.words)
            if name not in names.countries
            for place in names.places.get(name, ())
        ]
        if not found:
            return None
        place = min(found)[2]
        return Match(*place.at, place.name, only_town)


def _outside(town: FarTown, *others: Match) -> Match:
    return Match(*town.at, town.name, lies_outside(town), others, outside=town.at)


def _judged(judge: Judge, house: House, of_number: Fault) -> Candidate:
    faults = list(judge.faults(house))
    penalty = of_number.penalty + sum(fault.penalty for fault in faults)
    doubt = "; ".join(dict.fromkeys(fault.doubt for fault in faults if fault.doubt))
    beyond = next((fault for fault in faults if fault.outside), None)
    return Candidate(house, penalty, doubt, of_number.doubt, judge, beyond)


def _ranked(*groups: Iterable[Candidate]) -> list[Candidate]:
    likely = (candidate for candidate in chain(*groups) if candidate.penalty < _HOPELESS_PENALTY)
    return sorted(likely, key=lambda candidate: candidate.penalty)


def _distinct(candidates: list[Candidate]) -> list[Candidate]:
    """The best at each place: all the like ones, and a few more to offer."""
    best = candidates[0]
    distinct = [best]
    for candidate in candidates:
        margin = RIVAL_MARGIN if len(distinct) > _MOST_OTHERS else _OFFERED_MARGIN
        if candidate.penalty > best.penalty + margin:
            break
        if all(_differs(candidate, other) for other in distinct):
            distinct.append(candidate)
    return distinct


def _differs(one: Candidate, other: Candidate) -> bool:
    is_exact = one.house.street != other.house.street or (one.is_sure and other.is_sure)
    metres = _SAME_PLACE_METRES if is_exact else _OTHER_STREET_METRES
    return metres_between(one.house.at, other.house.at) > metres


def _depot_settles(best: Candidate, rivals: list[LatLon], depot: LatLon | None) -> bool:
    """Whether there is no rival, or none that this depot's vans are at all likely to go to."""
    if not (rivals and depot):
        return not rivals
    own = metres_between(best.house.at, depot)
    nearest = min(metres_between(at, depot) for at in rivals)
    return nearest > max(_FARTHER_TIMES * own, own + _FARTHER_METRES)
