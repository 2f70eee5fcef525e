"""`voltplan firm`: what is kept from one day to the next."""

import argparse
from pathlib import Path

from solver.analysis.bare_plans import completed
from solver.commands.options import warn
from solver.firm.backup import SUFFIX, back_up, restore
from solver.firm.recorded import RecordedDays
from solver.firm.setup import save_as_firm
from solver.firm.store import Firm, FirmDamaged
from solver.model import InputError
from solver.model.goods import orders_of
from solver.opening import open_day
from solver.storage.plan_file import load_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    save = actions.add_parser(
        "save", help="keep a day's depots, vans, chargers, costs, region and places as the firm's"
    )
    save.add_argument("day", metavar="DAY", help="a day file")
    record = actions.add_parser("record", help="keep a plan as what was driven on its day's date")
    record.add_argument("day", metavar="DAY", help="a day file with a date")
    record.add_argument("plan", metavar="PLAN.json", help="the plan that was made for it")
    backup = actions.add_parser("backup", help="write the firm and its map to one file")
    backup.add_argument("file", type=Path, metavar=f"FILE{SUFFIX}")
    restoring = actions.add_parser("restore", help="replace the firm by the one in a backup")
    restoring.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar=f"FILE{SUFFIX}",
        help="without one, the last good copy of a damaged firm",
    )


def run(args: argparse.Namespace) -> None:
    firm = Firm()
    if args.action == "record":
        _record(firm, args.day, args.plan)
        return
    if args.action == "backup":
        for note in back_up(firm, args.file):
            warn(note)
        print(f"The firm is backed up in {args.file}.")
        return
    try:
        firm.check()
    except FirmDamaged as error:
        warn(str(error))
    if args.action == "save":
        _save(firm, args.day)
        return
    if args.file:
        if restore(firm, args.file):
            warn("the map was prepared on another kind of system; get it again with `region get`")
    elif firm.rescued_copy.exists():
        firm.restore_rescued()
    else:
        raise InputError("name a backup; no last good copy is waiting")
    print("The firm is restored.")


def _record(firm: Firm, day_path: str, plan_path: str) -> None:
    day, recorded = open_day(day_path, warn=warn), RecordedDays(firm.folder, warn)
    plan, again = load_plan(plan_path, day), day.date in recorded.dates()
    try:
        record = recorded.keep(day, completed(day, plan))
    except InputError as error:
        file = plan_path if day.date and not day.benchmark else day_path
        raise InputError(error.cause, file=error.file or file) from error
    served, missed = record.served_and_missed()
    if absent := len(orders_of(day)) - len(served) - len(missed):
        warn(f"orders of the day that the plan does not mention: {absent}")
    print(
        f"Recorded {record.date}{', in place of its earlier record' if again else ''}. "
        f"Vans: {len(plan.routes)}, orders served: {len(served)}, not served: {len(missed)}."
    )


def _save(firm: Firm, path: str) -> None:
    day = open_day(path, warn=warn)
    try:
        save_as_firm(firm, day)
    except InputError as error:
        raise InputError(error.cause, file=error.file or path) from error
    print(
        f"Kept as the firm, in {firm.path}. Depots: {len(day.depots)}, vans: {len(day.vans)}, "
        f"chargers: {len(day.chargers)}, places: {len(day.customers)}."
    )
    if firm.rescued_copy.exists():
        warn("the last good copy of a damaged firm is waiting; `voltplan firm restore` takes it")
