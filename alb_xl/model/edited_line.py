"""The line on a Balance sheet, with its hand edits, timed again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from alb_xl.model.balance import Balance, plain_station
from alb_xl.model.check import violations
from alb_xl.model.earlier_result import EarlierResult
from alb_xl.model.line import Line
from alb_xl.model.problems import InputError, Problem, refusal
from alb_xl.model.request import Request
from alb_xl.model.rules.most_moves import MostMoves
from alb_xl.model.schedule import timed_station
from alb_xl.model.task import workplace_labels


def edited_balance(line: Line, request: Request, earlier: EarlierResult) -> Balance:
    """Raises InputError where a cell cannot be read. The balance may break rules: the check says which."""
    problems = earlier.problems(line.tasks, line.operators)
    if new := [task.id for task in line.tasks if task.id not in earlier.placements]:
        message = f"Task {new[0]} is not on the sheet {earlier.sheet}, which is older than the task table."
        problems.append(Problem(message, "Balance again.", line.by_id[new[0]].cells.get("id"), new[0]))
    if problems:
        raise InputError(problems)
    names = earlier.counted_stations(line.tasks)
    index_of = {name: index for index, name in enumerate(names)}
    station_of = {task.id: index_of[str(earlier.station_of(task.id))] for task in line.tasks}
    returning = _return_leg(line, station_of, earlier) if request.layout == "u" else frozenset()
    work: list[list[str]] = [[] for _ in names]
    for task in line.work_order:
        work[station_of[task]].append(task)
    stations = []
    for number, (name, tasks) in enumerate(zip(names, work, strict=True), 1):
        ordered = _as_typed(earlier, tasks)
        if len(request.workplace_sides) > 1:
            workplaces_of = {task: _workplaces(request, earlier, task) for task in ordered}
            stations.append(
                timed_station(line, number, name, ordered, workplaces_of, request.workplace_sides)
            )
            continue
        out, back = ([task for task in ordered if (task in returning) == leg] for leg in (False, True))
        person = earlier.operator_at(name, line.operators)
        stations.append(plain_station(line, number, name, out, back, earlier.count_at(name) or 1, person))
    return tuple(stations)


def edited_request(request: Request) -> Request:
    """A hand edit is held to the rules and the cycle, but not to how the search was to treat today's line."""
    return replace(request, goal=replace(request.goal, rebalance=False, max_moves=None))


def edit_faults(line: Line, request: Request, earlier: EarlierResult, balance: Balance) -> list[str]:
    """What turns red on the sheet, a sentence each."""
    crossed = _crossed_orders(line, earlier, balance) if len(request.workplace_sides) > 1 else ()
    over_the_cap = MostMoves().violations(line, balance, request)
    return [*crossed, *violations(line, balance, edited_request(request)), *over_the_cap]


def _crossed_orders(line: Line, earlier: EarlierResult, balance: Balance) -> Iterator[str]:
    """By chance such tasks may still start in the right order, and then the check would not see them."""
    row = {task: index for index, task in enumerate(line.work_order)}
    for station in balance:
        ordered = _as_typed(earlier, sorted(station.all_tasks, key=row.__getitem__))
        turn = {task: index for index, task in enumerate(ordered)}
        for task in ordered:
            for before in (each for each in line.by_id[task].predecessors if turn.get(each, 0) > turn[task]):
                yield (
                    f"Task {task} has a lower order than its predecessor {before}, so the two would wait for "
                    "each other."
                )


def _return_leg(line: Line, station_of: Mapping[str, int], earlier: EarlierResult) -> frozenset[str]:
    """As the sheet chooses: outbound if possible, but a task stays on the return leg while it can."""
    end = 2 * max(station_of.values()) + 1
    turn: dict[str, int] = {}
    for task in line.work_order:
        latest, place = (
            max((turn[each] for each in line.by_id[task].predecessors), default=0),
            station_of[task],
        )
        turn[task] = end - place if place < latest <= end - place else place
    first_successor = dict.fromkeys(turn, end)
    for task in reversed(line.work_order):
        if earlier.placements[task].is_on_return_leg and end - station_of[task] <= first_successor[task]:
            turn[task] = end - station_of[task]
        for each in line.by_id[task].predecessors:
            first_successor[each] = min(first_successor[each], turn[task])
    return frozenset(task for task in turn if turn[task] != station_of[task])


def _as_typed(earlier: EarlierResult, tasks: Sequence[str]) -> list[str]:
    """By the Order cells. Equal ones keep the order of work."""

    def turn(task: str) -> float:
        placement = earlier.placements[task]
        if placement.turn is None:
            place = placement.order.place if placement.order else None
            raise refusal(f"The order of task {task} is not a number.", "Type one such as 3, or 2.5.", place)
        return placement.turn

    return sorted(tasks, key=turn)


def _workplaces(request: Request, earlier: EarlierResult, task: str) -> list[int]:
    labels, placement = request.workplace_labels, earlier.placements[task]
    if placement.workplace is None:
        message = f"The sheet {earlier.sheet} has no workplaces, so it was made for another layout."
        raise refusal(message, "Balance again.")
    typed = workplace_labels(placement.workplace.text)
    if not typed or not set(typed) <= set(labels):
        message = f"Task {task} is at no workplace of its station."
        raise refusal(message, f"Choose from {', '.join(labels)}.", placement.workplace.place)
    return [labels.index(label) for label in typed]
