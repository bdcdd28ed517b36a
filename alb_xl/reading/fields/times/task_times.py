"""The fields of each Task that come from its times."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from alb_xl.model.quantities import SECONDS_IN, exact, listed, show
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.text import says_none, text_of
from alb_xl.reading.columns.times import TimeColumns
from alb_xl.reading.fields.times import categories, watch
from alb_xl.reading.fields.times.doubts import warn_doubts
from alb_xl.reading.fields.times.numbers import StudyCells, study_cells
from alb_xl.reading.fields.times.standard import Worked, agree, timing_of, worked_time
from alb_xl.reading.fields.times.units import GivenUnit
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes, quoted

Fields = dict[int, dict[str, Any]]  # by row
_ZERO = Fraction(0)


def time_fields(
    table: Block,
    columns: TimeColumns,
    ids: dict[int, str],
    options: ReadingOptions,
    given: GivenUnit,
    notes: Notes,
) -> tuple[Fields, str | None]:
    """With the unit of the times. A task whose time is at fault gets 0, so that the rest can be checked."""
    cells = study_cells(table, columns, ids, options, given, notes)
    columns, main = cells.columns, cells.columns.main[0]
    fields: Fields = {row: {"time": 0, "cells": {"time": table.grid.place(row, main)}} for row in ids}
    if columns.models:
        worked = _mixed_times(cells, ids, fields, notes)
    elif (
        columns.used - {*columns.unit, *columns.added, columns.category} == set(columns.main[:1])
        and not cells.for_all
    ):
        worked = {row: Worked(time, main) for row, time in cells.times[main].items()}
    else:
        worked = _studied_times(cells, ids, notes)
    for row, task in ids.items():
        if row in worked:
            _fill(fields[row], cells, row, worked[row], main)
        else:
            _refuse_missing(cells, row, task, notes)
    warn_doubts(cells, worked, ids, notes)
    _add_categories(cells, worked, ids, fields, notes)
    _add_deviations(cells, worked, ids, fields, notes)
    return fields, cells.unit


def _fill(fields: dict[str, Any], cells: StudyCells, row: int, worked: Worked, main: int) -> None:
    fields["time"] = worked.time
    if worked.column != main:
        fields["cells"]["time"] = cells.table.grid.place(row, worked.column)
    parts = (
        ("walk_time", worked.walk, cells.columns.walk),
        ("machine_time", worked.machine, cells.columns.machine),
    )
    for name, time, column in parts:
        if time and column is not None:
            fields[name], fields["cells"][name] = time, cells.table.grid.place(row, column)
    if worked.timing:
        fields |= {"timing": worked.timing, "deviation": worked.timing.deviation}


def _refuse_missing(cells: StudyCells, row: int, task: str, notes: Notes) -> None:
    column = (cells.columns.readings or cells.columns.main)[0]
    text = text_of(cells.table.grid.cell(row, column))
    message = f"Task {task} has no time{' for any model' * (len(cells.columns.models) > 1)}."
    if text and says_none(text):
        message = f"The time of task {task} is {quoted(text)}."
    notes.refuse(message, "Give its time, or 0 if it takes none.", cells.table.grid.place(row, column), task)


def _studied_times(cells: StudyCells, ids: dict[int, str], notes: Notes) -> dict[int, Worked]:
    table, at = cells.table, cells.columns
    readings = {row: {c: cells.times[c][row] for c in at.readings if row in cells.times[c]} for row in ids}
    for row, column in ((r, c) for r, each in readings.items() for c, time in each.items() if time < 0):
        notes.refuse(f"Task {ids[row]} has a negative reading.", "Correct it.", table.grid.place(row, column))
    counts = {row: len(each) for row, each in readings.items()}
    if max(counts.values()) > 1 and cells.factors.get("frequency") == counts:
        del cells.factors["frequency"]
        column = at.factors["frequency"][0]
        message = f"Column {table.label(column)} only counts the readings, so it was not applied."
        notes.warn(message, "", table.header_place(column))

    def worked_out(readings: watch.Readings) -> dict[int, Worked]:
        each = ((row, worked_time(cells, row, tuple(readings[row].values()))) for row in ids)
        return {row: worked for row, worked in each if worked}

    worked = worked_out(readings)
    if at.readings:
        if steps := watch.element_times(
            table, readings, at.readings, notes, has_result=at.standard is not None or at.plain is not None
        ):
            _forget_means_of(readings, cells, worked)
            readings, worked = steps, worked_out(steps)
        watch.warn_far_readings(table, readings, ids, notes)
        _warn_own_means(cells, readings, ids, notes)
        timings = {ids[row]: each.timing for row, each in worked.items() if each.timing and counts[row]}
        watch.warn_too_few(table, at.readings[0], timings, notes)
    return worked


def _forget_means_of(running: watch.Readings, cells: StudyCells, worked: dict[int, Worked]) -> None:
    """A sheet's formulas may have averaged the running watch. Such a result must not win."""
    rows = [row for row, each in worked.items() if each.timing and len(running[row]) > 1]
    if rows and all(len(w.timing.readings) > 1 and not w.doubts for row in rows if (w := worked[row]).timing):
        at = cells.columns
        for column in {at.standard, at.plain, at.normal, at.observed} & cells.times.keys():
            cells.times[column or 0] = {r: t for r, t in cells.times[column or 0].items() if r not in rows}


