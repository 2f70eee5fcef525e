"""The flags and steps that the planning commands share."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import get_args

from pydantic import ValidationError

from solver.analysis.simulation.outlook import outlook, routine_simulation
from solver.analysis.simulation.risk import Simulation
from solver.analysis.simulation.tally import home_days
from solver.arcs import describe as describe_arcs
from solver.arcs.directions import directions_for
from solver.commands.arc_options import add_arc_arguments, plan_on_arcs, with_arc_options
from solver.exports.instructions import write_instructions
from solver.firm.history import History
from solver.model import Arcs, Day, InputError, Plan, Progress, SearchSettings, VoltplanError
from solver.model.clock import format_clock
from solver.model.night import is_parked
from solver.night.report import night_clock, night_report
from solver.opening import open_day
from solver.storage.plan_file import save_plan
from solver.storage.presets import load_search
from solver.text.validation import describe

SECONDS_BETWEEN_LINES = 2.0


def add_day_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a day or a benchmark instance")
    add("--customers", metavar="TABLE", help="orders to use in place of the day's")
    add("--chargers", metavar="LIST", help="chargers to use in place of the day's")
    add("--costs", metavar="YAML", help="a file of costs, or the name of a preset")
    add("--full-recharge", action="store_true", help="always charge to full")
    add_arc_arguments(parser)


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--algorithm", choices=get_args(SearchSettings.model_fields["algorithm"].annotation))
    add("--search", metavar="YAML", help="a file of search settings, or the name of a preset")
    add("--seconds", type=float, metavar="S", help="search for at most this long (default: 30)")
    add("--iterations", type=int, metavar="N", help="for each thread; gives a repeatable plan")
    add("--seed", type=int, metavar="N")
    add("--threads", type=int, metavar="T", help="default: one per core, up to 8")
    add("--use-all-time", action="store_true", help="go on even when the plan stops improving")


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--out", metavar="PLAN.json", help="write the plan")
    add("--csv", metavar="INSTRUCTIONS.csv", help="write the driving instructions")
    add("--language", choices=("en", "sv"), default="en", help="of the driving instructions")


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def day_from(args: argparse.Namespace) -> Day:
    tables = {"customers": args.customers, "chargers": args.chargers}
    adjust = partial(with_arc_options, args=args)
    day = open_day(args.file, **tables, costs=args.costs, adjust=adjust, warn=warn)
    if not day.depots or not day.vehicles:
        raise InputError("a day needs at least one depot and one van", file=args.file)
    if args.full_recharge:
        day = day.replace(rules=day.rules.replace(full_recharge=True))
    return _with_search_options(day, args)


def plan_day(day: Day, args: argparse.Namespace, start: Plan | None = None) -> tuple[Arcs, Plan]:
    last_line, last_step = 0.0, ""

    def show(progress: Progress) -> None:
        nonlocal last_line
        if progress.best and progress.seconds >= last_line + SECONDS_BETWEEN_LINES:
            last_line = progress.seconds
            print(f"{progress.seconds:.0f} s: {summary(day, progress.best)}", file=sys.stderr)

    def report(_share: float, step: str) -> None:
        nonlocal last_step
        if step != last_step:
            last_step = step
            print(step, file=sys.stderr)

    with _interrupt_as_stop() as cancel:
        arcs, plan = plan_on_arcs(
            day, args, start=start, on_progress=show, report=report, cancel=cancel
        )
    for note in arcs.notes:
        warn(note)
    print(f"Roads: {describe_arcs(arcs, plan)}", file=sys.stderr)
    return arcs, plan


def write_outputs(day: Day, arcs: Arcs, plan: Plan, args: argparse.Namespace) -> None:
    if args.out:
        save_plan(plan, day, args.out)
    print_plan(day, plan, routine_simulation(day, arcs, plan))
    if args.csv:
        directions = directions_for(day, plan, args.language)
        write_instructions(day, plan, args.csv, directions=directions, language=args.language)


def remember(day: Day, plan: Plan, label: str = "") -> None:
    """Keep a run in the history. A plan is still worth having where that fails."""
    try:
        History(warn=warn).record(day, plan, label)
    except VoltplanError as error:
        warn(f"the run is not kept in the history: {error}")


def summary(day: Day, plan: Plan) -> str:
    vans = f"{len(plan.routes)} van{'' if len(plan.routes) == 1 else 's'}"
    cost = f"{plan.money:.{4 if day.benchmark else 2}f} {day.costs.currency}".strip()
    unserved = f", {len(plan.unassigned)} not served" if plan.unassigned else ""
    broken = "" if plan.feasible else ", NOT FEASIBLE"
    return f"{vans}, {plan.km:.1f} km, cost {cost}{unserved}{broken}"


def print_plan(day: Day, plan: Plan, simulation: Simulation | None = None) -> None:
    print(summary(day, plan))
    if simulation:
        print(outlook(simulation))
    home = {van.vehicle: van.flat for van in simulation.vans} if simulation else {}
    for route in () if day.benchmark else plan.routes:
        hours = f"{format_clock(route.stops[0].departure)}-{format_clock(route.end)}"
        charged = sum(stop.charged for stop in route.stops)
        charging = f", charges {charged:.1f} kWh" if charged else ""
        flat = home.get(route.vehicle)
        chance = "" if flat is None else f"; gets home on {home_days(flat)} of 100 days"
        work = f"{len(route.customers)} stops, {route.km:.1f} km"
        print(f"  {route.vehicle}: {hours}, {work}{charging}{chance}")
        for violation in route.violations:
            print(f"    {violation.message}")
    for entry in plan.unassigned:
        print(f"  not served: {entry.id} ({entry.reason}): {entry.message}")
    if any(map(is_parked, day.vehicles)):
        _print_night(day, plan)


def _print_night(day: Day, plan: Plan) -> None:
    report = night_report(day, plan)
    print(report.summary(day.costs.currency).message)
    for line in report.lines:
        where = "not plugged in"
        if line.start is not None and line.end is not None:
            where = f"{line.post}, {night_clock(line.start)}-{night_clock(line.end)}"
        print(f"  {line.van}: {where}, from {line.soc_parked:.0%} to {line.soc_morning:.0%}")
    for warning in report.warnings:
        warn(warning.message)


def _with_search_options(day: Day, args: argparse.Namespace) -> Day:
    search, flags = day.search, vars(args)
    if flags.get("search"):
        search = load_search(args.search)
    names = ("algorithm", "seconds", "iterations", "seed", "threads")
    changes = {name: flags[name] for name in names if flags.get(name) is not None}
    if "iterations" in changes:
        changes.setdefault("seconds", None)  # the day's own clock would make the run unrepeatable
    if flags.get("use_all_time"):
        changes["stop_early"] = False
    try:
        return day.replace(search=search.replace(**changes))
    except ValidationError as error:
        raise InputError(describe(error), place="the command line") from None


@contextmanager
def _interrupt_as_stop() -> Iterator[threading.Event]:
    """Ctrl+C ends the search and keeps its plan. A second one ends the program."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)
