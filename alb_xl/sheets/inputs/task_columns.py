"""The columns of a study's Tasks sheet: the four of every study, and those of the others that it uses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from alb_xl.model.assumed_links import NOT_KNOWN, loose_tasks
from alb_xl.model.columns import COLUMN_OF, COLUMNS, Column
from alb_xl.model.quantities import exact
from alb_xl.model.study import Study
from alb_xl.model.task import CATEGORIES, Category, Task
from alb_xl.model.timing import Timing
from alb_xl.sheets.book import Value
from alb_xl.sheets.inputs.exact_cells import time_value

READING, STANDARD_TIME = "reading", "standard time"
_UNUSED = Task("", 0)
_FACTORS = {
    "rating": ("share", "The operator's pace while timed. 110% is faster than normal. Empty is 100%."),
    "allowance": ("share", "Added for rest and delays, such as 12%."),
    "frequency": ("fraction", "How often the task is done for one unit, such as 6 or 1/20. Empty is once."),
    "pieces": ("number", "How many pieces one reading covers. Empty is one."),
}


@dataclass(frozen=True)
class SheetColumn:
    """`role` is how a formula finds it: a field of Task or of Timing, READING or STANDARD_TIME."""

    role: str
    header: str
    width: int
    help: str
    value: Callable[[Task], Value]
    holds: str = "text"  # a key of input_table.STYLES


def sheet_columns(study: Study) -> list[SheetColumn]:
    """With a time study the links come first, so that its steps read from left to right without a break."""
    tasks, basic = study.tasks, [*(_plain(COLUMN_OF[name], study) for name in ("id", "name")), _links(study)]
    if any(task.timing for task in tasks) and not study.models:
        columns = [*basic, *_time_study(study)]
    else:
        columns = [*basic[:2], *_final_times(study), basic[2]]
        if any(task.turn < 1 for task in tasks):
            holds, text = _FACTORS["frequency"]
            columns.append(
                SheetColumn(
                    "frequency", "Frequency", 11, text, lambda t: t.turn if t.turn < 1 else None, holds
                )
            )
    written = {column.role for column in columns} | {"time"}
    if study.settings.shares:
        columns = _for_sharing(columns, study)
        written |= {column.role for column in columns}
    for column in COLUMNS:
        if column.field not in written and any(_is_stated(column, task) for task in tasks):
            columns.append(_plain(column, study))
    if any(task.category_times for task in tasks):
        columns = [each for each in columns if each.role != "category"] + list(
            map(_category_time, CATEGORIES)
        )
    return columns + _own_columns(tasks)


def _for_sharing(columns: list[SheetColumn], study: Study) -> list[SheetColumn]:
    """Links do not bind, so a bulletin without any gets no such column. A head count of 1 is written too."""
    if not study.models and all(task.assumed_links and not task.real_links for task in study.tasks):
        columns = [column for column in columns if column.role != "predecessors"]
    if study.sharing.head_count_column == COLUMN_OF["people"].header and "people" in study.tasks[0].cells:
        people = _plain(COLUMN_OF["people"], study)
        columns.append(
            replace(people, help="Today's people at the operation.", value=lambda task: task.people)
        )
    return columns


def _is_stated(column: Column, task: Task) -> bool:
    """A deviation that follows from the readings is left to them, so that it follows new readings too."""
    if column.field == "deviation" and task.timing and task.timing.deviation is not None:
        return task.deviation is not None and abs(float(task.deviation) - task.timing.deviation) > 1e-9
    return column.value(task) != column.value(_UNUSED)


def _plain(column: Column, study: Study) -> SheetColumn:
    def value(task: Task) -> Value:
        if not _is_stated(column, task):
            return None
        if column.kind == "time":
            return time_value(exact(column.value(task)), study.time_unit)
        if column.kind == "category":
            return column.value(task).upper()
        return separator.join(column.value(task)) if is_list else column.value(task)

    is_list = column.kind in ("links", "stations", "labels", "workplaces")
    names = (n for t in study.tasks for n in ([t.id] if column.kind == "links" else column.value(t)))
    separator = "\n" if is_list and any("," in name for name in names) else ", "  # a name may hold a comma
    holds = {"time": "number", "count": "number", "order": "number", "share": "share"}.get(
        column.kind, "text"
    )
    return SheetColumn(column.field, column.header, column.width, column.help, value, holds)


def _links(study: Study) -> SheetColumn:
    """Where many tasks have no link, a dash shows that this is meant."""
    listing, ids = _plain(COLUMN_OF["predecessors"], study), {task.id for task in study.tasks}
    has_dashes = loose_tasks(study.tasks, ids) and not study.link_hints.look_unfinished and "-" not in ids

    def value(task: Task) -> Value:
        if task.assumed_links:
            return listing.value(replace(task, predecessors=(*task.real_links, NOT_KNOWN)))
        return listing.value(task) or ("-" if has_dashes else None)

    return replace(listing, value=value)


def _final_times(study: Study) -> list[SheetColumn]:
    unit, time = study.time_unit, COLUMN_OF["time"]

    def of_model(index: int, name: str) -> SheetColumn:
        text = "The time for one unit of this model. Write 0 if the model skips the task."
        return SheetColumn(
            "time", name, 13, text, lambda t: time_value(exact(t.model_times[index]), unit), "number"
        )

    if study.models:
        return [of_model(index, model.name) for index, model in enumerate(study.models)]
    if any(task.walk_time for task in study.tasks):
        text = "The time of the work by hand. The operator needs this and the walking time."
        manual = SheetColumn("time", "Manual", 11, text, lambda t: time_value(t.manual_time, unit), "number")
        return [manual, _plain(COLUMN_OF["walk_time"], study)]
    return [
        SheetColumn(
            "time", time.header, time.width, time.help, lambda t: time_value(t.exact_time, unit), "number"
        )
    ]


def _time_study(study: Study) -> list[SheetColumn]:
    timings = [task.timing for task in study.tasks if task.timing]

    def reading(index: int) -> SheetColumn:
        def value(task: Task) -> Value:
            return task.timing.readings[index] if task.timing and index < len(task.timing.readings) else None

        text = "What the stopwatch showed for the work by hand. Leave a missed reading empty."
        return SheetColumn(READING, f"Reading {index + 1}", 11, text, value, "number")

    def factor(name: str) -> SheetColumn:
        def value(task: Task) -> Value:
            given = getattr(task.timing or Timing, name)
            is_usual = given == getattr(Timing, name) and not (task.timing and name == "rating")
            return None if is_usual else given

        return SheetColumn(name, name.capitalize(), 11, _FACTORS[name][1], value, _FACTORS[name][0])

    def observed(field: str, step: str) -> SheetColumn:
        def value(task: Task) -> Value:
            return (getattr(task.timing, step) if task.timing else exact(getattr(task, field))) or None

        column = COLUMN_OF[field]
        return SheetColumn(field, column.header, column.width, column.help, value, "number")

    text = "(Mean of the readings + walk) x rating x (1 + allowance) x frequency / pieces."
    return [
        *map(reading, range(max(len(timing.readings) for timing in timings))),
        *map(factor, _FACTORS),
        observed("walk_time", "walk"),
        observed("machine_time", "machine"),
        SheetColumn(STANDARD_TIME, "Standard time", 14, text, lambda task: task.exact_time, "number"),
    ]


def _category_time(category: Category) -> SheetColumn:
    text = f"The part of the task's time in the category: {CATEGORIES[category].lower()}."
    return SheetColumn(
        category, category.upper(), 9, text, lambda t: t.time_by_category.get(category), "number"
    )


def _own_columns(tasks: Sequence[Task]) -> list[SheetColumn]:
    numbers = {header for task in tasks for header in task.amounts}
    text = "A column of your own. It appears on the station pages, and a cap can limit its sum."

    def column(header: str) -> SheetColumn:
        def value(task: Task) -> Value:
            return exact(task.amounts[header]) if header in task.amounts else task.notes.get(header)

        return SheetColumn("note", header, 18, text, value, "number" if header in numbers else "text")

    return list(
        map(column, dict.fromkeys(header for task in tasks for header in (*task.notes, *task.amounts)))
    )
