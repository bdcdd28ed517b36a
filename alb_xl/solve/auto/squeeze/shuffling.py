"""Puts whole stations into another order that the links allow, so that their tasks meet new neighbours."""

import numpy as np

from alb_xl.solve.auto.network import BACK, FRONT
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed
from alb_xl.solve.auto.squeeze.stations import draw, next_member
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.kernel import inner, step

_KEYS_A_STATION = 16


@inner
def shuffle_stations(line: Squeezed) -> int:
    """Changes only each task's STATION. Returns the work.

    Stations draw new sort keys between those of the stations that they are linked to. One with a task that is
    tied to certain stations keeps its number, so no other may pass it.
    """
    count, work = len(line.stations), 0
    keys, fences = np.empty(count, np.int64), np.empty((2, count), np.int64)
    for station in range(count):
        keys[station] = (station + 1) * _KEYS_A_STATION
        fences[BACK, station], fences[FRONT, station] = 0, (count + 1) * _KEYS_A_STATION
    for task in range(len(line.tasks)):
        if line.tasks[task, at.IS_TIED]:
            station = line.tasks[task, at.STATION]
            fences[BACK, station] = fences[FRONT, station] = keys[station]
    for station in range(1, count):
        fences[BACK, station] = max(fences[BACK, station], fences[BACK, station - 1])
        fences[FRONT, -1 - station] = min(fences[FRONT, -1 - station], fences[FRONT, -station])
    for _ in range(SQUEEZE.draws_a_station * count):
        work += _draw_key(line, keys, fences, draw(line, count))
    _to_ranks(keys, np.zeros((count + 1) * _KEYS_A_STATION + 1, np.int64))
    for task in range(len(line.tasks)):
        line.tasks[task, at.STATION] = keys[line.tasks[task, at.STATION]]
    return work + 4 * count


@step
def _draw_key(line: Squeezed, keys: np.ndarray, fences: np.ndarray, station: int) -> int:
    low, high, work = fences[BACK, station], fences[FRONT, station], 3
    for _ in range(line.stations[station, at.SIZE] if low < high else 0):
        task = next_member(line, station)
        for end in range(BACK + 1):
            for link in range(line.first[end, task], line.first[end, task + 1]):
                other, work = line.tasks[line.unlocked[end, link], at.STATION], work + 1
                if other != station:
                    low = max(low, keys[other]) if end == BACK else low
                    high = min(high, keys[other]) if end == FRONT else high
    if high - low > 1:
        keys[station] = low + 1 + draw(line, high - low - 1)
    return work


@step
def _to_ranks(keys: np.ndarray, lower: np.ndarray) -> None:
    """A counting sort. `lower` starts as zeros, and comes to count the keys below each value."""
    for station in range(len(keys)):
        lower[keys[station] + 1] += 1
    for key in range(1, len(lower)):
        lower[key] += lower[key - 1]
    for station in range(len(keys)):
        key = keys[station]
        keys[station], lower[key] = lower[key], lower[key] + 1
