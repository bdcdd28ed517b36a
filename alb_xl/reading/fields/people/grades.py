"""A list of people with a grade each, in place of a matrix. A grade allows what asks for no more."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, takewhile

from alb_xl.model.task import Task
from alb_xl.reading.cells.text import text_of
from alb_xl.reading.cells.vocabulary import loosely_means, mentions
from alb_xl.reading.fields.people.levels import Levels, speed_in
from alb_xl.reading.fields.people.skills_table import SkillsTable
from alb_xl.reading.find.header_rows import row_texts
from alb_xl.reading.find.people_sheets import heads_names
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import Notes, quoted

_HEADER_ROWS = 12
_ADD_ORDER = "To give their order, add a table headed Level and Speed, from the lowest grade up."


def find_grades(grids: Sequence[Grid]) -> SkillsTable | None:
    for grid in grids:
        for top in islice(grid.rows, _HEADER_ROWS):
            texts = row_texts(grid, top)
            people = [c for c, text in texts.items() if heads_names(text)]
            rows = list(takewhile(grid.rows.__contains__, range(top + 1, max(grid.rows) + 1)))
            if people and rows and any(loosely_means(text, "level") for text in texts.values()):
                name_at = max(people, key=lambda column: bool(mentions(texts[column], "name")))
                others = {column: text for column, text in texts.items() if column != name_at}
                return SkillsTable(
                    grid,
                    top,
                    name_at,
                    {},
                    rows=[r for r in rows if grid.cell(r, name_at) is not None],
                    others=others,
                )
    return None


class Grades:
    def __init__(
        self, table: SkillsTable, tasks: Sequence[Task], levels: Levels, faults: Notes, notes: Notes
    ) -> None:
        self._table, self._tasks, self._levels, self._faults = table, tasks, levels, faults
        self._grade_at = table.column("level") or 0
        self._order = [name.casefold() for name in levels.speeds] or self._assumed_order(notes)
        for task in (
            task for task in tasks if task.least_level and task.least_level.casefold() not in self._order
        ):
            message = f"Task {task.id} asks for grade {task.least_level}, but there is no such grade."
            faults.refuse(message, _ADD_ORDER, task.cells.get("least_level"), task.id)

    def times(self, row: int) -> dict[str, Fraction]:
        grid, grade = self._table.grid, self._grade(row)
        if grade.casefold() not in self._order:
            message = f"The grade {quoted(grade)} has no known place among the others."
            self._faults.refuse(message, _ADD_ORDER, grid.place(row, self._grade_at))
            return {}
        within = self._order[: self._order.index(grade.casefold()) + 1]
        speed = self._speed(row, grade)
        allowed = (
            task for task in self._tasks if not task.least_level or task.least_level.casefold() in within
        )
        return {task.id: task.exact_time / speed for task in allowed} if speed else {}

    def _grade(self, row: int) -> str:
        return text_of(self._table.grid.cell(row, self._grade_at))

    def _speed(self, row: int, grade: str) -> Fraction:
        """The person's own, or else that of their grade."""
        grid = self._table.grid
        column = next((c for c, text in self._table.others.items() if mentions(text, "speed")), None)
        if column is None or (cell := grid.cell(row, column)) is None:
            return self._levels.speeds.get(self._levels.named(grade) or "", Fraction(1))
        if (speed := speed_in(cell)) is None:
            self._faults.refuse(
                f"The speed is {quoted(text_of(cell))}.", "Write it like 80%.", grid.place(row, column)
            )
        return speed or Fraction(0)

    def _assumed_order(self, notes: Notes) -> list[str]:
        """From the lowest up. Of letters A is the best, and of numbers the highest."""
        asked = (task.least_level for task in self._tasks if task.least_level)
        grades = {each.casefold() for each in (*map(self._grade, self._table.rows), *asked) if each}
        if all(each.isdecimal() for each in grades):
            order = sorted(grades, key=int)
        elif all(re.fullmatch(r"[a-h][+-]?", each) for each in grades):
            order = sorted(grades, key=lambda each: (-ord(each[0]), "- +".index(each[1:] or " ")))
        else:
            return []
        if len(order) > 1:
            message = (
                f"Grade {order[-1].upper()} was taken as the best, and {order[0].upper()} as the lowest."
            )
            notes.warn(message, _ADD_ORDER, self._table.grid.place(self._table.top, self._grade_at))
        return order
