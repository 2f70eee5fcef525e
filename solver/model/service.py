"""The time at a stop, from what is delivered there. docs/stops.md gives the presets' sources."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from pydantic import model_validator

from solver.model.base import Amount, Load, Value, setting
from solver.model.places import USUAL_STOP_MIN, Customer
from solver.model.words import tr

PRESETS: dict[str, dict[str, Any]] = {
    # Least squares on 3,387 stops of Amazon's 2021 Last Mile Routing Research Challenge.
    "parcels": {"stop_min": 0.45, "per": {"parcels": 0.87}, "order_min": 1.38},
    # Least squares on ten of ORTEC's grocery days. Their unit of load is taken to be a crate.
    "groceries": {"stop_min": 3.7, "per": {"crates": 0.88, "parcels": 0.88}, "order_min": 5.9},
    # Assumed.
    "bulky": {"stop_min": 10.0, "per": {"parcels": 2.0, "kg": 0.05}, "order_min": 5.0},
}


class Service(Value):
    """It is also read from a preset's name, or from changes to a `preset`."""

    stop_min: Amount = setting(
        "For the stop", "Once for each door.", unit="min", default=USUAL_STOP_MIN
    )
    per: Load = setting("For the goods", "Minutes for each, such as parcels: 0.8.", default={})
    order_min: Amount = setting(
        "For other orders", "If an order states none of those goods.", unit="min", default=0.0
    )

    def goods_min(self, goods: Mapping[str, float]) -> float:
        counted = [rate * goods[name] for name, rate in self.per.items() if goods.get(name)]
        return sum(counted) if counted else self.order_min

    def scaled(self, factor: float) -> Self:
        return self.replace(
            stop_min=round(self.stop_min * factor, 2),
            per={name: float(f"{rate * factor:.3g}") for name, rate in self.per.items()},
            order_min=round(self.order_min * factor, 2),
        )

    @model_validator(mode="before")
    @classmethod
    def _from_preset(cls, given: Any) -> Any:
        if isinstance(given, str):
            given = {"preset": given}
        if not (isinstance(given, dict) and "preset" in given):
            return given
        changes = dict(given)
        name = str(changes.pop("preset"))
        if (preset := PRESETS.get(name.strip().lower())) is None:
            raise ValueError(
                tr(
                    "there is no preset {name!r}; choose from {names:list}, or give stop_min",
                    name=name[:40],
                    names=list(PRESETS),
                )
            )
        return preset | changes


class DoorTime(NamedTuple):
    """An order's minutes at its door."""

    shared: float  # paid once by the orders of one visit
    own: float


def door_times(service: Service | None, orders: Sequence[Customer]) -> list[DoorTime]:
    service = service or Service()
    return [
        DoorTime(0.0, order.service_min)
        if order.has_own_time
        else DoorTime(service.stop_min, service.goods_min(goods))
        for order, goods in zip(orders, goods_handled(orders), strict=True)
    ]


def goods_handled(orders: Sequence[Customer]) -> list[Mapping[str, float]]:
    """What is carried in or out at each stop. A pickup hands over what its deliveries get."""
    fetched: dict[str, Counter[str]] = {}
    for order in orders:
        if order.pickup:
            fetched.setdefault(order.pickup, Counter()).update(order.demand)
    parts = Counter(order.id for order in orders if order.id in fetched)

    def handled(order: Customer) -> Mapping[str, float]:
        if not (order.collect or order.id in fetched):
            return order.demand
        goods: dict[str, float] = dict(order.demand)
        loaded = {name: n / parts[order.id] for name, n in fetched.get(order.id, {}).items()}
        for name, amount in (order.collect | loaded).items():
            goods[name] = goods.get(name, 0.0) + amount
        return goods

    return list(map(handled, orders))
