"""The people who can staff a line, and what each of them can do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction

from alb_xl.model.problems import InputError, Place, Problem
from alb_xl.model.quantities import Number, exact, show
from alb_xl.model.task import Task


@dataclass(frozen=True)
class Operator:
    """One person, with their own time for each task that they can do. A task not listed is beyond them."""

    name: str
    times: Mapping[str, Number] = field(default_factory=dict, hash=False)
    _: KW_ONLY
    current_station: str | None = None  # where the person stands today
    absent: bool = False
    levels: Mapping[str, str] = field(default_factory=dict, hash=False)  # by task, where they gave the times
    # Where it was read: "name", "current_station", and `time_cell` of each task.
    cells: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        times = {}
        for task, time in self.times.items():
            try:
                times[str(task)] = exact(time)
            except (ValueError, OverflowError) as error:
                message = f"{self.name} has no usable time for task {task}: {error}."
                remedy = "Give a number, or leave the task out."
                raise InputError(
                    [Problem(message, remedy, self.cells.get(time_cell(task)), str(task))]
                ) from None
        station = None if self.current_station in (None, "") else str(self.current_station)
        for name, value in {"name": str(self.name), "times": times, "current_station": station}.items():
            object.__setattr__(self, name, value)

    def time_for(self, task: str) -> Fraction | None:
        time = self.times.get(task)
        return time if time is None or isinstance(time, Fraction) else exact(time)


def time_cell(task: str) -> str:
    """The key in `Operator.cells` of a task's cell in the skills matrix."""
    return f"task:{task}"


def same_name(name: str) -> str:
    """What two spellings of one name have in common."""
    return " ".join(name.casefold().split())


def crew_of(operators: Sequence[Operator], absent: Sequence[str]) -> list[Operator]:
    """Those who came in today."""
    away = set(map(same_name, absent))
    return [each for each in operators if not each.absent and same_name(each.name) not in away]


def absence_problems(
    operators: Sequence[Operator], absent: Sequence[str], cell: Place | None
) -> Iterator[Problem]:
    known = {same_name(each.name) for each in operators}
    for name in absent:
        if same_name(name) not in known:
            listed = ", ".join(each.name for each in operators[:20])
            remedy = f"Choose from {listed}." if operators else "List the people on an Operators sheet."
            yield Problem(f"{name} is marked absent, but no operator has that name.", remedy, cell)
    if operators and not crew_of(operators, absent):
        cell = cell if absent else operators[0].cells.get("name")
        yield Problem("Every operator is absent, so the crew is empty.", "Mark someone as present.", cell)


def operator_problems(operators: Sequence[Operator], tasks: Sequence[Task]) -> Iterator[Problem]:
    known = {task.id for task in tasks}
    stations = {task.current_station for task in tasks}
    named: dict[str, Operator] = {}
    standing: dict[str, Operator] = {}
    for operator in operators:
        name, place = operator.name, operator.cells.get("name")
        if not name.strip():
            yield Problem("An operator has no name.", "Give each person a name.", place)
        elif first := named.get(same_name(name)):
            where = f", first in {first.cells['name']}" if "name" in first.cells else ""
            yield Problem(f"The name {name} is used twice{where}.", "Give each person their own name.", place)
        named.setdefault(same_name(name), operator)
        for task, time in operator.times.items():
            cell = operator.cells.get(time_cell(task))
            if task not in known:
                message = f"{name} has a time for task {task}, but there is no task {task}."
                yield Problem(message, "Correct the ID, or add the task.", cell, task)
            elif time < 0:
                message = f"{name} has a negative time for task {task}, {show(time)}."
                yield Problem(message, "Give a time of zero or more.", cell, task)
        if (station := operator.current_station) is not None:
            cell = operator.cells.get("current_station")
            if station not in stations and stations != {None}:
                message = f"{name} stands at station {station} today, but no task is there."
                yield Problem(message, "Use a name from the tasks' Current station column.", cell)
            elif (other := standing.setdefault(station, operator)) is not operator:
                message = f"Both {other.name} and {name} stand at station {station} today."
                yield Problem(message, "Keep one person at each station.", cell)
