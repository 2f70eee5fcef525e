"""One list of stores covers the data folder, for backups, erasure and migrations."""

import datetime
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from importlib import import_module
from pkgutil import walk_packages

import pytest

import solver.firm
from solver import load_day, solve
from solver.analysis.replan import Changes, replan
from solver.arcs.cache import ArcCache
from solver.exports.formats import FORMATS, export
from solver.exports.handover import handover_for
from solver.firm import left_over
from solver.firm.address_book import AddressBook
from solver.firm.backup import back_up, restore
from solver.firm.erasing import erasure_of
from solver.firm.history import History
from solver.firm.morning import note_plan
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm, Shelf
from solver.firm.stores import SHELVES, STORES, erase
from solver.storage.autosaves import Copy
from solver.storage.day_file import save_day
from solver.storage.folders import data_folder
from solver.storage.plan_file import save_plan
from solver.storage.settings import Settings, save_settings
from solver.storage.van_catalogue import editable_catalogue
from tests.analysis.days import VAN, at, day_of
from tests.firm.firms import MONDAY, TUESDAY
from tests.firm.test_firm_erasing import HER, traces_in
from tests.test_docs import ROOT

RELEASED = ROOT / "tests/released/v1_1_0"


def a_day_with_a_breakdown(folder, vans_out=("a",)):
    """Her goods are on van a when it is taken out. All that can keep the day does."""
    her = HER.replace(lat=55.61777, lon=13.4, demand={"kg": 5})
    orders = [at("first", 1, demand={"kg": 5}), her]
    vans = [VAN | {"id": "a", "fixed_cost": 1}, VAN | {"id": "b"}]
    day = day_of(
        orders,
        vans,
        date=MONDAY,
        locks=[{"vehicle": "a", "stops": ["first", her.id], "ordered": True}],
    )
    firm, history, plan = Firm(), History(), solve(day)
    save_as_firm(firm, day)
    new = replan(day, plan, Changes(at="08:08", vans_out=vans_out))
    assert new.day.origins == {"Ada Quill@a": "Ada Quill"}
    for each in ((day, plan), (new.day, new.plan)):
        history.record(*each)
        note_plan(firm, *each)
    save_day(new.day, folder / "noon.yaml")
    save_plan(new.plan, new.day, folder / "noon.json")
    record = [
        sys.executable,
        "-m",
        "gui",
        "firm",
        "record",
        folder / "noon.yaml",
        folder / "noon.json",
    ]
    subprocess.run(record, check=True, cwd=ROOT, capture_output=True)
    ArcCache().keep_plan("digest", new.plan.model_dump_json())
    (firm.folder / "autosave").mkdir()
    (firm.folder / "autosave/1.json").write_text(Copy(day=new.day, plan=new.plan).model_dump_json())
    (firm.folder / "voltplan.log").write_text(f"Started\nKeyError: {her.name}\n")
    save_settings(Settings(photon=True))
    editable_catalogue()
    for flag in ("csv", "pdf", "windows"):
        export(handover_for(new.day, new.plan), flag, folder / FORMATS[flag].name_for(day))
    return firm, new


def test_an_erased_name_is_in_no_file_after_a_hand_over(tmp_path):
    firm, new = a_day_with_a_breakdown(tmp_path)
    assert b"quill" in traces_in(firm.folder)
    erase(firm, History(), erasure_of(firm, AddressBook(firm).search("Quill", 9)[0]))
    assert traces_in(firm.folder) == set()
    day, plan = History().load(2)
    assert plan.cost == new.plan.cost and len(day.origins) == 1
    assert set(day.origins) <= set(plan.routes[1].customers)


def test_the_hand_overs_that_1_1_0_stored_lose_the_name_too():
    shutil.copytree(RELEASED / "home", data_folder(), dirs_exist_ok=True)
    name = next(o.name for o in load_day(RELEASED / "noon.yaml").customers if o.id == "e")
    erase(Firm(), History(), erasure_of(Firm(), [], name))
    assert all(name not in str(History().load(run.id)) for run in History().runs())


def test_every_file_and_shelf_belongs_to_a_store(tmp_path):
    folder = a_day_with_a_breakdown(tmp_path)[0].folder
    claimed = {path for store in STORES for path in folder.glob(store.pattern)}
    assert len(claimed) > 8 and set(folder.iterdir()) <= claimed
    modules = (import_module(m.name) for m in walk_packages(solver.firm.__path__, "solver.firm."))
    assert {v for module in modules for v in vars(module).values() if isinstance(v, Shelf)} == {
        *SHELVES
    }


def test_a_backup_holds_the_catalogue_and_history(tmp_path):
    firm, new = a_day_with_a_breakdown(tmp_path)
    back_up(firm, tmp_path / "firm.voltplan")
    other = Firm(tmp_path / "other")
    for _ in range(2):
        restore(other, tmp_path / "firm.voltplan")
    assert (other.folder / "vans.yaml").read_bytes() == (firm.folder / "vans.yaml").read_bytes()
    history = History(other.folder / "history.sqlite")
    assert [run.cost for run in history.between(MONDAY, MONDAY)] == [
        run.cost for run in History().runs()
    ]
    assert history.load(2)[0] == new.day and history.between(TUESDAY, TUESDAY) == []


def test_only_real_orders_wait_after_all_vans_are_out(tmp_path):
    firm, _ = a_day_with_a_breakdown(tmp_path, ("a", "b"))
    (waiting,) = left_over.offered_on(firm, TUESDAY)
    assert (waiting.order.id, waiting.order.pickup) == (HER.id, None)


@pytest.mark.parametrize(
    ("module", "file", "opening"),
    [("history", "history.sqlite", "History().runs()"), ("store", "firm.sqlite", "Firm().check()")],
)
def test_a_migration_that_is_killed_loses_nothing(module, file, opening):
    def content():
        with closing(sqlite3.connect(data_folder() / file)) as connection:
            return connection.execute("PRAGMA user_version").fetchone(), list(connection.iterdump())

    shutil.copytree(RELEASED / "home", data_folder(), dirs_exist_ok=True)
    before = content()
    program = f"import os; from solver.firm.{module} import *\n"
    dying = "VERSIONS[1].append(lambda db: (db.execute('PRAGMA cache_spill = 1'), os._exit(9)))\n"
    assert (
        subprocess.run(
            [sys.executable, "-c", program + dying + opening], cwd=ROOT, check=False
        ).returncode
        == 9
    )
    assert content() == before and before[0] == (1,)
    subprocess.run([sys.executable, "-c", program + opening], cwd=ROOT, check=True)
    assert content()[0] == (2,)
    assert len(History().between(datetime.date(2027, 3, 3), datetime.date(2027, 3, 3))) >= 2
