"""Keeps each station's tasks, load and cost up to date, and how far each task can move."""

import numpy as np

from alb_xl.solve.auto.beam_arrays import AMOUNT, COUNTER, KIND_OF, LIMIT, NO_KIND, USED
from alb_xl.solve.auto.network import BACK, FRONT
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.kernel import inner, step

_DRAW_BITS = 30


@step
def draw(line: Squeezed, count: int) -> int:
    """A random number below `count`."""
    state = line.random[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    line.random[0] = state
    return int(np.int64(state >> np.uint64(64 - _DRAW_BITS)) * count >> _DRAW_BITS)


@step
def fault(line: Squeezed, load: float, excess: float) -> float:
    """In ticks."""
    return excess + (load - line.cycle + SQUEEZE.overload_cost * line.cycle if load > line.cycle else 0.0)


@step
def cost(line: Squeezed, station: int) -> float:
    excess, weight = line.costs[station, at.EXCESS], line.costs[station, at.WEIGHT]
    return float(weight * fault(line, line.stations[station, at.LOAD], excess))


@step
def has_fault(line: Squeezed, station: int) -> bool:
    return bool(line.stations[station, at.LOAD] > line.cycle or line.costs[station, at.EXCESS] > 0)


@step
def next_member(line: Squeezed, station: int) -> int:
    """Each call gives another task of the station, which must have one, until all have had a turn."""
    task = line.tasks[line.stations[station, at.MEMBER], at.NEXT]
    line.stations[station, at.MEMBER] = task
    return int(task)


@step
def put(line: Squeezed, task: int, station: int) -> None:
    tasks, stations = line.tasks, line.stations
    before = stations[station, at.MEMBER] if stations[station, at.SIZE] else task
    after = tasks[before, at.NEXT] if stations[station, at.SIZE] else task
    tasks[before, at.NEXT] = tasks[after, at.PREVIOUS] = stations[station, at.MEMBER] = task
    tasks[task, at.STATION], tasks[task, at.PREVIOUS], tasks[task, at.NEXT] = station, before, after
    _count(line, task, station, 1)


@step
def take_out(line: Squeezed, task: int) -> None:
    tasks = line.tasks
    station, before, after = tasks[task, at.STATION], tasks[task, at.PREVIOUS], tasks[task, at.NEXT]
    tasks[before, at.NEXT], tasks[after, at.PREVIOUS] = after, before
    line.stations[station, at.MEMBER] = before
    _count(line, task, station, -1)


@step
def _count(line: Squeezed, task: int, station: int, sign: int) -> None:
    line.stations[station, at.SIZE] += sign
    line.stations[station, at.LOAD] += sign * line.tasks[task, at.TIME]
    line.costs[station, at.WEIGHT] += sign * line.weights[task]


@step
def excess_of(line: Squeezed, station: int) -> float:
    """The cost of all that the station's counters are over their limits."""
    first_use, uses, counters = line.rules.first_use, line.rules.uses, line.rules.counters
    excess = 0.0
    for _ in range(line.stations[station, at.SIZE]):
        task = next_member(line, station)
        for use in range(first_use[task], first_use[task + 1]):
            counter, amount = uses[use, COUNTER], uses[use, AMOUNT]
            if counters[counter, KIND_OF] != NO_KIND:  # only the first task of a kind adds to the kinds
                amount, counters[counter, USED] = 1 - counters[counter, USED], 1
                counter = counters[counter, KIND_OF]
            counters[counter, USED] += amount
            over = counters[counter, USED] - counters[counter, LIMIT]
            excess += max(0, min(amount, over)) * line.unit_costs[counter]
    for _ in range(line.stations[station, at.SIZE]):
        task = next_member(line, station)
        for use in range(first_use[task], first_use[task + 1]):
            counter = uses[use, COUNTER]
            counters[counter, USED] = 0
            if counters[counter, KIND_OF] != NO_KIND:
                counters[counters[counter, KIND_OF], USED] = 0
    return excess


@step
def renew_range(line: Squeezed, task: int) -> int:
    """Finds the task's FIRST and LAST station. Returns its number of links."""
    tasks, first, unlocked = line.tasks, line.first, line.unlocked
    earliest, latest = tasks[task, at.LOWEST], tasks[task, at.HIGHEST]
    for link in range(first[BACK, task], first[BACK, task + 1]):
        earliest = max(earliest, tasks[unlocked[BACK, link], at.STATION])
    for link in range(first[FRONT, task], first[FRONT, task + 1]):
        latest = min(latest, tasks[unlocked[FRONT, link], at.STATION])
    tasks[task, at.FIRST], tasks[task, at.LAST] = earliest, latest
    return int(first[BACK, task + 1] - first[BACK, task] + first[FRONT, task + 1] - first[FRONT, task])


@inner
def rebuild(line: Squeezed) -> int:
    """Works out all else from the station and the weight of each task. Returns the work."""
    work = 0
    for station in range(len(line.stations)):
        line.stations[station, at.LOAD] = line.stations[station, at.SIZE] = 0
        line.costs[station, at.WEIGHT] = 1
    for task in range(len(line.tasks)):
        put(line, task, line.tasks[task, at.STATION])
        work += 2 + renew_range(line, task) // 2
    for station in range(len(line.stations) if len(line.rules.uses) else 0):
        line.costs[station, at.EXCESS] = excess_of(line, station)
    return work + len(line.rules.uses)
