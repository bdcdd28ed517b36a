"""Improves a plan by shifting and swapping tasks. Broken rules are tolerated at first, and ever less."""

import math
from typing import NamedTuple

import numpy as np

from alb_xl.solve.graph import Graph
from alb_xl.solve.kernel import inner, kernel, step
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rng import Rng, below, uniform
from alb_xl.solve.rules import shifts
from alb_xl.solve.rules.faults import station_fault
from alb_xl.solve.rules.plan import Plan, Tables
from alb_xl.solve.rules.shifts import NEXT, OLD_STOP, SHIFTED, STOP

WORK_A_STEP = 40
FAULT, SQUARED_LOAD, MOVES, TASKS = range(4)  # the columns of a station's rating


class AnnealingTuning(NamedTuple):
    """The chances of each kind of step, and the weights of faults."""

    operator_step: float = 0.03  # an operator changes station
    towards_wanted: float = 0.15  # the task goes to the station that it is drawn to
    forced_swap: float = 0.2  # below this draw a swap is made even if others must be dragged along
    near_step: float = 0.35  # below this draw the task goes up to `near` stops, and drags others along
    near: int = 2
    swap: float = 0.6  # a task of the other station comes back in return
    steps_a_focus: int = 8  # every other step is at a faulty station, and the next one's turn comes so often
    stray_fault: float = 2.0  # of a task at a site where it is not allowed
    move_fault: float = 0.25  # of each move over the cap


_TUNING = AnnealingTuning()


class Schedule(NamedTuple):
    """One run. Its cost is penalty x faults + per_move x moves + per_square x squared loads."""

    steps: int
    stretch: int  # tasks are drawn from this many neighbouring stations, around a faulty one if there is any
    max_moves: int
    first_penalty: float
    last_penalty: float
    first_temperature: float
    last_temperature: float
    per_move: float = 0.0
    per_square: float = 0.0
    enough: float = 0.0  # a faultless plan of this cost ends the run


class _Workspace(NamedTuple):
    state: np.ndarray  # see shifts.py
    sites: np.ndarray  # [stations]
    operators: np.ndarray  # [stations]
    rating: np.ndarray  # float [stations, 4] as the plan stands
    trial: np.ndarray  # float [stations, 4] after the step on trial, for the stations that it touched
    touched: np.ndarray  # [stations] a list of those stations
    touched_in: np.ndarray  # [stations] the last step that touched each
    members: np.ndarray  # [n] for `station_fault`
    seen: np.ndarray  # [labels] for `station_fault`


