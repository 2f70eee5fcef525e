"""Flags and printing that the commands on an existing plan share."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from pydantic import ValidationError

from solver.analysis.compare import Comparison, DriverChange
from solver.commands.options import warn
from solver.model import Day, InputError, LegChange, Plan
from solver.model.spread import Spread
from solver.model.working_day import working_day
from solver.storage.plan_file import load_plan
from solver.text.validation import describe


def add_plan_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN.json", help="a plan that was made for the day")


def plan_for(day: Day, path: str) -> Plan:
    """Read a plan that is to be driven as it stands, and say where it does not fit the day."""
    plan, vans = load_plan(path, day), day.vans
    for route in plan.routes:
        if route.vehicle not in vans:
            raise InputError(f"the day has no van with the id {route.vehicle!r}", file=path)
    planned = {id_ for route in plan.routes for id_ in route.customers}
    known = {customer.id for customer in working_day(day).customers}
    known |= {stop.id for state in day.under_way for stop in state.done}
    if strangers := sorted(planned - known):
        if not planned & known:
            raise InputError("none of the plan's stops is in the day", file=path)
        warn(f"{path}: left out, since the day does not have them: {', '.join(strangers)}")
    return plan


def add_leg_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("legs, by the ids of their ends; each flag may be repeated")
    for flag, values, summary in (
        ("--delay-leg", ("FROM", "TO", "MINUTES"), "add minutes to a leg"),
        ("--slow-leg", ("FROM", "TO", "FACTOR"), "multiply a leg's time"),
        ("--close-leg", ("FROM", "TO"), "close a leg"),
    ):
        group.add_argument(
            flag, nargs=len(values), metavar=values, action="append", default=[], help=summary
        )


def legs_from(args: argparse.Namespace) -> tuple[LegChange, ...]:
    legs: dict[tuple[str, str], LegChange] = {}
    for flag, key, entries in (
        ("--delay-leg", "delay_min", args.delay_leg),
        ("--slow-leg", "time", args.slow_leg),
        ("--close-leg", "closed", [(*ends, "true") for ends in args.close_leg]),
    ):
        for origin, destination, value in entries:
            with blamed_on(f"{flag} {origin} {destination}"):
                plain = LegChange.model_validate({"from": origin, "to": destination})
                leg = legs.get((origin, destination), plain)
                legs[origin, destination] = leg.replace(**{key: value})
    return tuple(legs.values())


def add_spread_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "random factors", "With none of these, the day's spread; with any, only what is given."
    )
    for name in ("time", "energy"):
        summary = f"the factor on each leg's {name}"
        group.add_argument(f"--{name}", nargs=2, type=float, metavar=("MEAN", "SD"), help=summary)
        summary = f"the spread of one more factor on {name}, shared by all legs of a day"
        group.add_argument(f"--day-{name}", type=float, metavar="SD", help=summary)
    summary = "the spread of a factor on each stop's time"
    group.add_argument("--stop-time", type=float, metavar="SD", help=summary)
    summary = "the spread of one more factor on it, shared by all stops of a day"
    group.add_argument("--day-stop-time", type=float, metavar="SD", help=summary)


def spread_from(args: argparse.Namespace) -> Spread | None:
    """None where the flags leave it to the day."""
    of_legs = (args.time, args.energy, args.day_time, args.day_energy)
    if all(given is None for given in (*of_legs, args.stop_time, args.day_stop_time)):
        return None
    with blamed_on("--stop-time"):
        spread = Spread(shape="normal", service_sd=args.stop_time)
    with blamed_on("--day-stop-time"):
        spread = spread.replace(day_service_sd=args.day_stop_time)
    for name in ("time", "energy"):
        mean, sd = getattr(args, name) or (1.0, 0.0)
        with blamed_on(f"--{name}"):
            spread = spread.replace(**{f"{name}_mean": mean, f"{name}_sd": sd})
        with blamed_on(f"--day-{name}"):
            spread = spread.replace(**{f"day_{name}_sd": getattr(args, f"day_{name}") or 0.0})
    return spread


def share(text: str) -> float:
    """Read "0.4" or "40%"."""
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a share such as 0.4 or 40%") from None


@contextmanager
def blamed_on(flag: str) -> Iterator[None]:
    """Name the flag when its value proves to be wrong."""
    try:
        yield
    except ValidationError as error:
        raise InputError(describe(error), place=flag) from None
    except (ValueError, argparse.ArgumentTypeError) as error:
        raise InputError(str(error), place=flag) from None


def print_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """The first columns are text, aligned left; the others are figures, aligned right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = enumerate(zip(row, widths, strict=True))
        print("  ".join(c.ljust(w) if i < text_columns else c.rjust(w) for i, (c, w) in cells))


def print_drivers(drivers: Iterable[DriverChange]) -> None:
    for driver in drivers:
        print(f"  {driver.vehicle}: {' '.join(driver.lines)}")


def print_comparison(comparison: Comparison, first: str, second: str) -> None:
    rows = [["", first, second, "Change"]]
    for figure in comparison.figures:
        digits = 0 if isinstance(figure.first, int) else 2
        label = f"{figure.label} ({figure.unit})" if figure.unit else figure.label
        values = (f"{value:z,.{digits}f}" for value in (figure.first, figure.second))
        rows.append([label, *values, f"{figure.change:+z,.{digits}f}"])
    print_table(rows)
    print_drivers(driver for driver in comparison.drivers if driver.changed)
