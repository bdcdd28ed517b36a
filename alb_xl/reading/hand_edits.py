"""Reads back the line on a workbook's Balance sheet, for a rebalance or a check."""

import re
from collections.abc import Sequence
from dataclasses import replace

from alb_xl.model.earlier_result import POSTS_HEADER, EarlierResult, Placement, Typed
from alb_xl.reading.grid import Cell, Grid

Row = dict[str, Typed]  # by header
_OPTIONAL = (
    "Workplace",
    "Workplace as balanced",
    "Order",
    "Order as balanced",
    "Operators",
    "Name",
    "Staff as balanced",
    "Current station",
    "Leg",
)


def newest_sheet(grids: Sequence[Grid], kind: str) -> Grid | None:
    """Of several result sheets of a kind, the add-in numbers the newest highest."""

    def number_in_name(grid: Grid) -> int:
        number = re.fullmatch(rf"{kind} (\d+)", grid.name or "")
        return int(number[1]) if number else int(grid.name == kind)

    return max(
        reversed([grid for grid in grids if grid.result_kind == kind]), key=number_in_name, default=None
    )


def read_earlier_result(grids: Sequence[Grid]) -> EarlierResult | None:
    grid = newest_sheet(grids, "Balance")
    if grid is None or not (tasks := _table(grid, "Task", "As balanced", "Station")):
        return None
    stations = _table(grid, "Station", "Tasks")
    placements = {
        task: Placement(
            replace(row["Station"], as_balanced=row["As balanced"].text),
            _editable(row, "Workplace", "Workplace as balanced"),
            _editable(row, "Order", "Order as balanced"),
            row["Current station"].text or None if "Current station" in row else None,
            "Leg" in row and row["Leg"].text == "Return",
        )
        for task, row in tasks.items()
    }
    counts, names = (
        {
            name: cell
            for name, row in stations.items()
            if (cell := _editable(row, header, "Staff as balanced"))
        }
        for header in ("Operators", "Name")
    )
    return EarlierResult(grid.name or "", tuple(stations), placements, counts, names, _posts(grid))


def _posts(grid: Grid) -> dict[str, str]:
    """Two hidden columns list each person with their current station."""
    posts = {}
    for top, cells in grid.rows.items():
        if POSTS_HEADER in cells.values():
            column, row = next(at for at, cell in cells.items() if cell == POSTS_HEADER), top + 1
            while name := _text(grid.cell(row, column - 1)):
                posts[name], row = _text(grid.cell(row, column)), row + 1
            break
    return posts


def _editable(row: Row, header: str, header_as_balanced: str) -> Typed | None:
    if header not in row or header_as_balanced not in row:
        return row.get(header)
    return replace(row[header], as_balanced=row[header_as_balanced].text)


def _table(grid: Grid, *headers: str) -> dict[str, Row]:
    """The rows of the table that has these headers, by the text under the first of them."""
    for top, cells in grid.rows.items():
        columns = {cell: column for column, cell in reversed(list(cells.items())) if isinstance(cell, str)}
        if all(header in columns for header in headers):
            wanted = {header: columns[header] for header in (*headers, *_OPTIONAL) if header in columns}
            last = max(column for header, column in columns.items() if not header.endswith(" as balanced"))
            row, rows = top + 1, {}
            while (key := grid.cell(row, columns[headers[0]])) is not None and _fills_a_row(grid, row, last):
                rows[_text(key)] = {
                    header: Typed(_text(grid.cell(row, column)), grid.place(row, column))
                    for header, column in wanted.items()
                }
                row += 1
            return rows
    return {}


def _fills_a_row(grid: Grid, row: int, last_column: int) -> bool:
    """The heading of the next section stands alone; hidden workings lie beyond the last column."""
    return sum(column <= last_column for column in grid.rows[row]) > 1


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell).strip()
