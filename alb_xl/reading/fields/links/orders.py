"""A column that gives each task's step or station on a line that has run."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from alb_xl.reading.cells.text import says_none, says_not_known, shown
from alb_xl.reading.find.table import Block, merged_cells
from alb_xl.reading.notes import Notes, quoted

# Letters after the number, as in 3L or 3a, are left out. Equal steps free no task, so that is safe.
_STEP = re.compile(r"(\D*?)(\d{1,15})(?:[.,](\d{1,15}))?\D{0,3}")
Step = tuple[Fraction, int]


def steps_in(table: Block, column: int, rows: Sequence[int], notes: Notes) -> list[Step | None]:
    """None where a cell says nothing."""
    cells = merged_cells(table, column, rows)
    formats = table.grid.formats(column, [row for row, cell in cells.items() if isinstance(cell, float)])
    texts = {
        row: shown(cell, formats.get(row, "General"))
        for row, cell in cells.items()
        if not (says_none(cell) or says_not_known(cell) or cell in (0, "0"))
    }
    parts = {row: found for row, text in texts.items() if (found := _STEP.fullmatch(text))}
    prefixes = Counter(_prefix(each) for each in parts.values() if _prefix(each))
    usual = ("", *(prefix for prefix, _ in prefixes.most_common(1)))
    for row in texts:
        if row not in parts or _prefix(parts[row]) not in usual:
            notes.refuse(
                f"{quoted(texts[row])} in {table.label(column)} does not say how early the task was done.",
                "Give the number of its step or station, such as 3 or ST03, or leave the cell empty.",
                table.grid.place(row, column),
            )
    decimals = {each[3] for each in parts.values() if each[3]}
    is_outline = len(set(map(len, decimals))) > 1 and any(each.endswith("0") for each in decimals if each[1:])
    return [_step(parts[row], is_outline) if row in parts else None for row in rows]


def _prefix(step: re.Match[str]) -> str:
    return step[1].strip(" .#").casefold()


def _step(step: re.Match[str], is_outline: bool) -> Step:
    """In an outline 1.10 comes after 1.9."""
    whole, decimals = step[2], step[3] or "0"
    return (Fraction(whole), int(decimals)) if is_outline else (Fraction(f"{whole}.{decimals}"), 0)
