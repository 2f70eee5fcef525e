"""What happens in the course of a day. It is kept beside the day as that was ordered."""

from typing import Literal, Self

from pydantic import Field, model_validator

from solver.model.base import Amount, Id, Load, Share, Value
from solver.model.clock import Clock, Window
from solver.model.places import Customer
from solver.model.traffic import LegChange
from solver.model.words import tr

LONGEST_STEM = 90  # of an order's id, in the ids that are made from it
Keep = Literal["nothing", "vans", "order", "most"]


class Reported(Value):
    """What a driver says at the time of the re-plan. What is left empty is as planned."""

    vehicle: Id
    lat: float | None = Field(default=None, ge=-90, le=90)
    lon: float | None = Field(default=None, ge=-180, le=180)
    soc: Share | None = None
    time: Clock | None = None  # it cannot drive on before this
    last_done: Id | None = None  # the last customer served; the first depot if there is none
    on_board: tuple[Id, ...] | None = None  # the deliveries that it carries
    other_load: Load | None = None  # whatever else it carries

    @model_validator(mode="after")
    def _place_is_whole(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError(tr("a reported place needs both a latitude and a longitude"))
        return self


class _News(Value):
    at: Clock
    keep: Keep = "nothing"  # each stop's van; also their order; or all that can be, with promises
    reported: tuple[Reported, ...] = ()
    cancelled: tuple[Id, ...] = ()
    vans_out: tuple[Id, ...] = ()
    chargers_out: tuple[Id, ...] = ()
    delays: tuple[LegChange, ...] = ()


class Changes(_News):
    """What a re-plan is told."""

    new_orders: tuple[Customer, ...] = ()
    reload_min: Amount = 10.0  # to fetch a new order, for vans that have no time of their own


class HandOver(Value):
    """Goods that must be fetched from a van that is out."""

    order: Id
    van: Id
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    stop: Id  # of the call at the van
    goods: Id | None = None  # they go on under this id, where the van has only some of the order
    share: Share = 1.0  # of a split order
    until: Clock | None = None  # when they must be delivered at the latest


class Event(_News):
    """A re-plan: what it was told, and what followed from that."""

    added: tuple[Id, ...] = ()  # orders, which stand among the day's
    cut: dict[Id, Share] = {}  # split orders of which only this share is still wanted
    waived: dict[Id, tuple[str, ...]] = {}  # by order, the keys of rules that can no longer be kept
    held: dict[Id, Window] = {}  # promises that a van waits for, until the next event
    hand_overs: tuple[HandOver, ...] = ()
    reloading: dict[Id, Amount] = {}  # minutes, for vans that had no time of their own
