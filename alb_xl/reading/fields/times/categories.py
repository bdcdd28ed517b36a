"""Whether each task adds value: from a column of words, from ticks, or from a time for each category."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from alb_xl.model.quantities import listed
from alb_xl.model.task import Category
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.cells.time_study_headers import category_of
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.notes import Notes, quoted

_TAKE_THE_REST: tuple[Category, ...] = ("nva", "va")
_ROUNDING = Fraction(1, 100)


def named_categories(table: Block, column: int, ids: Mapping[int, str], notes: Notes) -> dict[int, Category]:
    texts = {
        row: text_of(cell) for row, cell in merged_cells(table, column, ids).items() if not says_none(cell)
    }
    found = {row: category for row, text in texts.items() if (category := category_of(text))}
    if unknown := [row for row in texts if row not in found]:
        words = listed(dict.fromkeys(quoted(texts[row]) for row in unknown))
        message = (
            f"The category {words} is not known, so task {listed(ids[row] for row in unknown)} has none."
        )
        notes.warn(message, "Write VA, NNVA or NVA.", table.grid.place(unknown[0], column), ids[unknown[0]])
    return found


def marked_categories(
    table: Block, columns: Mapping[Category, int], ids: Mapping[int, str]
) -> dict[int, Category]:
    cells = ((row, name, table.grid.cell(row, column)) for name, column in columns.items() for row in ids)
    return {row: name for row, name, cell in cells if not says_none(cell) and text_of(cell) != "0"}


def split_time(
    parts: dict[Category, Fraction], time: Fraction, wholes: Collection[Fraction], walk: Fraction
) -> tuple[dict[str, Any], bool]:
    """The task's fields, and whether the parts add up to one of `wholes`, with or without the walk.

    `parts` has a key for each column. What is missing goes to the category that has no column.
    """
    total = sum(parts.values(), Fraction(0))

    def is_whole(amount: Fraction) -> bool:
        return any(abs(amount - whole) <= _ROUNDING * whole for whole in (time, *wholes))

    adds_up = is_whole(total)
    if not adds_up and walk and is_whole(total + walk):
        parts, adds_up = parts | {"nva": parts.get("nva", 0) + walk}, True
    elif not adds_up and total < time and (rest := [each for each in _TAKE_THE_REST if each not in parts]):
        parts, adds_up = parts | {rest[0]: time - total}, True
    parts = {name: part for name, part in parts.items() if part > 0}
    if len(parts) < 2:
        return {"category": next(iter(parts), None)}, adds_up or not parts
    scale = time / sum(parts.values())
    return {"category_times": {name: part * scale for name, part in parts.items()}}, adds_up
