"""The links of a task whose predecessors are not known: it follows the rows above it, unless it is freed.

A set of rows is one integer with a bit for each, so that no pair of tasks is ever stored.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from alb_xl.model.line import Line
from alb_xl.model.task import Task

NOT_KNOWN = "?"  # in a Predecessors cell
_FEWEST_TO_LOOK_UNFINISHED = 4


@dataclass(frozen=True)
class Freedoms:
    """What frees a task from a row above it. Each list has an entry for each task, or None for no word."""

    sections: Sequence[str | None] = ()
    joined_from: int = 0  # from this task on, the sections free nothing
    orders: Sequence[Sequence[Any]] = ()  # each task's step on a line that has run; steps can be compared


@dataclass(frozen=True)
class Assumed:
    task: Task
    is_held_back: bool  # a known link puts it before a row above it


def with_assumed_links(tasks: Sequence[Task], freedoms: Freedoms) -> Iterator[Assumed]:
    """Each task with `assumed_links` gains those of its assumed predecessors that no other link implies."""
    row_of = {task.id: row for row, task in reversed(list(enumerate(tasks)))}
    known = [[row_of[each] for each in task.predecessors if each in row_of] for task in tasks]
    successors: list[list[int]] = [[] for _ in tasks]
    for row, rows in enumerate(known):
        for before in rows:
            successors[before].append(row)
    named_from_above = {before for row, rows in enumerate(known) for before in rows if before > row}
    ancestors = [0] * len(tasks)
    for row, (task, above) in enumerate(zip(tasks, _rows_to_follow(len(tasks), freedoms), strict=True)):
        for before in known[row]:
            ancestors[row] |= ancestors[before] | 1 << before
        if not task.assumed_links or row_of[task.id] != row:  # a repeated ID would close a loop
            yield Assumed(task, False)
            continue
        later = above & _descendants(row, successors) if named_from_above and successors[row] else 0
        added = []
        while left := above & ~later & ~ancestors[row]:
            before = left.bit_length() - 1
            ancestors[row] |= ancestors[before] | 1 << before
            if row_of[tasks[before].id] == before:
                added.append(tasks[before].id)
                successors[before].append(row)
        links = (*task.predecessors, *reversed(added))
        yield Assumed(replace(task, predecessors=links, known_links=task.predecessors), bool(later))


def in_row_order(tasks: Sequence[Task]) -> tuple[Task, ...]:
    """With the links that are assumed where nothing frees a task."""
    return tuple(each.task for each in with_assumed_links(tasks, Freedoms()))


def loose_tasks(tasks: Sequence[Task], empty: Collection[str]) -> list[str]:
    """Those without any link, if they make the links look unfinished. `empty` have an empty cell."""
    named = {before for task in tasks for before in task.predecessors}
    first = [task.id for task in tasks if task.id in empty and not task.predecessors]
    loose = [task for task in first if task not in named]
    is_unfinished = 2 * len(first) > len(tasks) >= _FEWEST_TO_LOOK_UNFINISHED and 3 * len(loose) >= len(tasks)
    return loose if is_unfinished else []


def without_assumed_links(line: Line) -> Line:
    """Whatever the real links are, every line that keeps them is a line of this one."""
    tasks = [
        replace(task, predecessors=task.real_links, assumed_links=False, known_links=())
        for task in line.tasks
    ]
    return replace(line, tasks=tasks, station_order=line.current_stations)


def _rows_to_follow(count: int, freedoms: Freedoms) -> list[int]:
    rows = [(1 << row) - 1 for row in range(count)]
    members: dict[str | None, int] = {None: 0}
    for row, section in enumerate(freedoms.sections[: freedoms.joined_from]):
        members[section] = members.get(section, 0) | 1 << row
        if section is not None:
            rows[row] &= members[section] | members[None]
    for steps in freedoms.orders:
        placed = sorted((step, row) for row, step in enumerate(steps) if step is not None)
        later = 0
        for _, alike in groupby(reversed(placed), key=lambda each: each[0]):
            at_this_step = [row for _, row in alike]
            for row in at_this_step:
                rows[row] &= ~later
            later |= sum(1 << row for row in at_this_step)
    return rows


def _descendants(row: int, successors: Sequence[Sequence[int]]) -> int:
    found, waiting = {row}, [row]
    while waiting:
        new = set(successors[waiting.pop()]) - found
        found |= new
        waiting += new
    return sum(1 << each for each in found)
