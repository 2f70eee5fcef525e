"""From a circle to a prepared region: what to download, how large it is, and doing it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from solver import web
from solver.file_system import remove_file
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import terrain
from solver.regions.catalogue import covering, fetch_catalogue
from solver.regions.download import Remote, check_room, download, downloads_folder
from solver.regions.file_server import Missing, size_of
from solver.regions.geometry import Circle
from solver.regions.preparation.prepare import prepare_region
from solver.regions.progress import part_of
from solver.regions.region import Region
from solver.storage.settings import load_settings

_DOWNLOAD_SHARE = 0.5
# Preparing needs at most about this much of the disk, by the area kept and by the extracts' size.
_BYTES_PER_KM2, _BYTES_PER_EXTRACT_BYTE = 100_000, 10


@dataclass(frozen=True)
class MapOrder:
    """All that a map is made from. Nothing large has been fetched yet."""

    circle: Circle
    extracts: Mapping[str, Remote]  # by name, the one with the circle's middle first
    tiles: tuple[Remote, ...] = ()
    files: tuple[Path, ...] = ()  # extracts that are at hand already
    note: str = ""

    @property
    def remotes(self) -> list[Remote]:
        return [*self.extracts.values(), *self.tiles]

    def only(self, names: Sequence[str]) -> "MapOrder":
        return replace(self, extracts={name: self.extracts[name] for name in names})


def order_for(circle: Circle, job: JobControl) -> MapOrder:
    """Ask the servers what covers the circle, and how large it is."""
    settings = load_settings()
    job.step(0.0, tr("Looking at the list of maps"))
    chosen = covering(fetch_catalogue(settings.maps_url, job), circle)
    job.step(0.5, tr("Asking how large the maps are"))
    extracts: dict[str, Remote] = {}
    for extract in chosen:
        name = f"{extract.name} (2)" if extract.name in extracts else extract.name
        extracts[name] = Remote(extract.url, size_of(extract.url, job))
    tiles = []
    try:
        server = web.checked_url(settings.terrain_url, tr("the terrain server"))
        for tile in terrain.tile_names(circle.box):
            with suppress(Missing):  # the open sea may have none
                url = terrain.tile_url(tile, server)
                tiles.append(Remote(url, size_of(url, job, may_lack=True), is_extract=False))
    except (web.ServiceError, InputError):
        tiles = []
    note = (
        "" if tiles else tr("No heights could be had, so hills are left out. Update the map later.")
    )
    return MapOrder(circle, extracts, tuple(tiles), note=note)


def get_region(order: MapOrder, folder: Path, name: str, van_kg: float, job: JobControl) -> Region:
    """A region that is in the folder already stays as it is until the new one is whole."""
    _check_room(order, folder)
    share = _DOWNLOAD_SHARE if order.remotes else 0.0
    if order.remotes:
        download(order.remotes, part_of(job, 0.0, share))
    rest = part_of(job, share, 1.0)
    try:
        return prepare_region(
            [*order.files, *(remote.file for remote in order.extracts.values())],
            folder,
            name=name,
            clip=order.circle,
            tiles=_tile_folder(order),
            van_kg=van_kg,
            report=rest.report,
            cancel=job.cancel,
        )
    except InputError as error:
        # A tile has no sum to be checked by, so one that is found damaged must not be used again.
        for tile in order.tiles:
            if error.file == str(tile.file):
                remove_file(tile.file)
                raise InputError(
                    tr("{cause}; try again", cause=error.cause), file=tile.url
                ) from error
        raise


def _tile_folder(order: MapOrder) -> Path | None:
    """Tiles may lie beside a file that was brought along, or be left from an earlier download."""
    names = terrain.tile_names(order.circle.box)
    folders = (*(file.parent for file in order.files), downloads_folder())
    return next((f for f in folders if any(any(f.glob(f"{name}.hgt*")) for name in names)), None)


def _check_room(order: MapOrder, folder: Path) -> None:
    whole = sum(remote.size for remote in order.extracts.values())
    whole += sum(file.stat().st_size for file in order.files if file.is_file())
    work = min(_BYTES_PER_KM2 * (2 * order.circle.km) ** 2, _BYTES_PER_EXTRACT_BYTE * whole)
    check_room(folder, work)
    check_room(downloads_folder(), sum(remote.bytes_left for remote in order.remotes) + work)
