"""Figures in everyday words, with the marks of the window's language and in the chosen unit."""

from solver.model.words import shown_words, tr

_KM_IN_A_MILE = 1.609344
_miles = False


def use_miles(wanted: bool) -> None:
    """Distances are shown so from now on. Files, and the forms that edit them, keep kilometres."""
    global _miles
    _miles = wanted


def in_miles() -> bool:
    return _miles


def in_unit(km: float) -> tuple[float, str]:
    return (km / _KM_IN_A_MILE, "mi") if _miles else (km, "km")


def distance(km: float, decimals: int = 0) -> str:
    amount, unit = in_unit(km)
    return f"{figure(amount, decimals)} {unit}"


def figure(value: float, decimals: int = 0) -> str:
    return tr("{0:z,.{1}f}", value, decimals)


def date_pattern() -> str:
    return shown_words().date_from("yyyy", "MM", "dd")


def money(amount: float, currency: str) -> str:
    return f"{figure(amount, 2 if abs(amount) < 1000 else 0)} {currency}".strip()
