"""Delivery streets, barriers and turn bans, on invented maps."""

import pytest
from osmium.osm.mutable import Node, Relation, Way

from solver.regions.preparation.prepare import prepare_region
from solver.regions.preparation.signs import turn_ban_for_van
from tests.regions.regions import STEP_KM, at
from tests.regions.test_cutting import write

STREET = {"highway": "residential"}
WALKED = {"highway": "pedestrian"}
BY_DAY = "(Mo-Fr 07:00-19:00)"


class Sketch:
    """A map drawn in steps north and east."""

    def __init__(self):
        self.nodes, self.ways, self.relations = {}, [], []

    def node(self, step, tags=()):
        id_, known = self.nodes.setdefault(at(*step), (len(self.nodes) + 1, {}))
        known.update(tags)
        return id_

    def way(self, *steps, tags=STREET):
        self.ways.append(Way(id=len(self.ways) + 1, nodes=[*map(self.node, steps)], tags=tags))
        return len(self.ways)

    def prepared(self, folder, **options):
        nodes = [Node(id=n, location=p[::-1], tags=tags) for p, (n, tags) in self.nodes.items()]
        extract = write(folder / "sketch.osm.pbf", [*nodes, *self.ways, *self.relations])
        return prepare_region(extract, folder / "region", **options)


def blocks(count):
    """A spine with a block for each case. Its south side, from 1 to 2 east, is left to the case.

    Each block is 3 steps round the other way.
    """
    sketch = Sketch()
    sketch.way(*((3 * n, 0) for n in range(count + 1)))
    for row in range(0, 3 * count, 3):
        sketch.way((row, 0), (row, 1))
        sketch.way((row, 1), (row + 1, 1), (row + 1, 2), (row, 2))
        sketch.way((row, 2), (row, 3))
    return sketch


def steps_driven(region, start, end):
    return round(region.table([at(*start), at(*end)]).km[0, 1] / STEP_KM, 1)


ENTERED = [
    WALKED | {"motor_vehicle": "delivery"},
    WALKED | {"access": "delivery"},
    WALKED | {"vehicle": "destination"},
    WALKED | {"goods": "delivery"},
    WALKED | {"goods": "yes"},
    WALKED | {"motor_vehicle:conditional": "delivery @ (Mo-Sa 06:00-18:00)"},
    WALKED | {"vehicle": "no", "motor_vehicle:conditional": "yes @ (06:00-11:00)"},
    WALKED | {"motor_vehicle:conditional": "yes @ (delivery AND 06:00-11:00)"},
    {"highway": "track", "motor_vehicle": "destination"},
    {"highway": "footway", "motor_vehicle": "delivery"},
    {"highway": "service", "access": "private"},
    {"highway": "service", "access": "private", "goods:conditional": "delivery @ (07:00-19:00)"},
    STREET | {"motor_vehicle": "no", "motor_vehicle:conditional": "delivery @ (07:00-19:00)"},
]
SHUT = [
    WALKED,
    WALKED | {"access": "private"},
    WALKED | {"motor_vehicle:conditional": "delivery @ (20:00-06:00)"},
    WALKED | {"motor_vehicle": "delivery", "goods": "no"},
    WALKED | {"motor_vehicle": "delivery", "maxweight": "2"},
    {"highway": "track"},
    {"highway": "track", "motor_vehicle:conditional": "no @ (Nov-Mar)"},
    {"highway": "footway", "access": "destination"},
]


def test_a_street_for_deliveries_is_entered_and_is_no_short_cut(tmp_path):
    cases = [*ENTERED, *SHUT]
    sketch = blocks(len(cases))
    for n, tags in enumerate(cases):
        sketch.way((3 * n, 1), (3 * n, 2), tags=tags)
    region = sketch.prepared(tmp_path)
    for n, tags in enumerate(cases):
        start = (3 * n, 0.5)
        to_door = steps_driven(region, start, (3 * n, 1.3))
        assert to_door == (0.8 if tags in ENTERED else 0.5), tags
        assert steps_driven(region, start, (3 * n, 2.5)) == 4, tags
    warned = [
        any("closed" in turn.text for turn in region.leg(at(row, 0.5), at(row, 1.3)).turns)
        for row in (0, 15)
    ]
    assert warned == [False, True]


