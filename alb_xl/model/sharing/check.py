"""The independent check of a plan. It judges in exact numbers, and shares nothing with the solver."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from alb_xl.model.crew import crew_of
from alb_xl.model.line import Line
from alb_xl.model.quantities import counted, people_counted, show
from alb_xl.model.sharing.person import Person, machines_of
from alb_xl.model.sharing.request import SharingRequest


def violations(line: Line, people: Sequence[Person], pieces: int, request: SharingRequest) -> list[str]:
    """A sentence for each fault of a plan that is to make so many pieces."""
    row = {task.id: number for number, task in enumerate(line.tasks)}
    return [
        *_of_the_crew(line, people, request),
        *(fault for each in people for fault in _of_a_person(line, each, pieces, request, row)),
        *_of_the_operations(line, people, pieces),
        *_of_the_stock(line, people, request),
        *(_broken_stretches(people, row) if request.unbroken else ()),
    ]


def _of_the_crew(line: Line, people: Sequence[Person], request: SharingRequest) -> Iterator[str]:
    if request.people is not None and len(people) > request.people:
        yield f"The plan has {people_counted(len(people))}, and the limit is {request.people}."
    for called, count in Counter(person.called for person in people).items():
        if count > 1:
            yield f"{called} is in the plan {count} times."
    present = {each.name: each for each in crew_of(line.operators, request.absent)}
    for person in people if line.operators else ():
        if person.operator not in present:
            yield f"{person.called} is not among the operators who are present."
            continue
        for task in person.shares:
            if task not in present[person.operator].times:
                yield f"{person.called} is not trained for operation {task}."


def _of_a_person(
    line: Line, person: Person, pieces: int, request: SharingRequest, row: dict[str, int]
) -> Iterator[str]:
    if (load := person.load(line)) > request.available:
        has = show(request.available, line.time_unit)
        yield f"{person.called} has {show(load, line.time_unit)} of work, and only {has} to do it."
    rows = [row[task] for task in person.shares]
    for count, limit, words in (
        (len(rows), request.max_operations, "has {} operations"),
        (len(person.machine_types(line)), request.max_machine_types, "has {} machine types"),
        (max(rows, default=0) - min(rows, default=0), request.reach, "has operations {} rows apart"),
    ):
        if limit is not None and count > limit:
            yield f"{person.called} {words.format(count)}, and the limit is {limit}."
    for task, share in person.shares.items():
        if share < (least := request.least_share_of(pieces)):
            makes = f"makes {counted(share, 'piece')} of operation {task}"
            yield f"{person.called} {makes}, and the least share is {least}."


def _of_the_operations(line: Line, people: Sequence[Person], pieces: int) -> Iterator[str]:
    made: Counter[str] = Counter()
    for person in people:
        made.update(person.shares)
    for task in line.tasks:
        if (count := made[task.id]) != pieces:
            state = "is short" if count < pieces else "has too many pieces"
            yield f"Operation {task.id} {state}: its shares add up to {count:,}, and not to {pieces:,}."


def _of_the_stock(line: Line, people: Sequence[Person], request: SharingRequest) -> Iterator[str]:
    for kind, count in machines_of(line, people).items():
        if count > request.stock.get(kind, count):
            needed = counted(count, f"{kind} machine")
            yield f"The plan needs {needed}, and the stock is {request.stock[kind]}."


def _broken_stretches(people: Sequence[Person], row: dict[str, int]) -> Iterator[str]:
    """Along the line, each person may start only at the operation where the one before them ends."""
    rows = ((sorted(map(row.__getitem__, each.shares)), each.called) for each in people if each.shares)
    stretches = sorted((own[0], own[-1], called) for own, called in rows)
    for (_, last, one), (first, _, other) in pairwise(stretches):
        if first < last:
            yield f"The stretches of {one} and {other} overlap, so a bundle would go back."
