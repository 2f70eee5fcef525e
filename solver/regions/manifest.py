"""region.json, which makes a folder a region. It is written last, and names the data beside it."""

import json
from pathlib import Path
from typing import NamedTuple

from pydantic import Field, ValidationError

from solver.model import InputError, VoltplanError
from solver.model.base import Value
from solver.model.directions import LatLon
from solver.model.words import tr
from solver.regions.geometry import Circle, metres_between
from solver.regions.results import Box
from solver.regions.tags import LIGHT_VAN_KG
from solver.storage.atomic import write_atomically

FORMAT = 1
# Raised when the same map would now give other routes. Older regions work on as they were.
ROAD_RULES = 3
FILE_NAME = "region.json"
DATA_PATTERN = r"^voltplan-data-[0-9a-f]{12}$"
ATLAS_FILE = "atlas.sqlite"
ROADS_FILE = "roads.osrm"
CLAIM_FILE = "building.lock"
_KIND = "Voltplan region"


class DamagedRegion(InputError):
    def __init__(self, folder: Path) -> None:
        cause = tr(
            "this region is damaged, or was made on another kind of computer or for another "
            "version of the road engine; prepare it again from its extract"
        )
        super().__init__(cause, file=folder)


class ClosedRegion(VoltplanError):
    def __init__(self) -> None:
        super().__init__(tr("the map has just been replaced or removed; try again"))


class Crossing(NamedTuple):
    """One way across by ferry."""

    start: LatLon
    end: LatLon
    metres: float


class Manifest(Value):
    name: str
    data: str = Field(pattern=DATA_PATTERN)
    box: tuple[float, float, float, float]
    prepared: str  # the date
    roads: int
    addresses: int
    chargers: int
    crossings: tuple[Crossing, ...]
    credit: str
    sizes: dict[str, int] = {}  # of the data's files, in bytes
    circle: Circle | None = None  # what was asked for, where that was a circle
    van_kg: float = LIGHT_VAN_KG  # the laden weight that its routes allow for
    road_rules: int = 1

    @property
    def summary(self) -> str:
        size = Box(*self.box)
        wide = metres_between((size.south, size.west), (size.south, size.east)) / 1000
        high = metres_between((size.south, size.west), (size.north, size.west)) / 1000
        return tr(
            "{wide:.0f} × {high:.0f} km, {roads:,} roads, {addresses:,} addresses, "
            "{chargers:,} chargers",
            wide=wide,
            high=high,
            roads=self.roads,
            addresses=self.addresses,
            chargers=self.chargers,
        )


def read_manifest(folder: Path) -> Manifest:
    try:
        text = (folder / FILE_NAME).read_bytes()
    except OSError as error:
        cause = tr(
            "this folder is not a prepared region; make one with Add region or `region build`"
        )
        raise InputError(cause, file=folder) from error
    if _KIND.encode() not in text:
        raise InputError(tr("this file was not written by Voltplan"), file=folder / FILE_NAME)
    try:
        content = json.loads(text)
        del content["kind"]
        if (version := content.pop("format")) > FORMAT:
            cause = tr(
                "this region has format {version}, from a newer Voltplan; this one reads format "
                "{own}",
                version=version,
                own=FORMAT,
            )
            raise InputError(cause, file=folder)
        return Manifest.model_validate(content)
    except (ValueError, ValidationError, TypeError, KeyError, RecursionError) as error:
        raise DamagedRegion(folder) from error


def file_sizes(data: Path) -> dict[str, int]:
    files = (path for path in sorted(data.glob("*")) if path.name != CLAIM_FILE)
    return {path.name: path.stat().st_size for path in files}


def write_manifest(folder: Path, manifest: Manifest) -> None:
    content = {"kind": _KIND, "format": FORMAT, **manifest.model_dump(mode="json")}
    write_atomically(folder / FILE_NAME, json.dumps(content, indent=1) + "\n")
