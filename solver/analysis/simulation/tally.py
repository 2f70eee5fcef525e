"""One van's simulated days, summed up stop by stop and put in words."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from solver.analysis.simulation.bands import Bands
from solver.analysis.simulation.random_costs import Outcome, prices
from solver.analysis.simulation.random_days import Flags
from solver.analysis.simulation.random_drive import Passage
from solver.analysis.simulation.risk import Band, StopRisk, VanRisk
from solver.engine import VehicleType
from solver.engine.features import TOLERANCE
from solver.engine.features.charging import charging_bill
from solver.model import Route, Stop
from solver.model.clock import MINUTE
from solver.model.words import tr

_WORTH_A_MENTION = 0.05


class Tally:
    """Keeps running totals only, so that memory does not grow with the length of a route."""

    def __init__(self, fleet: VehicleType, route: Route, runs: int, bands: Bands) -> None:
        self.fleet, self.route = fleet, route
        self.stops: list[
            tuple[float, float]
        ] = []  # the chances of being late and under the reserve
        self._bands, self._levels_noted = bands, list[int]()
        self.outcome = Outcome(fleet, route, runs)
        self.trouble_at = np.full(runs, -1)  # the stop at which each day first goes wrong
        self._first_open = len(fleet.state.done) if fleet.state else 0
        self._lowest_ahead = self.outcome.lowest_percent  # done stops are history, not risk
        self.too_late: Flags = np.zeros(runs, dtype=np.bool_)

    def add(self, passage: Passage) -> None:
        stop, costs = self.route.stops[len(self.stops)], self.fleet.costs
        self._note_end(passage)
        late = 0.0 if passage.late is None else float((passage.late > 0).mean())
        if passage.late is not None and late:
            minutes = passage.late / MINUTE
            self.outcome.paid += prices(costs.lateness, "lateness", minutes)
            self._note_delay(minutes > costs.lateness.ceiling + TOLERANCE)
        if passage.too_late is not None:
            self._note_delay(passage.too_late)
        if len(self.stops) == len(self.route.stops) - 1:
            self._note_delay(self.outcome.overtime_minutes > costs.overtime.ceiling + TOLERANCE)
        self._pay_for_charge(stop, passage)
        uses_charge = stop.kwh > 0 or stop.soc_lowest is not None
        under_reserve = self._note_level(passage) if uses_charge else 0.0
        self._note_figures(passage)
        self.stops.append((late, under_reserve))

    def risk(self) -> VanRisk:
        reserve, troubled = 100 * self.fleet.vehicle.min_soc, self.trouble_at[self.trouble_at >= 0]
        risk = VanRisk(
            vehicle=self.route.vehicle,
            under_reserve=float((self._lowest_ahead < reserve - TOLERANCE).mean()),
            flat=float((self._lowest_ahead < -TOLERANCE).mean()),
            overtime=float((self.outcome.overtime_minutes > TOLERANCE).mean()),
            too_late=float(self.too_late.mean()),
            trouble=len(troubled) / len(self.trouble_at),
            weak_point=int(np.bincount(troubled).argmax()) if len(troubled) else None,
            stops=tuple(self._stop_risks()),
            sentence="",
        )
        return replace(risk, sentence=self._sentence(risk))

    def _note_end(self, passage: Passage) -> None:
        outcome, fleet = self.outcome, self.fleet
        stops = outcome.route.stops
        if fleet.vehicle.returns and stops[1:] and stops[-1].kind == "depot":
            outcome.end, outcome.end_level = passage.arrival, passage.level_in
            return
        outcome.end = np.maximum(outcome.end, passage.departure)
        outcome.end_level = passage.level_out
        if fleet.state and not fleet.state.finished and len(self.stops) < self._first_open:
            outcome.end = np.maximum(outcome.end, fleet.state.time)
            outcome.end_level = np.full_like(outcome.end, fleet.start_level)

    def _note_level(self, passage: Passage) -> float:
        if not self.fleet.battery:
            return 0.0
        percent = 100 * passage.lowest / self.fleet.battery
        under = percent < 100 * self.fleet.vehicle.min_soc - TOLERANCE
        self.outcome.lowest_percent = np.minimum(self.outcome.lowest_percent, percent)
        if len(self.stops) >= self._first_open:
            self._lowest_ahead = np.minimum(self._lowest_ahead, percent)
            self.trouble_at[under & (self.trouble_at < 0)] = len(self.stops)
        return float(under.mean())

    def _note_delay(self, too_late: Flags) -> None:
        if len(self.stops) >= self._first_open:
            self.too_late |= too_late
            self.trouble_at[too_late & (self.trouble_at < 0)] = len(self.stops)

    def _pay_for_charge(self, stop: Stop, passage: Passage) -> None:
        if stop.charger:
            price = charging_bill(self.fleet.problem, [stop.model_copy(update={"charged": 1.0})])
            is_done = len(self.stops) < self._first_open
            kwh = stop.charged if is_done else passage.level_out - passage.level_in
            self.outcome.paid += price * kwh

    def _note_figures(self, passage: Passage) -> None:
        self._bands.add(passage.arrival, passage.departure)
        levels = [passage.level_in, passage.level_out] if self.fleet.battery else []
        if passage.level_out is passage.level_in:
            del levels[1:]
        for level in levels:
            self._bands.add(level / self.fleet.battery)
        self._levels_noted.append(len(levels))

    def _stop_risks(self) -> Iterator[StopRisk]:
        bands = iter(self._bands)
        for stop, chances, levels in zip(
            self.route.stops, self.stops, self._levels_noted, strict=True
        ):
            arrival, departure, *socs = islice(bands, 2 + levels)
            ends = (socs[0], socs[-1]) if socs else (None, None)
            yield StopRisk(stop.id, stop.kind, stop.name, *chances, arrival, departure, *ends)

    def _sentence(self, risk: VanRisk) -> str:
        if self._first_open == len(risk.stops):
            return tr("{van} has finished its day.", van=risk.vehicle)
        home = {"van": risk.vehicle, "days": home_days(risk.flat)}
        sentences = [tr("{van} gets home on {days} of 100 days.", **home)]
        if risk.weak_point is not None:
            weak = risk.stops[risk.weak_point]
            sentences = [
                tr(
                    "{van} gets home on {days} of 100 days; its weak point is the leg to {name}.",
                    name=weak.name or weak.id,
                    **home,
                )
            ]
        if risk.under_reserve:
            sentences.append(
                tr("It goes under the reserve on {days}.", days=days_of(risk.under_reserve))
            )
        latest = max(risk.stops[self._first_open :], key=lambda stop: stop.late)
        if latest.late >= _WORTH_A_MENTION:
            name, days = latest.name or latest.id, days_of(latest.late)
            sentences.append(tr("It is late at {name} on {days}.", name=name, days=days))
        if risk.overtime >= _WORTH_A_MENTION:
            sentences.append(tr("It has overtime on {days}.", days=days_of(risk.overtime)))
        return " ".join(sentences)


def days_of(share: float) -> str:
    """A chance in words. Rounding never turns "seldom" into "never"."""
    count = round(100 * share)
    if count == 0 and share > 0:
        return tr("fewer than 1 of 100 days")
    if count == 100 and share < 1:
        return tr("more than 99 of 100 days")
    return tr("{count} of 100 days", count=count)


def home_days(flat: float, *, bare: bool = False) -> str:
    """On how many days of 100 a van gets home. It is rounded down, and never certain."""
    tenths = min(math.floor(1000 * (1 - flat) + 1e-6), 999)
    figure = tr("{:g}", tenths / 10 if tenths >= 980 else tenths // 10)
    return figure if bare or not is_sure(flat) else tr("at least {}", figure)


def is_sure(flat: float) -> bool:
    return flat <= 0.001 + 1e-9


def summary_of(trouble_free: float, planned: float, mean: float, band: Band, currency: str) -> str:
    return tr(
        "Every van keeps its reserve and its time limits on {days}. The day is planned at "
        "{planned} and costs {mean:,.2f} on average; on 9 days of 10 it costs from {low:,.2f} to "
        "{high:,.2f}.",
        days=days_of(trouble_free),
        planned=tr("{amount:,.2f} {currency}", amount=planned, currency=currency).rstrip(),
        mean=mean,
        low=band.low,
        high=band.high,
    )
