"""Each van's state of charge through the day."""

from itertools import pairwise

import numpy as np

from gui.panels.chart import Point
from gui.panels.curves import Curve, CurvesPanel, break_times, time_range
from gui.panels.findings import Risks
from gui.panels.key import Entry
from gui.panels.scales import PERCENT
from gui.state.document import Document
from solver.model import Arcs, Day, Plan, Route
from solver.model.colours import van_colours
from solver.model.words import tr

MOST_BANDS = 12  # more would hide each other, so then only the selected van has one
MARGIN = 0.06
HEIGHT_SHARE = 0.3  # of the chart
LEAST_HEIGHT_METRES = 200  # for that share, so that a flat town looks flat


class BatteryPanel(CurvesPanel):
    limits = ("battery", "flat", "charger", "energy")

    def __init__(self, document: Document, risks: Risks) -> None:
        super().__init__(document, tr("Plan the day to see each van's battery through the day."))
        self.chart.y_scale = PERCENT
        self._risks = risks
        risks.changed.connect(self.invalidate)

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        routes = [route for route in plan.routes if route.stops[0].soc_departure is not None]
        if not routes:
            return tr("No van in this plan has a battery.")
        self.chart.clear()
        chart, inks, vans = self.chart, self.chart.inks, day.vans
        selected, _ = self.selected(plan)
        in_focus = [route for route in routes if route is selected] or routes
        left, right = time_range(routes)
        reserves = sorted({vans[route.vehicle].min_soc for route in in_focus})
        reserve = tr("{:and}", [f"{share:.0%}" for share in reserves[:3]])
        entries = [Entry(tr("Reserve {reserve}", reserve=reserve), inks.broken, "dashes")]
        chart.lines([(left, share, right, share) for share in reserves], inks.broken, 1, True)

        entries += self._draw_height(day, in_focus[0])
        banded = self._draw_bands(day, in_focus) if len(in_focus) <= MOST_BANDS else []
        if banded:
            entries.append(Entry(tr("9 of 10 simulated days"), inks.faded(inks.muted)))
        charges = [
            (*_corners(route, index)[1], *_corners(route, index)[2])
            for route in in_focus
            for index, stop in enumerate(route.stops)
            if stop.charged
        ]
        if charges:
            entries.append(Entry(tr("Charging"), inks.charging))
            chart.lines(charges, inks.charging, 9 if len(charges) < 40 else 3)

        curves = [self._curve(day, route) for route in routes]
        self.draw_curves(day, plan, curves, entries)
        levels = [level for curve in curves for _, level in curve.points]
        lowest = min(0.0, *levels, *(level for _, level in banded))
        chart.frame((left, right), (lowest - MARGIN, 1 + MARGIN))
        return None

    def _curve(self, day: Day, route: Route) -> Curve:
        """With the low point of each pass, where the way is at its highest."""
        stops, arcs = route.stops, self.document.state.arcs
        corners = [_corners(route, index) for index in range(len(stops))]
        passes = {n: s.soc_lowest for n, s in enumerate(stops) if n and s.soc_lowest is not None}
        profile = height_profile(day, arcs, route) if passes and arcs else []
        for index, lowest in passes.items():
            left, arrives = corners[index - 1][-1][0], corners[index][0][0]
            way = [(metres, time) for time, metres in profile if left < time < arrives]
            corners[index - 1].append((max(way)[1] if way else (left + arrives) / 2, lowest))
        return Curve(route, corners)

    def _draw_height(self, day: Day, route: Route) -> list[Entry]:
        """The ground under one van, along the foot of the chart."""
        arcs = self.document.state.arcs
        profile = height_profile(day, arcs, route) if arcs else []
        if not profile:
            return []
        low, high = min(metres for _, metres in profile), max(metres for _, metres in profile)
        scale = HEIGHT_SHARE / max(high - low, LEAST_HEIGHT_METRES)
        ground = [(time, (metres - low) * scale) for time, metres in profile]
        inks = self.chart.inks
        self.chart.band([(ground[0][0], -MARGIN), (ground[-1][0], -MARGIN)], ground, inks.muted)
        words = tr(
            "Height of {vehicle}, {low:,.0f} to {high:,.0f} m",
            vehicle=route.vehicle,
            low=low,
            high=high,
        )
        return [Entry(words, inks.faded(inks.muted))]

    def _draw_bands(self, day: Day, routes: list[Route]) -> list[Point]:
        """Draw the simulation's bands, if there is one, and return their lower edges."""
        simulation = self._risks.simulation
        if simulation is None:
            return []
        by_van, colours = {van.vehicle: van for van in simulation.vans}, van_colours(day)
        lower_edges = []
        for route in routes:
            # Drawn at the planned times, so that the band lies around its curve.
            corners = [
                (time, band)
                for index, risk in enumerate(by_van[route.vehicle].stops)
                for (time, _), band in zip(
                    _corners(route, index),
                    [risk.soc_arrival] * 2 + [risk.soc_departure] * 2,
                    strict=False,
                )
                if band is not None
            ]
            low = [(time, band.low) for time, band in corners]
            self.chart.band(low, [(t, band.high) for t, band in corners], colours[route.vehicle])
            lower_edges += low
        return lower_edges


def height_profile(day: Day, arcs: Arcs, route: Route) -> list[Point]:
    """Clock times and the van's height then. Empty on a day without hills."""
    if arcs.heights is None:
        return []
    point_at = {(point.lat, point.lon): index for index, point in enumerate(day.points)}
    profile: list[Point] = []
    for before, stop in pairwise(stop for stop in route.stops if stop.kind != "break"):
        origin, destination = (point_at.get((end.lat, end.lon)) for end in (before, stop))
        if origin is not None and destination is not None:
            metres = arcs.heights(origin, destination)
            left = max(before.departure, stop.arrival - stop.drive_seconds)
            times = np.linspace(left, stop.arrival, len(metres))
            profile += zip(times.tolist(), metres.tolist(), strict=True)
    return profile


def charge_at(route: Route, time: float) -> float | None:
    """The point of a van's curve at a time. None for a van without a battery."""
    if route.stops[0].soc_departure is None:
        return None
    points = (point for index in range(len(route.stops)) for point in _corners(route, index))
    times, levels = zip(*points, strict=True)
    return float(np.interp(time, times, levels))


def _corners(route: Route, index: int) -> list[Point]:
    """The charge on arrival, at the start and end of charging, and on leaving."""
    stop = route.stops[index]
    before, after = stop.soc_arrival or 0.0, stop.soc_departure or 0.0
    if stop.kind == "break":
        return [(time, before) for time in break_times(route, index)]
    times = (stop.arrival, stop.start, stop.start + stop.charge_seconds, stop.departure)
    return list(zip(times, (before, before, after, after), strict=True))
