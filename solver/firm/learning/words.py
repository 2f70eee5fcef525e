"""What was learned, and planned against driven, in sentences."""

from collections.abc import Iterator, Sequence

from solver.firm.learning.stops import expected_min
from solver.firm.learning.teaching import Teaching, drives_of, stays_of
from solver.model.experience import Drive, Figures, Lesson
from solver.model.words import tr, trn

_NOTICEABLE, _FAR_OFF = 0.005, 0.15


def lesson_in_words(lesson: Lesson, teaching: Teaching) -> list[str]:
    return [*_driven(lesson, teaching), *_stood(lesson, teaching), *_set_aside(lesson, teaching)]


def learned_in_words(teaching: Teaching) -> list[str]:
    stated, learned = teaching.stated, teaching.learned
    drives = drives_of(teaching.experience)
    lines = [*_consumption(teaching, drives), *_times(stated, learned), *_stops(teaching)]
    lines += _spreads(stated, learned)
    if lines:
        return lines
    if teaching.experience.lessons:
        return [tr("The figures are as they were stated.")]
    return [tr("Nothing is learned yet.")]


def _driven(lesson: Lesson, teaching: Teaching) -> Iterator[str]:
    timed = (drive for drive in lesson.drives if drive.driven_min and drive.legs == 1)
    if trips := [drive for drive in timed if drive.key not in teaching.odd_times]:
        yield trn(
            "{count:,} trip took {driven:,.0f} min. With nothing learned and no busy periods, "
            "Voltplan expects {planned:,.0f} min.",
            "{count:,} trips took {driven:,.0f} min. With nothing learned and no busy periods, "
            "Voltplan expects {planned:,.0f} min.",
            len(trips),
            driven=sum(drive.driven_min for drive in trips),
            planned=sum(d.plain_min + (teaching.stated.town_time - 1) * d.town_min for d in trips),
        )


def _stood(lesson: Lesson, teaching: Teaching) -> Iterator[str]:
    stays = [s for s in lesson.stays if not s.is_round and s.key not in teaching.odd_stays]
    if usual := [stay for stay in stays if stay.orders]:
        yield trn(
            "{count:,} stop took {stood:.1f} min, where {stated:.1f} min is stated. "
            "Loading, charging and lunch are left out.",
            "{count:,} stops took {stood:.1f} min each, where {stated:.1f} min is stated. "
            "Loading, charging and lunch are left out.",
            len(usual),
            stood=sum(stay.minutes for stay in usual) / len(usual),
            stated=sum(expected_min(stay, teaching.stated.service) for stay in usual) / len(usual),
        )
    own = [stay for stay in stays if not stay.orders]
    stood, stated = sum(stay.minutes for stay in own), sum(stay.own_min for stay in own)
    if abs(stood - stated) > _FAR_OFF * stated:
        yield tr(
            "Orders with a time of their own took {stood:.1f} min each, and state {stated:.1f} "
            "min. They keep that time; empty it to have it learned.",
            stood=stood / len(own),
            stated=stated / len(own),
        )


def _set_aside(lesson: Lesson, teaching: Teaching) -> Iterator[str]:
    times = [d for d in lesson.drives if d.driven_min and d.key in teaching.odd_times]
    energy = [d for d in lesson.drives if d.consumption and d.key in teaching.odd_energy]
    stays = [stay for stay in lesson.stays if stay.key in teaching.odd_stays]
    late = [drive.van for drive in times if drive.legs > 1] + [s.van for s in stays if s.is_round]
    if late:
        yield tr(
            "The time of {vans:list} is far from the usual, and is set aside.",
            vans=list(dict.fromkeys(late)),
        )
    elif times:
        yield trn(
            "The time of {count:,} trip is far from the usual, and is set aside.",
            "The time of {count:,} trips is far from the usual, and is set aside.",
            len(times),
        )
    if stays and not late:
        yield trn(
            "The time of {count:,} stop is far from the usual, and is set aside.",
            "The time of {count:,} stops is far from the usual, and is set aside.",
            len(stays),
        )
    if energy and energy[0].legs > 1:
        yield tr(
            "The energy of {vans:list} is far from the usual, and is set aside.",
            vans=[drive.van for drive in energy],
        )
    elif energy:
        yield trn(
            "The energy of {count:,} trip is far from the usual, and is set aside.",
            "The energy of {count:,} trips is far from the usual, and is set aside.",
            len(energy),
        )


