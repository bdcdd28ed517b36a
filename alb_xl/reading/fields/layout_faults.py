"""Faults of a table's layout that show once its tasks are known."""

from collections.abc import Collection

from alb_xl.reading.cells.text import text_of
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted


def check_split_cells(table: Block, used: Collection[int], ids: dict[int, str], notes: Notes) -> None:
    """In a CSV, an unquoted 12,5 is two cells, and pushes the rest of its row past the last header."""
    if table.grid.separator is None or table.grid.source:
        return
    last = max(table.headed)
    for row, task in ids.items():
        cell = table.grid.cell(row, last + 1)
        if cell is not None and last + 1 not in used:
            message = f"Task {task} has {quoted(cell)} past the last header, so a cell may have been split."
            remedy = "Put quotation marks around cells that hold the separator, or head the column."
            place = table.grid.place(row, last + 1)
            if not (text_of(cell).isdigit() and table.grid.separator in ", "):
                notes.warn(message, remedy, place, task)
                return  # more likely a remark, so once is enough
            notes.refuse(message, remedy, place, task)


def check_parts(table: Block, ids: dict[int, str], before: dict[int, list[str]], notes: Notes) -> None:
    """A repeated header may start a new page, or another line. Links across it show that it is a page."""
    row_of = {task: row for row, task in ids.items()}
    for header in table.repeated_headers[:1]:
        links = ((row, row_of.get(task, row)) for row, tasks in before.items() for task in tasks)
        if not any(min(link) < header < max(link) for link in links):
            message = "The header is repeated here, and the rows under it were read as part of the same line."
            notes.warn(
                message, "Give another line a sheet of its own.", table.grid.place(header, min(table.headers))
            )
