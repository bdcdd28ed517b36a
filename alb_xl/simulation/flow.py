"""The kernel that moves units along a line. docs/developers/simulation.md derives its recursion.

A stage is a station, or one leg of a station on a U. In each round every stage starts one unit and passes
one on. Each stage has a clock of its own, so no list of events is needed.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.simulation.gamma import uniform_at
from alb_xl.solve.kernel import kernel, procedure, step

BUSY, BLOCKED, STARVED = range(3)
MODEL_BITS = 20  # a unit is its number in the order of launching, followed by so many bits for its model
_MODEL = (1 << MODEL_BITS) - 1


class Stages(NamedTuple):
    """In the order in which a unit meets them."""

    first_step: np.ndarray  # [stages + 1] into Steps
    first_slot: np.ndarray  # [stages + 1] a slot holds one unit; each parallel operator has one
    other_leg: np.ndarray  # [stages] the stage that shares its people, or itself
    is_sum: np.ndarray  # [stages] one person and no machine, so the times simply add up
    is_team: np.ndarray  # [stages] several people on one unit
    changeovers: np.ndarray  # [stages] their total, where `is_sum`
    parts: (
        np.ndarray
    )  # [2 or 3] bounds of the parts; the second can start a unit in the round in which it left
    sequence: np.ndarray  # [period] the models, in the order in which they enter the line


class Steps(NamedTuple):
    """The tasks, stage by stage in their order of starting."""

    task: np.ndarray  # [steps] its row in the line
    time: np.ndarray  # [steps, models] on a unit that gets the task
    turn: np.ndarray  # [steps] the share of the units, evenly spaced, on which it can fall
    take_rate: np.ndarray  # [steps] the share of those that are drawn
    draw: np.ndarray  # [steps] the same for tasks that are drawn together; 0 where every unit gets the task
    machine_time: np.ndarray  # [steps]
    manual_share: np.ndarray  # [steps] of the time; the machine starts after this part
    lead: np.ndarray  # [steps] from the stage's start to its own, at least
    tail: np.ndarray  # [steps] from its end to the stage's, at least
    first_wait: np.ndarray  # [steps + 1] into the two below
    wait_for: np.ndarray  # [waits] an earlier step of the stage
    wait_more: np.ndarray  # [waits] the changeover after that step


class State(NamedTuple):
    """Where the units are. Its size depends on the line alone."""

    ends: np.ndarray  # [slots] when the work on its unit ends
    units: np.ndarray  # [slots]
    leaving: np.ndarray  # [stages] the slot whose unit leaves next, or has just left
    last_left: np.ndarray  # [stages] when the last unit left
    stock: np.ndarray  # [stages] units between it and the next stage, when all are in the same round
    room: np.ndarray  # [stages] the other buffer places there
    left_at: np.ndarray  # [stages, memory] when the last units left; the memory is a power of two
    left_unit: np.ndarray  # [stages, memory]
    rounds: np.ndarray  # [1]
    step_ends: np.ndarray  # [steps]
    machine_ends: np.ndarray  # [steps]
    machine_units: np.ndarray  # [steps] of the unit that is in the machine
    spent: np.ndarray  # [stages, 3] time BUSY, BLOCKED and STARVED


@kernel
def advance(stages: Stages, steps: Steps, state: State, factors: np.ndarray, finished: np.ndarray) -> None:
    """Runs a round for each row of `factors` [rounds, tasks], and notes when its unit is `finished`."""
    run_rounds(stages, steps, state, factors, finished)


@procedure
def run_rounds(stages: Stages, steps: Steps, state: State, factors: np.ndarray, finished: np.ndarray) -> None:
    """Apart from `advance`, since counting the references to so many arrays would double the time."""
    count, mask = len(stages.other_leg), state.left_at.shape[1] - 1
    for row in range(len(factors)):
        now = state.rounds[0]
        for part in range(len(stages.parts) - 1):
            for stage in range(stages.parts[part], stages.parts[part + 1]):
                if stage:
                    sent = (now - 1 - state.stock[stage - 1]) & mask
                    arrival, unit = state.left_at[stage - 1, sent], state.left_unit[stage - 1, sent]
                else:
                    arrival, unit = -np.inf, now << MODEL_BITS | stages.sequence[now % len(stages.sequence)]
                _work(stages, steps, state, stage, arrival, unit, factors, row)
            for stage in range(stages.parts[part + 1] - 1, stages.parts[part] - 1, -1):
                slot = _next_to_leave(stages, state, stage)
                leaves = max(state.ends[slot], state.last_left[stage])
                if stage + 1 < count:
                    leaves = max(leaves, state.left_at[stage + 1, (now - state.room[stage]) & mask])
                state.leaving[stage], state.last_left[stage] = slot, leaves
                state.left_at[stage, now & mask] = leaves
                state.left_unit[stage, now & mask] = state.units[slot]
        finished[row] = state.last_left[count - 1]
        state.rounds[0] += 1


@step
def _work(
    stages: Stages,
    steps: Steps,
    state: State,
    stage: int,
    arrival: float,
    unit: int,
    factors: np.ndarray,
    row: int,
) -> None:
    """The next unit takes the slot that the last one left."""
    slot = state.leaving[stage]
    person_free = state.ends[slot - stages.first_slot[stage] + stages.first_slot[stages.other_leg[stage]]]
    cleared = max(person_free, state.last_left[stage])
    start = max(cleared, arrival)
    state.units[slot] = unit
    end = work_of(stages, steps, state, stage, slot, start, factors, row)
    state.ends[slot] = end
    state.spent[stage, BUSY] += end - start
    state.spent[stage, BLOCKED] += cleared - person_free
    state.spent[stage, STARVED] += start - cleared


@step
def work_of(
    stages: Stages,
    steps: Steps,
    state: State,
    stage: int,
    slot: int,
    start: float,
    factors: np.ndarray,
    row: int,
) -> float:
    """When the work on the slot's unit ends."""
    if not stages.is_sum[stage]:
        return _end_of_steps(stages, steps, state, stage, slot, start, factors, row)
    work, model = stages.changeovers[stage], state.units[slot] & _MODEL
    for each in range(stages.first_step[stage], stages.first_step[stage + 1]):
        if not steps.draw[each] or _falls_on(steps, each, state.units[slot]):
            work += steps.time[each, model] * factors[row, steps.task[each]]
    return start + work


