"""The times between two tasks, from a list of pairs or from a matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.model.changeovers import KIND_COLUMNS, filled_headers
from alb_xl.model.columns import headers_named
from alb_xl.model.problems import Place
from alb_xl.model.quantities import SECONDS_IN
from alb_xl.model.settings import ReadingOptions
from alb_xl.model.task import Task
from alb_xl.reading import limits
from alb_xl.reading.cells.headers import header_of, stated_unit
from alb_xl.reading.cells.numbers import NotAnAmount, amount_in
from alb_xl.reading.cells.text import is_tick, number_like, says_none, text_of
from alb_xl.reading.fields.task_labels import TaskLabels
from alb_xl.reading.find.other_tables import changeover_columns, pair_columns
from alb_xl.reading.find.shapes.matrix import TimeMatrix
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Grid
from alb_xl.reading.notes import Notes, quoted

Pairs = dict[tuple[str, str], Fraction]
_Cell = tuple[int, int]


def read_changeovers(
    lists: Sequence[Block],
    matrices: Sequence[TimeMatrix],
    tasks: Sequence[Task],
    unit: str | None,
    notes: Notes,
) -> tuple[Pairs, Pairs]:
    """The changeovers on one unit, and the returns to the next."""
    if not lists and not matrices:
        return {}, {}
    reader = _Reader(tasks, unit, notes)
    for table in lists:
        first, second = pair_columns(table.headers) or (0, 0)
        for column, is_return in changeover_columns(table.headers, table.grid.name).items():
            rows = [row for row in table.rows if len(table.grid.rows[row].keys() & table.headers.keys()) > 1]
            entries = [((row, first), (row, second), (row, column)) for row in rows]
            reader.read(table.grid, entries, table.headers[column].text, is_return, table.corner)
    for matrix in matrices:
        entries = [((r, matrix.left), (matrix.top, c), (r, c)) for r in matrix.rows for c in matrix.columns]
        reader.read(
            matrix.grid, entries, matrix.title, matrix.is_return, matrix.grid.place(matrix.top, matrix.left)
        )
    return reader.pairs[False], reader.pairs[True]


class _Reader:
    def __init__(self, tasks: Sequence[Task], unit: str | None, notes: Notes) -> None:
        self._labels, self._unit, self._notes = TaskLabels(tasks), unit, notes
        self._work = sum(task.exact_time for task in tasks)
        self.pairs: dict[bool, Pairs] = {False: {}, True: {}}

    def read(
        self,
        grid: Grid,
        entries: Sequence[tuple[_Cell, _Cell, _Cell]],
        title: str,
        is_return: bool,
        corner: Place,
    ) -> None:
        """Each entry is the cell of the earlier task, of the later one, and of the time."""
        texts = {at: text_of(grid.cell(*at)) for entry in entries for at in entry[:2]}
        labels = list(dict.fromkeys(texts.values()))
        named, is_by_groups = self._labels.of_all(labels)
        tasks_of, pairs = dict(zip(labels, named, strict=True)), self.pairs[is_return]
        if labels and not any(named):  # such as the changeovers between products
            message = "These changeover times name no task of this line, so they were not used."
            self._notes.warn(message, "For times between tasks, name the tasks by their IDs.", corner)
            return
        for at, text in texts.items():
            if not tasks_of[text] and not (is_by_groups and text):
                message = (
                    f"A changeover names {quoted(text)}, but there is no such task."
                    if text
                    else "A changeover lacks a task."
                )
                self._notes.refuse(message, "Correct the ID, or add the task.", grid.place(*at))
        times = list(self._times(grid, entries, stated_unit(title)))
        if min((time for *_, time in times if time), default=0) > self._work:
            message = (
                "Each of these changeovers takes longer than all tasks together, and counts for every unit."
            )
            remedy = "If they are changeovers between products, hide this sheet or take the table out."
            self._notes.warn(message, remedy, corner)
        for first, second, at, time in times:
            for pair in ((a, b) for a in tasks_of[texts[first]] for b in tasks_of[texts[second]]):
                if (is_return or pair[0] != pair[1]) and pairs.setdefault(pair, time) != time:
                    message = f"The changeover from task {pair[0]} to task {pair[1]} is given twice."
                    self._notes.refuse(message, "Keep one of the two times.", grid.place(*at))
            limits.check_links(len(pairs))

    def _times(
        self, grid: Grid, entries: Sequence[tuple[_Cell, _Cell, _Cell]], stated: str | None
    ) -> Iterator[tuple[_Cell, _Cell, _Cell, Fraction]]:
        """In the tasks' unit."""
        for first, second, (row, column) in entries:
            cell = grid.cell(row, column)
            if not number_like(cell) and (says_none(cell) or is_tick(cell)):
                continue
            try:
                amount = amount_in(
                    cell, {".", ","}, grid.formats(column, [row])[row] if isinstance(cell, float) else ""
                )
                if amount.value < 0:
                    raise NotAnAmount(text_of(cell), "Give a time of zero or more.")
                own = amount.unit or (stated if stated in SECONDS_IN else None)
                if own and self._unit is None:
                    raise NotAnAmount(
                        f"in {own}, but the tasks' times have no unit", "State their unit with --unit."
                    )
            except NotAnAmount as error:
                self._notes.refuse(
                    f"This changeover time is {error.holds}.", error.remedy, grid.place(row, column)
                )
                continue
            scale = SECONDS_IN[own] / SECONDS_IN[self._unit] if own and self._unit else 1
            yield first, second, (row, column), amount.value * scale


def with_our_headers(options: ReadingOptions, tasks: Sequence[Task]) -> ReadingOptions:
    """The tasks know a column such as "M/C type" as Machine, and so must its time for each change."""
    if not options.change_times:
        return options
    headers, ours = filled_headers(tasks), {each.field: each.header for each in KIND_COLUMNS.values()}
    named = {
        name if headers_named(name, headers) else ours.get(header_of(name).role or "", name): time
        for name, time in options.change_times.items()
    }
    return replace(options, change_times=named)
