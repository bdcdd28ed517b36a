"""Draws in cells: boxes are merged cells and lines are borders.

Unlike a picture, cells can be searched, print sharply, show every script and cost almost nothing to write.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from alb_xl.sheets.book import Sheet, storable
from alb_xl.sheets.precedence.wiring import Area
from alb_xl.sheets.styles import Style

_LARGEST_CELL = 400  # pixels; Excel's rows end at 545
_SOLID, _DASHED = 1, 3  # kinds of border
_BLANK = Style()


class Canvas:
    """A grid from `first_row` and column B on, with a boundary wherever an area has an edge."""

    def __init__(self, sheet: Sheet, first_row: int, areas: Iterable[Area]) -> None:
        self._sheet = sheet
        lefts, tops, rights, bottoms = zip(*areas, strict=True)
        self.columns = _boundaries({*lefts, *rights}, 1)
        self.rows = _boundaries({*tops, *bottoms}, first_row)
        for left, right in pairwise(self.columns):
            sheet.worksheet.set_column_pixels(self.columns[left], self.columns[left], right - left)
        for top, bottom in pairwise(self.rows):
            # XlsxWriter leaves out a height of exactly 15 points, and Excel then fits the row to its text.
            sheet.worksheet.set_row(self.rows[top], (bottom - top) * 0.75 + 0.01)

    def lines(self, lines: Iterable[tuple[Area, str, bool]]) -> None:
        """Each is level or upright, has a colour, and may be dashed."""
        borders: dict[tuple[int, int], dict[str, str | int]] = defaultdict(dict)
        for area, colour, is_dashed in lines:
            kind = _DASHED if is_dashed else _SOLID
            row, column, end_row, end_column = self._cells(area)
            for each in range(column, end_column):
                borders[row, each].update(top=kind, top_color=colour)
            for each in range(row, end_row):
                borders[each, column].update(left=kind, left_color=colour)
        for (row, column), sides in borders.items():
            self._sheet.put(row, column, None, _BLANK.but(**sides))

    def text(self, area: Area, style: Style, parts: list[tuple[str, Style]]) -> None:
        """Merges the area. Of several parts each has its own font."""
        row, column, end_row, end_column = self._cells(area)
        self._sheet.merge(row, column, end_row - 1, end_column - 1, style)
        if len(parts) == 1:
            self._sheet.put(row, column, parts[0][0], style)
            return
        book = self._sheet.book
        runs = [each for text, font in parts for each in (book.format(font), storable(text))]
        self._sheet.worksheet.write_rich_string(row, column, *runs, book.format(style))

    def _cells(self, area: Area) -> tuple[int, int, int, int]:
        return self.rows[area.top], self.columns[area.left], self.rows[area.bottom], self.columns[area.right]


def _boundaries(edges: set[int], first: int) -> dict[int, int]:
    """The row or column that starts at each pixel."""
    pixels = [each for start, end in pairwise(sorted(edges)) for each in range(start, end, _LARGEST_CELL)]
    return {pixel: number for number, pixel in enumerate([*pixels, max(edges)], first)}
