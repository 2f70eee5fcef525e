"""Make backdrop.npz from the sources named in CREDITS.md.

python make_backdrop.py WORLD_ATLAS_FOLDER cities5000.json backdrop.npz
"""

import json
import sys
from collections import Counter
from pathlib import Path

import numpy as np

STEPS_PER_DEGREE = 500  # about as fine as world-atlas itself
MERCATOR_SOUTH = -84


def read_topology(path, name):
    """A TopoJSON file's arcs as (lat, lon) arrays, and each ring as a list of arc numbers."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [(np.cumsum(arc, axis=0) * scale + shift)[:, ::-1] for arc in topology["arcs"]]
    rings = []
    for shape in topology["objects"][name]["geometries"]:
        polygons = shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
        rings += [ring for polygon in polygons for ring in polygon]
    return arcs, rings


def land(path):
    arcs, rings = read_topology(path, "land")
    for ring in rings:
        points = np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring])
        if points[:, 0].min() < MERCATOR_SOUTH:
            continue
        # The source is spherical: its rings jump across the 180th meridian.
        points[:, 1] = np.unwrap(points[:, 1], period=360)
        points[:, 1] -= 360 * round(points[:, 1].mean() / 360)
        yield points


def borders(path):
    arcs, rings = read_topology(path, "countries")
    uses = Counter(n if n >= 0 else ~n for ring in rings for n in ring)
    return [arcs[n] for n, count in uses.items() if count > 1]


def packed(name, lines):
    """Differences between neighbours compress far better than positions."""
    steps = np.rint(np.concatenate(lines) * STEPS_PER_DEGREE).astype(np.int32)
    return {
        name: np.diff(steps, axis=0, prepend=np.int32(0)).T.copy(),
        f"{name}_lengths": np.array([len(line) for line in lines], np.int32),
    }


def towns(path):
    found = json.loads(path.read_text(encoding="utf-8")).values()
    found = sorted(found, key=lambda town: -town["population"])
    positions = np.array([(town["latitude"], town["longitude"]) for town in found])
    return {
        "towns": np.rint(positions * STEPS_PER_DEGREE).astype(np.int32).T.copy(),
        "town_names": np.frombuffer("\n".join(t["name"] for t in found).encode(), np.uint8),
    }


if __name__ == "__main__":
    atlas, cities, target = map(Path, sys.argv[1:])
    np.savez_compressed(
        target,
        format=1,
        steps_per_degree=STEPS_PER_DEGREE,
        **packed("land", list(land(atlas / "land-10m.json"))),
        **packed("borders", borders(atlas / "countries-10m.json")),
        **towns(cities),
    )
