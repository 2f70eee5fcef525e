"""`voltplan read`: what was understood of an order sheet or a charger list."""

import argparse
import json
import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from solver.importing.chargers import load_chargers
from solver.importing.orders import load_customers
from solver.model import ArcSettings, Day, Place
from solver.opening import open_day
from solver.regions.addresses.search import locate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=("customers", "chargers"))
    parser.add_argument("file", help="CSV, TSV, XLSX, XLS, ODS, JSON, GeoJSON, KML or KMZ")
    add_columns_option(parser, "lon,lat,name in order, or A=lon,Vikt=kg")
    parser.add_argument("--sheet", default="", metavar="NAME", help="a workbook's sheet")
    parser.add_argument(
        "--swap", action=argparse.BooleanOptionalAction, help="exchange latitude and longitude"
    )
    parser.add_argument(
        "--answer",
        type=_answer,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="answer a question that a warning put, such as weight=g; may be repeated",
    )
    parser.add_argument(
        "--date", type=_date, metavar="YYYY-MM-DD", help="read the orders of this date"
    )
    parser.add_argument("--day", metavar="FILE", help="read it as it would be read for this day")
    parser.add_argument("--region", metavar="DIR", help="look addresses up in this region")


def add_columns_option(
    parser: argparse.ArgumentParser, example: str = "Left=start,Back=end,C=miles"
) -> None:
    meaning = f"what the columns mean: {example}; - ignores one"
    parser.add_argument("--columns", type=_columns, metavar="LIST", help=meaning)


def run(args: argparse.Namespace) -> None:
    day = open_day(args.day) if args.day else Day()
    if args.region:
        day = day.replace(arcs=ArcSettings(region=str(Path(args.region).absolute())))
    if args.date:
        day = day.replace(date=args.date)
    options = {"sheet": args.sheet, "columns": args.columns, "swap": args.swap, "warn": _warn}
    places: Sequence[Place]
    if args.kind == "customers":
        places = load_customers(args.file, day, answers=dict(args.answer), locate=locate, **options)
    else:
        places = load_chargers(args.file, day, **options)
    # Escapes keep the output valid whatever the encoding of the console or pipe.
    escaped = (sys.stdout.encoding or "").lower() != "utf-8"
    lines = (json.dumps(_entry(place), ensure_ascii=escaped) for place in places)
    print("[\n" + ",\n".join(f" {line}" for line in lines) + "\n]")


def _entry(place: Place) -> dict[str, Any]:
    """What the file gave, even where that equals the default, and nothing else."""
    given = place.model_dump(mode="json", exclude_unset=True, exclude={"row", "doubt", "items"})
    given |= {"notes": notes} if (notes := place.all_notes()) else {}
    return {key: value for key, value in given.items() if value not in ({}, [])}


def _columns(text: str) -> dict[str, str]:
    parts = (part.rpartition("=") for part in text.split(","))
    return {name or str(n): role.strip() for n, (name, _, role) in enumerate(parts, 1)}


def _answer(text: str) -> tuple[str, str]:
    key, _, value = text.partition("=")
    if not (key and value):
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form weight=g")
    return key, value


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2027-03-02") from None


def _warn(message: str) -> None:
    print(f"voltplan: warning: {message}", file=sys.stderr)
