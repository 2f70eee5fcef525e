"""Use the built archive as a dispatcher would: `python -m release.check_archive`.

It is unpacked under a path with spaces and accents, and run with no Python on PATH. On Linux
each program also runs as an ordinary user in a network namespace that has no network.
"""

import argparse
import csv
import os
import shutil
import statistics
import sys
import tempfile
import threading
import time
from pathlib import Path

from release import BUILD
from release.build import archive_path
from release.checking import User, desktop, is_complete, shows_routes
from release.findings import Report

MOST_MEGABYTES = 520
MOST_SECONDS = {"window shown": 2.0, "map drawn": 4.0}
_NOBODY = 65534


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", nargs="?", type=Path, default=archive_path())
    parser.add_argument("--untimed", action="store_true", help="skip the start-up times")
    args = parser.parse_args()
    report = Report()
    with tempfile.TemporaryDirectory() as temporary:
        Path(temporary).chmod(0o755)
        home = Path(temporary, "Åsa Lindén", "Mina körningar é")
        shutil.unpack_archive(args.archive, home.parent)
        home.mkdir()
        folder = home.parent / "Voltplan"
        megabytes = sum(path.lstat().st_size for path in folder.rglob("*")) / 1e6
        report.check(megabytes < MOST_MEGABYTES, f"{megabytes:.1f} MB unpacked")
        notices = (folder / "licences" / "Chromium.txt").read_text("utf-8")
        report.check("The Chromium Authors" in notices, "has Chromium's notices")
        for name in ("Map data.md", "polib", "python-bidi", "truststore"):
            report.check((folder / "licences" / name).exists(), f"has the notices of {name}")
        report.check(any(folder.rglob("resources/docs/first-day.md")), "has the guide for Help")
        with desktop(home) as environment:
            user = User(home, environment, _confinement(home))
            _check_planning(report, user, folder)
            if sys.platform == "linux":
                _check_linux(report, user, folder)
            if not args.untimed:
                _check_start_up(report, user, folder)
    return 1 if report.failures else 0


def _program(folder: Path) -> Path:
    names = {"win32": "voltplan.exe", "darwin": "Voltplan.app/Contents/MacOS/voltplan"}
    return folder / names.get(sys.platform, "voltplan")


def _tool(name: str) -> str:
    return shutil.which(name) or sys.exit(f"This check needs {name}.")


def _confinement(home: Path) -> list[str]:
    if sys.platform == "linux":
        if os.geteuid():
            return [_tool("unshare"), "--net", "--map-current-user"]
        os.chown(home, _NOBODY, _NOBODY)
        nobody = [f"--reuid={_NOBODY}", f"--regid={_NOBODY}", "--clear-groups"]
        return [_tool("unshare"), "--net", _tool("setpriv"), *nobody]
    return []


def _check_planning(report: Report, user: User, folder: Path) -> None:
    program, examples = _program(folder), folder / "examples"
    scania, helsinki = examples / "scania.yaml", examples / "helsinki.yaml"
    report.check(is_complete(user.plan(program, scania)), "plans Scania")
    by_thesis = user.plan(program, scania, "--algorithm", "thesis")
    report.check(by_thesis["feasible"] and by_thesis["routes"], "plans it as the thesis does")

    orders = user.folder / "beställningar.csv"
    orders.write_text("name;latitdue;longitude\nBagaré;55,6059;13,0007\n", encoding="cp1252")
    understood = user.run(program, "read", "customers", orders)
    report.check('"lat": 55.6059' in understood, "reads an order sheet with a misspelt heading")

    region = user.folder / "Helsingfors på gator"
    user.run(program, "region", "build", next(examples.rglob("*.osm.pbf")), "--out", region)
    report.check(any(region.rglob("*.osrm*")), "prepares a region")
    plan = user.plan(program, helsinki, "--arcs", "roads", "--region", region)
    sources = {stop.get("source") for route in plan["routes"] for stop in route["stops"]} - {None}
    report.check(is_complete(plan) and sources == {"roads"}, "plans Helsinki on streets")

    sheet, pdf = user.folder / "körschema.csv", user.folder / "körschema.pdf"
    outputs = ("--csv", sheet, "--pdf", pdf)
    user.run(program, "export", helsinki, "helsinki.json", "--region", region, *outputs)
    rows = list(csv.reader(sheet.read_text("utf-8-sig").splitlines()))
    stops = sum(len(route["stops"]) for route in plan["routes"])
    report.check(len(rows) > stops, f"exports CSV: {len(rows) - 1} rows for {stops} stops")
    document = pdf.read_bytes()
    report.check(document.startswith(b"%PDF") and b"%%EOF" in document[-32:], "exports PDF")

    for day in (scania, helsinki):
        picture = user.folder / f"{day.stem}.png"
        user.run(program, "open", day, "--solve", "--screenshot", picture)
        BUILD.mkdir(parents=True, exist_ok=True)
        kept = shutil.copyfile(picture, BUILD / picture.name)
        report.check(shows_routes(picture), f"the window plans {day.stem} and maps it: {kept}")


def _check_linux(report: Report, user: User, folder: Path) -> None:
    user_id = user.run(_tool("id"), "-u").strip()
    report.check(user_id != "0", f"ran as user {user_id}")
    devices = user.run(_tool("cat"), "/proc/net/dev").splitlines()[2:]
    routes = user.run(_tool("cat"), "/proc/net/route").splitlines()[1:]
    names = [line.partition(":")[0].strip() for line in devices]
    report.check(not routes, f"with no route to any network (devices: {', '.join(names)})")
    report.check(not shutil.which("python3", path=user.environment["PATH"]), "and no Python")

    scania = folder / "examples" / "scania.yaml"
    loaded = user.run(_program(folder), "solve", scania, "--seconds", "0.2", LD_DEBUG="files")
    report.check("libpython" in loaded and "libQt" not in loaded, "solve loads no Qt")

    user.run(folder / "add-to-menu.sh", PATH=os.defpath)
    entry = (user.folder / ".local/share/applications/voltplan.desktop").read_text("utf-8")
    report.check(f'Exec="{_program(folder)}"' in entry, "adds itself to the menu")


def _check_start_up(report: Report, user: User, folder: Path) -> None:
    starts = [_time_start_up(user, folder) for _ in range(3)]
    for event, limit in MOST_SECONDS.items():
        seconds = statistics.median(start.get(event, float("inf")) for start in starts)
        report.check(seconds < limit, f"{event} after {seconds:.2f} s (median of 3; limit {limit})")


def _time_start_up(user: User, folder: Path) -> dict[str, float]:
    """The seconds from launch to each event that the window traces."""
    day, began = folder / "examples" / "scania.yaml", time.perf_counter()
    events: dict[str, float] = {}
    with user.start(_program(folder), "open", day, VOLTPLAN_TRACE="1") as window:
        patience = threading.Timer(30, window.kill)
        patience.start()
        for line in window.stdout or ():
            events.setdefault(line.strip().removeprefix("voltplan: "), time.perf_counter() - began)
            if events.keys() >= MOST_SECONDS.keys():
                break
        window.terminate()
        window.communicate()
        patience.cancel()
    return events


if __name__ == "__main__":
    sys.exit(main())
