"""One file that holds the whole firm and its map, to keep safe or to move to another computer."""

import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import BinaryIO

from solver.file_system import replace_file
from solver.firm.setup import keep_changes, load_setup
from solver.firm.store import FILE_NAME, Firm
from solver.firm.stores import STORES
from solver.model import InputError, VoltplanError
from solver.model.words import tr
from solver.regions import manifest
from solver.regions.day_region import region_for
from solver.regions.library import free_folder, open_region, prepared_regions, regions_folder
from solver.storage.atomic import write_atomically

SUFFIX = ".voltplan"
_REGION = "region/"
_LARGEST_FIRM_BYTES = 1 << 30


def back_up(firm: Firm, path: Path) -> list[str]:
    """Return notes on what the file lacks. The firm inside carries the format's version."""
    setup = load_setup(firm)
    if setup is None:
        raise InputError(tr("there is no firm to back up yet"), file=firm.folder)
    notes = [tr("The matrix file is not in the backup.")] if setup.arcs.matrix_file else []
    try:
        region = region_for(setup)
    except VoltplanError as error:
        region, notes = None, [*notes, tr("The map is not in the backup. {}", error)]
    content = firm.snapshot()

    def write(file: BinaryIO) -> None:
        with zipfile.ZipFile(
            file, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
        ) as archive:
            archive.writestr(FILE_NAME, content)
            for store in STORES:
                if store.back_up and (own := firm.folder / store.pattern).exists():
                    archive.writestr(store.pattern, store.back_up(own))
            if region:
                data = region.folder / manifest.read_manifest(region.folder).data
                for part in (region.folder / manifest.FILE_NAME, *sorted(data.rglob("*"))):
                    archive.write(part, _REGION + part.relative_to(region.folder).as_posix())

    write_atomically(path, write)
    return notes


def restore(firm: Firm, path: Path) -> bool:
    """Replace the firm by the one in a backup. A file that is not sound changes nothing.

    Return whether the map must be prepared again: its roads open only on the kind of system that
    built them. It is restored all the same, since it says which area to get.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            stores = [s for s in STORES if s.back_up and s.pattern in archive.namelist()]
            names = (FILE_NAME, *(store.pattern for store in stores))
            if max(archive.getinfo(name).file_size for name in names) > _LARGEST_FIRM_BYTES:
                raise InputError(tr("the firm in this backup is far too large"), file=path)
            content, *others = map(archive.read, names)
            region = _unpack_region(archive, path)
    except OSError as error:
        raise InputError(
            tr("cannot be restored: {}", error.strerror or error), file=path
        ) from error
    except (zipfile.BadZipFile, KeyError, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(
            tr("this is not a backup of a firm, or it is damaged"), file=path
        ) from error
    firm.replace_with(content, path)
    for store, other in zip(stores, others, strict=True):
        try:
            store.restore(firm.folder / store.pattern, other)
        except sqlite3.Error as error:
            cause = tr("the firm is restored, but {} in this backup is damaged", store.pattern)
            raise InputError(cause, file=path) from error
    setup = load_setup(firm)
    if setup and region:
        keep_changes(firm, setup, setup.replace(arcs=setup.arcs.replace(region=str(region))))
    try:
        if region:
            open_region(region)
    except manifest.DamagedRegion:
        return True
    return False


def _unpack_region(archive: zipfile.ZipFile, path: Path) -> Path | None:
    parts = [part for part in archive.infolist() if part.filename.startswith(_REGION)]
    if not parts:
        return None
    regions_folder().mkdir(parents=True, exist_ok=True)
    if sum(part.file_size for part in parts) > shutil.disk_usage(regions_folder()).free:
        raise InputError(tr("there is no room on the disk for the map in this backup"), file=path)
    with tempfile.TemporaryDirectory(dir=regions_folder()) as scratch:
        archive.extractall(scratch, parts)
        unpacked = Path(scratch, _REGION)
        about = manifest.read_manifest(unpacked)
        same = (folder for folder, other in prepared_regions().items() if other == about)
        if (folder := next(same, None)) is None:
            replace_file(unpacked, folder := free_folder(about.name))
        return folder
