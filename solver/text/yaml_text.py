"""The one YAML reader, for files as people type them, and its writer.

It builds values from the parser's events, so that limits apply before anything is built, and
leaves unquoted scalars as `Plain` text: whether `010` or `NO` is text depends on its key.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, cast

import yaml

from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import FilePath, check_size, read_text
from solver.text.limits import MAX_NESTING, MAX_YAML_BYTES, MAX_YAML_VALUES, TOO_DEEP

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,30})")
_REAL = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_CHARACTERS_PER_VALUE = 50  # long text counts for more, since an alias can repeat it
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_TAGS = frozenset(
    f"tag:yaml.org,2002:{tag}" for tag in ("str", "int", "float", "bool", "null", "seq", "map")
)


class Plain(str):
    """An unquoted scalar."""

    __slots__ = ()

    def guess(self) -> str | int | float | bool:
        """Its meaning where no type is expected. Clock times and leading zeros stay text."""
        if _INTEGER.fullmatch(self):
            return int(self)
        if _REAL.fullmatch(self):
            return float(self)
        return {"true": True, "false": False}.get(self.lower(), str(self))


class Keyed(dict[str, Any]):
    """A mapping that knows the line of each key."""

    def __init__(self, line: int) -> None:
        self.line = line
        self.lines: dict[str, int] = {}


def load_yaml(path: FilePath) -> Any:
    """Read a YAML file into plain dicts, lists, numbers and text."""
    return guessed(parse_yaml(read_text(path, MAX_YAML_BYTES), path))


def guessed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: guessed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [guessed(item) for item in value]
    return value.guess() if isinstance(value, Plain) else value


def parse_yaml(text: str, file: FilePath = "", longest: Mapping[str, int] | None = None) -> Any:
    """Read YAML into `Keyed` mappings, lists, `Plain` scalars, quoted text and None.

    `longest` limits the lists under top-level keys, so that a huge one is refused early.
    """
    check_size(len(text), MAX_YAML_BYTES, file)
    first_error = None
    for attempt in _indentations(text):
        try:
            return _Builder(attempt, file, longest or {}).document()
        except yaml.YAMLError as error:
            first_error = first_error or _syntax_error(error, attempt, file)
    assert first_error is not None
    raise first_error


def dump_yaml(value: Any, *, inline: bool = False) -> str:
    """Write plain data, with mappings in their own order."""
    flow = True if inline else None
    return yaml.dump(
        value,
        Dumper=_Writer,
        default_flow_style=flow,
        sort_keys=False,
        allow_unicode=True,
        width=96,
    )


class _Writer(_Dumper):  # type: ignore[misc, valid-type]
    def ignore_aliases(self, _data: object) -> bool:
        return True


def _quote_unless_words(writer: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    """Quote whatever a reader could take for a number or a time, or would tidy."""
    words = re.fullmatch(r"[^\W\d][\w ./-]*", text) and text.isprintable()
    return writer.represent_scalar("tag:yaml.org,2002:str", text, style=None if words else '"')


_Writer.add_representer(str, _quote_unless_words)


def _indentations(text: str) -> Iterator[str]:
    """YAML forbids indenting by tabs or no-break spaces, but people do it: try the usual widths."""
    if "\t" not in text and "\u00a0" not in text:
        yield text
        return
    text = re.sub(r"(?m)^[ \t\u00a0]*\u00a0", lambda m: m[0].replace("\u00a0", " "), text)
    text = re.sub(r"(?m)(\w:|^[ \t]*-)\u00a0", r"\1 ", text)
    indent = re.compile(r"(?m)^[ -]*\t[ \t-]*")
    if not indent.search(text):
        yield text
        return
    for width in (2, 4, 8):
        yield indent.sub(lambda match, width=width: match[0].expandtabs(width), text)  # type: ignore[misc]


def _syntax_error(error: yaml.YAMLError, text: str, file: FilePath) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        odd = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        place = tr("line {}", text.count("\n", 0, odd.start()) + 1) if odd else ""
        return InputError(tr("there is a control character in the text"), file=file, place=place)
    problem = error.problem or tr("it cannot be read")
    if "nesting" in problem:  # the scanner reads ahead, and can meet its own limit before ours
        problem = tr(TOO_DEEP)
    elif "mapping values" in problem:
        problem += tr("; check the indentation, and put text that holds ': ' in quotes")
    elif "expected key" in problem or "block end" in problem:
        problem += tr("; check the indentation")
    elif error.context_mark and error.context_mark.line != error.problem_mark.line:
        problem += tr(" in what starts on line {}", error.context_mark.line + 1)
    place = tr("line {}", error.problem_mark.line + 1)
    return InputError(tr("this is not valid YAML: {}", problem), file=file, place=place)


@dataclass(frozen=True)
class _Anchored:
    value: Any
    size: int
    height: int


class _Builder:
    def __init__(self, text: str, file: FilePath, longest: Mapping[str, int]) -> None:
        self._events = yaml.parse(text.encode("utf-8", errors="replace"), Loader=_Loader)
        self._file = file
        self._longest = longest
        self._section = ""
        self._anchors: dict[str, _Anchored] = {}
        self._size = 0
        self._deepest = 0

    def document(self) -> Any:
        result = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                value = self._node(event, 0)
                if result is not None and value is not None:
                    raise self._error(
                        tr("a second document starts here; keep one in a file"), event
                    )
                result = value if result is None else result
        return result

    def _node(self, event: Any, depth: int) -> Any:
        is_bare = type(event) is yaml.ScalarEvent and not (event.anchor or event.tag or event.style)
        if is_bare and len(event.value) < _CHARACTERS_PER_VALUE and self._size < MAX_YAML_VALUES:
            self._size += 1  # nearly every node is such, and needs none of the checks below
            return None if event.value in _NULLS else Plain(event.value)
        if isinstance(event, yaml.AliasEvent):
            anchored = self._anchors.get(event.anchor or "")
            if anchored is None:
                cause = tr(
                    "*{} refers to nothing; put text that starts with * in quotes", event.anchor
                )
                raise self._error(cause, event)
            self._count(anchored.size, depth + anchored.height, event)
            return anchored.value
        if event.tag and event.tag not in _TAGS:
            raise self._error(tr("tags such as {} are not read", event.tag), event)
        size_before, deepest_before, self._deepest = self._size, self._deepest, depth
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            self._count(1 + len(event.value) // _CHARACTERS_PER_VALUE, depth, event)
            quoted = event.style or (event.tag or "").endswith("str")
            value = event.value if quoted else None if event.value in _NULLS else Plain(event.value)
        else:
            self._count(1, depth, event)
            is_list = isinstance(event, yaml.SequenceStartEvent)
            value = self._list(depth + 1) if is_list else self._mapping(event, depth + 1)
        if event.anchor:
            size, height = self._size - size_before, self._deepest - depth
            self._anchors[event.anchor] = _Anchored(value, size, height)
        self._deepest = max(self._deepest, deepest_before)
        return value

    def _list(self, depth: int) -> list[Any]:
        items = []
        most = self._longest.get(self._section, MAX_YAML_VALUES) if depth == 2 else MAX_YAML_VALUES
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth))
            if len(items) > most:
                cause = tr("there are more than the limit of {:,} {}", most, self._section)
                raise self._error(cause, event)
        return items

    def _mapping(self, start: Any, depth: int) -> Keyed:
        mapping = Keyed(_line(start))
        inherited: list[Any] = []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._node(event, depth)
            if not isinstance(key, str):
                raise self._error(tr("a key must be a word"), event)
            if depth == 1:
                self._section = key
            value = self._node(next(self._events), depth)
            if key == "<<" and isinstance(key, Plain):
                inherited += value if isinstance(value, list) else [value]
            elif key in mapping and mapping[key] != value:
                first = mapping.lines[key]
                cause = tr("the key {!r} is given twice, here and on line {}; keep one", key, first)
                raise self._error(cause, event)
            else:
                mapping[str(key)], mapping.lines[str(key)] = value, _line(event)
        for parent in inherited:
            if not isinstance(parent, Keyed):
                raise self._error("<< must be followed by a mapping", start)
            for key in (key for key in parent if key not in mapping):
                mapping[key], mapping.lines[key] = parent[key], parent.lines[key]
        return mapping

    def _count(self, size: int, depth: int, event: Any) -> None:
        self._size += size
        self._deepest = max(self._deepest, depth)
        if depth > MAX_NESTING:
            raise self._error(tr(TOO_DEEP), event)
        if self._size > MAX_YAML_VALUES:
            cause = tr(
                "more than the limit of {:,} values, with aliases written out", MAX_YAML_VALUES
            )
            raise self._error(cause, event)

    def _error(self, cause: str, event: Any) -> InputError:
        return InputError(cause, file=self._file, place=tr("line {}", _line(event)))


def _line(event: Any) -> int:
    return cast("int", event.start_mark.line) + 1
