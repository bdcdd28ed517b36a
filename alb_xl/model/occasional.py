"""Tasks that only some units get. Their `time` is the mean over all units; a table gives the full time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from alb_xl.model.crew import Operator
from alb_xl.model.quantities import exact
from alb_xl.model.task import Task


def with_take_rate(task: Task, rate: Fraction | None, **fields: Any) -> Task:
    """From a task with its full times."""
    if rate is None:
        return replace(task, **fields)
    return replace(task, take_rate=rate, full_times=_times(task, 1), **_times(task, rate), **fields)


def at_full_time(task: Task) -> Task:
    """As the table gives it. It keeps its take rate, which its times then no longer hold."""
    if task.take_rate is None:
        return task
    return replace(task, **task.full_times or _times(task, 1 / (exact(task.take_rate) or Fraction(1))))


def each_time_done(task: Task) -> Task:
    """The same for a frequency under 1, which a time study would else hold."""
    return replace(task, **_times(task, 1 / task.turn)) if task.turn < 1 else task


def with_take_rates(operators: Sequence[Operator], tasks: Sequence[Task]) -> tuple[Operator, ...]:
    rates = {task.id: exact(task.take_rate) for task in tasks if task.take_rate is not None}
    return tuple(
        replace(each, times={task: exact(time) * rates.get(task, 1) for task, time in each.times.items()})
        if rates
        else each
        for each in operators
    )


def full_time_of(operator: Operator, task: Task) -> Fraction | None:
    time = operator.time_for(task.id)
    if time is None or task.take_rate is None:
        return time
    return time / exact(task.take_rate) if task.take_rate else at_full_time(task).exact_time


def heaviest_times(tasks: Sequence[Task], models: int) -> Iterator[list[Fraction]]:
    """For each model, each task's time on a unit that gets every occasional task and option."""
    for model in range(max(1, models)):
        yield [
            (exact(t.model_times[model]) if models else t.exact_time) / (t.share_of_units or 1) for t in tasks
        ]


def _times(task: Task, factor: Fraction | int) -> dict[str, Any]:
    times = {
        "time": task.exact_time,
        "walk_time": task.exact_walk_time,
        "machine_time": task.exact_machine_time,
    }
    return {name: time * factor for name, time in times.items()} | {
        "model_times": [exact(time) * factor for time in task.model_times],
        "category_times": {category: exact(time) * factor for category, time in task.category_times.items()},
        "deviation": None if task.deviation is None else exact(task.deviation) * factor,
    }