BLOCKING = [
    {"barrier": "bollard"},
    {"barrier": "bollard", "motor_vehicle:conditional": f"no @ {BY_DAY}"},
    {"barrier": "bollard", "motor_vehicle:conditional": "delivery @ (06:00-08:00)"},
    {"barrier": "lift_gate", "maxheight": "2.0"},
    {"barrier": "height_restrictor", "maxheight": "2.1", "access": "yes"},
    {"maxheight": "2.2"},
    {"barrier": "gate", "maxheight:physical": "7'0\""},
    {"barrier": "bollard", "motor_vehicle": "yes", "maxwidth": "1.9"},
]
FOR_ACCESS = [
    {"barrier": "gate", "access": "private"},
    {"barrier": "gate", "access:conditional": "no @ (18:00-06:00)"},
    {"barrier": "bollard", "bollard": "rising", "goods:conditional": "delivery @ (06:00-11:00)"},
]
PASSED = [
    {"barrier": "lift_gate", "maxheight": "3.5"},
    {"barrier": "gate", "maxheight": "default"},
    {"traffic_sign": "maxheight", "maxheight": "2.2"},
]


def test_barriers_and_low_places(tmp_path):
    cases = [*BLOCKING, *FOR_ACCESS, *PASSED]
    sketch = blocks(len(cases))
    for n, tags in enumerate(cases):
        row = 3 * n
        sketch.way((row, 1), (row, 1.5), (row, 2))
        sketch.way((row, 3), (row, 3.1), (row, 4))  # a dead end behind the same barrier
        for east in (1.5, 3.1):
            sketch.node((row, east), tags)
    region = sketch.prepared(tmp_path)
    for n, tags in enumerate(cases):
        row = 3 * n
        assert steps_driven(region, (row, 0.5), (row, 2.5)) == (2 if tags in PASSED else 4), tags
        is_reached = steps_driven(region, (row, 2.5), (row, 3.9)) == 1.4
        assert is_reached == (tags not in BLOCKING), tags


LEFT = "no_left_turn"
BANS = [
    ({"restriction": LEFT}, True, True),
    ({"restriction:hgv": LEFT}, False, True),
    ({"type": "restriction:hgv", "restriction": LEFT}, False, True),
    ({"restriction:goods": LEFT}, True, True),
    ({"restriction:bicycle": LEFT}, False, False),
    ({"type": "restriction:bus", "restriction": LEFT}, False, False),
    ({"restriction": LEFT, "except": "hgv"}, True, False),
    ({"restriction": LEFT, "except": "psv; goods"}, False, False),
    ({"restriction": LEFT, "except": "motorcar"}, False, True),
    ({"restriction:conditional": f"{LEFT} @ {BY_DAY}"}, True, True),
    ({"restriction:conditional": f"{LEFT} @ (22:00-05:00)"}, False, False),
    ({"restriction:conditional": f"{LEFT} @ (weight>3.5)"}, False, True),
    ({"restriction": LEFT, "restriction:conditional": "none @ (10:00-15:00)"}, True, True),
]


@pytest.mark.parametrize(("tags", "light", "heavy"), BANS)
def test_turn_bans_as_they_bind_a_light_and_a_heavy_van(tags, light, heavy):
    found = [turn_ban_for_van({"type": "restriction"} | tags, kg) for kg in (3500, 4250)]
    assert found == [LEFT * light, LEFT * heavy]


def test_a_heavy_van_is_routed_by_its_own_turn_bans(tmp_path):
    sketch = Sketch()
    sketch.way(*((3 * n, 0) for n in range(len(BANS) + 1)))
    for n, (tags, _, _) in enumerate(BANS):
        row = 3 * n
        east, north = sketch.way((row, 0), (row, 1)), sketch.way((row, 1), (row + 1, 1))
        sketch.way((row, 1), (row, 2), (row + 1, 2), (row + 1, 1), tags=STREET | {"oneway": "yes"})
        members = [("w", east, "from"), ("n", sketch.node((row, 1)), "via"), ("w", north, "to")]
        sketch.relations.append(
            Relation(id=n + 1, members=members, tags={"type": "restriction"} | tags)
        )
    region = sketch.prepared(tmp_path, van_kg=4250)
    for n, (tags, _, is_banned) in enumerate(BANS):
        assert steps_driven(region, (3 * n, 0.5), (3 * n + 0.5, 1)) == (4 if is_banned else 1), tags
