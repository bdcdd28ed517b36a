"""ALB_BALANCE: three ranges to a line, and its balance to three columns."""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache

from alb_xl.excel.udf_arguments import Argument
from alb_xl.model.assumed_links import in_row_order
from alb_xl.model.balance import walk
from alb_xl.model.line import Line, Task
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.settings import Settings
from alb_xl.reading import limits
from alb_xl.reading.cells.text import shown
from alb_xl.reading.fields.links.bare import bare_links
from alb_xl.reading.notes import Notes
from alb_xl.solve.solver import solve

WORK_LIMIT = 120_000_000  # about a second; a U-line may take twice the work
_TIME_LIMIT = 120  # seconds; never reached, since a clock would make the answer vary


@lru_cache(maxsize=256)
def assignments(
    ids: Argument,
    times: Argument,
    predecessors: Argument,
    cycle: Argument,
    stations: Argument,
    layout: Argument,
    method: Argument,
    seed: Argument,
) -> tuple[tuple[int | str, ...], ...]:
    tasks = _tasks(ids, times, predecessors)
    line = Line(in_row_order(list(tasks.values())))
    if isinstance(stations.single(), datetime):
        raise refusal("The argument stations has become a date.", 'Write a range as text, like "6-12".')
    settings = Settings(
        cycle=cycle.cycle_for(times),
        stations=stations.setting("stations"),
        layout=layout.setting("layout"),
        method=method.setting("method"),
        seed=seed.setting("seed"),
        time_limit=_TIME_LIMIT,
    )
    if not settings.has_goal:
        raise refusal("Give a cycle, a number of stations, or both.")
    result = solve(line, replace(settings.request(None), work_limit=WORK_LIMIT))
    if not result.stations:
        unsure = "No line was found in the short time that a formula may search. Use the Balance button."
        raise refusal(unsure if result.status == "unknown" else result.verdict)
    order = {task: number for number, task in enumerate(walk(result.stations), 1)}
    placed: dict[str, tuple[int | str, ...]] = {
        task: (station.number, order[task], leg)
        for station in result.stations
        for leg, on_leg in (("outbound", station.tasks), ("return", station.return_tasks))
        for task in on_leg
    }
    return tuple(placed[tasks[row].id] if row in tasks else ("", "", "") for row in range(len(ids.cells)))


def _tasks(ids: Argument, times: Argument, predecessors: Argument) -> dict[int, Task]:
    """By position. A position that is blank in all three is skipped."""
    if predecessors.is_blank and len(predecessors.cells) <= 1:
        predecessors = replace(predecessors, cells=(None,) * len(ids.cells))
    columns = (ids, times, predecessors)
    rows = sorted({row for each in columns for row, cell in enumerate(each.cells) if cell is not None})
    limits.check_tasks(len(rows))
    if rows and any(len(each.cells) <= rows[-1] for each in columns):
        raise refusal("ids, times and predecessors must have one cell for each task.")
    notes = Notes()
    links = bare_links([_id(ids, row) for row in rows], [predecessors.cells[row] for row in rows], notes)
    if notes.problems:
        raise InputError(notes.problems)
    if notes.warnings:  # a cell has no room to say what was assumed
        message = f"The predecessors of task {notes.warnings[0].task} are not plainly a list of IDs."
        raise refusal(message, "Format the cell as text, and put a comma and a space between the IDs.")
    tasks = {}
    for row, cell in zip(rows, links, strict=True):
        if (time := times.time(times.cells[row])) is None:
            raise refusal(f"Task {cell.owner} has no time.", "Type its time, or 0.")
        tasks[row] = Task(str(cell.owner), time, cell.tasks + cell.unknown, assumed_links=cell.is_not_known)
    return tasks


def _id(ids: Argument, row: int) -> str:
    cell = ids.cells[row]
    if isinstance(cell, datetime | timedelta):
        raise refusal(f"Cell {row + 1} of ids has become a date or a time.", "Retype it as text.")
    if not (text := shown(cell, ids.number_format)):
        raise refusal(f"Cell {row + 1} of ids is blank.", "Give each task an ID.")
    return text
