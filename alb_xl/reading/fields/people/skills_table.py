"""Finds the skills matrix, either way round. Here people are always its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from alb_xl.model.task import Task
from alb_xl.reading.cells.headers import TIME_ROLES, TODAY, header_of
from alb_xl.reading.cells.id_shapes import shape_of
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import is_tick, number_like, says_none, text_of
from alb_xl.reading.cells.vocabulary import loosely_means, means, mentions
from alb_xl.reading.fields.people.levels import Levels
from alb_xl.reading.fields.task_labels import TaskLabels
from alb_xl.reading.find.shapes.views import turned
from alb_xl.reading.grid import Cell, Grid
from alb_xl.reading.notes import Notes, quoted

_HEADER_ROWS = 12
_ABOUT_PEOPLE = (
    "absent",
    "attendance",
    "total",
    "figure",
    "footer",
    "count",
    "section",
    "speed",
    "skills",
    "worker",
)


@dataclass
class SkillsTable:
    grid: Grid
    top: int
    name_at: int
    tasks_of: dict[int, list[str]]  # by column
    is_by_groups: bool = False  # such as machine types
    rows: list[int] = field(default_factory=list)
    others: dict[int, str] = field(default_factory=dict)  # the headers of its other columns

    def column(self, *kinds: str) -> int | None:
        return next(
            (c for c, text in self.others.items() if any(loosely_means(text, k) for k in kinds)), None
        )

    @property
    def weight(self) -> tuple[int, bool]:
        corner = text_of(self.grid.cell(self.top, self.name_at))
        return len({tuple(tasks) for tasks in self.tasks_of.values()}), bool(mentions(corner, "worker"))


def find_skills(
    grids: Sequence[Grid], tasks: Sequence[Task], levels: Levels, faults: Notes
) -> SkillsTable | None:
    """The table whose headers name the most tasks."""
    labels, found = TaskLabels(tasks), []
    for grid in (_without(grid, levels) for grid in grids):
        for view in (grid, turned(grid)):
            found += [
                table for top in islice(view.rows, _HEADER_ROWS) if (table := _table_at(view, top, labels))
            ]
    if not found:
        return None
    table = max(found, key=lambda each: each.weight)
    table.rows = _people_rows(table, {task.id: task for task in tasks}, levels)
    _refuse_unknown_tasks(table, tasks, levels, faults)
    return table


def _without(grid: Grid, levels: Levels) -> Grid:
    rows = {
        row: {column: cell for column, cell in cells.items() if (grid.name, row, column) not in levels.cells}
        for row, cells in grid.rows.items()
    }
    return replace(grid, rows={row: cells for row, cells in rows.items() if cells})


def _table_at(grid: Grid, top: int, labels: TaskLabels) -> SkillsTable | None:
    texts = {column: text_of(cell) for column, cell in grid.rows[top].items()}
    named, is_by_groups = labels.of_all(list(texts.values()))
    tasks_of = {column: tasks for column, tasks in zip(texts, named, strict=True) if tasks}
    if not tasks_of:
        return None
    below = [row for row in grid.rows if row > top]
    first_task = min(tasks_of)
    left = sorted({column for row in below for column in grid.rows[row] if column < first_task})

    def is_for_names(column: int) -> tuple[bool, int]:
        header, cells = texts.get(column, ""), {grid.cell(row, column) for row in below} - {None}
        is_headed = (loosely_means(header, "worker") or bool(mentions(header, "name"))) and not mentions(
            header, "id"
        )
        return is_headed, sum(not number_like(cell) for cell in cells)

    if (name_at := max(left, key=is_for_names, default=None)) is None:
        return None
    names = [text for row in below if (text := text_of(grid.cell(row, name_at)))]
    is_of_tasks = 2 * sum(bool(labels.single(name)) for name in names) > len(names)
    if is_of_tasks and not (is_for_names(name_at)[0] or len(names) < len(tasks_of)):
        return None  # tasks against tasks, or people's numbers taken for IDs
    others = {column: text for column, text in texts.items() if column not in tasks_of and column != name_at}
    return SkillsTable(grid, top, name_at, tasks_of, is_by_groups, others=others)


def is_skill(cell: Cell, levels: Levels) -> bool:
    """Could the cell say how well someone does a task?"""
    text = text_of(cell)
    return (
        number_like(cell)
        or len(text) < 3
        or is_tick(cell)
        or says_none(cell)
        or means(text, "cannot")
        or bool(levels.named(text))
    )


def _people_rows(table: SkillsTable, tasks: dict[str, Task], levels: Levels) -> list[int]:
    """Not those that describe the tasks, add up the columns, or remark on them."""
    grid, rows = table.grid, list[int]()
    for row in (row for row in grid.rows if row > table.top):
        name = text_of(grid.cell(row, table.name_at))
        cells = {column: cell for column, cell in grid.rows[row].items() if column in table.tasks_of}
        is_attached = row - 1 == (rows[-1] if rows else table.top)
        role = header_of(name).role
        times = (rough_amount(cell) == float(tasks[table.tasks_of[c][0]].time) for c, cell in cells.items())
        is_of_tasks = (role in TIME_ROLES and bool(cells) and all(times)) or role in ("name", "least_level")
        is_sum = bool(mentions(name, "total") or mentions(name, "count")) or means(name, "mean")
        is_text = 2 * sum(is_skill(cell, levels) for cell in cells.values()) < len(cells)
        is_about = header_of(name).exact and len(name) > 3 and role not in TIME_ROLES
        if is_of_tasks or is_sum or is_about or (is_text and (role or not name or not rows)):
            continue
        if (cells and (name or is_attached)) or (name and is_attached and ":" not in name):
            rows.append(row)
    return rows


def _refuse_unknown_tasks(table: SkillsTable, tasks: Sequence[Task], levels: Levels, faults: Notes) -> None:
    """People may well know a machine that this line does not use."""
    shapes, first_task = {shape_of(task.id) for task in tasks} - {""}, min(table.tasks_of)
    for column, text in {} if table.is_by_groups else table.others.items():
        role = header_of(text).role if header_of(text).exact else None
        is_known = role in (TODAY, "station", "id", "name") or any(
            mentions(text, kind) for kind in _ABOUT_PEOPLE
        )
        cells = [cell for row in table.rows if (cell := table.grid.cell(row, column)) is not None]
        is_among = column > first_task
        is_like_task = (shape_of(text) in shapes and role != "id") or (is_among and not is_known)
        if is_like_task and cells and all(is_skill(cell, levels) for cell in cells):
            message = f"The skills matrix names {quoted(text)}, but there is no such task."
            faults.refuse(message, "Correct it, or add the task.", table.grid.place(table.top, column))
