"""Keeps the catalogues in resources/locale in step with the source.

python scripts/translations.py          names what is missing or wrong, and fails if anything is
python scripts/translations.py update   adds new phrases, and drops those that are gone
"""

import ast
import string
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import polib

from solver.model.words import LANGUAGES, SHEET_LANGUAGES

ROOT = Path(__file__).parents[1]
# Where the phrases of drivers and customers are marked with `phrase`.
SHEET_SOURCES = ("solver/exports/", "solver/regions/turns", "solver/model/words")
PLURALS = {
    "fr": "nplurals=2; plural=(n > 1);",
    "pl": "nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);",
}
USUAL_PLURAL = "nplurals=2; plural=(n != 1);"


class Phrase(NamedTuple):
    code: str | None
    one: str
    many: str
    file: str
    on_sheets: bool


@cache
def phrases() -> dict[tuple[str | None, str], Phrase]:
    found: dict[tuple[str | None, str], Phrase] = {}
    for path in sorted(path for top in ("solver", "gui") for path in (ROOT / top).rglob("*.py")):
        file = path.relative_to(ROOT).as_posix()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            for each in _phrases_in(node, file) if isinstance(node, ast.Call) else ():
                known = found.get((each.code, each.one), each)
                found[each.code, each.one] = known._replace(
                    many=known.many or each.many, on_sheets=known.on_sheets or each.on_sheets
                )
    return found


def _phrases_in(call: ast.Call, file: str) -> Iterator[Phrase]:
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
    texts = [
        a.value if isinstance(a, ast.Constant) and isinstance(a.value, str) else ""
        for a in call.args
    ]
    first, second, third = (*texts, "", "", "")[:3]
    for_sheets = file.startswith(SHEET_SOURCES)
    if name == "message" and second:
        yield Phrase(first, second, third, file, on_sheets=True)
    elif name in ("trn", "plural") and first:
        yield Phrase(None, first, second, file, name == "plural" and _is_for_drivers(file))
    elif name in ("words", "_words") or (name == "self" and for_sheets):
        is_vocabulary = file.startswith("solver/importing/")  # another function of that name
        yield from [Phrase(None, first, "", file, _is_for_drivers(file))] * bool(
            first and not is_vocabulary
        )
    elif name in ("tr", "phrase", "setting"):
        marked = filter(None, (first, second) if name == "setting" else (first,))
        yield from (
            Phrase(None, text, "", file, name == "phrase" and for_sheets) for text in marked
        )


def _is_for_drivers(file: str) -> bool:
    return not file.startswith("solver/week/")


def wanted(language: str) -> dict[tuple[str | None, str], Phrase]:
    return {key: p for key, p in phrases().items() if language in LANGUAGES or p.on_sheets}


def catalogue(language: str) -> polib.POFile:
    path = ROOT / "resources/locale" / f"{language}.po"
    entries = (
        polib.pofile(str(path), wrapwidth=0)
        if path.exists()
        else polib.POFile(fpath=str(path), wrapwidth=0)
    )
    entries.metadata = {
        "Language": language,
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": PLURALS.get(language, USUAL_PLURAL),
    }
    return entries


def update(language: str) -> None:
    entries = catalogue(language)
    old = {(entry.msgctxt, entry.msgid): entry for entry in entries}
    del entries[:]
    for key, each in wanted(language).items():
        entry = old.get(key)
        if entry is None or entry.msgid_plural != each.many:
            forms = dict.fromkeys(range(_forms(entries) if each.many else 0), "")
            entry = polib.POEntry(
                msgctxt=each.code, msgid=each.one, msgid_plural=each.many, msgstr_plural=forms
            )
        entries.append(entry)
    entries.save(newline="\n")


def faults(entries: polib.POFile, needed: dict[tuple[str | None, str], Phrase]) -> Iterator[str]:
    known = {(entry.msgctxt, entry.msgid): entry for entry in entries}
    yield from (f"no longer used: {one!r}" for _, one in known.keys() - needed.keys())
    for key, each in needed.items():
        entry = known.get(key)
        texts = [*entry.msgstr_plural.values()] or [entry.msgstr] if entry else []
        if not (entry and entry.translated()) or len(texts) != (
            _forms(entries) if each.many else 1
        ):
            yield f"missing: {each.one!r} ({each.file})"
            continue
        # A language may say "one" in words, or give the number where English does not.
        free = {"count"} if each.many else set()
        if any(_gaps(text, free) != _gaps(each.many or each.one, free) for text in texts):
            yield f"other gaps than in English: {each.one!r}"


def _forms(entries: polib.POFile) -> int:
    return int(entries.metadata["Plural-Forms"].partition(";")[0].removeprefix("nplurals="))


def _gaps(text: str, free: set[str]) -> set[tuple[str, str | None]] | None:
    """Gaps without names count by their places, so a translation may number them."""
    try:
        gaps = [
            (name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name is not None
        ]
    except ValueError:
        return None
    places = iter(range(len(gaps)))
    return {(name or str(next(places)), spec) for name, spec in gaps if name not in free}


def main() -> int:
    languages, everything = [code for code in SHEET_LANGUAGES if code != "en"], phrases()
    if sys.argv[1:] == ["update"]:
        for language in languages:
            update(language)
    found = [
        f"{code}.po: {fault}"
        for code in languages
        for fault in faults(catalogue(code), wanted(code))
    ]
    codes = [code for code, _ in everything if code]
    found += [f"the code {code!r} has two phrases" for code in {*codes} if codes.count(code) > 1]
    print(*found[:40], f"{len(everything)} phrases, {len(found)} faults", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
