"""Geofabrik's list of extracts, and the smallest of them that cover a circle.

The list gives no sizes, so an extract's area stands for its size. Its tree is not relied on: some
provinces are in no smaller extract than their country, and some extracts span several countries.
"""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urljoin, urlsplit

import numpy as np
from numpy.typing import NDArray

from solver import web
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import world
from solver.regions.file_server import small_file
from solver.regions.geometry import METRES_PER_DEGREE, Circle, Line

INDEX_FILE = "index-v1.json"
_PUBLISHER = "download.geofabrik.de"
_SAMPLES_ACROSS = 201  # so that a strip a hundredth of the radius wide is noticed
# Neighbouring outlines do not quite meet. So little land, so near them, forces no larger extract.
_SEAM_SHARE, _SEAM_KM = 0.01, 1.0
_PARENT_SHARE = 0.25

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Extract:
    name: str
    url: str
    rings: list[Line]
    is_continent: bool

    @property
    def area(self) -> float:
        """In square degrees at the equator. Holes count too, which is near enough."""
        sums = (np.diff(r[:, 1]) @ np.sin(np.radians(r[1:, 0] + r[:-1, 0]) / 2) for r in self.rings)
        return math.degrees(sum(map(abs, sums)))


def fetch_catalogue(server: str, job: JobControl) -> list[Extract]:
    server = web.checked_url(server, tr("the map server"))
    return read_catalogue(small_file(f"{server}/{INDEX_FILE}", job), server)


def read_catalogue(content: bytes, server: str) -> list[Extract]:
    """A mirror's copy of the list still names Geofabrik; its files are taken from the mirror."""
    extracts = []
    try:
        for feature in json.loads(content)["features"]:
            about, shape = feature["properties"], feature.get("geometry")
            if not (shape and (url := about.get("urls", {}).get("pbf"))):
                continue
            parts = shape["coordinates"]
            polygons = parts if shape["type"] == "MultiPolygon" else [parts]
            rings = [np.array(ring, float)[:, 1::-1] for polygon in polygons for ring in polygon]
            if urlsplit(url).hostname == _PUBLISHER:
                url = urlsplit(url).path.lstrip("/")
            url = urljoin(f"{server}/", url)
            extracts.append(Extract(_name(about["name"]), url, rings, not about.get("parent")))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise web.ServiceError(
            tr(
                "{host} did not send a list of maps. If this network asks you to sign in, do that "
                "in a browser and try again",
                host=web.host_of(server),
            )
        ) from None
    return extracts


def covering(extracts: Sequence[Extract], circle: Circle) -> list[Extract]:
    """The least in all that hold the circle's land, the one that holds most of it first."""
    lats, lons = _samples(circle)
    masks = {e: mask for e in extracts if (mask := _inside(e.rings, lats, lons)).any()}
    middle = lons.size // 2
    is_land = _inside(world.coasts(), lats, lons)
    # A continent is taken only for land that lies in nothing else, as some islands do. The rough
    # coastline may put a port at sea, so there the land nearest to the middle decides.
    smaller = {extract: mask for extract, mask in masks.items() if not extract.is_continent}
    heart = _nearest_land(is_land, circle)
    if heart is None or any(mask[middle] or mask[heart] for mask in smaller.values()):
        masks = smaller
    # Outlines reach well out to sea, and a smaller island than the coastline knows is still wanted.
    is_land[middle] = True
    holders = np.array(list(masks.values()), bool).reshape(len(masks), lons.size)
    wanted = is_land & holders.any(axis=0)
    if not wanted.any():
        raise InputError(tr("no map covers this place; move the circle onto land"))
    wanted &= ~_seams(list(masks), holders, wanted, circle)
    needs = np.unique(holders[:, wanted], axis=1).T
    candidates = list(masks)
    chosen = [candidates[n] for n in _cheapest(needs, [e.area for e in candidates])[1]]
    return sorted(
        chosen, key=lambda e: (not masks[e][middle], -np.count_nonzero(masks[e] & is_land))
    )


