"""Day files: reading them as people type them, and writing them so that they read back equal."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.importing.benchmarks import read_benchmark
from solver.model import Costs, Day, InputError, SearchSettings
from solver.model.day import MAX_STOPS
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.day_warnings import warnings_about
from solver.storage.migrations import day_from_format_1
from solver.storage.presets import load_costs, read_section
from solver.storage.typed_yaml import Source, known_spelling
from solver.storage.van_catalogue import van_catalogue
from solver.text.decoding import FilePath, Warn, decode, ignore, read_bytes
from solver.text.limits import MAX_DAY_CHARGERS, MAX_VANS
from solver.text.validation import check_format, shown, suggestion
from solver.text.yaml_text import dump_yaml, parse_yaml

if TYPE_CHECKING:
    from solver.importing.orders import Locate

FORMAT = 2
_PATH_KEYS = ("region", "matrix_file")  # of `arcs`
_LIMITS = {"customers": MAX_STOPS, "chargers": MAX_DAY_CHARGERS, "depots": MAX_STOPS}
_BESIDE_TABLES = ("date", "depots", "vehicles", "arcs")  # what the readers of tables use


def load_day(
    path: FilePath,
    *,
    customers: FilePath | None = None,
    chargers: FilePath | None = None,
    costs: FilePath | None = None,
    warn: Warn | None = None,
    locate: "Locate | None" = None,
) -> Day:
    """Read a day file or a benchmark instance.

    `customers`, `chargers` and `costs` name files that replace the day's own. `locate` finds
    the positions of orders that have only an address.
    """
    warn = warn or ignore
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise _not_a_day(path)
    text = decode(data, path, lambda note: warn(f"{path}: {note}"))
    tables = {"customers": customers, "chargers": chargers}
    given = {key: Path(table) for key, table in tables.items() if table}
    if day := read_benchmark(Path(path), text):
        if given:
            cause = tr("a benchmark instance has its own {keys:and}", keys=list(given))
            raise InputError(cause, file=path)
    else:
        source = Source(parse_yaml(text, path, _LIMITS), path)
        day = _DayReader(source, Path(path).parent, warn, locate).read(given)
    return day.replace(costs=load_costs(costs, warn=warn)) if costs else day


def day_from_text(text: str) -> Day:
    return _DayReader(Source(parse_yaml(text), ""), Path(), ignore, None).read({})


def save_day(day: Day, path: FilePath) -> None:
    """Write the whole day, tables included. Paths beside the file are written relative to it."""
    write_atomically(path, _text(day, Path(path).parent))


def day_to_text(day: Day) -> str:
    return _text(day, None)


@dataclass(frozen=True)
class _DayReader:
    source: Source
    folder: Path
    warn: Warn
    locate: "Locate | None"

    def read(self, tables: dict[str, Path]) -> Day:
        given = self._sections()
        for key in ("customers", "chargers"):
            if isinstance(given.get(key), str):
                tables = {key: self._path(given.pop(key))} | tables
            if key in tables:
                given.pop(key, None)
        for key, model in (("costs", Costs), ("search", SearchSettings)):
            section = given.get(key)
            given[key] = read_section(model, section, self.source, (key,), self.folder, self.warn)
        data = self.source.conform(given, Day)
        self._fill_from_catalogue(data.get("vehicles", []))
        for key in _PATH_KEYS:
            if isinstance(data.get("arcs"), dict) and isinstance(data["arcs"].get(key), str):
                data["arcs"][key] = data["arcs"][key] and _absolute(self._path(data["arcs"][key]))
        self._check_sizes(data)
        self._read_tables(data, tables)
        day = self.source.build(Day, data)
        if ("format", "1") in (
            (known_spelling(k), str(n))
            for k, n in self.source.root.items()
            if not isinstance(n, list | dict)
        ):
            day = day_from_format_1(day)
        for doubt in warnings_about(day, positions="customers" not in tables):
            self.warn(f"{self.source.file}: {doubt}")
        return day

    def _sections(self) -> dict[str, Any]:
        root = self.source.root
        if not isinstance(root, dict) or (root and "features" in root):
            raise _not_a_day(self.source.file, empty=root is None)
        spelt = {known_spelling(key): key for key in root}
        check_format(root.get(spelt.get("format", "")), FORMAT, self.source.file)
        if "routes" in root:
            raise InputError(tr("this is a plan file, not a day file"), file=self.source.file)
        for key in root:
            if spelt[known_spelling(key)] != key:
                raise self.source.error(
                    tr("the key {key!r} is given twice; keep one", key=key), (key,)
                )
        return {key: root[typed] for key, typed in spelt.items() if key != "format"}

    def _path(self, text: str) -> Path:
        """A path as the day file means it, also if it was typed on Windows."""
        portable = text if os.name == "nt" or text.startswith("/") else text.replace("\\", "/")
        return self.folder / os.path.expanduser(portable)  # noqa: PTH111 (never raises)

    def _fill_from_catalogue(self, vehicles: list[Any]) -> None:
        for index, vehicle in enumerate(vehicles):
            name = vehicle.get("model") if isinstance(vehicle, dict) else None
            if not (name and isinstance(name, str)):
                continue
            if (entry := _catalogue_entry(name)) is not None:
                vehicles[index] = {**entry, **vehicle}
            elif "battery_kwh" not in vehicle and vehicle.get("electric") is not False:
                cause = tr(
                    "{name} is not in the catalogue; {advice}",
                    name=shown(name),
                    advice=suggestion(name, van_catalogue()),
                )
                raise self.source.error(cause, ("vehicles", index, "model"))

    def _check_sizes(self, data: dict[str, Any]) -> None:
        for key, limit in _LIMITS.items():
            if len(data.get(key, ())) > limit:
                cause = tr(
                    "there are more than the limit of {limit:,} {key} in a day",
                    limit=limit,
                    key=key,
                )
                raise self.source.error(cause, (key,))
        counts = (van.get("count") for van in data.get("vehicles", ()) if isinstance(van, dict))
        if sum(n if isinstance(n, int | float) and n > 0 else 1 for n in counts) > MAX_VANS:
            cause = tr("there are more than the limit of {limit:,} vans in a day", limit=MAX_VANS)
            raise self.source.error(cause, ("vehicles",))

    def _read_tables(self, data: dict[str, Any], tables: dict[str, Path]) -> None:
        if not tables:
            return
        # The readers of tables are slow to import, and most days link to none.
        from solver.importing.chargers import load_chargers
        from solver.importing.orders import load_customers

        frame = {key: data[key] for key in _BESIDE_TABLES if key in data}
        if path := tables.get("customers"):
            day = self.source.build(Day, frame)
            data["customers"] = load_customers(path, day, locate=self.locate, warn=self.warn)
        if path := tables.get("chargers"):
            day = self.source.build(Day, frame | {"customers": data.get("customers", ())})
            data["chargers"] = load_chargers(path, day, warn=self.warn)
            self._check_sizes(data)


def _not_a_day(file: FilePath, *, empty: bool = False) -> InputError:
    cause = tr(
        "this is neither a day file nor a benchmark instance. If it is an order sheet, import "
        "it in the window, or give it as --customers beside a day file"
    )
    return InputError(tr("the file is empty") if empty else cause, file=file)


def _catalogue_entry(name: str) -> Mapping[str, Any] | None:
    def plain(text: str) -> str:
        return re.sub(r"\W", "", text.casefold())

    return next(
        (entry for key, entry in van_catalogue().items() if plain(key) == plain(name)), None
    )


def _text(day: Day, folder: Path | None) -> str:
    data = day.model_dump(mode="json", exclude_defaults=True)
    if "costs" in data:
        data["costs"] = _changed_costs(day.costs)
    for vehicle, entry in zip(day.vehicles, data.get("vehicles", ()), strict=True):
        # Write what the catalogue would otherwise fill in, and a break's length and window.
        whole = vehicle.model_dump(mode="json")
        filled = _catalogue_entry(vehicle.model) if vehicle.model else None
        shown_keys = {*entry, *(filled or ())}
        entry.clear()
        entry |= {key: value for key, value in whole.items() if key in shown_keys}
    for charger, entry in zip(day.chargers, data.get("chargers", ()), strict=True):
        entry["power_kw"] = charger.power_kw
    if data.get("arcs", {}).pop("temperature_given", False):
        data["arcs"]["temperature_c"] = day.arcs.temperature_c
    for key in _PATH_KEYS:
        if folder is not None and data.get("arcs", {}).get(key):
            data["arcs"][key] = _relative(data["arcs"][key], folder)
    return dump_yaml({"format": FORMAT, **data})


def _changed_costs(costs: Costs) -> dict[str, Any]:
    """Each cost that differs from the default, whole, as reading merges over the default."""
    defaults = Costs().model_dump(mode="json")
    return {k: value for k, value in costs.model_dump(mode="json").items() if value != defaults[k]}


def _absolute(path: FilePath) -> str:
    return os.path.abspath(path)  # noqa: PTH100 (`resolve` would also follow links)


def _relative(path: str, folder: Path) -> str:
    """Relative if it lies in the day's folder, so that the two can be moved together."""
    target, base = Path(_absolute(path)), Path(_absolute(folder))
    return (target.relative_to(base) if target.is_relative_to(base) else target).as_posix()
