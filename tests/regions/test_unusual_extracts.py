"""Extracts of rarer kinds, and what a build that was ended by force leaves behind."""

import subprocess
import sys

import osmium
import pytest
from osmium.osm.mutable import Way

from solver.model import InputError
from solver.regions import Box
from solver.regions.claims import claimed
from solver.regions.preparation.prepare import prepare_region
from tests.regions.regions import STEP_KM, at
from tests.regions.test_cutting import node, write

ROAD = [
    node(1, 0, 0),
    node(2, 0, 1),
    node(3, 1, 1),
    Way(id=1, nodes=[1, 2, 3], tags={"highway": "residential"}),
]


@pytest.mark.parametrize("clip", [None, Box(-0.001, 9.999, 0.001, 10.005)])
def test_ways_that_carry_their_own_positions(tmp_path, clip):
    plain, extract = write(tmp_path / "plain.osm.pbf", ROAD), tmp_path / "ways.osm.pbf"
    with osmium.SimpleWriter(osmium.io.File(str(extract), "pbf,locations_on_ways=true")) as file:
        for item in osmium.FileProcessor(str(plain)).with_locations():
            if item.is_way():
                file.add(item)
    region = prepare_region(extract, tmp_path / "r", clip=clip)
    assert region.table([at(0, 0), at(1, 1)]).km[0, 1] == pytest.approx(2 * STEP_KM, abs=0.01)


@pytest.mark.parametrize(
    ("form", "cause"), [("osh.pbf", "history file"), ("pbf,pbf_compression=lz4", "packed with lz4")]
)
def test_a_sound_file_that_is_not_read_is_not_called_damaged(tmp_path, form, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        prepare_region(write(tmp_path / "map.osm.pbf", ROAD, form), tmp_path / "r")
    assert "damaged" not in refusal.value.cause and not (tmp_path / "r").exists()


def test_a_feature_that_is_not_known_is_named(tmp_path):
    extract = write(tmp_path / "map.osm.pbf", ROAD, "pbf,pbf_compression=none")
    extract.write_bytes(extract.read_bytes().replace(b"DenseNodes", b"FancyNodes"))
    with pytest.raises(InputError, match="FancyNodes"):
        prepare_region(extract, tmp_path / "r")


def test_a_build_removes_what_a_killed_one_left_and_spares_a_running_one(tmp_path):
    killed, running = (tmp_path / "r" / f"voltplan-data-{letter * 12}" for letter in "ab")
    for folder in (killed, running):
        folder.mkdir(parents=True)
    dies = (
        "import os, pathlib, sys\nfrom solver.regions.claims import claimed\n"
        "with claimed(pathlib.Path(sys.argv[1])): os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", dies, killed], check=True)
    with claimed(running):
        region = prepare_region(write(tmp_path / "map.osm.pbf", ROAD), tmp_path / "r")
    left = {path.name for path in region.folder.iterdir()}
    assert left == {"region.json", region.manifest.data, running.name}
