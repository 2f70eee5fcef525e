"""The fleet's turns at chargers, within opening hours and the number of stalls."""

from collections import defaultdict
from itertools import chain

from solver.engine.problem import Problem
from solver.engine.spans import TOLERANCE, Span, is_open


class Stalls:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.turns: dict[int, list[Span]] = defaultdict(list)
        day = problem.day
        for stop in chain(day.charged_in_yard.values(), *(s.done for s in day.under_way)):
            charger = problem.find("charger", stop.charger) if stop.charger else None
            if charger is not None:
                start = stop.plugged_in
                self.turns[charger].append(Span(start, start + stop.charge_seconds))

    def book(self, charger: int, ready: float, seconds: float) -> float:
        """Take the first turn that fits and return its start; `ready` if the hours allow none."""
        hours, turns = self._problem.spans[charger], self.turns[charger]
        later = [*(span.open for span in hours), *(turn.close for turn in turns)]
        starts = sorted([ready, *(time for time in later if time > ready)])
        free = [start for start in starts if self._is_free(charger, start, start + seconds)]
        start = next((s for s in free if is_open(hours, s, s + seconds)), free[0])
        turns.append(Span(start, start + seconds))
        return start

    def _is_free(self, charger: int, start: float, end: float) -> bool:
        stalls = self._problem.charger(charger).stalls
        if stalls is None:
            return True
        others = [
            turn
            for turn in self.turns[charger]
            if turn.open < end - TOLERANCE and turn.close > start + TOLERANCE
        ]
        # The crowd is at its largest just after somebody has plugged in.
        moments = (max(turn.open, start) + TOLERANCE for turn in others)
        return all(sum(t.open <= moment < t.close for t in others) < stalls for moment in moments)
