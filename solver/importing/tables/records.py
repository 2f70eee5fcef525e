"""Lists of records as sheets: GeoJSON, Overpass JSON, and plain JSON or YAML lists."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from solver.importing.tables.sheet import Exact, Row, RowLimit, Sheet, check_extent, collect_rows
from solver.model.errors import InputError
from solver.model.words import tr

Record = dict[str, Any]

# OpenStreetMap has thousands of tags, and those such as "parking" mean something else there.
_OSM_ROLES = {
    "id": "id",
    "lat": "lat",
    "lon": "lon",
    "name": "name",
    "addr:street": "street",
    "addr:housenumber": "house_number",
    "addr:postcode": "postcode",
    "addr:city": "city",
    "description": "notes",
}
_OWN_KEYS = {"demand", "windows", "service_min", "power_kw", "plugs", "address"}


def find_records(data: Any, file: str, limit: RowLimit, own_key: str) -> list[Record]:
    """The list in a document, with each GeoJSON feature or OSM element as one flat record."""
    if isinstance(data, dict):
        lists = [key for key, value in data.items() if value and _holds_records(value)]
        usual = (own_key, "features", "elements", "chargerstations", "data", "fuel_stations")
        key = next((key for key in usual if isinstance(data.get(key), list)), None)
        if key:
            data = data[key]
        elif data.keys() & {"geometry", "AddressInfo", "evses", "lat"}:
            data = [data]
        elif len(lists) == 1:
            data = data[lists[0]]
        elif isinstance(data.get("data"), dict):
            return find_records(data["data"], file, limit, own_key)
    if not isinstance(data, list):
        cause = {
            "customers": tr("no list of customers was found in it"),
            "chargers": tr("no list of chargers was found in it"),
            "trips": tr("no list of trips was found in it"),
        }.get(own_key, tr("no list of places was found in it"))
        raise InputError(cause, file=file)
    limit.check(len(data), file)
    for number, entry in enumerate(data, 1):
        if not isinstance(entry, dict):
            raise InputError(
                tr("keys with values are expected"),
                file=file,
                place=tr("entry {number}", number=number),
            )
    if any(map(_is_osm_element, data)):
        return _osm_records(data)
    return [_feature_record(entry) if "geometry" in entry else entry for entry in data]


def is_from_osm(records: list[Record]) -> bool:
    """Whether these are OSM's own tags, and not a list that has only kept its ids."""
    has_ids = any(str(r.get("id")).startswith(("node/", "way/", "relation/")) for r in records)
    return has_ids and not any(record.keys() & _OWN_KEYS for record in records)


def sheet_of_records(records: list[Record], file: str, limit: RowLimit) -> Sheet:
    from_osm = is_from_osm(records)
    flat = [dict(_flattened(record, "")) for record in records]
    if from_osm:
        flat = [{key: row[key] for key in _OSM_ROLES if key in row} for row in flat]
    headings = tuple(dict.fromkeys(key for record in flat for key in record))
    check_extent(len(headings), len(headings) * len(flat), file)
    numbered = ((n, [row.get(key, "") for key in headings]) for n, row in enumerate(flat, 1))
    rows: tuple[Row, ...] = collect_rows(numbered, file, limit)
    sheet = Sheet(file, rows, headings=headings, row_word="entry")
    if from_osm:
        note = tr("of OpenStreetMap's tags, only names, addresses and descriptions were read")
        return replace(sheet, roles=_OSM_ROLES, notes=(note,))
    return sheet


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Exact(str(value).removesuffix(".0"))
    if isinstance(value, list):
        numbers = all(isinstance(item, int | float) for item in value)
        return str(value) if value and numbers else "; ".join(map(text_of, value))
    if isinstance(value, dict):
        return "-".join(map(text_of, value.values()))  # a window's start and end
    return "" if value is None else str(value)


def mapping_in(record: Any, *keys: str) -> Record:
    """The mapping under these keys, or an empty one where the file has something else."""
    for key in keys:
        record = record.get(key) if isinstance(record, dict) else None
    return record if isinstance(record, dict) else {}


def records_in(value: Any) -> list[Record]:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [item for item in items if isinstance(item, dict)]


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value[:10])


def _flattened(record: Record, prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, text_of(value)


def _feature_record(feature: Record) -> Record:
    properties = dict(mapping_in(feature, "properties"))
    own_id = properties.pop("@id", feature.get("id"))
    if own_id is not None and not any(key.lower() == "id" for key in properties):
        properties["id"] = own_id
    corners = list(_positions(mapping_in(feature, "geometry").get("coordinates")))
    if not corners:
        return properties
    rest = {key: value for key, value in properties.items() if key not in ("lat", "lon")}
    return _middle((lat, lon) for lon, lat in corners) | rest


def _positions(coordinates: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(coordinates, list) and coordinates:
        if isinstance(coordinates[0], list):
            for part in coordinates:
                yield from _positions(part)
        elif len(coordinates) > 1:
            yield coordinates[0], coordinates[1]


def _middle(corners: Iterable[tuple[Any, Any]]) -> Record:
    """The centre of an outline's box. A single point is passed on as it is, to be checked."""
    points = list(corners)
    numbers = all(isinstance(x, int | float) and abs(x) < 1e9 for point in points for x in point)
    if len(points) == 1 or not numbers:
        return {"lat": points[0][0], "lon": points[0][1]}
    lats, lons = zip(*points, strict=True) if points else ((), ())
    ends = {"lat": lats, "lon": lons}
    return {key: round((min(x) + max(x)) / 2, 7) for key, x in ends.items() if x}


def _is_osm_element(entry: Record) -> bool:
    return entry.get("type") in ("node", "way", "relation") and "id" in entry


def _osm_records(elements: list[Record]) -> list[Record]:
    nodes = {str(e.get("id")): e for e in elements if e.get("type") == "node"}
    outlines = [e["nodes"] for e in elements if isinstance(e.get("nodes"), list)]
    corner_ids = {str(node) for outline in outlines for node in outline}
    records = []
    for element in elements:
        if "tags" not in element and str(element.get("id")) in corner_ids:
            continue  # only there to give a way its shape
        own = element["nodes"] if isinstance(element.get("nodes"), list) else []
        box = mapping_in(element, "bounds")
        shapes = (
            [element],
            [mapping_in(element, "center")],
            [{"lat": box.get(f"{end}lat"), "lon": box.get(f"{end}lon")} for end in ("min", "max")],
            records_in(element.get("geometry")),
            [nodes.get(str(node), {}) for node in own],
        )
        known = (
            [(p["lat"], p.get("lon")) for p in shape if p.get("lat") is not None]
            for shape in shapes
        )
        position = _middle(next(filter(None, known), []))
        identity = {"id": f"{element.get('type')}/{element.get('id')}"}
        records.append(mapping_in(element, "tags") | identity | position)
    return records
