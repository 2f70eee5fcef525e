"""Validation faults in plain words."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.model.errors import InputError
from solver.model.words import phrase, tr
from solver.text.decoding import FilePath

_SHOWN_FAULTS = 3
_CAUSES = {
    "missing": phrase("this is required"),
    "extra_forbidden": phrase("unknown key"),
    "finite_number": phrase("{value} is not a finite number"),
    "float_parsing": phrase("{value} is not a number"),
    "float_type": phrase("{value} is not a number"),
    "int_parsing": phrase("{value} is not a whole number"),
    "int_type": phrase("{value} is not a whole number"),
    "int_from_float": phrase("{value} is not a whole number"),
    "bool_parsing": phrase("{value} is neither true nor false"),
    "bool_type": phrase("{value} is neither true nor false"),
    "string_type": phrase("text is expected, not {value}"),
    "string_too_short": phrase("this must not be empty"),
    "string_too_long": phrase("this is longer than {max_length} characters"),
    "greater_than_equal": phrase("{value} is too small; the least is {ge:,.10g}"),
    "greater_than": phrase("{value} is too small; it must be above {gt:,.10g}"),
    "less_than_equal": phrase("{value} is too large; the most is {le:,.10g}"),
    "less_than": phrase("{value} is too large; it must be below {lt:,.10g}"),
    "literal_error": phrase("{value} is not one of {expected}"),
    "tuple_type": phrase("a list is expected, not {value}"),
    "list_type": phrase("a list is expected, not {value}"),
    "dict_type": phrase("keys with values, such as {{kg: 12}}, are expected, not {value}"),
    "model_type": phrase("keys with values are expected, not {value}"),
    "too_long": phrase("there are more than the limit of {max_length:,} entries"),
    "too_short": phrase("there must be at least {min_length}"),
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
        lines.append(tr("and {} more", len(faults) - _SHOWN_FAULTS))
    return "; ".join(lines)


def faults_of(error: ValidationError) -> list[ErrorDetails]:
    """The faults, without the "too short" that follows from a list's bad entry."""
    faults = error.errors(include_url=False)
    return [fault for fault in faults if fault["type"] != "too_short"] or faults


def cause_of(fault: ErrorDetails) -> str:
    context, value = fault.get("ctx", {}), fault["input"]
    if fault["type"] == "greater_than_equal" and context["ge"] in (0, 1e-6):
        if context["ge"]:
            return tr("this must be above 0, but is {}", shown(value))
        return tr("this must not be negative, but is {}", shown(value))
    if fault["type"] == "less_than_equal" and context["le"] == 1:
        return tr(
            "{} is too large; write a share from 0 to 1, or a percentage with %", shown(value)
        )
    if fault["loc"][-1:] == ("lat",) and fault["type"].endswith("than_equal"):
        return tr("{} is no latitude (-90 to 90); are lat and lon swapped?", shown(value))
    template = _CAUSES.get(fault["type"])
    return tr(template, **context, value=shown(value)) if template else fault["msg"]


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, dict | list | tuple):
        return tr("keys with values") if isinstance(value, dict) else tr("a list")
    if value is None:
        return tr("nothing")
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
        return tr("did you mean {!r}?", by_lower[nearest[0]])
    return tr("the known ones are {}", ", ".join(by_lower.values()))


def check_format(version: object, newest: int, file: FilePath) -> None:
    """Refuse a file that a later Voltplan wrote. One with no version counts as the first."""
    text = "1" if version is None else str(version).removesuffix(".0")
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= 1):
        cause = tr("{} is not a version; write {}", shown(version), newest)
        raise InputError(cause, file=file, place="format")
    if int(text) > newest:
        cause = tr(
            "the file has format {}, from a newer version of Voltplan; this version reads up to "
            "format {}. Update Voltplan to open it",
            text,
            newest,
        )
        raise InputError(cause, file=file, place="format")
