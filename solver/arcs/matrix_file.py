"""Arcs from the user's own table of legs, or from a saved OSRM table."""

import csv
import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.arcs.cache import Places
from solver.arcs.energy import energy_models, modelled_energy, standing_kwh
from solver.arcs.modelled import by_estimate
from solver.arcs.source import ArcTable, code, positions
from solver.model import Day, InputError
from solver.model.arcs import Matrix
from solver.model.base import LARGEST
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.text.decoding import read_text
from solver.text.json_text import parse_json
from solver.text.validation import check_format, shown, suggestion

# Each heading with what it holds, and the factor to km, seconds or kWh.
_HEADINGS = {
    "from": ("start", 0.0),
    "to": ("end", 0.0),
    "km": ("distance", 1.0),
    "metres": ("distance", 0.001),
    "meters": ("distance", 0.001),
    "minutes": ("time", 60.0),
    "seconds": ("time", 1.0),
    "hours": ("time", 3600.0),
    "kwh": ("energy", 1.0),
}
_NO_ROAD = ("inf", "none", "-")


class _Leg(NamedTuple):
    place: str  # in the file
    start: str
    end: str
    km: float
    seconds: float
    kwh: float = math.nan


def matrix_table(day: Day, job: JobControl) -> ArcTable:
    if not day.arcs.matrix_file:
        raise InputError(
            tr("choose a file under Roads, or give --matrix"), place="arcs.matrix_file"
        )
    table = by_estimate(day, job)
    try:
        text = read_text(day.arcs.matrix_file)
        legs = _json_legs(text, day) if text.lstrip().startswith("{") else _csv_legs(text)
        figures = _figures(legs, day, table.notes, job)
    except InputError as error:
        raise InputError(error.cause, file=day.arcs.matrix_file, place=error.place) from None
    _fill_gaps(figures, Places(positions(day)))
    km, seconds, kwh = figures
    given = ~np.isnan(km)
    table.km[given], table.seconds[given], table.origin[given] = (
        km[given],
        seconds[given],
        code("matrix"),
    )
    table.quiet = None  # the file's times hold at every hour
    if gaps := np.count_nonzero(~given & (table.km > 0)):
        table.notes.append(
            tr("The matrix file lacks {:,} legs, which are estimated instead.", gaps)
        )
    _set_energy(day, table, kwh)
    return table


def _fill_gaps(figures: Matrix, places: Places) -> None:
    """A leg that is missing takes the way back, or that of another place at the same position."""
    gaps = np.isnan(figures[0])
    figures[:, gaps] = figures.transpose(0, 2, 1)[:, gaps]
    listed = ~np.isnan(figures[0]).all(axis=1)
    twin = {int(places.first[point]): point for point in np.flatnonzero(listed).tolist()}
    stand_in = [p if listed[p] else twin.get(int(places.first[p]), p) for p in range(len(listed))]
    for matrix in figures:
        np.fill_diagonal(matrix, 0.0)
        matrix[:] = matrix[np.ix_(stand_in, stand_in)]
    # A free leg between distant places says "end anywhere", which holds for its own place alone.
    borrowed = np.logical_or.outer(~listed, ~listed)
    apart = np.not_equal.outer(places.first, places.first)
    figures[:, borrowed & apart & (figures[0] == 0)] = np.nan


def _set_energy(day: Day, table: ArcTable, kwh: Matrix) -> None:
    """The file's kWh are the first electric van's; the others' follow their consumption."""
    models = energy_models(day)
    given = np.isfinite(kwh) & np.isfinite(table.km)
    by_model = {
        model: modelled_energy(model, table, standing_kwh(model, day, table.km))
        for model in set(models.values())
    }
    for model, energy in by_model.items():
        first = next(iter(models.values()))
        energy.kwh[given] = kwh[given] * (model.stated_kwh_per_km / first.stated_kwh_per_km)
    table.energy = {vehicle: by_model[model] for vehicle, model in models.items()}


