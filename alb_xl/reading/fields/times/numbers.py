"""The numbers in a time study's cells, before anything is worked out from them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from statistics import median

from alb_xl.model.problems import refusal
from alb_xl.model.quantities import exact, show
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.numbers import is_amount
from alb_xl.reading.cells.text import items_of, text_of
from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.columns.times import TimeColumns
from alb_xl.reading.fields.times.factors import read_factor, stated_around
from alb_xl.reading.fields.times.units import GivenUnit, Times, read_times
from alb_xl.reading.find.shapes.views import FIRST_SPARE_COLUMN, rearranged
from alb_xl.reading.find.table import Block
from alb_xl.reading.grid import Cell, Unreadable
from alb_xl.reading.notes import Notes

_MISSED = re.compile(r"[xXmM*]")  # what an observer writes for a reading that was missed


@dataclass
class StudyCells:
    table: Block
    columns: TimeColumns
    times: Times
    unit: str | None
    factors: dict[str, dict[int, Fraction]] = field(default_factory=dict)  # by role and row
    for_all: dict[str, Fraction] = field(default_factory=dict)  # where a row gives none
    added_times: list[int] = field(default_factory=list)  # columns of allowances that are times
    allowance_of: str | None = None

    @cached_property
    def walk_is_apart(self) -> bool:
        """A walk that is longer than a task's time cannot be a part of it."""
        walks = {} if self.columns.walk is None else self.times[self.columns.walk]
        return any(walk > (self.time(row, self.columns.plain) or 0) for row, walk in walks.items())

    def time(self, row: int, column: int | None) -> Fraction | None:
        return None if column is None else self.times[column].get(row)

    def factor(self, role: str, row: int) -> Fraction:
        """An allowance is given as a share of the work, whatever it was stated as a share of."""
        factor = self.factors.get(role, {}).get(row, self.for_all.get(role, Fraction(role != "allowance")))
        return factor / (1 - factor) if role == "allowance" and self.allowance_of == "day" else factor


def study_cells(
    table: Block,
    columns: TimeColumns,
    ids: dict[int, str],
    options: ReadingOptions,
    given: GivenUnit,
    notes: Notes,
) -> StudyCells:
    table, columns = _with_single_readings(table, columns, ids)
    added = [c for c in columns.factors.get("allowance", ()) if _is_time(table, c)]
    spread = [c for c in (columns.spread,) if c is not None and table.headers[c].role == "deviation"]
    spread = [c for c in spread if not holds_percentages(table, c, ids)]
    own = Notes()
    times, unit = read_times(
        table, [*columns.main, *columns.added], [*columns.spare, *added, *spread], ids, given, own
    )
    for row, time in (each for column in columns.added for each in times[column].items()):
        times[columns.main[0]][row] = times[columns.main[0]].get(row, 0) + time
    _drop_faulty_readings(table, columns.readings, times, own)
    if unit == "min" and not table.is_own:
        times |= _seconds_in_minutes(table, columns, times)
    cells = StudyCells(table, columns, times, unit, added_times=added, allowance_of=options.allowance_of)
    _read_factors(cells, ids, own)
    _report(cells, own, notes)
    _read_for_all(cells, options, max(ids), notes)
    shares = (cells.for_all.get("allowance", 0), *cells.factors.get("allowance", {}).values())
    if options.allowance_of == "day" and max(shares) >= 1:
        raise refusal("An allowance of the whole day leaves no time for work.", "Give one under 100%.")
    return cells


def _read_factors(cells: StudyCells, ids: dict[int, str], notes: Notes) -> None:
    for role, found in cells.columns.factors.items():
        for column in (column for column in found if column not in cells.added_times):
            values = cells.factors.setdefault(role, {})
            for row, value in read_factor(cells.table, column, role, ids, notes).items():
                values[row] = values.get(row, 0) + value


def _report(cells: StudyCells, found: Notes, notes: Notes) -> None:
    """A fault in a column that only backs up a final time is a warning, and elsewhere a problem."""
    table, columns = cells.table, cells.columns
    final = cells.times[columns.standard] if columns.standard is not None and not table.is_own else {}
    backing = {c for each in (*columns.sources[1:], *columns.factors.values()) for c in each}
    spared = (
        {table.grid.place(row, column) for row in final for column in backing} if found.problems else set()
    )
    notes.problems += [each for each in found.problems if each.place not in spared]
    notes.warnings += found.warnings + [each for each in found.problems if each.place in spared]


