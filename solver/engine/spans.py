"""Windows and opening hours, laid out over the days that the shifts cover."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.model import Window
from solver.model.clock import DAY


class Span(NamedTuple):
    open: float
    close: float


TOLERANCE = 1e-4  # seconds
ALWAYS = (Span(0.0, math.inf),)


def spans_of(windows: Sequence[Window], days: int) -> tuple[Span, ...]:
    """The windows on each of `days` days, in order, with overlaps merged."""
    if not windows:
        return ALWAYS
    repeats = [Span(w.start + n * DAY, w.end + n * DAY) for w in windows for n in range(days)]
    merged: list[Span] = []
    for span in sorted(repeats):
        if merged and span.open <= merged[-1].close:
            merged[-1] = Span(merged[-1].open, max(merged[-1].close, span.close))
        else:
            merged.append(span)
    return tuple(merged)


def ending_in_time(spans: Sequence[Span], service: float) -> tuple[Span, ...]:
    """When a service may start that must also end within a window."""
    shortened = [Span(span.open, span.close - service) for span in spans]
    return tuple([span for span in shortened if span.close >= span.open] or shortened[-1:])


def not_before(spans: Sequence[Span], time: float) -> tuple[Span, ...]:
    kept = [span for span in spans if span.close >= time] or spans[-1:]
    return tuple(Span(max(span.open, time), span.close) for span in kept)


def last_moments(spans: Sequence[Span], grace: float) -> list[float]:
    """Until when each window is used. A driver would sooner be a little late than wait long."""
    midways = [(a.close + b.open) / 2 for a, b in pairwise(spans)]
    return [min(s.close + grace, m) for s, m in zip(spans, [*midways, math.inf], strict=True)]


def window_for(spans: Sequence[Span], ready: float, grace: float) -> Span:
    """The window in which a driver who is ready at this time serves the stop."""
    if len(spans) > 1:
        for span, last in zip(spans, last_moments(spans, grace), strict=True):
            if ready <= last + 1e-6:
                return span
    return spans[-1]


def is_open(hours: Sequence[Span], start: float, end: float) -> bool:
    return any(span.open <= start + TOLERANCE and end <= span.close + TOLERANCE for span in hours)
