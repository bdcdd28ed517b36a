"""One sheet's cells, whether they came from a file or from an open workbook.

A builder calls `Grid.from_rows` once a worksheet, in the workbook's order, hidden sheets too. It must supply:

- `name`, and `rows` of values with the zero-based `top` and `left` of their corner (the used range will do).
- Values as the workbook holds them: None, text, numbers (7.0 for 7 is fine), booleans, datetimes for dates,
  and day fractions, `time` or `timedelta` for clock times.
- Error cells as their text, such as "#REF!". As None they look empty, and a broken predecessor cell
  would pass for "no predecessors".
- `hidden`, for a sheet that the user cannot see.
- `number_format(column, first_row, last_row)`: the format that these cells share, or None if they differ,
  in English codes, as a file stores it. Only the format tells a clock time from a small number, or the ID
  1.10 from 1.1. It is asked for a few columns only, and once each where the column has one format.

It may supply `layout`, which is called for the sheets that hold a task table and for no others. Without it,
hidden and struck-out rows are read without a warning, and the lower cells of a merged range look empty.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, Self

from alb_xl.model.problems import Place
from alb_xl.model.result_marker import marked_kind


@dataclass(frozen=True)
class Unreadable:
    """An error value such as #REF!, or a formula whose result the file does not store."""

    text: str

    @property
    def is_formula(self) -> bool:
        return self.text.startswith("=")

    def __str__(self) -> str:
        return self.text


Cell = str | int | float | bool | datetime | timedelta | Unreadable | None
NumberFormat = Callable[[int, int, int], str | None]

_ERROR = re.compile(
    r"#(N/A|N/D|NV|YOK|(NAME|NOM|NOME|AD|¿NOMBRE)\?|GETTING_DATA|¡?(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|FIELD"
    r"|BLOCKED|CONNECT|BUSY|UNKNOWN|BEZUG|WERT|ZAHL|VALEUR|VALOR|NOMBRE|BAŞV|DEĞER)!)"
)
_NO_CELLS: Mapping[int, Cell] = {}


@dataclass(frozen=True)
class SheetLayout:
    """Zero-based. A merged range is (top, left, bottom, right), ends included. Filtered rows are hidden."""

    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    merged: Sequence[tuple[int, int, int, int]] = ()
    struck: Collection[tuple[int, int]] = ()  # the row and column of each cell whose text is struck out


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows[row][column]` holds the filled cells only, zero-based and in order. A text file has no name."""

    name: str | None
    rows: Mapping[int, Mapping[int, Cell]]
    hidden: bool = False
    number_format: NumberFormat | None = field(default=None, repr=False)
    layout: Callable[[], SheetLayout] = field(default=SheetLayout, repr=False)
    separator: str | None = None  # of a text file
    is_cut_short: bool = False  # it has more rows than any table may have, and the rest was not read
    # A grid that the reader has rearranged knows where each of its cells came from.
    source: "Grid | None" = field(default=None, repr=False)
    origin: Callable[[int, int], tuple[int, int]] | None = field(default=None, repr=False)
    is_turned: bool = False  # its rows are the sheet's columns

    @classmethod
    def from_rows(
        cls,
        name: str | None,
        rows: Iterable[Iterable[Any]],
        *,
        top: int = 0,
        left: int = 0,
        hidden: bool = False,
        number_format: NumberFormat | None = None,
        layout: Callable[[], SheetLayout] = SheetLayout,
        separator: str | None = None,
    ) -> Self:
        filled = {}
        for row, values in enumerate(rows, top):
            cells = ((column, tidy(value)) for column, value in enumerate(values, left) if value is not None)
            if kept := {column: cell for column, cell in cells if cell is not None}:
                filled[row] = kept
        return cls(name, filled, hidden, number_format, layout, separator)

    def cell(self, row: int, column: int) -> Cell:
        return self.rows.get(row, _NO_CELLS).get(column)

    def on_sheet(self, row: int, column: int) -> tuple[int, int]:
        """The row and column where the user sees this cell."""
        return (
            self.source.on_sheet(*self.origin(row, column)) if self.source and self.origin else (row, column)
        )

    def place(self, row: int, column: int) -> Place:
        return Place(self.name, address(*self.on_sheet(row, column)))

    def row_name(self, row: int, column: int) -> str:
        """Such as "row 7", or "column G" where the tasks run across the sheet."""
        row, column = self.on_sheet(row, column)
        return f"column {column_letters(column)}" if self.is_turned else f"row {row + 1}"

    def column_name(self, row: int, column: int) -> str:
        """Such as "C", or "row 3" where the tasks run across the sheet."""
        row, column = self.on_sheet(row, column)
        return f"row {row + 1}" if self.is_turned else column_letters(column)

    @cached_property
    def result_kind(self) -> str | None:
        """Which of our result sheets this is, such as "Balance"; None for any other sheet."""
        return marked_kind(self.cell(0, 0))

    def formats(self, column: int, rows: Sequence[int]) -> dict[int, str]:
        """The number format of each of these ascending rows, by halving until a stretch has only one."""
        if not rows or self.number_format is None:
            return dict.fromkeys(rows, "General")
        shared = self.number_format(column, rows[0], rows[-1])
        if shared is not None or len(rows) == 1:
            return dict.fromkeys(rows, shared or "General")
        half = len(rows) // 2
        return self.formats(column, rows[:half]) | self.formats(column, rows[half:])


def tidy(value: Any) -> Cell:
    """One form for each kind of value: blank text is None, 7.0 is 7, a time of day is a timedelta."""
    if isinstance(value, str):
        if not value or value.isspace():
            return None
        return Unreadable(value) if value[0] == "#" and _ERROR.fullmatch(value) else value
    if isinstance(value, float | Decimal):
        if not math.isfinite(number := float(value)):
            return Unreadable("#NUM!")
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    if isinstance(value, time):
        return datetime.combine(date.min, value, tzinfo=None) - datetime.min
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    return value if value is None or isinstance(value, int | timedelta | Unreadable) else tidy(str(value))


@cache
def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(ord("A") + letter) + letters, column - 1
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def column_number(letters: str) -> int:
    return (
        sum(
            (ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper()))
        )
        - 1
    )
