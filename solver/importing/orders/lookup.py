"""Placing rows by their addresses. A doubtful match is used, but never without a flag."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from solver.importing.stray_positions import Point
from solver.importing.tables.outcome import Problem, Reading
from solver.model import Charger, Customer, Day
from solver.model.words import tr


class Found(Protocol):
    """An address search's answer."""

    @property
    def lat(self) -> float: ...
    @property
    def lon(self) -> float: ...
    @property
    def label(self) -> str: ...
    @property
    def doubt(self) -> str: ...
    @property
    def outside(self) -> Point | None: ...


Locate = Callable[[Day, Sequence[str]], Sequence[Found | None]]


def with_matches[P: (Customer, Charger)](
    first: Reading[P],
    matches: Mapping[str, Found | None],
    read: Callable[[dict[int, Point]], Reading[P]],
) -> Reading[P]:
    """Read again with the positions of the `first` reading's unplaced stops."""
    found = {
        stop: match
        for stop, text in first.unplaced.items()
        if (match := matches.get(text)) and not _is_off_the_map(match)
    }
    reading = read({stop: (m.lat, m.lon) for stop, m in found.items()}) if found else first
    asked = {problem.stop: problem for problem in first.problems if problem.unplaced}
    doubtful = {stop: match for stop, match in found.items() if match.doubt}

    def answered(problem: Problem) -> Problem:
        address = reading.unplaced.get(problem.stop)
        if not problem.unplaced or address is None or address not in matches:
            return problem
        cause = tr("{address!r} was not found", address=address)
        if match := matches[address]:
            cause = tr(
                "{address!r} was not found, as {town} lies outside the map; widen the map",
                address=address,
                town=match.label,
            )
        return replace(problem, cause=cause)

    reading.problems = [answered(problem) for problem in reading.problems]
    for stop, match in doubtful.items():
        cause = tr(
            "{address!r} was placed at {place!r}; check it: {doubt}",
            address=first.unplaced[stop],
            place=match.label,
            doubt=match.doubt,
        )
        reading.problems.append(replace(asked[stop], cause=cause, blocks=False))
        reading.doubtful[stop] = first.unplaced[stop]
    reading.problems.sort(key=lambda problem: (problem.row, not problem.blocks))
    for index, place in enumerate(reading.places):
        if guess := doubtful.get(reading.stop_of.get(place.id, 0)):
            # Unlike `replace`, this keeps the record of which fields the sheet gave.
            reading.places[index] = place.model_copy(
                update={"doubt": guess.label.replace(";", ",")}
            )
    return reading


def _is_off_the_map(match: Found) -> bool:
    """A caller's own search need not know of maps."""
    return bool(getattr(match, "is_off_the_map", False))
