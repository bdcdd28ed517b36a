"""Cases whose good answer is known, because they are made from one of our own plain balances."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from cases import SETS, Case

from alb_xl import Line
from alb_xl.model.request import Goal, Limits, Request
from alb_xl.solve.solver import solve

PLANTING_WORK = 1_500_000_000  # about what the plain solver does in 10 s on two cores
PINNED, WITH_MACHINE, STRAYED = 0.15, 0.6, 0.2  # shares of the tasks
MACHINE_TYPES, TYPES_A_STATION = 8, 2
TASKS_A_LABEL, LABEL_SIZE = 20, 3
FURTHEST_STRAY = 2  # stations
MORE_OUTPUT = Fraction(108, 100)

Stations = list[list[str]]  # the task IDs of each


@dataclass(frozen=True)
class Planted:
    """A request, and the size of a line that is known to meet it."""

    name: str
    line: Line
    request: Request
    stations: int | None  # None where no line is known
    moves: int | None = None


def plain_cases(folder: Path) -> Iterator[Case]:
    """Lines of 100 to 1,000 tasks, evenly spread over each set."""
    for name, count in (("scholl", 28), ("otto-100", 28), ("otto-1000", 21)):
        cases = [case for case in SETS[name](folder) if len(case.line.tasks) >= 100]
        yield from (cases[(2 * turn + 1) * len(cases) // (2 * count)] for turn in range(count))


def plain_balance(case: Case, store: Path | None) -> Stations:
    """Our best, polished as a user gets it. `store` keeps it for the next run."""
    file = store and store / f"{case.name}.json"
    if file and file.exists():
        return json.loads(file.read_text())
    result = solve(case.line, Request(case.goal, time_limit=3600, work_limit=PLANTING_WORK))
    stations = [list(station.tasks) for station in result.stations]
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(stations))
    return stations


def with_rules(case: Case, stations: Stations, seed: int) -> Planted:
    """Pins, pairs, labels and machine types, all of which the plain balance keeps."""
    rng = random.Random(f"{case.name} rules {seed}")
    at = _numbers(stations)
    fields: dict[str, dict] = {task: {"apart": []} for task in at}
    for task in rng.sample(list(at), round(PINNED * len(at))):
        fields[task]["allowed_stations"] = [str(at[task] + 1)]
    shared = [tasks for tasks in stations if len(tasks) > 1]
    for pair, tasks in enumerate(rng.sample(shared, min(len(shared), len(stations) // 3))):
        for task in rng.sample(tasks, 2):
            fields[task]["together"] = f"pair {pair}"
    for label in range(len(at) // TASKS_A_LABEL):
        for tasks in rng.sample(stations, min(len(stations), LABEL_SIZE)):
            fields[rng.choice(tasks)]["apart"].append(f"label {label}")
    types = [rng.sample(range(MACHINE_TYPES), TYPES_A_STATION) for _ in stations]
    for task in rng.sample(list(at), round(WITH_MACHINE * len(at))):
        fields[task]["machine"] = f"type {rng.choice(types[at[task]])}"
    line = Line([replace(task, **fields[task.id]) for task in case.line.tasks])
    return Planted(case.name, line, Request(case.goal, limits=Limits(TYPES_A_STATION)), len(stations))


def with_strays(case: Case, stations: Stations, seed: int) -> Planted:
    """Today's line is the plain balance with tasks moved. Links are kept, and no station is emptied."""
    rng, line = random.Random(f"{case.name} strays {seed}"), case.line
    planted, at = _numbers(stations), _numbers(stations)
    sizes, moves = [len(tasks) for tasks in stations], 0
    successors: dict[str, list[str]] = {task: [] for task in at}
    for task in line.tasks:
        for before in task.predecessors:
            successors[before].append(task.id)
    # A task that is hemmed in may come free when others have moved, so each gets several turns.
    for task in rng.sample(list(at), len(at)) * 3:
        here = at[task]
        low = max([here - FURTHEST_STRAY, 0, *(at[each] for each in line.by_id[task].predecessors)])
        high = min([here + FURTHEST_STRAY, len(stations) - 1, *(at[each] for each in successors[task])])
        if moves < STRAYED * len(at) and here == planted[task] and low < high and sizes[here] > 1:
            at[task] = rng.choice([there for there in range(low, high + 1) if there != here])
            sizes[here], sizes[at[task]], moves = sizes[here] - 1, sizes[at[task]] + 1, moves + 1
    goal = Goal(max(map(line.work_of, stations)), rebalance=True)
    return Planted(case.name, _running(line, at), Request(goal), len(stations), moves)


def with_more_output(case: Case, stations: Stations, seed: int) -> Planted:
    """Today's line is the plain balance, and the cycle is cut, but not under the longest task."""
    line = case.line
    cycle = max(map(line.work_of, stations)) // MORE_OUTPUT
    goal = Goal(Fraction(max(cycle, *(task.exact_time for task in line.tasks))), rebalance=True)
    return Planted(case.name, _running(line, _numbers(stations)), Request(goal), None)


KINDS = {"rules": with_rules, "strays": with_strays, "more-output": with_more_output}


def _numbers(stations: Stations) -> dict[str, int]:
    return {task: number for number, tasks in enumerate(stations) for task in tasks}


def _running(line: Line, at: dict[str, int]) -> Line:
    return Line([replace(task, current_station=str(at[task.id] + 1)) for task in line.tasks])
