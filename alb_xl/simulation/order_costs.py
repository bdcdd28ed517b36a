"""What a launch order costs: the time between two units, or on a conveyor the unfinished work for a unit.

With fixed times the flow is a max-plus system. So the least and the most by which its clocks have advanced
over some repeats bound the long-run cycle. A trial ends when the two meet, or once the order is sure to lose.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.simulation.conveyor import Belt, launch
from alb_xl.simulation.flow import Stages, State, Steps, run_rounds
from alb_xl.solve.kernel import kernel, procedure, step

TOLERANCE = 1e-9
WORK, UNSETTLED = range(2)
_MOST_LAG = 12  # repeats, after which a line may come back to the same state


class Bench(NamedTuple):
    """One line, on which orders are tried. `stages.sequence` holds the order being tried."""

    stages: Stages
    steps: Steps
    state: State
    start: State
    belt: Belt  # its window is 0 where there is no conveyor
    factors: np.ndarray  # the same task times for every order; one row of ones where they are fixed
    clocks: np.ndarray  # [rounds, clocks] in a ring
    warm_up: int  # rounds
    memory: int  # the rounds that the next one can depend on
    most_repeats: int
    floor: float  # no order costs less
    tally: np.ndarray  # the WORK so far, and the trials that stayed UNSETTLED


@kernel
def cost_of(bench: Bench, order: np.ndarray, to_beat: float) -> float:
    """Exact where the order beats `to_beat`, and else perhaps only a lower bound."""
    for at in range(len(order)):
        bench.stages.sequence[at] = order[at]
    _reset(bench.state, bench.start)
    finished = np.empty(1)
    if bench.belt.window:
        cost = _unfinished_work(bench, to_beat)
    elif len(bench.factors) > 1:
        cost = _mean_cycle(bench, finished)
    else:
        cost = _settled_cycle(bench, to_beat, finished)
    bench.tally[WORK] += bench.state.rounds[0] * (len(bench.steps.task) + 3 * len(bench.stages.other_leg))
    return cost


@procedure
def _reset(state: State, start: State) -> None:
    for slot in range(len(state.ends)):
        state.ends[slot], state.units[slot] = start.ends[slot], start.units[slot]
    for stage in range(len(state.leaving)):
        state.leaving[stage], state.last_left[stage] = start.leaving[stage], start.last_left[stage]
        for at in range(state.left_at.shape[1]):
            state.left_at[stage, at], state.left_unit[stage, at] = (
                start.left_at[stage, at],
                start.left_unit[stage, at],
            )
    for each in range(len(state.machine_ends)):
        state.machine_ends[each], state.machine_units[each] = (
            start.machine_ends[each],
            start.machine_units[each],
        )
    state.rounds[0] = 0


@procedure
def _unfinished_work(bench: Bench, to_beat: float) -> float:
    belt, left, rows = bench.belt, 0.0, len(bench.factors)
    counted = bench.most_repeats * len(bench.stages.sequence)
    for slot in range(len(belt.late)):
        belt.late[slot] = bench.start.ends[slot]
    for unit in range(bench.warm_up + counted):
        over = launch(bench.stages, bench.steps, bench.state, belt, bench.factors, unit % rows)
        left += over * (unit >= bench.warm_up)
        if left > to_beat * counted:
            break
    return left / counted


@procedure
def _mean_cycle(bench: Bench, finished: np.ndarray) -> float:
    counted, started = bench.most_repeats * len(bench.stages.sequence), 0.0
    for unit in range(bench.warm_up + counted):
        started = finished[0] if unit == bench.warm_up else started
        row = unit % len(bench.factors)
        run_rounds(bench.stages, bench.steps, bench.state, bench.factors[row : row + 1], finished)
    return (finished[0] - started) / counted


@procedure
def _settled_cycle(bench: Bench, to_beat: float, finished: np.ndarray) -> float:
    repeat, lowest, highest = len(bench.stages.sequence), bench.floor, np.inf
    for _ in range(bench.warm_up):
        run_rounds(bench.stages, bench.steps, bench.state, bench.factors, finished)
    for row in range(bench.memory):
        _note_round(bench, row, finished)
    for repeats in range(1, bench.most_repeats + 1):
        end = bench.memory + repeats * repeat
        for row in range(end - repeat, end):
            _note_round(bench, row, finished)
        lag = 1 if repeats < 4 or repeats % 2 else 2 + (repeats // 2 - 2) % (_MOST_LAG - 1)
        least, most = _advances(bench, end, lag * repeat)
        lowest, highest = max(lowest, least), min(highest, most)
        if highest <= lowest * (1 + TOLERANCE):
            return highest
        if lowest >= to_beat:
            return lowest
    bench.tally[UNSETTLED] += 1
    return highest


def ring_size(memory: int, repeat: int) -> int:
    return memory + _MOST_LAG * repeat


@step
def _note_round(bench: Bench, row: int, finished: np.ndarray) -> None:
    state, clocks, at = bench.state, bench.clocks, row % len(bench.clocks)
    run_rounds(bench.stages, bench.steps, state, bench.factors, finished)
    stages, slots = len(state.last_left), len(state.ends)
    for stage in range(stages):
        clocks[at, stage] = state.last_left[stage]
    for slot in range(slots):
        clocks[at, stages + slot] = state.ends[slot]
    column = stages + slots
    for each in range(len(state.machine_ends) if column < clocks.shape[1] else 0):
        if bench.steps.machine_time[each]:
            clocks[at, column] = state.machine_ends[each]
            column += 1


@step
def _advances(bench: Bench, end: int, rounds: int) -> tuple[float, float]:
    clocks, least, most = bench.clocks, np.inf, 0.0
    for row in range(end - bench.memory, end):
        now, before = row % len(clocks), (row - rounds) % len(clocks)
        for column in range(clocks.shape[1]):
            advance = clocks[now, column] - clocks[before, column]
            least, most = min(least, advance), max(most, advance)
    return least / rounds, most / rounds
