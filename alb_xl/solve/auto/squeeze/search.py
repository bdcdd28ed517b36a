"""The main loop of the squeeze.

A task at a faulty station gains weight, which makes that fault cost more. So a fault that stays is passed on
to tasks that are easier to place, until it meets idle time.
"""

from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed
from alb_xl.solve.auto.squeeze.shuffling import shuffle_stations
from alb_xl.solve.auto.squeeze.stations import draw, has_fault, next_member, rebuild
from alb_xl.solve.auto.squeeze.trials import happens, try_moving
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.kernel import kernel, step


@kernel
def squeeze(line: Squeezed, effort: int) -> tuple[int, int]:
    """Goes on for about `effort`, or until no station has a fault. Returns how many have one, and the work.

    They are then the first in `faulty`.
    """
    work, steps = rebuild(line), 0
    faults = _list_faulty(line)
    while faults and work < effort:
        for _ in range(SQUEEZE.trials_a_task * len(line.tasks)):
            work += try_moving(line, _any_task(line, faults))
        work += _change_weights(line)
        steps += 1
        if steps % SQUEEZE.steps_a_shuffle == 0:
            work += shuffle_stations(line)
            work += rebuild(line)
        faults = _list_faulty(line)
    return faults, work


@step
def _any_task(line: Squeezed, faults: int) -> int:
    if happens(line, SQUEEZE.focus):
        station = line.faulty[draw(line, faults)]
        if line.stations[station, at.SIZE]:
            return next_member(line, station)
    return draw(line, len(line.tasks))


@step
def _list_faulty(line: Squeezed) -> int:
    faults = 0
    for station in range(len(line.stations)):
        line.faulty[faults] = station
        faults += has_fault(line, station)
    return faults


@step
def _change_weights(line: Squeezed) -> int:
    for task in range(len(line.tasks)):
        station = line.tasks[task, at.STATION]
        change = (
            SQUEEZE.weight_gain if has_fault(line, station) else -SQUEEZE.weight_decay * line.weights[task]
        )
        line.weights[task] += change
        line.costs[station, at.WEIGHT] += change
    return len(line.tasks) // 2
