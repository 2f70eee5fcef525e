"""The night in a depot's yard."""

from solver.model.base import Share, Value, setting
from solver.model.clock import Clock, Window


class Band(Value):
    """The price of power at some hours."""

    window: Window = setting("Hours")
    price: float = setting("Price", unit="money/kWh", ge=-1e6, le=1e6)


class Parked(Value):
    """A van that has stood at its start depot since the last such time before its shift."""

    since: Clock = setting("Parked since")
    soc: Share = setting("Charge on parking", unit="%")
