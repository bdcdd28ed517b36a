"""The first rows of a table with the role of each column, and the roles that the user chose over them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import timedelta

from alb_xl.model.column_roles import (
    AS_FOUND,
    FOR_SEVERAL_COLUMNS,
    NAME_OF_ROLE,
    NAMED_AS,
    TAKEN_FOR,
    PreviewColumn,
    role_named,
)
from alb_xl.model.problems import Place
from alb_xl.reading.cells.headers import LINK_ROLES, WHOLE_TIMES, Header
from alb_xl.reading.cells.numbers import is_clock_format
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import squashed
from alb_xl.reading.find.shapes.views import FIRST_SPARE_COLUMN
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid

_ROWS = 5
_MOST_COLUMNS = 60


def preview_of(table: Block, roles: Mapping[int, str] | None = None) -> tuple[PreviewColumn, ...]:
    """Without `roles`, the headers alone say what the columns are."""
    roles = _by_headers(table) if roles is None else roles
    headers = Counter(squashed(header.shown) for header in table.headers.values())

    def shown_column(column: int) -> PreviewColumn:
        header, letter = " ".join(table.headers[column].shown.split()), table.letter(column)
        is_clear = squashed(header) and headers[squashed(header)] == 1 and not re.search("[=;]", header)
        name = header if is_clear else f"column {letter}" if squashed(letter) in headers else letter
        name = table.headers[column].stated_as or name
        cells = _first_cells(table, column)
        return PreviewColumn(letter, header, name, NAME_OF_ROLE[roles.get(column, "ignored")], cells)

    return tuple(map(shown_column, [c for c in table.headers if c < FIRST_SPARE_COLUMN][:_MOST_COLUMNS]))


def _first_cells(table: Block, column: int) -> tuple[str, ...]:
    """An open workbook gives a clock time as a part of a day, which nobody would recognise."""
    cells = {row: table.grid.cell(row, column) for row in table.rows[:_ROWS]}
    parts = {row: cell for row, cell in cells.items() if isinstance(cell, float) and 0 < cell < 1}
    for row, number_format in table.grid.formats(column, list(parts)).items():
        if is_clock_format(number_format):
            cells[row] = timedelta(seconds=round(parts[row] * 86_400, 3))
    return tuple(text_of(cell)[:100] for cell in cells.values())


def _by_headers(table: Block) -> dict[int, str]:
    """Columns that vie for one role are left for the user to choose from."""
    claims = Counter("time" if h.role in WHOLE_TIMES else h.role for h in table.headers.values())

    def role(header: Header) -> str:
        is_sure = (
            header.is_stated
            or header.role == "reading"
            or claims["time" if header.role in WHOLE_TIMES else header.role] == 1
        )
        return str(header.role) if is_sure and header.role in NAME_OF_ROLE else "note"

    return {column: role(header) for column, header in table.headers.items()}


def with_chosen_roles(grids: Sequence[Grid], stated: Mapping[str, str] | None) -> dict[str, str] | None:
    """`stated` with the drop-downs that were changed on a Check sheet. None if none was."""
    columns, is_changed = dict(stated or {}), False
    for grid in (grid for grid in grids if grid.result_kind == "Check"):
        for _, name, chosen, found in (shown := drop_downs(grid)):
            if chosen == found:
                continue
            is_changed, role = True, role_named(chosen)
            if role not in FOR_SEVERAL_COLUMNS:  # the role moves here, unless it was chosen twice
                moved = {each for _, each, now, before in shown if now == before}
                columns = {
                    n: text for n, text in columns.items() if not (n in moved and role_named(text) == role)
                }
            columns[name] = chosen
            if role in ("time", *LINK_ROLES):  # the others that show it still count
                columns |= {each: now for _, each, now, _ in shown if now == chosen}
    return columns if is_changed else None


def drop_downs(grid: Grid) -> list[tuple[Place, str, str, str]]:
    """For each column of the preview: its drop-down, its name, its role, and its role as found."""
    row_of = {text_of(cells.get(0)): row for row, cells in grid.rows.items()}
    if not {TAKEN_FOR, AS_FOUND, NAMED_AS} <= row_of.keys():
        return []
    chosen, found, names = (row_of[label] for label in (TAKEN_FOR, AS_FOUND, NAMED_AS))
    return [
        (
            grid.place(chosen, c),
            text_of(name),
            text_of(grid.cell(chosen, c)) or "Ignore",
            text_of(grid.cell(found, c)),
        )
        for c, name in grid.rows[names].items()
        if c
    ]
