"""KML and KMZ, as Google My Maps and Google Earth save them."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from solver.importing.tables.records import Record, find_records
from solver.importing.tables.sheet import RowLimit
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import check_size
from solver.text.limits import MEGABYTE

MAX_KML_BYTES = 20 * MEGABYTE
_FIELDS = {"name": "name", "address": "address", "phoneNumber": "phone"}


def is_kml(start: str) -> bool:
    return start.startswith("<") and bool(re.search(r"<(\w+:)?kml[\s>]", start))


def read_placemarks(text: str, file: str, limit: RowLimit) -> tuple[list[Record], list[str]]:
    """The placemarks as flat records, and notes on them. An area stands for its middle."""
    check_size(len(text), MAX_KML_BYTES, file)
    limit.check(text.count("<Placemark"), file)
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(tr("XML entities are not read"), file=file) from None
    except ParseError as error:
        raise InputError(tr("the KML is damaged ({error})", error=error), file=file) from None
    marks = root.findall(".//{*}Placemark")
    places = [mark for mark in marks if not _is_line(mark)]
    if not places:
        cause = tr("this KML holds no places")
        if root.find(".//{*}NetworkLink") is not None:
            cause = tr(
                "this KML holds no places; it only links to a map online, so export that map's data"
            )
        raise InputError(cause, file=file)
    lines = len(marks) - len(places)
    notes = [tr("passed over as lines and not places: {lines:,}", lines=lines)] if lines else []
    pins = [mark for mark in places if not _is_bare_area(mark)]
    if 0 < len(pins) < len(places):
        notes.append(
            tr(
                "passed over as areas drawn round the places: {count:,}",
                count=len(places) - len(pins),
            )
        )
        places = pins
    return find_records([_feature(mark) for mark in places], file, limit, "places"), notes


def _is_line(mark: Element) -> bool:
    has = {tag: mark.find(".//{*}" + tag) is not None for tag in ("Point", "LineString", "Track")}
    return not has["Point"] and (has["LineString"] or has["Track"])


def _is_bare_area(mark: Element) -> bool:
    """An area with no point and no columns, such as a delivery zone."""
    tags = ("Point", "Data", "SimpleData")
    says_more = any(mark.find(".//{*}" + tag) is not None for tag in tags)
    return mark.find(".//{*}Polygon") is not None and not says_more


def _feature(mark: Element) -> Record:
    columns = {d.get("name", ""): d.findtext("{*}value", "") for d in mark.iterfind(".//{*}Data")}
    columns |= {d.get("name", ""): d.text or "" for d in mark.iterfind(".//{*}SimpleData")}
    columns.pop("gx_media_links", None)
    own = {key: text for tag, key in _FIELDS.items() if (text := mark.findtext("{*}" + tag))}
    if not columns and (description := mark.findtext("{*}description")):
        # Beside columns, the description only repeats them.
        own["description"] = " ".join(re.sub(r"<[^<>]*>", " ", description).split())
    written = mark.findtext(".//{*}Point/{*}coordinates") or mark.findtext(".//{*}coordinates", "")
    corners = [list(map(_number, c.split(","))) for c in re.sub(r",\s+", ",", written).split()]
    return {"geometry": {"coordinates": corners}, "properties": columns | own}


def _number(text: str) -> float | str:
    """What is no number is passed on, to be named as its row's fault."""
    try:
        return float(text)
    except ValueError:
        return text
