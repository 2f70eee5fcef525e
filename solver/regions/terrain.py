"""The height of a region's ground, cut from tiles of one degree such as N47E009.hgt.gz."""

import gzip
import math
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from solver.model import InputError
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions.manifest import DamagedRegion
from solver.regions.results import Box

FORMAT = 1
FILE_NAME = "terrain.npz"
# The tiles' makers require these; resources/map/CREDITS.md has each in its own wording.
CREDIT = (
    "Heights: Mapzen terrain tiles, from the U.S. Geological Survey, NOAA (ETOPO1), Copernicus "
    "(EU-DEM), ArcticDEM, © Geoscience Australia, © offene Daten Österreichs, the Government of "
    "Canada, INEGI, © Land Information New Zealand, © Kartverket and © Environment Agency"
)

VOID = -32768
_CELLS_PER_DEGREE = (3600, 1200)  # of tiles at 1″ and at 3″
_COARSER_STEPS = (1, 3, 6, 12, 24, 48, 120, 240, 1200)  # in arc seconds; each divides a degree
_MOST_CELLS = 30_000_000  # 60 MB in memory
_MARGIN_DEGREES = 0.005
# The tiles hold the sea bed, where a road on a quay or a bridge lies near sea level.
_LOWEST_GROUND_METRES = -5
_WIDEST_VOID_CELLS = 60
# Steps down and across.
_CORNERS = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]
_NEIGHBOURS = np.array([[-1, 1, 0, 0], [0, 0, -1, 1]])[..., None]

Grid = NDArray[np.int16]


@dataclass(frozen=True, eq=False)
class Terrain:
    metres: Grid  # from the north-west corner
    north: float
    west: float
    cells_per_degree: int

    def heights(self, points: Matrix) -> Matrix:
        """In metres, at rows of latitude and longitude. NaN where the ground is not known."""
        points = np.asarray(points, dtype=np.float64).reshape(-1, 2)
        down = (self.north - points[:, 0]) * self.cells_per_degree
        across = (points[:, 1] - self.west) * self.cells_per_degree
        last_row, last_column = (size - 1 for size in self.metres.shape)
        row = np.clip(down, 0, last_row - 1).astype(int)
        column = np.clip(across, 0, last_column - 1).astype(int)
        y, x = down - row, across - column
        corners = self.metres[row + _CORNERS[0], column + _CORNERS[1]]
        weights = np.array([(1 - y) * (1 - x), (1 - y) * x, y * (1 - x), y * x])
        weights *= (corners != VOID) & (weights > -1e-6).all(axis=0)
        with np.errstate(invalid="ignore"):
            return np.asarray((weights * corners).sum(axis=0) / weights.sum(axis=0))


def tile_names(box: Box) -> list[str]:
    return [_name(lat, lon) for lat, lon in _corners(box)]


def tile_url(name: str, server: str) -> str:
    return f"{server}/{name[:3]}/{name}.hgt.gz"


def crop(tiles: Path, box: Box, data: Path, job: JobControl) -> bool:
    """Keep the box's part of the tiles in a region's data folder. False if no tile is there."""
    try:
        files = {path.name.upper(): path for path in tiles.iterdir()}
    except OSError as error:
        raise InputError(tr("cannot be read: {cause}", cause=error.strerror), file=tiles) from error
    found = {
        corner: files[name]
        for corner in _corners(box)
        for ending in (".HGT", ".HGT.GZ")
        if (name := _name(*corner) + ending) in files
    }
    if not found:
        return False
    grid = None
    for done, ((lat, lon), path) in enumerate(found.items()):
        job.step(done / len(found), tr("Reading the heights"))
        tile = _read_tile(path)
        if grid is None:
            per_degree, (north, west), grid = _blank_grid(box, len(tile) - 1)
        rows = north - np.arange(grid.shape[0]) - lat * per_degree  # cells north of the corner
        columns = west + np.arange(grid.shape[1]) - lon * per_degree
        inside = [(cells >= 0) & (cells <= per_degree) for cells in (rows, columns)]
        scale = (len(tile) - 1) / per_degree
        taken = (per_degree - rows[inside[0]]) * scale, columns[inside[1]] * scale
        part = tile[np.ix_(*(np.rint(cells).astype(int) for cells in taken))]
        grid[np.ix_(*inside)] = _without_voids(part)
    assert grid is not None
    frame = np.array([FORMAT, per_degree, north, west])
    np.savez_compressed(data / FILE_NAME, frame=frame, metres=grid)
    return True


