"""The ID column is the one whose values the links name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

from alb_xl.model.problems import Place, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import LABEL_ROLES
from alb_xl.reading.cells.link_cell import LinkCell
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import says_none, shown, text_of
from alb_xl.reading.clues import Clue, Clues
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes

_SAMPLE = 200
_MOST_CANDIDATES = 12
_CHOOSE = 'Choose with --id-column, or under "ID column" on the Study sheet.'
# A link cell with the row of its task, which a table of pairs does not give.
LinkSample = Sequence[tuple[Cell, int | None]]


@dataclass(frozen=True)
class LinkFit:
    """How well the links read with one column as the IDs."""

    named: int  # cells that name known tasks only, and not their own
    links: list[set[int]]  # the rows that each cell names


class _Candidates:
    """The columns that may hold the IDs, and how well the links fit each."""

    def __init__(self, table: Block, taken: set[int], timed: list[int], links: LinkSample) -> None:
        self._every_row, self._timed = table.rows, timed
        self.table = table = replace(table, rows=timed or table.rows)
        links = [(cell, row) for cell, row in links if not says_none(cell) and text_of(cell) != "0"]
        self.links = links[:: len(links) // _SAMPLE + 1]
        headed = [
            c for c in table.columns("id") + table.columns("task") if c not in taken and _is_codes(table, c)
        ]
        self.headed = sorted(headed, key=lambda column: not _is_distinct(table, column))
        others = [c for c in table.headers if c not in taken and c not in headed and _is_distinct(table, c)]
        self.others = sorted(others, key=lambda column: table.headers[column].role not in LABEL_ROLES)
        self.fit = cache(self._fit)

    def _fit(self, column: int) -> LinkFit:
        return link_fit(id_texts(self.table, column, self._every_row), self.links)

    @cached_property
    def best(self) -> int | None:
        """None if the links name the values of no column."""
        tried = (*self.headed[:_MOST_CANDIDATES], *self.others[:_MOST_CANDIDATES])
        return max((c for c in tried if self.fit(c).named), key=lambda c: self.fit(c).named, default=None)

    @cached_property
    def named_by_best(self) -> int:
        return 0 if self.best is None else self.fit(self.best).named

    @cached_property
    def named_by_number(self) -> int:
        return max(link_fit(numbers, self.links).named for numbers in numberings(self._timed))

    @property
    def rivals(self) -> list[int]:
        """Headed columns that the links fit as well as the best, with another meaning."""
        best = self.fit(self.best or 0)
        return [
            c
            for c in self.headed[:_MOST_CANDIDATES]
            if self.fit(c).named == best.named and self.fit(c) != best
        ]


_Choice = Literal["headed", "first", "best", "rows", "rows after all"]
_CLUES = Clues[_Candidates, _Choice](
    Clue(
        "ID header",
        90,
        "headed",
        "It is headed like IDs, and holds codes.",
        lambda c: c.headed and not c.links,
    ),
    Clue(
        "codes in front",
        85,
        "first",
        "The first column holds codes.",
        lambda c: not c.links and _has_codes_in_front(c),
    ),
    Clue(
        "nothing to go by",
        80,
        "rows",
        "No column is headed like IDs, and no link names one.",
        lambda c: not c.links,
    ),
    Clue(
        "all links fit",
        70,
        "headed",
        "It is headed like IDs, and every link names its values.",
        lambda c: len(c.headed) == 1 and c.fit(c.headed[0]).named == len(c.links),
    ),
    Clue(
        "links count rows",
        60,
        "rows after all",
        "The links name no column's values, but they fit the rows' numbers.",
        lambda c: (
            c.best is None
            and c.headed
            and c.named_by_number == len(c.links)
            and not any(map(_is_number, c.table.cells(c.headed[0])))
        ),
    ),
    Clue(
        "no better fit",
        50,
        "headed",
        "It is headed like IDs, and most links fit no other column.",
        lambda c: c.headed and c.best not in c.headed and 2 * c.named_by_best < len(c.links),
    ),
    Clue(
        "rows fit better",
        40,
        "rows",
        "The links fit the rows' numbers better than any column.",
        lambda c: not c.headed and (c.best is None or c.named_by_number > c.named_by_best),
    ),
    Clue("best fit", 10, "best", "The most links name its values."),
)


def id_column(table: Block, taken: set[int], timed: list[int], links: LinkSample, notes: Notes) -> int | None:
    """None means that the tasks go by their row numbers. Only the `timed` rows say what a column is like."""
    seen = _Candidates(table, taken, timed, links)
    clue = _CLUES.heaviest(seen)
    headed = next(iter(seen.headed), None)
    if clue.outcome == "best":
        _doubt_the_best(seen, seen.best or 0, notes)
        column = seen.best
    else:
        column = {"headed": headed, "first": min(table.headers)}.get(clue.outcome)
    if clue.outcome == "rows after all" and headed is not None:
        message = f"The links name no value of {table.label(headed)}, so they were read as row numbers."
        notes.warn(message, _CHOOSE, table.header_place(headed))
    notes.explain("The rows' numbers" if column is None else f"Column {table.label(column)}", "ID", clue)
    return column


def _doubt_the_best(seen: _Candidates, best: int, notes: Notes) -> None:
    table, headed = seen.table, seen.headed
    if seen.rivals and _is_distinct(table, seen.rivals[0]):
        message = f"The links may name the values of {listed(map(table.label, [best, *seen.rivals]), 'or')}."
        raise refusal(message, _CHOOSE, table.header_place(best))
    if headed and headed[0] != best and 2 * seen.fit(headed[0]).named >= len(seen.links):
        message = f"The IDs were read from {table.label(best)}: fewer links fit {table.label(headed[0])}."
        notes.warn(message, _CHOOSE, table.header_place(best))


def id_texts(table: Block, column: int, rows: Sequence[int]) -> dict[int, str]:
    """As their owner sees them, but 7.0 is 7 unless other IDs have decimals."""
    cells = {row: cell for row in rows if (cell := table.grid.cell(row, column)) is not None}
    formats = table.grid.formats(
        column, [row for row, cell in cells.items() if isinstance(cell, int | float)]
    )
    texts = {row: text for row, cell in cells.items() if (text := shown(cell, formats.get(row, "General")))}
    if table.is_own or any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", text) for text in texts.values()):
        return texts
    whole = {row: re.sub(r"^(\d+)[.,]0+$", r"\1", text) for row, text in texts.items()}
    return whole if len(set(whole.values())) == len(set(texts.values())) else texts


def numberings(rows: Sequence[int]) -> tuple[dict[int, str], dict[int, str]]:
    return {row: str(number) for number, row in enumerate(rows, 1)}, {row: str(row + 1) for row in rows}


def link_fit(ids: Mapping[int, str], links: LinkSample) -> LinkFit:
    names, row_of = Names(ids.values()), {text: row for row, text in ids.items()}
    named, rows = 0, []
    for cell, row in links:
        link = LinkCell(cell, Place(), None).read(names)
        link.read_date(names, dash_is_range=False)
        groups = (link.tasks, *link.dashed, *link.ranges, *(doubt.choices[0] for doubt in link.doubts))
        rows.append({row_of[task] for group in groups for task in group})
        named += bool(rows[-1]) and not link.unknown and row not in rows[-1]
    return LinkFit(named, rows)


def _is_number(cell: Cell) -> bool:
    return text_of(cell).isdigit()


def _is_distinct(table: Block, column: int) -> bool:
    return len(set(map(text_of, table.cells(column)))) > 0.6 * len(table.rows)


def _is_codes(table: Block, column: int) -> bool:
    """A header such as Task stands over IDs or over descriptions; only the values tell which."""
    texts = [text_of(cell) for cell in table.cells(column)]
    if table.headers[column].role == "id":
        return bool(texts) and (table.headers[column].exact or 2 * len(set(texts)) > len(texts))
    short = [text for text in texts if re.fullmatch(r"\S{1,20}|\S{1,12} (\d\S*|\S|[A-Z]{2,6})", text)]
    return 2 * len(set(short)) > len(texts) and (
        len(set(texts)) == len(texts) or any(re.search(r"\d|^.$", text) for text in short)
    )


def _has_codes_in_front(seen: _Candidates) -> bool:
    table, first = seen.table, min(seen.table.headers)
    return first in seen.others and table.headers[first].role is None and _is_codes(table, first)
