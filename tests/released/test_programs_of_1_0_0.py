"""Programs and scripts that were written against release 1.0.0 keep working."""

import json
import os
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

from solver import cli

RELEASE = "v1_0_0"
SHARED_FLAGS = {
    "DAY": "--customers orders.csv --chargers chargers.csv --costs costs.yaml --full-recharge",
    "ROADS": "--arcs matrix --matrix legs.csv --region region --osrm-url '' --temperature 3 "
    "--fetch nearest --nearest 2 --max-calls 0 --iternio-version 2",
    "SEARCH": "--search search.yaml --algorithm default --seconds 5 --iterations 9 --seed 3 "
    "--threads 1 --use-all-time",
    "OUT": "--out out.json --csv out.csv --language sv",
    "LEGS": "--delay-leg c e 5 --slow-leg p q 1.2 --close-leg q a",
    "SPREAD": "--time 1 0.1 --energy 1 0.1 --day-time 0.05 --day-energy 0.05",
}


def script():
    for line in Path("commands.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            yield shlex.split(" ".join(SHARED_FLAGS.get(word, word) for word in line.split(" ")))


def run_apart(words):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    if sys.platform == "linux":  # the others always have a screen
        environment["QT_QPA_PLATFORM"] = "offscreen"
    subprocess.run([sys.executable, "-m", "gui", *words], env=environment, check=True)


def released_flags():
    return set(Path("flags.txt").read_text(encoding="utf-8").splitlines())


def test_the_program_runs():
    assert runpy.run_path("program.py")["plan"].routes


def test_the_script_runs(capsys):
    if sys.platform != "linux":  # the stored road network is Linux's, and opens nowhere else
        rebuild = ["region", "build", "town.osm.pbf", "--out", "region"]
        assert cli.main(rebuild, open_window=None) == 0
    for words in script():
        if words[0] == "--version":  # it ends the process
            run_apart(words)
        elif words[0] != "open":
            assert cli.main(words, open_window=None) == 0, (words, capsys.readouterr().err)
    written = "x.csv x.pdf x.gpx x.geojson x.html later.yaml simulated.json first.json"
    assert [name for name in written.split() if not Path(name).stat().st_size] == []


def test_the_script_opens_the_window():
    (words,) = (words for words in script() if words[0] == "open")
    run_apart(words)
    assert Path("day.png").read_bytes().startswith(b"\x89PNG")


def test_the_script_uses_every_released_flag():
    used = set()
    for words in script():
        command = " ".join(words[: 2 if words[0] == "region" else 1])
        used |= {f"{command} {word}" for word in words} | {command}
    assert released_flags() - used == set()


def test_the_report_keeps_its_keys():
    def keys(value, path=""):
        if isinstance(value, dict):
            return {path}.union(*(keys(inner, f"{path}.{key}") for key, inner in value.items()))
        if isinstance(value, list):
            return {path}.union(*(keys(inner, path) for inner in value))
        return {path}

    words = ["simulate", "day.yaml", "day.plan.json", "--runs", "20", "--out", "now.json"]
    assert cli.main(words, open_window=None) == 0
    then, now = (json.loads(Path(name).read_bytes()) for name in ("report.json", "now.json"))
    assert keys(then) - keys(now) == set()