def load(data: Path) -> Terrain | None:
    """The terrain in a region's data folder; None for a region without."""
    if not (data / FILE_NAME).is_file():
        return None
    try:
        with (data / FILE_NAME).open("rb") as file, np.load(file) as content:
            if (version := content["frame"][0]) > FORMAT:
                cause = tr(
                    "this region's terrain has format {version}, from a newer Voltplan; "
                    "this one reads format {own}",
                    version=version,
                    own=FORMAT,
                )
                raise InputError(cause, file=data.parent)
            _, per_degree, north, west = content["frame"].tolist()
            return Terrain(content["metres"], north / per_degree, west / per_degree, per_degree)
    except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise DamagedRegion(data.parent) from error


def _corners(box: Box) -> list[tuple[int, int]]:
    """The south-west corners of the tiles that a box touches."""
    lats = range(math.floor(box.south), min(math.floor(box.north), 89) + 1)
    lons = range(math.floor(box.west), min(math.floor(box.east), 179) + 1)
    return [(lat, lon) for lat in lats for lon in lons]


def _name(lat: int, lon: int) -> str:
    return f"{'S' if lat < 0 else 'N'}{abs(lat):02}{'W' if lon < 0 else 'E'}{abs(lon):03}"


def _read_tile(path: Path) -> Grid:
    sides = {2 * (cells + 1) ** 2: cells + 1 for cells in _CELLS_PER_DEGREE}
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(b"\x1f\x8b")
            content = (gzip.GzipFile(fileobj=file) if packed else file).read(max(sides) + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            tr("this terrain tile cannot be read: {cause}", cause=str(error)), file=path
        ) from error
    if len(content) not in sides:
        cause = tr("this is not a terrain tile of 1201 × 1201 or 3601 × 3601 heights")
        raise InputError(cause, file=path)
    return np.frombuffer(content, dtype=">i2").reshape(sides[len(content)], -1)


def _blank_grid(box: Box, finest: int) -> tuple[int, tuple[int, int], Grid]:
    """Cells per degree, the north-west corner in cells, and the finest grid that is affordable."""
    south, west = box.south - _MARGIN_DEGREES, box.west - _MARGIN_DEGREES
    north, east = box.north + _MARGIN_DEGREES, box.east + _MARGIN_DEGREES
    affordable = math.sqrt(_MOST_CELLS / ((north - south) * (east - west)))
    per_degree = next(3600 // s for s in _COARSER_STEPS if 3600 // s <= min(finest, affordable))
    top, left = math.ceil(north * per_degree), math.floor(west * per_degree)
    shape = top - math.floor(south * per_degree) + 1, math.ceil(east * per_degree) - left + 1
    return per_degree, (top, left), np.full(shape, VOID, dtype=np.int16)


def _without_voids(part: Grid) -> Grid:
    """Radar misses steep valleys. Their cells take their neighbours' mean, from the rim in."""
    grid = np.pad(np.where(part == VOID, VOID, part.clip(_LOWEST_GROUND_METRES)), 1, "edge")
    rows, columns = (cells + 1 for cells in np.nonzero(part == VOID))
    for _ in range(_WIDEST_VOID_CELLS):
        around = grid[rows + _NEIGHBOURS[0], columns + _NEIGHBOURS[1]]
        known = around != VOID
        rim = known.any(axis=0)
        if not rim.any():
            break
        grid[rows[rim], columns[rim]] = (around * known).sum(axis=0)[rim] / known.sum(axis=0)[rim]
        rows, columns = rows[~rim], columns[~rim]
    return np.asarray(grid[1:-1, 1:-1], dtype=np.int16)
