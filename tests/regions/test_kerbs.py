"""Where the van stops for a door."""

import json

import pytest

from solver.arcs import build_arcs
from solver.arcs.building import fits
from solver.arcs.directions import directions_for
from solver.model import ArcSettings, Charger, Customer, Day, Depot, Plan, Route, Vehicle
from solver.regions import library
from tests.regions.regions import STEP_KM, at
from tests.regions.test_access import STREET, Sketch
from tests.regions.test_directions import stop

METRES_PER_STEP = 1112
HOUSE = {"addr:street": "Field Way", "addr:housenumber": "1"}
BEHIND = (0.04, 0.5)  # 44 m from Mill Lane, and 22 m from Old Mill Lane


@pytest.fixture(scope="module")
def village(tmp_path_factory):
    """Two lanes 67 m apart that meet at the east end, with fields and a lake to the south."""
    sketch = Sketch()
    lane = STREET | {"name": "Mill Lane", "name:sv": "Kvarngatan"}
    sketch.way((0, 0), (0, 1), tags=lane)
    sketch.way((0, 1), (0, 2), (0, 3), (0, 6), tags=lane)
    sketch.way((0, 1), (0.06, 1), tags=STREET | {"name": "Link Road"})
    sketch.way((0.06, 1), (0.06, 0), tags=STREET | {"name": "Old Mill Lane"})
    sketch.way((0.02, 0.2), (0.02, 0.8), tags={"highway": "pedestrian", "name": "The Walk"})
    sketch.way((0, 2), (0.08, 2), tags={"highway": "service"})
    sketch.way((-0.2, 4), (-0.2, 6), (-0.4, 6), (-0.4, 4), (-0.2, 4), tags={"natural": "water"})
    for step in ((-0.6, 1), (-1, 1), (-0.6, 5)):
        sketch.node(step, HOUSE)
    return sketch.prepared(tmp_path_factory.mktemp("village"))


def day_in(region, step, address=""):
    lat, lon = at(*step)
    return Day(
        depots=(Depot(id="hub", lat=0, lon=10),),
        customers=(Customer(id="door", lat=lat, lon=lon, address=address),),
        vehicles=(Vehicle(id="van", electric=False),),
        arcs=ArcSettings(source="roads", region=str(region.folder)),
    )


def legs(day, *stops):
    route = Route(vehicle="van", stops=(stop(at(0, 0)), *stops))
    return directions_for(day, Plan(cost=0, feasible=True, routes=(route,)))["van"][1:]


@pytest.mark.parametrize(
    ("address", "street", "steps"),
    [
        ("5 Mill Lane, Åby", "Mill Lane", 0.5),
        ("Flat 2, 5 MILL LN", "Mill Lane", 0.5),
        ("Kvarngatan 5", "Mill Lane", 0.5),
        ("5 Mil Lane", "Mill Lane", 0.5),
        ("5 Old Mill Lane", "Old Mill Lane", 1.56),
        ("", "Old Mill Lane", 1.56),
        ("5 Link Road", "Old Mill Lane", 1.56),  # too far
        ("5 The Walk", "Old Mill Lane", 1.56),  # closed
    ],
)
def test_the_van_stops_on_the_street_of_the_address(village, address, street, steps):
    day = day_in(village, BEHIND, address)
    arcs = build_arcs(day)
    (leg,) = legs(day, stop(at(*BEHIND)))
    assert arcs.km[0, 1] == pytest.approx(steps * STEP_KM, abs=0.01) and not arcs.on_foot
    assert sum(turn.metres for turn in leg.turns) == pytest.approx(arcs.km[0, 1] * 1000, abs=1)
    assert leg.turns[-1].street == street and leg.line[-1] == at(*BEHIND)
    assert leg.turns[-1].text == "Arrive; the stop is on your left"


def test_the_short_name_within_a_longer_one_is_not_taken(village):
    (leg,) = legs(day_in(village, (0.01, 0.5), "5 Old Mill Lane"), stop(at(0.01, 0.5)))
    assert leg.turns[-1].street == "Old Mill Lane"


def test_another_address_needs_other_arcs(village):
    arcs = build_arcs(day_in(village, BEHIND, "5 Mill Lane"))
    assert fits(arcs, day_in(village, BEHIND, "5 Mill Lane"))
    assert not fits(arcs, day_in(village, BEHIND, "5 Old Mill Lane"))


def test_a_long_drive_off_the_own_street_is_driven(village):
    arcs = build_arcs(day_in(village, (0.08, 2.005), "9 Mill Lane"))
    assert arcs.km[0, 1] == pytest.approx(2.08 * STEP_KM, abs=0.01)


@pytest.mark.parametrize("south", [0.2, 0.6])
def test_a_house_far_from_the_road_is_walked_to(village, south):
    day = day_in(village, (-south, 1))
    arcs = build_arcs(day)
    assert arcs.km[0, 1] == pytest.approx(STEP_KM, abs=0.01) and not arcs.off_road
    assert arcs.on_foot[1] == pytest.approx((*at(0, 1), south * METRES_PER_STEP), rel=0.001)
    walked = stop(at(-south, 1)).replace(parked_at=arcs.on_foot[1][:2])
    there, next_door = legs(day, walked, walked)
    assert there.on_roads and there.line[-1] == at(0, 1) and not next_door.line


@pytest.mark.parametrize("step", [(-1, 1), (-0.6, 2), (-0.6, 5)], ids=["far", "no house", "lake"])
def test_a_place_that_cannot_be_walked_to_says_how_to_have_it_served(village, step):
    arcs = build_arcs(day_in(village, step))
    assert "move it to where a van can stop" in arcs.off_road[1] and not arcs.on_foot
    assert arcs.why_off_road(1).values["km"] == pytest.approx(-step[0] * STEP_KM, abs=0.01)


def test_no_van_charges_on_foot(village):
    lat, lon = at(-0.6, 1)
    post = Charger(id="post", lat=lat, lon=lon, power_kw=22)
    assert list(build_arcs(day_in(village, (-0.6, 1)).replace(chargers=(post,))).off_road) == [2]


def test_an_older_region_routes_and_says_how_to_get_the_better_roads(tmp_path):
    sketch = Sketch()
    sketch.way((0, 0), (0, 1))
    region = sketch.prepared(tmp_path)
    day = day_in(region, (0, 0.5))
    assert not any("earlier Voltplan" in note for note in build_arcs(day).notes)
    path = region.folder / "region.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"road_rules": 2}), "utf-8")
    library._opened.cache_clear()
    arcs = build_arcs(day)
    assert arcs.km[0, 1] == pytest.approx(0.5 * STEP_KM, abs=0.01)
    assert any("earlier Voltplan" in note and "Update it" in note for note in arcs.notes)
