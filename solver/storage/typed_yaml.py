"""From parsed YAML to model values, reading each scalar as the type that its key expects."""

import re
from collections.abc import Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ValidationError
from pydantic.fields import FieldInfo

from solver.model.clock import Window
from solver.model.errors import InputError
from solver.model.places import UNSTATED_MARK, Customer
from solver.model.service import Service
from solver.model.words import tr
from solver.text.decoding import FilePath
from solver.text.validation import cause_of, faults_of, key_path, suggestion
from solver.text.yaml_text import Keyed, Plain, guessed

Keys = tuple[str | int, ...]

_KEYS_BESIDE_FIELDS: dict[type[BaseModel], str] = {Service: "preset", Customer: UNSTATED_MARK}
_NUMBER = re.compile(r"([-+]?[0-9]+)(?:([.,])([0-9]*))?\s*(%?)")
_SHORT_CLOCK = re.compile(r"[0-9]{1,2}(\.[0-9]{2})?")


class Source:
    """One parsed file, which can say on which line a value stands."""

    def __init__(self, root: Any, file: FilePath) -> None:
        self.root = root
        self.file = file

    def error(self, cause: str, keys: Sequence[str | int]) -> InputError:
        node, line, named = self.root, 0, ""
        for key in keys:
            if isinstance(node, Keyed) and isinstance(key, str) and key in node:
                node, line = node[key], node.lines.get(key, line)
            elif isinstance(node, list) and isinstance(key, int) and key < len(node):
                node = node[key]
                if isinstance(node, Keyed):
                    line = node.line
                    named = f" (id {node['id']})" if isinstance(node.get("id"), str) else named
            else:
                break
        place = ", ".join(
            filter(
                None,
                (tr("line {number}", number=str(line)) if line else "", key_path(keys) + named),
            )
        )
        return InputError(cause, file=self.file, place=place)

    def build[M: BaseModel](self, model: type[M], data: Any, keys: Keys = ()) -> M:
        """Validate data that `conform` has prepared."""
        try:
            return model.model_validate(data)
        except ValidationError as error:
            first, *others = faults_of(error)
            more = " " + tr("(and {count} more after this)", count=len(others)) if others else ""
            raise self.error(cause_of(first) + more, (*keys, *first["loc"])) from None

    def conform(self, value: Any, kind: Any, keys: Keys = ()) -> Any:
        """Return plain data for `kind`. What does not fit is left for `build` to describe."""
        kind, origin, arguments = _unwrapped(kind)
        if value is None or isinstance(value, BaseModel):
            return value
        if origin in (tuple, list):
            return self._items(value, arguments, keys)
        if isinstance(value, dict) and origin is dict:
            return {
                key: self.conform(item, arguments[1], (*keys, key)) for key, item in value.items()
            }
        if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, BaseModel):
            return self._fields(value, kind, keys)
        if not isinstance(value, str):
            return guessed(value)
        if kind in (str, Window):
            return str(value)
        if origin is Literal:
            choices = {str(choice).lower(): choice for choice in arguments}
            return choices.get(value.strip().lower(), str(value))
        if kind in (int, float):
            return self._number(value, keys)
        return guessed(value)

    def _items(self, value: Any, arguments: tuple[Any, ...], keys: Keys) -> Any:
        any_length = len(arguments) == 1 or arguments[-1] is ...
        if any_length and isinstance(value, str) and _unwrapped(arguments[0])[0] is Window:
            value = re.split(r"\s*[,;]\s*", value)
        elif any_length and not isinstance(value, list):
            value = [value]  # `skills: chilled` for `skills: [chilled]`
        if not isinstance(value, list) or not (any_length or len(value) == len(arguments)):
            return guessed(value)
        return [
            self.conform(item, arguments[0 if any_length else index], (*keys, index))
            for index, item in enumerate(value)
        ]

    def _fields(self, value: dict[str, Any], model: type[BaseModel], keys: Keys) -> dict[str, Any]:
        fields = _fields_by_key(model)
        result: dict[str, Any] = {}
        for typed, item in value.items():
            key = typed if typed in fields else known_spelling(typed)
            if key == _KEYS_BESIDE_FIELDS.get(model):
                result |= {} if item is None else {key: guessed(item)}
                continue
            if key not in fields:
                raise self.error(_unknown_key(typed, item, fields), (*keys, typed))
            if key in result:
                raise self.error(
                    tr("the key {key!r} is given twice; keep one", key=key), (*keys, typed)
                )
            field = fields[key]
            if item is None and NoneType not in get_args(field.annotation):
                continue  # a key with nothing after it keeps its default
            if isinstance(item, str) and _is_clock(field, item):
                result[key] = str(item)
            else:
                result[key] = self.conform(item, field.annotation, (*keys, typed))
        return result

    def _number(self, text: str, keys: Keys) -> Any:
        match = _NUMBER.fullmatch(text.strip().replace("\u2212", "-"))
        if not match or len(text) > 40:
            return text.guess() if isinstance(text, Plain) and text[-1].isdigit() else str(text)
        whole, mark, fraction, percent = match.groups()
        is_degrees = keys[-1:] in (("lat",), ("lon",))
        if mark == "," and len(fraction) == 3 and 0 < abs(int(whole)) < 1000 and not is_degrees:
            cause = tr(
                "{text} is ambiguous; write {large} or {small}",
                text=text,
                large=whole + fraction,
                small=f"{whole}.{fraction}",
            )
            raise self.error(cause, keys)
        number = float(f"{whole}.{fraction}") if mark else int(whole)
        return number / 100 if percent else number


def known_spelling(key: str) -> str:
    """Case, and spaces or hyphens for underscores, cannot change what a key means."""
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def _unknown_key(key: str, value: Any, known: dict[str, FieldInfo]) -> str:
    if value is None and key.isdigit():
        return tr(
            "unknown key {key!r}; inside {{ }}, write decimals with a point, not a comma", key=key
        )
    if value is None and ":" in key:
        return tr("unknown key {key!r}; put a space after the colon", key=key)
    named = {"key": key, "advice": suggestion(key, known)}
    if value is None:
        return tr("unknown key {key!r} (put text that holds a comma in quotes); {advice}", **named)
    return tr("unknown key {key!r}; {advice}", **named)


def _is_clock(field: FieldInfo, text: str) -> bool:
    """Whether "11.30" stands where a clock time is expected, and so is no decimal number."""
    parsed = any(isinstance(part, BeforeValidator) for part in field.metadata)
    return parsed and bool(_SHORT_CLOCK.fullmatch(text))


@cache
def _fields_by_key(model: type[BaseModel]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for name, field in model.model_fields.items()}


_UNWRAPPED: dict[int, tuple[Any, tuple[Any, Any, tuple[Any, ...]]]] = {}


def _unwrapped(kind: Any) -> tuple[Any, Any, tuple[Any, ...]]:
    """A type without its constraints and its `| None`, with its origin and arguments."""
    # Kept by identity, because hashing an annotation costs more than unwrapping it.
    if id(kind) not in _UNWRAPPED:
        origin, arguments = get_origin(kind), get_args(kind)
        others = [argument for argument in arguments if argument is not NoneType]
        wraps = origin is Annotated or (origin in (Union, UnionType) and len(others) == 1)
        _UNWRAPPED[id(kind)] = kind, _unwrapped(others[0]) if wraps else (kind, origin, arguments)
    return _UNWRAPPED[id(kind)][1]
