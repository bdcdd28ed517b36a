"""A paced conveyor: a unit comes each cycle, and work that does not fit into the window is left."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_xl.simulation.flow import MODEL_BITS, Stages, State, Steps, work_of
from alb_xl.simulation.gamma import Factors
from alb_xl.simulation.route import Route
from alb_xl.simulation.run import RunTuning
from alb_xl.solve.kernel import kernel, step

_NOISE = 1e-9  # of the window: so little work is not unfinished
_OFF_BEAT, _BATCH, _WARM_UP = 0.382, 1000, 500


class Belt(NamedTuple):
    cycle: float
    window: float
    late: np.ndarray  # [slots] how long after its arrival the person can start their next unit
    unfinished: np.ndarray  # [stages, models] in all
    done: np.ndarray  # [stages] work, in all
    spans: np.ndarray  # [stages, 2] when the work on the last unit started, and when it would have ended


def new_belt(route: Route, cycle: float, window: float) -> Belt:
    stages, models = len(route.station), route.steps.time.shape[1]
    late = np.zeros(route.stages.first_slot[-1])
    return Belt(cycle, window, late, np.zeros((stages, models)), np.zeros(stages), np.zeros((stages, 2)))


@kernel
def convey(
    stages: Stages, steps: Steps, state: State, belt: Belt, factors: np.ndarray, left: np.ndarray
) -> None:
    """Launches a unit for each row of `factors`, and notes the work that is `left` on it."""
    for row in range(len(factors)):
        left[row] = launch(stages, steps, state, belt, factors, row)


@step
def launch(stages: Stages, steps: Steps, state: State, belt: Belt, factors: np.ndarray, row: int) -> float:
    """Parallel operators take turns. Each has as many cycles as they are, and as much room to drift."""
    unit, left = state.rounds[0], 0.0
    model = stages.sequence[unit % len(stages.sequence)]
    for stage in range(len(stages.other_leg)):
        people = stages.first_slot[stage + 1] - stages.first_slot[stage]
        slot = stages.first_slot[stage] + (unit % people if people > 1 else 0)
        start, window = belt.late[slot], belt.window + (people - 1) * belt.cycle
        state.units[slot] = unit << MODEL_BITS | model
        end = work_of(stages, steps, state, stage, slot, start, factors, row)
        over = end - window if end > window * (1 + _NOISE) else 0.0
        belt.late[slot] = max(0.0, min(end, window) - people * belt.cycle)
        belt.spans[stage, 0], belt.spans[stage, 1] = start, end
        belt.unfinished[stage, model] += over
        belt.done[stage] += end - over - start
        left += over
    state.rounds[0] += 1
    return left


@dataclass(frozen=True)
class ConveyorRun:
    """What was counted after the warm-up. It covers whole repeats of the order."""

    belt: Belt
    units: int
    unfinished_units: int
    error: float  # of the share that is finished
    days: Counter[int]  # how often a day finished so many units


def run_conveyor(
    route: Route, belt: Belt, factors: Factors, day: float | None, tuning: RunTuning
) -> ConveyorRun:
    state, chunk = route.start(), max(16, tuning.chunk // len(route.steps.task))
    repeat, a_day = len(route.stages.sequence), day / belt.cycle if day else _BATCH

    def unfinished_among(units: int) -> int:
        left = np.empty(units)
        for first in range(0, units, chunk):
            part = left[first : first + chunk]
            convey(route.stages, route.steps, state, belt, factors.draw(len(part)), part)
        return int(np.count_nonzero(left))

    unfinished_among(repeat * math.ceil(_WARM_UP / repeat))
    belt.unfinished[:], belt.done[:] = 0, 0
    units, unfinished, days, error = 0, 0, Counter[int](), 0.0
    while True:
        launched = math.floor((days.total() + 1) * a_day + _OFF_BEAT) - units
        missed = unfinished_among(launched)
        units, unfinished, work = (
            units + launched,
            unfinished + missed,
            (units + launched) * route.work_a_unit,
        )
        days[launched - missed] += 1
        if (
            days.total() >= (tuning.most_days if work < tuning.work else tuning.fewest_days)
            or work > tuning.most_work
        ):
            error = tuning.student_t * _deviation(days) / math.sqrt(days.total()) / max(1.0, a_day)
            if error <= tuning.error or work > tuning.most_work:
                break
    unfinished += unfinished_among(rest := -units % repeat)
    return ConveyorRun(belt, units + rest, unfinished, error, days)


def _deviation(days: Counter[int]) -> float:
    return math.sqrt(np.cov(list(days), fweights=list(days.values()), ddof=0))


def drift_of(route: Route, belt: Belt, stage: int, units: int) -> list[tuple[int, float, float]]:
    """The model, the start and the end of the work for so many units in a row, at the mean times."""
    state, repeat, ones = route.start(), len(route.stages.sequence), np.ones((1, len(route.steps.task)))
    drift = []
    for unit in range(-repeat * (2 if repeat <= _BATCH else 0), units):
        convey(route.stages, route.steps, state, belt, ones, np.empty(1))
        drift.append((int(route.stages.sequence[unit % repeat]), *belt.spans[stage].tolist()))
    return drift[-units:]
