"""One person of a plan, with the pieces that they make of each operation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from alb_xl.model.line import Line


@dataclass(frozen=True)
class Person:
    name: str  # the operator's, or else a number
    shares: Mapping[str, int] = field(hash=False)  # pieces in a period, by task, in the table's order
    operator: str | None = None  # from the skills matrix

    @property
    def called(self) -> str:
        """At the start of a sentence."""
        return self.operator or f"Person {self.name}"

    def load(self, line: Line) -> Fraction:
        times = (pieces * line.time_of(task, self.operator) for task, pieces in self.shares.items())
        return sum(times, Fraction(0))

    def machine_types(self, line: Line) -> list[str]:
        return list(dict.fromkeys(kind for task in self.shares if (kind := line.by_id[task].machine)))


People = tuple[Person, ...]


def machine_types(line: Line) -> list[str]:
    return list(dict.fromkeys(task.machine for task in line.tasks if task.machine))


def machines_of(line: Line, people: Sequence[Person]) -> dict[str, int]:
    """A machine is one person's place at one type."""
    machines = dict.fromkeys(machine_types(line), 0)
    for person in people:
        for kind in person.machine_types(line):
            machines[kind] += 1
    return machines
