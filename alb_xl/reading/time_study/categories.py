"""Whether each task adds value: from a column of words, from ticks, or from a time for each category."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from alb_xl.model.task import CATEGORIES, Category
from alb_xl.reading.cell_text import number_like, says_none, text_of
from alb_xl.reading.notes import Notes, listed, quoted
from alb_xl.reading.table.amounts import rough_amount
from alb_xl.reading.table.block import Block
from alb_xl.reading.table.headers import LABEL_ROLES
from alb_xl.reading.table.merged import merged_cells
from alb_xl.reading.vocabulary import means, mentions

_TAKE_THE_REST: tuple[Category, ...] = ("nva", "va")
_ROUNDING = Fraction(1, 100)


def category_of(text: str) -> Category | None:
    """Also of "VA (value added)"."""
    for form in (text, text.partition("(")[0]):
        if category := next((each for each in CATEGORIES if means(form, each)), None):
            return category
    return "nva" if means(text, "waste") else None


def category_column(table: Block, taken: Collection[int]) -> int | None:
    """By its cells, since a column headed Category may as well say Electrical or Mechanical."""
    for column in (*table.columns("category"), *table.columns(None, "task", *CATEGORIES)):
        texts = [text_of(cell) for cell in table.cells(column) if not says_none(cell)]
        found = [category_of(text) for text in texts if len(text) < 60 and not text.isdigit()]
        known = len(found) - found.count(None)
        if table.headers[column].role == "category":
            fits = 2 * known >= max(1, len(texts))
        else:
            fits = "va" in found and 5 * known >= 4 * len(texts) and max(map(len, texts)) > 1
        if fits and column not in taken:
            return column
    return None


def holds_marks(table: Block, column: int) -> bool:
    """Ticks such as x or 1, in place of times. Only a row that is no task may hold another number."""
    cells = ((row, table.grid.cell(row, column)) for row in table.rows)
    others = (row for row, cell in cells if number_like(cell) and rough_amount(cell) not in (0, 1))
    return all(_sums_up(table, row) for row in others)


def _sums_up(table: Block, row: int) -> bool:
    """It has no label where the tasks have one, or its label is that of a total or another figure."""
    labelled = table.columns(*LABEL_ROLES)
    labels = [text for column in labelled if (text := text_of(table.grid.cell(row, column)))]
    if not labels:
        return bool(labelled) or any(means(text_of(cell), "total") for cell in table.grid.rows[row].values())
    return all(mentions(text, "total") or means(text, "figure") for text in labels)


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
