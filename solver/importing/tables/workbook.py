"""Workbooks: which kind a file is, and which of its sheets to read."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol

from solver.importing.tables.kml import MAX_KML_BYTES
from solver.importing.tables.sheet import Row, RowLimit, Sheet
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import check_size
from solver.text.limits import MAX_UNPACKED_BYTES, MAX_XLS_BYTES, MEGABYTE

_ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_MAX_PARTS = 5000
_SHEETS_TRIED = 20


class Workbook(Protocol):
    names: list[str]  # of the visible sheets

    def rows(self, name: str) -> tuple[Row, ...]: ...


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP_MARK, _XLS_MARK))


def kml_within(data: bytes, file: str) -> bytes | None:
    """The document of a KMZ archive."""
    if not data.startswith(_ZIP_MARK) or data.count(b"PK\x01\x02") > _MAX_PARTS:
        return None
    with _damage_named(file):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for part in archive.infolist():
            if part.filename.lower().endswith(".kml"):
                check_size(part.file_size, MAX_KML_BYTES, file)
                return _unpack(archive, part, file)
    return None


def read_workbook(
    data: bytes, file: str, limit: RowLimit, wanted: str, merit: Callable[[Sheet], int]
) -> Sheet:
    """Read the sheet that is named, or else the first of those with the highest merit."""
    with _damage_named(file):
        book = _open(data, file, limit)
        if wanted and wanted not in book.names:
            cause = tr(
                "there is no sheet {wanted!r}; the sheets are {names}",
                wanted=wanted,
                names=", ".join(book.names),
            )
            raise InputError(cause, file=file)
        sheets, refusal = [], None
        for name in [wanted] if wanted else book.names[:_SHEETS_TRIED]:
            try:
                sheets.append(Sheet(file, book.rows(name), name=name, names=tuple(book.names)))
            except InputError as error:  # a large sheet of other data need not spoil the file
                if refusal:
                    break
                refusal = error
    best = max(sheets, key=lambda sheet: (merit(sheet), bool(sheet.rows)), default=None)
    if best is None or (refusal and not merit(best)):
        raise refusal or InputError(tr("the workbook has no sheets"), file=file)
    others = [name for name in book.names if name != best.name]
    empty = {sheet.name for sheet in sheets if not sheet.rows}
    if not wanted and (unread := [name for name in others if name not in empty]):
        return replace(
            best,
            notes=(
                tr("read the sheet {name!r}, not {names}", name=best.name, names=", ".join(unread)),
            ),
        )
    return best


def _open(data: bytes, file: str, limit: RowLimit) -> Workbook:
    from solver.importing.tables import ods, xls, xlsx  # their libraries are slow to load

    if data.startswith(_XLS_MARK):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(tr("the workbook has a password; save a copy without one"), file=file)
        check_size(len(data), MAX_XLS_BYTES, file)
        return xls.Workbook(data, file, limit)
    if data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise InputError(
            tr("the workbook has more than the limit of {limit:,} parts", limit=_MAX_PARTS),
            file=file,
        )
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        cause = tr(
            "it unpacks to more than the limit of {limit} MB", limit=MAX_UNPACKED_BYTES // MEGABYTE
        )
        raise InputError(cause, file=file)
    parts = {part.filename: _unpack(archive, part, file) for part in archive.infolist()}
    if "content.xml" in parts:
        return ods.Workbook(parts["content.xml"], file, limit)
    if "xl/workbook.xml" in parts:
        return xlsx.Workbook(data, parts, file, limit)
    cause = tr("this archive is not an XLSX or ODS workbook; unpack it, or save it as XLSX or CSV")
    raise InputError(cause, file=file)


def _unpack(archive: zipfile.ZipFile, part: zipfile.ZipInfo, file: str) -> bytes:
    """Reading just the declared size fails the checksum of a part that understates its size."""
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("unusual compression")
    with archive.open(part) as stream:
        content = stream.read(part.file_size + 1)
    if b"<!ENTITY" in content:
        raise InputError(tr("XML entities are not read"), file=file, place=part.filename)
    return content


@contextmanager
def _damage_named(file: str) -> Iterator[None]:
    """The libraries have no common error for a damaged file, and a Rust panic is no Exception."""
    try:
        yield
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = tr("the workbook is damaged and cannot be read ({error})", error=str(error)[:100])
        raise InputError(cause, file=file) from error
