"""A report as tables and sentences, which the window, the workbook and the PDF all show."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from solver.exports.tables import Cell, ExportTable, Row
from solver.firm.emissions import Emissions
from solver.model import Costs
from solver.model.words import shown_words, tr, trn
from solver.week.report import Figures, Report

_MOST_SPANS_NAMED = 12


def tables_of(report: Report) -> list[ExportTable]:
    money = " + ".join(report.currencies) or Costs().currency
    titles = _titles(money)

    def table(title: str, keys: str, rows: Iterable[Figures]) -> ExportTable:
        headings = {key: titles[key] for key in keys.split()}
        return ExportTable(
            title, headings, [{k: _cell(k, row[k]) for k in headings} for row in rows]
        )

    accounts = [
        row | {"account": row["account"] or tr("No account")} for row in report.by_account()
    ]
    total = [{"account": tr("Total")} | report.totals()] if accounts else []
    tables = [
        table(
            tr("Accounts"), "account orders unserved revenue money margin co2_kg", accounts + total
        ),
        table(
            tr("Drivers"), "driver days hours overtime stops hours_only_planned", report.by_driver()
        ),
        table(
            tr("Vans"),
            "vehicle days km kwh_at_home kwh_on_road lowest_soc km_only_planned",
            report.by_van(),
        ),
        table(tr("Days"), "date orders unserved hours km revenue money margin", report.by_date()),
    ]
    return [*_side_by_side(report, report.own, titles), *tables] if report.own else tables


def notes_on(report: Report) -> list[str]:
    if not report.ledgers:
        return [
            tr("No day is recorded in this span. A day is recorded when its sheets are handed out.")
        ]
    totals, notes = report.totals(), []
    if report.own:
        notes.append(tr("Both fleets were planned afresh, with the same search."))
        new = [date for date in report.failing if date not in report.own.failing]
        notes.append(
            tr("The other fleet fails, where yours does not, on {:list}.", _spans(new))
            if new
            else tr("The other fleet fails on no day that yours can do.")
        )
    elif not any(van.reported for day in report.ledgers for van in day.vans):
        notes.append(tr("All figures are as planned, since no evening has reported any."))
    else:
        planned = (totals[f"{key}_only_planned"] for key in ("hours", "km", "kwh"))
        notes.append(
            tr(
                "Of {} rounds, the hours of {}, the kilometres of {} and the kWh of {} are only "
                "planned; the rest is as reported in the evening.",
                totals["rounds"],
                *planned,
            )
        )
    if report.missing:
        notes.append(tr("No record for {:list}.", _spans(report.missing)))
    if len(report.currencies) > 1:
        notes.append(
            tr(
                "These days are in {:and}, and their amounts are added as they stand.",
                report.currencies,
            )
        )
    return notes


def method_of(emissions: Emissions) -> list[str]:
    return [
        tr(
            "An order costs its own time at the door, and a part of the rest of its round by "
            "kilometres: there and back from its nearer neighbour, and an equal part of all others."
        ),
        tr(
            "CO2 is {:g} kg for each kWh that a battery gave, and {:.2f} kg for each km on fuel. "
            "This follows no standard.",
            emissions.kg_per_kwh,
            emissions.kg_per_km,
        ),
    ]


def _side_by_side(other: Report, own: Report, titles: dict[str, str]) -> Iterator[ExportTable]:
    titles = titles | {"failing": tr("Days that fail")}
    was, now = (each.totals() | {"failing": len(each.failing)} for each in (own, other))
    rows: list[Row] = [
        {
            "what": titles[key],
            "own": _cell(key, was[key]),
            "other": _cell(key, now[key]),
            "change": _cell(key, now[key] - was[key]),
        }
        for key in ("failing", "unserved", "charging_stops", "hours", "km", "money", "co2_kg")
    ]
    headings = {
        "what": tr("In all"),
        "own": tr("Your fleet"),
        "other": tr("The other fleet"),
        "change": tr("Change"),
    }
    yield ExportTable(tr("Both fleets"), headings, rows)
    keys = ("unserved", "charging_stops", "money")
    headings = {"date": titles["date"]}
    for key in keys:
        headings |= {
            key: tr("{}: yours", titles[key]),
            f"other {key}": tr("{}: other", titles[key]),
        }
    rows = [
        {"date": a["date"]}
        | {k: _cell(k, a[k]) for k in keys}
        | {f"other {k}": _cell(k, b[k]) for k in keys}
        for a, b in zip(own.by_date(), other.by_date(), strict=True)
    ]
    yield ExportTable(tr("Day by day"), headings, rows)


def _titles(currency: str) -> dict[str, str]:
    return {
        "account": tr("Account"),
        "driver": tr("Driver"),
        "vehicle": tr("Van"),
        "date": tr("Date"),
        "days": tr("Days"),
        "orders": tr("Orders"),
        "unserved": tr("Missed"),
        "revenue": tr("Revenue, {}", currency),
        "money": tr("Cost, {}", currency),
        "margin": tr("Margin, {}", currency),
        "co2_kg": tr("CO2, kg"),
        "hours": tr("Hours worked"),
        "overtime": tr("Overtime, h"),
        "stops": tr("Stops"),
        "charging_stops": tr("Stops to charge"),
        "km": "km",
        "kwh_at_home": tr("kWh at home"),
        "kwh_on_road": tr("kWh on the road"),
        "lowest_soc": tr("Lowest charge, %"),
        "hours_only_planned": tr("Only planned, days"),
        "km_only_planned": tr("Only planned, days"),
    }


def decimals_of(key: str) -> int:
    return 2 if key.split()[-1] in ("revenue", "money", "margin", "hours", "overtime") else 1


def _cell(key: str, value: Cell) -> Cell:
    if not isinstance(value, float):
        return value
    return round(100 * value) if key == "lowest_soc" else round(value, decimals_of(key)) + 0.0


def shown(key: str, cell: Cell) -> str:
    if isinstance(cell, float):
        return tr("{0:,.{1}f}", cell, decimals_of(key))
    if isinstance(cell, int):
        return tr("{:,}", cell)
    return "" if cell is None else shown_words().format_field(cell, "")


def _spans(dates: Sequence[datetime.date]) -> list[str]:
    runs = [
        [d for _, d in run]
        for _, run in groupby(enumerate(dates), lambda n: n[1].toordinal() - n[0])
    ]
    named = [tr("{} to {}", run[0], run[-1]) if run[1:] else shown("", run[0]) for run in runs]
    more = sum(map(len, runs[_MOST_SPANS_NAMED:]))
    return named[:_MOST_SPANS_NAMED] + [trn("{count} more day", "{count} more days", more)] * bool(
        more
    )
