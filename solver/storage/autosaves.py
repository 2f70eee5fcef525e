"""The copies of unsaved work, one file for each window."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from solver.file_system import open_to_read, replace_file
from solver.model import Day, InputError, Plan
from solver.model.base import Value
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.migrations import autosaved_in_format_1

FORMAT = 2
FOLDER = "autosave"


class Copy(Value):
    format: int = FORMAT
    path: str = ""
    day: Day
    plan: Plan | None = None
    planned_day: Day | None = None  # only if the plan is out of date


def copies_in(folder: Path) -> list[tuple[datetime, Path]]:
    """The newest first."""
    found = []
    for path in folder.glob("*.json"):
        with suppress(OSError):
            found.append((datetime.fromtimestamp(path.stat().st_mtime), path))
    return sorted(found, reverse=True)


def read_copy(path: Path) -> Copy:
    try:
        with open_to_read(path) as file:
            content = json.load(file)
        if content["format"] > FORMAT:
            cause = tr(
                "this autosave has format {number}, from a newer Voltplan", number=content["format"]
            )
            raise InputError(cause, file=path)
        copy = Copy.model_validate(content)
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        aside = path.with_suffix(".damaged")
        with suppress(OSError):
            replace_file(path, aside)
        raise InputError(tr("this autosave is damaged, and was set aside"), file=aside) from None
    if copy.format == 1:
        planned = copy.planned_day and autosaved_in_format_1(copy.planned_day)
        return copy.replace(format=FORMAT, day=autosaved_in_format_1(copy.day), planned_day=planned)
    return copy


def rewrite_copies(
    folder: Path, change: Callable[[Day, Plan | None], tuple[Day, Plan | None]]
) -> None:
    """Change the day and plan in every copy, as erasing a customer must."""
    for _, path in copies_in(folder):
        with suppress(InputError):
            copy = read_copy(path)
            planned_day, plan = change(copy.planned_day or copy.day, copy.plan)
            day = change(copy.day, None)[0] if copy.planned_day else planned_day
            new = copy.replace(day=day, plan=plan, planned_day=copy.planned_day and planned_day)
            if new != copy:
                write_atomically(path, new.model_dump_json())
