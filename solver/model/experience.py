"""What driven days have shown. It is kept so that nothing is learned twice; no plan reads it."""

import datetime

from solver.model.base import Amount, Load, Positive, Value
from solver.model.service import Service
from solver.model.spread import Spread
from solver.model.traffic import Periods


class Drive(Value):
    """One trip of a log, or one van's whole day, in figures that name no place."""

    key: str  # the same for the same drive, whichever file it comes in
    van: str = ""
    date: datetime.date | None = None
    hours: tuple[int, ...] = ()  # of the clock, in which it was driven
    legs: int = 1
    plain_min: Amount = 0.0  # by the arcs, without `town_time` and busy periods
    town_min: Amount = 0.0  # the part of that which `town_time` multiplies
    driven_min: Amount = 0.0
    km: Amount = 0.0
    kwh: Amount = 0.0
    consumption: Amount = 0.0  # the van's stated figure at which the model would give `kwh`


class Stay(Value):
    """The time at one stop of a log, or at all the stops of a van's round."""

    key: str
    van: str = ""
    date: datetime.date | None = None
    minutes: Amount = 0.0  # without parking and walks
    doors: int = 1  # this and the next two are of the orders that have no time of their own
    orders: int = 1
    goods: Load = {}  # of the average one
    own_min: Amount = 0.0  # as stated, at a stop whose orders all have their own time
    customer: str = ""  # a fingerprint
    is_round: bool = False


class Lesson(Value):
    """One evening's answers, or one log. It is undone as a whole."""

    title: str
    drives: tuple[Drive, ...] = ()
    stays: tuple[Stay, ...] = ()


class Figures(Value):
    """The figures of a day that learning changes."""

    consumption: dict[str, Positive] = {}  # by van
    periods: Periods = ()
    town_time: Positive = 1.0
    spread: Spread = Spread()
    service: Service | None = None


class Experience(Value):
    lessons: tuple[Lesson, ...] = ()
    stated: Figures = Figures()  # as they were before any lesson
    written: str = ""  # fingerprints of learned figures, which tell them from the manager's own
    slow: dict[str, Amount] = {}  # the minutes that slow customers were given, by fingerprint
