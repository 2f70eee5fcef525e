"""A command's output must not take the place of its input, or of its other output."""

from collections.abc import Iterable
from pathlib import Path

from solver.model import InputError


def check_targets(paths: Iterable[str | Path | None], others: Iterable[str | Path | None]) -> None:
    """None stands for a flag that was not given."""
    taken = {Path(path).resolve() for path in others if path}
    for target in (Path(path) for path in paths if path):
        if target.resolve() in taken:
            raise InputError("this file is named twice, and would be overwritten", file=target)
        taken.add(target.resolve())
