"""Text in the reader's language, from the gettext catalogues in `resources/locale`.

A phrase is a whole sentence in English, with gaps as in `str.format`. A gap may also be written
`{time:clock}`, `{seconds:duration}`, `{names:list}` or `{names:and}`.
"""

import datetime
import gettext
import io
import re
import string
from functools import cache
from importlib.resources import files
from typing import Any

from solver.model.base import Value

LANGUAGES = {"en": "English", "sv": "Svenska", "de": "Deutsch", "fr": "Français"}  # of the window
SHEET_LANGUAGES = LANGUAGES | {"nl": "Nederlands", "es": "Español", "pl": "Polski"}
DATE_AS_NAME = re.compile(r"\w+ \d\d?\.? \w+ \d{4}")  # a day that is named after its date
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def phrase(english: str) -> str:
    """Marks a constant for the catalogue. Whoever shows it translates it."""
    return english


WEEKDAYS = (
    phrase("Monday"), phrase("Tuesday"), phrase("Wednesday"), phrase("Thursday"),
    phrase("Friday"), phrase("Saturday"), phrase("Sunday"),
)  # fmt: skip


class Message(Value):
    """A sentence that is stored. Programs go by its code and values, and never by its words."""

    code: str = ""
    values: dict[str, Any] = {}  # numbers, text, lists and other messages
    message: str  # in English

    @property
    def text(self) -> str:
        """In the window's language."""
        return _shown.tell(self)


class Words(string.Formatter):
    """Called with an English phrase and the values for its gaps."""

    def __init__(self, language: str = "en") -> None:
        self.language = language
        self._catalogue, self._by_code = _catalogue(language)
        sample = self._catalogue.gettext(phrase("1,234.5"))  # translators show their marks on it
        self._marks = str.maketrans(",.", sample[1] + sample[-2])

    def __call__(self, english: str, /, *values: object, **named: object) -> str:
        text = english and self._catalogue.gettext(english)
        return self.vformat(text, values, named) if values or named else text

    def plural(self, one: str, many: str, count: int, /, **named: object) -> str:
        return self.format(self._catalogue.ngettext(one, many, count), count=count, **named)

    def tell(self, said: Message) -> str:
        """A message that the catalogue lacks, or that has other values by now, stays as stored."""
        if said.code not in self._by_code:
            return said.message
        one, many = self._by_code[said.code]
        try:
            if many:
                english = self._catalogue.npgettext(said.code, one, many, said.values["count"])
            else:
                english = self._catalogue.pgettext(said.code, one)
            return self.vformat(english, (), said.values)
        except (LookupError, ValueError, TypeError):
            return said.message

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in ("list", "and"):
            between = ", " if format_spec == "list" else self("{} and {}", "", "")
            return between.join(self.format_field(item, "") for item in value)
        if format_spec in ("clock", "duration"):
            return format_clock(value) if format_spec == "clock" else format_duration(value)
        if type(value) is datetime.date and not format_spec:
            return self.date_from(f"{value.year:04}", f"{value:%m}", f"{value:%d}")
        if isinstance(value, dict):
            return self.tell(Message.model_validate(value))
        text = self.tell(value) if isinstance(value, Message) else format(value, format_spec)
        return text.translate(self._marks) if isinstance(value, int | float) else text

    def number(self, value: float, decimals: int = 1) -> str:
        return format_number(value, decimals).translate(self._marks)

    def date(self, date: datetime.date) -> str:
        return f"{self(WEEKDAYS[date.weekday()])} {self.format_field(date, '')}"

    def date_from(self, year: str, month: str, day: str) -> str:
        """The parts in the language's order. They may also be the letters of a pattern."""
        return self("{year}-{month}-{day}", year=year, month=month, day=day)

    def load(self, load: dict[str, float]) -> str:
        return ", ".join(self.amount(value, unit) for unit, value in load.items() if value)

    def amount(self, value: float, unit: str) -> str:
        count = round(value)
        match unit if count == round(value, 2) else "":
            case "parcels":
                return self.plural("{count} parcel", "{count} parcels", count)
            case "pallets":
                return self.plural("{count} pallet", "{count} pallets", count)
            case "units":
                return self.plural("{count} unit", "{count} units", count)
        return f"{self.number(value, 2)} {unit}"

    def unit(self, name: str) -> str:
        known = {"parcels": self("parcels"), "pallets": self("pallets"), "units": self("units")}
        return known.get(name, name)

    def unit_named(self, word: str) -> str:
        """The name under which a typed unit is stored, in whichever number it was typed."""
        for unit in ("parcels", "pallets", "units"):
            if word.casefold() in (self.amount(n, unit).casefold()[2:] for n in (1, 2, 5)):
                return unit if self.language != "en" else word
        return word

    def distance(self, metres: float) -> str:
        if metres < 995:
            return f"{round(metres, -1) or metres:.0f} m"
        return f"{self.number(metres / 1000)} km"


@cache
def _catalogue(language: str) -> tuple[gettext.NullTranslations, dict[str, tuple[str, str]]]:
    """The translations, and the English phrases of the messages by their codes."""
    source = files("resources") / "locale" / f"{language}.po"
    if language not in SHEET_LANGUAGES or not source.is_file():
        return gettext.NullTranslations(), {}
    import polib  # English starts without it

    entries = polib.pofile(source.read_text("utf-8"))
    by_code = {e.msgctxt: (e.msgid, e.msgid_plural) for e in entries if e.msgctxt}
    return gettext.GNUTranslations(io.BytesIO(entries.to_binary())), by_code


ENGLISH = _shown = Words()


def use_language(language: str) -> None:
    """Choose the window's language. The command line never does, and so stays English."""
    global _shown
    _shown = Words(language)


def shown_words() -> Words:
    return _shown


def tr(english: str, /, *values: object, **named: object) -> str:
    return _shown(english, *values, **named)


def trn(one: str, many: str, count: int, /, **named: object) -> str:
    return _shown.plural(one, many, count, **named)


def message(code: str, english: str, many: str = "", /, **values: Any) -> Message:
    """With `many`, the value `count` chooses between the two phrases."""
    values = {name: _stored(value) for name, value in values.items()}
    english = many if many and values["count"] != 1 else english
    return Message(code=code, values=values, message=ENGLISH.vformat(english, (), values))


def _stored(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_stored(item) for item in value]
    if isinstance(value, Message):
        return value.model_dump(include=set(Message.model_fields))
    return round(float(value), 9) if isinstance(value, float) else value


def printable(text: str) -> str:
    """One line, without the characters that XML forbids or that would end a row."""
    return _UNPRINTABLE.sub(" ", text).strip()


def format_number(value: float, decimals: int, point: str = ".") -> str:
    """Round, and leave out trailing zeros and the sign of a zero."""
    whole, _, fraction = f"{round(value, decimals) + 0.0:.{decimals}f}".partition(".")
    fraction = fraction.rstrip("0")
    return f"{whole}{point}{fraction}" if fraction else whole


def format_clock(seconds: float) -> str:
    """Write a time for people, to the minute: "08:30", or "01:15 +1" on the next day."""
    days, minutes = divmod(round(seconds / 60), 24 * 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")


def format_duration(seconds: float) -> str:
    """Write a length of time for people: "45 min" or "2 h 05 min"."""
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"
