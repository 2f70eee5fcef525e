"""Saving that leaves either the old file or the new one, never a part."""

import contextlib
import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from solver.file_system import long_path, remove_file, replace_file
from solver.model.errors import VoltplanError
from solver.model.words import phrase, tr

Writer = Callable[[BinaryIO], object]

_LEFTOVER_AGE_SECONDS = 3600
_CAUSES = {
    errno.ENOSPC: phrase("the disk is full"),
    errno.EDQUOT: phrase("the disk quota is used up"),
    errno.EFBIG: phrase("there is no room for a file of this size"),
    errno.EROFS: phrase("the folder is read-only"),
    errno.EACCES: phrase(
        "the file or its folder is read-only, or another program has the file open"
    ),
    errno.EPERM: phrase("the file or its folder is read-only"),
    errno.ENOENT: phrase("the folder does not exist"),
    errno.EISDIR: phrase("a folder has that name"),
}


def write_atomically(path: str | PathLike[str], data: str | bytes | Writer) -> None:
    """Write a whole file, text as UTF-8, or raise `VoltplanError` and change nothing.

    What is too large to hold in memory is given as a function that writes it.
    """
    content = data.encode("utf-8", errors="replace") if isinstance(data, str) else data
    write = content if callable(content) else lambda file: file.write(content)
    target = long_path(path)
    try:
        if target.exists() and not target.is_file():
            with target.open("wb") as file:  # a pipe or device, which must not be replaced
                write(file)
        else:
            _replace(long_path(os.path.realpath(target)), write)
    except OSError as error:
        cause = tr(_CAUSES.get(error.errno or 0, error.strerror or str(error)))
        raise VoltplanError(
            tr("{}: not saved, because {}. Nothing was changed.", path, cause)
        ) from error


def _replace(target: Path, write: Writer) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "read-only")
    draft = target.with_name(f".voltplan-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            with contextlib.suppress(OSError):  # a new file, or a disk without permissions
                shutil.copymode(target, draft)
            write(file)
            file.flush()
            os.fsync(file.fileno())
        replace_file(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            remove_file(draft)
        raise
    with contextlib.suppress(OSError):  # the file is safe by now, and Windows cannot sync a folder
        _remove_leftovers(target.parent)
        _sync(target.parent)


def _remove_leftovers(folder: Path) -> None:
    """Remove the drafts of saves that were killed. A young one may be another's live save."""
    for draft in folder.glob(".voltplan-????????????.tmp"):
        if time.time() - draft.stat().st_mtime > _LEFTOVER_AGE_SECONDS:
            remove_file(draft)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
