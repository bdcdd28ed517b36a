"""Sorts the rows under a header into tasks, totals, headings and notes.

A row in doubt is either kept, so that its fault is reported, or left out with a warning.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from alb_xl.reading.cells.text import number_like
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.columns.keys import KeyColumns
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted
from alb_xl.reading.rows import timed as evidence
from alb_xl.reading.rows.facts import Row, RowFacts
from alb_xl.reading.rows.sums import Sums

RowKind = Literal["task", "links", "total", "heading", "note"]
_LAST_ROWS = 3
_LONGEST_SECTION = 500


@dataclass
class TaskRows:
    rows: list[int] = field(default_factory=list)
    continued: dict[int, int] = field(default_factory=dict)  # a row of links only, and its task's row
    others: dict[int, RowKind] = field(default_factory=dict)


def task_rows(
    table: Block, facts: RowFacts, keys: KeyColumns, summaries: Collection[int], notes: Notes
) -> TaskRows:
    """Every row of the table ends as one kind. `summaries` are known to be headings."""
    found = _Sorter(table, facts, notes).sort(summaries)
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
    def __init__(self, table: Block, facts: RowFacts, notes: Notes) -> None:
        self._table, self._facts, self._notes = table, facts, notes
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
            kind = "heading" if row.number in summaries else self._kind(row, at)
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
            return "links"
        is_in_pattern = facts.has_codes and facts.is_in_series(row)
        if is_in_pattern and row.links and row.fills_time and not self._in_other_table:
            return "task"  # the usual row, quickly
        if self._in_other_table or self._starts_other_table(row, at):
            self._in_other_table = True
            return self._kind_in_other_table(row)
        if not row.fills_time:
            return self._untimed_kind(row, at)
        if self._table.is_own and row.id and not self._may_be_own_total(row):
            return "task"
        return self._timed_kind(row, at)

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
            return "task"
        weight = evidence.for_task(row, facts, around)
        if weight < evidence.LINKED and facts.is_named(row):
            weight += evidence.LINKED
        if weight and weight >= against.weight:
            if weight < evidence.LINKED and (against.weight >= evidence.WORTH_A_WARNING or is_lone):
                reason = against.reason if against.weight else "stands apart from the others"
                message = f"{self._named(row)} was read as a task, though it {reason}."
                self._notes.warn(
                    message, "If it is none, move it out of the table.", self._table.row_place(row.number)
                )
            return "task"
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
        """A task will be reported for its missing time."""
        facts, is_alone = self._facts, len(row.cells) == 1
        if not row.label and self._found.rows:
            message = f"{self._named(row)} holds only links, which were added to those of the task above."
            self._notes.warn(
                message, "If it is a task, give it an ID and a time.", self._table.row_place(row.number)
            )
            return "links" if facts.has_links(row) or not is_alone or number_like(row.links[0]) else "note"
        if facts.has_links(row) or facts.is_named(row):
            return "task"
        if facts.is_coded(row):
            return self._lone_id_kind(row, at) if is_alone else "task"
        if row.says("total"):
            return "total"
        is_remark = ":" in row.label or any(mentions(row.label, kind) for kind in ("footer", "figure"))
        is_last = row is facts.rows[-1]
        if self._is_footer(row) and (facts.has_codes or is_remark or self._last_closing):
            return "note"
        if self._table.is_own and (row.id or not is_alone):
            return "task"
        if facts.has_codes:
            if is_alone and (row.id or is_remark or self._is_apart(row) or at == 0):
                return "note" if is_remark or is_last else "heading"
            return self._left_out(row, "has no time")
        if is_alone and mentions(row.label, "station") and len(row.label.split()) < 3 and not is_last:
            return "heading"
        # Where links count the rows, leaving one out could shift them all.
        is_listed = not is_alone or (not is_remark and (facts.links_count_rows or (is_last and bool(row.id))))
        return "task" if is_listed and not self._is_footer(row) else self._left_out(row, "has no time")

    def _lone_id_kind(self, row: Row, at: int) -> RowKind:
        """Several under the last task are rows that were numbered in advance."""
        facts = self._facts
        if not facts.is_in_series(row):
            return self._left_out(row, "has no time")
        if not facts.is_below(row) or not self._found.rows:
            return "task"
        neighbours = (*facts.rows[at - 1 : at], *facts.rows[at + 1 : at + 2])
        if not any(facts.is_in_series(each) and len(each.cells) == 1 for each in neighbours):
            return "task"
        if facts.rows[at - 1].number == self._found.rows[-1] or len(facts.rows[at - 1].cells) > 1:
            self._left_out(row, "has only an ID, like those under it")
        return "note"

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
        where = self._table.row_name(row.number)
        return where[0].upper() + where[1:] + (f", {quoted(row.label)}," if row.label else "")

    def _left_out(self, row: Row, why: str) -> RowKind:
        remedy = "If it is a task, give it a time and an ID like the others, and put it among them."
        message = f"{self._named(row)} {why}, and was not read as a task."
        self._notes.warn(message, remedy, self._table.row_place(row.number))
        return "note"
