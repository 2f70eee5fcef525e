"""The flags that choose where arcs come from."""

import argparse
import os
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import get_args

from pydantic import ValidationError

from solver.arcs import build_arcs
from solver.arcs.iternio.fetcher import Fetcher
from solver.arcs.servers import ITERNIO_VERSION, OSRM_URL
from solver.model import Arcs, Day, InputError, Plan, Progress, Report
from solver.model.arc_settings import ArcSource, Fetch
from solver.model.job_control import JobControl
from solver.night.planning import solve, with_night_settled
from solver.search.fetching import solve_through
from solver.text.validation import describe


def add_arc_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("roads").add_argument
    add("--arcs", choices=get_args(ArcSource), help="where times and distances come from")
    add("--region", metavar="DIR", help="a prepared region; alone, it means --arcs roads")
    add("--matrix", metavar="FILE", help="your own legs; alone, it means --arcs matrix")
    add("--osrm-url", metavar="URL", help="an OSRM server; alone, it means --arcs osrm")
    add("--temperature", type=float, metavar="C", help="outside temperature in degrees Celsius")
    add("--fetch", choices=get_args(Fetch), help="which legs to ask Iternio for (default: plan)")
    add("--nearest", type=int, metavar="K", help="fetch the legs to each stop's K nearest")
    add(
        "--max-calls",
        type=_count,
        metavar="N",
        help="send Iternio at most N billable calls (default: none)",
    )
    add("--iternio-version", choices=("1", "2"), help="of Iternio's API (default: 2)")


def with_arc_options(day: Day, args: argparse.Namespace) -> Day:
    # Servers are no part of a day. These two flags stand for their variables, for this run.
    for variable, value in ((OSRM_URL, args.osrm_url), (ITERNIO_VERSION, args.iternio_version)):
        if value:
            os.environ[variable] = value
    changes = {
        "source": args.arcs or _implied_source(day, args),
        "region": args.region and str(Path(args.region).absolute()),
        "matrix_file": args.matrix and str(Path(args.matrix).absolute()),
        "temperature_c": args.temperature,
        "fetch": args.fetch or (None if args.nearest is None else "nearest"),
        "nearest": args.nearest,
    }
    try:
        arcs = day.arcs.replace(**{k: v for k, v in changes.items() if v is not None})
    except ValidationError as error:
        raise InputError(describe(error), place="the command line") from None
    return day if arcs == day.arcs else day.replace(arcs=arcs)


def plan_on_arcs(
    day: Day,
    args: argparse.Namespace,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> tuple[Arcs, Plan]:
    if day.arcs.source != "iternio" or day.benchmark:
        arcs = build_arcs(day, report=report, cancel=cancel)
        return arcs, solve(day, arcs, start=start, on_progress=on_progress, cancel=cancel)
    fetcher = Fetcher(
        with_night_settled(day, cancel), args.max_calls or 0, JobControl(report, cancel)
    )
    arcs, plan = solve_through(fetcher, start, on_progress)
    if args.max_calls is not None:
        # A command that plans twice, as `replan` may, still has one budget, and a fault ends it.
        args.max_calls = fetcher.calls_left
    else:
        hint = "Nothing was sent to Iternio; --max-calls N allows up to N billable calls."
        arcs = replace(arcs, notes=(*arcs.notes, hint))
    return arcs, plan


def _implied_source(day: Day, args: argparse.Namespace) -> ArcSource | None:
    if args.matrix:
        return "matrix"
    if args.osrm_url:
        return "osrm"
    return "roads" if args.region and day.arcs.source != "iternio" else None


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError("this must be a whole number from 0 up")
    return int(text)