def _nearest_land(is_land: Mask, circle: Circle) -> int | None:
    """The sample of land nearest to the middle. A town's island may be too small to have one."""
    lats, lons = _samples(circle)
    north = np.repeat(lats - circle.lat, _SAMPLES_ACROSS)
    east = (lons.ravel() - circle.lon) * math.cos(math.radians(circle.lat))
    if is_land.any():
        return int(np.argmin(np.where(is_land, np.hypot(north, east), np.inf)))
    has_town = any(map(circle.holds, world.towns().positions.tolist()))
    return lons.size // 2 if has_town else None


def _seams(extracts: list[Extract], holders: Mask, wanted: Mask, circle: Circle) -> Mask:
    """The samples between smaller outlines that do not quite meet, which only their parent holds.

    A neighbour that the circle just reaches is no parent: most of its part is its own.
    """
    steps = max(round(_SEAM_KM / circle.km * (_SAMPLES_ACROSS - 1) / 2), 1)
    held, seams = np.zeros((2, len(wanted)), bool)
    for index in sorted(range(len(extracts)), key=lambda n: extracts[n].area):
        part = wanted & holders[index]
        own = part & ~held
        is_slight = own.sum() <= min(_SEAM_SHARE * wanted.sum(), _PARENT_SHARE * part.sum())
        if is_slight and not (own & ~_grown(held, steps)).any():
            seams |= own
        held |= holders[index]
    return np.asarray(seams)


def _grown(mask: Mask, steps: int) -> Mask:
    grid = mask.reshape(_SAMPLES_ACROSS, _SAMPLES_ACROSS)
    for _ in range(steps):
        padded = np.pad(grid, 1)
        grid = grid | padded[:-2, 1:-1] | padded[2:, 1:-1] | padded[1:-1, :-2] | padded[1:-1, 2:]
    return grid.ravel()


def _cheapest(needs: Mask, costs: list[float], limit: float = math.inf) -> tuple[float, list[int]]:
    """The cheapest columns that leave no row without one, if they cost less than the limit."""
    if not len(needs):
        return 0.0, []
    best: tuple[float, list[int]] = math.inf, []
    options = np.flatnonzero(needs[np.argmin(needs.sum(axis=1))]).tolist()
    for option in sorted(options, key=costs.__getitem__):
        if (left := min(limit, best[0]) - costs[option]) > 0:
            cost, rest = _cheapest(needs[~needs[:, option]], costs, left)
            if cost < left:
                best = cost + costs[option], [option, *rest]
    return best


def _samples(circle: Circle) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Rows of points from rim to rim: each row's latitude, and its points' longitudes."""
    steps = np.linspace(-1, 1, _SAMPLES_ACROSS)
    radius = circle.km * 1000 / METRES_PER_DEGREE
    lats = circle.lat + radius * steps
    half_widths = radius * np.sqrt(1 - steps**2) / np.cos(np.radians(lats)).clip(0.01)
    return lats, circle.lon + np.outer(half_widths, steps)


def _inside(rings: Sequence[Line], lats: NDArray[np.float64], lons: NDArray[np.float64]) -> Mask:
    """By the even-odd rule, for all samples in one flat array."""
    inside = np.zeros(lons.shape, bool)
    starts, ends = (np.concatenate([r[cut] for r in rings]) for cut in (np.s_[:-1], np.s_[1:]))
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    near = (high[:, 0] >= lats[0]) & (low[:, 0] <= lats[-1])
    if near.any() and low[near, 1].min() <= lons.max() and high[near, 1].max() >= lons.min():
        starts, ends = starts[near], ends[near]
        for row, lat in enumerate(lats):
            cut = (starts[:, 0] > lat) != (ends[:, 0] > lat)
            a, b = starts[cut], ends[cut]
            crossings = a[:, 1] + (lat - a[:, 0]) / (b[:, 0] - a[:, 0]) * (b[:, 1] - a[:, 1])
            inside[row] = np.searchsorted(np.sort(crossings), lons[row]) % 2
    return inside.ravel()


def _name(text: str) -> str:
    """Some hold a line break in HTML, and the American states are listed as "us/new-york"."""
    name = re.sub(r"\s*<[^>]*>\s*", " ", text)
    return name.removeprefix("us/").replace("-", " ").title() if name.startswith("us/") else name
