"""Whose operations differ from those of the last plan."""

from collections.abc import Sequence
from dataclasses import dataclass

from alb_xl.model.crew import crew_of
from alb_xl.model.line import Line
from alb_xl.model.sharing.person import Person
from alb_xl.model.sharing.request import SharingRequest


@dataclass(frozen=True)
class Change:
    name: str
    called: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    def __str__(self) -> str:
        before, after = ", ".join(self.before), ", ".join(self.after)
        if not self.after:
            return f"{self.called} is no longer needed, and had {_operations(self.before)} {before}."
        if not self.before:
            return f"{self.called} joins the line, and takes {_operations(self.after)} {after}."
        return f"{self.called} changes from {_operations(self.before)} {before} to {after}."


def _operations(tasks: Sequence[str]) -> str:
    return "operations" if tasks[1:] else "operation"


def still_here(line: Line, request: SharingRequest) -> list[Person]:
    """Those of the last plan who have come in today."""
    present = {each.name for each in crew_of(line.operators, request.absent)}
    return [each for each in request.last_plan or () if not line.operators or each.name in present]


def changes_of(line: Line, people: Sequence[Person], request: SharingRequest) -> tuple[Change, ...]:
    """Other pieces of the same operations are no change."""
    if request.last_plan is None or not people:
        return ()
    before, after = ({each.name: each for each in plan} for plan in (still_here(line, request), people))
    changes = (
        Change(
            name,
            person.called,
            tuple(before[name].shares) if name in before else (),
            tuple(after[name].shares) if name in after else (),
        )
        for name, person in (after | before).items()
    )
    return tuple(change for change in changes if set(change.before) != set(change.after))
