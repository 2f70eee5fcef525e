"""Day files: reading them as people type them, and writing them so that they read back equal."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from solver.files.atomic import write_atomically
from solver.files.presets import load_costs, read_section
from solver.files.text import FilePath, Warn, ignore, read_text
from solver.files.typed_yaml import Source, known_spelling
from solver.files.validation import check_format, suggestion
from solver.files.yaml_text import dump_yaml, parse_yaml
from solver.model import Costs, Day, SearchSettings

FORMAT = 1
_PATH_KEYS = ("region", "matrix_file")  # of `arcs`


def load_day(
    path: FilePath,
    *,
    customers: FilePath | None = None,
    chargers: FilePath | None = None,
    costs: FilePath | None = None,
    warn: Warn | None = None,
) -> Day:
    """Read a day file or a benchmark instance."""
    text = read_text(path)
    try:
        from solver.files.benchmarks import read_benchmark
    except ImportError:
        day = None
    else:
        day = read_benchmark(Path(path), text)
    day = day or _read(text, path, Path(path).parent, warn or ignore)
    return day.replace(costs=load_costs(costs)) if costs else day


def day_from_text(text: str) -> Day:
    return _read(text, "", Path(), ignore)


def _read(text: str, file: FilePath, folder: Path, warn: Warn) -> Day:
    source = Source(parse_yaml(text, file), file)
    if not isinstance(source.root, dict):
        raise source.error("this is neither a day file nor a benchmark instance", ())
    given = {known_spelling(key): value for key, value in source.root.items()}
    check_format(given.pop("format", None), FORMAT, file)
    for key, model in (("costs", Costs), ("search", SearchSettings)):
        given[key] = read_section(model, given.get(key), source, (key,), folder, warn)
    data = source.conform(given, Day)
    for index, vehicle in enumerate(data.get("vehicles", ())):
        if isinstance(vehicle, dict) and isinstance(vehicle.get("model"), str) and vehicle["model"]:
            known = _catalogue()
            if vehicle["model"] in known:
                data["vehicles"][index] = {**known[vehicle["model"]], **vehicle}
            elif "battery_kwh" not in vehicle:
                raise source.error(suggestion(vehicle["model"], known), ("vehicles", index))
    for key in _PATH_KEYS:
        if isinstance(data.get("arcs"), dict) and data["arcs"].get(key):
            data["arcs"][key] = os.path.abspath(folder / data["arcs"][key])  # noqa: PTH100
    return source.build(Day, data)


def _catalogue() -> Mapping[str, Mapping[str, Any]]:
    from solver.files.catalogue import van_catalogue

    return van_catalogue()


def save_day(day: Day, path: FilePath) -> None:
    write_atomically(path, day_to_text(day))


def day_to_text(day: Day) -> str:
    data = day.model_dump(mode="json", exclude_defaults=True)
    if "costs" in data:
        data["costs"] = day.costs.model_dump(mode="json")
    for index, vehicle in enumerate(day.vehicles):
        if vehicle.model:
            data["vehicles"][index] = vehicle.model_dump(mode="json")
    return dump_yaml({"format": FORMAT, **data})
