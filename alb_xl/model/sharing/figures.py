"""The figures of a plan, computed exactly. They also hold for one that was edited by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from alb_xl.model.figures import smoothness
from alb_xl.model.line import Line
from alb_xl.model.quantities import plain
from alb_xl.model.sharing.person import Person, machine_types, machines_of
from alb_xl.model.sharing.request import SharingRequest


@dataclass(frozen=True)
class PlanFigures:
    people: int
    machines: int
    shares: int
    pieces: int  # that leave the line in a period
    pieces_an_hour: float | None
    output_per_day: int | None
    line_efficiency: float
    smoothness_index: float


@dataclass
class OperationFigures:
    pieces: int = 0
    people: Fraction = Fraction(0)  # each person counts by this operation's part of their load
    capacity: Fraction = Fraction(0)  # the pieces, if each of its people filled the period at the same mix
    made: Fraction = Fraction(0)  # the pieces, less what overloaded people cannot finish


def operation_figures(
    line: Line, people: Sequence[Person], request: SharingRequest
) -> dict[str, OperationFigures]:
    figures = {task.id: OperationFigures() for task in line.tasks}
    for person in people:
        load = person.load(line)
        room = request.available / load if load else Fraction(1)
        for task, pieces in person.shares.items():
            work, operation = pieces * line.time_of(task, person.operator), figures[task]
            operation.pieces += pieces
            operation.people += work / load if load else Fraction(1, len(person.shares))
            operation.capacity += pieces * room
            operation.made += pieces * min(room, Fraction(1))
    return figures


def plan_figures(line: Line, people: Sequence[Person], request: SharingRequest) -> PlanFigures:
    made = math.floor(min(each.made for each in operation_figures(line, people, request).values()))
    hours, periods = request.period_hours, request.periods_a_day
    return PlanFigures(
        people=len(people),
        machines=sum(machines_of(line, people).values()),
        shares=sum(len(person.shares) for person in people),
        pieces=made,
        pieces_an_hour=plain(made / hours) if hours else None,
        output_per_day=math.floor(made * periods) if periods else None,
        line_efficiency=float(efficiency(line, made, len(people), request)),
        smoothness_index=smoothness([each.load(line) for each in people]) / made if made else 0,
    )


def efficiency(line: Line, pieces: int, people: int | Fraction, request: SharingRequest) -> Fraction:
    """The standard time of what is made, over the time that the people have."""
    return pieces * line.total_work / (people * request.available) if people else Fraction(0)


def todays_machines(line: Line, head_counts: Mapping[str, Fraction]) -> dict[str, int]:
    """Each of today's people is taken to have one place at their operation's machine type."""
    people = dict.fromkeys(machine_types(line), Fraction(0))
    for task in line.tasks:
        if task.machine:
            people[task.machine] += head_counts.get(task.id, 0)
    return {kind: math.ceil(count) for kind, count in people.items()}


def todays_pieces(line: Line, head_counts: Mapping[str, Fraction], request: SharingRequest) -> int | None:
    """Those of the slowest operation. None if an operation has no people of its own."""
    timed = [task for task in line.tasks if task.exact_time]
    pieces = (head_counts.get(task.id, 0) * request.available // task.exact_time for task in timed)
    return min(pieces, default=0) or None
