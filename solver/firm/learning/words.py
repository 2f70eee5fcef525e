"""What was learned, and planned against driven, in sentences."""

from collections.abc import Iterator, Sequence

from solver.firm.learning.teaching import Teaching, drives_of
from solver.importing.orders.selection import counted
from solver.importing.tables.table import listed
from solver.model.experience import Drive, Figures, Lesson
from solver.model.traffic import Period
from solver.model.words import tr

_NOTICEABLE = 0.005


def lesson_in_words(lesson: Lesson, teaching: Teaching) -> list[str]:
    timed = [drive for drive in lesson.drives if drive.driven_min]
    metered = [drive for drive in lesson.drives if drive.consumption]
    lines = []
    if trips := [d for d in timed if d.legs == 1 and d.key not in teaching.odd_times]:
        planned = sum(d.plain_min + (teaching.stated.town_time - 1) * d.town_min for d in trips)
        driven = sum(drive.driven_min for drive in trips)
        lines.append(
            f"{counted(len(trips), 'trip')} took {driven:,.0f} min. With nothing learned and no "
            f"busy periods, Voltplan expects {planned:,.0f} min."
        )
    for what, drives, odd in (
        ("time", timed, teaching.odd_times),
        ("energy", metered, teaching.odd_energy),
    ):
        if aside := [drive for drive in drives if drive.key in odd]:
            who = (
                counted(len(aside), "trip")
                if aside[0].legs == 1
                else listed([d.van for d in aside])
            )
            lines.append(f"The {what} of {who} is far from the usual, and is set aside.")
    return lines


def learned_in_words(teaching: Teaching) -> list[str]:
    stated, learned = teaching.stated, teaching.learned
    drives = drives_of(teaching.experience)
    lines = [*_consumption(teaching, drives), *_times(stated, learned), *_spreads(stated, learned)]
    if not lines:
        return ["The figures are as they were stated." if drives else "Nothing is learned yet."]
    return lines


def _consumption(teaching: Teaching, drives: Sequence[Drive]) -> Iterator[str]:
    for van, kwh in teaching.impossible.items():
        yield tr(
            "{} would use {:.1f} kWh per 100 km, which no van does, so that is not learned.",
            van,
            100 * kwh,
        )
    for van, was in teaching.stated.consumption.items():
        now = teaching.learned.consumption[van]
        if now == was:
            continue
        names = (van, van.rpartition("-")[0])
        km = sum(d.km for d in drives if d.van in names and d.key not in teaching.odd_energy)
        change = _change(now / was, "more energy than", "less energy than", "the energy")
        yield (
            f"{van} is now planned with {change} stated: {100 * now:.1f} kWh per 100 km, "
            f"from {km:,.0f} km driven."
        )


def _times(stated: Figures, learned: Figures) -> Iterator[str]:
    if abs(learned.town_time / stated.town_time - 1) >= _NOTICEABLE:
        change = _change(learned.town_time / stated.town_time, "longer", "shorter", "as long")
        yield f"Driving in town is now planned to take {change}."
    if learned.periods != stated.periods:
        ranked = sorted(learned.periods, key=lambda period: period.time)
        extremes = [("slowest", ranked[-1:], 1), ("quickest", ranked[:1], -1)]
        for word, found, side in extremes:
            yield from (_period(word, p) for p in found if side * (p.time - 1) > 0)


def _period(word: str, period: Period) -> str:
    change = _change(period.time, "longer", "shorter", "as long")
    return f"The {word} hours are {period.window}, when driving takes {change} than otherwise."


def _spreads(stated: Figures, learned: Figures) -> Iterator[str]:
    for name, words in (
        ("time_sd", "A short leg's time"),
        ("day_time_sd", "A whole day's driving time"),
        ("energy_sd", "A leg's energy"),
        ("day_energy_sd", "A whole day's energy"),
    ):
        was, now = getattr(stated.spread, name), getattr(learned.spread, name)
        if abs(now - was) >= 2 * _NOTICEABLE:
            yield f"{words} varies by about {now:.0%}, where {was:.0%} was assumed."


def _change(factor: float, more: str, less: str, same: str) -> str:
    if abs(factor - 1) < _NOTICEABLE:
        return f"nearly {same}"
    return f"{abs(factor - 1):.0%} {more if factor > 1 else less}"
