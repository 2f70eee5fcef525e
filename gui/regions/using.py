"""Putting a region and its charging stations into the open day."""

from PySide6.QtWidgets import QWidget

from gui.regions.dialog import RegionDialog
from gui.regions.region_list import coverage
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets import messages
from solver.model import Charger, Day
from solver.model.words import tr, trn
from solver.regions import Region, region_for
from solver.regions.geometry import CLIP_MARGIN_KM, box_around, holds, metres_between

_SAME_SITE_METRES = 30


def add_region(parent: QWidget, document: Document) -> None:
    """Let the user choose a region or prepare one, and give it to the day."""
    if document.state.day.benchmark:
        messages.show_notice(parent, tr("A benchmark has its own distances and uses no roads."))
        return
    dialog = RegionDialog(parent, document, standalone=True)
    dialog.chosen.connect(lambda region, chargers: _use(document, region, chargers))
    dialog.open()


def add_region_chargers(parent: QWidget, document: Document) -> None:
    """Add the charging stations of the day's region."""
    day = document.state.day
    if not day.arcs.region:
        add_region(parent, document)
        return

    def add(region: Region | None) -> None:
        now = document.state.day
        if region and now.arcs.region == day.arcs.region:
            if new := _new_chargers(now, region):
                changed = now.replace(chargers=now.chargers + new)
                document.edit(tr("Add the region's chargers"), day=changed)
            document.notice.emit(_chargers_in_words(new))

    run_job(
        parent,
        tr("Reading the region"),
        lambda report, cancel: region_for(day, report=report, cancel=cancel),
        add,
    )


def with_region(day: Day, region: Region, *, chargers: bool) -> Day:
    # Iternio's figures are better than the map's, which then fills in for the rest.
    source = "iternio" if day.arcs.source == "iternio" else "roads"
    new = _new_chargers(day, region) if chargers else ()
    arcs = day.arcs.replace(source=source, region=str(region.folder))
    return day.replace(arcs=arcs, chargers=day.chargers + new)


def _use(document: Document, region: Region, with_chargers: bool) -> None:
    day = document.state.day
    changed = with_region(day, region, chargers=with_chargers)
    new = changed.chargers[len(day.chargers) :]
    document.edit(tr("Use the roads of {name}", name=region.name), day=changed)
    words = [
        tr("This day now uses the roads of {name}.", name=region.name),
        coverage(day, region.manifest)[0],
    ]
    if with_chargers:
        words.append(_chargers_in_words(new))
    document.notice.emit(" ".join(filter(None, words)))


def _new_chargers(day: Day, region: Region) -> tuple[Charger, ...]:
    """Those near the day's stops that it does not have yet."""
    stops = [(place.lat, place.lon) for place in (*day.depots, *day.customers)]
    area = box_around(stops, CLIP_MARGIN_KM) if day.customers else region.box
    ids = {charger.id for charger in day.chargers}
    sites = [(charger.lat, charger.lon) for charger in day.chargers]
    return tuple(
        charger
        for charger in region.chargers(day)
        if charger.id not in ids
        and holds(area, at := (charger.lat, charger.lon))
        and all(metres_between(at, site) > _SAME_SITE_METRES for site in sites)
    )


def _chargers_in_words(new: tuple[Charger, ...]) -> str:
    if not new:
        return tr("Its map has no further charging stations near this day.")
    return trn(
        "Added {count:,} charging station; check its power and plugs under Chargers.",
        "Added {count:,} charging stations; check their power and plugs under Chargers.",
        len(new),
    )
