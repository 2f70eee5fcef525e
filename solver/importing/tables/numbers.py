"""Numbers as people write them: decimal commas, grouped thousands, and units."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from solver.importing.tables.sheet import Exact
from solver.model.base import LARGEST
from solver.model.words import tr
from solver.text.validation import shown

Units = Mapping[str, float]


def _units(sizes: dict[str, float]) -> Units:
    return {name: size for names, size in sizes.items() for name in names.split()}


MINUTES = _units(
    {
        "min mins m mn minute minutes minuter minuten '": 1,
        "minutter minutos minuti minut minuty": 1,
        "s sec secs sek second seconds sekunder sekunden secondes": 1 / 60,
        "h hr hrs hour hours tim timme timmar std stunde stunden heure heures": 60,
    }
)
KILOGRAMS = _units(
    {
        "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes": 1,
        "g gr gram grams gramm grammes gramos grammi": 0.001,
        "t ton tonne tonnes tonnen": 1000,
        "lb lbs pound pounds": 0.45359237,
        "oz ounce ounces": 0.028349523125,
    }
)
CUBIC_METRES = _units(
    {"m3 cbm kbm mc": 1, "l dm3 liter litre liters litres": 0.001, "ft3 cuft": 0.028316846592}
)
PIECES = _units(
    {"st stk stück pc pcs x pieces pièces units kolli colis parcel parcels paket pakete": 1}
    | {"szt kpl stuks uds pz ea each": 1}
    | {"pall pallar pallet pallets palette paletten palettes": 1}
)
KILOWATTS = _units({"kw kva": 1, "w": 0.001, "mw": 1000})
MONEY = _units({"€ $ £ kr :- eur sek nok dkk usd gbp chf pln zł czk": 1})

_NUMBER = re.compile(r"([€$£]?)\s*([-+]?)\s*([.,]?\d(?:[\d.,'’ ]*\d)?)[.,]?(e[-+]?\d{1,3})?\s*(.*)")
_CURRENCY = re.compile(
    rf"(?<![a-z])(?:{'|'.join(map(re.escape, MONEY))}|euros?)(?![a-z])\.?|[.,]-$"
)
_THREE_DIGITS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?!\1)(?:([.,])(\d+))?")
_BLANKS = frozenset({"-", "--", "–", "—", "n/a", "na", "n.a.", "null", "none", "\\n", "k.a."})


def is_blank(cell: str) -> bool:
    """Whether a cell that should hold a figure says that there is none."""
    return not cell or cell.lower() in _BLANKS


@dataclass(frozen=True)
class Notation:
    """What a column's "1,250" and "1.250" mean."""

    decimal: str = "."  # the marks that stand before decimals
    grouping: str = ""  # those that stand between thousands

    def number(self, cell: str, units: Units | None = None, unit: str = "") -> float:
        """Read an amount, in the unit of size 1. `unit` holds if the cell names none."""
        match = _NUMBER.fullmatch(_plain(cell))
        if not match:
            raise ValueError(tr("{cell} is not a number", cell=shown(str(cell))))
        _, sign, digits, exponent, written = match.groups()
        written = re.sub(r"\s*(/|per)?\s*kwh$", "", written).rstrip(".")
        if written and written not in (units or {}):
            if written.isalpha():
                raise ValueError(
                    tr("{cell} has a unit that does not fit here", cell=shown(str(cell)))
                )
            raise ValueError(tr("{cell} is not a number", cell=shown(str(cell))))
        size = (units or {}).get(written or unit, 1)
        if not isinstance(cell, Exact):
            # Nobody weighs a parcel to the milligram, so "1.250" grams are over a kilogram.
            in_grams = units is KILOGRAMS and size == KILOGRAMS["g"] and not self.grouping
            digits = (Notation("", ".,") if in_grams else self)._with_point(digits, cell)
        value = float(digits + (exponent or "")) * size
        if sign == "-" and value:
            raise ValueError(tr("{cell} is negative", cell=shown(str(cell))))
        if value > LARGEST:
            raise ValueError(tr("{cell} is too large", cell=shown(str(cell))))
        return float(f"{value:.12g}")

    def money(self, cell: str) -> float:
        """Read "12.50", "EUR 12,50", "120 zł" or "45,-"."""
        bare = _CURRENCY.sub("", _plain(cell))
        return self.number(bare if bare and bare != _plain(cell) else cell)

    def _with_point(self, digits: str, cell: str) -> str:
        if _THREE_DIGITS.fullmatch(digits):
            mark, whole, rest = digits[-4], digits[:-4], digits[-3:]
            if mark not in self.decimal + self.grouping:
                first, second = f"{whole}{rest}", f"{whole}{mark}{rest}0"
                raise ValueError(
                    tr(
                        "{cell} is ambiguous; write {first} or {second}",
                        cell=shown(cell),
                        first=first,
                        second=second,
                    )
                )
            return f"{whole}.{rest}" if mark in self.decimal else whole + rest
        if grouped := _GROUPED.fullmatch(digits):
            whole = digits[: grouped.start(2)] if grouped[2] else digits
            return f"{whole.replace(grouped[1], '')}.{grouped[3] or 0}"
        if re.fullmatch(r"\d*[.,]?\d+", digits):
            return digits.replace(",", ".")
        raise ValueError(tr("{cell} is not a number", cell=shown(cell)))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells show beyond doubt to be decimal."""
    marks = set()
    for cell in cells:
        match = None if isinstance(cell, Exact) else _NUMBER.fullmatch(_plain(cell))
        if not match or _THREE_DIGITS.fullmatch(digits := match[3]):
            continue
        if grouped := _GROUPED.fullmatch(digits):
            marks.add(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        else:
            marks.update(re.findall(r"^\d*([.,])\d+$", digits))
    return marks - {""}


def notation_of(column: set[str], sheet: set[str], separator: str) -> Notation:
    """Decide by the column's other cells, or else by the rest of the sheet."""
    marks = column or sheet or {"."}
    if len(marks) > 1:
        return Notation(decimal="" if column else ".")
    [mark] = marks
    # Positions pasted from a map have points in any country, so alone they prove little.
    sure = bool(column) or (bool(sheet) and separator == {".": ",", ",": ";"}[mark])
    return Notation(mark, {".": ",", ",": "."}[mark] if sure else "")


def _plain(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell).lower().replace("\u2212", "-").split())
