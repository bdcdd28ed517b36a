"""The tasks of one line, checked and linked."""

import heapq
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise

from alb_xl.model.changeovers import Pairs, changing_columns, exact_pairs, kind_under, pair_problems
from alb_xl.model.crew import Operator, operator_problems
from alb_xl.model.problems import InputError, refusal
from alb_xl.model.quantities import SECONDS_IN, Number, exact
from alb_xl.model.station_names import allowed_names, current_order, first_names, staffed_stations
from alb_xl.model.task import Model, Task, texts
from alb_xl.model.task_problems import task_problems

_NO_TIME = Fraction(0)


@dataclass(frozen=True)
class Line:
    """Tasks with unique IDs, known predecessors and no loop; anything else raises InputError."""

    tasks: Sequence[Task]
    time_unit: str | None = None
    models: Sequence[Model] = ()
    _: KW_ONLY
    station_order: Sequence[str] = ()  # today's stations along the line, where their names do not tell
    # Today's parallel operators, by station. If any station is listed, the others have one operator.
    current_operators: Mapping[str, int] = field(default_factory=dict, hash=False)
    operators: Sequence[Operator] = ()  # if there are any, each station is staffed by one of them
    changeovers: Pairs = field(default_factory=dict, hash=False)  # the second task straight after the first
    returns: Pairs = field(
        default_factory=dict, hash=False
    )  # from a unit's last task to the next one's first
    # For the pairs that are not listed: the time for each change in a column of the tasks' notes.
    change_times: Mapping[str, Number] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tasks", tuple(self.tasks))
        object.__setattr__(self, "models", tuple(self.models))
        object.__setattr__(self, "station_order", texts(self.station_order))
        if self.time_unit is not None and self.time_unit not in SECONDS_IN:
            raise refusal(f"{self.time_unit!r} is not a time unit.", "Use s, min, h, tmu or cmin.")
        object.__setattr__(self, "operators", tuple(self.operators or ()))
        object.__setattr__(self, "changeovers", exact_pairs(self.changeovers, "changeover"))
        object.__setattr__(self, "returns", exact_pairs(self.returns, "return"))
        if problems := [
            *task_problems(self.tasks, self.models),
            *operator_problems(self.operators, self.tasks),
            *pair_problems(self.changeovers, "changeover", self.tasks),
            *pair_problems(self.returns, "return", self.tasks),
        ]:
            raise InputError(problems)
        object.__setattr__(self, "change_times", changing_columns(self.change_times, self.tasks))
        object.__setattr__(self, "current_operators", staffed_stations(self.current_operators))
        spelled = zip(self.tasks, allowed_names(self.tasks, self.current_stations), strict=True)
        tasks = (
            t if names == t.allowed_stations else replace(t, allowed_stations=names) for t, names in spelled
        )
        object.__setattr__(self, "tasks", tuple(tasks))

    @cached_property
    def by_id(self) -> dict[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def total_work(self) -> Fraction:
        return self.work_of(self.by_id)

    @cached_property
    def machine_cycle(self) -> Fraction:
        """That of the slowest machine, under which no balance can bring the cycle. 0 without machine time."""
        return max((task.machine_cycle for task in self.tasks if task.machine_time), default=Fraction(0))

    @cached_property
    def operator_named(self) -> dict[str, Operator]:
        return {operator.name: operator for operator in self.operators}

    @cached_property
    def has_assumed_links(self) -> bool:
        return any(task.assumed_links for task in self.tasks)

    @cached_property
    def has_occasional_tasks(self) -> bool:
        return any(task.is_occasional for task in self.tasks)

    @cached_property
    def has_changeovers(self) -> bool:
        return any(any(times.values()) for times in (self.changeovers, self.returns, self.change_times))

    def time_of(self, task: str, operator: str | None = None) -> Fraction:
        """The operator's own time. Without one, as for an untrained pairing, the task's stated time."""
        own = self.operator_named[operator].time_for(task) if operator in self.operator_named else None
        return self.by_id[task].exact_time if own is None else own

    def changeover(self, first: str, second: str) -> Fraction:
        """The time between two tasks that one person does straight after each other on one unit."""
        return self._between(self.changeovers, first, second)

    def return_time(self, last: str, first: str) -> Fraction:
        """The time from a person's last task on one unit to their first on the next."""
        return self._between(self.returns, last, first)

    def _between(self, pairs: Pairs, first: str, second: str) -> Fraction:
        if (first, second) in pairs:
            return exact(pairs[first, second])
        one, other = self.by_id[first], self.by_id[second]
        changed = (t for h, t in self.change_times.items() if kind_under(one, h) != kind_under(other, h))
        return sum(map(exact, changed), _NO_TIME)

    def work_of(self, tasks: Iterable[str], operator: str | None = None) -> Fraction:
        if operator is not None:
            return sum((self.time_of(task, operator) for task in tasks), _NO_TIME)
        numerators, denominator = self._whole_times
        return Fraction(sum(map(numerators.__getitem__, tasks)), denominator)

    def starts_of(self, tasks: Sequence[str], operator: str | None = None) -> tuple[Fraction, ...]:
        """When each task starts, if one person does them in this order without waiting."""
        if operator is not None or self.has_changeovers:
            steps = (self.time_of(a, operator) + self.changeover(a, b) for a, b in pairwise(tasks))
            return tuple(accumulate(steps, initial=_NO_TIME))[: len(tasks)]
        numerators, denominator = self._whole_times
        starts, elapsed = [], 0
        for task in tasks:
            starts.append(Fraction(elapsed, denominator))
            elapsed += numerators[task]
        return tuple(starts)

    @cached_property
    def _whole_times(self) -> tuple[dict[str, int], int]:
        """The times over one denominator, since whole numbers add much faster than fractions."""
        common = math.lcm(*{task.exact_time.denominator for task in self.tasks})
        return {
            t.id: t.exact_time.numerator * (common // t.exact_time.denominator) for t in self.tasks
        }, common

    @cached_property
    def work_order(self) -> tuple[str, ...]:
        """IDs with each task after its predecessors, and otherwise in the engineer's order."""
        row = {task.id: number for number, task in enumerate(self.tasks)}
        sorter = TopologicalSorter({row[t.id]: [row[p] for p in t.predecessors] for t in self.tasks})
        sorter.prepare()
        ready: list[int] = []
        order = []
        while sorter.is_active():
            for number in sorter.get_ready():
                heapq.heappush(ready, number)
            number = heapq.heappop(ready)
            order.append(self.tasks[number].id)
            sorter.done(number)
        return tuple(order)

    @cached_property
    def current_stations(self) -> tuple[str, ...]:
        """Names of today's stations along the line."""
        return current_order(self.tasks, self.station_order)

    def station_names(self, count: int) -> list[str]:
        """Names for a line of `count` stations: today's, and then more in their style."""
        return first_names(self.tasks, self.current_stations, count)
