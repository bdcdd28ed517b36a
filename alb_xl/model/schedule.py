"""Start times at a station where several people work on one unit."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from alb_xl.model.balance import Station, Workplace
from alb_xl.model.line import Line
from alb_xl.model.request import Request


def timed_station(
    line: Line,
    number: int,
    name: str,
    sequence: Sequence[str],
    workplaces_of: Mapping[str, Sequence[int]],
    sides: Sequence[str | None],
) -> Station:
    """Starts each task of `sequence` in turn, as soon as its people are free and its predecessors have ended.

    `sides` has an entry for each possible workplace, and `workplaces_of` each task's indexes into it: one for
    each person that it needs. Workplaces without a task are left out, but an empty station keeps its first.
    """
    timeline = _Timeline(line, len(sides))
    for task in sequence:
        timeline.add(task, workplaces_of[task])
    starts = timeline.starts
    workplaces = [
        Workplace(tuple(tasks), tuple(starts[task] for task in tasks), side=side)
        for tasks, side in zip(timeline.tasks, sides, strict=True)
    ]
    staffed = tuple(each for each in workplaces if each.tasks) or (workplaces[0],)
    return Station(number, name, staffed, len(staffed), tuple(sorted(sequence, key=starts.__getitem__)))


def station_in_work_order(
    line: Line,
    request: Request,
    number: int,
    name: str,
    tasks: Sequence[str],
    stated: Mapping[str, Sequence[int]] | None = None,
) -> Station:
    """A task whose workplaces are not `stated` goes to the people who can start it soonest.

    A further person is taken on only where the task would otherwise end after the cycle.
    """
    sides, cycle = request.workplace_sides, request.goal.cycle
    timeline, chosen = _Timeline(line, len(sides)), {}
    for key in tasks:
        task = line.by_id[key]

        def rank(index: int, key: str = key) -> tuple[bool, bool, Fraction]:
            start = timeline.earliest(key, [index])
            is_late = cycle is None or start + line.by_id[key].exact_time > cycle
            return is_late, not is_late and not timeline.tasks[index], start

        able = [
            i
            for i, side in enumerate(sides)
            if task.people > 1 or None in (side, task.side) or side == task.side
        ]
        chosen[key] = (stated or {}).get(key) or sorted(able, key=rank)[: task.people]
        timeline.add(key, chosen[key])
    return timed_station(line, number, name, tasks, chosen, sides)


class _Timeline:
    def __init__(self, line: Line, workplaces: int) -> None:
        self.line = line
        self.tasks: list[list[str]] = [[] for _ in range(workplaces)]
        self.starts: dict[str, Fraction] = {}

    def earliest(self, task: str, workplaces: Sequence[int]) -> Fraction:
        line, lasts = self.line, [self.tasks[index][-1] for index in workplaces if self.tasks[index]]
        free = [self._end(last) + line.changeover(last, task) for last in lasts]
        ended = [self._end(before) for before in line.by_id[task].predecessors if before in self.starts]
        return max([Fraction(0), *free, *ended])

    def add(self, task: str, workplaces: Sequence[int]) -> None:
        self.starts[task] = self.earliest(task, workplaces)
        for index in workplaces:
            self.tasks[index].append(task)

    def _end(self, task: str) -> Fraction:
        return self.starts[task] + self.line.by_id[task].exact_time
