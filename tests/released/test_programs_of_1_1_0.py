"""Programs and scripts that were written against release 1.1.0 keep working."""

import json
import runpy
import shlex
import shutil
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from solver import cli, load_day
from tests.regions.map_server import index_of, map_server  # noqa: F401
from tests.regions.test_terrain import write_tile

RELEASE = "v1_1_0"


def script():
    lines = Path("commands.txt").read_text(encoding="utf-8").splitlines()
    return [shlex.split(line) for line in lines if not line.startswith("#")]


def run(commands, capsys):
    for words in commands:
        assert cli.main(words, open_window=None) == 0, (words, capsys.readouterr().err)


def test_the_program_runs():
    assert runpy.run_path("program.py")["rest"].routes


@pytest.mark.skipif(sys.platform != "linux", reason="a road network opens only on its own system")
def test_the_script_runs(capsys):
    run((words for words in script() if words[0] != "region"), capsys)
    written = "x-loading.pdf x-windows.csv x.xlsx noon.pdf noon.xlsx latest.json mine.voltplan"
    assert [name for name in written.split() if not Path(name).stat().st_size] == []
    assert load_day("hilly.yaml").arcs.source == "roads"
    assert {"71", "72", "a", "e", "g"} <= {c.id for c in load_day("thursday.yaml").customers}
    assert load_day("forgotten.yaml").vans["north"].consumption_kwh_per_km == 0.2


def test_the_script_gets_maps(map_server, capsys):  # noqa: F811
    extract = Path(shutil.copy(files("instances") / "helsinki.osm.pbf", "."))
    place = {"geometry": {"coordinates": [24.94, 60.17]}, "properties": {"name": "Helsinki"}}
    map_server.files |= {
        "/index-v1.json": index_of(Finland=(59, 20, 70, 31)),
        "/Finland-latest.osm.pbf": extract.read_bytes(),
        "/photon/api?q=Helsinki&limit=8&osm_tag=place": json.dumps({"features": [place]}).encode(),
    }
    write_tile(Path("tiles"), "N00E010.hgt.gz", lambda north, east: 40)
    run((words for words in script() if words[0] == "region"), capsys)
    for folder in ("heavy", "got", "round", "found"):
        assert Path(folder, "region.json").is_file()


def test_the_script_uses_every_new_flag(release):
    used = set((release.parent / "v1_0_0" / "flags.txt").read_text().splitlines())
    for words in script():
        command = " ".join(words[: 2 if words[0] == "region" else 1])
        used |= {f"{command} {word}" for word in words}
    assert set(Path("flags.txt").read_text().splitlines()) - used == set()
