"""A model's declared fields, and their values as the text that people read and type."""

import datetime
import re
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails, PydanticUndefined

from solver.model.clock import Clock, Window, parse_clock
from solver.model.places import Unstated
from solver.model.words import phrase, shown_words, tr

_NAMES = {
    "ccs": "CCS", "chademo": "CHAdeMO", "nacs": "NACS", "type1": "Type 1", "type2": "Type 2",
    "ac": "AC", "dc": "DC", "osrm": "OSRM", "aco": phrase("Ant colony"),
    "default": phrase("Standard"), "first": phrase("First"), "last": phrase("Last"),
    "courier": phrase("Courier"), "cautious": phrase("Cautious"), "thesis": phrase("Thesis"),
    "shortest-distance": phrase("Shortest distance"), "shortest-time": phrase("Shortest time"),
    "duty": phrase("Duty"), "driving": phrase("Driving"), "measured": phrase("Measured"),
    "normal": phrase("Normal"), "household": phrase("Household"), "late": phrase("Late"),
    "early": phrase("Early"),
}  # fmt: skip
_BOUNDS = {
    "ge": phrase("Must be at least {bound:,.10g}."),
    "gt": phrase("Must be more than {bound:,.10g}."),
    "le": phrase("Must be at most {bound:,.10g}."),
    "lt": phrase("Must be less than {bound:,.10g}."),
}
_ITEM_MARK = re.compile(r";|,(?!\d)")  # a comma before a digit is a decimal comma
_AMOUNT_FIRST = re.compile(r"(-?[\d.,]+(?:e[-+]?\d+)?)\s*(.*)")


@dataclass(frozen=True)
class Field:
    name: str
    title: str
    description: str
    unit: str
    advanced: bool
    kind: Any  # the type, without `| None` and constraints
    optional: bool
    default: Any  # PydanticUndefined if a value is required
    is_clock: bool = False  # seconds from midnight, written 08:30
    rare: bool = False

    @property
    def item_kind(self) -> Any:
        """The type of a tuple's items, or None if this is no tuple."""
        return _bare(get_args(self.kind)[0]) if get_origin(self.kind) is tuple else None

    @property
    def scale(self) -> int:
        return 100 if self.unit == "%" else 1

    def shown_unit(self, currency: str) -> str:
        return unit_in_words(self.unit).replace("money", currency)

    def to_text(self, value: Any) -> str:
        if value is None or isinstance(value, Unstated):
            return ""
        if self.is_clock:
            return str(Window(start=value, end=value)).partition("-")[0]
        return _write(value * self.scale if isinstance(value, float) else value, self.kind)

    def from_text(self, text: str) -> Any:
        """Read what was typed. Raises ValueError with a message for the user."""
        text = text.strip()
        if not text and self.optional:
            return None
        if self.is_clock:
            return _clock(text)
        if self.kind is float:
            return _number(text.removesuffix(self.unit)) / self.scale
        return _read(text, self.kind)


@cache
def fields_of(model: type[BaseModel]) -> dict[str, Field]:
    fields = {}
    for name, info in model.model_fields.items():
        extra = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
        fields[name] = Field(
            name=name,
            title=tr(info.title or name.replace("_", " ").capitalize()),
            description=tr(info.description) if info.description else "",
            unit=str(extra.get("unit", "")),
            advanced=bool(extra.get("advanced")),
            kind=_bare(info.annotation),
            optional=NoneType in get_args(info.annotation) or info.default is None,
            default=_default(info),
            is_clock=Clock in get_args(info.annotation),
            rare=bool(extra.get("rare")),
        )
    return fields


def _default(info: FieldInfo) -> Any:
    default = info.get_default(call_default_factory=True)
    if info.validate_default:
        return TypeAdapter(info.rebuild_annotation()).validate_python(default)
    return default


def defaults_of(model: type[BaseModel]) -> dict[str, Any]:
    fields = fields_of(model).values()
    return {f.name: None if f.default is PydanticUndefined else f.default for f in fields}


def is_form(kind: Any) -> bool:
    """Whether values of this type are edited in a form of their own."""
    return isinstance(kind, type) and issubclass(kind, BaseModel) and kind is not Window


def options_of(kind: Any) -> tuple[str, ...]:
    return get_args(kind) if get_origin(kind) is Literal else ()


def unit_in_words(unit: str) -> str:
    """Symbols are the same in all languages."""
    known = {
        "% points": tr("% points"),
        "% point": tr("% point"),
        "units": tr("units"),
        "unit": tr("unit"),
    }
    return "/".join(known.get(part, part) for part in unit.split("/"))


def option_name(option: str) -> str:
    return tr(_NAMES.get(option, option.replace("_", " ").capitalize()))


