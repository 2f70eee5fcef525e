"""Everything that a plan is made from."""

import datetime
from collections import Counter
from collections.abc import Iterable
from typing import Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from solver.model.arc_settings import ArcSettings
from solver.model.base import Id, Value, setting
from solver.model.benchmark import Benchmark
from solver.model.clock import Window
from solver.model.costs import Costs
from solver.model.events import Event
from solver.model.experience import Experience
from solver.model.places import Charger, Customer, Depot
from solver.model.plan import Stop
from solver.model.rules import Rules
from solver.model.search_settings import SearchSettings
from solver.model.service import Service
from solver.model.spread import Spread
from solver.model.traffic import LegChange, Traffic
from solver.model.vehicles import Lock, VanState, Vehicle
from solver.model.words import phrase, tr
from solver.model.yard import Night

MAX_STOPS = 5000
OUT_OF = {"customers": "cancelled", "vehicles": "vans_out", "chargers": "chargers_out"}
_UNKNOWN = {
    "depot": phrase("{}: there is no depot with the id {!r}"),
    "customer": phrase("{}: there is no customer with the id {!r}"),
    "charger": phrase("{}: there is no charger with the id {!r}"),
    "van": phrase("{}: there is no van with the id {!r}"),
    "place": phrase("{}: there is no place with the id {!r}"),
    "pickup": phrase("{}: there is no pickup with the id {!r}"),
}


