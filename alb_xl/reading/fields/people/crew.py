"""A skills matrix to operators, each with a final time for every task that they can do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from alb_xl.model.crew import Operator, time_cell
from alb_xl.model.problems import Problem
from alb_xl.model.quantities import listed
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.task import Task
from alb_xl.reading.cells.headers import TODAY
from alb_xl.reading.cells.numbers import NotAnAmount
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.text import is_tick, says_none, text_of
from alb_xl.reading.cells.vocabulary import means
from alb_xl.reading.fields.people.grades import Grades, find_grades
from alb_xl.reading.fields.people.levels import Levels, read_levels
from alb_xl.reading.fields.people.skill_cells import SkillCells
from alb_xl.reading.fields.people.skills_table import SkillsTable, find_skills
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import Notes, quoted

_WRITE_LEVELS = "Write levels in the matrix and add a table headed Level and Speed, or empty this cell."


@dataclass(frozen=True)
class Crew:
    operators: tuple[Operator, ...] = ()
    levels: Mapping[str, Fraction] = field(default_factory=dict)
    faults: Sequence[Problem] = ()  # they count only once the study uses the matrix


def read_crew(
    about_people: Sequence[Grid],
    others: Sequence[Grid],
    tasks: Sequence[Task],
    unit: str | None,
    options: ReadingOptions,
    notes: Notes,
) -> Crew:
    """The `others` are searched for the matrix only if the study says that there is one."""
    if not about_people and not options.skills:
        return Crew()
    faults = Notes()
    levels = read_levels([*about_people, *others], faults)
    for grids in (about_people, others if options.skills else ()):
        if (table := find_skills(grids, tasks, levels, faults)) and table.rows:
            return _from_matrix(table, tasks, levels, unit, options, faults, notes)
        if table := find_grades(grids):
            grades = Grades(table, tasks, levels, faults, notes if options.skills else Notes())
            people = [_Person(table, row, faults, grades.times(row)) for row in table.rows]
            return Crew(_operators(people, tasks), faults=faults.problems)
    return Crew()


def _from_matrix(
    table: SkillsTable,
    tasks: Sequence[Task],
    levels: Levels,
    unit: str | None,
    options: ReadingOptions,
    faults: Notes,
    notes: Notes,
) -> Crew:
    by_id = {task.id: task for task in tasks}
    cells = SkillCells(table, by_id, levels, unit)
    if (kind := cells.kind(options.matrix, faults, notes)) is None:
        return Crew(faults=faults.problems)
    says_who_may = (
        options.matrix in ("times", "pieces") or kind == "pieces" or (kind != "levels" and cells.are_ticks)
    )
    least = {} if says_who_may else _least_levels(tasks, levels, kind, faults)
    uncovered = by_id.keys() - {task for each in table.tasks_of.values() for task in each}
    free = {t.id: t.exact_time for t in tasks if table.is_by_groups and t.id in uncovered and not t.machine}
    if free:
        message = f"The skills matrix has no column for task {listed(free)}, so anyone may do it."
        notes.warn(
            message,
            "For manual work, add a column headed Manual.",
            table.grid.place(table.top, table.name_at),
        )
    if says_who_may and not options.matrix and (asking := [task for task in tasks if task.least_level]):
        message = "The skills matrix holds no levels, so it alone says who may do a task."
        notes.warn(message, _WRITE_LEVELS, asking[0].cells.get("least_level"))
    people = [_Person(table, row, faults, dict(free)) for row in table.rows]
    for person in people:
        person.read_skills(cells, by_id, kind, least)
    return Crew(_operators(people, tasks), levels.speeds if kind == "levels" else {}, faults.problems)


def _operators(people: Sequence["_Person"], tasks: Sequence[Task]) -> tuple[Operator, ...]:
    stations = Names(task.current_station for task in tasks if task.current_station)
    return tuple(person.operator(stations) for person in people)


def _least_levels(tasks: Sequence[Task], levels: Levels, kind: str, faults: Notes) -> dict[str, list[str]]:
    """The levels that will do, for each task that asks for one."""
    order, enough = list(levels.speeds), {}
    for task in (task for task in tasks if task.least_level):
        place, asks = task.cells.get("least_level"), f"Task {task.id} asks for level {task.least_level}"
        if kind == "levels" and (level := levels.named(str(task.least_level))):
            enough[task.id] = order[order.index(level) :]
        elif kind == "levels":
            faults.refuse(
                f"{asks}, but there is no such level.", f"Choose from {listed(order, 'or')}.", place, task.id
            )
        else:
            faults.refuse(f"{asks}, but the skills matrix holds no levels.", _WRITE_LEVELS, place, task.id)
    return enough


class _Person:
    """One row of the matrix."""

    def __init__(self, table: SkillsTable, row: int, faults: Notes, times: dict[str, Fraction]) -> None:
        self._table, self._row, self._faults = table, row, faults
        self._name = text_of(table.grid.cell(row, table.name_at))
        self._places = {"name": table.grid.place(row, table.name_at)}
        self._levels: dict[str, str] = {}
        self.times = times

    def read_skills(
        self, cells: SkillCells, tasks: Mapping[str, Task], kind: str, least: Mapping[str, list[str]]
    ) -> None:
        for column, ids in self._table.tasks_of.items():
            place = self._table.grid.place(self._row, column)
            level = cells.level(self._row, column) if kind == "levels" else None
            for task in ids:
                self._places[time_cell(task)] = place
                self._levels |= {task: level} if level else {}
                try:
                    time = cells.time(self._row, column, tasks[task], kind)
                except NotAnAmount as error:
                    message = f"The skill of {self._name} for task {ids[0]} is {error.holds}."
                    self._faults.refuse(message, error.remedy, place, ids[0])
                    continue
                if time is not None and (task not in least or level in least[task]):
                    self.times[task] = time

    def operator(self, stations: Names) -> Operator:
        grid, station = self._table.grid, None
        if (column := self._table.column(TODAY, "station")) is not None:
            self._places["current_station"] = grid.place(self._row, column)
            if not says_none(cell := grid.cell(self._row, column)):
                station = (*stations.matching(text_of(cell)), text_of(cell))[0]
        absent = self._is_absent()
        return Operator(
            self._name,
            self.times,
            current_station=station,
            absent=absent,
            levels=self._levels,
            cells=self._places,
        )

    def _is_absent(self) -> bool:
        """A tick means away under Absent, and here under Present."""
        table = self._table
        if (column := table.column("absent", "attendance")) is None:
            return False
        cell, ticks_absence = table.grid.cell(self._row, column), column == table.column("absent")
        text = text_of(cell).casefold()
        if means(text, "absent") or text == "a":
            return True
        if means(text, "attendance") or text == "p":
            return False
        if is_tick(cell):
            return ticks_absence
        if cell is None:  # among ticks for those who are here, an empty cell is someone who is not
            return not ticks_absence and any(is_tick(table.grid.cell(row, column)) for row in table.rows)
        if says_none(cell) or text in ("0", "n"):
            return not ticks_absence
        message = f"It is not clear whether {self._name} is here: the cell says {quoted(text_of(cell))}."
        self._faults.refuse(message, "Write absent or present.", table.grid.place(self._row, column))
        return False