def faults_of(error: ValidationError, model: type[BaseModel]) -> dict[str, str]:
    """Say what is wrong by field name. A fault between several fields has the name ""."""
    fields = fields_of(model)
    aliases = {info.alias: name for name, info in model.model_fields.items()}
    faults: dict[str, str] = {}
    for detail in error.errors():
        key = str(detail["loc"][0]) if detail["loc"] else ""
        name = aliases.get(key, key)
        faults.setdefault(name, _cause(detail, fields[name].scale if name in fields else 1))
    if "" in faults:  # such messages name the day file's keys
        for name in (name for name in fields if "_" in name):
            faults[""] = re.sub(rf"(?i)\b{name}\b", f"“{fields[name].title}”", faults[""])
    return faults


def _cause(detail: ErrorDetails, scale: int) -> str:
    for key, bound in detail.get("ctx", {}).items():
        if key in _BOUNDS:
            if key == "ge" and 0 < bound < 1e-3:
                return tr("Must be more than 0.")
            return tr(_BOUNDS[key], bound=bound * scale)
    if detail["type"] in ("missing", "string_too_short") or detail["input"] is None:
        return tr("This is needed.")
    cause = detail["msg"].removeprefix("Value error, ")
    return f"{cause[:1].upper()}{cause[1:]}."


def _bare(kind: Any) -> Any:
    if get_origin(kind) is Annotated:
        return _bare(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        return _bare(next(part for part in get_args(kind) if part is not NoneType))
    return kind


def _write(value: Any, kind: Any) -> str:
    parts = [_bare(part) for part in get_args(kind)]
    if options_of(kind):
        return option_name(value)
    if isinstance(value, dict):
        if parts[0] is str:
            return ", ".join(f"{_write(amount, parts[1])} {key}" for key, amount in value.items())
        return ", ".join(f"{_write(k, parts[0])}: {_write(v, parts[1])}" for k, v in value.items())
    if isinstance(value, tuple):
        mark = ", " if parts[-1] is ... else ": "
        return mark.join(_write(item, parts[0]) for item in value)
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _read(text: str, kind: Any) -> Any:
    text = text.strip()
    parts = [_bare(part) for part in get_args(kind)]
    if options_of(kind):
        return _option(text, options_of(kind))
    if get_origin(kind) is dict:
        pairs = [_named_amount(item) for item in _items(text, _ITEM_MARK)]
        if len(dict(pairs)) < len(pairs):
            raise ValueError(tr("Name each kind once, as in 12 kg, 3 parcels."))
        return {_read(key, parts[0]): _read(amount, parts[1]) for key, amount in pairs}
    if get_origin(kind) is tuple and parts[-1] is ...:
        has_numbers = parts[0] is float or get_origin(parts[0]) is tuple
        items = _items(text, _ITEM_MARK if has_numbers else re.compile("[;,]"))
        return tuple(_read(item, parts[0]) for item in items)
    if get_origin(kind) is tuple:
        if text.count(":") != len(parts) - 1:
            raise ValueError(tr("Write pairs such as 0: 50, 0.8: 20."))
        return tuple(map(_read, text.split(":"), parts))
    if kind is datetime.date:
        return _date(text)
    if kind is int:
        if not re.fullmatch(r"-?\d{1,30}", text):
            raise ValueError(tr("Type a whole number."))
        return int(text)
    return _number(text) if kind is float else text


def _items(text: str, mark: re.Pattern[str]) -> list[str]:
    return [item.strip() for item in mark.split(text) if item.strip()]


def _named_amount(text: str) -> tuple[str, str]:
    """Read "kg: 12" or "12 kg". A bare number is a weight."""
    if ":" in text:
        name, _, amount = text.rpartition(":")
        return shown_words().unit_named(name.strip()), amount
    match = _AMOUNT_FIRST.fullmatch(text)
    if not match or match[2][:1].isdigit() or "," in match[2]:
        raise ValueError(tr("Write amounts such as 12 kg, 3 parcels."))
    return shown_words().unit_named(match[2] or "kg"), match[1]


def _option(text: str, options: tuple[str, ...]) -> str:
    for option in options:
        if text.lower() in (option.lower(), option_name(option).lower()):
            return option
    raise ValueError(tr("Choose from {options:list}.", options=list(map(option_name, options))))


def _clock(text: str) -> float:
    try:
        return parse_clock(text)
    except ValueError:
        raise ValueError(tr("Type a time, such as 08:30.")) from None


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise ValueError(tr("Type a date as year-month-day, such as 2027-03-02.")) from None


def _number(text: str) -> float:
    try:
        return float("".join(text.split()).replace(",", "."))
    except ValueError:
        raise ValueError(tr("Type a number, such as 12 or 0.5.")) from None