def _consumption(teaching: Teaching, drives: Sequence[Drive]) -> Iterator[str]:
    for van, kwh in teaching.impossible.items():
        yield tr(
            "{} would use {:.1f} kWh per 100 km, which no van does, so that is not learned.",
            van,
            100 * kwh,
        )
    for van, was in teaching.stated.consumption.items():
        now = teaching.learned.consumption[van]
        names = (van, van.rpartition("-")[0])
        km = sum(d.km for d in drives if d.van in names and d.key not in teaching.odd_energy)
        figures = {"van": van, "change": abs(now / was - 1), "kwh": 100 * now, "km": km}
        if now / was - 1 >= _NOTICEABLE:
            yield tr(
                "{van} is now planned with {change:.0%} more energy than stated: "
                "{kwh:.1f} kWh per 100 km, from {km:,.0f} km driven.",
                **figures,
            )
        elif 1 - now / was >= _NOTICEABLE:
            yield tr(
                "{van} is now planned with {change:.0%} less energy than stated: "
                "{kwh:.1f} kWh per 100 km, from {km:,.0f} km driven.",
                **figures,
            )
        elif now != was:
            yield tr(
                "{van} is now planned with nearly the energy stated: "
                "{kwh:.1f} kWh per 100 km, from {km:,.0f} km driven.",
                **figures,
            )


def _times(stated: Figures, learned: Figures) -> Iterator[str]:
    more = learned.town_time / stated.town_time - 1
    if more >= _NOTICEABLE:
        yield tr("Driving in town is now planned to take {change:.0%} longer.", change=more)
    elif -more >= _NOTICEABLE:
        yield tr("Driving in town is now planned to take {change:.0%} less time.", change=-more)
    if learned.periods and learned.periods != stated.periods:
        ranked = sorted(learned.periods, key=lambda period: period.time)
        if ranked[-1].time > 1:
            yield tr(
                "The slowest hours are {hours}, when driving takes {change:.0%} longer than "
                "otherwise.",
                hours=str(ranked[-1].window),
                change=ranked[-1].time - 1,
            )
        if ranked[0].time < 1:
            yield tr(
                "The quickest hours are {hours}, when driving takes {change:.0%} less time than "
                "otherwise.",
                hours=str(ranked[0].window),
                change=1 - ranked[0].time,
            )


def _stops(teaching: Teaching) -> Iterator[str]:
    stays = [stay for stay in stays_of(teaching.experience) if stay.doors]
    if stays and teaching.learned.service != teaching.stated.service:
        doors = sum(stay.doors for stay in stays)
        was, now = (
            sum(expected_min(stay, figures.service) for stay in stays) / doors
            for figures in (teaching.stated, teaching.learned)
        )
        yield tr(
            "A usual stop is now planned to take {now:.1f} min, where {was:.1f} min was stated. "
            "That comes from {days:,} days.",
            now=now,
            was=was,
            days=len({stay.date for stay in stays}),
        )
    for mark, minutes in teaching.experience.slow.items():
        if name := teaching.names.get(mark):
            yield tr(
                "{name} is always slow, and now has a time of its own: {minutes:g} min.",
                name=name,
                minutes=minutes,
            )


def _spreads(stated: Figures, learned: Figures) -> Iterator[str]:
    before, after = (figures.spread.with_service(True) for figures in (stated, learned))

    def figures(name: str) -> dict[str, float]:
        return {"was": getattr(before, name), "now": getattr(after, name)}

    sentences = {
        "time_sd": tr(
            "A short leg's time varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("time_sd"),
        ),
        "day_time_sd": tr(
            "A whole day's driving time varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("day_time_sd"),
        ),
        "service_sd": tr(
            "A short stop's time varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("service_sd"),
        ),
        "day_service_sd": tr(
            "A day's time at stops varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("day_service_sd"),
        ),
        "energy_sd": tr(
            "A leg's energy varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("energy_sd"),
        ),
        "day_energy_sd": tr(
            "A whole day's energy varies by about {now:.0%}, where {was:.0%} was assumed.",
            **figures("day_energy_sd"),
        ),
    }
    for name, sentence in sentences.items():
        if abs(getattr(after, name) - getattr(before, name)) >= 2 * _NOTICEABLE:
            yield sentence
