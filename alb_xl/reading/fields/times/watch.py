"""Stopwatch readings: those of a running watch, those far from the others, and whether there are enough."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median
from typing import Literal

from alb_xl.model.quantities import listed, show
from alb_xl.model.timing import Timing
from alb_xl.reading.cells.vocabulary import mentions, without
from alb_xl.reading.clues import Clue, Clues
from alb_xl.reading.find.table import Block
from alb_xl.reading.notes import Notes

Readings = dict[int, dict[int, Fraction]]  # by row and column, without the gaps
_Cell = tuple[int, int]
_FEWEST_TO_ASK = 4  # tasks; fewer often rise by chance
_FEWEST_STEPS = 3
_SAY_WHICH = (
    'If the watch ran on, put the word "running" in the first header of the readings, or in its role '
    '(--column "NAME=running reading"). If each is the time of one task, put "snapback" there.'
)


class _Watch:
    """The readings in each order in which a running watch could have given them."""

    def __init__(self, headers: str, readings: Readings, columns: Sequence[int]) -> None:
        self.readings, self.is_stated, self.is_snapback = (
            readings,
            mentions(without(headers, "reading"), "running"),
            mentions(headers, "snapback"),
        )
        self.cycles = [[(row, column) for row in readings] for column in columns]
        self.laps = [[(row, column) for column in columns] for row in readings]
        self.whole = [cell for cycle in self.cycles for cell in cycle]
        self._lap_values = [_values(readings, lap) for lap in self.laps]
        self.rows_grow = [_grows(values) for values in self._lap_values if len(values) > 1]

    @property
    def rises_throughout(self) -> bool:
        falls, steps = _falls(self.readings, self.whole), len(_values(self.readings, self.whole)) - 1
        goes_on = 10 * len(falls) <= steps and not _restarts(self.readings, self.cycles)
        has_enough = steps >= (_FEWEST_STEPS if any(self.rows_grow) else 2 * _FEWEST_STEPS)
        return len(self.laps) > 1 and len(self.cycles) > 1 and goes_on and has_enough

    @property
    def has_even_laps(self) -> bool:
        is_enough = self.is_stated or len(self.cycles) > 2
        return bool(self.rows_grow and is_enough) and all(map(_has_even_laps, self._lap_values))

    @property
    def rises_in_each_cycle(self) -> bool:
        rise = not any(_falls(self.readings, cycle) for cycle in self.cycles)
        return rise and len(self.laps) > 2 and _grows(_values(self.readings, self.cycles[0]))


_Way = Literal["single times", "one run", "a run for each task", "a run for each cycle", "in doubt"]
# fmt: off
_CLUES = Clues[_Watch, _Way](
    Clue("called snapback", 70, "single times", "The header says that the watch was set back.",
         lambda w: w.is_snapback or not any(w.readings.values())),
    Clue("rises throughout", 60, "one run", "The readings rise from task to task and from cycle to cycle.",
         lambda w: w.rises_throughout),
    Clue("even laps", 50, "a run for each task", "Each task's readings rise in even steps.",
         lambda w: w.has_even_laps),
    Clue("called running", 40, "a run for each cycle", "The header says that the watch ran on.",
         lambda w: w.is_stated),
    Clue("rises in each cycle", 30, "in doubt", "The readings rise from task to task.",
         lambda w: w.rises_in_each_cycle),
    Clue("rises for most tasks", 20, "in doubt", "Most tasks' readings rise from cycle to cycle.",
         lambda w: len(w.cycles) > 2 and 2 * sum(w.rows_grow) > len(w.laps)),
    Clue("no steady rise", 0, "single times", "The readings do not rise steadily."),
)
# fmt: on


def element_times(
    table: Block, readings: Readings, columns: Sequence[int], notes: Notes, *, has_result: bool
) -> Readings | None:
    """The differences, if the watch ran on. With `has_result`, a time column makes asking needless."""
    watch = _Watch(" ".join(table.headers[column].text for column in columns[:2]), readings, columns)
    clue, place = _CLUES.heaviest(watch), table.header_place(columns[0])
    notes.explain("The readings", clue.outcome, clue)
    if clue.outcome == "in doubt":
        is_chance = watch.rises_in_each_cycle and len(readings) < _FEWEST_TO_ASK
        message = "The readings only rise, as those of a running watch do."
        if has_result or len(columns) == 1 or is_chance:
            notes.warn(f"{message} They were read as single times.", _SAY_WHICH, place)
        else:
            notes.refuse(message, _SAY_WHICH, place)
    by_way = {
        "one run": [watch.whole],
        "a run for each task": watch.laps,
        "a run for each cycle": watch.cycles,
    }
    if not (runs := by_way.get(clue.outcome)):
        return None
    for row, column in (cell for run in runs for cell in _falls(readings, run)):
        message = "The readings are those of a running watch, but this one is lower than the one before it."
        notes.refuse(message, "Correct it, or leave the cell empty.", table.grid.place(row, column))
    message = (
        "The readings only rise, so they were read as a running watch: each time is the step from the last."
    )
    notes.warn(message, 'If each is the time of one task, put "snapback" in their first header.', place)
    return _differences(table, readings, runs, notes)


def _values(readings: Readings, cells: Sequence[_Cell]) -> list[Fraction]:
    return [readings[row][column] for row, column in cells if column in readings[row]]


def _falls(readings: Readings, cells: Sequence[_Cell]) -> list[_Cell]:
    filled = [(row, column) for row, column in cells if column in readings[row]]
    return [b for a, b in pairwise(filled) if readings[b[0]][b[1]] < readings[a[0]][a[1]]]


def _restarts(readings: Readings, cycles: Sequence[Sequence[_Cell]]) -> bool:
    """Does a cycle begin below the middle of the one before it?"""
    values = [each for cycle in cycles if (each := _values(readings, cycle))]
    return any(later[0] <= median(earlier) for earlier, later in pairwise(values))


def _grows(values: Sequence[Fraction]) -> bool:
    """By more than readings of one task differ."""
    return len(values) > 1 and all(a < b for a, b in pairwise(values)) and 10 * values[-1] >= 18 * values[0]


def _has_even_laps(values: Sequence[Fraction]) -> bool:
    return all(values[0] < 2 * (b - a) < 4 * values[0] for a, b in pairwise(values))


def _differences(table: Block, readings: Readings, runs: Sequence[Sequence[_Cell]], notes: Notes) -> Readings:
    """A gap loses two times: its own, and the next, whose start is not known."""
    times: Readings = {row: {} for row in readings}
    for run in runs:
        last: Fraction | None = Fraction(0)
        for row, column in run:
            reading = readings[row].get(column)
            if reading is not None and last is not None:
                times[row][column] = max(reading - last, Fraction(0))
            last = reading
    row, column = runs[0][0]
    others = [time for at, time in times[row].items() if at != column]
    if others and times[row].get(column, 0) > 3 * max(others):
        del times[row][column]
        message = "The watch does not seem to have started at zero, so this first reading gives no time."
        notes.warn(message, "", table.grid.place(row, column))
    return times


def warn_far_readings(table: Block, readings: Readings, ids: Mapping[int, str], notes: Notes) -> None:
    """Far is more than 30% from the median, and more than five times as far as the readings usually are."""
    for row, by_column in readings.items():
        if len(values := [float(each) for each in by_column.values()]) < 3:
            continue
        middle = median(values)
        step = 1 if all(value.is_integer() for value in values) else 0  # of a watch read in whole seconds
        limit = max(0.3 * middle, 5 * median(abs(value - middle) for value in values), step)
        for column in (column for column, value in by_column.items() if abs(value - middle) > limit):
            notes.warn(
                f"The reading {show(by_column[column])} of task {ids[row]} is far from the others, which are "
                f"about {show(middle)}. It was kept in the mean.",
                "If something unusual happened, empty the cell.",
                table.grid.place(row, column),
                ids[row],
            )


def warn_too_few(table: Block, column: int, timings: Mapping[str, Timing], notes: Notes) -> None:
    """`timings` are by task."""
    short = [
        f"task {task} has {len(timing.readings)} and needs {timing.readings_needed}"
        for task, timing in timings.items()
        if (timing.readings_needed or 0) > len(timing.readings)
    ]
    if any(len(timing.readings) > 1 for timing in timings.values()):
        short += [f"task {task} has only 1" for task, timing in timings.items() if len(timing.readings) == 1]
    if short:
        message = (
            f"There are too few readings to know each mean within 5% at 95% confidence: {listed(short)}."
        )
        notes.warn(message, "Take more readings of these tasks.", table.header_place(column))
