"""What the user said of a sheet's columns, kept for the next sheet with the same headings."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace

from solver.importing.tables.table import ImportTable
from solver.importing.tables.vocabulary import squash
from solver.model import VoltplanError
from solver.storage.settings import load_settings, save_settings

_REMEMBERED_SHEETS = 50
_ANSWERS = "answers:"  # before a signature
_OF_ONE_DAY = ("date", "columns")
# These change what other columns mean, so they count unless the user has set them aside.
_QUALIFYING = ("status", "payment", "cancelled", "done", "ships", "unit", "weight_unit")
# So do these, which choices that were stored by 1.1.0 could not name.
_NEWER = ("zone", "usual_driver", "account", "price", "cash")


def remember_roles(table: ImportTable) -> None:
    roles = {str(n): role for n, role in enumerate(table.roles) if role or n in table.chosen}
    _store(_signature(table), roles)


def remember_answers(table: ImportTable, answers: Mapping[str, str]) -> None:
    lasting = {key: answer for key, answer in answers.items() if key not in _OF_ONE_DAY}
    if lasting and lasting != remembered_answers(table):
        _store(_ANSWERS + _signature(table), lasting)


def remembered_answers(table: ImportTable) -> dict[str, str]:
    return _stored(_ANSWERS + _signature(table)) or {}


def with_remembered_roles(table: ImportTable) -> ImportTable | None:
    stored = _stored(_signature(table))
    if stored is None and not any(table.roles):
        # Unknown headings may have been taken for a row when the choice was made.
        stored = _stored(_signature(replace(table, headings=("",) * len(table.headings))))
    if stored is None:
        return None
    qualifying = {*_QUALIFYING, *_NEWER} - set(stored.values())
    roles = (stored.get(str(n), own * (own in qualifying)) for n, own in enumerate(table.roles))
    allowed = tuple(role if table.kind.headings.allows(role) else "" for role in roles)
    chosen = frozenset(n for n in range(len(allowed)) if str(n) in stored)
    return replace(table, roles=allowed, chosen=chosen)


def _stored(key: str) -> dict[str, str] | None:
    try:
        return load_settings().column_choices.get(key)
    except VoltplanError:
        return None


def _store(key: str, entry: dict[str, str]) -> None:
    with contextlib.suppress(VoltplanError, OSError):  # the import itself must still go through
        settings = load_settings()
        others = [(k, v) for k, v in settings.column_choices.items() if k != key]
        choices = dict([*others, (key, entry)][-2 * _REMEMBERED_SHEETS :])
        save_settings(settings.replace(column_choices=choices))


def _signature(table: ImportTable) -> str:
    return f"{table.kind.key}:{'|'.join(map(squash, table.headings))}"
