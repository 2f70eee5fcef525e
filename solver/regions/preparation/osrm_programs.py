"""OSRM's own programs, which turn a file of roads into a routing graph."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import resources
from pathlib import Path

import osrm

from solver.file_system import plain_scratch_folder, remove_file
from solver.model import VoltplanError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions.manifest import ROADS_FILE

ROADS_EXTRACT = "roads.osm"
_POLL_SECONDS = 0.05
# Written for the second program, or for another algorithm, and never read when routing.
_SCAFFOLDING = ("cnbg", "cnbg_to_ebg", "ebg", "enw", "restrictions", "turn_penalties_index")
# What the programs log, and the share of their work that is then done.
_MILESTONES = (
    (b"Parsing finished", 0.15),
    (b"Generating guidance turns", 0.25),
    (b"Constructing r-tree", 0.4),
)
_LAST_STEP, _LAST_STEP_SHARE = b"will leave", 0.55


def build_graph(folder: Path, roads: int, job: JobControl) -> None:
    """Turn `ROADS_EXTRACT` into `ROADS_FILE`, both in this folder."""
    # OSRM moves a stop off a scrap of road that leads nowhere. Its own idea of a scrap would
    # cover the whole of a small extract.
    scrap = min(1000, max(roads // 4, 1))
    log = folder / "log.txt"
    with plain_scratch_folder() as scratch:
        profile = _copy_profile(Path(scratch))
        options = ["--profile", str(profile), "--small-component-size", str(scrap)]
        _run("osrm-extract", [*options, ROADS_EXTRACT], log, job)
    _run("osrm-contract", [ROADS_FILE], log, job)
    for name in (log.name, ROADS_EXTRACT, *(f"{ROADS_FILE}.{part}" for part in _SCAFFOLDING)):
        with suppress(OSError):  # a leftover does no harm
            remove_file(folder / name)
    # OSRM keeps this one file from other users, who could then not share the region.
    shutil.copymode(folder / f"{ROADS_FILE}.hsgr", folder / f"{ROADS_FILE}.fileIndex")


def _copy_profile(target: Path) -> Path:
    """Put the van's profile beside OSRM's modules. OSRM needs their path in the code page."""
    source = _package() / "share" / "profiles"
    (target / "lib").mkdir()
    for path in (source / "car.lua", *source.glob("lib/*.lua")):
        shutil.copyfile(path, target / path.relative_to(source))
    (target / "van.lua").write_bytes((resources.files("resources") / "van.lua").read_bytes())
    return target / "van.lua"


def program_environment() -> dict[str, str]:
    """On Windows, OSRM's programs find their libraries only through PATH."""
    environment = dict(os.environ)
    if sys.platform == "win32":
        libraries = _package().parent / "osrm_bindings.libs"
        environment["PATH"] = f"{libraries}{os.pathsep}{environment.get('PATH', '')}"
    return environment


def _package() -> Path:
    return Path(osrm.__file__).parent


def _run(name: str, arguments: list[str], log: Path, job: JobControl) -> None:
    """Run in the log's folder and with bare file names, whatever letters its path has."""
    program, flags = _package() / "bin" / name, 0
    if sys.platform == "win32":
        program, flags = program.with_suffix(".exe"), subprocess.CREATE_NO_WINDOW
    with log.open("ab") as output:
        try:
            process = subprocess.Popen(
                [program, *arguments],
                cwd=log.parent,
                env=program_environment(),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                creationflags=flags,
            )
        except OSError as error:
            raise VoltplanError(
                tr(
                    "{program} could not be started: {cause}",
                    program=str(program),
                    cause=error.strerror,
                )
            ) from error
        try:
            while process.poll() is None:
                job.step(_share_done(log.read_bytes()), tr("Working out the road network"))
                job.pause(_POLL_SECONDS)
        finally:
            process.kill()
            process.wait()
    if process.returncode:
        raise VoltplanError(
            tr("the roads could not be prepared: {cause}", cause=_fault(log, process.returncode))
        )


def _share_done(log: bytes) -> float:
    tenths = min(log.partition(_LAST_STEP)[2].count(b"0% "), 10)
    reached = max((share for words, share in _MILESTONES if words in log), default=0.0)
    return reached + _LAST_STEP_SHARE * tenths / 10


def _fault(log: Path, status: int) -> str:
    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    faults = [line for line in lines if "[error]" in line or "what()" in line]
    if any("no edges remaining" in line for line in faults):
        return tr("none of them is open to vans")
    if faults:
        return faults[-1].rpartition("[error]")[2].replace("\x1b[0m", "").strip()
    return tr(
        "the road engine ended with status {status}; a smaller area needs less memory",
        status=status,
    )
