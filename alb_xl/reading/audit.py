"""The last step: holds the tasks that were read against the cells of their sheet.

It shares none of the reader's verdicts on rows. It asks only which cells no task has used, and whether they
look like a task or like links. What does, and is not yet named in a message, gets a warning.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from alb_xl.model.problems import Problem
from alb_xl.model.quantities import listed
from alb_xl.model.task import Task
from alb_xl.reading.cells.headers import LABEL_ROLES, header_of
from alb_xl.reading.cells.id_shapes import shape_of
from alb_xl.reading.cells.link_evidence import LinkJudge
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import means, mentions
from alb_xl.reading.find.link_columns import column_evidence, may_head_links
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell, Grid
from alb_xl.reading.notes import quoted

_MOST_COLUMNS = 40
_ROWS_TO_A_HEADER = 50
_NEAR = (1, 2)  # columns from an ID to its time


@dataclass(frozen=True)
class Reading:
    """What the reader claims to have read."""

    table: Block
    tasks: Mapping[int, Task]  # by row
    label_column: int | None  # of the IDs, or of the descriptions where there are none
    time_columns: Sequence[int]
    used_columns: Collection[int]
    other_cells: Collection[tuple[Grid, int, int]]  # of links, models, other products and other task tables
    has_own_links: bool  # and not the order of the rows


@dataclass(frozen=True)
class _Stray:
    row: int
    column: int
    label: str
    is_alike: bool  # laid out like a task's row; otherwise it takes two such rows to look like tasks


def audit(reading: Reading, said: Sequence[Problem]) -> list[Problem]:
    """Warnings for all that may be lost. `said` are the problems and warnings so far."""
    return [*_unread_rows(reading, said), *_unread_columns(reading, said)]


def _unread_rows(reading: Reading, said: Sequence[Problem]) -> Iterator[Problem]:
    grid = reading.table.grid
    sheet = grid.source if grid.source and grid.source.is_turned == grid.is_turned else grid
    named = {each.place for each in said}
    told = {word for each in said for word in re.findall(r"(?:row|column) \w+", each.message)}
    strays = [
        stray
        for stray in _strays(reading, sheet)
        if not (stray.column == reading.label_column and sheet.row_name(stray.row, stray.column) in told)
        and not any(sheet.place(stray.row, c) in named for c in range(stray.column - 1, stray.column + 2))
    ]
    alike = {stray.row for stray in strays if stray.is_alike}
    strays = [stray for stray in strays if stray.is_alike or stray.row not in alike]
    strays.sort(key=lambda stray: (stray.column, stray.row))
    for _, run in groupby(enumerate(strays), key=lambda each: (each[1].column, each[1].row - each[0])):
        block = [stray for _, stray in run]
        if len(block) == 1 and not block[0].is_alike:
            continue
        first, last = (sheet.row_name(stray.row, stray.column) for stray in (block[0], block[-1]))
        what = f"{quoted(block[0].label)} in {first} has a time, but was not read as a task."
        if len(block) > 1:
            labels = listed(quoted(stray.label) for stray in block)
            what = f"{labels}, from {first} to {last}, have times, but were not read as tasks."
        remedy = "If that is work of this line, move it into the task table, under the same headers."
        yield Problem(what, remedy, sheet.place(block[0].row, block[0].column))


def _strays(reading: Reading, sheet: Grid) -> Iterator[_Stray]:
    """Unused cells in which a label such as the tasks have is followed by a time."""
    table, label_at = reading.table, reading.label_column
    labels = (
        {text_of(table.grid.cell(row, label_at)) for row in reading.tasks} if label_at is not None else set()
    )
    shapes = Counter(map(shape_of, labels))
    patterns = {shape for shape, count in shapes.items() if 4 * count >= len(labels)}
    times = {table.grid.cell(row, column) for row in reading.tasks for column in reading.time_columns}
    steps = [column - (label_at or 0) for column in reading.time_columns]
    for row, cells in _unused_cells(reading, sheet):
        for column, cell in cells.items():
            found = [step for step in (*steps, *_NEAR) if is_amount(cells.get(column + step))]
            if not found or shape_of(label := text_of(cell)) not in patterns:
                continue
            header = _header_over(sheet, row, column, table)
            if label in labels and (column != label_at or header or cells[column + found[0]] in times):
                continue  # it says more about a task that was read
            if is_amount(cell) and _is_no_id(reading, row, column, header, text_of(cells.get(column - 1))):
                continue
            if shape_of(label) or (found[0] in steps and not _is_figure(label, row, column, reading, sheet)):
                yield _Stray(row, column, label, found[0] in steps)
                if found[0] in steps:
                    break


def _is_no_id(reading: Reading, row: int, column: int, header: str, beside: str) -> bool:
    """Of a number: it stands beside the name of a figure, or under a header of something else."""
    table, is_elsewhere, role = reading.table, column != reading.label_column, header_of(header).role
    is_figure = means(beside, "figure") and (is_elsewhere or row < table.top)
    is_other = bool(header) and role not in LABEL_ROLES and (is_elsewhere or role == "station")
    return is_figure or is_other or (is_elsewhere and column in table.headed and row > table.top)


def _header_over(sheet: Grid, row: int, column: int, table: Block) -> str:
    """That of another table. Under a word such as Station, the numbers 1, 2 and 3 are not tasks."""
    for above in range(row - 1, max(row - _ROWS_TO_A_HEADER, -1), -1):
        cell = sheet.cell(above, column)
        if cell is None or (above == table.header_row and column in table.headed):
            break
        if not is_amount(cell) and shape_of(text_of(cell)) != shape_of(text_of(sheet.cell(row, column))):
            return (
                ""
                if any(map(is_amount, sheet.rows[above].values())) and above != table.header_row
                else text_of(cell)
            )
    return ""


def _is_figure(label: str, row: int, column: int, reading: Reading, sheet: Grid) -> bool:
    """Where tasks go by phrases, any label with a number looks like one, so its place must fit too."""
    if label.endswith(":") or mentions(label, "total") or any(means(label, k) for k in ("figure", "footer")):
        return True
    if column == reading.label_column:
        return row < reading.table.top - 1
    return sum(isinstance(sheet.cell(row + step, column), str) for step in (-1, 1)) == 0 or any(
        mentions(text_of(sheet.cell(row + step, column)), "figure") for step in range(-6, 7)
    )


def _unused_cells(reading: Reading, sheet: Grid) -> Iterator[tuple[int, Mapping[int, Cell]]]:
    table, grid = reading.table, reading.table.grid
    columns = {*table.headed, *reading.used_columns}
    rows = {*reading.tasks, *range(table.top, table.header_row + 1), *table.repeated_headers}
    used = {(row, column) for each, row, column in reading.other_cells if each is sheet}
    if sheet is not grid and grid.origin:
        used |= {grid.origin(row, column) for row in rows for column in columns}
        used |= {grid.origin(row, column) for each, row, column in reading.other_cells if each is grid}
        rows = set(range(table.top, table.header_row + 1))
        columns = {column for row in rows for column in sheet.rows.get(row, ())}
    for row, cells in sheet.rows.items():
        left = cells.keys() - columns if row in rows else cells.keys()
        if len(left) > 1:
            yield row, {c: cell for c, cell in cells.items() if c in left and (row, c) not in used}


def _unread_columns(reading: Reading, said: Sequence[Problem]) -> Iterator[Problem]:
    table, named = reading.table, {each.place for each in said}
    unused = [c for c, h in table.headers.items() if c not in reading.used_columns and may_head_links(h)]
    judge = LinkJudge({row: task.id for row, task in reading.tasks.items()})
    for column in unused[:_MOST_COLUMNS]:
        if not table.cells(column):
            continue
        found = column_evidence(table, column, judge)
        is_told = reading.has_own_links or table.header_place(column) in named
        if not (found.is_links if is_told else found.may_be_links):
            continue
        links = {frozenset((task.id, each)) for task in reading.tasks.values() for each in task.predecessors}
        if not reading.has_own_links or any(frozenset(link) not in links for link in found.links):
            yield Problem(
                f"Column {table.label(column)} seems to name other tasks, but was not read as links.",
                f"If it holds their predecessors, use --predecessor-column {table.letter(column)}, or move "
                "them into a column headed Predecessors.",
                table.header_place(column),
            )
