"""How the time of day, and the user's own changes, alter legs."""

from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field

from solver.model.base import Amount, Id, Value, setting
from solver.model.clock import DAY, HOUR, Window
from solver.model.words import tr

Factor = Annotated[float, Field(ge=0.05, le=100)]

NIGHT = Window(start=22 * HOUR, end=DAY + 7 * HOUR)  # when a town's streets are empty
# A shift with no more of the night than this keeps daytime figures, which are quicker to plan on.
_NEGLIGIBLE_NIGHT = HOUR


def is_within(clock: float, daily: Window) -> bool:
    return (clock - daily.start) % DAY < daily.end - daily.start


def drives_at_night(shift: Window) -> bool:
    days = range(-1, int(shift.end // DAY) + 1)
    night = sum(
        max(min(shift.end, NIGHT.end + day * DAY) - max(shift.start, NIGHT.start + day * DAY), 0)
        for day in days
    )
    return night > min(_NEGLIGIBLE_NIGHT, (shift.end - shift.start) / 4)


class Period(Value):
    window: Window = setting("When")
    time: Factor = setting("Driving time", "1.5 takes half as long again.", unit="×", default=1.0)
    energy: Factor = setting("Energy", unit="×", default=1.0)
    on_top: bool = setting(
        "On top of town traffic",
        "Off if the factor is against empty roads, so that town traffic is not counted twice.",
        advanced=True,
        default=False,
    )


def _apart(periods: tuple[Period, ...]) -> tuple[Period, ...]:
    spans = sorted(
        (period.window.start + shift, period.window.end + shift, str(period.window))
        for period in periods
        for shift in (0, DAY)
    )
    for first, second in pairwise(spans):
        if second[0] < first[1]:
            raise ValueError(tr("the periods {} and {} overlap", first[2], second[2]))
    return periods


Periods = Annotated[tuple[Period, ...], AfterValidator(_apart)]


class Leg(Value):
    """The drive from one place straight to another, by their ids."""

    origin: Id = setting("From", alias="from")
    destination: Id = setting("To", alias="to")


class LegTraffic(Leg):
    periods: Periods = setting("Periods", "These replace the day's periods on this leg.")


class Traffic(Value):
    """Periods repeat daily. Outside them, legs take their plain time and energy."""

    enabled: bool = setting("Plan with traffic", default=True)
    periods: Periods = setting("Busy periods", default=())
    legs: tuple[LegTraffic, ...] = setting("Single legs", advanced=True, default=())


class LegChange(Leg):
    """A leg that is slower, hungrier or closed all day."""

    time: Factor = setting("Driving time", unit="×", default=1.0)
    energy: Factor = setting("Energy", unit="×", default=1.0)
    delay_min: Amount = setting("Delay", unit="min", default=0.0)
    closed: bool = setting("Closed", default=False)
