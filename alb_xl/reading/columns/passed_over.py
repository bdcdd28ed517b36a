"""Warns of each column whose header we know, but which was not read as that header says."""

from collections.abc import Collection

from alb_xl.model.columns import COLUMN_OF, NOTE_PREFIX
from alb_xl.model.quantities import listed
from alb_xl.model.task import CATEGORIES
from alb_xl.reading.cells.headers import LABEL_ROLES, WHOLE_TIMES
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import says_none
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes

_BIND_NOTHING = (None, "note", "ignored", *LABEL_ROLES)
_PARTS_OF_A_TIME = ("machine_time", "walk_time", "manual_time", *CATEGORIES)


def warn_passed_over(table: Block, settled: Collection[int], rows: Collection[int], notes: Notes) -> None:
    """`settled` are the columns that were used, or that follow from those. `rows` are the tasks'."""
    said = [*notes.problems, *notes.warnings]
    by_advice: dict[str, list[int]] = {}
    for column, header in table.headers.items():
        if header.role in _BIND_NOTHING or not header.exact or column in settled:
            continue
        label, place = table.label(column), table.header_place(column)
        if any(each.place == place or label in each.message for each in said):
            continue
        cells = [cell for row in rows if not says_none(cell := table.grid.cell(row, column))]
        # In several languages, "Observations" over words are remarks.
        if cells and (header.role != "reading" or any(map(is_amount, cells))):
            by_advice.setdefault(_advice(str(header.role)), []).append(column)
    for advice, columns in by_advice.items():
        labels = listed(map(table.label, columns))
        subject = f"The columns {labels} are" if columns[1:] else f"Column {labels} is"
        notes.warn(
            f"{subject} kept only as a note, with no effect on the line.",
            f'{advice} If it is a note, head it "{NOTE_PREFIX}{table.headers[columns[0]].text}".',
            table.header_place(columns[0]),
        )


def _advice(role: str) -> str:
    if role in _PARTS_OF_A_TIME:
        return "If it holds times, put their unit in its header."
    if role in (*WHOLE_TIMES, "reading"):
        return "If it holds the task times, name it as the time column (--time-column)."
    if role == "option":
        return "To use it, add a Take rate column."
    if role in COLUMN_OF:
        return f"To use it, keep one such column and correct its cells. {COLUMN_OF[role].help}"
    return "To use it, keep one such column and correct its cells."
