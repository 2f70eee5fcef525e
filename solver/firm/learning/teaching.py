"""From experience to a day's figures. The fit always starts from the figures as stated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import fmean

from solver.firm.learning.consumption import fit_consumption
from solver.firm.learning.marks import fingerprint, mark_of
from solver.firm.learning.periods import busy_hours, periods_with
from solver.firm.learning.stops import fit_stops
from solver.firm.learning.times import fit_times
from solver.model import Day, Vehicle
from solver.model.experience import Drive, Experience, Figures, Lesson, Stay

_MOST_DRIVES = 4000  # beyond this the oldest lessons are forgotten
_MOST_FINGERPRINTS = 4000
_WHOLE_FIGURES = ("periods", "town_time", "spread", "service")


@dataclass(frozen=True)
class Teaching:
    day: Day
    experience: Experience  # which now knows the figures that were written
    stated: Figures
    learned: Figures
    odd_times: frozenset[str]  # the keys of the drives that were set aside
    odd_energy: frozenset[str]
    impossible: Mapping[str, float]  # consumption by van, which was not learned
    odd_stays: frozenset[str] = frozenset()
    names: Mapping[str, str] = field(default_factory=dict)  # of slow customers, by their marks


def teach(day: Day, experience: Experience) -> Teaching:
    day = untaught(day, experience)
    stated, drives = figures_of(day), drives_of(experience)
    energy = fit_consumption(drives, stated.consumption, stated.spread)
    times = fit_times(drives, stated.town_time, busy_hours(day), stated.spread)
    stops = fit_stops(stays_of(experience), stated.service, stated.spread)
    spread = stops.spread.replace(
        time_sd=times.time_sd,
        day_time_sd=times.day_time_sd,
        energy_sd=energy.energy_sd,
        day_energy_sd=energy.day_energy_sd,
    )
    periods = periods_with(day, times.by_hour)
    day = _with_figures(
        day,
        Figures(
            consumption=energy.by_van,
            periods=periods,
            town_time=times.town_time,
            spread=spread,
            service=stops.service,
        ),
    )
    day, names = _with_own_times(day, {}, stops.slow)
    learned, own = figures_of(day), _fingerprints(stated)
    new = [mark for name, mark in _fingerprints(learned).items() if mark != own[name]]
    written = list(dict.fromkeys((*experience.written.split(), *new)))[-_MOST_FINGERPRINTS:]
    experience = experience.replace(
        stated=stated.replace(consumption=experience.stated.consumption | stated.consumption),
        written=" ".join(written),
        slow=stops.slow,
    )
    odd = times.odd, energy.odd, energy.impossible, stops.odd
    return Teaching(day, experience, stated, learned, *odd, names)


def untaught(day: Day, experience: Experience) -> Day:
    """The day with each figure that learning wrote set back. The manager's own stay."""
    day, _ = _with_own_times(day, experience.slow, {})
    now, stated, written = figures_of(day), experience.stated, set(experience.written.split())
    learned = {name for name, mark in _fingerprints(now).items() if mark in written}
    if not learned:
        return day
    vans = {van: kwh for van, kwh in stated.consumption.items() if f"van {van}" in learned}
    whole = {name: getattr(stated, name) for name in _WHOLE_FIGURES if name in learned}
    return _with_figures(day, now.replace(consumption=now.consumption | vans, **whole))


def with_lesson(experience: Experience, lesson: Lesson, *, replacing: bool = False) -> Experience:
    """Add what is new in a lesson. With `replacing`, one of the same title is forgotten first."""
    lessons = [old for old in experience.lessons if not (replacing and old.title == lesson.title)]
    known = {drive.key: (drive.kwh, drive.driven_min) for old in lessons for drive in old.drives}
    stood = {stay.key for old in lessons for stay in old.stays}
    drives = [d for d in lesson.drives if known.get(d.key) != (d.kwh, d.driven_min)]
    stays = [stay for stay in lesson.stays if stay.key not in stood]
    if drives or stays:
        lessons.append(lesson.replace(drives=drives, stays=stays))
    while sum(max(len(each.drives), len(each.stays)) for each in lessons[1:]) >= _MOST_DRIVES:
        del lessons[0]
    return experience.replace(lessons=lessons)


def drives_of(experience: Experience) -> list[Drive]:
    """Each drive once. A log of a van's day takes the place of that evening's answers."""
    drives = {d.key: d for lesson in experience.lessons for d in lesson.drives}.values()
    timed = {(d.van, d.date) for d in drives if d.legs == 1 and d.driven_min}
    metered = {(d.van, d.date) for d in drives if d.legs == 1 and d.consumption}

    def once(drive: Drive) -> Drive:
        if drive.legs > 1 and (drive.van, drive.date) in timed:
            drive = drive.replace(driven_min=0)
        if drive.legs > 1 and (drive.van, drive.date) in metered:
            drive = drive.replace(consumption=0)
        return drive

    return list(map(once, drives))


def stays_of(experience: Experience) -> list[Stay]:
    """A log of a van's day takes the place of what its time home suggested."""
    stays = [stay for lesson in experience.lessons for stay in lesson.stays]
    logged = {(stay.van, stay.date) for stay in stays if not stay.is_round}
    return [stay for stay in stays if not (stay.is_round and (stay.van, stay.date) in logged)]


def figures_of(day: Day) -> Figures:
    vans = day.vans.items()
    return Figures(
        consumption={
            id_: kwh for id_, v in vans if v.electric and (kwh := v.consumption_kwh_per_km)
        },
        periods=day.traffic.periods,
        town_time=day.arcs.town_time,
        spread=day.spread,
        service=day.service,
    )


def _fingerprints(figures: Figures) -> dict[str, str]:
    values = figures.model_dump(mode="json", exclude_defaults=True)
    named = {name: values.get(name) for name in _WHOLE_FIGURES}
    named |= {f"van {van}": kwh for van, kwh in figures.consumption.items()}
    return {name: fingerprint(name, value) for name, value in named.items()}


def _with_figures(day: Day, figures: Figures) -> Day:
    # A matrix file may give energy by the id of a kind of van, which must then stay.
    may_part = day.arcs.source != "matrix"
    return day.replace(
        vehicles=[v for kind in day.vehicles for v in _vans(kind, figures.consumption, may_part)],
        traffic=day.traffic.replace(periods=figures.periods),
        arcs=day.arcs.model_copy(update={"town_time": figures.town_time}),
        spread=figures.spread,
        service=figures.service,
    )


def _with_own_times(
    day: Day, old: Mapping[str, float], new: Mapping[str, float]
) -> tuple[Day, dict[str, str]]:
    """Replace the times that slow customers were given, and name those that got one."""
    if not (old or new):
        return day, {}
    orders, names = [], {}
    for order in day.customers:
        mark = mark_of(order)
        if (mark in old or mark in new) and (
            not order.has_own_time or order.service_min == old.get(mark)
        ):
            order = order.replace(service_min=new.get(mark))
            names[mark] = order.label
        orders.append(order)
    return day.replace(customers=orders), names


def _vans(vehicle: Vehicle, consumption: Mapping[str, float], may_part: bool) -> Iterator[Vehicle]:
    """Like vans stay one entry as long as they are still alike."""
    own = {van: consumption[van] for van in vehicle.van_ids if van in consumption}
    if len(set(own.values())) > 1 and may_part:
        for van, kwh in own.items():
            yield vehicle.replace(id=van, count=1, consumption_kwh_per_km=kwh)
    else:
        mean = round(fmean(own.values()), 10) if own else vehicle.consumption_kwh_per_km
        yield vehicle.replace(consumption_kwh_per_km=mean)
