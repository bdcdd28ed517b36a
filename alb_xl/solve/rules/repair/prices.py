"""Prices that say how hard each task is to place: a Lagrangian relaxation, improved by subgradient steps.

The relaxation drops that each task is done once and after its predecessors, and pays for both with
multipliers. Each slot is then a knapsack of its own. Any multipliers give a lower bound on the cost.
"""

import math
from collections.abc import Generator
from copy import deepcopy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import kernel, step
from alb_xl.solve.rules.repair.knapsack import (
    CELL,
    FORCED,
    GAIN,
    STEPS,
    Knapsack,
    fill_table,
    new_knapsack,
)
from alb_xl.solve.rules.repair.region import FORBIDDEN, MOVE, Region
from alb_xl.solve.rules.repair.tuning import TUNING

VALUE, SLOPE = range(2)  # the rows of a set of multipliers
_ENDLESS = 2**62


class Prices(NamedTuple):
    """In the units of cost."""

    of_tasks: np.ndarray  # [n]
    of_cells: np.ndarray  # [cells] what it is worth to have the task placed by the end of this slot
    of_links: np.ndarray  # [cells] by how much that has fallen since the slot before
    slot_gains: np.ndarray  # [slots] the most that each slot can gain


class _Relaxation(NamedTuple):
    of_tasks: np.ndarray  # float [2, n]
    of_conditions: np.ndarray  # float [2, conditions]
    of_tick: np.ndarray  # float [1] where idle time is scarce, most of a task's price is for its time
    taken: np.ndarray  # [cells] by the slots' knapsacks; then summed along each task's cells
    idle: np.ndarray  # [slots] in those knapsacks
    done: np.ndarray  # float [n] the share of each task that the filled slots hold
    filled: int  # the slots that are left out, because they are filled already


@dataclass(frozen=True)
class Pricing:
    """The prices of the round with the highest bound, and what it takes to go on improving them."""

    prices: Prices
    bound: int  # on the cost of the whole region, if no slot was left out
    work_a_slot: float  # in one round
    relaxation: _Relaxation


def find_prices(region: Region, rounds: int, most_cost: int) -> Generator[int, None, Pricing]:
    """It is enough for the bound to pass `most_cost`."""
    tasks = len(region.tasks)
    relaxation = _Relaxation(
        of_tasks=np.array([[MOVE / 2], [0.0]]).repeat(tasks, axis=1),
        of_conditions=np.zeros((2, len(region.earlier))),
        of_tick=np.array(
            [(region.opening_cost or TUNING.first_time_price * MOVE) / max(1, region.room.max())]
        ),
        taken=np.zeros(len(region.cell_task), np.int64),
        idle=np.zeros(len(region.room), np.int64),
        done=np.zeros(tasks),
        filled=0,
    )
    return _priced(region, relaxation, np.geomspace(*TUNING.price_steps, rounds), most_cost)


def prices_after(
    region: Region, pricing: Pricing, filled: int, done: np.ndarray, opened: int
) -> Generator[int, None, Pricing]:
    """Better prices for what is left, once so many slots hold the share `done` of each task.

    `opened` of them are optional. The prices give a true bound however else those slots are filled.
    """
    relaxation = deepcopy(pricing.relaxation)._replace(
        idle=np.zeros_like(region.room), done=done, filled=filled
    )
    rest = region._replace(most_opened=region.most_opened - opened)
    return _priced(rest, relaxation, np.geomspace(*TUNING.renewal_steps, TUNING.renewal_rounds), _ENDLESS)


def worth_by(region: Region, prices: Prices, slot: int) -> np.ndarray:
    """[n] what it is worth to have each task placed by the end of this slot."""
    cells = region.first_cell[:-1] + np.clip(slot, region.first, region.last) - region.first
    return np.asarray(prices.of_cells[cells])


def _priced(
    region: Region, relaxation: _Relaxation, sizes: np.ndarray, most_cost: int
) -> Generator[int, None, Pricing]:
    tasks, cells, slots = len(region.tasks), len(region.cell_task), len(region.room)
    knapsack = new_knapsack(region, TUNING.table_steps)
    now, best = (Prices(*(np.zeros(n, np.int64) for n in (tasks, cells, cells, slots))) for _ in range(2))
    # The more slots a task has, the more of them rush to take it when its price is a little too high.
    sizes = sizes * min(1, TUNING.cells_a_task * tasks / cells) ** TUNING.caution
    rounds, bound, spent = 0, -_ENDLESS, 0
    while rounds < len(sizes) and bound <= most_cost:
        rounds, bound, work = _improve(region, knapsack, relaxation, now, best, bound, sizes, rounds)
        spent += work
        yield work + TUNING.work_a_slot
    return Pricing(best, bound, spent / max(1, rounds) / (slots - relaxation.filled), relaxation)


@kernel
def _improve(
    region: Region,
    knapsack: Knapsack,
    relaxation: _Relaxation,
    now: Prices,
    best: Prices,
    bound: int,
    sizes: np.ndarray,
    rounds: int,
) -> tuple[int, int, int]:
    """A few rounds, each with its size of step. Gives the rounds done, the best bound, and the work."""
    work = 0
    while rounds < len(sizes) and work < TUNING.work_a_call:
        reached = _round_prices(region, relaxation, now)
        for cell in range(region.first_of_slot[relaxation.filled]):
            relaxation.taken[region.by_slot[cell]] = 0
        for slot in range(relaxation.filled, len(region.room)):
            work += _fill_slot(region, knapsack, relaxation, now, slot)
        gained, idle = _open_slots(region, relaxation, now)
        if reached - gained > bound:
            bound = reached - gained
            for part in range(len(now)):
                for index in range(len(now[part])):
                    best[part][index] = now[part][index]
        _take_step(region, relaxation, sizes[rounds], idle)
        rounds, work = rounds + 1, work + len(region.cell_task) + len(region.earlier)
    return rounds, bound, work


