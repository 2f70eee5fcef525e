"""The regions in the user's data folder."""

import re
from contextlib import suppress
from functools import lru_cache
from itertools import count
from pathlib import Path
from urllib.parse import unquote

from solver.file_system import remove_file
from solver.model import InputError
from solver.model.words import tr
from solver.regions.claims import is_abandoned
from solver.regions.manifest import DATA_PATTERN, FILE_NAME, Manifest, read_manifest
from solver.regions.region import Region, remove_data
from solver.storage.folders import data_folder


def open_region(folder: Path) -> Region:
    """The same object for as long as the folder holds the same data."""
    return _opened(folder.absolute(), read_manifest(folder).data)


@lru_cache(maxsize=3)
def _opened(folder: Path, _data: str) -> Region:
    return Region(folder)


def regions_folder() -> Path:
    return data_folder() / "regions"


def prepared_regions() -> dict[Path, Manifest]:
    """The usable regions in the data folder, by name."""
    found = {}
    for path in regions_folder().glob(f"*/{FILE_NAME}"):
        with suppress(InputError):
            found[path.parent] = read_manifest(path.parent)
    return dict(sorted(found.items(), key=lambda item: (item[1].name.casefold(), item[0])))


def remove_region(folder: Path) -> None:
    """Delete what Voltplan wrote in a region's folder, and the folder if that was all."""
    data = folder / read_manifest(folder).data
    _opened.cache_clear()
    try:
        remove_file(folder / FILE_NAME)
    except OSError as error:
        raise InputError(
            tr("cannot be removed: {cause}", cause=error.strerror), file=folder
        ) from error
    if not remove_data(data):
        cause = tr(
            "the region is removed, but another program holds some of its files; delete them later"
        )
        raise InputError(cause, file=data)
    with suppress(OSError):
        folder.rmdir()


def sweep(folder: Path) -> None:
    """Remove data that no region names and no build is writing, as a power cut leaves it."""
    with suppress(OSError, InputError):
        spare = [p for p in folder.iterdir() if re.match(DATA_PATTERN, p.name) and is_abandoned(p)]
        # Read last: a build names its data before it lets go of it.
        in_use = read_manifest(folder).data if (folder / FILE_NAME).exists() else ""
        for path in spare:
            if path.name != in_use:
                remove_data(path)
                with suppress(OSError):
                    folder.rmdir()


def free_folder(name: str) -> Path:
    """A new folder in the data folder, named after the region as far as file systems allow."""
    stem = f"region-{slug(name)}"
    folders = (regions_folder() / (f"{stem}-{n}" if n > 1 else stem) for n in count(1))
    return next(folder for folder in folders if not folder.exists())


def extract_name(extract: str | Path) -> str:
    """From ".../malta-latest.osm.pbf", "Malta"."""
    file = extract.name if isinstance(extract, Path) else unquote(extract.partition("?")[0])
    stem = re.sub(r"(-latest)?(\.osm)?(\.pbf)?$", "", re.split(r"[/\\]", file)[-1], count=1)
    return stem[:1].upper() + stem[1:] or "Region"


def slug(name: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", name.lower()))[:40] or "map"
