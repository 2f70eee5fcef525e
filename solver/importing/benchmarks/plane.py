"""What the benchmark readers share: turning points on a plane into a day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.model import Benchmark, CostFunction, Costs, Day, InputError, Rules, Window
from solver.model.base import LARGEST
from solver.model.clock import MINUTE
from solver.model.day import MAX_STOPS
from solver.model.words import tr

KM_PER_DEGREE = 111.2
NO_END = Window(start=0, end=LARGEST)


@dataclass
class Node:
    id: str
    x: float
    y: float
    fields: dict[str, Any] = field(default_factory=dict)  # of its Customer or Charger


def number(text: object, place: str) -> float:
    try:
        value = float(str(text))
    except ValueError:
        value = math.nan
    if not abs(value) <= LARGEST:
        cause = (
            tr("it is missing")
            if text is None
            else tr("{text!r} is not a usable number", text=text)
        )
        raise InputError(cause, place=place)
    return value


def window(ready: float, due: float) -> Window:
    """A window from a file whose unit of time is taken as one minute."""
    return Window(start=ready * MINUTE, end=min(due * MINUTE, LARGEST))


def strict_costs(*, per_km: float = 1.0, per_hour: float = 0.0) -> Costs:
    hard = CostFunction(hard=True)
    return Costs(
        currency="",
        vehicle=0,
        time=CostFunction(rate=per_hour),
        distance=CostFunction(rate=per_km),
        energy=CostFunction(),
        public_kwh=0,
        overtime=hard,
        lateness=hard,
    )


def plane_day(
    name: str,
    nodes: tuple[Sequence[Node], Sequence[Node], Sequence[Node]],
    vehicles: Sequence[dict[str, Any]],
    benchmark: dict[str, Any],
    costs: Costs | None = None,
    rules: Rules | None = None,
) -> Day:
    """A day from depots, customers and chargers. Their degrees serve the map alone."""
    every = [node for group in nodes for node in group]
    if not nodes[0]:
        raise InputError(tr("there is no depot"))
    if len(every) > MAX_STOPS + 1000:
        raise InputError(
            tr(
                "{count:,} nodes; at most {limit:,} stops can be planned",
                count=len(every),
                limit=MAX_STOPS,
            )
        )
    reach = max(max(abs(node.x), abs(node.y)) for node in every)
    per_degree = max(KM_PER_DEGREE, reach / 10)
    depots, customers, chargers = (
        [{"id": n.id, "lat": n.y / per_degree, "lon": n.x / per_degree, **n.fields} for n in group]
        for group in nodes
    )
    return Day.model_validate(
        {
            "name": name,
            "depots": depots,
            "customers": customers,
            "chargers": chargers,
            "vehicles": [{"min_soc": 0, "plug_in_min": 0, "shift": NO_END, **v} for v in vehicles],
            "costs": costs or strict_costs(),
            "rules": rules or Rules(),
            "benchmark": Benchmark(xy=tuple((node.x, node.y) for node in every), **benchmark),
        }
    )
