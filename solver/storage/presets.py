"""Costs and search settings that are given by name, by file, or as changes to either."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from solver.model import Costs, SearchSettings
from solver.model.base import Value
from solver.model.words import tr
from solver.storage.typed_yaml import Keys, Source
from solver.text.decoding import FilePath, Warn, ignore, read_text
from solver.text.limits import MAX_YAML_BYTES
from solver.text.validation import check_format, suggestion
from solver.text.yaml_text import parse_yaml

FORMAT = 1
_FOLDERS: dict[type[Value], str] = {Costs: "costs", SearchSettings: "search"}
_MAX_CHAIN = 8


def cost_presets() -> list[str]:
    """The names of the built-in costs, the default first."""
    return sorted({"courier", *_names(Costs)}, key=lambda name: (name != "courier", name))


def search_presets() -> list[str]:
    return _names(SearchSettings)


def load_costs(name_or_path: FilePath, *, warn: Warn | None = None) -> Costs:
    """Read a preset or a file. What it leaves out keeps its default."""
    return read_section(Costs, str(name_or_path), Source(None, ""), (), Path(), warn or ignore)


def load_search(name_or_path: FilePath) -> SearchSettings:
    return read_section(SearchSettings, str(name_or_path), Source(None, ""), (), Path(), ignore)


def read_section[V: Value](
    model: type[V], given: Any, source: Source, keys: Keys, folder: Path, warn: Warn, depth: int = 0
) -> V:
    """Read a name, a path, or a mapping that is merged key by key over its `preset`."""
    if depth > _MAX_CHAIN:
        raise source.error(tr("the presets refer to each other in a circle"), keys)
    if given is None:
        return model()
    if isinstance(given, str):
        return _read_named(model, str(given), source, keys, folder, warn, depth)
    if not isinstance(given, dict):
        raise source.error(
            tr("a preset's name, a file's path or keys with values are expected"), keys
        )
    changes = dict(given)
    preset = changes.pop("preset", None)
    base = read_section(model, preset, source, (*keys, "preset"), folder, warn, depth + 1)
    changes = source.conform(changes, model, keys)
    result = source.build(model, _merged(base.model_dump(), changes), keys)
    for name, change in changes.items():
        priced = isinstance(change, dict) and change.keys() & {"rate", "jump", "limit"}
        if priced and "hard" not in change and getattr(getattr(result, name), "hard", False):
            cause = tr(
                "this limit is hard, so its price is never paid; add hard: false to soften it"
            )
            warn(str(source.error(cause, (*keys, name))))
    return result


def _read_named[V: Value](
    model: type[V], name: str, source: Source, keys: Keys, folder: Path, warn: Warn, depth: int
) -> V:
    path = folder / name
    if name in _names(model):
        text = (files("resources") / _FOLDERS[model] / f"{name}.yaml").read_text("utf-8")
    elif model is Costs and name == "courier":
        return model()
    elif Path(name).suffix or Path(name).name != name or path in folder.glob("*"):
        text = read_text(path, MAX_YAML_BYTES)
    else:
        raise source.error(
            tr(
                "there is no preset {name!r}; {advice}",
                name=name,
                advice=suggestion(name, _names(model)),
            ),
            keys,
        )
    inner = Source(parse_yaml(text, path), path)
    if not isinstance(inner.root, dict):
        raise inner.error(tr("keys with values are expected"), ())
    check_format(inner.root.pop("format", None), FORMAT, path)
    if list(inner.root) == [_FOLDERS[model]]:  # a section cut from a day file, heading and all
        keys = (_FOLDERS[model],)
        return read_section(model, inner.root[keys[0]], inner, keys, path.parent, warn, depth + 1)
    return read_section(model, inner.root, inner, (), path.parent, warn, depth + 1)


def _names(model: type[Value]) -> list[str]:
    folder = files("resources") / _FOLDERS[model]
    entries = folder.iterdir() if folder.is_dir() else ()
    return sorted(e.name.removesuffix(".yaml") for e in entries if e.name.endswith(".yaml"))


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), change) for key, change in changes.items()}
