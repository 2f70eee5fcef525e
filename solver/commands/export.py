"""`voltplan export`: write a plan in the forms that drivers and other programs take."""

import argparse
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from solver.analysis.bare_plans import completed
from solver.commands.targets import check_targets
from solver.exports.formats import FORMATS, export_all, targets, unprintable
from solver.exports.handover import Handover, handover_for
from solver.exports.links import NAVIGATORS
from solver.exports.tables import SEPARATORS
from solver.model import Day, InputError
from solver.model.words import SHEET_LANGUAGES
from solver.opening import open_day
from solver.storage.plan_file import load_plan

_SAME_PLACE_DEGREES = 1e-4  # about ten metres


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("day", metavar="DAY")
    add("plan", metavar="PLAN.json")
    add("--customers", metavar="TABLE", help="the orders, if the plan was made with this flag")
    add("--chargers", metavar="LIST", help="the chargers, if the plan was made with this flag")
    for flag, form in FORMATS.items():
        target = "DIR" if form.in_folder else "FILE." + "|".join(form.renders)
        add(f"--{flag}", metavar=target, type=Path, help=form.title[0].lower() + form.title[1:])
    add("--turns", action="store_true", help="every turn, on the sheets and the phone pages")
    add("--navigator", choices=NAVIGATORS, default="google", help="the app that links open")
    add("--per-van", action="store_true", help="a file for each van, with its id in the name")
    add(
        "--separator",
        choices=(*SEPARATORS, *SEPARATORS.values()),
        default="comma",
        metavar="{comma,semicolon}",
        help="of the CSV; a semicolon brings decimal commas",
    )
    add("--language", choices=SHEET_LANGUAGES, default="en", help="of headings, notes and turns")
    add(
        "--driver-language",
        action="append",
        default=[],
        metavar="DRIVER=LANGUAGE",
        help="another language on one driver's or van's sheets and page",
    )
    add("--signatures", action="store_true", help="room to sign on the sheets")
    add("--office", default="", metavar="PHONE", help="where the phone pages' messages go")
    add("--region", metavar="DIR", help="a prepared region, for streets and turns")


def run(args: argparse.Namespace) -> None:
    wanted = {flag: path for flag in FORMATS if (path := getattr(args, flag))}
    if not wanted:
        raise InputError("name what to write, with any of --" + ", --".join(FORMATS))
    tables = {"customers": args.customers, "chargers": args.chargers}
    day = open_day(args.day, **tables, adjust=partial(_in_region, args.region), warn=_warn)
    plan = load_plan(args.plan, day)
    bare = Handover(day, plan)
    _check_match(bare, args.plan)
    plan = completed(day, plan)
    files = (targets(bare, flag, path, per_van=args.per_van) for flag, path in wanted.items())
    inputs = [args.day, args.plan, args.customers, args.chargers]
    check_targets([path for by_van in files for path in by_van.values()], inputs)
    handover = replace(
        handover_for(day, plan, args.language, languages=_languages(bare, args.driver_language)),
        separator=SEPARATORS.get(args.separator, args.separator),
        navigator=args.navigator,
        with_turns=args.turns,
        with_signatures=args.signatures,
        office_phone=args.office,
    )
    if (args.pdf or args.loading) and (lacking := unprintable(handover)):
        _warn(lacking)
    if handover.warning():
        _warn("this plan breaks a limit, and the files say that it must not be driven")
    if (args.per_van or args.phone) and plan.unassigned:
        _warn("not served, and so in no van's file: " + ", ".join(u.id for u in plan.unassigned))
    for written in export_all(handover, wanted, per_van=args.per_van):
        print(written)


def _languages(handover: Handover, choices: list[str]) -> dict[str, str]:
    languages: dict[str, str] = {}
    for name, _, language in (choice.rpartition("=") for choice in choices):
        vans = [van for van, own in handover.day.vans.items() if name and name in (van, own.driver)]
        if not vans or language not in SHEET_LANGUAGES:
            cause = (
                f"name one of the day's drivers or vans, and one of {', '.join(SHEET_LANGUAGES)}"
            )
            raise InputError(cause, place=f"--driver-language {name}={language}")
        languages |= dict.fromkeys(vans, language)
    return languages


def _in_region(region: str | None, day: Day) -> Day:
    if not region:
        return day
    return day.replace(arcs=day.arcs.replace(region=str(Path(region).absolute())))


def _check_match(handover: Handover, file: str) -> None:
    """Addresses and goods come from the day, so another day's would mislead a driver."""
    vans = handover.day.vans
    done = {state.vehicle: len(state.done) for state in handover.day.under_way}
    for route in handover.plan.routes:
        if route.vehicle not in vans:
            raise InputError(f"the day has no van {route.vehicle!r}", file=file)
        for stop in route.stops[done.get(route.vehicle, 0) :]:
            if stop.kind == "break":
                continue
            place = handover.places.get((stop.kind, stop.id))
            if not place or max(abs(place.lat - stop.lat), abs(place.lon - stop.lon)) > (
                _SAME_PLACE_DEGREES
            ):
                cause = f"the day has no {stop.kind} {stop.id!r} at the plan's position"
                hint = "give the day, --customers and --chargers that the plan was made from"
                raise InputError(f"{cause}; {hint}", file=file, place=route.vehicle)


def _warn(text: str) -> None:
    print(f"voltplan: warning: {text}", file=sys.stderr)
