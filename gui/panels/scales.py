"""Where an axis has its ticks, and what they say."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from solver.model.clock import MINUTE, format_clock
from solver.model.words import tr


@dataclass(frozen=True)
class Scale:
    label: Callable[[float], str]
    steps: tuple[float, ...] = ()  # tried before the usual 1, 2, 5, 10, ...

    def ticks(self, low: float, high: float, most: float) -> list[tuple[float, str]]:
        least = (high - low) / max(most, 1.0)
        if least <= 0:
            return []
        magnitude = 10 ** math.floor(math.log10(least))
        usual = (factor * magnitude for factor in (1, 2, 5, 10, 20))
        step = next(step for step in (*self.steps, *usual) if step >= least)
        counts = range(math.ceil(low / step), math.floor(high / step) + 1)
        return [(count * step, self.label(count * step)) for count in counts]


def figures(unit: str = "") -> Scale:
    return Scale(lambda value: tr("{:,.10g} {}", value, unit).strip())


_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200)
CLOCK = Scale(
    lambda seconds: format_clock(seconds) if seconds >= 0 else "",
    tuple(minutes * MINUTE for minutes in _CLOCK_STEPS),
)
PERCENT = Scale(lambda share: f"{share:.0%}", (0.01, 0.02, 0.05, 0.1, 0.25, 0.5))
