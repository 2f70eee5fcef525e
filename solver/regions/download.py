"""Fetch large files: resumed after a break, checked against their sum, and kept for a while."""

import hashlib
import math
import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from solver import web
from solver.file_system import remove_file, replace_file
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr, trn
from solver.regions.file_server import (
    BAD_RANGE,
    CHUNK_BYTES,
    PARTIAL,
    Broken,
    length_of,
    reply_from,
    shown,
    small_file,
    with_retries,
)
from solver.regions.preparation.pbf import check_start
from solver.storage.folders import data_folder

KEPT_DAYS = 30  # so that widening a map needs no second download
_TIMED_AFTER_SECONDS = 2.0  # the speed means little before this


@dataclass(frozen=True)
class Remote:
    url: str
    size: int = 0  # in bytes; 0 if the server does not say
    is_extract: bool = True  # otherwise it has no sum beside it, and never changes

    @property
    def file(self) -> Path:
        name = re.sub(r"[^A-Za-z0-9.-]", "_", urlsplit(self.url).path.rpartition("/")[2])[-80:]
        if self.is_extract:  # two countries may have a province of the same name
            name = f"{hashlib.sha256(self.url.encode()).hexdigest()[:8]}-{name}"
        return downloads_folder() / name

    @property
    def part(self) -> Path:
        return self.file.with_name(f"{self.file.name}.part")

    @property
    def bytes_left(self) -> int:
        """As far as sizes can tell without the sum."""
        return 0 if _size(self.file) == self.size else max(self.size - _size(self.part), 0)


def downloads_folder() -> Path:
    return data_folder() / "downloads"


def is_url(source: str | Path) -> bool:
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def size_in_words(size: float) -> str:
    return (
        tr("{size:.1f} GB", size=size / 1e9)
        if size >= 999.5e6
        else tr("{size} MB", size=max(round(size / 1e6), 1))
    )


def check_room(folder: Path, needed: float) -> None:
    disk = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    if (free := shutil.disk_usage(disk).free) < needed:
        raise InputError(
            tr(
                "the map needs about {needed} on this disk, and {free} is free; make room, or "
                "choose a smaller area",
                needed=size_in_words(needed),
                free=size_in_words(free),
            ),
            file=disk,
        )


def download(remotes: Sequence[Remote], job: JobControl) -> list[Path]:
    """Where the files now lie. What a stop or a fault leaves is gone on with the next time."""
    meter = _Meter(remotes, job)
    try:
        downloads_folder().mkdir(parents=True, exist_ok=True)
        _remove_old({path for remote in remotes for path in (remote.file, remote.part)})
        for remote in remotes:
            _fetch(remote, meter, job)
    except OSError as error:
        cause = tr(
            "the download cannot be saved: {cause}; make room and try again", cause=error.strerror
        )
        raise InputError(cause, file=downloads_folder()) from error
    return [remote.file for remote in remotes]


class _Meter:
    """Says how much of all files has come, and how long the rest will take."""

    def __init__(self, remotes: Sequence[Remote], job: JobControl) -> None:
        self._job = job
        self._sizes = {remote.url: remote.size for remote in remotes}
        self._held = dict.fromkeys(self._sizes, 0)
        self._started, self._received = time.monotonic(), 0

    def note(self, url: str, held: int, size: int, received: int = 0) -> None:
        self._held[url], self._sizes[url] = held, size or self._sizes[url]
        self._received += received
        done, total = sum(self._held.values()), sum(self._sizes.values())
        sizes = {"done": size_in_words(done), "total": size_in_words(total)}
        seconds = time.monotonic() - self._started
        if not total >= done > 0:
            words = tr("Downloading: {done}", **sizes)
        elif self._received and seconds > _TIMED_AFTER_SECONDS:
            left = _time_in_words((total - done) * seconds / self._received)
            words = tr("Downloading: {done} of {total}, {time} left", time=left, **sizes)
        else:
            words = tr("Downloading: {done} of {total}", **sizes)
        self._job.step(min(done / total, 1.0) if total else 0.0, words)


