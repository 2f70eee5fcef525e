"""What was understood of a table: its places, its problems, and what the user must decide."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.importing.stray_positions import Point
from solver.importing.tables.table import ImportTable, listed
from solver.model import Depot, InputError
from solver.model.words import tr
from solver.text.decoding import Warn

_SHOWN_PROBLEMS = 20


class SwapNote(str):
    """A note that the window replaces by its tick for swapping the coordinates."""


class IgnoredNote(str):
    """The note that lists the ignored columns."""


@dataclass(frozen=True)
class Problem:
    row: int
    column: int | None
    cause: str
    blocks: bool = True  # the row cannot be used as it is; otherwise it is only doubtful
    swapped: bool = False  # its latitude and longitude seem to have changed places
    unplaced: bool = False  # its address has no position, or only a doubtful one
    at_pickup: bool = False  # it concerns the first end of a job in one row

    @property
    def stop(self) -> int:
        return -self.row if self.at_pickup else self.row


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    options: Mapping[str, str]  # each answer, in words for the user
    answer: str  # the one that the reading went by
    insists: bool = False  # the window waits for the user's own answer
    refuses: str = ""  # what the command line then says, if it cannot go on either


@dataclass
class Reading[P]:
    """A stop is known by its row's number, and the pickup of a job in one row by its negative."""

    table: ImportTable
    places: list[P] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    positions: dict[int, Point] = field(default_factory=dict)  # by stop
    unplaced: dict[int, str] = field(default_factory=dict)  # the addresses of stops without one
    doubtful: dict[int, str] = field(default_factory=dict)  # and of those placed by a guess
    missing: str = ""  # why nothing can be read until columns have been chosen
    swapped: bool = False  # the two coordinates were exchanged
    swap_advice: str = ""  # why they should be
    answers: Mapping[str, str] = field(default_factory=dict)  # the user's, by question
    questions: list[Question] = field(default_factory=list)
    passed: dict[int, str] = field(default_factory=dict)  # rows left out on purpose, and why
    written: dict[int, tuple[str, str]] = field(default_factory=dict)  # each stop's name, address
    stop_of: dict[str, int] = field(default_factory=dict)  # by a place's id
    depots: list[Depot] = field(default_factory=list)
    date: datetime.date | None = None  # that the rows were read for

    def ask(
        self,
        key: str,
        text: str,
        options: Mapping[str, str],
        *,
        default: str = "",
        insists: bool = False,
        refuses: str = "",
    ) -> str:
        """Put a question. Until it is answered the default holds, or else the first option."""
        given = self.answers.get(key, "")
        answer = given if given in options else default or next(iter(options))
        is_open = given not in options
        question = Question(key, text, options, answer, insists and is_open, refuses * is_open)
        self.questions.append(question)
        return answer

    def where(self, problem: Problem) -> str:
        row = self.table.sheet.place_of(problem.row)
        return (
            row
            if problem.column is None
            else tr("{row}, column {column}", row=row, column=self.table.label(problem.column))
        )

    def accept(self, warn: Warn) -> list[P]:
        """For callers that cannot mend rows: warn of what is doubtful, and refuse what is bad."""
        sheet = self.table.sheet
        assumed = [self._stated(question) for question in self.questions]
        if self.missing:
            raise InputError(self.missing, file=sheet.file)
        # A public register is not the user's to mend, so its bad rows are only reported.
        lenient = bool(sheet.register and self.places)
        lost = [p for p in self.problems if p.unplaced and self.places and not lenient]
        rest = [p for p in self.problems if not (p.unplaced and lost)]
        bad = [p for p in rest if p.blocks and not lenient]
        doubts = [p for p in rest if not p.blocks or lenient]
        left_out = "; the row was left out"
        lines = (*self._lines(doubts, left_out), *self._lines(lost, left_out, most=len(lost)))
        for line in (*self.notes, *assumed, *lines):
            warn(f"{sheet.file}: {line}")
        if bad:
            cause = "\n  ".join([bad[0].cause, *self._lines(bad[1:])])
            raise InputError(cause, file=sheet.file, place=self.where(bad[0]))
        return self.places

    def _stated(self, question: Question) -> str:
        given = self.answers.get(question.key)
        how = f"`voltplan read` takes --answer {question.key}={'|'.join(question.options)}"
        if question.refuses or given not in (None, question.answer):
            cause = " ".join(filter(None, (question.text, question.refuses, how)))
            raise InputError(cause, file=self.table.sheet.file)
        taken = f"{question.text} {question.options[question.answer]}"
        return taken if given else f"{taken} (assumed; {how})"

    def _lines(
        self, problems: list[Problem], if_blocked: str = "", most: int = _SHOWN_PROBLEMS
    ) -> list[str]:
        lines = [f"{self.where(p)}: {p.cause}{if_blocked * p.blocks}" for p in problems[:most]]
        if rest := problems[most:]:
            lines.append(f"and {len(rest):,} more, in rows {listed([p.row for p in rest])}")
        return lines
