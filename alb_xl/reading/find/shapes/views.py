"""A sheet's cells in another arrangement, which still names the cells that the user sees."""

from collections.abc import Callable, Mapping
from functools import cache

from alb_xl.reading.grid import Cell, Grid, SheetLayout

Rows = Mapping[int, Mapping[int, Cell]]
Origin = Callable[[int, int], tuple[int, int]]
FIRST_SPARE_COLUMN = 20_000  # beyond any sheet's last, for the columns that a view adds


def rearranged(source: Grid, rows: Rows, origin: Origin, *, turns: bool = False) -> Grid:
    """`origin` gives the source's row and column for each of ours."""

    def number_format(column: int, first_row: int, last_row: int) -> str | None:
        row, column = origin(first_row, column)
        return source.formats(column, [row])[row] if first_row == last_row else None

    return Grid(
        source.name,
        rows,
        source.hidden,
        number_format if source.number_format else None,
        cache(lambda: _layout(source.layout(), rows, origin, turns)),
        source.separator,
        source.is_cut_short,
        source,
        origin,
        source.is_turned != turns,
    )


def turned(source: Grid) -> Grid:
    """With its columns as rows."""
    rows: dict[int, dict[int, Cell]] = {}
    for row, cells in source.rows.items():
        for column, cell in cells.items():
            rows.setdefault(column, {})[row] = cell
    return rearranged(source, dict(sorted(rows.items())), lambda row, column: (column, row), turns=True)


def _layout(whole: SheetLayout, rows: Rows, origin: Origin, turns: bool) -> SheetLayout:
    origins = {(row, column): origin(row, column) for row, cells in rows.items() for column in cells}
    shown = [
        cell
        for cell, (row, column) in origins.items()
        if row not in whole.hidden_rows and column not in whole.hidden_columns
    ]
    ours = {theirs: cell for cell, theirs in origins.items()}
    merged = []
    for top, left, bottom, right in whole.merged:
        if corner := ours.get((top, left)):
            down, across = (right - left, bottom - top) if turns else (bottom - top, right - left)
            merged.append((*corner, corner[0] + down, corner[1] + across))
    return SheetLayout(
        rows.keys() - {row for row, _ in shown},
        {column for _, column in origins} - {column for _, column in shown},
        merged,
        {ours[cell] for cell in whole.struck if cell in ours},
    )
