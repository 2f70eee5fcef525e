"""Bytes from a file, and text from bytes in whatever encoding they were saved."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from solver.file_system import open_to_read
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.limits import MAX_FILE_BYTES, MEGABYTE

FilePath = str | PathLike[str]
Warn = Callable[[str], None]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Code pages in order of likelihood, each with the letters that its users' languages need.
_WESTERN = "åäöüßéèêëàâçîïôùûœæøáíóúñãõ"
_CODE_PAGES = {
    "cp1252": ("Windows Western", _WESTERN),
    "cp850": ("DOS Western", _WESTERN),
    "mac_roman": ("Mac Roman", _WESTERN),
    "cp1250": ("Windows Central European", "äöüáéíóúýčďěňřšťůžąćęłńśźżőűăşţâîľĺô"),
}
_USUAL_SIGNS = "°ºª€£–—’“”«»×²³½·\u00a0"
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_SAMPLE_BYTES = 200_000
_PIECE_BYTES = 2 * MEGABYTE
_UNFINISHED = bytes(range(128, 256))  # at a piece's end, these may be part of a letter


def ignore(_message: str) -> None:
    """The `Warn` of a caller that does not want warnings."""


@contextmanager
def opened(path: FilePath) -> Iterator[BinaryIO]:
    if (name := Path(path).name).startswith("~$"):
        raise InputError(
            tr("this is only Excel's mark that {} is open; choose that", name[2:]), file=path
        )
    try:
        file = open_to_read(path)
    except FileNotFoundError:
        raise InputError(tr("there is no such file"), file=path) from None
    except (OSError, ValueError) as error:
        raise _unreadable(error, path) from None
    try:
        with file:
            yield file
    except OSError as error:
        raise _unreadable(error, path) from None


def _unreadable(error: Exception, path: FilePath) -> InputError:
    cause = getattr(error, "strerror", None) or str(error)
    return InputError(tr("cannot be read ({})", cause.lower()), file=path)


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    with opened(path) as file:
        data = file.read(limit + 1)
    check_size(len(data), limit, path)
    return data


def text_pieces(path: FilePath, warn: Warn = ignore) -> Iterator[str]:
    """A large file's text with plain line ends, a piece at a time."""
    with opened(path) as file:
        pieces = iter(lambda: file.read(_PIECE_BYTES), b"")
        encoding = _marked_encoding(file.read(400))
        file.seek(0)
        texts = (
            codecs.iterdecode(pieces, encoding, "replace") if encoding else _guessed(pieces, warn)
        )
        held = ""
        for piece in texts:
            text = held + piece.lstrip("\ufeff")
            whole = text.rstrip("\r")
            held = text[len(whole) :][:2]
            yield plain_line_ends(whole)


def _guessed(pieces: Iterator[bytes], warn: Warn) -> Iterator[str]:
    """UTF-8 for as long as it is, and then the code page that the first other piece suggests."""
    legacy, held = None, b""
    for piece in chain(pieces, [b""]):
        data = held + piece
        whole = (data.rstrip(_UNFINISHED) or data) if piece else data
        held = data[len(whole) :]
        try:
            text = whole.decode("utf-8")
        except UnicodeDecodeError:
            legacy = legacy or _legacy_decoder(whole, warn)
            text = legacy(whole)
        yield text


def check_size(size: int, limit: int, file: FilePath) -> None:
    if size > limit:
        raise InputError(
            tr("the file is larger than the limit of {} MB", limit // MEGABYTE), file=file
        )


def read_text(path: FilePath, limit: int = MAX_FILE_BYTES, warn: Warn = ignore) -> str:
    return decode(read_bytes(path, limit), path, warn)


def decode(data: bytes, file: FilePath, warn: Warn = ignore) -> str:
    """Return text with plain line ends and composed accents. A guessed code page is stated."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            place = tr("byte {}", error.start)
            raise InputError(tr("this is not valid {}", encoding), file=file, place=place) from None
        text = _legacy_decoder(data, warn)(data)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:  # fixed-width exports pad with it, but binary files have other controls too
        text = text.replace("\0", "")
        if len(re.findall(r"[\x01-\x08\x0e-\x1a]", text[:5000])) >= max(len(text[:5000]) / 100, 1):
            raise InputError(tr("this is not a text file or a workbook"), file=file)
    if text.startswith("```") and text.rstrip().endswith("```"):  # copied from a chat
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    return unicodedata.normalize("NFC", plain_line_ends(text))


def plain_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]  # UTF-16 without a mark: every other byte of Latin text is zero
    for encoding, high, low in (
        ("utf-16-le", head[1::2], head[::2]),
        ("utf-16-be", head[::2], head[1::2]),
    ):
        if high.count(0) > len(high) / 2 and 0 not in low:
            return encoding
    return None


def _legacy_decoder(data: bytes, warn: Warn) -> Callable[[bytes], str]:
    words = re.findall(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?", _sample(data))
    accents = b" ".join(words)
    as_utf8 = accents.decode("utf-8", errors="replace")
    mostly_utf8 = sum(ord(letter) > 127 for letter in as_utf8) >= 2 * as_utf8.count("\ufffd")
    if mostly_utf8 or data.startswith(codecs.BOM_UTF8):
        warn(tr("the text mixes UTF-8 with another encoding, which was read as Windows Western"))
        return lambda part: part.decode("utf-8", errors="surrogateescape").translate(_STRAY_BYTES)
    encoding = max(_CODE_PAGES, key=lambda page: _likeness(accents, page))
    name = _CODE_PAGES[encoding][0]
    # Latin alphabets have an accent here and there; others have whole words of high bytes.
    if sum(len(word) > 4 for word in words) > len(words) / 2:
        from charset_normalizer import from_bytes  # slow to load, and seldom needed

        if best := from_bytes(_sample(data)).best():
            encoding = name = best.encoding
    warn(
        tr(
            "the text is not Unicode and was read as {}; if names look wrong, save it as UTF-8",
            name,
        )
    )
    return lambda part: part.decode(encoding, errors="replace")


def _sample(data: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 1000, 0) if first else 0
    return data[start : start + _SAMPLE_BYTES]


def _likeness(accents: bytes, encoding: str) -> int:
    """How many of the accented characters are plausible where they stand."""
    text = f" {accents.decode(encoding, errors='replace')} "
    letters = _CODE_PAGES[encoding][1]
    score = 0
    for before, letter, after in zip(text, text[1:], text[2:], strict=False):
        if letter.lower() in letters:
            score += 0 if letter.isupper() and before.islower() else 2
        elif letter in _USUAL_SIGNS:
            score += 1 if before.isalpha() and after.isalpha() else 2
    return score
