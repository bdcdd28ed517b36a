"""A line with shared operations in whole numbers, and a plan in the same terms."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alb_xl.model.crew import crew_of
from alb_xl.model.line import Line
from alb_xl.model.sharing.changes import still_here
from alb_xl.model.sharing.person import People, Person, machine_types
from alb_xl.model.sharing.request import MOST_PEOPLE, SharingRequest
from alb_xl.solve.kernel import step

CANNOT, MANUAL = -1, -1
_MOST_TICKS = 2**40  # in a period; leaves room to multiply by the pieces
Shares = dict[int, int]  # pieces, by the operation's row
Places = list[tuple[int, Shares]]  # each person's group and shares


class Shop(NamedTuple):
    """What kernels know. People with the same times form a group, and a lifted limit is a large one."""

    times: np.ndarray  # [group, operation] in ticks, or CANNOT
    size: np.ndarray  # of each group
    kind: np.ndarray  # each operation's machine type, or MANUAL
    stock: np.ndarray
    capacity: int
    pieces: int
    least_share: int
    max_operations: int
    max_types: int
    reach: int
    unbroken: bool

    def backwards(self) -> "Shop":
        return self._replace(times=self.times[:, ::-1].copy(), kind=self.kind[::-1].copy())

    @property
    def best_times(self) -> np.ndarray:
        """Over the capacity where nobody can do an operation."""
        return np.where(self.times == CANNOT, self.capacity + 1, self.times).min(axis=0)


@step
def fitting(room: int, time: int, wanted: int) -> int:
    """How many of the wanted pieces fit into the room."""
    return wanted if wanted * time <= room else room // time


@dataclass(frozen=True)
class Draft:
    """A plan, which may still be short of pieces. A person is a place in the crew, or else a number."""

    pieces: int
    people: Mapping[int, Shares]


class Instance:
    def __init__(self, line: Line, request: SharingRequest) -> None:
        self.line, self.request = line, request
        self.crew = crew_of(line.operators, request.absent)
        self.types = machine_types(line)
        self.most_people = min(len(self.crew) or MOST_PEOPLE, request.people or MOST_PEOPLE)
        rows = [tuple(each.time_for(task.id) for task in line.tasks) for each in self.crew]
        groups = {row: at for at, row in enumerate(dict.fromkeys(rows))}
        self._group_of = [groups[row] for row in rows]
        times, capacity = self._in_ticks(list(groups) or [[task.exact_time for task in line.tasks]])
        count, kind_of = len(line.tasks), {kind: at for at, kind in enumerate(self.types)}
        self._shop = Shop(
            times=times,
            size=np.bincount(self._group_of).astype(np.int64) if rows else np.array([MOST_PEOPLE], np.int64),
            kind=np.array([kind_of.get(task.machine or "", MANUAL) for task in line.tasks], np.int64),
            stock=np.array([request.stock.get(kind, MOST_PEOPLE) for kind in self.types], np.int64),
            capacity=capacity,
            pieces=0,
            least_share=1,
            max_operations=min(request.max_operations or count, count),
            max_types=request.max_machine_types or count,
            reach=count if request.reach is None else request.reach,
            unbroken=request.unbroken,
        )
        self._shop = self._shop._replace(max_operations=min(self._shop.max_operations, self._shop.reach + 1))

    def _in_ticks(self, rows: Sequence[Sequence[Fraction | None]]) -> tuple[np.ndarray, int]:
        """Times with too many digits are rounded down. That keeps every bound true, but needs `fits`."""
        available = self.request.available
        ticks = math.lcm(*{time.denominator for row in rows for time in row if time is not None})
        self._is_rounded = available * ticks > _MOST_TICKS
        scale = _MOST_TICKS / available if self._is_rounded else Fraction(ticks)
        times = [[CANNOT if t is None or t > available else int(t * scale) for t in row] for row in rows]
        return np.array(times, np.int64), max(1, int(available * scale))

    def shop(self, pieces: int) -> Shop:
        return self._shop._replace(pieces=pieces, least_share=self.request.least_share_of(pieces))

    def group_of(self, person: int) -> int:
        return self._group_of[person] if self.crew else 0

    def staffed(self, pieces: int, places: Places) -> Draft:
        free = {group: self._members(group, len(places)) for group, _ in places}
        return Draft(pieces, {free[group].pop(0): shares for group, shares in places})

    def _members(self, group: int, count: int) -> list[int]:
        return [p for p, own in enumerate(self._group_of) if own == group] or list(range(count))

    @cached_property
    def today(self) -> dict[int, Shares]:
        """The last plan's people who are here. An operation that has left the table stands as row -1."""
        row = {task.id: at for at, task in enumerate(self.line.tasks)}
        place = {each.name: at for at, each in enumerate(self.crew)}
        return {
            place.get(person.name, at): {row.get(task, -1): share for task, share in person.shares.items()}
            for at, person in enumerate(still_here(self.line, self.request))
        }

    def fits(self, draft: Draft) -> bool:
        people = self.people(draft) if self._is_rounded else ()
        return all(person.load(self.line) <= self.request.available for person in people)

    def people(self, draft: Draft) -> People:
        """Along the line. People without names keep their numbers from the last plan."""
        kept = [each.name for each in still_here(self.line, self.request)]
        numbers = (str(n) for n in range(1, 3 * MOST_PEOPLE) if str(n) not in kept)
        people = []
        for at, shares in sorted(
            draft.people.items(), key=lambda each: (min(each[1]), max(each[1]), each[0])
        ):
            operator = self.crew[at].name if self.crew else None
            name = operator or (kept[at] if at < len(kept) else next(numbers))
            people.append(Person(name, {self.line.tasks[r].id: shares[r] for r in sorted(shares)}, operator))
        return tuple(people)
