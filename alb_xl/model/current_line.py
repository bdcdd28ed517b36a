"""The line as it runs today, from the Current station column and those beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from alb_xl.model.balance import Balance, Station, assemble, plain_station
from alb_xl.model.changeovers import Pairs, filled_headers
from alb_xl.model.check import violations
from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.schedule import station_in_work_order
from alb_xl.model.task import Task


def current_balance(line: Line, request: Request) -> Balance | None:
    """None without current stations. A new task, which has none, is left out.

    The column states no legs: on a U a task is on the return leg where the order of work needs it there.
    Unless the line states today's operators, a station has those that its longest task needs. Workplaces and
    an order that are not stated are only a quick guess here: `Answer.today` holds the result of a search.
    """
    names = list(line.current_stations)
    if not names:
        return None
    running = _without_new_tasks(line)
    place = {name: index for index, name in enumerate(names)}
    station_of = {task.id: place[str(task.current_station)] for task in running.tasks}
    returning = _returning_tasks(running, station_of) if request.layout == "u" else frozenset()
    operators = [line.current_operators.get(name, 1) for name in names]
    if (cycle := request.goal.cycle) and not line.current_operators:
        for task in running.tasks:
            needed = min(-(-task.exact_time // cycle), request.limits.max_operators)
            operators[station_of[task.id]] = max(operators[station_of[task.id]], needed)
    standing = {each.current_station: each.name for each in line.operators}
    staff = [standing.get(name) for name in names]
    balance = assemble(running, names, station_of, returning, operators, staff)
    if not has_schedule(line, request):
        return balance
    return tuple(_as_stated(running, request, station) for station in balance)


def has_schedule(line: Line, request: Request) -> bool:
    """Does it matter who does a task at its station, or in which order?"""
    return len(request.workplace_sides) > 1 or line.has_changeovers


def stated_workplaces(task: Task, request: Request) -> list[int]:
    """As indexes into those of a station. Empty unless this layout has all that the task names."""
    labels = request.workplace_labels
    return (
        [labels.index(each) for each in task.current_workplace]
        if set(task.current_workplace) <= set(labels)
        else []
    )


def is_staffed(line: Line, station: Station, request: Request) -> bool:
    """Do its tasks say who does them today?"""
    is_shared = len(request.workplace_sides) > 1
    return not is_shared or all(stated_workplaces(task, request) for task in station.tasks_of(line))


def is_scheduled(line: Line, station: Station, request: Request) -> bool:
    """Do they also say in which order?"""
    tasks = station.tasks_of(line)
    return is_staffed(line, station, request) and all(task.current_order is not None for task in tasks)


def todays_people(line: Line, today: Balance, request: Request) -> int:
    stated, room = line.current_operators, len(request.workplace_sides)
    if stated and has_schedule(line, request):
        return sum(min(room, stated.get(station.name, 1)) for station in today)
    return sum(station.operators for station in today)


def assumes_todays_people(line: Line, today: Balance, request: Request) -> bool:
    if line.current_operators:
        return False
    return request.limits.max_operators > 1 or not all(is_staffed(line, each, request) for each in today)


def _as_stated(line: Line, request: Request, station: Station) -> Station:
    tasks = station.tasks_of(line)
    if all(task.current_order is not None for task in tasks):
        tasks.sort(key=lambda task: task.current_order or 0)
    number, name, sequence = station.number, station.name, [task.id for task in tasks]
    if len(request.workplace_sides) == 1:
        return plain_station(line, number, name, sequence, (), station.operators, station.operator)
    workplaces_of = {task.id: stated for task in tasks if (stated := stated_workplaces(task, request))}
    return station_in_work_order(line, request, number, name, sequence, workplaces_of)


def _returning_tasks(line: Line, station_of: Mapping[str, int]) -> frozenset[str]:
    """Those that the order of work puts on the return leg of a U."""
    returning: set[str] = set()
    for task in line.work_order:
        if any(p in returning or station_of[p] > station_of[task] for p in line.by_id[task].predecessors):
            returning.add(task)
    return frozenset(returning)


def current_violations(line: Line, request: Request, today: Balance | None = None) -> list[str]:
    """What today's line breaks, a sentence each."""
    balance = today or current_balance(line, request)
    if balance is None:
        return []
    goal = Goal(request.goal.cycle, request.goal.max_stations)
    new = [f"Task {task.id} has no station yet." for task in line.tasks if task.current_station is None]
    return violations(_without_new_tasks(line), balance, replace(request, goal=goal)) + new


def _without_new_tasks(line: Line) -> Line:
    """Links that pass through a new task still hold."""
    stands_for: dict[str, tuple[str, ...]] = {}
    kept = {}
    for key in line.work_order:
        task = line.by_id[key]
        links = tuple(dict.fromkeys(each for p in task.predecessors for each in stands_for[p]))
        stands_for[key] = links if task.current_station is None else (key,)
        if task.current_station is not None:
            kept[key] = task if links == task.predecessors else replace(task, predecessors=links)
    if len(kept) == len(line.tasks):
        return line
    return only_tasks(line, [kept[task.id] for task in line.tasks if task.id in kept])


def only_tasks(line: Line, tasks: Sequence[Task]) -> Line:
    """The line with some of its tasks, which have no links to the others."""
    kept, headers = {task.id for task in tasks}, filled_headers(tasks)

    def among_them(pairs: Pairs) -> Pairs:
        every = pairs if len(pairs) < len(kept) ** 2 else [(a.id, b.id) for a in tasks for b in tasks]
        return {pair: pairs[pair] for pair in every if pair in pairs and kept.issuperset(pair)}

    return replace(
        line,
        tasks=tasks,
        operators=[replace(o, times={t: o.times[t] for t in o.times if t in kept}) for o in line.operators],
        changeovers=among_them(line.changeovers),
        returns=among_them(line.returns),
        change_times={header: time for header, time in line.change_times.items() if header in headers},
    )