@step
def _falls_on(steps: Steps, each: int, unit: int) -> bool:
    """A unit's draw follows from its number, so that every station sees the same one."""
    number, turn = unit >> MODEL_BITS, steps.turn[each]
    if np.floor((number + 1) * turn + 1e-7) == np.floor(number * turn + 1e-7):
        return False
    return uniform_at(np.uint64(steps.draw[each]), number) < steps.take_rate[each]


@step
def _end_of_steps(
    stages: Stages,
    steps: Steps,
    state: State,
    stage: int,
    slot: int,
    start: float,
    factors: np.ndarray,
    row: int,
) -> float:
    end = start
    for each in range(stages.first_step[stage], stages.first_step[stage + 1]):
        begins = start + steps.lead[each]
        for wait in range(steps.first_wait[each], steps.first_wait[each + 1]):
            begins = max(begins, state.step_ends[steps.wait_for[wait]] + steps.wait_more[wait])
        is_done = not steps.draw[each] or _falls_on(steps, each, state.units[slot])
        time = is_done * steps.time[each, state.units[slot] & _MODEL] * factors[row, steps.task[each]]
        if steps.machine_time[each] and is_done:
            begins = max(begins, state.machine_ends[each])
            state.machine_ends[each] = begins + time * steps.manual_share[each] + steps.machine_time[each]
            if not stages.is_team[stage]:  # the operator goes on with the unit that the machine has finished
                state.units[slot], state.machine_units[each] = (
                    state.machine_units[each],
                    state.units[slot],
                )
        state.step_ends[each] = begins + time
        end = max(end, begins + time + steps.tail[each])
    return end


@step
def _next_to_leave(stages: Stages, state: State, stage: int) -> int:
    """The unit that is finished first. Parallel operators who work on both legs of a U take turns instead."""
    first, beyond = stages.first_slot[stage], stages.first_slot[stage + 1]
    if stages.other_leg[stage] != stage:
        return state.leaving[stage] + 1 if state.leaving[stage] + 1 < beyond else first
    soonest = first
    for slot in range(first + 1, beyond):
        if state.ends[slot] < state.ends[soonest]:
            soonest = slot
    return soonest
