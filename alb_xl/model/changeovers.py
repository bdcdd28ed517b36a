"""The times between two tasks, which depend on their order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from alb_xl.model.columns import COLUMNS, headers_named
from alb_xl.model.problems import Problem, refusal
from alb_xl.model.quantities import Number, exact, show
from alb_xl.model.task import Task

Pairs = Mapping[tuple[str, str], Number]
# Those of our own columns that say what kind a task is of, by header.
KIND_COLUMNS = {each.header: each for each in COLUMNS if each.kind in ("label", "category", "side")}


def exact_pairs(pairs: Pairs | None, what: str) -> dict[tuple[str, str], Fraction]:
    """With the IDs as text. Raises InputError."""
    tidy = {}
    for pair, time in (pairs or {}).items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise refusal(f"The {what} {pair!r} is not for a pair of tasks.", 'Write it like ("A", "B").')
        try:
            tidy[str(pair[0]), str(pair[1])] = exact(time)
        except (ValueError, OverflowError) as error:
            message = f"The {what} from task {pair[0]} to task {pair[1]} has no usable time: {error}."
            raise refusal(message, "Give a number.") from None
    return tidy


def pair_problems(pairs: Pairs, what: str, tasks: Sequence[Task]) -> Iterator[Problem]:
    known = {task.id for task in tasks}
    for (first, second), time in pairs.items():
        opening = f"The {what} from task {first} to task {second}"
        for task in dict.fromkeys((first, second)):
            if task not in known:
                yield Problem(
                    f"{opening} names no task: there is no task {task}.", "Correct the ID.", task=task
                )
        if time < 0:
            yield Problem(f"{opening} is negative, {show(time)}.", "Give a time of zero or more.", task=first)


def changing_columns(change_times: Mapping[str, Number] | None, tasks: Sequence[Task]) -> dict[str, Fraction]:
    """The time for a change in each column, under its header as the tasks spell it. Raises InputError."""
    if not change_times:
        return {}
    headers = filled_headers(tasks)
    times = {}
    for name, time in change_times.items():
        if len(found := headers_named(str(name), headers)) > 1:
            raise refusal(f"A change of {name} could mean {' or '.join(found)}.", "Give the whole header.")
        if (header := next(iter(found), None)) is None:
            message = f"There is a time for each change of {name}, but the tasks have no such column."
            choices = f"Choose from {', '.join(headers)}, or add" if headers else "Add"
            raise refusal(message, f"{choices} a column such as Tool.")
        try:
            times[header] = exact(time)
        except (ValueError, OverflowError):
            times[header] = Fraction(-1)
        if times[header] < 0:
            raise refusal(f"A change of {name} cannot take {time!r}.", "Give a time of zero or more.")
    return times


def filled_headers(tasks: Sequence[Task]) -> list[str]:
    """Of the columns in which a change can take time."""
    ours = [header for header, column in KIND_COLUMNS.items() if any(map(column.value, tasks))]
    return list(dict.fromkeys([*(header for t in tasks for header in (*t.notes, *t.amounts)), *ours]))


def cell_under(task: Task, header: str) -> str:
    if header in task.notes:
        return task.notes[header]
    if header in task.amounts:
        return str(task.amounts[header])
    return str(KIND_COLUMNS[header].value(task) or "") if header in KIND_COLUMNS else ""


def kind_under(task: Task, header: str) -> str:
    """Two tasks need no change between them if this is equal. An empty cell is a value too: bare hands."""
    return " ".join(cell_under(task, header).casefold().split())


def changed_but_for_changeovers(task: Task, headers: Iterable[str], fields: Mapping[str, Any]) -> Task:
    """Lifting the rule of a column, such as Machine, must not lift the time for a change in it too."""
    return replace(task, notes={**task.notes, **{each: cell_under(task, each) for each in headers}}, **fields)
