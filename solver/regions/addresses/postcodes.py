"""Postcodes in typed text: the forms that are known everywhere, and those that the map uses."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from solver.regions.addresses.spelling import plain

BRITISH = r"[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}"
CANADIAN = r"[a-z]\d[a-z] ?\d[a-z]\d"
_BRITISH_DISTRICT = r"[a-z]{1,2}\d[a-z\d]?"
_EVERYWHERE = (
    BRITISH,
    CANADIAN,
    r"\d{5}-\d{4}|\d{4,5}-\d{3}|\d\d-\d{3}|\d{4,6}|\d{3} \d\d",
)
_LEAST_SHARE = 0.05  # of the map's postcodes; a rarer form is a mapper's slip


class Postcodes:
    def __init__(self, on_map: Iterable[str]) -> None:
        codes = {plain(code) for code in on_map if code}
        self.known = {code_key(code) for code in codes}
        counts = Counter(_shape(code_key(code)) for code in codes)
        self._shapes = {shape for shape, n in counts.items() if n >= _LEAST_SHARE * len(codes)}
        # Spaces are free between letters and digits, but would join a flat's number to a code.
        own = [
            " ?".join(
                (r"\d" if run[0] == "9" else "[a-z]") + f"{{{len(run)}}}"
                for run in re.findall("9+|a+", shape)
            )
            for shape in sorted(self._shapes, key=lambda shape: (-len(shape), shape))
            if "a" in shape and "9" in shape and len(shape) > 4
        ]
        forms = [*own, *_EVERYWHERE]
        if any(re.fullmatch(r"\d\d-\d{3}", code) for code in codes):
            forms.append(r"\d\d \d{3}")
        if any(re.fullmatch(BRITISH, code) for code in codes):
            forms.append(rf"(?<!\d ){_BRITISH_DISTRICT}")
        country = r"(?:[a-z]{1,3} ?- ?|(?:dk|se|fl|li|ch|de|at|fi|nl|pl) ?)?"
        self.pattern = re.compile(rf"(?<!\w){country}({'|'.join(forms)})(?![\d])(?![a-z]{{1,2}}\b)")

    def is_usual(self, code: str) -> bool:
        """Whether it has the form of the map's own."""
        return not self._shapes or _shape(code_key(code)) in self._shapes


@lru_cache(maxsize=16_384)
def code_key(code: str) -> str:
    return re.sub(r"^[a-z]{1,2}-(?=\d{3})|[\W_]", "", plain(code))


def agree(typed: str, on_map: str) -> bool:
    """Either may be the first group alone: LS1 for LS1 4AB, or a ZIP code without its extension."""
    one, other = code_key(typed), code_key(on_map)
    return bool(other) and (one in (other, _first_group(on_map)) or other == _first_group(typed))


def is_whole(typed: str, on_map: str) -> bool:
    """Whether what agrees is more than a British district, which holds thousands of houses."""
    return agree(typed, on_map) and not re.fullmatch(_BRITISH_DISTRICT, typed)


@lru_cache(maxsize=16_384)
def _first_group(code: str) -> str:
    if re.fullmatch(BRITISH, code := plain(code)):
        return code_key(code)[:-3]
    group = re.match(r"\d{4,5}(?=\D)", code)
    return group[0] if group else ""


def _shape(code: str) -> str:
    return re.sub(r"\d", "9", re.sub(r"\D", "a", code))
