"""What sets the four tables apart."""

from dataclasses import dataclass
from statistics import mode
from typing import Any

from solver.model import Charger, Customer, Day, Depot, Vehicle, VoltplanError
from solver.model.base import Value
from solver.model.edits import KINDS, free_id, middle_of, replace_row
from solver.model.fields import Field, defaults_of, fields_of, is_form
from solver.model.words import tr, trn
from solver.storage.van_catalogue import van_catalogue


@dataclass(frozen=True)
class TableSpec:
    key: str  # the field of `Day`
    model: type[Value]
    noun: str  # the stem of new ids
    first_columns: tuple[str, ...]  # what fits without scrolling

    @property
    def title(self) -> str:
        return {
            "customers": tr("Orders"),
            "vehicles": tr("Vans"),
            "depots": tr("Depots"),
            "chargers": tr("Chargers"),
        }[self.key]

    @property
    def hint(self) -> str:
        """Shown while the table is empty."""
        return {
            "customers": tr(
                "No orders yet.\n\n"
                "Import a sheet, drop one here, or copy rows in your spreadsheet and paste."
            ),
            "vehicles": tr("No vans yet.\n\nPress Add and pick a model."),
            "depots": tr("No depot yet.\n\nPress Add and say where the vans start."),
            "chargers": tr(
                "No chargers, so each route must fit one battery.\n\nImport a list, or press Add."
            ),
        }[self.key]

    def counted(self, count: int) -> str:
        return {
            "customers": trn("{count:,} order", "{count:,} orders", count),
            "vehicles": trn("{count:,} row", "{count:,} rows", count),  # a row may be several vans
            "depots": trn("{count:,} depot", "{count:,} depots", count),
            "chargers": trn("{count:,} charger", "{count:,} chargers", count),
        }[self.key]

    @property
    def kind(self) -> str | None:
        """What a selection calls such a place; None for vans."""
        return KINDS.get(self.key)

    def columns(self, day: Day) -> list[Field]:
        fields, rows = fields_of(self.model), self.rows(day)
        rare = (field for field in fields.values() if field.rare)
        used = [f.name for f in rare if any(getattr(row, f.name) != f.default for row in rows)]
        usual = [name for name, field in fields.items() if not field.advanced]
        usual.sort(key=lambda name: name in ("lat", "lon"))  # the map tells them better
        ordered = (fields[name] for name in dict.fromkeys((*self.first_columns, *used, *usual)))
        return [field for field in ordered if not (is_form(field.kind) or is_form(field.item_kind))]

    def rows(self, day: Day) -> tuple[Any, ...]:
        rows: tuple[Any, ...] = getattr(day, self.key)
        return rows

    def new_place(self, day: Day) -> Any:
        return self.model.model_validate({"id": free_id(day, self.noun), **middle_of(day)})

    def with_row(self, day: Day, index: int, row: Any) -> Day:
        """A van that is given a model from the catalogue takes that model's figures."""
        if isinstance(row, Vehicle) and row.model != day.vehicles[index].model:
            row = row.replace(**catalogue_figures(row.model))
        return replace_row(day, self.key, index, row)


def catalogue_figures(model: str) -> dict[str, Any]:
    """All that the catalogue decides about a van; nothing for a model that it lacks."""
    try:
        catalogue = van_catalogue()
    except VoltplanError as error:
        raise ValueError(str(error)) from None
    if model not in catalogue:
        return {}
    defaults = defaults_of(Vehicle)
    unset = {key: defaults.get(key) for figures in catalogue.values() for key in figures}
    return {**unset, "electric": True, **catalogue[model], "model": model}


def usual_hours(day: Day) -> dict[str, Any]:
    """The hours, breaks and reloading that most of the day's vans have, for one that joins."""
    names = ("shift", "max_hours", "break_", "more_breaks", "reload_min")
    vans = day.vans.values()
    return {name: mode(getattr(van, name) for van in vans) for name in names} if vans else {}


ORDERS = TableSpec(
    "customers", Customer, "order", ("id", "name", "address", "windows", "demand", "service_min")
)
VANS = TableSpec(
    "vehicles",
    Vehicle,
    "van",
    ("id", "count", "driver", "shift", "start_soc", "battery_kwh", "capacity"),
)
DEPOTS = TableSpec("depots", Depot, "depot", ("id", "name", "address"))
CHARGERS = TableSpec("chargers", Charger, "charger", ("id", "name", "power_kw", "plugs", "closed"))
TABLES = (ORDERS, VANS, DEPOTS, CHARGERS)