def _drop_faulty_readings(table: Block, readings: Sequence[int], times: Times, said: Notes) -> None:
    """Each counts as 0 so far. One stays where a task has no other, or its time would be missing too."""
    faulty = {problem.place for problem in said.problems}
    for row in {row for column in readings for row in times[column]} if faulty else ():
        columns = [column for column in readings if row in times[column]]
        wrong = [column for column in columns if table.grid.place(row, column) in faulty]
        for column in wrong[len(wrong) == len(columns) :]:
            del times[column][row]


def _seconds_in_minutes(table: Block, columns: TimeColumns, times: Times) -> Times:
    """A watch shows seconds, so the steps that lead to a SAM are often seconds without saying so."""
    if columns.standard is None or columns.factors.keys() & {"frequency", "pieces"}:
        return {}
    final = times[columns.standard]
    converted: Times = {}
    for source in columns.sources[1:]:
        ratios = [time / final[row] for row, time in times[source[0]].items() if final.get(row)]
        if ratios and 30 < median(ratios) < 90 and not any(table.headers[c].unit for c in source):
            converted |= {c: {row: time / 60 for row, time in times[c].items()} for c in source}
    return converted


def holds_percentages(table: Block, column: int, ids: dict[int, str]) -> bool:
    rows = [row for row in ids if table.grid.cell(row, column) is not None][:1]
    return any(
        "%" in text_of(table.grid.cell(row, column)) + table.grid.formats(column, rows)[row] for row in rows
    )


def _is_time(table: Block, column: int) -> bool:
    header = table.headers[column]
    return "%" not in header.text and bool(header.unit or mentions(header.text, "time"))


def _with_single_readings(
    table: Block, columns: TimeColumns, ids: dict[int, str]
) -> tuple[Block, TimeColumns]:
    """With one reading to a cell, and nothing for a missed one or for our own uncalculated formula."""
    if not columns.readings:
        return table, columns
    first, grid = columns.readings[0], table.grid
    rows: dict[int, dict[int, Cell]] = {row: dict(cells) for row, cells in grid.rows.items()}
    spare: set[int] = set()
    for cells in (rows[row] for row in ids):
        for column in (c for c in columns.readings if _MISSED.fullmatch(text_of(cells.get(c)))):
            del cells[column]
        final = None if columns.standard is None else cells.get(columns.standard)
        if (
            isinstance(final, Unreadable)
            and final.is_formula
            and table.is_own
            and cells.keys() & set(columns.readings)
        ):
            del cells[columns.standard or 0]
        cell = cells.get(first)
        if isinstance(cell, str) and not is_amount(cell):
            items = items_of(cell, "[;/|]|,? ")
            items = items if all(map(is_amount, items)) else items_of(cell, "[,;]")
            if len(items) > 1 and all(map(is_amount, items)):
                cells |= {first: items[0]} | dict(enumerate(items[1:], FIRST_SPARE_COLUMN))
                spare |= {column for column in cells if column >= FIRST_SPARE_COLUMN}
    if rows == grid.rows:
        return table, columns
    view = rearranged(grid, rows, lambda row, column: (row, first if column in spare else column))
    headers = table.headers | dict.fromkeys(sorted(spare), table.headers[first])
    return replace(table, grid=view, headers=headers), replace(
        columns, readings=[*columns.readings, *sorted(spare)]
    )


def _read_for_all(cells: StudyCells, options: ReadingOptions, last_row: int, notes: Notes) -> None:
    table, columns = cells.table, cells.columns
    has_final = columns.standard is not None
    for role, given in (("rating", options.rating), ("allowance", options.allowance)):
        is_included = columns.sources == [[columns.standard]] or (
            role == "rating" and columns.sources == [[columns.normal]]
        )
        if given is not None and columns.models:
            message = f"One {role} for all tasks cannot be used on a line with several models."
            raise refusal(message, f"Give the task table a column headed {role.title()} instead.")
        if given is not None:
            cells.for_all[role] = exact(given)  # type: ignore[arg-type]
            if is_included and not table.is_own:
                message = (
                    f"The {role} was not applied, since {table.label(columns.main[0])} includes one already."
                )
                notes.warn(
                    message,
                    "If it does not, head that column Observed time.",
                    table.header_place(columns.main[0]),
                )
        elif not is_included and (stated := next(stated_around(table, role, last_row), None)):
            value, place, is_above = stated
            what = f"This {role} of {show(100 * value)}%"
            if is_above or has_final:
                cells.for_all[role] = value
            if is_above and not has_final:
                message = f"{what} was applied to each task that has none of its own."
                notes.warn(
                    message, "If the times include it already, head their column Standard time.", place
                )
            elif not has_final and role not in columns.factors:
                notes.warn(
                    f"{what} stands under the table, and was not applied.",
                    f"Move it above the table, or use --{role}.",
                    place,
                )
