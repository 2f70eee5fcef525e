"""The time at a stop, from what is delivered there."""

from solver.model.base import Amount, Load, Value, setting


class Service(Value):
    stop_min: Amount = setting("For the stop", "Once for each door.", unit="min", default=5.0)
    per: Load = setting("For the goods", "Minutes for each, such as 0.8 parcels.", default={})
