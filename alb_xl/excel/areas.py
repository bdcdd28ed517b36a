"""Rectangles of an open sheet, read in few calls however far its formatting reaches."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import xlwings as xw

from alb_xl.excel import native
from alb_xl.reading.grid import address, column_number

Filled = tuple[int, int, Any]  # row, column and content; they come in no particular order
_CORNERS = re.compile(r"\$([A-Z]+)\$(\d+)(?::\$([A-Z]+)\$(\d+))?")
_CELLS_A_CALL = 100_000  # well within what one Apple event carries


@dataclass(frozen=True)
class Area:
    """Zero-based, ends included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, cells: xw.Range) -> Self:
        """From its address, which takes one call. Whole rows or columns have a shorter one, and take more."""
        if corners := _CORNERS.fullmatch(cells.address):
            left, top, right, bottom = corners.groups()
            return cls(
                int(top) - 1, column_number(left), int(bottom or top) - 1, column_number(right or left)
            )
        top, left, (height, width) = cells.row - 1, cells.column - 1, cells.shape
        return cls(top, left, top + height - 1, left + width - 1)

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def on(self, sheet: xw.Sheet) -> xw.Range:
        return sheet.range(f"{address(self.top, self.left)}:{address(self.bottom, self.right)}")

    def holds(self, other: Self) -> bool:
        rows = self.top <= other.top and other.bottom <= self.bottom
        return rows and self.left <= other.left and other.right <= self.right

    def upper_and_lower(self) -> tuple[Self, Self]:
        middle = (self.top + self.bottom) // 2
        return replace(self, bottom=middle), replace(self, top=middle + 1)

    def left_and_right(self) -> tuple[Self, Self]:
        middle = (self.left + self.right) // 2
        return replace(self, right=middle), replace(self, left=middle + 1)

    def halves(self) -> tuple[Self, Self]:
        is_tall = self.bottom - self.top >= self.right - self.left
        return self.upper_and_lower() if is_tall else self.left_and_right()


def filled_values(sheet: xw.Sheet) -> Iterator[Filled]:
    for area in _worth_reading(sheet, Area.of(sheet.used_range)):
        yield from _values(sheet, area)


def first_cell(sheet: xw.Sheet) -> Any:
    return next((content for _, _, content in _values(sheet, Area(0, 0, 0, 0))), None)


def filled_formulas(sheet: xw.Sheet) -> Iterator[Filled]:
    for area in _worth_reading(sheet, Area.of(sheet.used_range)):
        yield from _filled(area, native.formulas(area.on(sheet)))


def _values(sheet: xw.Sheet, area: Area) -> Iterator[Filled]:
    """Halves the area until each cell that spoils a block stands alone."""
    cells = area.on(sheet)
    errors = native.count_unreadable(cells)
    if errors == area.size:
        yield from ((row, column, native.SOME_ERROR) for row in area.rows for column in area.columns)
    elif errors == 0 and (rows := _block(cells)) is not None:
        yield from _filled(area, rows)
    elif area.size == 1:
        yield area.top, area.left, native.BAD_DATE
    else:
        # Such cells tend to run down a column.
        for half in area.left_and_right() if area.left < area.right else area.upper_and_lower():
            yield from _values(sheet, half)


def _block(cells: xw.Range) -> list[list[Any]] | None:
    """None where a date is out of range."""
    try:
        return native.values(cells)
    except Exception:  # Excel, pywin32 and appscript each have their own error for it
        if native.count_beyond_calendar(cells):
            return None
        raise


def _filled(area: Area, rows: list[list[Any]]) -> Iterator[Filled]:
    """Strict, so that a short answer from Excel fails rather than shifts the cells."""
    for row, contents in zip(area.rows, rows, strict=True):
        for column, content in zip(area.columns, contents, strict=True):
            if content is not None and content != "":
                yield row, column, content


def _worth_reading(sheet: xw.Sheet, area: Area) -> Iterator[Area]:
    if area.size <= _CELLS_A_CALL:
        yield area
        return
    for half in area.halves():
        if native.count_filled(half.on(sheet)):
            yield from _worth_reading(sheet, half)
