"""A report as JSON, XLSX or PDF."""

import json
from collections.abc import Callable
from pathlib import Path

from solver.exports.tables import ExportTable
from solver.exports.workbook import xlsx_of
from solver.model import InputError
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.week.report import Report
from solver.week.tables import method_of, notes_on, tables_of


def _json(report: Report) -> bytes:
    content = json.loads(
        json.dumps(report.as_json(), default=str), parse_float=lambda text: round(float(text), 6)
    )
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"


def _xlsx(report: Report) -> bytes:
    notes = (*notes_on(report), *method_of(report.emissions))
    return xlsx_of(
        [*tables_of(report), ExportTable(tr("Notes"), {"": tr("Notes")}, [{"": n} for n in notes])]
    )


def _pdf(report: Report) -> bytes:
    from solver.week.pdf import report_pdf  # reportlab is slow to import

    return report_pdf(report)


WRITERS: dict[str, Callable[[Report], bytes]] = {".xlsx": _xlsx, ".pdf": _pdf, ".json": _json}


def check_name(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise InputError(tr("the name must end in one of {:list}", WRITERS), file=path)


def save_report(report: Report, path: Path) -> None:
    check_name(path)
    write_atomically(path, WRITERS[path.suffix.lower()](report))
