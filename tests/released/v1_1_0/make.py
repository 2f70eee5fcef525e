"""How the files in this folder were made. It runs only in a checkout of release 1.1.0 (4e29701).

There: python -m tests.released.v1_1_0.make. The files are never made again with later code.
"""

import json
import os
import shutil
import tempfile
from pathlib import Path

from gui.state.autosave import _Copy
from solver import cli, load_day, load_plan, save_day
from solver.firm import left_over, standing
from solver.firm.address_book import AddressBook, link
from solver.firm.learning.evenings import EVENINGS, Answer, Evening
from solver.firm.store import Firm
from solver.storage.settings import Settings, save_settings
from tests.arcs.iternio_stand_in import KEY, Iternio
from tests.regions.regions import write_town
from tests.regions.test_terrain import write_tile
from tests.released import surface


def voltplan(words):
    assert cli.main(words.split(), open_window=None) == 0


# Stored days name their region by its whole path, so the work is done in a neutral folder.
HERE = Path(__file__).parent
os.chdir(shutil.copytree(HERE, Path(tempfile.gettempdir(), "voltplan"), dirs_exist_ok=True))
os.environ |= {"VOLTPLAN_HOME": "home", "ITERNIO_API_KEY": KEY}

for folder in ("home", "region"):
    shutil.rmtree(folder, ignore_errors=True)
    shutil.rmtree(HERE / folder, ignore_errors=True)
iternio = Iternio()
save_settings(
    Settings(
        iternio_url=iternio.url,
        language="sv",
        navigator="waze",
        sheet_turns=True,
        panel_sizes={"routes": -280},
        recent_days=("day.yaml",),
    )
)
Path("home/vans.yaml").write_text(
    "format: 1\nvans:\n  Own van:\n    battery_kwh: 61\n    consumption_kwh_per_km: 0.23\n"
)

# The land rises by 100 m for each hundredth of a degree to the east.
for tile in ("N00E010", "S01E010"):
    write_tile(Path("tiles"), f"{tile}.hgt.gz", lambda north, east: 10_000 * east.clip(0, 0.1))
voltplan(f"region build {write_town(Path('town.osm.pbf'))} --out region --name Åby --terrain tiles")
shutil.rmtree("tiles")
voltplan("firm save hills.yaml")
voltplan("firm backup hills.voltplan")
voltplan("solve hills.yaml --out hills.plan.json")

day = load_day("typed.yaml")
save_day(day, "day.yaml")
voltplan("solve day.yaml --out day.plan.json")
plan = load_plan("day.plan.json", day)
(broken,) = (route.vehicle for route in plan.routes if "e" in route.customers)
voltplan(
    f"replan day.yaml day.plan.json --at 08:20 --van-out {broken} "
    "--save-day noon.yaml --out noon.plan.json"
)
voltplan("simulate day.yaml day.plan.json --runs 100 --out report.json")
voltplan("solve small.yaml --arcs iternio --max-calls 20")
voltplan("learn day.yaml trips.csv --out learned.yaml")

voltplan("firm save learned.yaml")
firm, orders = Firm(), {order.id: order for order in day.customers}
noon = load_day("noon.yaml")
left_over.keep_unplanned(firm, day, plan)
# What came back, among it a pickup that the hand-over has invented.
left_over.mark_undelivered(firm, noon, [c.id for c in noon.customers if c.id.startswith("e")])
standing.add(firm, orders["a"], weekday=3)
AddressBook(firm).remember(orders["b"], notes="Side door", service_min=12)
with firm.changing() as records:
    link(records, ("Florist", "Rose Stret 2"), "florist|rosestreet2")
firm.put(EVENINGS, "2027-03-03", Evening(answers=(Answer(van="north", km=21, soc=0.8),)))
voltplan("firm backup firm.voltplan")

Path("home/autosave").mkdir()
copy = _Copy(path="noon.yaml", day=noon, plan=load_plan("noon.plan.json", noon))
Path("home/autosave/0123456789abcdef0123456789abcdef.json").write_text(copy.model_dump_json())
names = {name: surface.described(name) for name in surface.public_names()}
lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(names[name])}" for name in names)
Path("surface.json").write_text(f"{{\n{lines}\n}}\n")
Path("flags.txt").write_text("\n".join(surface.flags()) + "\n")
shutil.copytree(Path.cwd(), HERE, dirs_exist_ok=True)
