"""Every part of a typed address is accounted for, on invented maps and on public ones."""

from collections import Counter
from contextlib import closing
from functools import cache
from pathlib import Path

import osmium
import pytest
from osmium.osm.mutable import Node, Relation, Way

from benchmarks.foreign_addresses import trials
from solver.cli import main
from solver.model import Day
from solver.regions.addresses.geocoder import Geocoder
from solver.regions.addresses.spelling import house_numbers
from solver.regions.coverage import outside_in_words
from solver.regions.geometry import metres_between
from solver.regions.preparation.prepare import prepare_region
from tests.addresses.test_address_choice import Atlas
from tests.regions.regions import liechtenstein  # noqa: F401

HELSINKI = Path(__file__).parents[2] / "instances/helsinki.osm.pbf"


@cache
def _prepared(extract, base):
    return prepare_region(extract, base / f"accounting-{extract.stem}")


@pytest.fixture
def copenhagen(data, tmp_path_factory):
    return _prepared(data / "geo/roads/copenhagen.osm.pbf", tmp_path_factory.getbasetemp())


@pytest.fixture
def helsinki(tmp_path_factory):
    return _prepared(HELSINKI, tmp_path_factory.getbasetemp())


@pytest.fixture(scope="module")
def mixton(tmp_path_factory):
    """Each street runs east along a latitude of its own, and gives its houses in another way."""
    nodes, ways = [], []

    def node(lat, lon, **tags):
        nodes.append(Node(id=len(nodes) + 1, location=(lon, lat), tags=tags))
        return len(nodes)

    def way(members, **tags):
        ways.append(Way(id=len(ways) + 1, nodes=members, tags=tags))
        return len(ways)

    def house(lat, lon, **parts):
        return node(lat, lon, **{f"addr:{name}": text for name, text in parts.items()})

    names = (
        "Rue des Ormes",
        "Weir Lane",
        "Birch Bend",
        "Dubová",
        "Rue Haute",
        "Leśna",
        "Pear Close",
    )
    roads = [
        way([node(49 + n / 100, 8), node(49 + n / 100, 8.01)], highway="residential", name=name)
        for n, name in enumerate(names)
    ]
    node(49.03, 8.005, place="town", name="Mixton")
    related = house(49.0, 8.009, housenumber="14")
    house(49.01, 8.001, street="Weir Lane", housenumber="1")
    house(49.01, 8.008, street="Weir Lane", housename="Fern Cottage")
    ends = [
        house(49.02, lon, street="Birch Bend", housenumber=n)
        for lon, n in ((8, "2"), (8.004, "42"))
    ]
    bend = [node(49.023, 8), node(49.023, 8.004)]
    way([ends[0], *bend, ends[1]], **{"addr:interpolation": "even"})
    house(49.0201, 8.003, street="Birch Bend", housenumber="30")
    for lon, whole, own in ((8.001, "95", "5"), (8.006, "1320", "7")):
        both = {"conscriptionnumber": whole, "streetnumber": own}
        house(49.03, lon, street="Dubová", housenumber=f"{whole}/{own}", **both)
    for lon, number in ((8.0, "12"), (8.002, "12 bis"), (8.004, "12ter")):
        house(49.04, lon, street="Rue Haute", housenumber=number)
    house(49.05, 8.004, street="Leśna", housenumber="5")
    for lon, number in ((8.002, "3"), (8.004, "5")):
        house(49.06, lon, street="Pear Close", housenumber=number, postcode="QK7 4AB")
    members = [("w", roads[0], "street"), ("n", related, "house")]
    relation = Relation(id=1, members=members, tags={"type": "associatedStreet", "name": names[0]})
    folder = tmp_path_factory.mktemp("mixton")
    with osmium.SimpleWriter(folder / "mixton.osm.pbf") as file:
        for item in (*nodes, *ways, relation):
            file.add(item)
    return prepare_region(folder / "mixton.osm.pbf", folder / "region")


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("14 Rue des Ormes", (49.0, 8.009)),
        ("Fern Cottage, Weir Lane", (49.01, 8.008)),
        ("22 Birch Bend", (49.023, 8.002)),
        ("30 Birch Bend", (49.0201, 8.003)),
        ("Dubová 7", (49.03, 8.006)),
        ("Dubová 1320", (49.03, 8.006)),
        ("Dubová 1320/7", (49.03, 8.006)),
        ("12 rue Haute", (49.04, 8.0)),
        ("12 bis rue Haute", (49.04, 8.002)),
        ("12bis, rue Haute", (49.04, 8.002)),
        ("12 ter rue Haute", (49.04, 8.004)),
        ("ul. Leśna 5", (49.05, 8.004)),
        ("Lesna 5", (49.05, 8.004)),
    ],
)
def test_every_way_that_a_map_gives_a_house(mixton, text, at):
    match = mixton.find_address(f"{text}, Mixton")
    assert not match.doubt and metres_between((match.lat, match.lon), at) < 1


@pytest.mark.parametrize("text", ["23 Birch Bend", "Dubová 5/7", "Oak Cottage, Weir Lane"])
def test_a_house_that_the_map_lacks_stays_doubtful(mixton, text):
    assert mixton.find_address(f"{text}, Mixton").doubt


def test_a_postcode_alone_is_the_middle_of_its_houses(mixton):
    match = mixton.find_address("qk74ab")
    assert (match.lat, match.lon) == (49.06, 8.003) and "only the postcode" in match.doubt


