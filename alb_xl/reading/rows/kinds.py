"""Sorts the rows under a header into tasks, totals, headings and notes.

A row in doubt is either kept, so that its fault is reported, or left out with a warning.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from alb_xl.reading.cells.text import number_like
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.clues import Clue
from alb_xl.reading.columns.keys import KeyColumns
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted
from alb_xl.reading.rows import timed as evidence
from alb_xl.reading.rows.facts import Row, RowFacts
from alb_xl.reading.rows.sums import Sums
from alb_xl.reading.rows.untimed import CLUES, NUMBERED_AHEAD, RowKind, UntimedRow, numbered_ahead

_LAST_ROWS = 3
_LONGEST_SECTION = 500
_Decided = Clue[Any, RowKind]
_SUMMARY = _Decided("summary", 200, "heading", "It only stands for the deeper rows under it.")
_LISTED_AGAIN = _Decided("listed again", 170, "links", "It lists a task again, with another link.")
_OTHER_TABLE = _Decided("another table", 30, "note", "It stands under another table's header.")
_USUAL = _Decided("usual row", 20, "task", "It has an ID like the others, a time and links.")
_OURS = _Decided("on our sheet", 20, "task", "Each row of the Tasks sheet is a task.")
_UNOPPOSED = _Decided(
    "labelled and timed", 4, "task", "It has a label and a time, and nothing speaks against it."
)


@dataclass
class TaskRows:
    rows: list[int] = field(default_factory=list)
    continued: dict[int, int] = field(default_factory=dict)  # a row of links only, and its task's row
    others: dict[int, RowKind] = field(default_factory=dict)


def task_rows(
    table: Block, facts: RowFacts, keys: KeyColumns, summaries: Collection[int], notes: Notes
) -> TaskRows:
    """Every row of the table ends as one kind. `summaries` are known to be headings."""
    found = _Sorter(table, facts, set(numbered_ahead(facts, keys)), notes).sort(summaries)
    known = {*found.rows, *found.continued, *found.others}
    found.others = dict(
        sorted((found.others | {row: "note" for row in table.rows if row not in known}).items())
    )
    layout, labels = table.layout, (keys.id, keys.name, *keys.times)
    for what, rows in (
        ("Hidden or filtered", [row for row in found.rows if row in layout.hidden_rows]),
        (
            "Struck-out",
            [r for r in found.rows if layout.struck and any((r, c) in layout.struck for c in labels)],
        ),
    ):
        if rows:
            message = f"{what} rows were read as tasks too: {table.row_names(rows)}."
            notes.warn(message, "Delete the rows that are not part of the line.", table.row_place(rows[0]))
    return found


class _Sorter:
    def __init__(self, table: Block, facts: RowFacts, blank: set[int], notes: Notes) -> None:
        self._table, self._facts, self._blank, self._notes = table, facts, blank, notes
        self._clues: list[Clue[Any, Any]] = []  # that decided the last row
        self._sums = Sums()
        self._found = TaskRows()
        self._first_of: dict[str, Row] = {}  # by ID
        self._last_closing: RowKind | None = None  # a total or a figure, with no task since
        self._in_other_table = False

    def sort(self, summaries: Collection[int]) -> TaskRows:
        previous = self._table.header_row
        for at, row in enumerate(self._facts.rows):
            self._in_other_table &= row.number == previous + 1
            previous = row.number
            self._clues = [_SUMMARY]
            kind = "heading" if row.number in summaries else self._kind(row, at)
            self._notes.explain(self._row_name(row), kind, *self._clues)
            if kind == "task":
                self._found.rows.append(row.number)
                self._first_of.setdefault(row.id, row)
                self._sums.add_task(row.time)
                self._last_closing = None
            elif kind == "links":
                self._found.continued[row.number] = (
                    self._first_of[row.id].number if row.id else self._found.rows[-1]
                )
            else:
                self._found.others[row.number] = kind
                if row.label or kind == "total":
                    self._sums.start_section()
        return self._found

    def _kind(self, row: Row, at: int) -> RowKind:
        facts = self._facts
        if row.id in self._first_of and self._adds_links(row, self._first_of[row.id]):
            return self._by(_LISTED_AGAIN)
        if row.number in self._blank:
            return self._blank_kind(row)
        is_in_pattern = facts.has_codes and facts.is_in_series(row)
        if is_in_pattern and row.links and row.fills_time and not self._in_other_table:
            return self._by(_USUAL)
        if self._in_other_table or self._starts_other_table(row, at):
            self._in_other_table = True
            self._clues = [_OTHER_TABLE]
            return self._kind_in_other_table(row)
        if not row.fills_time:
            return self._untimed_kind(row, at)
        if self._table.is_own and row.id and not self._may_be_own_total(row):
            return self._by(_OURS)
        return self._timed_kind(row, at)

    def _by(self, clue: Clue[Any, RowKind]) -> RowKind:
        self._clues = [clue]
        return clue.outcome

    def _adds_links(self, row: Row, first: Row) -> bool:
        """A database lists a task once for each of its links."""
        if not (row.id and row.links and row.links != first.links) or self._in_other_table:
            return False
        if row.name not in ("", first.name) or (row.fills_time and row.time != first.time):
            return False
        message = f"Task {row.id} is listed again with another link, and was read as one task with both."
        self._notes.warn(
            message, "If they are two tasks, give each its own ID.", self._table.row_place(row.number)
        )
        return True

    def _timed_kind(self, row: Row, at: int) -> RowKind:
        facts = self._facts
        around = evidence.Surroundings(at, not self._is_apart(row), self._is_past_the_end(at))
        against = evidence.against_task(row, facts, self._sums, around)
        is_lone = at >= len(facts.rows) - _LAST_ROWS and self._is_footer(row) and not facts.has_codes
        is_lone = is_lone and row.number - 1 not in self._table.grid.rows and not self._table.assumed
        if against.weight == 0 and row.label and not is_lone:
            return self._by(_UNOPPOSED)
        weight = evidence.for_task(row, facts, around)
        if weight < evidence.LINKED and facts.is_named(row):
            weight += evidence.LINKED
        self._clues = [
            _Decided("like a task", weight, "task", "Its ID, its links and its place weigh so much.")
        ]
        self._clues += [_Decided("unlike a task", against.weight, "note", f"It {against.reason}.")] * bool(
            against.weight
        )
        if not weight or weight < against.weight:
            return self._kind_against(row, against)
        if weight < evidence.LINKED and (against.weight >= evidence.WORTH_A_WARNING or is_lone):
            reason = against.reason if against.weight else "stands apart from the others"
            message = f"{self._named(row)} was read as a task, though it {reason}."
            self._notes.warn(
                message, "If it is none, move it out of the table.", self._table.row_place(row.number)
            )
        return "task"

    def _kind_against(self, row: Row, against: evidence.Objection) -> RowKind:
        kind: RowKind = "total" if against.is_total and against.weight else "note"
        if row.label or kind == "total":
            self._last_closing = kind
        if not row.label and kind == "note":
            return (
                self._left_out(row, "has a time but no task")
                if row.time or not self._is_footer(row)
                else kind
            )
        if not against.is_plain:
            self._left_out(row, against.reason)
        return kind

    def _may_be_own_total(self, row: Row) -> bool:
        """On our own Tasks sheet any other row with an ID and a time is a task."""
        return bool(mentions(row.id, "total")) and not row.links and self._sums.could_be_total(row.time or 0)

    def _untimed_kind(self, row: Row, at: int) -> RowKind:
        seen = UntimedRow(
            row,
            at,
            self._facts,
            self._table.is_own,
            bool(self._found.rows),
            self._is_apart(row),
            bool(self._last_closing),
        )
        self._clues = [clue := CLUES.heaviest(seen)]
        if seen.is_unlabelled:
            message = f"{self._named(row)} holds only links, which were added to those of the task above."
            self._notes.warn(
                message, "If it is a task, give it an ID and a time.", self._table.row_place(row.number)
            )
        return self._left_out(row, "has no time") if clue.outcome == "doubt" else clue.outcome

    def _blank_kind(self, row: Row) -> RowKind:
        self._clues = [NUMBERED_AHEAD]
        is_first = row.number - 1 not in self._blank
        return self._left_out(row, "has only an ID, like those under it") if is_first else "note"

    def _starts_other_table(self, row: Row, at: int) -> bool:
        facts = self._facts
        if not (facts.has_codes and self._is_apart(row)) or len(row.cells) < 2:
            return False
        if any(map(number_like, row.cells.values())) or facts.is_coded(row) or facts.is_named(row):
            return False
        return row.fills_time or any(below.id in self._first_of for below in facts.rows[at + 1 : at + 2])

    def _kind_in_other_table(self, row: Row) -> RowKind:
        facts = self._facts
        if not facts.is_coded(row) or row.id in self._first_of:
            return "note"
        if facts.is_named(row) or facts.has_links(row):
            return "task"
        return "note" if row.time is None else self._left_out(row, "stands under another table's header")

    def _is_apart(self, row: Row) -> bool:
        """Something else than a task stands between it and the tasks above."""
        return bool(self._found.rows) and self._found.rows[-1] < row.number - 1

    def _is_footer(self, row: Row) -> bool:
        return self._is_apart(row) and self._facts.is_below(row)

    def _is_past_the_end(self, at: int) -> bool:
        """A total that others follow only ends a section."""
        if self._last_closing != "total":
            return self._last_closing is not None
        return not any(
            mentions(row.label, "total") for row in self._facts.rows[at + 1 : at + _LONGEST_SECTION]
        )

    def _named(self, row: Row) -> str:
        return self._row_name(row) + (f", {quoted(row.label)}," if row.label else "")

    def _row_name(self, row: Row) -> str:
        where = self._table.row_name(row.number)
        return where[0].upper() + where[1:]

    def _left_out(self, row: Row, why: str) -> RowKind:
        remedy = "If it is a task, give it a time and an ID like the others, and put it among them."
        message = f"{self._named(row)} {why}, and was not read as a task."
        self._notes.warn(message, remedy, self._table.row_place(row.number))
        return "note"
