"""From an extract to a prepared region."""

import secrets
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from solver.file_system import remove_tree
from solver.model import InputError, Report
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import manifest as layout
from solver.regions import terrain
from solver.regions.addresses.index import write_index
from solver.regions.atlas import AtlasWriter
from solver.regions.claims import claimed
from solver.regions.download import Remote, download, is_url
from solver.regions.geometry import Circle
from solver.regions.library import extract_name, open_region, regions_folder, sweep
from solver.regions.manifest import DamagedRegion, Manifest, read_manifest, write_manifest
from solver.regions.preparation.cutting import blaming, cut_out, damaged
from solver.regions.preparation.extract_reader import Findings, read_cut
from solver.regions.preparation.osrm_programs import ROADS_EXTRACT, build_graph
from solver.regions.preparation.pbf import check_start
from solver.regions.preparation.roads_file import RoadsFile
from solver.regions.progress import part_of
from solver.regions.region import Region, remove_data
from solver.regions.results import ATTRIBUTION, Box
from solver.regions.router import Router
from solver.regions.tags import LIGHT_VAN_KG

Source = str | Path

_FETCHING_SHARE = 0.3
_READING_SHARE = 0.55  # of preparing; the rest is the road engine's
_CUTTING_SHARE = 0.4  # of reading


@dataclass(frozen=True)
class _Recipe:
    extracts: Sequence[Path]
    name: str
    clip: Box | Circle | None
    tiles: Path | None
    van_kg: float

    @property
    def box(self) -> Box | None:
        return self.clip.box if isinstance(self.clip, Circle) else self.clip


def prepare_region(
    extracts: Source | Sequence[Source],
    folder: Path,
    *,
    name: str = "",
    clip: Box | Circle | None = None,
    tiles: Path | None = None,
    van_kg: float = LIGHT_VAN_KG,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Region:
    """Prepare one or more .osm.pbf, given by path or URL, as one region in a folder.

    `tiles` is a folder of height tiles. A region that is there already stays as it is until the
    new one is whole. Other files in the folder are never touched.
    """
    job = JobControl(report, cancel)
    job.step(0.0, tr("Starting"))
    sources = [extracts] if isinstance(extracts, str | Path) else extracts
    if tiles and not tiles.is_dir():
        raise InputError(tr("there is no such folder of height tiles"), file=tiles)
    folder = folder.absolute()
    replaced = _data_in_use(folder)
    fetching = _FETCHING_SHARE if any(map(is_url, sources)) else 0.0
    files = _on_disk(sources, part_of(job, 0.0, fetching))
    name = name or extract_name(sources[0])
    recipe = _Recipe(files, name, clip, tiles, max(van_kg, LIGHT_VAN_KG))
    sweep(folder)  # first, as what was left may take the room that is needed
    try:
        with _new_data_folder(folder) as data:
            manifest = _fill(data, recipe, part_of(job, fetching, 1.0))
            job.step(1.0, tr("Done"))
            write_manifest(folder, manifest)
    except (OSError, sqlite3.Error) as error:
        job.check()  # SQLite reports a stop as a fault
        cause = getattr(error, "strerror", None) or error
        cause = tr(
            "the region cannot be written here: {cause}; make room, or choose another folder",
            cause=str(cause),
        )
        raise InputError(cause, file=folder) from error
    if replaced:
        remove_data(folder / replaced)
    for place in (folder, *regions_folder().glob("*/")):
        sweep(place)
    return open_region(folder)


def _on_disk(sources: Sequence[Source], job: JobControl) -> list[Path]:
    for source in sources:
        if not is_url(source):
            with blaming(source), Path(source).open("rb") as file:
                check_start(file.read(64), source)
    remote = [Remote(str(source)) for source in sources if is_url(source)]
    fetched = iter(download(remote, job) if remote else ())
    return [next(fetched) if is_url(source) else Path(source) for source in sources]


def _fill(data: Path, recipe: _Recipe, job: JobControl) -> Manifest:
    with closing(AtlasWriter(data / layout.ATLAS_FILE, lambda: job.stopped)) as atlas:
        found = _read(data, recipe, atlas, part_of(job, 0.0, _READING_SHARE))
        job.step(_READING_SHARE, tr("Indexing the addresses"))
        atlas.finish(write_index)
        addresses, chargers = atlas.count("addresses"), atlas.count("chargers")
    hold = part_of(job, _READING_SHARE, _READING_SHARE)
    has_hills = recipe.tiles and terrain.crop(recipe.tiles, found.box, data, hold)
    build_graph(data, found.roads, part_of(job, _READING_SHARE, 1.0))
    with closing(Router(data)) as router:
        crossings = router.crossings(found.ferries, job)
    return Manifest(
        name=recipe.name,
        data=data.name,
        box=found.box,
        prepared=date.today().isoformat(),
        roads=found.roads,
        addresses=addresses,
        chargers=chargers,
        crossings=crossings,
        credit=f"{ATTRIBUTION}, ODbL 1.0" + (f". {terrain.CREDIT}" if has_hills else ""),
        sizes=layout.file_sizes(data),
        circle=recipe.clip if isinstance(recipe.clip, Circle) else None,
        van_kg=recipe.van_kg,
        road_rules=layout.ROAD_RULES,
    )


def _read(data: Path, recipe: _Recipe, atlas: AtlasWriter, job: JobControl) -> Findings:
    """The cut lives only here, so that its memory is free when the road engine starts."""
    cut = cut_out(recipe.extracts, recipe.box, part_of(job, 0.0, _CUTTING_SHARE))
    roads, names = RoadsFile(recipe.van_kg), ", ".join(map(str, recipe.extracts))
    try:
        found = read_cut(cut, roads, atlas, recipe.box, part_of(job, _CUTTING_SHARE, 1.0))
        roads.write(data / ROADS_EXTRACT, cut, job)
    except InputError as error:
        raise InputError(error.cause, file=names) from error
    except (ValueError, LookupError) as error:
        raise damaged(names, error) from error
    return found


def _data_in_use(folder: Path) -> str:
    """This also refuses to replace a newer region, or someone else's file of the same name."""
    if (folder / layout.FILE_NAME).exists():
        with suppress(DamagedRegion):
            return read_manifest(folder).data
    return ""


@contextmanager
def _new_data_folder(folder: Path) -> Iterator[Path]:
    """On any failure it is removed, with the folders that were made to hold it."""
    data = folder / f"voltplan-data-{secrets.token_hex(6)}"
    made = [parent for parent in data.parents if not parent.exists()]
    try:
        data.mkdir(parents=True)
        with claimed(data):
            yield data
    except BaseException:
        remove_tree(data)
        for parent in made:
            with suppress(OSError):
                parent.rmdir()
        raise
