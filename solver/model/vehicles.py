"""Vans, and the state of one that is already on the road."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from solver.model.base import Amount, Id, Load, Positive, Share, Value, setting
from solver.model.clock import HOUR, MINUTE, Clock, Window
from solver.model.places import Plug
from solver.model.plan import Stop
from solver.model.words import tr
from solver.model.yard import Parked

POSSIBLE_KWH_PER_KM = (0.08, 1.5)  # from a quadricycle to a lorry
MOST_BREAKS = 6  # as in the kernel


class Break(Value):
    """Owed by a driver who is on duty when the window closes."""

    minutes: Positive = setting("Length", unit="min", default=30.0)
    window: Window = setting(
        "Starts between", default_factory=lambda: Window(start=11.5 * HOUR, end=13 * HOUR)
    )


class Vehicle(Value):
    """One van, or `count` like ones."""

    id: Id = setting("Id")
    count: int = setting("Count", "How many such vans there are.", default=1, ge=1, le=5000)
    model: str = setting("Model", "A van from the catalogue.", default="")
    driver: str = setting("Driver", default="")
    electric: bool = setting("Electric", "Off for a van that never charges.", default=True)
    battery_kwh: Positive | None = setting("Battery", "Usable size.", unit="kWh", default=None)
    consumption_kwh_per_km: Positive | None = setting(
        "Consumption", "In mixed driving and mild weather.", unit="kWh/km", default=None
    )
    start_soc: Share = setting("Charge at start", unit="%", default=1.0)
    min_soc: Share = setting("Reserve", "The charge to keep in hand.", unit="%", default=0.1)
    max_soc: Share = setting("Charge up to", unit="%", advanced=True, default=1.0)
    max_charge_kw: Positive = setting("Fast charging", "Highest DC power.", unit="kW", default=50.0)
    max_ac_kw: Positive = setting("AC charging", "On-board charger.", unit="kW", default=11.0)
    ac_phases: int = setting(
        "AC phases", "Of the on-board charger.", advanced=True, default=3, ge=1, le=3
    )
    charge_curve: tuple[tuple[Share, Positive], ...] = setting(
        "Charging curve",
        "Pairs of charge (0 to 1) and DC power in kW. A typical taper if empty.",
        advanced=True,
        default=(),
    )
    plugs: tuple[Plug, ...] = setting("Plugs", "Fits every charger if empty.", default=())
    plug_in_min: Amount = setting(
        "Plugging in", "Time lost at each charge.", unit="min", advanced=True, default=3.0
    )
    capacity: Load = setting("Capacity", "Such as kg: 650. No limit if empty.", default={})
    skills: tuple[str, ...] = setting("Has", "What stops may ask for.", default=())
    start_depot: Id | None = setting("Starts at", "The first depot if empty.", default=None)
    end_depots: tuple[Id, ...] = setting("Ends at", "Where it started if empty.", default=())
    shift: Window = setting("Shift", default_factory=lambda: Window(start=8 * HOUR, end=17 * HOUR))
    max_hours: Positive | None = setting(
        "Longest day", "From leaving to return; more is overtime.", unit="h", default=None
    )
    break_: Break | None = setting("Break", alias="break", default=None)
    more_breaks: tuple[Break, ...] = setting(
        "Further breaks", rare=True, default=(), max_length=MOST_BREAKS - 1
    )
    reload_min: Amount | None = setting(
        "Reloading", "Time to reload at a depot. One trip only if empty.", unit="min", default=None
    )
    returns: bool = setting(
        "Returns", "Off if the day ends at the last stop.", rare=True, default=True
    )
    leave: Literal["late", "early"] = setting(
        "Leaves", "As late as helps, or at the start of the shift.", rare=True, default="late"
    )
    max_stops: int | None = setting(
        "Most stops", "For the whole day.", rare=True, default=None, ge=1, le=10**6
    )
    top_speed_kmh: Positive | None = setting(
        "Top speed", "No leg is faster on average.", unit="km/h", rare=True, default=None
    )
    paid_hours: Positive | None = setting(
        "Least paid hours", "If the van is used at all.", unit="h", rare=True, default=None
    )
    fixed_cost: Amount | None = setting(
        "Cost per day", "The day's figure if empty.", unit="money", default=None
    )
    cost_per_hour: Amount | None = setting(
        "Cost per hour", "The day's figure if empty.", unit="money/h", default=None
    )
    cost_per_km: Amount | None = setting(
        "Cost per km", "The day's figure if empty.", unit="money/km", default=None
    )
    mass_kg: Positive | None = setting(
        "Empty weight", "For the energy model.", unit="kg", advanced=True, default=None
    )
    gross_kg: Positive | None = setting(
        "Gross weight",
        "The most it may weigh, for weight limits.",
        unit="kg",
        advanced=True,
        default=None,
    )
    height_m: Positive | None = setting(
        "Height", "For low garages.", unit="m", advanced=True, default=None
    )
    parked: Parked | None = setting(
        "Parked overnight", "The plan decides its charge.", rare=True, default=None
    )
    colour: int | None = setting(
        "Colour", "Its number in the list of colours.", advanced=True, default=None, ge=1, le=12
    )
    typecode: str = setting("Iternio typecode", advanced=True, default="")

    @model_validator(mode="before")
    @classmethod
    def _breaks_from_a_list(cls, fields: Any) -> Any:
        """`break_` holds one break, so that programs which know of only one go on working."""
        for key in ("break", "break_"):
            if isinstance(fields, dict) and isinstance(fields.get(key), list | tuple):
                if len(fields[key]) > MOST_BREAKS:
                    raise ValueError(tr("a van has at most {} breaks", MOST_BREAKS))
                first, *more = fields[key] or [None]
                return fields | {key: first, "more_breaks": more}
        return fields

    @model_serializer(mode="wrap")
    def _breaks_as_a_list(self, dump: SerializerFunctionWrapHandler) -> Any:
        fields = dump(self)
        key = "break_" if "break_" in fields else "break"
        if more := fields.pop("more_breaks", None):
            fields[key] = list(more) if fields.get(key) is None else [fields[key], *more]
        return fields

    @model_validator(mode="after")
    def _breaks_are_apart(self) -> Self:
        for first, second in pairwise(self.breaks):
            if first.window.start + first.minutes * MINUTE > second.window.end:
                raise ValueError(
                    tr(
                        "the break that starts {} is not over in time for the one that starts {}",
                        first.window,
                        second.window,
                    )
                )
        return self

    @model_validator(mode="after")
    def _battery_is_described(self) -> Self:
        for key in ("battery_kwh", "consumption_kwh_per_km"):
            if self.electric and getattr(self, key) is None:
                raise ValueError(
                    tr(
                        "{} is missing; give it, name a catalogue model, or set electric: false",
                        key,
                    )
                )
        if self.min_soc >= self.max_soc:
            raise ValueError(tr("the reserve (min_soc) must be below max_soc"))
        if any(a[0] >= b[0] for a, b in pairwise(self.charge_curve)):
            raise ValueError(tr("charge_curve must be in order of rising charge"))
        return self

    @property
    def breaks(self) -> tuple[Break, ...]:
        """All breaks, in the order in which their windows close."""
        breaks = filter(None, (self.break_, *self.more_breaks))
        return tuple(sorted(breaks, key=lambda rest: (rest.window.end, rest.window.start)))

    @property
    def van_ids(self) -> tuple[str, ...]:
        if self.count == 1:
            return (self.id,)
        return tuple(f"{self.id}-{number}" for number in range(1, self.count + 1))


class Lock(Value):
    """Stops that only one van may serve."""

    vehicle: Id
    stops: tuple[Id, ...]
    ordered: bool = False  # the stops keep this sequence
    closed: bool = False  # the van takes no other stops
    parts: dict[Id, tuple[int, ...]] = {}  # of a split order, the part that each mention means


def locks_without(locks: Sequence[Lock], stop_ids: set[str]) -> list[Lock]:
    """A closed lock stays even with no stops, since it keeps other stops off its van."""
    trimmed = (
        lock.replace(
            stops=[id_ for id_ in lock.stops if id_ not in stop_ids],
            parts={id_: parts for id_, parts in lock.parts.items() if id_ not in stop_ids},
        )
        for lock in locks
    )
    return [lock for lock in trimmed if lock.stops or lock.closed]


class VanState(Value):
    """A van that has left its depot. Planning goes on from here, and its done stops stay."""

    vehicle: Id
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    time: Clock  # when it can drive on
    soc: Share | None = None
    done: tuple[Stop, ...] = Field(min_length=1)  # from the first depot on
    on_board: tuple[Id, ...] = ()  # deliveries that it carries, and that no other van can make
    parts_on_board: dict[Id, dict[int, float]] = {}  # of split ones, each share by its number
    other_load: Load = {}  # whatever else it carries until the next depot
    extra_km: Amount = 0.0  # driven since the last done stop
    finished: bool = False  # home or taken out: its route is `done` and nothing more


def served_whole(stops: Iterable[Stop]) -> set[str]:
    shares = defaultdict[str, float](float)
    for stop in (stop for stop in stops if stop.kind == "customer"):
        shares[stop.id] += stop.share
    return {id_ for id_, share in shares.items() if share > 1 - 1e-6}