def _figures(legs: Iterator[_Leg], day: Day, notes: list[str], job: JobControl) -> Matrix:
    """Km, seconds and kWh as three matrices, with NaN where the file is silent."""
    nodes: dict[str, list[int]] = defaultdict(list)
    for node, name in enumerate(_full_names(day)):
        nodes[name].append(node)
        nodes[name.partition(":")[2]].append(node)
    figures = np.full((3, len(day.points), len(day.points)), np.nan)
    unknown: set[str] = set()
    for number, leg in enumerate(legs):
        if number % 20_000 == 0:
            job.step(0.5, tr("Reading the matrix file"))
        if strangers := {name for name in (leg.start, leg.end) if name not in nodes}:
            unknown |= strangers
            continue
        for name in (leg.start, leg.end):
            if len(nodes[name]) > 1:
                cause = tr(
                    "two places have the id {!r}; write depot:, customer: or charger: first", name
                )
                raise InputError(cause, place=leg.place)
        cell = figures[:, nodes[leg.start][0], nodes[leg.end][0]]
        given = (math.inf,) * 3 if math.isinf(leg.km + leg.seconds) else leg[3:]
        if not math.isnan(cell[0]) and not np.array_equal(cell, given, equal_nan=True):
            raise InputError(tr("this leg was given before, with other figures"), place=leg.place)
        cell[:] = given
    if np.isnan(figures[0]).all():
        raise InputError(tr("no leg joins two of the day's places; name them by their ids"))
    if unknown:
        examples = ", ".join(map(shown, sorted(unknown)[:3]))
        notes.append(tr("The matrix file names places that the day lacks, such as {}.", examples))
    return figures


def _full_names(day: Day) -> list[str]:
    groups = {"depot": day.depots, "customer": day.customers, "charger": day.chargers}
    return [f"{kind}:{place.id}" for kind, group in groups.items() for place in group]


def _csv_legs(text: str) -> Iterator[_Leg]:
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    rows = ([cell.strip() for cell in row] for row in reader if "".join(row).strip())
    try:
        headings = next(rows, [])
        columns = _columns(headings)
        for row in rows:
            place = tr("row {}", reader.line_num)
            if any(row[len(headings) :]):
                raise InputError(tr("this row has more cells than there are headings"), place=place)
            cells = {what: row[at] if at < len(row) else "" for what, (at, _) in columns.items()}
            amounts = [
                _amount(cells[what], f"{place}, {what}") * columns[what][1]
                for what in ("distance", "time", "energy")
                if what != "energy" or cells.get(what)
            ]
            yield _Leg(place, cells["start"], cells["end"], *amounts)
    except csv.Error as error:
        raise InputError(str(error), place=tr("row {}", reader.line_num)) from None


def _columns(headings: list[str]) -> dict[str, tuple[int, float]]:
    columns: dict[str, tuple[int, float]] = {}
    for index, heading in enumerate(headings):
        if not heading:
            continue
        # "Distance (km)" and "duration_seconds" are known by their last word.
        word = (re.findall(r"[a-z]+", heading.lower()) or [""])[-1]
        if word not in _HEADINGS:
            cause = tr("unknown column {}; {}", shown(heading), suggestion(word, _HEADINGS))
            raise InputError(cause, place="headings")
        what, factor = _HEADINGS[word]
        if what in columns:
            raise InputError(tr("two columns hold the leg's {}", what), place="headings")
        columns[what] = index, factor
    if not columns.keys() >= {"start", "end", "distance", "time"}:
        raise InputError(tr("the columns from, to, km and minutes are needed"), place="headings")
    return columns


def _json_legs(text: str, day: Day) -> Iterator[_Leg]:
    content = parse_json(text)
    check_format(content.get("format"), 1, "")
    ids = content.get("ids", _full_names(day))
    if not isinstance(ids, list):
        raise InputError(tr("a list of the places' ids is expected"), place="ids")
    for key in ("distances", "durations"):
        rows = content.get(key)
        lengths = [len(r) for r in rows if isinstance(r, list)] if isinstance(rows, list) else []
        if lengths != [len(ids)] * len(ids) or len(rows) != len(ids):
            raise InputError(
                tr("{} rows of {} numbers are expected", len(ids), len(ids)), place=key
            )
    for row, start in enumerate(ids):
        for column, end in enumerate(ids):
            place = f"[{row + 1}][{column + 1}]"
            metres = _amount(content["distances"][row][column], f"distances{place}")
            seconds = _amount(content["durations"][row][column], f"durations{place}")
            yield _Leg(f"distances{place}", str(start), str(end), metres / 1000, seconds)


def _amount(cell: object, place: str) -> float:
    text = str(cell).lower()
    if text in _NO_ROAD:
        return math.inf
    try:
        amount = float(text.replace(",", "."))
    except ValueError:
        amount = math.nan
    if not 0 <= amount <= LARGEST:
        cause = tr("{} is not a number from 0 up; write none where there is no road", shown(cell))
        raise InputError(cause, place=place)
    return amount
