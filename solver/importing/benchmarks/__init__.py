"""Public benchmark instances, told apart by content and read as days."""

import re
from collections.abc import Callable
from pathlib import Path

from pydantic import ValidationError

from solver.importing.benchmarks.columns import read_li_lim, read_schneider, read_solomon
from solver.importing.benchmarks.montoya import read_montoya
from solver.importing.benchmarks.vrplib_file import read_vrplib
from solver.model import Day, InputError
from solver.text.validation import describe

_READERS: tuple[tuple[str, Callable[[str, str], Day]], ...] = (
    (r"\A\s*<", read_montoya),
    (r"\A\s*StringID\b", read_schneider),
    (r"^\s*NUMBER\s+CAPACITY\s*$", read_solomon),
    (r"^\s*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE\s*:)", read_vrplib),
    (r"\A\s*\d+[ \t]+\d+[ \t]+\d+\s*\n\s*0[ \t]", read_li_lim),
)


def read_benchmark(path: Path, text: str) -> Day | None:
    """The instance in this text, or None if it is in no benchmark's format."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for mark, read in _READERS:
        if re.search(mark, text[:2000], re.MULTILINE | re.IGNORECASE):
            try:
                return read(path.stem, text)
            except InputError as error:
                raise InputError(error.cause, file=path, place=error.place) from error
            except ValidationError as error:
                raise InputError(describe(error), file=path) from error
    return None
