"""`voltplan reprice`: price a plan under other assumptions, or set it beside other plans."""

import argparse
from pathlib import Path

from solver.analysis.alternatives import find_alternatives
from solver.analysis.bare_plans import completed
from solver.analysis.compare import compare
from solver.analysis.simulation.safer import make_safer
from solver.analysis.what_if import WhatIf, reprice_under
from solver.arcs import build_arcs
from solver.commands import analysis_options as shared
from solver.commands import options
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, InputError, Plan
from solver.storage.day_file import save_day
from solver.storage.plan_file import save_plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    shared.add_plan_argument(parser)
    add = parser.add_argument
    add("--reserve", type=shared.share, metavar="SHARE", help="every van's, such as 0.2 or 20%%")
    add("--traffic", choices=("on", "off"))
    add("--charger-out", nargs="+", action="extend", default=[], metavar="ID", help="close these")
    add(
        "--slow-charger",
        nargs=2,
        action="append",
        default=[],
        metavar=("ID", "FACTOR"),
        help="multiply a charger's power; 0.5 halves it",
    )
    add("--save-day", metavar="DAY.yaml", help="write the day with the changes made")
    one = parser.add_mutually_exclusive_group().add_argument
    one("--compare", metavar="OTHER.json", help="price another plan the same way, beside this one")
    one("--safer", type=shared.share, metavar="SHARE", help="plan again to a confidence, say 95%%")
    one(
        "--alternatives",
        type=Path,
        metavar="DIR",
        help="write plans with fewer vans or more in hand",
    )
    shared.add_leg_arguments(parser)
    shared.add_spread_arguments(parser)
    options.add_search_arguments(parser)
    options.add_output_arguments(parser)


def run(args: argparse.Namespace) -> None:
    what_if, spread, day = _what_if(args), shared.spread_from(args), options.day_from(args)
    given, arcs = shared.plan_for(day, args.plan), build_arcs(day)
    changed, plan = reprice_under(day, arcs, given, what_if)
    if args.compare:
        other = reprice(Problem(changed, arcs), shared.plan_for(day, args.compare))
        shared.print_comparison(compare(changed, plan, changed, other), args.plan, args.compare)
    elif args.alternatives:
        _write_alternatives(changed, arcs, plan, args.alternatives)
    elif args.safer is not None:
        safer = make_safer(changed, arcs, plan, args.safer, spread)
        shared.print_comparison(compare(changed, plan, changed, safer.plan), "Before", "Safer")
        print(safer.sentence)
        plan = safer.plan
        options.remember(changed, plan, "Made safer")
    else:
        shared.print_comparison(compare(day, completed(day, given), changed, plan), "Was", "Now")
    options.write_outputs(changed, arcs, plan, args)
    if args.save_day:
        save_day(changed, args.save_day)


def _what_if(args: argparse.Namespace) -> WhatIf:
    traffic = None if args.traffic is None else args.traffic == "on"
    what_if = WhatIf(traffic=traffic, legs=shared.legs_from(args))
    for flag, key, value in (
        ("--reserve", "reserve", args.reserve),
        ("--charger-out", "closed_chargers", args.charger_out),
        ("--slow-charger", "charger_speed", dict(args.slow_charger)),
    ):
        with shared.blamed_on(flag):
            what_if = what_if.replace(**{key: value})
    return what_if


def _write_alternatives(day: Day, arcs: Arcs, plan: Plan, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"the folder cannot be made: {error.strerror}", file=folder) from None
    rows = [["File", "Plan", "Cost", "Vans", "Charge in hand (% points)", "Time in hand (min)"]]
    for number, found in enumerate(find_alternatives(day, arcs, plan), 1):
        path = folder / f"alternative-{number}.json"
        save_plan(found.plan, day, path)
        charge = "" if found.charge_margin is None else f"{found.charge_margin:z.0f}"
        figures = f"{found.cost:,.2f}", str(found.vans), charge, f"{found.time_margin:z.0f}"
        rows.append([str(path), found.title, *figures])
    shared.print_table(rows, text_columns=2)
