"""A project planner's summary rows, which only stand for the deeper rows under them."""

import re
from collections.abc import Iterator

from alb_xl.reading.cells.numbers import matches
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import means
from alb_xl.reading.columns.keys import KeyColumns
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes
from alb_xl.reading.rows.facts import Row

Summaries = dict[int, list[int]]  # for each summary's row, the rows of the tasks under it
_DEEPEST = 20


def summary_rows(table: Block, keys: KeyColumns, rows: list[Row], notes: Notes) -> Summaries:
    """A header such as "Outline level" settles it. Indents and dotted IDs need sums that agree."""
    by_number = {row.number: row for row in rows}
    for levels, is_stated in _outlines(table, keys, rows):
        under = _rows_under(levels)
        agreeing = [row for row, tasks in under.items() if _is_sum(by_number, row, tasks)]
        if not under or not (is_stated or 2 * len(agreeing) > len(under)):
            continue
        if timed := [row for row in under if by_number[row].fills_time]:
            notes.warn(
                "A summary row only holds the sum of other rows, so it is no task. These were left out: "
                f"{table.row_names(timed)}.",
                "If one is work of its own, give it the same level as the rows under it.",
                table.row_place(timed[0]),
            )
        return under
    return {}


def _outlines(table: Block, keys: KeyColumns, rows: list[Row]) -> Iterator[tuple[dict[int, int], bool]]:
    """Each row's level by every sign that the table has, and whether a header states that it is one."""

    def texts(column: int) -> dict[int, str]:
        return {row.number: text for row in rows if (text := text_of(row.cells.get(column)))}

    def headed(kind: str) -> list[int]:
        return [column for column, header in table.headers.items() if means(header.text, kind)]

    for column in headed("outline") + headed("level"):
        levels = {row: int(text) for row, text in texts(column).items() if re.fullmatch(r"\d{1,2}", text)}
        yield levels, column in headed("outline")
    for column in headed("outline_number"):
        yield _dotted_levels(texts(column)), True
    for column in headed("summary"):
        yield {row.number: int(not means(text_of(row.cells.get(column)), "yes")) for row in rows}, True
    if table.is_own:
        return
    if any("." in row.id for row in rows):
        yield _dotted_levels({row.number: row.id for row in rows if row.id}), False
    for at in (keys.name, keys.id):
        cells = {row.number: row.cells.get(at) for row in rows} if at is not None else {}
        indents = {row: len(c) - len(c.lstrip()) for row, c in cells.items() if isinstance(c, str)}
        if sum(indent > 1 for indent in indents.values()) > 1:
            yield indents, False


def _dotted_levels(numbers: dict[int, str]) -> dict[int, int]:
    """2.1 is one deeper than 2 or 2.0, if that stands above it."""
    levels: dict[int, int] = {}
    level_of: dict[str, int] = {}
    for row, number in numbers.items():
        number = number.removesuffix(".0").rstrip(".")
        levels[row] = level_of[number] = level_of.get(number.rpartition(".")[0], -1) + 1
    return levels


def _rows_under(levels: dict[int, int]) -> Summaries:
    under: Summaries = {}
    above: list[int] = []
    for row, level in levels.items():
        above = [each for each in above[-_DEEPEST:] if levels[each] < level]
        for each in above:
            under.setdefault(each, []).append(row)
        above.append(row)
    return {summary: [row for row in rows if row not in under] for summary, rows in under.items()}


def _is_sum(rows: dict[int, Row], summary: int, tasks: list[int]) -> bool:
    total = sum(rows[row].time or 0 for row in tasks)
    return not rows[summary].fills_time or matches(rows[summary].time, total)
