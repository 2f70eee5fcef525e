"""The formats that a plan can be handed over in, and the files that they are written to."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from solver.exports.arrivals import arrivals_csv
from solver.exports.geo import geojson, gpx
from solver.exports.handover import Handover
from solver.exports.instructions import instructions_csv
from solver.exports.phone import phone_page
from solver.exports.workbook import arrivals_xlsx, plan_xlsx
from solver.model import Day, InputError, Plan
from solver.model.words import phrase, tr
from solver.storage.atomic import write_atomically

Render = Callable[[Handover], bytes]

_LONGEST_NAME_BYTES = 80  # two of them and a suffix fit every file system
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Format:
    title: str
    word: str  # that tells its file from the day's others
    renders: Mapping[str, Render]  # by suffix; the first is for a file with any other
    in_folder: bool = False  # a file for each van, always
    for_yard: bool = False  # one file for the vans that are parked overnight

    @property
    def suffix(self) -> str:
        return next(iter(self.renders))

    def render(self, handover: Handover, suffix: str = "") -> bytes:
        return self.renders.get(suffix, self.renders[self.suffix])(handover)

    def name_for(self, day: Day) -> str:
        """Such as 2027-03-02-drivers.pdf, which sorts by date."""
        name = f"{_stem(day)}-{self.word}"
        return name if self.in_folder else f"{name}.{self.suffix}"


def _sheets(handover: Handover) -> bytes:
    from solver.exports.pdf.sheets import pdf_sheets  # reportlab is slow to import

    return pdf_sheets(handover)


def _loading(handover: Handover) -> bytes:
    from solver.exports.pdf.loading_list import pdf_loading_list  # reportlab is slow to import

    return pdf_loading_list(handover)


def _plugs(handover: Handover) -> bytes:
    from solver.exports.pdf.plug_sheet import plug_sheet  # reportlab is slow to import

    return plug_sheet(handover)


def _html(handover: Handover) -> bytes:
    from solver.exports.html_map import html_map  # folium is slow to import

    return html_map(handover)


# By the flag on the command line.
FORMATS = {
    "pdf": Format(phrase("Drivers' sheets"), "drivers", {"pdf": _sheets}),
    "loading": Format(phrase("Loading lists"), "loading", {"pdf": _loading}),
    "phone": Format(phrase("Pages for the drivers' phones"), "phones", {"html": phone_page}, True),
    "windows": Format(
        phrase("Arrival windows for the customers"),
        "arrivals",
        {"xlsx": arrivals_xlsx, "csv": arrivals_csv},
    ),
    "plugs": Format(phrase("Plug sheet for the night"), "plugs", {"pdf": _plugs}, for_yard=True),
    "xlsx": Format(phrase("The whole plan for Excel"), "plan", {"xlsx": plan_xlsx}),
    "csv": Format(phrase("Driving instructions"), "stops", {"csv": instructions_csv}),
    "html": Format(phrase("Map for a browser"), "map", {"html": _html}),
    "gpx": Format(phrase("Routes for a navigator"), "routes", {"gpx": gpx}),
    "geojson": Format(phrase("Routes for mapping tools"), "routes", {"geojson": geojson}),
}


def export(handover: Handover, flag: str, path: Path, *, per_van: bool = False) -> list[Path]:
    """Write one file, or one for each van."""
    return export_all(handover, {flag: path}, per_van=per_van)


def export_all(
    handover: Handover, paths: Mapping[str, Path], *, per_van: bool = False
) -> list[Path]:
    """Write each format to its path. Nothing is written until all are made."""
    files = {
        target: FORMATS[flag].render(
            handover.for_van(van) if van else handover, path.suffix.lower().removeprefix(".")
        )
        for flag, path in paths.items()
        for van, target in targets(handover, flag, path, per_van=per_van).items()
    }
    handover.check_cancel()
    for folder in (path for flag, path in paths.items() if FORMATS[flag].in_folder):
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                tr("this folder cannot be made: {}", error.strerror), file=folder
            ) from None
    for target, content in files.items():
        write_atomically(target, content)
    return list(files)


def targets(handover: Handover, flag: str, path: Path, *, per_van: bool) -> dict[str, Path]:
    """The files that an export writes, by van; one for the whole plan has no van."""
    form = FORMATS[flag]
    if form.in_folder:
        drivers = {route.vehicle: handover.title(route) for route in handover.plan.routes}
        return van_paths(handover.plan, path / f"{_stem(handover.day)}.{form.suffix}", drivers)
    return van_paths(handover.plan, path) if per_van and not form.for_yard else {"": path}


def van_paths(plan: Plan, path: Path, titles: Mapping[str, str] | None = None) -> dict[str, Path]:
    """For day.csv: day-van-1.csv and so on, distinct even where a disk ignores case."""
    paths, taken = {}, set()
    for route in plan.routes:
        name = plain = safe_name(titles[route.vehicle] if titles else route.vehicle, "van")
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{plain}-{number}"
        taken.add(name.casefold())
        paths[route.vehicle] = path.parent / f"{path.stem}-{name}{path.suffix}"
    return paths


def _stem(day: Day) -> str:
    return day.date.isoformat() if day.date else safe_name(day.name, "day")


def safe_name(text: str, fallback: str) -> str:
    """A file name that every system takes, and that cannot lead to another folder."""
    name = re.sub(r"\W+", "-", unicodedata.normalize("NFKC", text))
    name = name.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip("-")
    return f"{name}-{fallback}" if _WINDOWS_DEVICE.fullmatch(name) else name or fallback


def unprintable(handover: Handover) -> str:
    """A warning about the names that no font of this computer can print, if there are any."""
    from solver.exports.pdf.fonts import can_print  # reportlab is slow to import

    texts = {p.id: f"{p.label} {p.address} {p.all_notes()}" for p in handover.places.values()}
    texts |= {van: f"{van} {vehicle.driver}" for van, vehicle in handover.day.vans.items()}
    if lacking := [id_ for id_, text in texts.items() if not can_print(text)]:
        return tr(
            "No font on this computer has all the letters of {:list}, so the PDF shows a sign in "
            "their place. The phone pages have them.",
            lacking[:5] + ["…"] * (len(lacking) > 5),
        )
    return ""
