"""What a row without a time is. A task will be reported for its missing time."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal

from alb_xl.reading.cells.text import number_like, says_none
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.clues import Clue, Clues
from alb_xl.reading.columns.keys import KeyColumns
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.rows.facts import Row, RowFacts

RowKind = Literal["task", "links", "total", "heading", "note"]
# A "doubt" is a note, of which the user is warned.
Untimed = Literal["task", "links", "total", "heading", "note", "doubt"]


@dataclass(frozen=True)
class UntimedRow:
    row: Row
    at: int  # among the rows
    facts: RowFacts
    is_on_our_sheet: bool
    has_tasks_above: bool
    is_apart: bool  # something else than a task stands between it and the tasks above
    follows_a_total: bool

    @property
    def is_alone(self) -> bool:
        """Its row has no other cell."""
        return len(self.row.cells) == 1

    @property
    def is_last(self) -> bool:
        return self.row is self.facts.rows[-1]

    @property
    def is_footer(self) -> bool:
        return self.is_apart and self.facts.is_below(self.row)

    @property
    def is_remark(self) -> bool:
        return ":" in self.row.label or any(mentions(self.row.label, kind) for kind in ("footer", "figure"))

    @property
    def is_unlabelled(self) -> bool:
        return not self.row.label and self.has_tasks_above

    @property
    def stands_between_codes(self) -> bool:
        return (
            self.facts.has_codes
            and self.is_alone
            and bool(self.row.id or self.is_remark or self.is_apart or not self.at)
        )

    @property
    def is_listed(self) -> bool:
        """Where links count the rows, leaving one out could shift them all."""
        counts = self.facts.links_count_rows or (self.is_last and bool(self.row.id))
        return (not self.is_alone or (counts and not self.is_remark)) and not self.is_footer


# fmt: off
CLUES = Clues[UntimedRow, Untimed](
    Clue("more links", 150, "links", "It holds only links, which go on from the row above.",
         lambda r: r.is_unlabelled and (r.facts.has_links(r.row) or not r.is_alone
         or number_like(r.row.links[0]))),
    Clue("words among the links", 140, "note", "It holds only words, in a column of links.",
         lambda r: r.is_unlabelled),
    Clue("linked", 130, "task", "Its links name tasks, or a link names it.",
         lambda r: r.facts.has_links(r.row) or r.facts.is_named(r.row)),
    Clue("a stray code", 120, "doubt", "It holds only a code, which is unlike the IDs.",
         lambda r: r.facts.is_coded(r.row) and r.is_alone and not r.facts.is_in_series(r.row)),
    Clue("an ID", 110, "task", "It has an ID like the others.", lambda r: r.facts.is_coded(r.row)),
    Clue("called a total", 100, "total", "It is called a total.", lambda r: r.row.says("total")),
    Clue("under the table", 90, "note", "It stands apart, under the last task.",
         lambda r: r.is_footer and (r.facts.has_codes or r.is_remark or r.follows_a_total)),
    Clue("on our sheet", 80, "task", "Each row of the Tasks sheet is a task.",
         lambda r: r.is_on_our_sheet and (r.row.id or not r.is_alone)),
    Clue("a remark", 70, "note", "It is one cell, and reads like a remark or ends the table.",
         lambda r: r.stands_between_codes and (r.is_remark or r.is_last)),
    Clue("one cell", 60, "heading", "It is one cell, and stands above tasks.",
         lambda r: r.stands_between_codes),
    Clue("no ID", 50, "doubt", "The tasks have IDs, and it has none.", lambda r: r.facts.has_codes),
    Clue("names a station", 40, "heading", "It only names a station.",
         lambda r: r.is_alone and mentions(r.row.label,
         "station") and len(r.row.label.split()) < 3 and not r.is_last),
    Clue("listed", 30, "task", "It stands among the tasks, and is laid out like them.",
         lambda r: r.is_listed),
    Clue("only a label", 0, "doubt", "It has a label, and nothing else of a task."),
)
# fmt: on
NUMBERED_AHEAD: Clue[Any, RowKind] = Clue(
    "numbered in advance", 160, "note", "It is an empty row of the form, with only its number filled in."
)


def numbered_ahead(facts: RowFacts, keys: KeyColumns) -> list[int]:
    """Rows with an ID and nothing of their own. Without descriptions to go by, only several at the end."""
    has_names = 2 * sum(bool(row.name) for row in facts.rows if row.time) > sum(
        bool(row.time) for row in facts.rows
    )

    def is_blank(row: Row) -> bool:
        if row.time:
            return False
        has_time = row.time == 0 and not has_names
        has_words = row.time is None and any(_is_typed(row.cells.get(column)) for column in keys.times)
        return (
            facts.has_codes
            and facts.is_in_series(row)
            and not (row.name or row.links or has_time or has_words)
        )

    last = next((row.number for row in reversed(facts.rows) if row.time and facts.is_coded(row)), None)
    blank = (
        [row for row in facts.rows if is_blank(row) and not facts.is_named(row)] if last is not None else []
    )
    runs = (
        [row for _, row in run]
        for _, run in groupby(enumerate(blank), key=lambda each: each[1].number - each[0])
    )
    return [
        row.number
        for run in runs
        if len(run) > 1 and (has_names or run[0].number > (last or 0)) and _are_alike(run, keys)
        for row in run
    ]


def _is_typed(cell: Cell) -> bool:
    """And not what a formula shows for want of readings."""
    return not says_none(cell) and not (
        isinstance(cell, Unreadable) and not cell.is_formula and "REF" not in cell.text
    )


def _are_alike(rows: list[Row], keys: KeyColumns) -> bool:
    return len({tuple(each for each in row.cells.items() if each[0] != keys.id) for row in rows}) == 1
