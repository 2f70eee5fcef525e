"""A plan as drivers see it: each route as a list of calls, with what to do at each."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from solver.arcs.directions import directions_for
from solver.exports.briefing import Briefing, is_flat, places_of, source_in_words
from solver.exports.calls import Call
from solver.exports.doors import doors
from solver.exports.links import navigation_link
from solver.exports.maps.features import Streets
from solver.model import (
    Arcs,
    Cancelled,
    Customer,
    Day,
    InputError,
    Place,
    Plan,
    Report,
    Route,
    Unassigned,
)
from solver.model.clock import format_clock
from solver.model.colours import PALETTE, van_colours
from solver.model.directions import Directions, LatLon, Leg
from solver.model.words import DATE_AS_NAME, Words, tr
from solver.model.working_day import working_day
from solver.regions import region_for


@dataclass(frozen=True)
class Handover:
    """All that an export is made from. Without directions, legs are straight lines."""

    day: Day
    plan: Plan = field(default_factory=lambda: Plan(cost=0, feasible=True, routes=()))
    directions: Directions | None = None
    language: str = "en"
    separator: str = ","
    streets: Streets | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    navigator: str = "google"
    with_turns: bool = False  # on the sheets and the phone pages
    with_signatures: bool = False  # room for them on the sheets
    office_phone: str = ""  # for the phone pages' messages
    languages: Mapping[str, str] = field(
        default_factory=dict
    )  # by van, where drivers have their own
    arcs: Arcs | None = None  # the day's, if they are at hand
    whole: "Handover | None" = None  # what this is one van's part of

    def __post_init__(self) -> None:
        object.__setattr__(self, "day", working_day(self.day))

    @cached_property
    def words(self) -> Words:
        return Words(self.language)

    def calls(self, route: Route) -> list[Call]:
        self.check_cancel()
        known, calls = self._calls.get(route.vehicle, (None, []))
        if known is not route:
            legs = (self.directions or {}).get(route.vehicle) or tuple(_straight_legs(route))
            calls = list(self.briefing.calls(route, legs))
            self._calls[route.vehicle] = route, calls
        return calls

    def for_van(self, van: str) -> Self:
        """The part that one driver is given. It names no other van's customers."""
        route = next((route for route in self.plan.routes if route.vehicle == van), None)
        if route is None:
            raise InputError(tr("the plan has no route for the van {!r}", van))
        own = set(route.customers)
        customers = tuple(customer for customer in self.day.customers if customer.id in own)
        part = {"routes": (route,), "unassigned": (), "feasible": not self.warning(route)}
        return replace(
            self,
            day=self.day.model_copy(update={"customers": customers}),
            plan=self.plan.model_copy(update=part),
            language=self.languages.get(van, self.language),
            whole=self.whole or self,
        )

    def unserved(self) -> list[tuple[Unassigned, Customer | None]]:
        orders = {customer.id: customer for customer in self.day.customers}
        return [(left, orders.get(left.id)) for left in self.plan.unassigned]

    def warning(self, route: Route | None = None) -> str:
        """Why a route, or the whole plan, must not be driven. Empty if it may be."""
        if route and not _usable(route):
            return self.words("DO NOT DRIVE: this route breaks a limit.")
        routes_usable = all(map(_usable, self.plan.routes))
        # A plan file may say that the plan is infeasible without saying which route is.
        unexplained = routes_usable and not self.plan.feasible
        if unexplained or not (route or routes_usable):
            return self.words("DO NOT DRIVE: this plan breaks a limit.")
        return ""

    def colour(self, route: Route) -> str:
        return self._colours.get(route.vehicle, PALETTE[-1])

    def driver(self, route: Route) -> str:
        return self._drivers.get(route.vehicle, "")

    def title(self, route: Route) -> str:
        return " · ".join(dict.fromkeys(filter(None, (route.vehicle, self.driver(route)))))

    @property
    def dated_name(self) -> str:
        """The date, and the day's name where that says more."""
        date = self.words.date(self.day.date) if self.day.date else ""
        is_date = self.day.name in date or (date and DATE_AS_NAME.fullmatch(self.day.name))
        name = "" if is_date else self.day.name
        return " · ".join(filter(None, (date, name)))

    def summary(self, route: Route) -> str:
        count = sum(call.number is not None for call in doors(self.calls(route), self.words))
        hours = f"{format_clock(route.stops[0].departure)}–{format_clock(route.end)}"
        stops = self.words.plural("{count} stop", "{count} stops", count)
        return f"{hours} · {stops} · {self.words.number(route.km)} km"

    def cash_advice(self, route: Route) -> str:
        cash, currency = sum(call.cash for call in self.calls(route)), self.day.costs.currency
        return self.words("Cash to hand in: {:.2f} {}", cash, currency) if cash else ""

    def sources(self, *routes: Route) -> str:
        """A sentence on where these routes' figures came from."""
        used = dict.fromkeys(stop.source for route in routes for stop in route.stops)
        named = " / ".join(source_in_words(source, self.words) for source in used if source)
        return self.words("Times, distances and charge: {}.", named) if named else ""

    def turns(self, call: Call) -> list[str]:
        """Each turn on the way to a call, with how far to drive after it."""
        return [
            f"{turn.text} ({self.words.distance(turn.metres)})" if turn.metres >= 1 else turn.text
            for turn in call.leg.turns
        ]

    def link(self, position: LatLon) -> str:
        """An address that starts navigation on a phone. It holds the position alone."""
        return "" if self.day.benchmark else navigation_link(position, self.navigator)

    def check_cancel(self) -> None:
        if self.cancel.is_set():
            raise Cancelled(tr("The export was stopped"))

    def once[T](self, work: Callable[["Handover"], T]) -> T:
        """Work something out for the whole plan, once for all its vans' files."""
        whole = self.whole or self
        if work not in whole._results:
            whole._results[work] = work(whole)
        result: T = whole._results[work]
        return result

    @cached_property
    def places(self) -> dict[tuple[str, str], Place]:
        """By kind and id."""
        return places_of(self.day)

    @cached_property
    def briefing(self) -> Briefing:
        whole = self.whole or self
        return Briefing(whole.day, whole.plan, self.words, self.streets)

    @cached_property
    def _colours(self) -> dict[str, str]:
        return van_colours(self.day)

    @cached_property
    def _drivers(self) -> dict[str, str]:
        return {van: vehicle.driver for van, vehicle in self.day.vans.items()}

    @cached_property
    def _calls(self) -> dict[str, tuple[Route | None, list[Call]]]:
        return {}

    @cached_property
    def _results(self) -> dict[object, Any]:
        return {}


def handover_for(
    day: Day,
    plan: Plan,
    language: str = "en",
    *,
    languages: Mapping[str, str] | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Handover:
    """A plan with its streets and turns, where the day has roads."""
    languages, directions = dict(languages or {}), dict[str, tuple[Leg, ...]]()
    for own in {language, *languages.values()}:
        routes = [route for route in plan.routes if languages.get(route.vehicle, language) == own]
        part = plan.model_copy(update={"routes": tuple(routes)})
        directions |= directions_for(day, part, own, report=report, cancel=cancel)
    streets = region_for(day, report=report, cancel=cancel)
    return Handover(
        day,
        plan,
        directions,
        language,
        streets=streets,
        cancel=cancel or threading.Event(),
        languages=languages,
    )


def _usable(route: Route) -> bool:
    return route.feasible and not any(map(is_flat, route.stops))


def _straight_legs(route: Route) -> Iterator[Leg]:
    before = route.stops[0].lat, route.stops[0].lon
    for stop in route.stops:
        here = stop.parked_at or (stop.lat, stop.lon)
        yield Leg() if here == before else Leg(line=(before, here))
        before = here