def _fetch(remote: Remote, meter: _Meter, job: JobControl) -> None:
    # A wrong sum most often means that the day's new file came out meanwhile, so ask once more.
    for _ in range(2):
        wanted = _published_sum(remote.url, job) if remote.is_extract else ""
        if remote.file.exists() and (
            not remote.is_extract or (wanted and _sum(remote.file, job) == wanted)
        ):
            meter.note(remote.url, _size(remote.file), _size(remote.file))
            return
        source = with_retries(
            remote.url, partial(_transfer, remote, meter, job), job, lambda: _size(remote.part)
        )
        remove_file(_stamp(remote))
        if not remote.is_extract or _fits_a_sum(remote, source, wanted, job):
            replace_file(remote.part, remote.file)
            return
        remove_file(remote.part)
    raise web.ServiceError(
        tr(
            "{url}: the file came twice with the wrong check sum; try again later",
            url=shown(remote.url),
        )
    )


def _fits_a_sum(remote: Remote, source: str, wanted: str, job: JobControl) -> bool:
    """Half way through a server's update, the sum of "latest" is still yesterday's. The dated
    file that the download was sent on to has its own.
    """
    found = _sum(remote.part, job)
    if found == wanted:
        return True
    own = _published_sum(source, job) if source != remote.url else ""
    return found == own or not (own or wanted)


def _transfer(remote: Remote, meter: _Meter, job: JobControl) -> str:
    """Add what is lacking to the part file, and return the address that it came from in the end.

    The stamp says which edition that file is a part of.
    """
    held, stamp = _size(remote.part), _stamp(remote)
    headers = {"Range": f"bytes={held}-"} if held else {}
    if held and stamp.exists() and (edition := stamp.read_text(encoding="latin-1")):
        headers["If-Range"] = edition
    with reply_from(remote.url, headers) as reply:
        job.check()
        resumed = reply.status_code == PARTIAL
        in_step = reply.headers.get("Content-Range", "").startswith(f"bytes {held}-")
        if reply.status_code == BAD_RANGE or (resumed and not in_step):
            remove_file(remote.part)
            raise Broken(tr("the server could not go on where it had stopped"))
        held = held if resumed else 0
        size = held + length_of(reply) if length_of(reply) else 0
        check_room(remote.part, size - held)
        tag = reply.headers.get("ETag", "")
        edition = tag if tag.startswith('"') else reply.headers.get("Last-Modified", "")
        stamp.write_text(edition, encoding="latin-1")
        for chunk in reply.iter_content(CHUNK_BYTES):
            job.check()
            if remote.is_extract and not held and len(chunk) >= 64:
                check_start(chunk, shown(remote.url))  # a web page is refused at once
            with remote.part.open("ab" if held else "wb") as file:
                held += file.write(chunk)
            meter.note(remote.url, held, size, len(chunk))
        if not held:
            raise Broken(tr("the server sent an empty file"))
        return reply.url


def _published_sum(url: str, job: JobControl) -> str:
    """Geofabrik and its mirrors keep each file's MD5 sum beside it."""
    address, mark, query = url.partition("?")
    try:
        found = re.match(rb"[0-9a-fA-F]{32}\b", small_file(f"{address}.md5{mark}{query}", job, 1))
    except InputError:
        return ""
    return found[0].decode().lower() if found else ""


def _sum(path: Path, job: JobControl) -> str:
    job.step(job.share, tr("Checking the download"))
    digest = hashlib.md5(usedforsecurity=False)
    with path.open("rb") as file:
        while chunk := file.read(1 << 22):
            job.check()
            digest.update(chunk)
    return digest.hexdigest()


def _remove_old(wanted: set[Path]) -> None:
    for path in set(downloads_folder().iterdir()) - wanted:
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > KEPT_DAYS * 24 * 3600:
                remove_file(path)


def _stamp(remote: Remote) -> Path:
    return remote.part.with_suffix(".edition")


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def _time_in_words(seconds: float) -> str:
    if seconds < 55:
        return tr("about {count} seconds", count=max(5 * math.ceil(seconds / 5), 5))
    minutes = math.ceil(seconds / 60)
    if minutes > 90:
        return tr("about {count:.1f} hours", count=minutes / 60)
    return trn("about a minute", "about {count} minutes", minutes)
