"""Validation faults in plain words."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.model.errors import InputError
from solver.text.decoding import FilePath

_SHOWN_FAULTS = 3
_CAUSES = {
    "missing": "this is required",
    "extra_forbidden": "unknown key",
    "finite_number": "{value} is not a finite number",
    "float_parsing": "{value} is not a number",
    "float_type": "{value} is not a number",
    "int_parsing": "{value} is not a whole number",
    "int_type": "{value} is not a whole number",
    "int_from_float": "{value} is not a whole number",
    "bool_parsing": "{value} is neither true nor false",
    "bool_type": "{value} is neither true nor false",
    "string_type": "text is expected, not {value}",
    "string_too_short": "this must not be empty",
    "string_too_long": "this is longer than {max_length} characters",
    "greater_than_equal": "{value} is too small; the least is {ge:,.10g}",
    "greater_than": "{value} is too small; it must be above {gt:,.10g}",
    "less_than_equal": "{value} is too large; the most is {le:,.10g}",
    "less_than": "{value} is too large; it must be below {lt:,.10g}",
    "literal_error": "{value} is not one of {expected}",
    "tuple_type": "a list is expected, not {value}",
    "list_type": "a list is expected, not {value}",
    "dict_type": "keys with values, such as {{kg: 12}}, are expected, not {value}",
    "model_type": "keys with values are expected, not {value}",
    "too_long": "there are more than the limit of {max_length:,} entries",
    "too_short": "there must be at least {min_length}",
    "value_error": "{error}",
}


def describe(error: ValidationError) -> str:
    """Say what is wrong, each fault after the keys that lead to it."""
    faults = faults_of(error)
    lines = [
        ": ".join(filter(None, (key_path(fault["loc"]), cause_of(fault))))
        for fault in faults[:_SHOWN_FAULTS]
    ]
    if len(faults) > _SHOWN_FAULTS:
        lines.append(f"and {len(faults) - _SHOWN_FAULTS} more")
    return "; ".join(lines)


def faults_of(error: ValidationError) -> list[ErrorDetails]:
    """The faults, without the "too short" that follows from a list's bad entry."""
    faults = error.errors(include_url=False)
    return [fault for fault in faults if fault["type"] != "too_short"] or faults


def cause_of(fault: ErrorDetails) -> str:
    context, value = fault.get("ctx", {}), fault["input"]
    if fault["type"] == "greater_than_equal" and context["ge"] in (0, 1e-6):
        rule = "must be above 0" if context["ge"] else "must not be negative"
        return f"this {rule}, but is {shown(value)}"
    if fault["type"] == "less_than_equal" and context["le"] == 1:
        return f"{shown(value)} is too large; write a share from 0 to 1, or a percentage with %"
    if fault["loc"][-1:] == ("lat",) and fault["type"].endswith("than_equal"):
        return f"{shown(value)} is no latitude (-90 to 90); are lat and lon swapped?"
    template = _CAUSES.get(fault["type"])
    return template.format(**context, value=shown(value)) if template else fault["msg"]


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, dict | list | tuple):
        return "keys with values" if isinstance(value, dict) else "a list"
    if value is None:
        return "nothing"
    text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def key_path(keys: Sequence[str | int]) -> str:
    """Write ("customers", 2, "lat") as "customers[3].lat": people count from one."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)
    return "".join(parts).removeprefix(".")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    by_lower = {name.lower(): name for name in known}
    word = word.lower()[:100]
    longer = [name for name in by_lower if len(word) > 2 and word in name.split("_")]
    shorter = [name for name in by_lower if len(name) > 2 and word.startswith(name)]
    nearest = (
        get_close_matches(word, by_lower, n=1, cutoff=0.75)
        or longer
        or shorter
        or get_close_matches(word, by_lower, n=1, cutoff=0.5)
    )
    if nearest:
        return f"did you mean {by_lower[nearest[0]]!r}?"
    return "the known ones are " + ", ".join(by_lower.values())


def check_format(version: object, newest: int, file: FilePath) -> None:
    """Refuse a file that a later Voltplan wrote. One with no version counts as the first."""
    text = "1" if version is None else str(version).removesuffix(".0")
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= 1):
        cause = f"{shown(version)} is not a version; write {newest}"
        raise InputError(cause, file=file, place="format")
    if int(text) > newest:
        cause = (
            f"the file has format {text}, from a newer version of Voltplan; this version reads "
            f"up to format {newest}. Update Voltplan to open it"
        )
        raise InputError(cause, file=file, place="format")
