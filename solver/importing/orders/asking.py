"""Questions about whole columns, which are settled before any row is read."""

import re
from collections.abc import Mapping
from dataclasses import replace
from statistics import median

from solver.importing.orders.selection import Reader
from solver.importing.tables.cells import are_codes, bears_out, is_street, mostly
from solver.importing.tables.headings import split_unit
from solver.importing.tables.outcome import Reading
from solver.importing.tables.reading import RowReader
from solver.importing.tables.sheet import column_letter
from solver.importing.tables.table import PLACING, ImportTable
from solver.model import Customer, Day
from solver.model.words import tr

_OTHER_PAIR = re.compile(r"lat(itude)?\d?\|.*(lon|lng|long|longitude)\d?$")
_LONG_VISIT_MINUTES = 120  # a sheet whose usual visit is longer is likelier to be in seconds


def asked_about_columns(table: ImportTable, day: Day | None, answers: Mapping[str, str]) -> Reader:
    """A reader of the table as the answers leave it."""
    asked: Reading[Customer] = Reading(table, answers=answers)
    for ask in (_confirm_guesses, _ask_second_address, _ask_id, _ask_seconds):
        table = ask(asked, table)
    reader: Reader = RowReader(table, day)
    reader.reading.answers, reader.reading.questions = answers, asked.questions
    return reader


def _confirm_guesses(asked: Reading[Customer], table: ImportTable) -> ImportTable:
    guesses = {column: table.roles[column] for column in sorted(table.guessed)}
    if not guesses:
        return table
    title = table.kind.headings.title
    each = ", ".join(
        tr("{column} is {meaning}", column=_named(table, n), meaning=title(role))
        for n, role in guesses.items()
    )
    vital = bool(PLACING & set(guesses.values()))
    flag = ",".join(f"{column_letter(n)}={role}" for n, role in guesses.items())
    advice = tr(
        "Map the columns in the window, or with read --columns {flag}. To accept these,", flag=flag
    )
    if table.has_headings:
        text = tr(
            "Some headings are not known. Going by the cells, {guesses}. Is that right?",
            guesses=each,
        )
    else:
        text = tr(
            "There is no header row. Going by the cells, {guesses}. Is that right?", guesses=each
        )
    options = {"yes": tr("Yes"), "no": tr("No, ignore them")}
    if asked.ask("columns", text, options, insists=vital, refuses=advice * vital) == "yes":
        return table
    roles = tuple("" if n in guesses else role for n, role in enumerate(table.roles))
    return replace(table, roles=roles, guessed=frozenset())


def _named(table: ImportTable, column: int) -> str:
    example = "" if table.headings[column] else f" {''.join(table.sample(column)[:1])[:20]!r}"
    return table.label(column) + example


def _ask_second_address(asked: Reading[Customer], table: ImportTable) -> ImportTable:
    """An unknown column of whole addresses or positions may be the other end of each job."""
    if not table.has_place or any(role.startswith("pickup.") for role in table.roles):
        return table
    for column, heading in enumerate(table.headings):
        is_known = table.roles[column] or column in table.chosen
        if is_known or table.kind.headings.claims(heading) or not (cells := table.sample(column)):
            continue
        if mostly(lambda cell: "," in cell and is_street(cell), cells):
            roles = ["street"]
        elif "position" in table.roles and bears_out("position", cells):
            roles = ["position"]
        elif _OTHER_PAIR.search("|".join(table.headings[column : column + 2]).lower()):
            roles = ["lat", "lon"]
        else:
            continue
        options = {"ignore": tr("Ignore it"), "pickup": tr("The goods are fetched there")}
        options |= {"stop": tr("It is where the stop is")}
        text = tr(
            "The column {column} holds places too. What are they?", column=table.label(column)
        )
        answer = asked.ask(f"column:{column_letter(column)}", text, options)
        if answer != "ignore":
            for own, role in enumerate(roles, column):
                table = table.with_role(own, role if answer == "stop" else f"pickup.{role}")
            break
    return table


def _ask_id(asked: Reading[Customer], table: ImportTable) -> ImportTable:
    """Codes under an unknown heading may as well be the customers' or the goods'."""
    if "id" in table.roles or not table.has_place or table.sheet.roles:
        return table
    for column, heading in enumerate(table.headings):
        is_known = table.roles[column] or column in table.chosen
        if is_known or table.kind.headings.claims(heading) or not are_codes(table.sample(column)):
            continue
        text = tr(
            "Each row has its own code under {column}. Is it the order's number?",
            column=table.label(column),
        )
        answer = asked.ask("id", text, {"no": tr("No, ignore it"), "yes": tr("Yes")})
        return table.with_role(column, "id") if answer == "yes" else table
    return table


def _ask_seconds(asked: Reading[Customer], table: ImportTable) -> ImportTable:
    for column in table.columns("service_min"):
        figures = [int(cell) for cell in table.sample(column) if cell.isdecimal() and int(cell[:9])]
        has_unit = split_unit(table.headings[column])[1] or "unit" in table.roles
        is_long = figures and median(figures) >= _LONG_VISIT_MINUTES and not has_unit
        if is_long or "service" in asked.answers:
            label = table.label(column)
            text = tr(
                "The usual visit has {figure:g} under {column}. What is its unit?",
                figure=median(figures or [0]),
                column=label,
            )
            if asked.ask("service", text, {"min": tr("Minutes"), "s": tr("Seconds")}) == "s":
                headings = list(table.headings)
                headings[column] = f"{split_unit(label)[0]} (s)"
                return replace(table, headings=tuple(headings))
    return table
