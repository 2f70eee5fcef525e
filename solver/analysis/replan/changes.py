"""What has happened since a day was planned."""

from typing import Literal, Self

from pydantic import Field, model_validator

from solver.model import Customer, LegChange
from solver.model.base import Amount, Id, Load, Share, Value
from solver.model.clock import Clock

Keep = Literal["nothing", "vans", "order"]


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
            raise ValueError("a reported place needs both a latitude and a longitude")
        return self


class Changes(Value):
    at: Clock
    keep: Keep = "nothing"  # each stop's van, or also the order of each van's stops
    reported: tuple[Reported, ...] = ()
    new_orders: tuple[Customer, ...] = ()
    cancelled: tuple[Id, ...] = ()
    vans_out: tuple[Id, ...] = ()
    chargers_out: tuple[Id, ...] = ()
    delays: tuple[LegChange, ...] = ()
    reload_min: Amount = 10.0  # to fetch a new order, for vans that have no time of their own