class Day(Value):
    """Ids are unique within depots, customers, chargers and vans, each on their own."""

    name: str = setting("Name", default="")
    notes: str = setting("Notes", default="")
    date: datetime.date | None = setting("Date", default=None)
    depots: tuple[Depot, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    customers: tuple[Customer, ...] = Field(default=(), max_length=MAX_STOPS)
    chargers: tuple[Charger, ...] = ()
    costs: Costs = Field(default_factory=Costs)
    rules: Rules = Field(default_factory=Rules)
    service: Service | None = None  # for orders that have no time of their own
    traffic: Traffic = Field(default_factory=Traffic)
    spread: Spread = Field(default_factory=Spread)
    leg_changes: tuple[LegChange, ...] = ()
    locks: tuple[Lock, ...] = ()
    unplaced: tuple[str, ...] = ()  # a sheet's orders that were left out for want of a position
    promises: dict[Id, Window] = {}  # by order, when its customer was told to expect the van
    events: tuple[Event, ...] = ()  # `working_day` applies them
    under_way: tuple[VanState, ...] = ()
    charged_in_yard: dict[Id, Stop] = {}  # before a re-plan, by vans that have not left
    night: Night | None = None  # what the parked vans were given, once that is settled
    arcs: ArcSettings = Field(default_factory=ArcSettings)
    search: SearchSettings = Field(default_factory=SearchSettings)
    benchmark: Benchmark | None = None
    learned: Experience | None = None

    @property
    def points(self) -> tuple[Depot | Customer | Charger | VanState, ...]:
        """Every position. Those of `working_day(day)` are the rows and columns of its arcs."""
        return (*self.depots, *self.customers, *self.chargers, *self.under_way)

    @property
    def vans(self) -> dict[str, Vehicle]:
        """Each single van by the id that plans use."""
        return {van: vehicle for vehicle in self.vehicles for van in vehicle.van_ids}

    @property
    def origins(self) -> dict[str, str]:
        """For each id that a hand-over has made, the order that it stems from."""
        origins: dict[str, str] = {}
        for handed in (handed for event in self.events for handed in event.hand_overs):
            order = origins.get(handed.order, handed.order)
            origins |= dict.fromkeys(filter(None, (handed.stop, handed.goods)), order)
        return origins

    def taken_out(self, table: str) -> set[str]:
        """The ids of the orders, vans or chargers that events have taken out of the day."""
        key = OUT_OF.get(table)
        return {id_ for event in self.events for id_ in (getattr(event, key) if key else ())}

    @field_validator("chargers")
    @classmethod
    def _hours_follow_date(cls, chargers: tuple[Charger, ...], day: ValidationInfo) -> object:
        return tuple(charger.on(day.data.get("date")) for charger in chargers)

    @field_validator("promises")
    @classmethod
    def _promises_go_with_orders(cls, promises: dict[str, Window], day: ValidationInfo) -> object:
        orders = {order.id for order in day.data.get("customers", ())} if promises else ()
        return {id_: window for id_, window in promises.items() if id_ in orders}

    @model_validator(mode="after")
    def _ids_agree(self) -> Self:
        depots = _unique("depots", (depot.id for depot in self.depots))
        customers = _unique("customers", (customer.id for customer in self.customers))
        chargers = _unique("chargers", (charger.id for charger in self.chargers))
        _unique("vehicles", (vehicle.id for vehicle in self.vehicles))
        vans = _unique("vehicles", (van for vehicle in self.vehicles for van in vehicle.van_ids))
        for vehicle in self.vehicles:
            named = (vehicle.start_depot, *vehicle.end_depots)
            _known(tr("vehicle {}", vehicle.id), "depot", filter(None, named), depots)
        homes = {depot.id for depot in self.depots if not depot.loads}
        for customer in (customer for customer in self.customers if customer.depot):
            _known(tr("customer {}", customer.id), "depot", filter(None, [customer.depot]), depots)
            if customer.depot in homes:
                raise ValueError(
                    tr(
                        "customer {} waits at the depot {!r}, but nothing is loaded there (loads: "
                        "false)",
                        customer.id,
                        customer.depot,
                    )
                )
        customers |= self.origins.keys()
        for event in self.events:
            orders = (*event.cancelled, *event.cut, *(handed.order for handed in event.hand_overs))
            _known(tr("an event"), "customer", (*orders, *event.waived, *event.held), customers)
            _known(
                tr("an event"), "van", (*event.vans_out, *(r.vehicle for r in event.reported)), vans
            )
            _known(tr("an event"), "charger", event.chargers_out, chargers)
            for name in {name for names in event.waived.values() for name in names}:
                if name not in Customer.model_fields or Customer.model_fields[name].is_required():
                    raise ValueError(tr("an event: {!r} is no rule of an order", name))
        for leg in (*self.traffic.legs, *self.leg_changes):
            _known(
                tr("a leg"), "place", (leg.origin, leg.destination), depots | customers | chargers
            )
        _unique("locks", (s for lock in self.locks for s in lock.stops if s not in lock.parts))
        for lock in self.locks:
            _known(tr("a lock"), "van", [lock.vehicle], vans)
            _known(tr("the lock of {}", lock.vehicle), "customer", lock.stops, customers)
        _known("under_way", "van", _unique("under_way", (s.vehicle for s in self.under_way)), vans)
        for state in self.under_way:
            _known(tr("the load of {}", state.vehicle), "customer", state.on_board, customers)
        return self

    @model_validator(mode="after")
    def _pairs_are_pairs(self) -> Self:
        by_id = {customer.id: customer for customer in self.customers}
        for customer in self.customers:
            if customer.pickup:
                _known(tr("customer {}", customer.id), "pickup", [customer.pickup], by_id)
                if by_id[customer.pickup].pickup:
                    raise ValueError(
                        tr(
                            "customer {}: its pickup {!r} is itself the delivery of a pair; give "
                            "each pair two stops of its own",
                            customer.id,
                            customer.pickup,
                        )
                    )
        return self


def _unique(where: str, ids: Iterable[str]) -> set[str]:
    counts = Counter(ids)
    for id_, count in counts.items():
        if count > 1:
            raise ValueError(tr("{}: the id {!r} is used {} times", where, id_, count))
    return set(counts)


def _known(
    where: str, kind: str, ids: Iterable[str], known: set[str] | dict[str, Customer]
) -> None:
    for id_ in ids:
        if id_ not in known:
            raise ValueError(tr(_UNKNOWN[kind], where, id_))
