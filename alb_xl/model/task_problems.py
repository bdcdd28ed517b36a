"""What can be wrong with a list of tasks, found in one pass."""

import difflib
from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.model.problems import Problem
from alb_xl.model.quantities import exact, show
from alb_xl.model.task import CATEGORIES, SIDES, Model, Task

_MOST_SUGGESTIONS = 20  # each one compares with every ID
_LONGEST_COMPARED = 80


def task_problems(tasks: Sequence[Task], models: Sequence[Model] = ()) -> list[Problem]:
    if not tasks:
        return [Problem("There are no tasks.", "List at least one task with its time.")]
    return [
        *_repeated_ids(tasks),
        *_bad_times(tasks, models),
        *_bad_details(tasks),
        *_unknown_links(tasks),
        *_loops(tasks),
    ]


def too_long(
    tasks: Sequence[Task], cycle: Fraction, unit: str | None, max_operators: int = 1
) -> list[Problem]:
    """Tasks that no station, or no machine, can finish within the cycle."""
    limit, most = f"the cycle of {show(cycle, unit)}", cycle * max_operators
    if max_operators > 1:
        limit = f"{max_operators} parallel operators can do in {limit}"
    return [
        Problem(
            f"Task {task.id} takes {show(task.exact_time, unit)}, longer than {limit}.",
            "Split the task, lower the target, or allow "
            f"{-(-task.exact_time // cycle)} parallel operators at a station (--max-operators).",
            task.cells.get("time"),
            task.id,
        )
        for task in tasks
        if task.exact_time > most
    ] + [
        _slow_machine(task, cycle, unit) for task in tasks if task.machine_time and task.machine_cycle > cycle
    ]


def _slow_machine(task: Task, cycle: Fraction, unit: str | None) -> Problem:
    parts = f"{show(task.manual_time, unit)} of manual work + {show(task.machine_time, unit)} of machine time"
    return Problem(
        f"Task {task.id} holds its machine for {parts} = {show(task.machine_cycle, unit)}, "
        f"longer than the cycle of {show(cycle, unit)}.",
        "Lower the target, or make the machine faster.",
        task.cells.get("machine_time"),
        task.id,
    )


def _bad_details(tasks: Sequence[Task]) -> Iterator[Problem]:
    for task in tasks:
        for name in ("walk_time", "machine_time", "deviation", "frequency"):
            if (value := getattr(task, name) or 0) < 0:
                message = f"Task {task.id} has a negative {name.replace('_', ' ')}, {show(value)}."
                yield Problem(message, "Give zero or more.", task.cells.get(name), task.id)
        if task.walk_time and task.exact_walk_time > task.exact_time >= 0:
            message = f"Task {task.id} walks for {show(task.walk_time)}, but takes only {show(task.time)}."
            remedy = "The task's time must include the walking."
            yield Problem(message, remedy, task.cells.get("walk_time"), task.id)
        if task.take_rate is not None and not (0 < task.take_rate <= 1 or task.take_rate == task.time == 0):
            message = f"Task {task.id} cannot have a take rate of {show(task.take_rate)}."
            remedy = "Give a share from 0 to 1. With 0, the task's mean time is 0 too."
            yield Problem(message, remedy, task.cells.get("take_rate"), task.id)
        if task.side and task.side not in SIDES:
            message = f"Task {task.id} has the unknown side {task.side!r}."
            yield Problem(
                message, "Give L or R, or nothing for either side.", task.cells.get("side"), task.id
            )
        if type(task.people) is not int or task.people < 1:
            message = f"Task {task.id} cannot be done by {task.people!r} people."
            yield Problem(message, "Give a whole number such as 2.", task.cells.get("people"), task.id)
        if task.category and task.category not in CATEGORIES:
            message = f"Task {task.id} has the unknown category {task.category!r}."
            yield Problem(message, "Choose va, nnva or nva.", task.cells.get("category"), task.id)


