"""Each task's rating, allowance, frequency and pieces, and those that are stated for the whole study."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from fractions import Fraction

from alb_xl.model.problems import Place
from alb_xl.reading.cells.factors import as_factor, how_to_write, is_valid, written_number
from alb_xl.reading.cells.headers import header_of
from alb_xl.reading.cells.text import number_like, says_none, text_of
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.notes import Notes, quoted

_ROWS_AROUND = 15


def read_factor(
    table: Block, column: int, role: str, ids: Mapping[int, str], notes: Notes
) -> dict[int, Fraction]:
    """By row, as a share or a count. Empty cells are left out."""
    cells = {r: c for r, c in merged_cells(table, column, ids).items() if number_like(c) or not says_none(c)}
    formats = table.grid.formats(
        column, [row for row, cell in cells.items() if isinstance(cell, int | float)]
    )
    written = {row: written_number(cell, "%" in formats.get(row, "")) for row, cell in cells.items()}
    largest = max((each[0] for each in written.values() if each and not each[1]), default=Fraction(0))
    values = {}
    for row, each in written.items():
        value = each and as_factor(role, *each, largest, table.headers[column].text)
        if isinstance(value, Fraction) and is_valid(role, value):
            values[row] = value
        else:
            is_date = isinstance(cells[row], datetime | timedelta)
            holds = (
                f"has become the date or time {text_of(cells[row])}"
                if is_date
                else f"is {quoted(text_of(cells[row]))}"
            )
            message = f"{quoted(table.headers[column].text)} of task {ids[row]} {holds}."
            notes.refuse(message, how_to_write(role), table.grid.place(row, column), ids[row])
    return values


def stated_around(table: Block, role: str, last_row: int) -> Iterator[tuple[Fraction, Place, bool]]:
    """A factor for the whole study: its value, its cell, and whether that is above the table."""
    grid = table.with_titles
    above = range(table.top - 1, table.top - _ROWS_AROUND, -1)
    for row in (*above, *range(last_row + 1, last_row + _ROWS_AROUND)):
        cells = grid.rows.get(row, {})
        for column, cell in cells.items():
            for label, own in re.findall(r"([^\d:=,;]+)[:=]? *(\d+(?:[.,]\d+)? ?%?)?", text_of(cell)[:200]):
                header = header_of(label.strip())
                if header.role != role or header.unit:
                    continue
                beside = [(row, c) for c in cells if column < c <= column + 3][:1] + [(row + 1, column)] * (
                    row + 1 < table.top
                )
                for at in [(row, column)] if own else beside:
                    is_percentage = not own and "%" in grid.formats(at[1], [at[0]])[at[0]]
                    if found := written_number(own or grid.cell(*at), is_percentage):
                        if is_valid(role, value := as_factor(role, *found, found[0], label)):
                            yield value, grid.place(*at), row < table.top
                        break
