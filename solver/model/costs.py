"""What a plan costs, and which limits it may bend. All of it is data; nothing is evaluated."""

import math
from typing import NamedTuple, Self

from solver.model.base import Amount, Positive, Value, setting


class Measure(NamedTuple):
    """The units of one attribute: limits are in `unit`, prices per `price_unit`."""

    unit: str
    price_unit: str
    units_per_price_unit: float = 1.0


_TIME = Measure("min", "h", 60.0)
MEASURES: dict[str, Measure] = {
    "time": _TIME,
    "distance": Measure("km", "km"),
    "energy": Measure("kWh", "kWh"),
    "battery": Measure("% points", "% point"),
    "overtime": _TIME,
    "lateness": _TIME,
    "load": Measure("units", "unit"),
}


class CostFunction(Value):
    """`jump + rate * excess ** power`, where the excess is what passes the threshold."""

    hard: bool = setting("Never allowed", "No plan may pass the threshold.", default=False)
    rate: Amount = setting("Price", default=0.0)
    threshold: Amount = setting("Free up to", default=0.0)
    limit: Amount | None = setting("At most", "No limit if empty.", default=None)
    jump: Amount = setting(
        "Fixed charge", "Paid once the threshold is passed.", unit="money", default=0.0
    )
    power: float = setting(
        "Steepness", "1 is a straight line; 2 punishes large amounts.", default=1.0, ge=0.1, le=4
    )

    @property
    def ceiling(self) -> float:
        """The largest amount that a feasible plan may have."""
        if self.hard:
            return self.threshold
        return math.inf if self.limit is None else self.limit

    def price(self, amount: float, measure: Measure) -> float:
        """The cost of an amount that is given in the measure's unit."""
        excess = amount - self.threshold
        if excess <= 1e-7:  # rounding must not set off the jump
            return 0.0
        return self.jump + self.rate * math.pow(excess / measure.units_per_price_unit, self.power)


class Margin(Value):
    """The thesis's concave cost of a thin margin x: `cost * half / (half + x)`."""

    cost: Amount = setting("Cost with no margin", unit="money", default=0.0)
    half: Positive = setting("Margin that halves it", default=10.0)

    def price(self, margin: float) -> float:
        return self.cost * self.half / (self.half + max(margin, 0.0))


class Penalties(Value):
    """What the search pays in place of a cost. Reported costs never include these."""

    battery: CostFunction | None = setting("Under the reserve", default=None)
    overtime: CostFunction | None = setting("Overtime", default=None)
    lateness: CostFunction | None = setting("Lateness", default=None)
    load: CostFunction | None = setting("Overload", default=None)


class Costs(Value):
    """The defaults are the `courier` preset."""

    currency: str = setting("Currency", default="EUR", max_length=12)
    vehicle: Amount = setting("Using a van", "Per van and day.", unit="money", default=40.0)
    time: CostFunction = setting(
        "Working time", "From leaving to return.", default_factory=lambda: CostFunction(rate=28)
    )
    distance: CostFunction = setting(
        "Distance", "Tyres and wear.", default_factory=lambda: CostFunction(rate=0.12)
    )
    energy: CostFunction = setting(
        "Depot energy",
        "Bringing the battery back to its morning level.",
        default_factory=lambda: CostFunction(rate=0.2),
    )
    public_kwh: Amount = setting(
        "Public charging", "Where a charger names no price.", unit="money/kWh", default=0.55
    )
    battery: CostFunction = setting(
        "Under the reserve",
        "A route's deepest dip. Below 0% is never allowed.",
        default_factory=lambda: CostFunction(hard=True),
    )
    overtime: CostFunction = setting(
        "Overtime",
        "On top of working time.",
        default_factory=lambda: CostFunction(rate=14, limit=30),
    )
    lateness: CostFunction = setting(
        "Lateness", "For each stop.", default_factory=lambda: CostFunction(rate=60, limit=15)
    )
    load: CostFunction = setting(
        "Overload",
        "The most over capacity, in each dimension.",
        default_factory=lambda: CostFunction(hard=True),
    )
    balance: Amount = setting(
        "Even workloads",
        "Each shift costs this times its hours squared. 0 is off; 10 evens shifts out firmly.",
        unit="money/h²",
        default=0.0,
    )
    unfamiliar: Amount | None = setting(
        "Another driver",
        "For each order that its usual driver does not serve. It only steers.",
        unit="money",
        default=None,
    )
    time_margin: Margin = setting(
        "Time in hand",
        "Minutes left of the shift on return.",
        unit="min",
        default_factory=lambda: Margin(half=120),
    )
    battery_margin: Margin = setting(
        "Charge in hand",
        "Percentage points above the reserve at the lowest.",
        unit="% points",
        default_factory=Margin,
    )
    penalties: Penalties = setting("Search penalties", advanced=True, default_factory=Penalties)

    def for_search(self, relaxation: float = 0.0) -> Self:
        """These costs with penalties in place, eased by the thesis's factor `1 - 0.9 r`.

        A penalty changes prices only: what a cost forbids stays forbidden.
        """
        ease = 1 - 0.9 * min(max(relaxation, 0.0), 1.0)
        eased: dict[str, CostFunction] = {}
        for name, penalty in self.penalties:
            if penalty is not None:
                factor = ease**2 if name == "battery" else ease
                ceiling = min(getattr(self, name).ceiling, penalty.ceiling)
                eased[name] = penalty.replace(
                    hard=False,
                    limit=None if math.isinf(ceiling) else ceiling,
                    rate=penalty.rate * factor,
                    jump=penalty.jump * factor,
                )
        return self.replace(**eased, penalties=Penalties())