def _repeated_ids(tasks: Sequence[Task]) -> Iterator[Problem]:
    first: dict[str, Task] = {}
    for task in tasks:
        if not task.id.strip():
            yield Problem("A task has no ID.", "Give it one.", task.cells.get("id"))
        elif task.id in first:
            earlier = first[task.id].cells.get("id")
            message = f"The ID {task.id} is used twice{f', first in {earlier}' if earlier else ''}."
            yield Problem(message, "Give each task its own ID.", task.cells.get("id"), task.id)
        first.setdefault(task.id, task)


def _bad_times(tasks: Sequence[Task], models: Sequence[Model]) -> Iterator[Problem]:
    demands = [exact(model.demand) for model in models]
    if models and (min(demands) < 0 or not any(demands)):
        yield Problem("The models' demands are negative or all zero.", "Give each model its demand a day.")
    for task in tasks:
        place = task.cells.get("time")
        if (least := min([task.exact_time, *map(exact, task.model_times)])) < 0:
            message = f"Task {task.id} has a negative time, {show(least)}."
            yield Problem(message, "Give a time of zero or more.", place, task.id)
        if len(task.model_times) != len(models):
            message = f"Task {task.id} has {len(task.model_times)} model times for {len(models)} models."
            yield Problem(message, "Give one time for each model.", place, task.id)


class IdSuggestions:
    """The ID nearest to an unknown one."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._ids = {task.casefold(): task for task in ids}
        self._left = _MOST_SUGGESTIONS

    def question(self, unknown: str, owner: str | None) -> str:
        """The start of a remedy, or nothing if no ID is near."""
        self._left -= 1
        if self._left < 0 or len(unknown) > _LONGEST_COMPARED:
            return ""
        others = [key for key, task in self._ids.items() if task != owner and len(key) <= _LONGEST_COMPARED]
        near = difflib.get_close_matches(unknown.casefold(), others, 1, 0.5)
        return f"Did you mean {self._ids[near[0]]}? " if near else ""


def _unknown_links(tasks: Sequence[Task]) -> Iterator[Problem]:
    known = dict.fromkeys(task.id for task in tasks)
    suggestions = IdSuggestions(list(known))
    unknown = ((task, link) for task in tasks for link in task.predecessors if link not in known)
    for task, link in unknown:
        yield Problem(
            f"Task {task.id} comes after {link}, but there is no task {link}.",
            f"{suggestions.question(link, task.id)}Correct the predecessor or add the task.",
            task.cells.get("predecessors"),
            task.id,
        )


def _loops(tasks: Sequence[Task]) -> Iterator[Problem]:
    """Peels off tasks that can start; what is left waits on a loop, which a walk backwards finds."""
    by_id = {task.id: task for task in reversed(tasks)}
    row = {task.id: number for number, task in enumerate(tasks)}
    waiting = {key: dict.fromkeys(p for p in by_id[key].predecessors if p in by_id) for key in row}
    followers: dict[str, list[str]] = {key: [] for key in row}
    for key, before in waiting.items():
        for predecessor in before:
            followers[predecessor].append(key)

    def release(keys: Sequence[str]) -> None:
        queue = deque(keys)
        while queue:
            if waiting.pop(done := queue.popleft(), None) is None:
                continue
            for follower in followers[done]:
                if follower in waiting:
                    del waiting[follower][done]
                    if not waiting[follower]:
                        queue.append(follower)

    release([key for key, before in waiting.items() if not before])
    while waiting:
        walked: dict[str, int] = {}
        key = next(iter(waiting))
        while key not in walked:
            walked[key] = len(walked)
            key = next(iter(waiting[key]))
        loop = list(walked)[walked[key] :][::-1]
        start = loop.index(min(loop, key=row.__getitem__))
        loop = loop[start:] + loop[:start]
        place = by_id[loop[0]].cells.get("predecessors")
        if len(loop) == 1:
            yield Problem(f"Task {key} is its own predecessor.", "Remove that link.", place, key)
        else:
            message = f"These tasks wait for each other in a loop: {' -> '.join([*loop, loop[0]])}."
            remedy = f"Remove one link, such as {loop[-1]} from the predecessors of {loop[0]}."
            yield Problem(message, remedy, place, loop[0])
        release(loop)
