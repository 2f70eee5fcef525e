"""Depots, customers and chargers."""

import datetime
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    SerializationInfo,
    SerializerFunctionWrapHandler,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    field_validator,
    model_serializer,
    model_validator,
)

from solver.model.base import Amount, Id, Load, Positive, Share, Value, setting
from solver.model.clock import Clock, Window
from solver.model.weekly_hours import hours_on
from solver.model.words import ENGLISH, Words, tr
from solver.model.yard import Band

Plug = Literal["ccs", "chademo", "nacs", "type2", "type1", "household"]
AC_PLUGS: frozenset[Plug] = frozenset({"type2", "type1", "household"})
USUAL_STOP_MIN, UNSTATED_MARK = 5.0, "service_unstated"


class Unstated(float):
    """Stands in for a figure that was left out. Programs read it as a number."""


def _usual_if_empty(minutes: object, check: ValidatorFunctionWrapHandler) -> object:
    is_empty = minutes is None or isinstance(minutes, Unstated)
    return Unstated(USUAL_STOP_MIN) if is_empty else check(minutes)


class Place(Value):
    id: Id = setting("Id")
    name: str = setting("Name", default="")
    address: str = setting("Address", default="")
    lat: float = setting("Latitude", ge=-90, le=90)
    lon: float = setting("Longitude", ge=-180, le=180)
    doubt: str = setting("Guessed to be", "What an unsure search found.", rare=True, default="")

    @property
    def label(self) -> str:
        return self.name or self.id

    def all_notes(self, words: Words = ENGLISH) -> str:
        """What a driver should know of the place, in one line."""
        doubt = self.doubt and words("Check the address: planned at {}", self.doubt)
        return "; ".join(filter(None, (doubt, *(getattr(self, k, "") for k in ("items", "notes")))))


class Depot(Place):
    """Where vans start, end and reload. A charger beside it can be used while reloading."""

    loads: bool = setting(
        "Goods are loaded here", "Off for a driver's home.", rare=True, default=True
    )
    grid_kw: Positive | None = setting(
        "Supply",
        "The most that the yard's chargers may draw together.",
        unit="kW",
        rare=True,
        default=None,
    )
    tariff: tuple[Band, ...] = setting("Tariff", "For the yard's chargers.", rare=True, default=())
    shares_power: bool = setting(
        "Chargers share power", "They can be throttled and paused.", rare=True, default=False
    )


class Customer(Place):
    """One order at one place."""

    demand: Load = setting("Deliver", "What is handed over here, such as kg: 12.", default={})
    collect: Load = setting("Collect", "What is taken from here back to a depot.", default={})
    pickup: Id | None = setting(
        "Picked up at",
        "The id of the stop where this delivery is fetched, if not at a depot.",
        default=None,
    )
    service_min: Annotated[Amount, WrapValidator(_usual_if_empty)] = setting(
        "Service",
        "Time at the door. If empty, it follows from what is delivered.",
        unit="min",
        default=None,
        validate_default=True,
    )
    parking_min: Amount = setting(
        "Parking", "Paid once for stops in a row at one place.", unit="min", default=0.0
    )
    windows: tuple[Window, ...] = setting(
        "Windows", "When service may start. Any time if empty.", default=()
    )
    skills: tuple[str, ...] = setting("Needs", "What the van must have.", default=())
    priority: int = setting(
        "Priority", "If not all can be served, higher ones are kept.", default=1, ge=0, le=1000
    )
    skip_cost: Amount | None = setting(
        "Cost of skipping", "Makes the stop optional, at this price.", unit="money", default=None
    )
    phone: str = setting("Phone", default="")
    items: str = setting("Items", "What the order holds.", rare=True, default="")
    notes: str = setting("Notes", default="")
    ready: Clock | None = setting(
        "Ready at", "The goods cannot leave the depot sooner.", rare=True, default=None
    )
    depot: Id | None = setting("Waits at depot", "Any depot if empty.", rare=True, default=None)
    position: Literal["first", "last"] | None = setting(
        "First or last", "On its van's day.", rare=True, default=None
    )
    together: str = setting(
        "Together", "Orders with the same name here go on one van.", rare=True, default=""
    )
    max_ride_min: Amount | None = setting(
        "Longest ride",
        "From leaving the pickup, or the depot, to the start of service.",
        unit="min",
        rare=True,
        default=None,
    )
    split: bool = setting("May be split", "If no van takes it whole.", rare=True, default=False)
    zone: str = setting("Zone", "Your label for a block or a cage.", rare=True, default="")
    usual_driver: str = setting("Usual driver", "A driver, or a van's id.", rare=True, default="")
    account: str = setting("Account", "Who is billed.", rare=True, default="")
    price: Amount | None = setting(
        "Price", "What the firm earns.", unit="money", rare=True, default=None
    )
    cash: Amount | None = setting(
        "Cash", "To collect at the door.", unit="money", rare=True, default=None
    )
    row: int | None = setting("Row", "Its row in the imported sheet.", advanced=True, default=None)
    from_van: str = setting("Fetched from van", "Set by a re-plan.", advanced=True, default="")

    @property
    def has_own_time(self) -> bool:
        """Whether `service_min` was given, and so counts in place of the day's `service`."""
        return not isinstance(self.service_min, Unstated)

    def __eq__(self, other: object) -> bool:
        is_like = isinstance(other, Customer) and self.has_own_time == other.has_own_time
        return is_like and super().__eq__(other)

    @model_serializer(mode="wrap")
    def _written(self, write: SerializerFunctionWrapHandler, asked: SerializationInfo) -> Any:
        """A short form leaves an unstated time out. A full one has the number, and marks it."""
        fields = write(self)
        if not self.has_own_time and "service_min" in fields:
            if asked.exclude_defaults or asked.exclude_unset:
                del fields["service_min"]
            else:
                fields[UNSTATED_MARK] = True
        return fields

    @model_validator(mode="before")
    @classmethod
    def _read_mark(cls, given: Any) -> Any:
        if isinstance(given, dict) and UNSTATED_MARK in given:
            given = dict(given)
            if given.pop(UNSTATED_MARK) and given.get("service_min") == USUAL_STOP_MIN:
                del given["service_min"]
        return given

    def scaled(self, share: float) -> Self:
        return self.replace(
            demand={name: round(amount * share, 9) for name, amount in self.demand.items()},
            collect={name: round(amount * share, 9) for name, amount in self.collect.items()},
            skip_cost=None if self.skip_cost is None else self.skip_cost * share,
        )


