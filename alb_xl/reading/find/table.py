"""A table on a sheet: its headers, the rows under them, and the cells of a column."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from alb_xl.model.problems import Place, refusal
from alb_xl.model.quantities import listed
from alb_xl.reading.cells.headers import Header
from alb_xl.reading.cells.text import is_ruled
from alb_xl.reading.cells.vocabulary import same_words
from alb_xl.reading.grid import Cell, Grid, SheetLayout, address
from alb_xl.reading.notes import quoted

Kind = Literal["tasks", "pairs", "models", "changeovers"]
Headers = dict[int, Header]


@dataclass(eq=False)
class Block:
    """A header and the filled rows under it, down to the next table."""

    kind: Kind
    grid: Grid
    top: int
    header_row: int  # the lower one of two; the row above `top` if there is no header
    headers: Headers
    rows: list[int] = field(default_factory=list)
    repeated_headers: list[int] = field(default_factory=list)
    is_own: bool = False  # our Tasks sheet, as we lay it out
    assumed: tuple[str, str] | None = None  # the warning and its remedy, if the table had to be rearranged
    whole_sheet: Grid | None = None  # where `grid` holds only the range that the user has named

    @property
    def with_titles(self) -> Grid:
        """The grid with what stands around the table, which may give a unit or an allowance."""
        return self.grid if self.grid.source or not self.whole_sheet else self.whole_sheet

    def stated(self, *roles: str) -> list[int]:
        """The columns to which the user has given one of these roles, or else any role."""
        return [c for c, h in self.headers.items() if h.is_stated and (not roles or h.role in roles)]

    @cached_property
    def layout(self) -> SheetLayout:
        return self.grid.layout()

    @property
    def has_header(self) -> bool:
        return self.header_row >= self.top

    def columns(self, *roles: str | None) -> list[int]:
        """Whole phrases come before headers that only mention one."""
        found = [column for column, header in self.headers.items() if header.role in roles]
        return sorted(found, key=lambda column: not self.headers[column].exact)

    def cells(self, column: int) -> Sequence[Cell]:
        """All the column's filled cells, since the one that tells what it is may stand anywhere."""
        key = column, len(self.rows)  # a table gets its rows after its header
        if key not in self._cells:
            rows = self.grid.rows
            cells = (rows[row].get(column) for row in self.rows if row in rows)
            self._cells[key] = [cell for cell in cells if cell is not None and not is_ruled(cell)]
        return self._cells[key]

    @cached_property
    def _cells(self) -> dict[tuple[int, int], list[Cell]]:
        return {}

    def letter(self, column: int) -> str:
        return self.grid.column_name(max(self.header_row, self.top), column)

    def label(self, column: int) -> str:
        text = self.headers[column].shown
        return f"{self.letter(column)} {quoted(text)}" if text else self.letter(column)

    def row_name(self, row: int) -> str:
        return self.grid.row_name(row, min(self.headers))

    def row_names(self, rows: Iterable[int]) -> str:
        """Such as "row 3 and 4"."""
        names = [self.row_name(row).split() for row in rows]
        return f"{names[0][0]} {listed(number for _, number in names)}"

    def row_place(self, row: int) -> Place:
        return self.grid.place(row, min(self.headers.keys() & self.grid.rows[row].keys() or self.headers))

    def header_place(self, column: int) -> Place:
        return self.grid.place(max(self.header_row, self.top), column)

    @property
    def headed(self) -> list[int]:
        """The columns with a header, or all of them in a table without any."""
        return [column for column, header in self.headers.items() if header.text] or list(self.headers)

    @property
    def corner(self) -> Place:
        return self.grid.place(self.top, min(self.headed))

    def lies_in(self, other: "Block") -> bool:
        in_columns = self.grid is other.grid and self.headers.keys() <= other.headers.keys()
        return in_columns and self.top in (other.top, *other.rows)

    def extent(self, last_row: int) -> str:
        rows = [row for row in self.rows if row < last_row and self.grid.source] + [last_row]
        columns = self.headed if self.grid.source else [max(self.headed)]
        cells = [self.grid.on_sheet(row, column) for row in rows for column in columns]
        return f"{self.corner.cell}:{address(max(row for row, _ in cells), max(c for _, c in cells))}"


def merged_cells(table: Block, column: int, rows: Iterable[int]) -> dict[int, Cell]:
    """The column's cell in each of these rows. A merged cell holds for all its rows."""
    source: dict[int, int] = {}
    for top, left, bottom, _ in table.layout.merged:
        if left == column and top > table.header_row:
            lower = table.rows[bisect_right(table.rows, top) : bisect_right(table.rows, bottom)]
            source |= dict.fromkeys(lower, top)
    return {row: table.grid.cell(source.get(row, row), column) for row in rows}


def named_column(table: Block, name: str, what: str) -> int:
    """By its header, or else by its letter."""
    name = str(name).strip()
    headers = {column: header.shown for column, header in table.headers.items()}
    for found in (
        [column for column, text in headers.items() if text == name],
        [column for column, text in headers.items() if same_words(text, name)],
        [column for column, text in headers.items() if same_words(re.sub(r"[(\[].*", "", text), name)],
        [
            column
            for column in headers
            if table.letter(column).upper() == name.upper().removeprefix("COLUMN ")
        ],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            message = f"The {what} column {quoted(name)} may be {listed(map(table.label, found), 'or')}."
            raise refusal(message, "Name it by its letter.", table.corner)
    choices = listed(map(table.label, table.headed), "or", 20)
    raise refusal(
        f"There is no column {quoted(name)} for the {what}.", f"Choose from {choices}.", table.corner
    )
