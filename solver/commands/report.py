"""`voltplan report`: hours, cost and margin from the recorded days."""

import argparse
import datetime
import sys
from pathlib import Path

from solver.commands.options import warn
from solver.commands.targets import check_targets
from solver.firm.store import Firm
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.opening import open_day
from solver.week.another_fleet import COLD_WEEK_C, stated_fleet, with_another_fleet
from solver.week.files import check_name, save_report
from solver.week.report import Report, report_on
from solver.week.tables import notes_on


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--from", dest="first", type=_date, required=True, metavar="YYYY-MM-DD")
    add("--to", dest="last", type=_date, required=True, metavar="YYYY-MM-DD", help="included")
    add("--out", type=Path, required=True, metavar="FILE", help=".json, .xlsx or .pdf")
    add("--fleet", metavar="DAY", help="plan those days again, with this day file's vans")
    add("--cold", action="store_true", help=f"with --fleet: every day at {COLD_WEEK_C:g} °C")


def run(args: argparse.Namespace) -> None:
    check_name(args.out)
    check_targets([args.out], [args.fleet])
    if args.cold and not args.fleet:
        raise InputError(
            "only days that are planned again can be colder; give --fleet", place="--cold"
        )
    report = _replayed(args) if args.fleet else report_on(Firm(), args.first, args.last, warn)
    save_report(report, args.out)
    totals = report.totals()
    print(
        f"{args.out}: days: {totals['days']}, orders: {totals['orders']}, missed: "
        f"{totals['unserved']}, "
        f"cost: {totals['money']:.2f}, revenue: {totals['revenue']:.2f}."
    )
    print(*notes_on(report), sep="\n")


def _replayed(args: argparse.Namespace) -> Report:
    vans = open_day(args.fleet, warn=warn).vehicles
    if not vans:
        raise InputError("this day has no vans", file=args.fleet)
    job = JobControl(lambda share, step: print(f"{share:.0%} {step}", file=sys.stderr), None)
    celsius = COLD_WEEK_C if args.cold else None
    return with_another_fleet(
        Firm(), args.first, args.last, stated_fleet(vans), celsius=celsius, job=job, warn=warn
    )


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2027-03-02") from None
