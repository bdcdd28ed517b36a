"""The table of task columns. It drives the reader, the Tasks sheet and the JSON."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from alb_xl.model.quantities import plain
from alb_xl.model.task import Task

NOTE_PREFIX = "Note: "  # what follows it in a header is never read as anything but a note
_UNIT_IN_HEADER = re.compile(r"\s*[(\[].*[)\]]\s*$")
# What a cell holds. "station" is one station's name; "stations" is a list, which may hold ranges.
CellKind = Literal[
    "id",
    "text",
    "time",
    "links",
    "station",
    "stations",
    "label",
    "labels",
    "category",
    "side",
    "count",
    "workplaces",
    "order",
    "share",
]


@dataclass(frozen=True)
class Column:
    """`field` is the keyword of Task, and the key both in the JSON and in the vocabulary."""

    field: str
    header: str
    kind: CellKind
    help: str
    group: Literal["basic", "rule", "time study", "people"]
    width: int = 13
    links_tasks: bool = False  # a label in it has no effect unless another task has the same one

    def value(self, task: Task) -> Any:
        return getattr(task, self.field)


# fmt: off
COLUMNS = (
    Column("id", "ID", "id", "A number or a short code, different for each task.", "basic", 10),
    Column("name", "Description", "text", "What is done. It appears on the station pages.", "basic", 44),
    Column("time", "Time", "time", "The time for one unit, in the unit on the Study sheet.", "basic", 11),
    Column("predecessors", "Predecessors", "links",
           "The IDs of the tasks that must be done just before this one, such as 2, 3.", "basic", 20),
    Column("current_station", "Current station", "station", "Where the task is done today.", "rule", 17),
    Column("current_workplace", "Current workplace", "workplaces",
           "Who does the task at today's station: L or R, or the number of a position.", "people", 19),
    Column("current_order", "Current order", "order",
           "Today's station does its tasks from the lowest number to the highest.", "people", 15),
    Column("allowed_stations", "Allowed stations", "stations",
           "The stations that may do the task, such as 3, or 2-4, or 1,5. An empty cell allows all.",
           "rule", 18),
    Column("together", "Together", "label",
           "Tasks with the same label share a station.", "rule", links_tasks=True),
    Column("apart", "Apart", "labels",
           "Tasks with the same label never share a station.", "rule", links_tasks=True),
    Column("machine", "Machine", "label",
           "The type of machine that the task needs. Leave it empty for manual work.", "rule", 15),
    Column("walk_time", "Walk", "time", "The time that the operator walks for this task.", "time study", 9),
    Column("machine_time", "Auto", "time",
           "The time that a machine runs alone, after the operator's work.", "time study", 9),
    Column("category", "Category", "category",
           "VA adds value, NNVA is needed but adds no value, and NVA is waste.", "time study", 11),
    Column("deviation", "Std dev", "time", "The standard deviation of the task's time.", "time study", 10),
    Column("take_rate", "Take rate", "share",
           "The share of the units that get the task, such as 25%. The time is that of one such unit.",
           "time study", 11),
    Column("option", "Option", "label", "Tasks with the same label fall on the same units.", "time study"),
    Column("side", "Side", "side", "L or R on a two-sided line. An empty cell is either side.", "people", 8),
    Column("people", "People", "count", "How many people do the task at once, as in a lift.", "people", 9),
    Column("least_level", "Least level", "label",
           "The lowest skill level at which an operator may do the task.", "people"),
)
# fmt: on
COLUMN_OF = {column.field: column for column in COLUMNS}
RULE_COLUMNS = tuple(column for column in COLUMNS if column.group == "rule")


def headers_named(name: str, headers: Collection[str]) -> list[str]:
    """Those that a setting means: "floor space" finds "Floor space (m2)", unless another fits better."""

    def loosely(text: str) -> str:
        return " ".join(text.removeprefix(NOTE_PREFIX).casefold().split())

    return (
        [header for header in headers if header == name]
        or [header for header in headers if loosely(header) == loosely(name)]
        or [header for header in headers if loosely(_UNIT_IN_HEADER.sub("", header)) == loosely(name)]
    )


def task_dict(task: Task) -> dict[str, Any]:
    """A task in the JSON."""
    values = {column.field: column.value(task) for column in COLUMNS}
    listed = {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}
    split = {category: plain(time) for category, time in task.time_by_category.items()}
    listed |= {"assumed_links": task.assumed_links, "frequency": task.frequency}
    return listed | {"category_times": split, "amounts": dict(task.amounts), "notes": dict(task.notes)}