class Charger(Place):
    power_kw: Positive = setting("Power", "The site's highest power.", unit="kW", default=50.0)
    current: Literal["ac", "dc"] | None = setting(
        "Current", "If empty: by the plugs, or else AC up to 22 kW.", advanced=True, default=None
    )
    plugs: tuple[Plug, ...] = setting("Plugs", "Fits every van if empty.", default=())
    plug_kw: dict[Plug, Positive] = setting(
        "Power by plug", "For plugs that give less than the site.", advanced=True, default={}
    )
    price_per_kwh: Amount | None = setting(
        "Price", "The day's public charging price if empty.", unit="money/kWh", default=None
    )
    hours: tuple[Window, ...] = setting("Opening hours", "Always open if empty.", default=())
    weekly_hours: str = setting(
        "Weekly hours",
        "Such as Mo-Fr 08:00-18:00; Sa 10:00-14:00. They replace Open, by the day's date.",
        advanced=True,
        default="",
    )
    stalls: int | None = setting(
        "Stalls", "Vans that can charge at once. No limit if empty.", default=None, ge=1, le=10**6
    )
    max_height_m: Positive | None = setting(
        "Height limit", "Higher vans do not use it.", unit="m", advanced=True, default=None
    )
    closed: bool = setting("Closed", "A closed charger is never used.", default=False)
    curve: tuple[tuple[Share, Amount], ...] = setting(
        "Charging times",
        "Pairs of charge (0 to 1) and minutes from empty. Replaces power and the van's curve.",
        advanced=True,
        default=(),
        max_length=12,
    )
    notes: str = setting("Notes", default="")

    def on(self, date: datetime.date | None) -> Self:
        """The charger with the hours that its week gives it on that date."""
        hours = hours_on(self.weekly_hours, date) if self.weekly_hours else self.hours
        return self if hours == self.hours else self.replace(hours=hours)

    @field_validator("weekly_hours")
    @classmethod
    def _week_is_readable(cls, weekly: str) -> str:
        if weekly:
            hours_on(weekly, None)
        return weekly

    @field_validator("curve")
    @classmethod
    def _curve_rises(cls, curve: tuple[tuple[float, float], ...]) -> object:
        rises = all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(curve))
        if curve and not (rises and curve[0] == (0, 0) and curve[-1][0] == 1):
            raise ValueError(tr("the curve must rise from [0, 0] to a charge of 1"))
        return curve
