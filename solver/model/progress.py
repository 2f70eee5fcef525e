"""How long jobs report to whoever started them."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.model.plan import Plan

# Called with the share done, from 0 to 1, and a few words on the present step.
Report = Callable[[float, str], None]


@dataclass(frozen=True)
class Progress:
    """A search's state, sent some times a second."""

    seconds: float
    share: float  # of the time or iterations allowed
    iterations: int  # over all threads
    best: Plan | None  # the same object until a better plan is found
