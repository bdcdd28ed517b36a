"""An assignment of tasks to stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from alb_xl.model.crew import crew_of
from alb_xl.model.line import Line
from alb_xl.model.quantities import exact
from alb_xl.model.task import Task


@dataclass(frozen=True)
class Workplace:
    """Where one person works on a unit, and what that person does to it."""

    tasks: tuple[str, ...]  # IDs in the order of work
    starts: tuple[Fraction, ...]  # of each task, from the moment that the unit arrives
    on_return_leg: int = 0  # so many of the last tasks are done on the return leg of a U
    side: str | None = None  # "L" or "R"; None where the line has no sides
    operator: str | None = None  # the person's name, where it is known

    @property
    def first_return(self) -> int:
        return len(self.tasks) - self.on_return_leg

    def work(self, line: Line) -> Fraction:
        return line.work_of(self.tasks, self.operator)

    def load(self, line: Line) -> Fraction:
        """The time until the person can start on the next unit: work, waiting and changeovers."""
        if not self.tasks:
            return Fraction(0)
        end = self.starts[-1] + line.time_of(self.tasks[-1], self.operator)
        return end + line.return_time(self.tasks[-1], self.tasks[0]) if line.has_changeovers else end


@dataclass(frozen=True)
class Station:
    """A place on the line. A plain station is one workplace, and each parallel operator has a copy of it."""

    number: int  # its place on the line, from 1
    name: str  # the engineer's label
    workplaces: tuple[Workplace, ...]
    operators: int = 1  # all its people
    order: tuple[str, ...] = ()  # with several workplaces: each of its tasks once, in the order of starting

    @property
    def parallel(self) -> int:
        """How many units it works on at once."""
        return self.operators // max(1, len(self.workplaces))

    @cached_property
    def tasks(self) -> tuple[str, ...]:
        """IDs in the order of work. On a U, those of the outward leg."""
        return self.order or tuple(
            task for each in self.workplaces for task in each.tasks[: each.first_return]
        )

    @cached_property
    def return_tasks(self) -> tuple[str, ...]:
        return tuple(task for each in self.workplaces for task in each.tasks[each.first_return :])

    @property
    def all_tasks(self) -> tuple[str, ...]:
        return self.tasks + self.return_tasks

    @property
    def operator(self) -> str | None:
        """The name of its person, where it has one workplace."""
        return self.workplaces[0].operator if len(self.workplaces) == 1 else None

    def tasks_of(self, line: Line) -> list[Task]:
        return [line.by_id[task] for task in self.all_tasks]

    def load(self, line: Line) -> Fraction:
        """How long it keeps a unit."""
        return max((each.load(line) for each in self.workplaces), default=Fraction(0))

    def model_loads(self, line: Line) -> tuple[Fraction, ...]:
        times = [task.model_times for task in self.tasks_of(line)]
        return tuple(sum((exact(t[model]) for t in times), Fraction(0)) for model in range(len(line.models)))


def plain_station(
    line: Line,
    number: int,
    name: str,
    tasks: Sequence[str],
    return_tasks: Sequence[str] = (),
    operators: int = 1,
    operator: str | None = None,
) -> Station:
    """A station of one workplace, whose tasks follow each other without waiting."""
    work = (*tasks, *return_tasks)
    workplace = Workplace(work, line.starts_of(work, operator), len(return_tasks), operator=operator)
    return Station(number, name, (workplace,), operators)


Balance = tuple[Station, ...]


@dataclass(frozen=True)
class Move:
    task: str
    origin: str
    destination: str


@dataclass(frozen=True)
class OperatorMove:
    operator: str
    origin: str
    destination: str | None  # None where the line no longer needs the person


def walk(balance: Balance) -> list[str]:
    """Task IDs as the product meets them: out along the stations, then back."""
    outbound = [task for station in balance for task in station.tasks]
    return outbound + [task for station in reversed(balance) for task in station.return_tasks]


def times_as_done(line: Line, balance: Balance) -> dict[str, Fraction]:
    """Each task's time for the person who does it."""
    workplaces = (each for station in balance for each in station.workplaces)
    return {task: line.time_of(task, each.operator) for each in workplaces for task in each.tasks}


def assemble(
    line: Line,
    names: list[str],
    station_of: Mapping[str, int],
    returning: frozenset[str] = frozenset(),
    operators: list[int] | None = None,
    staff: Sequence[str | None] | None = None,
) -> Balance:
    """Stations from each task's index into `names`, with the tasks put in their order of work.

    `operators` counts each station's parallel operators, and `staff` names its person.
    """
    legs: list[tuple[list[str], list[str]]] = [([], []) for _ in names]
    for task in line.work_order:
        if task in station_of:
            legs[station_of[task]][task in returning].append(task)
    counts, people = operators or [1] * len(names), staff or [None] * len(names)
    return tuple(
        plain_station(line, index + 1, names[index], out, back, counts[index], people[index])
        for index, (out, back) in enumerate(legs)
    )


def moves(line: Line, balance: Balance) -> tuple[Move, ...]:
    """Tasks that leave their current station. A new task, which has none, is no move."""
    destination = {task: station.name for station in balance for task in station.all_tasks}
    return tuple(
        Move(task.id, task.current_station, destination[task.id])
        for task in line.tasks
        if task.current_station is not None and task.current_station != destination[task.id]
    )


def operator_moves(line: Line, balance: Balance, absent: Sequence[str]) -> tuple[OperatorMove, ...]:
    """People present who leave their current station. Someone who has none today is no move."""
    destination = {station.operator: station.name for station in balance}
    return tuple(
        OperatorMove(each.name, each.current_station, destination.get(each.name))
        for each in crew_of(line.operators, absent)
        if each.current_station is not None and each.current_station != destination.get(each.name)
    )
