"""One run of a line: long enough to trust, in memory that does not grow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alb_xl.simulation.days import Days
from alb_xl.simulation.flow import State, advance
from alb_xl.simulation.gamma import Factors
from alb_xl.simulation.route import Route


@dataclass(frozen=True)
class RunTuning:
    """Work is counted in task times drawn, or in steps that cost as much."""

    error: float = 0.003  # of the mean, with 95% confidence
    work: int = 30_000_000  # for more days, once the mean is good enough
    most_work: int = 3_000_000_000
    fewest_days: int = 100  # where the work does not cover so many, parts of days are run
    most_days: int = 2_000
    fewest_batches: int = 32  # of units, whose means give the error
    student_t: float = 2.04  # for that many
    chunk: int = 16_000  # task times in one call of the kernel, so that they stay in the processor's cache
    part_of_a_day: int = 500  # units, at least
    order_work: int = 1_600_000_000  # for finding the best launch order


RUN = RunTuning()
_LEAST_WARM_UP, _MOST_WARM_UP = 500, 20_000


@dataclass(frozen=True)
class Run:
    """What was counted after the warm-up."""

    mean_cycle: float
    error: float
    units: int
    spent: np.ndarray  # [stages, 3]
    days: Days | None


def run(
    route: Route, buffers: Sequence[int], factors: Factors, day: float | None, tuning: RunTuning = RUN
) -> Run:
    """`day` is the time available in a day."""
    state, tasks = route.start(buffers), len(route.steps.task)
    warm_up = warm_up_of(route, buffers)
    chunk = max(16, tuning.chunk // tasks)

    def make(units: int, days: Days | None = None) -> float:
        finished = np.empty(units)
        for first in range(0, units, chunk):
            part = finished[first : first + chunk]
            advance(route.stages, route.steps, state, factors.draw(len(part)), part)
        if days:
            days.add(finished)
        return float(finished[-1])

    ends = [make(warm_up)]  # of the batches
    state.spent[:] = 0
    days = _days(day, ends[0], route.fixed_cycle, tuning.work // route.work_a_unit, tuning) if day else None
    block = min(warm_up, max(_LEAST_WARM_UP, tuning.work // route.work_a_unit // tuning.fewest_batches))
    blocks = 1  # in a batch
    while True:
        ends.append([make(block, days) for _ in range(blocks)][-1])
        if len(ends) > 2 * tuning.fewest_batches:
            ends, blocks = ends[::2], 2 * blocks
        if len(ends) <= tuning.fewest_batches:
            continue
        units, spans = (len(ends) - 1) * blocks * block, np.diff(ends)
        error = float(tuning.student_t * spans.std(ddof=1) / math.sqrt(len(spans)) / spans.mean())
        days_wanted = tuning.most_days if units * route.work_a_unit < tuning.work else tuning.fewest_days
        is_exact = error <= tuning.error or units * route.work_a_unit > tuning.most_work
        if is_exact and (days is None or days.count >= days_wanted):
            return Run((ends[-1] - ends[0]) / units, error, units, state.spent, days)


def trial(route: Route, buffers: Sequence[int], factors: np.ndarray) -> tuple[float, State]:
    """The mean cycle on given task times, so that lines can be compared on the same ones."""
    state, finished = route.start(buffers), np.empty(len(factors))
    advance(route.stages, route.steps, state, factors, finished)
    first = len(factors) // 8  # the warm-up
    return float(finished[-1] - finished[first]) / (len(factors) - 1 - first), state


def warm_up_of(route: Route, buffers: Sequence[int]) -> int:
    """In units. A longer line, and one with more buffers, takes longer to forget how it started."""
    places = int(route.stages.first_slot[-1]) + sum(route.places(buffers))
    return min(_LEAST_WARM_UP + 10 * places, _MOST_WARM_UP)


def _days(day: float, start: float, cycle: float, units: int, tuning: RunTuning) -> Days:
    affordable = max(tuning.part_of_a_day, units / tuning.fewest_days)
    return Days(day, max(1, math.ceil(day / cycle / affordable)), start, cycle)