def _warn_own_means(cells: StudyCells, readings: watch.Readings, ids: dict[int, str], notes: Notes) -> None:
    column = cells.columns.observed
    means = {row: sum(each.values(), _ZERO) / len(each) for row, each in readings.items() if each}
    rows = [
        row for row in means if (own := cells.time(row, column)) is not None and not agree(own, means[row])
    ]
    if rows and column is not None:
        message = (
            f"{cells.table.label(column)} was used, though it is not the mean of the readings for task "
            f"{listed(ids[row] for row in rows)}. For task {ids[rows[0]]} that is {show(means[rows[0]])}."
        )
        notes.warn(
            message, "Correct the cell, or empty it to use the mean.", cells.table.grid.place(rows[0], column)
        )


def _mixed_times(cells: StudyCells, ids: dict[int, str], fields: Fields, notes: Notes) -> dict[int, Worked]:
    """Each model's time includes the walk. The task's own is their mean, weighted by demand."""
    grid, models, worked, blanks = cells.table.grid, cells.columns.models, {}, []
    demands = [exact(model.demand) for model in models.values()]
    for row, task in ids.items():
        given = timing_of(cells, row, (_ZERO,))
        times = [(cells.time(row, column) or _ZERO) * given.factor for column in models]
        fields[row] |= {
            "model_times": times,
            "frequency": given.frequency if 0 < given.frequency < 1 else None,
        }
        empty = [column for column in models if grid.cell(row, column) is None]
        if len(empty) < len(models):
            blanks += [(task, grid.place(row, column)) for column in empty[:1]]
            column = list(models)[times.index(min(times)) if min(times) < 0 else 0]
            doubts: Any = ("factor_applied",) if given.factor != 1 else ()
            worked[row] = Worked(
                _weighted(times, demands), column, given.walk_time, given.machine_time, None, doubts
            )
    if blanks:
        message = f"An empty time was read as 0 for that model, in task {listed(task for task, _ in blanks)}."
        notes.warn(message, "Write 0 where a model skips a task.", blanks[0][1])
    return worked


def _weighted(times: Sequence[Fraction], demands: Sequence[Fraction]) -> Fraction:
    if not any(demands):
        return times[0]
    return sum((time * demand for time, demand in zip(times, demands, strict=True)), _ZERO) / sum(demands)


def _add_categories(
    cells: StudyCells, worked: dict[int, Worked], ids: dict[int, str], fields: Fields, notes: Notes
) -> None:
    table, at, uneven = cells.table, cells.columns, []
    named = categories.marked_categories(table, at.marks, ids)
    named |= {} if at.category is None else categories.named_categories(table, at.category, ids, notes)
    for row, category in named.items():
        fields[row]["category"] = category
    for row, each in worked.items() if at.parts else ():
        parts = {name: cells.time(row, column) or _ZERO for name, column in at.parts.items()}
        if row not in named or any(parts.values()):
            walk = cells.time(row, at.walk) or _ZERO
            wholes = [each.timing.mean + each.timing.walk] if each.timing else []
            split, adds_up = categories.split_time(parts, each.time, wholes, walk)
            fields[row] |= {"category": None} | split
            uneven += [] if adds_up else [row]
    if uneven:
        message = (
            f"The times by category do not add up to the time of task {listed(ids[row] for row in uneven)}."
        )
        place = table.grid.place(uneven[0], min(at.parts.values()))
        notes.warn(f"{message} They were scaled to it.", "Correct the one that is wrong.", place)


def _add_deviations(
    cells: StudyCells, worked: dict[int, Worked], ids: dict[int, str], fields: Fields, notes: Notes
) -> None:
    """A deviation beside observed times is theirs, so it is scaled as they are."""
    table, column = cells.table, cells.columns.spread
    if column is None:
        return
    header = table.headers[column]
    formats = table.grid.formats(
        column, [row for row in worked if isinstance(table.grid.cell(row, column), float)]
    )
    for row, each in worked.items():
        cell, place = table.grid.cell(row, column), table.grid.place(row, column)
        scale = each.timing.factor if each.timing and not table.is_own else 1
        if column in cells.times:
            deviation = None if (time := cells.time(row, column)) is None else time * scale
        elif (number := rough_amount(cell.rstrip("% ") if isinstance(cell, str) else cell)) is None:
            deviation = None
            if not says_none(cell):
                message = (
                    f"{quoted(header.text)} of task {ids[row]} is {quoted(text_of(cell))}, and was not used."
                )
                notes.warn(message, "Give a number.", place, ids[row])
        elif number < 0:
            deviation = exact(number)  # which the task's own check refuses
        elif header.role == "variance" and "%" not in f"{header.text}{cell}{formats.get(row)}":
            own = table.headers[each.column].unit if header.unit is None else header.unit
            to_ours = SECONDS_IN[own] / SECONDS_IN[cells.unit] if own in SECONDS_IN and cells.unit else 1
            deviation = exact(math.sqrt(number)) * scale * to_ours
        else:
            is_percent = "%" in str(cell) or (number >= 1 and "%" not in formats.get(row, ""))
            deviation = each.time * exact(number) / (100 if is_percent else 1)
        if deviation is not None:
            fields[row]["deviation"], fields[row]["cells"]["deviation"] = deviation, place
