"""The night in a depot's yard."""

from pydantic import Field

from solver.model.base import LARGEST, Amount, Id, Share, Value, setting
from solver.model.clock import Clock, Window


class Band(Value):
    """The price of power at some hours."""

    window: Window = setting("Hours")
    price: float = setting("Price", unit="money/kWh", ge=-1e6, le=1e6)


class Parked(Value):
    """A van that has stood at its start depot since the last such time before its shift."""

    since: Clock = setting("Parked since")
    soc: Share = setting("Charge on parking", unit="%")


class NightCharge(Value):
    """A van draws evenly. Times are seconds from midnight, and negative the evening before."""

    vehicle: Id
    charger: str
    start: float = Field(ge=-LARGEST, le=LARGEST)
    end: float = Field(ge=-LARGEST, le=LARGEST)
    kw: Amount  # drawn
    kwh: Amount  # into the battery
    cost: float = Field(ge=-(LARGEST**2), le=LARGEST**2)


Night = tuple[NightCharge, ...]