@step
def _round_prices(region: Region, relaxation: _Relaxation, prices: Prices) -> int:
    """Whole prices from the multipliers. Gives the sum of the tasks', less the worth of what is done."""
    for cell in range(len(prices.of_links)):
        prices.of_links[cell] = 0
    for condition in range(len(region.earlier)):
        price = int(relaxation.of_conditions[VALUE, condition])
        prices.of_links[region.earlier[condition]] += price
        prices.of_links[region.later[condition]] -= price
    total = 0
    for task in range(len(region.tasks)):
        price = int(relaxation.of_tasks[VALUE, task] + relaxation.of_tick[0] * region.graph.times[task])
        prices.of_tasks[task] = price
        total += price
        for cell in range(region.first_cell[task + 1] - 1, region.first_cell[task] - 1, -1):
            prices.of_cells[cell] = price
            price += prices.of_links[cell]
        passed = min(max(relaxation.filled - 1, region.first[task]), region.last[task]) - region.first[task]
        total -= int(relaxation.done[task] * prices.of_cells[region.first_cell[task] + passed])
    return total


@step
def _fill_slot(region: Region, knapsack: Knapsack, relaxation: _Relaxation, prices: Prices, slot: int) -> int:
    """The slot takes the cells that gain it most. Gives the work."""
    items, table, grain = knapsack
    count, left, idle = 0, region.room[slot] // grain, region.room[slot]
    for index in range(region.first_of_slot[slot], region.first_of_slot[slot + 1]):
        cell = region.by_slot[index]
        gain = prices.of_cells[cell] + prices.of_links[cell] - region.cell_cost[cell]
        relaxation.taken[cell] = 0
        if gain > 0 and region.cell_cost[cell] != FORBIDDEN:
            items[count, CELL], items[count, GAIN], items[count, FORCED] = cell, gain, 0
            items[count, STEPS] = region.graph.times[region.cell_task[cell]] // grain
            count += 1
    work = fill_table(knapsack, count, left, left)
    prices.slot_gains[slot] = table[0, left]
    for item in range(count):
        if table[item, left] > table[item + 1, left]:
            relaxation.taken[items[item, CELL]] = 1
            left -= items[item, STEPS]
            idle -= region.graph.times[region.cell_task[items[item, CELL]]]
    relaxation.idle[slot] = max(0, idle)
    return work


@step
def _open_slots(region: Region, relaxation: _Relaxation, prices: Prices) -> tuple[int, int]:
    """Keeps the optional slots that gain most, and empties the rest. Gives the gain and idle time of all."""
    gains, low, high = prices.slot_gains, 0, 0
    for slot in range(len(gains)):
        if region.optional[slot]:
            gains[slot] = max(0, gains[slot] - region.opening_cost)
            high = max(high, gains[slot])
    ties = region.most_opened  # so many may be opened of those that gain just `low`
    while low < high:
        middle, above = (low + high) // 2, 0
        for slot in range(len(gains)):
            above += region.optional[slot] and gains[slot] > middle
        if above <= region.most_opened:
            high, ties = middle, region.most_opened - above
        else:
            low = middle + 1
    gained, idle = 0, 0
    for slot in range(len(gains)):
        ties -= region.optional[slot] and gains[slot] == low
        if not region.optional[slot] or gains[slot] > low or (gains[slot] == low > 0 and ties >= 0):
            gained, idle = gained + gains[slot], idle + relaxation.idle[slot]
        else:
            for index in range(region.first_of_slot[slot], region.first_of_slot[slot + 1]):
                relaxation.taken[region.by_slot[index]] = 0
    return gained, idle


@step
def _take_step(region: Region, relaxation: _Relaxation, size: float, idle: int) -> None:
    """Raises the price of what the slots left out, and lowers that of what they took twice."""
    of_tasks, of_conditions, of_tick, placed, _, done, _ = relaxation
    unplaced = 0.0
    for task in range(len(region.tasks)):
        for cell in range(region.first_cell[task] + 1, region.first_cell[task + 1]):
            placed[cell] += placed[cell - 1]
        missing = 1 - done[task] - placed[region.first_cell[task + 1] - 1]
        unplaced += float(missing) * region.graph.times[task]
        of_tasks[SLOPE, task] += TUNING.slope_weight * (missing - of_tasks[SLOPE, task])
        of_tasks[VALUE, task] += size * MOVE * of_tasks[SLOPE, task]
    for condition in range(len(region.earlier)):
        later, earlier = region.later[condition], region.earlier[condition]
        too_early = (
            placed[later] + done[region.cell_task[later]] - placed[earlier] - done[region.cell_task[earlier]]
        )
        of_conditions[SLOPE, condition] += TUNING.slope_weight * (too_early - of_conditions[SLOPE, condition])
        rise = size * MOVE * TUNING.link_step * of_conditions[SLOPE, condition]
        of_conditions[VALUE, condition] = max(0.0, of_conditions[VALUE, condition] + rise)
    of_tick[0] *= math.exp(size * unplaced / (abs(unplaced) + idle + 1))
    of_tick[0] = min(of_tick[0], TUNING.highest_time_price * MOVE / max(1, region.room[0]))
