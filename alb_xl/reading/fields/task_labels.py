"""The tasks that a label in another table stands for."""

import re
from collections.abc import Sequence

from alb_xl.model.task import Task
from alb_xl.reading.cells.task_names import Names
from alb_xl.reading.cells.vocabulary import means, squashed


class TaskLabels:
    """A label is an ID, a description, both, or what tasks have in common, such as a machine or a tool."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._names = Names(task.id for task in tasks)
        self._described: dict[str, list[str]] = {}
        self._groups: dict[str, dict[str, list[str]]] = {}  # by column and value
        for task in tasks:
            self._described.setdefault(squashed(task.name), []).append(task.id)
            for column, value in {"": task.machine or "", **task.notes}.items():
                self._groups.setdefault(column, {}).setdefault(squashed(value), []).append(task.id)

    def single(self, label: str) -> list[str]:
        """By ID or description. Several tasks may share a description."""
        if not label or (found := self._names.matching(label)):
            return list(found[:1]) if label else []
        if squashed(label) and (described := self._described.get(squashed(label))):
            return described
        first, rest = [*re.split(r"[\s:.)–-]+", label, maxsplit=1), ""][:2]
        if means(first, "task"):
            return list(self._names.matching(rest)[:1])
        return [
            task for task in self._names.matching(first) if task in self._described.get(squashed(rest), ())
        ]

    def of_all(self, labels: Sequence[str]) -> tuple[list[list[str]], bool]:
        """The tasks of each label, in the one way that fits most labels, and whether they name groups."""
        ways = [([self.single(label) for label in labels], False)]
        for column, group in self._groups.items():
            keys = (
                "" if not column and means(label, "no_machine") else squashed(label) or "?"
                for label in labels
            )
            if not column or not all(key.isdigit() for key in group):
                ways.append(([group.get(key, []) for key in keys], True))
        return max(ways, key=lambda way: len({tuple(tasks) for tasks in way[0] if tasks}))
