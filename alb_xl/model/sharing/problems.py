"""What keeps a line from having its operations shared, though the line and the request are each sound."""

from collections.abc import Iterator, Mapping

from alb_xl.model.columns import COLUMN_OF
from alb_xl.model.crew import absence_problems
from alb_xl.model.line import Line
from alb_xl.model.problems import Place, Problem
from alb_xl.model.quantities import show
from alb_xl.model.sharing.request import MOST_OPERATIONS, MOST_PEOPLE, SharingRequest

# The task columns that only a station can honour, each with its name in a refusal.
_OF_STATIONS = {
    "allowed_stations": "allowed stations",
    "together": "tasks that stay together",
    "apart": "tasks that stay apart",
    "machine_time": "machine time",
}


def not_with_sharing(feature: str, remedy: str, place: Place | None = None) -> Problem:
    return Problem(f"alb-xl cannot plan a line with both shared operations and {feature}.", remedy, place)


def sharing_problems(
    line: Line, request: SharingRequest, cells: Mapping[str, Place] | None = None
) -> list[Problem]:
    """`cells` has the cell of each setting, by its name."""
    cells = cells or {}
    return [
        *_station_rules(line, cells),
        *absence_problems(line.operators, request.absent, cells.get("absent")),
        *_beyond_everyone(line, request),
        *_too_large(line, request),
    ]


def _station_rules(line: Line, cells: Mapping[str, Place]) -> Iterator[Problem]:
    for name, feature in _OF_STATIONS.items():
        if task := next((task for task in line.tasks if getattr(task, name)), None):
            header = COLUMN_OF[name].header
            remedy = f'Empty the {header} column, or take it for a note (--column "{header}=note").'
            yield not_with_sharing(feature, remedy, task.cells.get(name))
    if line.has_changeovers:
        yield not_with_sharing("changeovers", "Leave out one of the two.", cells.get("change_times"))


def _beyond_everyone(line: Line, request: SharingRequest) -> Iterator[Problem]:
    unit = line.time_unit
    for task in line.tasks:
        times = [each.times[task.id] for each in line.operators if task.id in each.times]
        if line.operators and not times:
            remedy = f"In the skills matrix, give it to someone such as {line.operators[0].name}."
            yield Problem(f"Nobody can do operation {task.id}.", remedy, task.cells.get("id"), task.id)
        elif (time := min(times, default=task.exact_time)) > request.available:
            has = f"a person has only {show(request.available, unit)} in a period"
            message = f"One piece of operation {task.id} takes {show(time, unit)}, and {has}."
            remedy = "Check the unit of the times, or plan for a longer period (--period 8h)."
            yield Problem(message, remedy, task.cells.get("time"), task.id)


def _too_large(line: Line, request: SharingRequest) -> Iterator[Problem]:
    remedy = "Check the unit of the times, or plan each part of the line by itself."
    if len(line.tasks) > MOST_OPERATIONS:
        message = f"There are {len(line.tasks):,} operations, and at most {MOST_OPERATIONS:,} can be shared."
        yield Problem(message, "Plan each part of the line by itself.")
    needed = (request.pieces or 0) * line.total_work / request.available
    if max(request.people or needed, len(line.operators)) > MOST_PEOPLE:
        yield Problem(
            f"The line would have more than {MOST_PEOPLE:,} people, which is too many to plan.", remedy
        )
