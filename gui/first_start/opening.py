"""The ways into the guided start: a first sheet, a day without depot or vans, a map too small."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QWidget

from gui.first_start.dialog import GuidedStart
from gui.state.document import Document
from gui.widgets import messages
from solver.model import Day, InputError
from solver.model.directions import LatLon
from solver.model.edits import middle_of
from solver.model.words import tr
from solver.regions import coverage
from solver.regions.geometry import Circle
from solver.regions.manifest import Manifest, read_manifest
from solver.regions.towns import nearest_town

_LEAST_GUESS_KM = 10
_declined: WeakKeyDictionary[Document, str] = WeakKeyDictionary()


def guided_start(parent: QWidget, document: Document, addresses: Sequence[str] = ()) -> GuidedStart:
    """Ask for what the day lacks. A sheet's `addresses` need a map, and hint at the town."""
    day = document.state.day
    has_roads = day.benchmark or day.arcs.region or day.arcs.source not in ("estimate", "roads")
    wants_map = bool(addresses) or not has_roads
    orders = len(addresses) + len(day.customers)
    dialog = GuidedStart(
        parent, document, wants_map=wants_map, may_skip=not addresses, orders=orders
    )
    if addresses:
        dialog.area.guess(addresses)
    else:
        _show_day(dialog, day, with_circle=wants_map)
    dialog.open()
    return dialog


def change_map(
    parent: QWidget, document: Document, beyond: Sequence[LatLon] = ()
) -> GuidedStart | None:
    """Update or widen the day's map, or get it one. It is to hold the places `beyond` it too."""
    day = document.state.day
    if day.benchmark:
        messages.show_notice(parent, tr("A benchmark has its own distances and uses no roads."))
        return None
    old = _manifest(day)
    folder = Path(day.arcs.region) if old else None
    dialog = GuidedStart(parent, document, wants_map=True, may_skip=False, replacing=folder)
    _show_day(dialog, day, with_circle=not old)
    if old:
        dialog.area.show_area(old.name, coverage.widened(_wide_enough(day, old), beyond))
        since = tr(
            "Your map is from {date}. It stays in use until the new one is ready.",
            date=old.prepared,
        )
        dialog.note.say(since, "quiet")
    dialog.open()
    return dialog


def offer_wider_map(parent: QWidget, document: Document) -> bool:
    """Before planning: if a new map would suit the day better, offer one. True to plan now."""
    day = document.state.day
    if day.arcs.source != "roads" or not (old := _manifest(day)):
        return True
    wider = _wide_enough(day, old)
    can_widen = any(wider.holds((p.lat, p.lon)) for p in coverage.places_outside(day, old))
    outside = coverage.outside_in_words(day, old) if can_widen else ""
    why = " ".join(filter(None, (outside, coverage.overweight_in_words(day, old))))
    if not why or _declined.get(document) == why:
        return True
    change = tr("Widen the map…") if outside else tr("Update the map…")
    answer = messages.choose(
        parent, why, change=change, plan=tr("Plan anyway"), cancel=tr("Cancel")
    )
    if answer == "change":
        change_map(parent, document)
    elif answer != "cancel":
        _declined[document] = why
    return answer == "plan"


def within_reach(day: Day, at: LatLon) -> bool:
    """Whether a wider map could hold the place."""
    old = _manifest(day)
    return old is None or coverage.widened(coverage.circle_of(old), [at]).holds(at)


def _manifest(day: Day) -> Manifest | None:
    with suppress(InputError):
        return read_manifest(Path(day.arcs.region)) if day.arcs.region else None
    return None


def _wide_enough(day: Day, old: Manifest) -> Circle:
    outside = [(place.lat, place.lon) for place in coverage.places_outside(day, old)]
    return coverage.widened(coverage.circle_of(old), outside)


def _show_day(dialog: GuidedStart, day: Day, *, with_circle: bool) -> None:
    places = (*day.depots, *day.customers)
    if not places or day.benchmark:
        return
    dialog.show_places([(place.lat, place.lon, place.label, True) for place in places])
    if with_circle:
        middle = Circle(**middle_of(day), km=_LEAST_GUESS_KM)
        circle = coverage.widened(middle, [(place.lat, place.lon) for place in places])
        dialog.area.show_area(nearest_town(middle.lat, middle.lon), circle)
