"""How the time of day, and the user's own changes, alter legs."""

from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field

from solver.model.base import Amount, Id, Value, setting
from solver.model.clock import DAY, Window

Factor = Annotated[float, Field(ge=0.05, le=100)]


class Period(Value):
    window: Window = setting("When")
    time: Factor = setting("Driving time", "1.5 takes half as long again.", unit="×", default=1.0)
    energy: Factor = setting("Energy", unit="×", default=1.0)


def _apart(periods: tuple[Period, ...]) -> tuple[Period, ...]:
    spans = sorted(
        (period.window.start + shift, period.window.end + shift, str(period.window))
        for period in periods
        for shift in (0, DAY)
    )
    for first, second in pairwise(spans):
        if second[0] < first[1]:
            raise ValueError(f"the periods {first[2]} and {second[2]} overlap")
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
