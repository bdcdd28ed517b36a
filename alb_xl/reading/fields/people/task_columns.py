"""The task columns of the group "people" in model/columns.py. Their faults wait for their setting."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from alb_xl.model.columns import Column
from alb_xl.model.problems import Problem
from alb_xl.model.task import workplace_labels
from alb_xl.reading.cells.headers import PEOPLE_COLUMNS
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.vocabulary import means
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import quoted

_REMEDIES = {
    "side": "Write L or R, or leave the cell empty for either side.",
    "count": "Give a whole number such as 2, or leave the cell empty for one person.",
    "workplaces": "Write L or R, or the number of a position.",
    "order": "Give a number.",
}
Value = str | float | list[str] | None


@dataclass
class PeopleColumns:
    """A column with a fault is not read. It travels with the tasks as a note, so nothing of it is lost."""

    of_field: dict[str, int] = field(default_factory=dict)
    values: dict[str, dict[int, Value]] = field(default_factory=dict)  # by field and row
    faults: dict[str, list[Problem]] = field(default_factory=dict)


def people_columns(table: Block, taken: Collection[int], ids: Mapping[int, str]) -> PeopleColumns:
    found = PeopleColumns()
    for about in PEOPLE_COLUMNS:
        for column in [c for c in table.columns(about.field) if c not in taken and table.cells(c)][:1]:
            values, faults = {}, []
            for row, cell in merged_cells(table, column, ids).items():
                try:
                    values[row] = _value(about, cell)
                except ValueError:
                    message = f"{quoted(table.headers[column].text)} of task {ids[row]} is {quoted(cell)}."
                    faults.append(
                        Problem(message, _REMEDIES[about.kind], table.grid.place(row, column), ids[row])
                    )
            if faults:
                found.faults[about.field] = faults
            else:
                found.of_field[about.field], found.values[about.field] = column, values
    return found


def _value(about: Column, cell: Cell) -> Value:
    """Raises ValueError."""
    text = text_of(cell)
    if says_none(cell):
        return None
    if about.kind == "side":
        return side_of(text)
    if about.kind == "workplaces":
        labels = (
            (text,)
            if means(text, "left") or means(text, "right")
            else workplace_labels(text.removesuffix(".0"))
        )
        return [each if each.isdigit() else side_of(each) or "" for each in labels]
    if about.kind == "order":
        if (order := rough_amount(cell)) is None:
            raise ValueError(text)
        return order
    if about.kind != "count":
        return text
    if (count := rough_amount(cell)) is None or count < 1 or not count.is_integer():
        raise ValueError(text)
    return int(count)


def side_of(text: str) -> str | None:
    """L, R, or None for either. Raises ValueError."""
    for kind, side in (("either", None), ("left", "L"), ("right", "R")):
        if means(text, kind):
            return side
    raise ValueError(text)
