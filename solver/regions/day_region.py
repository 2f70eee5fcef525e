"""The region that a day names: a prepared one, or an extract that is prepared on first use."""

import hashlib
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.model import Day, InputError, Report
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions.coverage import heaviest_van_kg
from solver.regions.library import extract_name, open_region, regions_folder, slug
from solver.regions.manifest import FILE_NAME, ROAD_RULES, DamagedRegion
from solver.regions.preparation.prepare import prepare_region
from solver.regions.region import Region
from solver.regions.tags import LIGHT_VAN_KG

_SAMPLE_BYTES = 1 << 20
_preparing = threading.Lock()


def region_for(
    day: Day, *, report: Report | None = None, cancel: threading.Event | None = None
) -> Region | None:
    """The region that the day names, if any. An extract is prepared on first use."""
    if not day.arcs.region:
        return None
    path = Path(day.arcs.region)
    if path.name == FILE_NAME:
        path = path.parent
    if path.is_dir():
        return open_region(path)
    if path.is_file():
        return _prepared(path, heaviest_van_kg(day.vehicles), JobControl(report, cancel))
    # A day from another computer finds a region of the same name here.
    if (namesake := regions_folder() / re.split(r"[/\\]", str(path))[-1] / FILE_NAME).is_file():
        return open_region(namesake.parent)
    raise InputError(tr("there is no such region or extract"), file=path, place="arcs.region")


def region_edition(day: Day) -> tuple[str, int]:
    """Changes when the day takes another region, or when its region is updated or widened."""
    with suppress(OSError, ValueError):
        return day.arcs.region, (Path(day.arcs.region) / FILE_NAME).stat().st_mtime_ns
    return day.arcs.region, 0


def _prepared(extract: Path, van_kg: float, job: JobControl) -> Region:
    name = extract_name(extract)
    folder = regions_folder() / f"{slug(name)}-{_fingerprint(extract)}"
    if van_kg > LIGHT_VAN_KG:
        folder = folder.with_name(f"{folder.name}-{van_kg:.0f}kg")
    if region := _usable(folder):
        return region
    # The map and the planner both ask for a new day's region; one of them prepares it.
    with _turn_to_prepare(job):
        if region := _usable(folder):
            return region
        return prepare_region(
            extract, folder, name=name, van_kg=van_kg, report=job.report, cancel=job.cancel
        )


def _usable(folder: Path) -> Region | None:
    if (folder / FILE_NAME).is_file():
        with suppress(DamagedRegion):
            region = open_region(folder)
            return region if region.manifest.road_rules >= ROAD_RULES else None
    return None


@contextmanager
def _turn_to_prepare(job: JobControl) -> Iterator[None]:
    while not _preparing.acquire(timeout=0.1):
        job.step(0.0, tr("Preparing the roads"))
    try:
        yield
    finally:
        _preparing.release()


def _fingerprint(extract: Path) -> str:
    """Of its size and both ends: any edit shifts the compressed blocks that follow it."""
    try:
        size = extract.stat().st_size
        with extract.open("rb") as file:
            start = file.read(_SAMPLE_BYTES)
            file.seek(max(size - _SAMPLE_BYTES, 0))
            return hashlib.sha256(b"%d%b%b" % (size, start, file.read())).hexdigest()[:10]
    except OSError as error:
        raise InputError(
            tr("cannot be read: {cause}", cause=error.strerror), file=extract
        ) from error
