"""One route's map, drawn as on the screen."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from reportlab.lib.colors import toColor
from reportlab.platypus import Flowable

from solver.exports.calls import Call, line_of
from solver.exports.doors import parkings
from solver.exports.handover import Handover
from solver.exports.maps.backdrop import Backdrop, backdrop
from solver.exports.maps.features import WORLD_PIXELS, Feature, map_style, project, view_of
from solver.exports.pdf.fonts import BOLD, REGULAR
from solver.model import Route
from solver.model.directions import LatLon
from solver.model.words import printable

Point = tuple[float, float]

_POINTS_PER_PIXEL = 0.62  # paper holds finer detail than a screen
_RADIUS = 9.5
_LETTER = 11.0
_ARROW_SPACING = 120.0
_TOWN_SPACING = 65.0


class RouteMap(Flowable):  # type: ignore[misc]
    """All lengths in here are pixels of the same map on a screen."""

    def __init__(self, handover: Handover, route: Route, width: float, height: float) -> None:
        super().__init__()
        self._handover, self._colour = handover, toColor(handover.colour(route))
        self._calls = handover.calls(route)
        self._line = line_of(self._calls)
        self.width, self.height = width, height
        self._size = width / _POINTS_PER_PIXEL, self.height / _POINTS_PER_PIXEL
        self._box, self._zoom = view_of(self._line, *self._size)
        self._corner = project(self._box[:2])
        self._style = map_style()
        self._colours = {name: toColor(code) for name, code in self._style["light"].items()}
        self._taken: list[tuple[float, float, float, float]] = []

    def draw(self) -> None:
        pen, handover = self.canv, self._handover
        pen.scale(_POINTS_PER_PIXEL, _POINTS_PER_PIXEL)
        pen.setLineJoin(1)
        pen.setLineCap(1)
        under = Backdrop(False, [], [])
        if not handover.day.benchmark:
            under = backdrop(self._box, self._zoom, handover.streets)
        frame = pen.beginPath()
        frame.roundRect(0, 0, *self._size, 8)
        pen.setFillColor(self._colours["sea" if under.sea else "land"])
        pen.clipPath(frame, stroke=0, fill=1)
        self._draw_features(under.features)
        self._draw_route()
        marks = self._arrange_marks()
        self._draw_names(under.features)
        for call, at in reversed(marks):
            self._draw_mark(call, at)
        pen.setFont(REGULAR, 9)
        pen.setFillColor(self._colours["label"])
        pen.drawRightString(self._size[0] - 8, 6, " · ".join(under.credits))

    def _at(self, position: LatLon) -> Point:
        (x, y), scale = project(position), WORLD_PIXELS * 2**self._zoom
        return (x - self._corner[0]) * scale, (self._corner[1] - y) * scale

    def _paths(self, features: list[Feature]) -> list[str]:
        """The same as `_at` and `_path` give, for all their points at once."""
        lines = [line for _, _, own in features for line in own]
        degrees = np.fromiter(chain.from_iterable(chain.from_iterable(lines)), float)
        lat, lon = degrees.reshape(-1, 2).T
        x = lon / 360 + 0.5 - self._corner[0]
        y = self._corner[1] - 0.5 + np.arcsinh(np.tan(np.radians(lat.clip(-89, 89)))) / math.tau
        pixels = np.column_stack([x, y]).ravel() * (WORLD_PIXELS * 2**self._zoom)
        forms = (
            "".join(
                [
                    "0 0 m",
                    *("\n%.1f %.1f m" + " %.1f %.1f l" * (len(line) - 1) for line in own if line),
                ]
            )
            for _, _, own in features
        )
        return ("|".join(forms) % tuple(pixels.tolist())).split("|")

    def _stroke(self, path: str, colour: Any, width: float, dash: Sequence[float] = ()) -> None:
        self.canv.setStrokeColor(colour)
        self.canv.setLineWidth(width)
        self.canv.setDash(list(dash))
        self.canv.addLiteral(f"{path} S")

    def _fill(self, path: str, colour: Any) -> None:
        self.canv.setFillColor(colour)
        self.canv.addLiteral(f"{path} f*")

    def _draw_features(self, features: list[Feature]) -> None:
        style, roads = self._style, []
        lines_by_kind: dict[str, list[str]] = {}
        growth = style["road_growth_per_zoom"] ** (self._zoom - style["road_width_zoom"])
        for (kind, _, _), path in zip(features, self._paths(features), strict=False):
            if kind in style["areas"]:
                self._fill(path, self._colours[kind])
            elif kind in style["lines"]:
                lines_by_kind.setdefault(kind, []).append(path)
        for kind, paths in lines_by_kind.items():
            path, look = "\n".join(paths), style["lines"][kind]
            if look.get("road"):
                roads.append((path, self._colours[kind], look["width"] * growth))
            else:
                self._stroke(path, self._colours[kind], look["width"], look.get("dash", ()))
        for path, _, width in roads:
            self._stroke(path, self._colours["casing"], width + 1.6)
        for road in roads:
            self._stroke(*road)

    def _draw_route(self) -> None:
        points = [self._at(position) for position in self._line]
        self._stroke(_path([points]), self._colours["paper"], 6)
        self._stroke(_path([points]), self._colour, 3)
        due = _ARROW_SPACING / 2
        for (x, y), end in pairwise(points):
            length = math.dist((x, y), end)
            while due < length:
                dx, dy = (end[0] - x) / length, (end[1] - y) / length
                corners = ((due + 7, 0), (due - 5, 5.5), (due - 2, 0), (due - 5, -5.5))
                arrow = [(x + dx * on - dy * off, y + dy * on + dx * off) for on, off in corners]
                self._fill(_path([arrow]), self._colour)
                due += _ARROW_SPACING
            due -= length

    def _claim(self, x: float, y: float, width: float, height: float) -> bool:
        across, up = self._size
        if not (width / 2 <= x <= across - width / 2 and height / 2 <= y <= up - height / 2):
            return False
        for a, b, w, h in reversed(self._taken):  # the latest are the likeliest to be in the way
            if abs(x - a) < (width + w) / 2 and abs(y - b) < (height + h) / 2:
                return False
        self._taken.append((x, y, width, height))
        return True

    def _arrange_marks(self) -> list[tuple[Call, Point]]:
        """Paper has no zoom, so a mark that would be hidden moves aside, on a thin line."""
        firsts = (each[0] for each in parkings(self._calls, self._handover.words))
        calls = [call for call in firsts if call.stop.kind != "break"]
        depots = {call.stop.id: call for call in calls if call.stop.kind == "depot"}
        marks, side = [], 2 * _RADIUS
        for call in (*depots.values(), *(call for call in calls if call.stop.kind != "depot")):
            x, y = self._at(call.position)
            spots = (
                (x + ring * side * math.cos(turn), y + ring * side * math.sin(turn))
                for ring in (0, 1.1, 2.2, 3.3)
                for turn in (step * math.tau / 12 for step in range(12 if ring else 1))
            )
            spot = next((spot for spot in spots if self._claim(*spot, side, side)), (x, y))
            self._stroke(_path([[(x, y), spot]]), self._colours["ink"], 0.8)
            marks.append((call, spot))
        return marks

    def _draw_mark(self, call: Call, at: Point) -> None:
        pen, colours, (x, y) = self.canv, self._colours, at
        pen.setLineWidth(2.2)
        pen.setStrokeColor(colours["alarm"] if call.forbidden else self._colour)
        if call.number:
            # Dark on white stays legible on a printer without colour.
            pen.setFillColor(colours["paper"])
            pen.circle(x, y, _RADIUS, fill=1)
            pen.setFillColor(colours["ink"])
            pen.setFont(BOLD, _LETTER if call.number < 100 else 8.5)
            pen.drawCentredString(x, y - 3.8, str(call.number))
            return
        depot = call.stop.kind == "depot"
        pen.setFillColor(colours["ink" if depot else "bolt"])
        pen.roundRect(x - 10, y - 10, 20, 20, 4, stroke=not depot, fill=1)
        glyph = [(x + 7 * a, y - 7 * b) for a, b in self._style["house" if depot else "bolt"]]
        self._fill(_path([glyph]), colours["paper" if depot else "ink"])

    def _draw_names(self, features: list[Feature]) -> None:
        written = set()
        towns: dict[Point, Feature] = {}
        for town in (feature for feature in features if feature[0] in ("town", "place")):
            at = self._at(town[2][0][0])
            if all(math.dist(at, other) > _TOWN_SPACING for other in towns):
                towns[at] = town
        roads = [f for f in features[::-1] if self._style["lines"].get(f[0], {}).get("road")]
        close = self._zoom >= self._style["street_name_zoom"]
        for _, name, lines in (*towns.values(), *(roads if close else ())):
            if not name or name in written:
                continue
            width = self.canv.stringWidth(name, REGULAR, _LETTER)
            for (x, y), angle in _name_spots([self._at(point) for point in lines[0]], width):
                across, up = (abs(width * turn(angle)) for turn in (math.cos, math.sin))
                if self._claim(x, y, across + _LETTER, up + _LETTER):
                    written.add(name)
                    self._write(printable(name), x, y, angle)
                    break

    def _write(self, name: str, x: float, y: float, angle: float) -> None:
        pen = self.canv
        pen.saveState()
        pen.translate(x, y)
        pen.rotate(math.degrees(angle))
        pen.setFont(REGULAR, _LETTER)
        pen.setStrokeColor(self._colours["land"])
        pen.setFillColor(self._colours["label"])
        pen.setLineWidth(2.5)
        pen.saveState()
        pen.drawCentredString(0, -3.8, name, mode=1)  # its outline, as a halo
        pen.restoreState()
        pen.drawCentredString(0, -3.8, name)
        pen.restoreState()


def _path(lines: Iterable[Iterable[Point]]) -> str:
    """PDF's own path operators. ReportLab's path objects are too slow for a city's streets."""
    moves = (" l ".join(f"{x:.1f} {y:.1f}" for x, y in line) + " l" for line in lines)
    return "\n".join(["0 0 m", *(move.replace(" l", " m", 1) for move in moves if move != " l")])


def _name_spots(points: list[Point], width: float) -> list[tuple[Point, float]]:
    """Where a name may stand, and its slope: by a town, or by a street that is straight."""
    (x, y), (last_x, last_y) = points[0], points[-1]
    if len(points) == 1:
        aside = width / 2 + 17
        return [
            ((x + a, y + b), 0) for a, b in ((0, 0), (0, -18), (0, 18), (aside, 0), (-aside, 0))
        ]
    chord = math.dist(points[0], points[-1])
    if chord < 0.6 * width or sum(math.dist(*part) for part in pairwise(points)) > 1.01 * chord:
        return []
    upright = (math.atan2(last_y - y, last_x - x) + math.pi / 2) % math.pi - math.pi / 2
    # Beside the street, so as not to hide a route along it.
    middle = (x + last_x) / 2 - 9 * math.sin(upright), (y + last_y) / 2 + 9 * math.cos(upright)
    return [(middle, upright)]