@pytest.mark.parametrize(
    ("here", "there", "typed"),
    [
        ("QK15 8BD", "QK2 1AA", "QK15 8BD"),
        ("QK15 8BD", "QK2 1AA", "qk158bd"),
        ("05-840", "05-120", "05-840"),
        ("05-840", "05-120", "05 840"),
        ("05-840", "05-120", "05840"),
        ("1012AB", "1099 ZZ", "1012 AB"),
        ("K1A 0B1", "K2P 1L4", "K1A0B1"),
        ("1100-148", "1250-096", "1100-148"),
        ("31840", "31120", "D-31840"),
    ],
)
def test_any_countrys_postcode_speaks_against_a_house(here, there, typed):
    atlas = Atlas(False)
    rows = [("5", there, 20.9), ("9", there, 20.901), ("3", here, 21.0), ("7", here, 21.002)]
    with closing(atlas.database) as database:
        database.execute("DELETE FROM addresses")
        database.executemany(
            "INSERT INTO addresses VALUES ('Polna', ?, ?, 'Brzez', 52.2, ?)",
            [*rows, ("9", here, 21.003)],
        )
        find = Geocoder(atlas).find
        lacking, present = find(f"5 Polna, Brzez, {typed}"), find(f"Polna 9 {typed} Brzez")
    assert lacking.lon == 21.001 and "between 3 and 7" in lacking.doubt
    assert (present.lon, present.doubt) == (21.003, "")


def test_a_floor_in_the_maps_number_is_no_house():
    assert house_numbers("6, 1. krs. / Floor 1").isdisjoint({"1"})
    assert {"76", "76a"} <= house_numbers("76, 76a")


@pytest.mark.parametrize(
    "text",
    [
        "101 Istedgade #4, 1650 København",
        "101 Istedgade 3. tv, København",
        "101 Istedgade 2nd floor, København",
        "101 Istedgade Apt 4, København",
        "101 Istedgade, 4, København",
        "Flat 2, 101 Istedgade, København",
        "4/101 Istedgade, København V, Denmark",
        "Studio 54, Istedgade 101 3 sal, DK-1650 Kobenhvn",
        "Istedgade 101, Quill Bakery, København",
        "Lund, Istedgade 101, 1650 København, ring twice",
        "Frederiksberg Bageri - Istedgade 101 - København",
    ],
)
def test_a_flat_floor_or_firm_is_not_taken_for_the_house(copenhagen, text):
    match = copenhagen.find_address(text)
    assert (round(match.lat, 5), round(match.lon, 5), match.doubt) == (55.6679, 12.54941, "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Istedgade, 3. tv, København", "no house number"),
        ("Istedgade 2nd floor, København", "no house number"),
        ("Studio 54, Istedgade, København", "no house number"),
        ("Istedgade #4, København", "may be a flat"),
        ("101 Istedgade 4, København", "which number"),
        ("Vestergade 12, Quillby, København", "not recognised"),
        ("Vestergade 12, Fenn Mark, København", "not recognised"),
        ("Vestergade 12 c/o Fenn Odense", "not recognised"),
        ("Dragør, Vestergade 12, København", "Dragør lies outside"),
        ("Vestergade 12, 1456 Dragør", "Dragør lies outside"),
    ],
)
def test_what_is_not_accounted_for_is_said(copenhagen, text, doubt):
    assert doubt in copenhagen.find_address(text).doubt


def test_a_staircase_is_not_the_houses_letter(helsinki):
    for house, rest in (("17", "B 7, 00100"), ("26", "A 12, 00170"), ("48", "C 31, 00100")):
        plain = helsinki.find_address(f"Aleksanterinkatu {house}, {rest[-5:]} Helsinki")
        match = helsinki.find_address(f"Aleksanterinkatu {house} {rest} Helsinki")
        assert match == plain and not match.doubt
    assert "no number" in helsinki.find_address("Aleksanterinkatu 171 B 7, Helsinki").doubt


def test_orders_off_the_map_are_left_out_with_the_reason(copenhagen, tmp_path, capsys):
    towns = ("Ry", "Dragør, København", "8000 Aarhus C", "1456 København")
    sheet = tmp_path / "orders.csv"
    rows = (f'{n},"Vestergade 12, {town}"\n' for n, town in enumerate(towns))
    sheet.write_text("id,address\n" + "".join(rows), "utf-8")
    main(["read", "customers", str(sheet), "--region", str(copenhagen.folder)], pytest.fail)
    said = "".join(capsys.readouterr())
    assert said.count("lies outside the map") == 3 and "Dragør lies" in said and "Ry lies" in said
    assert "was placed" not in said


def test_a_position_just_past_the_edge_is_named(copenhagen):
    stops = [
        {"id": "past", "lat": 55.7005, "lon": 12.55},
        {"id": "in", "lat": 55.697, "lon": 12.55},
    ]
    said = outside_in_words(Day(customers=stops), copenhagen.manifest)
    assert said.startswith("past lies outside the map")


def test_an_index_of_an_earlier_release_gets_the_new_short_forms():
    atlas = Atlas(True)
    with closing(atlas.database) as database:
        database.execute("INSERT INTO addresses VALUES ('Aleja Lip', '2', '', 'Valby', 55, 12)")
        database.execute("PRAGMA user_version = 0")
        assert not Geocoder(atlas).find("al. Lip 2, Valby").doubt


def test_addresses_as_other_countries_write_them(copenhagen, request):
    regions = [copenhagen, request.getfixturevalue("liechtenstein")]
    counts = Counter(result for result, _, _ in trials(regions, 2000, 200, seed=3))
    assert counts["sure and right"] >= 1800 and not counts["sure and wrong"]
    assert counts["off the map, said to be"] >= 120
