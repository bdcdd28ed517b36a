"""Today's people at each operation of a bulletin. They are only shown, so their column stays what it was."""

from collections.abc import Sequence
from fractions import Fraction

from alb_xl.model.columns import COLUMN_OF, NOTE_PREFIX
from alb_xl.model.quantities import exact
from alb_xl.model.task import Task
from alb_xl.reading.cells.numbers import rough_amount
from alb_xl.reading.cells.vocabulary import loosely_mentions, mentions, without, words

_MOST = 100  # people at one operation
_AROUND = ("worker", "present", "needed", "count", "filler")


def head_counts(tasks: Sequence[Task]) -> tuple[str, dict[str, Fraction]]:
    """The column's header, and its numbers by task. Whole and half people win over worked-out decimals."""
    columns = {}
    for header in dict.fromkeys(header for task in tasks for header in task.notes):
        if _heads_people(header.removeprefix(NOTE_PREFIX)):
            cells = {task.id: rough_amount(task.notes[header]) for task in tasks if header in task.notes}
            counts = {task: exact(count) for task, count in cells.items() if count is not None}
            if 2 * len(counts) > len(tasks) and all(0 <= count <= _MOST for count in counts.values()):
                columns[header] = counts
    if any("people" in task.cells for task in tasks):
        columns[COLUMN_OF["people"].header] = {task.id: Fraction(task.people) for task in tasks}

    def rank(header: str) -> tuple[bool, bool]:
        return bool(mentions(header, "present")), all(
            (2 * n).denominator == 1 for n in columns[header].values()
        )

    best = max(reversed(columns), key=rank, default="")
    return best, columns.get(best, {})


def _heads_people(header: str) -> bool:
    """The bare word for a worker heads their names or numbers, and not how many they are."""
    if mentions(header, "people") or "mp" in words(header):
        return not mentions(header, "level")
    says_how_many = mentions(header, "needed") or mentions(header, "count")
    return bool(loosely_mentions(header, "worker") and says_how_many and not without(header, *_AROUND))
