"""What Voltplan knows of the world before it has any region: where the land and the towns are."""

import io
from dataclasses import dataclass
from functools import cache
from importlib import resources

import numpy as np
from numpy.typing import NDArray

from solver.regions.geometry import Line


@dataclass(frozen=True)
class Towns:
    """Those of over 5,000 people, the largest first."""

    names: list[str]
    other_names: list[str]  # joined by "|"
    countries: list[str]
    positions: Line


@cache
def towns() -> Towns:
    backdrop, more = _arrays("map/backdrop.npz"), _arrays("towns.npz")
    countries = _lines(more["country_names"])
    return Towns(
        _lines(backdrop["town_names"]),
        _lines(more["other_names"]),
        [countries[index] for index in more["countries"].tolist()],
        backdrop["towns"].T / backdrop["steps_per_degree"],
    )


def coasts() -> list[Line]:
    """Rings round all land, right to about a kilometre."""
    backdrop = _arrays("map/backdrop.npz")
    points = np.cumsum(backdrop["land"].T, axis=0) / backdrop["steps_per_degree"]
    return np.split(points, np.cumsum(backdrop["land_lengths"])[:-1])


def _arrays(name: str) -> dict[str, NDArray[np.int32]]:
    with np.load(io.BytesIO(resources.files("resources").joinpath(name).read_bytes())) as file:
        return dict(file)


def _lines(text: NDArray[np.int32]) -> list[str]:
    return text.tobytes().decode("utf-8").split("\n")


def country_at(lat: float, lon: float) -> str:
    """The English name of the country that the nearest town lies in."""
    known = towns()
    east = ((known.positions[:, 1] - lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    return known.countries[int(np.argmin(np.hypot(known.positions[:, 0] - lat, east)))]
