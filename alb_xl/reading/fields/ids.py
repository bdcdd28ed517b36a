"""Each task's ID: from its column, or else by counting the rows."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from alb_xl.reading import limits
from alb_xl.reading.cells.text import says_none, text_of, unreadable_words
from alb_xl.reading.columns.ids import LinkSample, id_texts, link_fit, numberings
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Unreadable
from alb_xl.reading.notes import Notes


def task_ids(
    table: Block, column: int | None, rows: Sequence[int], links: LinkSample, notes: Notes
) -> dict[int, str]:
    """By row. A task without a usable ID is reported, and goes by its row so that the rest can be checked."""
    limits.check_tasks(len(rows))
    if column is None:
        return _row_numbers(table, rows, links, notes)
    texts = id_texts(table, column, rows)
    ids = {}
    for row in rows:
        cell, place = table.grid.cell(row, column), table.grid.place(row, column)
        ids[row] = (
            texts[row] if row in texts and not isinstance(cell, Unreadable) else f"in {table.row_name(row)}"
        )
        if row not in texts:
            notes.refuse(
                f"The task in {table.row_name(row)} has no ID.", "Give it one, or clear the row.", place
            )
        elif isinstance(cell, Unreadable):
            holds, remedy = unreadable_words(cell)
            notes.refuse(f"The ID in {table.row_name(row)} is {holds}.", remedy, place)
        elif isinstance(cell, datetime | timedelta):
            message = f"The ID in {table.row_name(row)} has become a date or a time, {texts[row]}."
            notes.refuse(message, "Format the column as text and retype the ID.", place)
    return ids


def _row_numbers(table: Block, rows: Sequence[int], links: LinkSample, notes: Notes) -> dict[int, str]:
    from_one, of_sheet = numberings(rows)
    links = [(cell, row) for cell, row in links if not says_none(cell) and text_of(cell) != "0"]
    if link_fit(from_one, links).named < link_fit(of_sheet, links).named == len(links):
        message = "There is no ID column, and the links were read as the sheet's own row numbers."
        notes.warn(message, "Add an ID column.", table.corner)
        return of_sheet
    return from_one
