"""What the cells of a skills matrix hold: ticks, levels, percentages, own times or pieces an hour."""

from collections.abc import Mapping
from fractions import Fraction

from alb_xl.model.quantities import SECONDS_IN, listed
from alb_xl.model.task import Task
from alb_xl.reading.cells.headers import is_per_hour
from alb_xl.reading.cells.numbers import NotAnAmount, amount_in, decimal_marks, rough_amount
from alb_xl.reading.cells.text import is_tick, number_like, says_none, text_of
from alb_xl.reading.cells.vocabulary import means
from alb_xl.reading.fields.people.levels import Levels, speed_in
from alb_xl.reading.fields.people.skills_table import SkillsTable
from alb_xl.reading.grid import Cell
from alb_xl.reading.notes import Notes, quoted

_HIGHEST_LEVEL = 5
_HELD = {"times": "each person's own times", "percent": "speeds in percent", "pieces": "pieces an hour"}
_SAY_WHICH = 'Say which with --matrix, or under "The skills matrix holds" on the Study sheet.'
_ADD_LEVELS = "Add a table headed Level and Speed, with a row for each level, such as 1 and 80%."


class SkillCells:
    def __init__(
        self, table: SkillsTable, tasks: Mapping[str, Task], levels: Levels, unit: str | None
    ) -> None:
        self._table, self._tasks, self._levels, self._unit = table, tasks, levels, unit
        grid = table.grid
        every = (
            ((row, c), cell)
            for row in table.rows
            for c, cell in grid.rows[row].items()
            if c in table.tasks_of
        )
        self._cells = {at: cell for at, cell in every if self._says_anything(cell)}
        self._formats = {
            (row, column): number_format
            for column in table.tasks_of
            for row, number_format in grid.formats(
                column, [r for r in table.rows if isinstance(grid.cell(r, column), float)]
            ).items()
        }
        self._marks = decimal_marks(self._cells.values(), grid.separator)

    @property
    def are_ticks(self) -> bool:
        return all(is_tick(cell) or rough_amount(cell) == 0 for cell in self._cells.values())

    def _says_anything(self, cell: Cell) -> bool:
        text = text_of(cell)
        is_no = (
            (not number_like(cell) and says_none(cell))
            or cell is False
            or means(text, "cannot")
            or text == "∞"
        )
        return bool(self._levels.named(text)) or not is_no

    def kind(self, given: str | None, faults: Notes, notes: Notes) -> str | None:
        """levels, percent, times or pieces. None if that must be asked; ticks alone are 100 percent."""
        cells = {at: cell for at, cell in self._cells.items() if rough_amount(cell) != 0}
        place = self._table.grid.place(*next(iter(cells), (self._table.top, self._table.name_at)))
        graded = {at: cell for at, cell in cells.items() if not is_tick(cell)}
        is_levels = 2 * sum(bool(self._levels.named(text_of(cell))) for cell in cells.values()) > len(cells)
        if given == "levels" and not self._levels.speeds:
            faults.refuse(
                "The skills matrix holds levels, but no table says what they mean.", _ADD_LEVELS, place
            )
            return None
        if given or is_levels:
            return given or "levels"
        if not graded or any("%" in f"{cell}{self._formats.get(at)}" for at, cell in graded.items()):
            return "percent"
        choices = self._choices({at: amount for at, cell in cells.items() if (amount := rough_amount(cell))})
        if len(choices) == 1 and choices[0] in _HELD:
            notes.warn(
                f"The numbers in the skills matrix were read as {_HELD[choices[0]]}.", _SAY_WHICH, place
            )
            return choices[0]
        message = (
            f"The cells of the skills matrix, such as {quoted(text_of(next(iter(graded.values()))))}, may be "
        )
        remedy = (
            f"{_SAY_WHICH} For levels: {_ADD_LEVELS[0].lower()}{_ADD_LEVELS[1:]}"
            if "levels" in choices
            else _SAY_WHICH
        )
        faults.refuse(f"{message}{listed(choices, 'or')}.", remedy, place)
        return None

    def _choices(self, numbers: dict[tuple[int, int], float]) -> list[str]:
        """Own times stay near the tasks' times, pieces near what those times give, and speeds near 100%."""
        values = list(numbers.values())
        if self._is_titled_per_hour():
            return ["pieces"]
        if all(value.is_integer() and value <= _HIGHEST_LEVEL for value in values):
            return ["levels", "times"] if values else ["levels"]
        usual = [float(self._tasks[self._table.tasks_of[column][0]].time) for _, column in numbers]

        def are_near(times: list[float]) -> bool:
            near = sum(time / 2 <= own <= time * 2 for own, time in zip(times, usual, strict=True))
            return not self._table.is_by_groups and 10 * near >= 9 * len(values)

        hour = float(SECONDS_IN["h"] / SECONDS_IN[self._unit]) if self._unit else 0
        are_speeds = any(all(0.25 * whole <= value <= 1.6 * whole for value in values) for whole in (1, 100))
        choices = ["percent"] * are_speeds + ["times"] * are_near(values)
        return (
            choices
            or ["pieces"] * are_near([hour / value for value in values])
            or ["levels", "percent", "times", "pieces"]
        )

    def _is_titled_per_hour(self) -> bool:
        sheet = self._table.grid.source or self._table.grid
        top, _ = self._table.grid.on_sheet(self._table.top, self._table.name_at)
        titles = [
            text_of(cell)
            for row, cells in sheet.rows.items()
            if top - 3 <= row <= top
            for cell in list(cells.values())[:3]
        ]
        return any(map(is_per_hour, [sheet.name or "", *titles]))

    def level(self, row: int, column: int) -> str | None:
        return self._levels.named(text_of(self._cells.get((row, column))))

    def time(self, row: int, column: int, task: Task, kind: str) -> Fraction | None:
        """None if the person cannot do the task. Raises NotAnAmount."""
        if (cell := self._cells.get((row, column))) is None:
            return None
        speed: Fraction | None
        if kind == "levels" and (level := self.level(row, column)):
            speed = self._levels.speeds[level]
        elif is_tick(cell) and not (number_like(cell) and kind != "percent"):
            speed = Fraction(1)
        elif kind == "times":
            return self._own_time(cell, self._formats.get((row, column), "General"), task)
        elif kind == "pieces":
            return self._time_a_piece(cell)
        elif (speed := speed_in(cell)) is None or (kind == "levels" and speed):
            levels = f"Use a level of the table: {listed(self._levels.speeds, 'or')}."
            raise NotAnAmount(quoted(text_of(cell)), levels if kind == "levels" else "Write it like 80%.")
        return task.exact_time / speed if speed else None

    def _time_a_piece(self, cell: Cell) -> Fraction | None:
        if self._unit is None:
            raise NotAnAmount(f"{text_of(cell)} pieces an hour", "State the unit of the tasks' times.")
        pieces = amount_in(cell, self._marks).value
        return SECONDS_IN["h"] / SECONDS_IN[self._unit] / pieces if pieces else None

    def _own_time(self, cell: Cell, number_format: str, task: Task) -> Fraction | None:
        amount = amount_in(cell, self._marks, number_format)
        if amount.unit and self._unit is None:
            raise NotAnAmount(
                quoted(text_of(cell)), "State the unit of the tasks' times, or give a plain number."
            )
        scale = SECONDS_IN[amount.unit] / SECONDS_IN[self._unit] if amount.unit and self._unit else 1
        return amount.value * scale if amount.value or not task.time else None  # 0 is one way to say "cannot"
