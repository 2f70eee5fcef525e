import io
import json
import re
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from solver.exports.formats import FORMATS, export, safe_name, van_paths
from solver.exports.handover import Handover
from solver.model import Cancelled
from solver.model.directions import Leg, Turn
from tests.exports.sample import (
    DAY,
    ON_ROADS,
    PLAN,
    broken_plan,
    named_everywhere,
    pdf_pages,
    render,
    xlsx_rows,
)

GPX = {"": "http://www.topografix.com/GPX/1/1"}
MARKUP = '</script><b>x</b> & <img src="y"/> {{ 6*7 }}'


def readable(suffix, content):
    if suffix == "xlsx":
        return str(xlsx_rows(content))
    return " ".join(pdf_pages(content)) if suffix == "pdf" else content.decode()


def test_each_driver_gets_a_sheet_with_charging_turns_and_a_link_per_stop():
    content = render("pdf", directions=ON_ROADS, with_turns=True)
    first, second, unserved = pdf_pages(content)
    for text in (
        "van-1 · Ada",
        "Tuesday 2027-03-02 · 08:30–11:20 · 2 stops · 85.2 km",
        "Leave with at least 24%.",  # 30 - 16.4 up to the charger, and a reserve of 10
        "Charging: 09:20 Ring road. The lowest charge is 16%, at Ring road.",
        "Charge from 16% to 52%: 13.9 kWh, about 22 min",
        "010 046-012 34 56",
        "Storgatan 1, Dalby",
        "Łódź Žižek Ωμέγα",
        "estimated from straight lines",
        "Staffanstorp",  # a town on its map
    ):
        assert text in first
    assert "Florist" not in first
    assert "No charging is needed" in second and "Head north (350 m)" in second
    assert "Piano 900 kg; the largest takes 650 kg" in unserved
    links = [
        note.get_object()["/A"]["/URI"]
        for note in PdfReader(io.BytesIO(content)).pages[1]["/Annots"]
    ]
    assert {link.split("=")[-1] for link in links} == {"55.84000%2C13.30000", "55.70000%2C13.19000"}
    plain = " ".join(pdf_pages(render("pdf", directions=ON_ROADS)))
    assert "Head north" not in plain and "Staffanstorp" in plain


def test_a_sheet_holds_any_number_of_turns_and_any_length_of_text():
    turns = tuple(Turn(f"Turn onto street number {n}", 100, 55.7, 13.2) for n in range(600))
    directions = {"van-2": (Leg(), Leg(ON_ROADS["van-2"][1].line, turns, True), Leg())}
    text = " ".join(pdf_pages(render("pdf", directions=directions, with_turns=True)))
    assert re.findall(r"number (\d+) ", text) == [str(n) for n in range(600)]
    assert "WWW…" in readable("pdf", render("pdf", *named_everywhere("W" * 20_000)))


def test_a_plan_without_routes_says_so():
    empty = PLAN.replace(routes=[], unassigned=[])
    assert "The plan has no routes." in pdf_pages(render("pdf", plan=empty))[0]


def test_gpx_has_waypoints_routes_and_a_track_where_there_are_roads():
    root = ElementTree.fromstring(render("gpx", directions=ON_ROADS))
    order = [child.tag.partition("}")[2] for child in root]
    assert order == ["metadata", *["wpt"] * 4, "rte", "rte", "trk"]  # as the schema has it
    points = root.find("rte", GPX).findall("rtept", GPX)
    names = [point.findtext("name", namespaces=GPX) for point in points]
    assert names == ["Hub", "1. Åsa's café", "Ring road", "2. Łódź Žižek Ωμέγα", "Hub"]
    track = [float(point.get("lat")) for point in root.iterfind("trk/trkseg/trkpt", GPX)]
    assert track == [55.70, 55.75, 55.84, 55.70]


def test_geojson_has_longitude_first_and_lists_the_unserved():
    features = json.loads(render("geojson", directions=ON_ROADS))["features"]
    route = features[7]
    assert route["geometry"]["coordinates"][:3] == [[13.19, 55.7], [13.2, 55.75], [13.3, 55.84]]
    assert (route["properties"]["van"], route["properties"]["stroke"]) == ("van-2", "#D55E00")
    assert features[-1]["geometry"]["coordinates"] == [13.54, 55.93]
    assert features[-1]["properties"]["reason"] == "load"


def test_the_html_map_loads_nothing_and_keeps_names_out_of_its_markup():
    page = render("html", *named_everywhere(MARKUP)).decode()
    markup = re.sub(r"<(script|style)>.*?</\1>", "", page, flags=re.S)
    assert not re.search(r"<(script|link|img|b)\b", markup)
    assert (
        "<title>Tuesday 2027-03-02 · &lt;/script&gt;&lt;b&gt;x" in page
        and "{{ 6*7 }}</title>" in page
    )


def test_markup_in_a_name_is_printed_as_it_is():
    assert MARKUP in pdf_pages(render("pdf", *named_everywhere(MARKUP)))[0]


@settings(max_examples=4)
@given(st.text(min_size=1, max_size=30))
@example("a\x00\x0b\uffff]]>\U0001f69a")
def test_any_name_gives_well_formed_files(text):
    day, plan = named_everywhere(text)
    assert len(ElementTree.fromstring(render("gpx", day, plan)).findall("wpt", GPX)) == 3
    assert json.loads(render("geojson", day, plan))["features"][2]["properties"]["name"] == text
    assert "Ring road" in pdf_pages(render("pdf", day, plan))[0]


@pytest.mark.parametrize("flag", sorted(FORMATS.keys() - {"phone", "plugs"}))
def test_a_van_gets_its_own_stops_and_a_warning_only_if_its_route_is_broken(flag, tmp_path):
    suffix = FORMATS[flag].suffix
    paths = export(Handover(DAY, broken_plan()), flag, tmp_path / f"day.{suffix}", per_van=True)
    assert [path.name for path in paths] == [f"day-van-1.{suffix}", f"day-van-2.{suffix}"]
    sound, broken = (readable(suffix, path.read_bytes()) for path in paths)
    assert "DO NOT DRIVE" in broken and "DO NOT DRIVE" not in sound
    assert "Storgatan" in sound and "Storgatan" not in broken
    assert "estimated from straight lines" in sound


def test_a_stopped_export_leaves_the_old_file(tmp_path):
    (path := tmp_path / "day.pdf").write_text("old")
    (cancel := threading.Event()).set()
    with pytest.raises(Cancelled):
        export(Handover(DAY, PLAN, cancel=cancel), "pdf", path)
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    ("text", "name"),
    [("../../x", "x"), ('C:\\a|b?"', "C-a-b"), ("Åke Öst", "Åke-Öst"), ("NUL", "NUL-van"),
     ("..", "van"), ("å" * 200, "å" * 40)],
)  # fmt: skip
def test_file_names_are_safe(text, name):
    assert safe_name(text, "van") == name


def test_vans_whose_file_names_would_clash_are_kept_apart():
    plan = PLAN.replace(routes=[PLAN.routes[1].replace(vehicle=v) for v in ("a/b", "A b", "a-b-2")])
    names = [path.name for path in van_paths(plan, Path("d.csv")).values()]
    assert names == ["d-a-b.csv", "d-A-b-2.csv", "d-a-b-2-2.csv"]