@kernel
def anneal(
    graph: Graph, tables: Tables, plan: Plan, wanted_at: np.ndarray, schedule: Schedule, rng: Rng
) -> tuple[float, int]:
    """Leaves in `plan` the cheapest faultless plan met, or else the last. Gives its fault and the steps.

    `wanted_at` is a station that each task is drawn to, or NONE.
    """
    stations, space = len(plan.sites), _workspace(tables, plan)
    _, squares, moves = _rate_touched(tables, space, stations)
    faulty, cheapest, is_new = _accept_touched(space, stations), math.inf, True
    penalty, temperature, steps = schedule.first_penalty, schedule.first_temperature, 0
    tightening = (schedule.last_penalty / penalty) ** (1 / schedule.steps)
    cooling = (schedule.last_temperature / temperature) ** (1 / schedule.steps)
    stretch = min(stations, schedule.stretch)
    middle = _next_faulty(space.rating, below(rng, stations), 0, stations)
    start = focus = min(max(0, middle - stretch // 2), stations - stretch)
    while True:
        cost = schedule.per_move * moves + schedule.per_square * squares
        if is_new and not faulty and moves <= schedule.max_moves and cost < cheapest * (1 - 1e-13):
            cheapest = cost
            shifts.write_plan(space.state, space.operators, plan)
        if steps >= schedule.steps or cheapest <= schedule.enough:
            break
        steps, penalty, temperature = steps + 1, penalty * tightening, temperature * cooling
        if len(tables.capacity) > 2 and uniform(rng) < _TUNING.operator_step:
            shifted, touched = 0, _shift_an_operator(space, len(tables.capacity) - 1, rng)
        else:
            if faulty and steps % (_TUNING.steps_a_focus + stretch // _TUNING.steps_a_focus) == 0:
                focus = _next_faulty(space.rating, focus, start, stretch)
            here = focus if steps % 2 and space.rating[focus, FAULT] else start + below(rng, stretch)
            shifted = _shift_tasks(graph, tables, space, here, wanted_at, rng)
            touched = _list_touched(space, shifted, steps)
        more_fault, more_squares, more_moves = _rate_touched(tables, space, touched)
        more_fault += _over_cap(schedule, moves + more_moves) - _over_cap(schedule, moves)
        rise = penalty * more_fault + schedule.per_move * more_moves + schedule.per_square * more_squares
        is_new = touched > 0 and (rise <= 0 or uniform(rng) < math.exp(-rise / temperature))
        shifts.end_step(space.state, stations, abs(shifted), is_new)
        if is_new:
            moves, squares = moves + more_moves, squares + more_squares
            faulty += _accept_touched(space, touched)
        elif touched and not shifted:
            space.operators[space.touched[0]] += 1
            space.operators[space.touched[1]] -= 1
    if cheapest < math.inf:
        return 0.0, steps
    shifts.write_plan(space.state, space.operators, plan)
    fault = _over_cap(schedule, moves)
    for here in range(stations):
        fault += space.rating[here, FAULT]
    return fault, steps


@inner
def _workspace(tables: Tables, plan: Plan) -> _Workspace:
    """Every station is listed as touched, and has yet to be rated."""
    stations = len(plan.sites)
    return _Workspace(
        shifts.state_of(plan),
        plan.sites,
        plan.operators.copy(),
        np.zeros((stations, TASKS + 1)),
        np.zeros((stations, TASKS + 1)),
        np.arange(stations, dtype=np.int64),
        np.zeros(stations, np.int64),
        np.zeros(len(plan.station), np.int64),
        np.zeros(tables.rules.label_count, np.int64),
    )


@step
def _over_cap(schedule: Schedule, moves: float) -> float:
    return max(0.0, moves - schedule.max_moves) * _TUNING.move_fault


@step
def _next_faulty(rating: np.ndarray, here: int, start: int, count: int) -> int:
    """Goes round `count` stations from `start`, and comes back to `here` if none is faulty."""
    for _ in range(count):
        here = start + (here - start + 1) % count
        if rating[here, FAULT]:
            break
    return here


@step
def _shift_an_operator(space: _Workspace, most: int, rng: Rng) -> int:
    """Lists the station that gives one and the station that takes one as touched. Gives their count."""
    giver, taker = below(rng, len(space.sites)), below(rng, len(space.sites))
    if giver == taker or space.operators[giver] == 1 or space.operators[taker] == most:
        return 0
    space.operators[giver] -= 1
    space.operators[taker] += 1
    space.touched[0], space.touched[1] = giver, taker
    return 2


@step
def _shift_tasks(
    graph: Graph, tables: Tables, space: _Workspace, here: int, wanted_at: np.ndarray, rng: Rng
) -> int:
    """Shifts a task of this station, or swaps it. Gives the count of shifted tasks, negated on failure."""
    state, rating, size, stations = space.state, space.rating, len(wanted_at), len(space.sites)
    if not rating[here, TASKS]:
        return 0
    task, stops = (
        shifts.any_task_at(state, size + here, int(rating[here, TASKS]), rng),
        stations * tables.legs,
    )
    origin, draw = state[STOP, task], uniform(rng)
    low, high = shifts.free_stops(graph, state, task, stops)
    if draw < _TUNING.towards_wanted and wanted_at[task] != NONE:
        stop = wanted_at[task] if origin < stations else 2 * stations - 1 - wanted_at[task]
    elif draw < _TUNING.near_step or low == high:
        stop = origin + below(rng, 2 * _TUNING.near + 1) - _TUNING.near
    else:
        stop = low + below(rng, high - low)
        stop += stop >= origin
    if stop == origin or not 0 <= stop < stops:
        return 0
    there, partner = shifts.station_at(stop, stations), task
    if rating[there, TASKS] and uniform(rng) < _TUNING.swap:
        partner = shifts.any_task_at(state, size + there, int(rating[there, TASKS]), rng)
    count = shifts.shift(state, task, stop, stations, 0)
    if partner != task:
        low, high = shifts.free_stops(graph, state, partner, stops)
        if tables.legs == 2 and low <= stops - 1 - origin <= high:
            origin = stops - 1 - origin
        if low <= origin <= high or draw < _TUNING.forced_swap:
            count = shifts.shift(state, partner, origin, stations, count)
    return shifts.drag_along(graph, tables.rules.mate, state, stations, count)


@step
def _list_touched(space: _Workspace, shifted: int, number: int) -> int:
    """The stations that the tasks of the step with this number left or came to. Gives their count."""
    count = 0
    for end in range(2 * shifted):
        stop = space.state[OLD_STOP if end % 2 else STOP, space.state[SHIFTED, end // 2]]
        here = shifts.station_at(stop, len(space.sites))
        if space.touched_in[here] != number:
            space.touched_in[here], space.touched[count] = number, here
            count += 1
    return count


@step
def _rate_touched(tables: Tables, space: _Workspace, count: int) -> tuple[float, float, float]:
    """Fills in their trial ratings. Gives by how much the faults, the squared loads and the moves rise."""
    state, rating, trial, allowed = space.state, space.rating, space.trial, tables.rules.allowed
    size, more_fault, more_squares, more_moves = len(space.members), 0.0, 0.0, 0.0
    for index in range(count):
        here = space.touched[index]
        site, held, load, moved, strays = space.sites[here], 0, 0.0, 0, 0
        task = state[NEXT, size + here]
        while task < size:
            space.members[held] = task
            held += 1
            load += tables.work[task, 0]
            moved += tables.home[task] != NONE and tables.home[task] != site
            strays += not allowed[task, min(site, allowed.shape[1] - 1)]
            task = state[NEXT, task]
        fault = station_fault(tables, space.members, held, space.operators[here], space.seen)
        trial[here, FAULT] = fault + _TUNING.stray_fault * strays + (tables.all_busy and held == 0)
        trial[here, SQUARED_LOAD] = load * load / space.operators[here]
        trial[here, MOVES], trial[here, TASKS] = moved, held
        more_fault += trial[here, FAULT] - rating[here, FAULT]
        more_squares += trial[here, SQUARED_LOAD] - rating[here, SQUARED_LOAD]
        more_moves += trial[here, MOVES] - rating[here, MOVES]
    return more_fault, more_squares, more_moves


@step
def _accept_touched(space: _Workspace, count: int) -> int:
    """Their trial ratings become their ratings. Gives by how many the faulty stations rise."""
    more_faulty = 0
    for index in range(count):
        here = space.touched[index]
        more_faulty += int(space.trial[here, FAULT] > 0) - int(space.rating[here, FAULT] > 0)
        for column in range(TASKS + 1):
            space.rating[here, column] = space.trial[here, column]
    return more_faulty
