import math
import random
import unicodedata

import osmium
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.model import ArcSettings, Day, Depot, VoltplanError
from solver.regions.addresses.search import locate
from solver.storage.settings import Settings, save_settings
from tests.regions.regions import at


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("Storgatan 3, 111 22 Åby", (0.01, 0.5)),
        ("11122 ABY STORG. 3", (0.01, 0.5)),
        ("Aaby 111 22 Storgatan nr 3", (0.01, 0.5)),
        ("storgatan 3, holmen", (0.02, 7.5)),
        ("Storgatan 3, 99988", (0.02, 7.5)),
        ("Storgatan 3, Hamnen", (0.01, 0.5)),
        ("Storgatan 3 b, Åby", (0.01, 0.7)),
        ("Storgatan 12 Åby", (-0.01, 1.5)),
        ("Isokatu 1, Åby", (0.01, 0.2)),
        ("Ann's Bakery, Storgatan 1, 2nd floor, Åby", (0.01, 0.2)),
        ("12 East St, Åby 111 23", (1, 2.01)),
        ("Grosse Muehlstr.7", (2.01, 0.5)),
        ("grosse muhl-strasse 7", (2.01, 0.5)),
    ],
)
def test_sure_matches(town, text, step):
    match = town.find_address(text)
    assert ((match.lat, match.lon), match.doubt) == (at(*step), "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Storgatan 3", "more than one place"),
        ("Storgatan 1", "several have a street of this name"),
        ("Storgatan 5, Åby", "no number 5"),
        ("Storgatan, Åby", "no house number"),
        ("Storgatan 1, Holmen", "no number 1"),
        ("East Street 12, Holmen", "another town"),
        ("Storgatan 1, Berlin", "Berlin lies outside the map"),
        ("Storgatan 1, Quillby", "not recognised"),
        ("Storgatan 1, 555 55 Åby", "postcode 111 22"),
        ("Lilla Storgatan 1, Åby", "not recognised"),
        ("Storgtan 1, Åby", "spells the street Storgatan"),
        ("North Road 4, Åby", "just the street"),
        ("Nowhere Alley 4, Holmen", "only the town"),
    ],
)
def test_doubtful_matches_say_why(town, text, doubt):
    assert doubt in town.find_address(text).doubt


def test_a_doubtful_match_offers_its_rival(town):
    match = town.find_address("Storgatan 3")
    labels = {match.label, match.others[0].label}
    assert labels == {"Storgatan 3, 111 22 Åby", "Storgatan 3, 999 88 Holmen"}


@given(st.text(max_size=60) | st.text("Storga n3,-/()Åby²٣", max_size=30))
def test_any_text_gives_a_place_in_the_region_or_nothing(town, text):
    match = town.find_address(text)
    assert match is None or (abs(match.lat) < 0.1 and abs(match.lon - 10) < 0.1)


def addresses_in(extract):
    """Read without the product's own code: street, number, postcode, town and position."""
    tagged = osmium.filter.KeyFilter("addr:housenumber")
    for item in osmium.FileProcessor(extract).with_locations().with_filter(tagged):
        parts = [item.tags.get(f"addr:{k}") for k in ("street", "housenumber", "postcode", "city")]
        if all(parts) and not item.is_relation():
            nodes = [item] if item.is_node() else list(item.nodes)
            lat, lon = (sum(getattr(n, k) for n in nodes) / len(nodes) for k in ("lat", "lon"))
            yield (*parts, (lat, lon))


def retyped(street, number, postcode, town, chance):
    if chance.random() < 0.6:
        street = street.replace("strasse", chance.choice(["str.", "str", " Str.", "straße"]))
        street = street.replace("Strasse", "Str.")
    if chance.random() < 0.3:
        street = street.replace("-", " ")
    if chance.random() < 0.3 and number[-1].isalpha():
        number = f"{number[:-1]} {number[-1].upper()}"
    text = chance.choice(
        [
            f"{street} {number}, {postcode} {town}",
            f"{postcode} {town}, {street} {number}",
            f"{postcode} {town} {street} {number}",
            f"{street} {number} {town}",
            f"{street} {number}, FL-{postcode} {town}, Liechtenstein",
            f"{postcode} {street} {number}",
        ]
    )
    accents = chance.choice(["kept", "dropped", "spelt out"])
    if accents == "spelt out":
        text = text.translate({ord("ä"): "ae", ord("ö"): "oe", ord("ü"): "ue"})
    if accents != "kept":
        text = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
    return chance.choice([str, str.lower, str.upper])(text)


def is_near(match, position):
    east = (match.lon - position[1]) * math.cos(math.radians(match.lat))
    return math.hypot(match.lat - position[0], east) * 111_200 <= 50


