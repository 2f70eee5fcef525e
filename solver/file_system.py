"""File operations that also hold on Windows: long or accented paths, and files held by others."""

import errno
import locale
import os
import shutil
import sys
import time
from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory, gettempdir
from typing import BinaryIO

from solver.model.errors import InputError
from solver.model.words import tr

if sys.platform == "win32":
    import ctypes
    import msvcrt

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.restype = ctypes.c_ssize_t

# A virus scanner or an indexer holds a new file for a moment. Elsewhere a refusal is final.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()
_LONGEST_PLAIN_PATH = 200  # of Windows' 260 characters, the rest is left for names inside a folder
_UTF8_CODE_PAGE = 65001
_GENERIC_READ, _SHARE_ALL, _OPEN_EXISTING = 0x80000000, 7, 3


def retry_if_locked[T](action: Callable[[], T]) -> T:
    """Do something to a file, and try again for a moment if another program holds it."""
    for pause in _PAUSES:
        try:
            return action()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.ENOTEMPTY):
                raise
        time.sleep(pause)
    return action()


def replace_file(source: Path, target: Path) -> None:
    retry_if_locked(partial(long_path(source).replace, long_path(target)))


def remove_file(path: Path) -> None:
    retry_if_locked(partial(long_path(path).unlink, missing_ok=True))


def remove_tree(folder: Path) -> bool:
    """Remove as much as can be removed, and say whether all is gone."""
    folder = long_path(folder)
    try:
        retry_if_locked(partial(shutil.rmtree, folder))
    except OSError:
        shutil.rmtree(folder, ignore_errors=True)
    return not folder.exists()


def open_to_read(path: str | PathLike[str]) -> BinaryIO:
    """Open a file even while Excel has it open, and without keeping others from replacing it."""
    if sys.platform == "win32":

        def shared(name: str, _flags: int) -> int:
            access = ctypes.c_uint(_GENERIC_READ)
            handle = _kernel.CreateFileW(name, access, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
            if handle == -1:
                error = ctypes.WinError(ctypes.get_last_error())
                if error.errno == errno.EACCES and not Path(name).is_dir():
                    error.strerror = tr(
                        "another program has locked it; close it there and try again"
                    )
                raise error
            return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)

        return retry_if_locked(lambda: open(str(long_path(path)), "rb", opener=shared))
    return Path(path).open("rb")


def long_path(path: str | PathLike[str]) -> Path:
    """The same path, in the form that lifts Windows' limit on length where that is near."""
    if sys.platform == "win32":
        whole = os.path.abspath(path)  # noqa: PTH100 (the long form allows no "..")
        if len(whole) > _LONGEST_PLAIN_PATH:
            return Path(extended_form(PureWindowsPath(whole)))
    return Path(path)


def extended_form(path: PureWindowsPath) -> str:
    text = str(path)
    if text.startswith(("\\\\?\\", "\\\\.\\")):
        return text
    return "\\\\?\\UNC" + text[1:] if text.startswith("\\\\") else "\\\\?\\" + text


def native_path(path: str | PathLike[str]) -> str:
    """A path for a compiled library, which is handed it as UTF-8 and opens it through C."""
    if sys.platform == "win32":
        locale.setlocale(locale.LC_CTYPE, ".UTF8")  # or C reads it in the system's code page
    return str(long_path(path))


def mappable_folder(folder: Path) -> Path:
    """A folder for a library that maps its files into memory, which on Windows bypasses C.

    The packaged program's code page is UTF-8. Under another Python the folder's short name is
    used, which has plain letters.
    """
    whole = Path(native_path(folder))
    if sys.platform == "win32" and not str(whole).isascii() and _kernel.GetACP() != _UTF8_CODE_PAGE:
        # Only as far down as needed: that is most often the user's folder, and no further.
        accented = next((p for p in (whole, *whole.parents) if not p.name.isascii()), whole)
        short = ctypes.create_unicode_buffer(1 << 15)
        _kernel.GetShortPathNameW(str(accented), short, len(short))
        if not (short.value and short.value.isascii()):
            raise InputError(
                tr(
                    "the road engine cannot open a folder with these letters on this drive; use "
                    "the installed Voltplan, or keep the region where the path has only the "
                    "letters A to Z"
                ),
                file=folder,
            )
        whole = short.value / whole.relative_to(accented)
    return whole


def plain_scratch_folder() -> TemporaryDirectory[str]:
    """A temporary folder for programs that take paths in Windows' code page.

    The usual one lies under the user's name, whose letters the code page may lack.
    """
    is_plain = sys.platform != "win32" or gettempdir().isascii()
    parent = None if is_plain else os.environ.get("PROGRAMDATA")
    return TemporaryDirectory(prefix="voltplan-", dir=parent, ignore_cleanup_errors=True)
