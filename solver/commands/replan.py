"""`voltplan replan`: plan the rest of a day that is under way."""

import argparse
from typing import get_args

from solver.analysis.replan import replan_with, with_promises
from solver.analysis.replan.summary import driver_lines
from solver.commands import analysis_options as shared
from solver.commands import options
from solver.commands.targets import check_targets
from solver.exports.arrivals import calls_csv
from solver.model.clock import format_clock, parse_clock
from solver.model.events import Changes, Keep, Reported
from solver.storage.atomic import write_atomically
from solver.storage.day_file import save_day
from solver.storage.plan_file import load_plan

_REPORT_KEYS = "place=LAT,LON soc=40% time=HH:MM last_done=ID on_board=ID,ID other_load=kg:12"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    shared.add_plan_argument(parser)
    add = parser.add_argument
    add("--at", required=True, metavar="HH:MM", help="the time from which to plan")
    add(
        "--keep",
        choices=get_args(Keep),
        default="nothing",
        help="each stop's van, its order too, or most: as much as can be, with the told windows",
    )
    for flag, summary in (
        ("--cancel", "orders that are no longer wanted"),
        ("--van-out", "vans that can do no more today"),
        ("--charger-out", "chargers that cannot be used"),
    ):
        add(flag, nargs="+", action="extend", default=[], metavar="ID", help=summary)
    add(
        "--report",
        nargs="+",
        action="append",
        default=[],
        metavar=("VAN", "KEY=VALUE"),
        help=f"what a driver reports: any of {_REPORT_KEYS}".replace("%", "%%"),
    )
    add("--reload-min", default="10", metavar="MINUTES", help="to load a new order at a depot (10)")
    add("--tell", metavar="FILE.csv", help="write the customers whose told window no longer holds")
    add("--save-day", metavar="DAY.yaml", help="write the day that the new plan belongs to")
    shared.add_leg_arguments(parser)
    options.add_search_arguments(parser)
    options.add_output_arguments(parser)


def run(args: argparse.Namespace) -> None:
    inputs = [args.file, args.plan, args.customers, args.chargers]
    check_targets([args.tell], [*inputs, args.out, args.csv, args.save_day])
    changes, day = _changes(args), options.day_from(args)
    plan = load_plan(args.plan, day)
    if args.tell:
        day = with_promises(day, plan)
    new = replan_with(lambda now, start: options.plan_day(now, args, start), day, plan, changes)
    for note in new.notes:
        options.warn(note)
    options.write_outputs(new.day, new.arcs, new.plan, args)
    if args.tell:
        write_atomically(args.tell, calls_csv(new.day, new.calls))
    if args.save_day:
        save_day(new.day_once_told if args.tell else new.day, args.save_day)
    options.remember(new.day, new.plan, f"Re-planned at {format_clock(changes.at)}")
    print("What changes:")
    if changes.keep == "most":
        for line in driver_lines(new.day, plan, new.plan):
            print(f"  {line.van}: {line.text}")
    else:
        shared.print_drivers(new.drivers)
    if new.day.promises:
        print(f"Customers to tell: {len(new.calls)}")
        for call in new.calls:
            print(f"  {call.order.label}: told {call.told}, now {call.window or 'not served'}")


def _changes(args: argparse.Namespace) -> Changes:
    with shared.blamed_on("--at"):
        changes = Changes(at=parse_clock(args.at), keep=args.keep)
    with shared.blamed_on("--reload-min"):
        changes = changes.replace(reload_min=args.reload_min)
    with shared.blamed_on("--cancel, --van-out or --charger-out"):
        changes = changes.replace(
            cancelled=args.cancel, vans_out=args.van_out, chargers_out=args.charger_out
        )
    said: dict[str, list[str]] = {}
    for van, *pairs in args.report:
        said.setdefault(van, []).extend(pairs)
    reported = [_reported(van, pairs) for van, pairs in said.items()]
    return changes.replace(reported=reported, delays=shared.legs_from(args))


def _reported(van: str, pairs: list[str]) -> Reported:
    fields: dict[str, object] = {"vehicle": van}
    with shared.blamed_on(f"--report {van}"):
        for pair in pairs:
            key, _, value = pair.partition("=")
            parts = [part.strip() for part in value.split(",") if part.strip()]
            match key:
                case "place" if len(parts) == 2:
                    fields["lat"], fields["lon"] = parts
                case "soc":
                    fields[key] = shared.share(value)
                case "time" | "last_done":
                    fields[key] = value
                case "on_board" if "=" in pair:
                    fields[key] = parts
                case "other_load" if all(part.count(":") == 1 for part in parts):
                    fields[key] = dict(part.split(":") for part in parts)
                case _:
                    raise ValueError(f"{pair!r} is not one of {_REPORT_KEYS}")
        return Reported.model_validate(fields)
