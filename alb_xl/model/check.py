"""The independent check of a balance: plain Python and exact numbers, sharing nothing with the solver."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from alb_xl.model.balance import Balance, Station, walk
from alb_xl.model.line import Line
from alb_xl.model.quantities import counted, show
from alb_xl.model.request import Request
from alb_xl.model.rulebook import RULES


def violations(line: Line, balance: Balance, request: Request) -> list[str]:
    """Everything that the balance breaks, a sentence each."""
    if misplaced := list(_not_done_once(line, balance)):
        return misplaced
    found = [*_out_of_order(line, balance), *_off_goal(balance, request), *_slow_machines(line, request)]
    for station in balance:
        found += _station_faults(line, station, request)
    for rule in RULES:  # in force or not, so that a rule cannot hide by being wrong about that
        found += rule.violations(line, balance, request)
    return found


def _not_done_once(line: Line, balance: Balance) -> Iterator[str]:
    done = Counter(walk(balance))
    yield from (f"There is no task {task}." for task in done if task not in line.by_id)
    for task in line.tasks:
        if done[task.id] != 1:
            yield f"Task {task.id} is done {done[task.id]} times."


def _out_of_order(line: Line, balance: Balance) -> Iterator[str]:
    turn = {task: number for number, task in enumerate(walk(balance))}
    for task in line.tasks:
        for predecessor in task.predecessors:
            if turn[predecessor] > turn[task.id]:
                yield f"Task {task.id} is done before its predecessor {predecessor}."


def _off_goal(balance: Balance, request: Request) -> Iterator[str]:
    goal = request.goal
    staff = sum(station.operators for station in balance)
    if len({station.name for station in balance}) < len(balance):
        yield "Two stations have the same name."
    size = counted(staff, "station" if staff == len(balance) else "operator")
    if goal.max_stations is not None and staff > goal.max_stations:
        yield f"The line has {size}, more than {goal.max_stations}."
    if goal.min_stations is not None:
        if staff < goal.min_stations:
            yield f"The line has {size}, fewer than {goal.min_stations}."
        yield from (f"Station {station.name} is empty." for station in balance if not station.all_tasks)


def _slow_machines(line: Line, request: Request) -> Iterator[str]:
    cycle, unit = request.goal.cycle_limit, line.time_unit
    for task in line.tasks:
        if task.machine_time and cycle is not None and task.machine_cycle > cycle:
            held = show(task.machine_cycle, unit)
            yield f"Task {task.id} holds its machine for {held}, over {show(cycle, unit)}."


def _station_faults(line: Line, station: Station, request: Request) -> Iterator[str]:
    cycle, unit, here = request.goal.cycle_limit, line.time_unit, f"Station {station.name}"
    if station.return_tasks and request.layout != "u":
        yield f"{here} has return tasks on a straight line."
    if len(station.workplaces) > 1 or station.order:
        yield from _badly_timed(line, station)
    ends = []
    for workplace in station.workplaces:
        end: Fraction | int = 0
        for task, start in zip(workplace.tasks, workplace.starts, strict=True):
            if start != end and start < end:  # fractions are much quicker to test for equality
                yield f"{here} starts task {task} at {show(start, unit)}, before the task before it ends."
            end = start + line.time_of(task, workplace.operator)
        if workplace.tasks and line.has_changeovers:
            end += line.return_time(workplace.tasks[-1], workplace.tasks[0])
        ends.append(end)
    if cycle is not None and (end := max(ends, default=0)) > cycle * station.parallel:
        yield f"{here} has {show(end, unit)} of work, over {show(cycle * station.parallel, unit)}."


def _badly_timed(line: Line, station: Station) -> Iterator[str]:
    """A predecessor may be at another workplace of the station."""
    starts = {task: s for each in station.workplaces for task, s in zip(each.tasks, each.starts, strict=True)}
    if starts.keys() != set(station.all_tasks):
        yield f"The workplaces of station {station.name} do not hold its tasks."
        return
    for each in station.workplaces:
        if len(set(each.tasks)) < len(each.tasks):
            yield f"A workplace of station {station.name} lists a task twice."
        for task, start in zip(each.tasks, each.starts, strict=True):
            if start != starts[task]:
                yield f"The people on task {task} do not start it together."
    for task, start in starts.items():
        for before in line.by_id[task].predecessors:
            if before in starts and start < starts[before] + line.by_id[before].exact_time:
                yield f"Task {task} starts before its predecessor {before} has ended."
