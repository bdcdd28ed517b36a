"""The line as it runs today, from the Current station column."""

from collections.abc import Mapping
from dataclasses import replace

from alb_xl.model.balance import Balance, assemble
from alb_xl.model.changeovers import filled_headers
from alb_xl.model.check import violations
from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.schedule import station_in_work_order


def current_balance(line: Line, request: Request) -> Balance | None:
    """None without current stations. A new task, which has none, is left out.

    The column states no legs: on a U a task is on the return leg where the order of work needs it there.
    Unless the line states today's operators, a station has those that its longest task needs.
    """
    names = list(line.current_stations)
    if not names:
        return None
    running = _without_new_tasks(line)
    place = {name: index for index, name in enumerate(names)}
    station_of = {task.id: place[str(task.current_station)] for task in running.tasks}
    returning = returning_tasks(running, station_of) if request.layout == "u" else frozenset()
    operators = [line.current_operators.get(name, 1) for name in names]
    if (cycle := request.goal.cycle) and not line.current_operators:
        for task in running.tasks:
            needed = min(-(-task.exact_time // cycle), request.limits.max_operators)
            operators[station_of[task.id]] = max(operators[station_of[task.id]], needed)
    standing = {each.current_station: each.name for each in line.operators}
    staff = [standing.get(name) for name in names]
    balance = assemble(running, names, station_of, returning, operators, staff)
    if len(request.workplace_sides) == 1:
        return balance
    return tuple(station_in_work_order(running, request, s.number, s.name, s.tasks) for s in balance)


def returning_tasks(line: Line, station_of: Mapping[str, int]) -> frozenset[str]:
    """Those that the order of work puts on the return leg of a U."""
    returning: set[str] = set()
    for task in line.work_order:
        if any(p in returning or station_of[p] > station_of[task] for p in line.by_id[task].predecessors):
            returning.add(task)
    return frozenset(returning)


def current_violations(line: Line, request: Request) -> list[str]:
    """What today's line breaks, a sentence each."""
    balance = current_balance(line, request)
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
    return replace(
        line,
        tasks=[kept[task.id] for task in line.tasks if task.id in kept],
        operators=[replace(o, times={t: o.times[t] for t in o.times if t in kept}) for o in line.operators],
        changeovers={pair: time for pair, time in line.changeovers.items() if kept.keys() >= set(pair)},
        returns={pair: time for pair, time in line.returns.items() if kept.keys() >= set(pair)},
        change_times={
            h: time for h, time in line.change_times.items() if h in filled_headers([*kept.values()])
        },
    )
