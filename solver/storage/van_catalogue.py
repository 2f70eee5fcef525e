"""The van catalogue: the shipped list, with the user's changes and additions laid over it."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from solver.model import InputError, Vehicle
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.folders import data_folder
from solver.text.validation import check_format, describe
from solver.text.yaml_text import load_yaml

FORMAT = 1
Vans = dict[str, dict[str, Any]]


def van_catalogue() -> Mapping[str, Mapping[str, Any]]:
    """The fields of `Vehicle` for each model, by its name."""
    own = data_folder() / "vans.yaml"
    return _laid_over(_shipped(), own) if own.is_file() else _shipped()


def editable_catalogue() -> Path:
    """The user's own catalogue, which starts as a copy of the shipped one."""
    own = data_folder() / "vans.yaml"
    if not own.exists():
        own.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(own, (files("resources") / "vans.yaml").read_bytes())
    return own


@cache
def _shipped() -> Vans:
    with as_file(files("resources") / "vans.yaml") as path:
        return _laid_over({}, path)


def _laid_over(known: Vans, path: Path) -> Vans:
    vans = dict(known)
    for name, entry in _entries(path).items():
        if not isinstance(entry, dict):
            raise InputError(tr("expected keys such as battery_kwh"), file=path, place=str(name))
        given = {**known.get(name, {}), **entry}
        given.pop("source", None)
        try:
            van = Vehicle.model_validate({**given, "id": "van"})
        except ValidationError as error:
            raise InputError(describe(error), file=path, place=str(name)) from None
        vans[str(name)] = van.model_dump(exclude_unset=True, exclude={"id"})
    return vans


def _entries(path: Path) -> dict[Any, Any]:
    content = load_yaml(path)
    if isinstance(content, dict):
        check_format(content.get("format"), FORMAT, path)
    if not isinstance(content, dict) or not isinstance(content.get("vans"), dict):
        raise InputError(tr("expected `vans:` with each van under its name"), file=path)
    return dict(content["vans"])
