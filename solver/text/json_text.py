"""The one JSON reader, with limits on nesting and size."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import FilePath
from solver.text.limits import MAX_JSON_VALUES, MAX_NESTING, TOO_DEEP

_CHUNK = 1_000_000
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_BETWEEN = re.compile(r"[\s,]*")
_LONGEST_ENTRY = 4_000_000  # characters


def parse_json(text: str, file: FilePath = "") -> Any:
    if not text or text.isspace():
        raise InputError(tr("the file is empty"), file=file)
    _check_limits(text, file)
    try:
        value = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        place = tr("line {}, column {}", error.lineno, error.colno)
        cause = tr("this is not valid JSON: {}", error.msg.removesuffix(" at").lower())
        before, after = text[: error.pos].rstrip()[-1:], text[error.pos : error.pos + 1]
        if before == "," and after in ("]", "}"):
            cause += tr("; remove the comma after the last item")
        elif after in ("/", "#"):
            cause += tr("; JSON has no comments")
        raise InputError(cause, file=file, place=place) from None
    except ValueError:
        raise InputError(tr("a number has thousands of digits"), file=file) from None
    if _SURROGATE_ESCAPE.search(text):  # half of a pair could be neither shown nor saved
        value = json.loads(json.dumps(value, ensure_ascii=False).encode("utf-8", errors="replace"))
    return value


def stream_list(text: str, pieces: Iterator[str], file: FilePath) -> Iterator[tuple[Any, str]]:
    """Each entry of a long list, and its text. `text` begins after the list's opening bracket."""
    decoder = json.JSONDecoder(strict=False)
    start = count = 0
    while True:
        start = gap.end() if (gap := _BETWEEN.match(text, start)) else start
        if text.startswith("]", start):
            return
        try:
            value, end = decoder.raw_decode(text, start)
        except RecursionError:
            raise InputError(tr(TOO_DEEP), file=file) from None
        except ValueError:
            # The entry goes on in the next piece, unless it is faulty.
            more = next(filter(None, pieces), "") if len(text) - start < _LONGEST_ENTRY else ""
            if not more:
                cause = tr("this is not valid JSON, or the file is cut short")
                raise InputError(cause, file=file, place=tr("entry {}", count + 1)) from None
            text, start = text[start:] + more, 0
        else:
            yield value, text[start:end]
            start, count = end, count + 1


def _check_limits(text: str, file: FilePath) -> None:
    """Count on the bytes, since a parsed file can take thirty times its size in memory."""
    data = text.encode("utf-8", errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(byte for byte in range(256) if byte not in b'"[]{},')
    all_marks = np.frombuffer(data.translate(None, others), dtype=np.uint8)
    values = depth = 0
    in_string = False
    for start in range(0, len(all_marks), _CHUNK):
        marks = all_marks[start : start + _CHUNK]
        inside = np.logical_xor.accumulate(marks == ord('"')) ^ in_string
        marks, in_string = marks[~inside], bool(inside[-1])
        opening = (marks == ord("[")) | (marks == ord("{"))
        closing = (marks == ord("]")) | (marks == ord("}"))
        steps = opening.view(np.int8) - closing.view(np.int8)
        if depth + np.cumsum(steps, dtype=np.int64).max(initial=0) > MAX_NESTING:
            raise InputError(tr(TOO_DEEP), file=file)
        depth += int(steps.sum())
        values += int(np.count_nonzero(opening | (marks == ord(","))))
        if values > MAX_JSON_VALUES:
            cause = tr("there are more than the limit of {:,} values", MAX_JSON_VALUES)
            raise InputError(cause, file=file)
