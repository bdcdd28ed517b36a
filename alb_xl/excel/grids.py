"""The open workbook as grids, for the reader that also serves files."""

from collections.abc import Iterator
from functools import partial

import xlwings as xw

from alb_xl.excel import native
from alb_xl.excel.areas import Area, filled_values
from alb_xl.excel.number_formats import Translator
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.study import Study
from alb_xl.reading import limits
from alb_xl.reading.grid import Cell, Grid, SheetLayout, tidy
from alb_xl.reading.study import study_from_grids


def read_open_study(book: xw.Book, options: ReadingOptions) -> Study:
    sheets = native.sheets_of(book)
    limits.check_cells(sum(native.count_filled(sheet.used_range) for sheet in sheets))
    translator = Translator(book)
    return study_from_grids(book.name, [grid_of(sheet, translator) for sheet in sheets], options)


def grid_of(sheet: xw.Sheet, translator: Translator | None = None) -> Grid:
    rows: dict[int, dict[int, Cell]] = {}
    for row, column, value in sorted(filled_values(sheet), key=lambda cell: cell[:2]):
        if (cell := tidy(value)) is not None:
            rows.setdefault(row, {})[column] = cell
    hidden = not native.is_visible(sheet)
    number_format = partial(_number_format, sheet, translator or Translator(sheet.book))
    return Grid(sheet.name, rows, hidden, number_format, partial(_layout, sheet, rows))


def _number_format(sheet: xw.Sheet, translator: Translator, column: int, top: int, bottom: int) -> str | None:
    shared = Area(top, column, bottom, column).on(sheet).number_format
    return translator.in_english(shared) if shared else None


def _layout(sheet: xw.Sheet, rows: dict[int, dict[int, Cell]]) -> SheetLayout:
    if not rows:
        return SheetLayout()
    columns = {column for cells in rows.values() for column in cells}
    filled = Area(min(rows), min(columns), max(rows), max(columns))
    return SheetLayout(
        hidden_rows={row for area in _hidden(sheet, filled) for row in area.rows},
        hidden_columns={column for column in columns if Area(0, column, 0, column).on(sheet).width == 0},
        merged=[(area.top, area.left, area.bottom, area.right) for area in _merged(sheet, filled)],
        struck={
            (row, column)
            for area in _struck_out(sheet, filled)
            for row in area.rows
            for column in rows.get(row, ())
            if column in area.columns
        },
    )


def _hidden(sheet: xw.Sheet, area: Area) -> Iterator[Area]:
    """By halving, since xlwings' row_hidden asks Excel about each row in turn."""
    cells = area.on(sheet)
    if native.count_filled(cells, visible_only=True) == native.count_filled(cells):
        return
    if cells.height == 0:
        yield area
    elif area.top < area.bottom:
        for half in area.upper_and_lower():
            yield from _hidden(sheet, half)


def _struck_out(sheet: xw.Sheet, area: Area) -> Iterator[Area]:
    struck = native.is_struck_out(area.on(sheet))
    if struck:
        yield area
    elif struck is None and area.size > 1:
        for half in area.halves():
            yield from _struck_out(sheet, half)


def _merged(sheet: xw.Sheet, whole: Area) -> list[Area]:
    found: dict[Area, None] = {}
    unseen, last = [whole], None
    while unseen:
        area = unseen.pop()
        # merge_cells is False only where no cell is merged; for a mixture it is neither True nor False.
        if (last and last.holds(area)) or area.on(sheet).merge_cells is False:
            continue
        if area.size > 1:
            unseen += reversed(area.halves())
        else:
            last = Area.of(area.on(sheet).merge_area)
            found[last] = None
    return list(found)
