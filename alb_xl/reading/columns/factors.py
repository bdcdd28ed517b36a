"""Which columns hold a rating, an allowance, a frequency or pieces."""

from collections.abc import Collection

from alb_xl.reading.cells.factors import count_valid, how_to_write
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import number_like, says_none
from alb_xl.reading.cells.time_study_headers import FACTOR_ROLES, names_measure
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions
from alb_xl.reading.find.readings import holds_numbers
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes


def factor_columns(
    table: Block, taken: Collection[int], notes: Notes, *, is_study: bool
) -> dict[str, list[int]]:
    """Beside a plain time, a Rating of 1 to 5 rates something else. Beside readings it is a fault."""
    found = {}
    for role in FACTOR_ROLES:
        columns = []
        for column in (c for c in table.columns(role) if c not in taken):
            cells = _filled(table, column)
            valid = count_valid(cells, role, table.headers[column].text)
            if ((is_study or table.headers[column].is_stated) and holds_numbers(table, column)) or (
                valid and (is_study or valid >= len(cells) - 1)
            ):
                columns.append(column)
            elif cells:
                message = f"Column {table.label(column)} was not applied to the times: it holds no {role}."
                notes.warn(message, how_to_write(role), table.header_place(column))
        totals = [column for column in columns if mentions(table.headers[column].text, "total")]
        if columns:  # allowances for rest, needs and delays add up
            found[role] = totals[:1] or (columns if role == "allowance" else columns[:1])
    return found


def warn_unapplied(table: Block, role: str, taken: Collection[int], notes: Notes) -> None:
    """A header such as "Operator rating" only mentions a factor, but its cells could be one."""
    for column, header in table.headers.items():
        if column in taken or header.role not in (None, "task") or names_measure(header.text):
            continue
        cells = _filled(table, column) if loosely_mentions(header.text, role) else []
        has_effect = any(rough_amount(cell) != 1 for cell in cells)
        if has_effect and count_valid(cells, role, header.text) == len(cells):
            message = f"The times were not multiplied by {table.label(column)}."
            notes.warn(message, f"If they should be, head it {role.title()}.", table.header_place(column))


def _filled(table: Block, column: int) -> list[Cell]:
    return [cell for cell in table.cells(column) if number_like(cell) or not says_none(cell)]