def test_retyped_addresses_of_liechtenstein(liechtenstein, data):
    chance = random.Random(1)
    drawn = chance.sample(list(addresses_in(data / "geo/roads/liechtenstein-2026.osm.pbf")), 200)
    found = [(liechtenstein.find_address(retyped(*a[:4], chance)), a[4]) for a in drawn]
    assert sum(1 for match, at in found if match and is_near(match, at) and not match.doubt) >= 190
    assert [m for m, at in found if m and not m.doubt and not is_near(m, at)] == []
    # The same houses in a town that has no such address are never taken for sure.
    for street, number, *_ in drawn[:40]:
        match = liechtenstein.find_address(f"{street} {number}, 7000 Chur")
        assert match.doubt


def photon_house(street, number, city, lat=55.7, lon=13.2, postcode=""):
    properties = {"street": street, "housenumber": number, "city": city, "postcode": postcode}
    return {"geometry": {"coordinates": [lon, lat]}, "properties": properties}


def use_photon(server, *features, on=True):
    save_settings(Settings(photon=on, photon_url=server.url))
    server.answer = lambda path, query: (200, {"features": features})


def test_photon_is_not_asked_until_it_is_turned_on(server):
    use_photon(server, photon_house("Kyrkogatan", "4", "Lund"), on=False)
    assert locate(Day(), ["Kyrkogatan 4, Lund"]) == [None]
    assert server.calls == []


def test_photon_gets_only_what_the_region_cannot_settle_and_each_text_once(server, town):
    use_photon(server, photon_house("Kyrkogatan", "4", "Lund"))
    depot = Depot(id="hub", lat=55.7047, lon=13.191)
    day = Day(depots=(depot,), arcs=ArcSettings(region=str(town.folder)))
    text = "Kyrkog. 4, Lund & limit=9"
    home, away, blank, again = locate(day, ["Storgatan 1, Åby", text, " ", text])
    assert (home.lat, home.lon) == at(0.01, 0.2) and blank is None and again == away
    assert (away.lat, away.lon, away.label, away.doubt) == (55.7, 13.2, "Kyrkogatan 4, Lund", "")
    ((path, query, agent),) = server.calls
    assert (path, query) == ("/api", {"q": text, "limit": "5", "lat": "55.7", "lon": "13.2"})
    assert agent.startswith("Voltplan/")


@pytest.mark.parametrize(
    ("features", "doubt"),
    [
        ([photon_house("Kyrkvägen", "4", "Lund")], "street"),
        ([photon_house("Kyrkogatan", "41", "Lund")], "house number"),
        ([photon_house("Kyrkogatan", "4", "Ystad")], "town"),
        ([photon_house("Kyrkogatan", "4", "Lund", lat) for lat in (55.7, 58.5)], "more than one"),
    ],
)
def test_photons_guesses_are_flagged(server, features, doubt):
    use_photon(server, *features)
    assert doubt in locate(Day(), ["Kyrkogatan 4, Lund"])[0].doubt


@pytest.mark.parametrize(
    ("text", "house", "doubt"),
    [
        ("Lundavägen 12, 212 18 Malmö", ("Lundavägen", "12", "Lund", "222 20"), "town"),
        ("Berliner Straße 5, 14467 Potsdam", ("Berliner Straße", "5", "Berlin", "13187"), "town"),
        ("Västra Storgatan 3, Åby", ("Storgatan", "3", "Åby", ""), "street"),
        ("Ringweg 3, Bad Homburg", ("Ringweg", "3", "Homburg", ""), "town"),
        ("Ringweg 3, 11111 Neustadt", ("Ringweg", "3", "Neustadt", "22222"), "postcode"),
        ("Ringweg 7, 3. OG, Neustadt", ("Ringweg", "3", "Neustadt", ""), "house number"),
        ("212 18 Malmö Lundav. 12", ("Lundavägen", "12", "Malmö", "212 18"), ""),
        ("Ann's, Havnegade 5, København S", ("Havnegade", "5", "Copenhagen", "2300"), ""),
    ],
)
def test_photons_names_are_compared_as_whole_words(server, text, house, doubt):
    use_photon(server, photon_house(*house[:3], postcode=house[3]))
    [match] = locate(Day(), [text])
    assert doubt in match.doubt and bool(doubt) == bool(match.doubt)


def test_of_photons_like_matches_the_depots_comes_first(server):
    use_photon(server, *(photon_house("Kyrkogatan", "4", "Åby", lat) for lat in (55.7, 58.6)))
    [match] = locate(Day(depots=[{"id": "hub", "lat": 58.5, "lon": 13}]), ["Kyrkogatan 4, Åby"])
    assert (match.lat, match.others[0].lat) == (58.6, 55.7)


@pytest.mark.parametrize("reply", [(503, b""), (200, b"<html>"), (200, {"features": [{}]})])
def test_a_failing_photon_is_a_named_error_unless_the_region_found_some(server, town, reply):
    use_photon(server)
    server.answer = lambda path, query: reply
    with pytest.raises(VoltplanError, match="address search"):
        locate(Day(), ["Kyrkogatan 4, Lund"])
    day = Day(arcs=ArcSettings(region=str(town.folder)))
    assert [bool(match) for match in locate(day, ["Storgatan 1", "Kyrkogatan 4"])] == [True, False]
