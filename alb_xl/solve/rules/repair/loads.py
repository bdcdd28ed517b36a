"""Extends nodes by one slot: lists each load that keeps the rules and whose bound is still wanted."""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import kernel, step
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.faults import station_fault
from alb_xl.solve.rules.plan import Tables
from alb_xl.solve.rules.repair import nodes as at
from alb_xl.solve.rules.repair.knapsack import (
    CELL,
    FORCED,
    GAIN,
    IMPOSSIBLE,
    STEPS,
    Knapsack,
    fill_table,
)
from alb_xl.solve.rules.repair.nodes import Pool, keep_new_node
from alb_xl.solve.rules.repair.prices import Prices
from alb_xl.solve.rules.repair.region import FORBIDDEN, Region

# The columns of `Scratch.of_task`. A task that the slot has no cell for counts as placed.
IS_PLACED, IN_REACH, LEAST_LOAD, TRUE_GAIN, BIT, HASH = range(6)
# The columns of `Scratch.trail`, which has a row for each item: the load before it, and the choices for it.
LOAD, LOAD_STEPS, LOAD_GAIN, MEMBERS, TRIED, TAKEN = range(6)
_WORK_A_CHOICE, _WORK_A_LOAD = 2, 6


class Scratch(NamedTuple):
    knapsack: Knapsack
    of_task: np.ndarray  # [n, 6]
    trail: np.ndarray  # [most cells of a slot + 1, 6]
    start: np.ndarray  # a node: the parent, in the terms of this slot
    members: np.ndarray  # the load's tasks, by their numbers in the whole line
    seen: np.ndarray  # for `station_fault`


class Outlook(NamedTuple):
    """What lies beyond one slot. The arrays are by the number of optional slots opened up to there."""

    slot: int
    later_bound: np.ndarray  # a node's bound is its UNPRICED and this
    work_due: np.ndarray  # must be done by now, since the later slots cannot hold more
    most_cost: int  # a node whose bound is higher is of no use
    spare_price: float  # the worth of a tick by which a node is ahead of the work due
    patience: int  # the most choices for one parent


@kernel
def extend(
    region: Region,
    tables: Tables,
    prices: Prices,
    outlook: Outlook,
    parents: np.ndarray,
    parent: int,
    pool: Pool,
    scratch: Scratch,
    effort: int,
) -> tuple[int, int]:
    """Goes on from `parent`, for about `effort`. Gives the next parent, and the work."""
    work, slot = 0, outlook.slot
    while parent < len(parents) and work < effort:
        if parents[parent, at.RANK] > pool.state[at.LIMIT]:  # they are sorted, and ranks never fall
            return len(parents), work
        count, must_open = _list_items(region, prices, outlook, parents, parent, scratch)
        work += 3 * (region.first_of_slot[slot + 1] - region.first_of_slot[slot])
        if region.optional[slot] and not must_open:
            _offer(region, outlook, pool, scratch, 0)
        if region.optional[slot]:
            scratch.start[at.OPENED] += 1
            scratch.start[at.KEY] ^= scratch.start[at.OPENED] * 2654435761
            scratch.start[at.UNPRICED] += region.opening_cost
        if count != NONE and scratch.start[at.OPENED] <= region.most_opened:
            work += _list_loads(region, tables, outlook, pool, scratch, count)
        for index in range(region.first_of_slot[slot], region.first_of_slot[slot + 1]):
            scratch.of_task[region.cell_task[region.by_slot[index]], IS_PLACED] = 1
        parent += 1
    return parent, work


@step
def _list_items(
    region: Region, prices: Prices, outlook: Outlook, parents: np.ndarray, parent: int, scratch: Scratch
) -> tuple[int, bool]:
    """The tasks that the slot could take. Gives their count, or NONE at a dead end, and if any is due."""
    of_task, start, items, graph = scratch.of_task, scratch.start, scratch.knapsack.items, region.graph
    for column in range(len(start)):
        start[column] = parents[parent, column] if column < at.PLACED else 0
    start[at.PARENT] = parent
    slot, count, dead_end, any_due = outlook.slot, 0, False, False
    for bit in range(region.first_of_slot[slot + 1] - region.first_of_slot[slot]):
        cell = region.by_slot[region.first_of_slot[slot] + bit]
        task = region.cell_task[cell]
        old = of_task[task, BIT]  # in the slot before
        placed = (
            region.first[task] < slot and parents[parent, at.PLACED + old // at.BITS] >> old % at.BITS & 1
        )
        of_task[task, IS_PLACED], of_task[task, IN_REACH] = placed, 0
        if placed:
            start[at.PLACED + bit // at.BITS] |= 1 << bit % at.BITS
            start[at.UNPRICED] += prices.of_links[cell]
            continue
        chain, in_reach = 0, region.cell_cost[cell] != FORBIDDEN
        for link in range(graph.first_predecessor[task], graph.first_predecessor[task + 1]):
            before = graph.predecessors[link]
            if not of_task[before, IS_PLACED]:
                in_reach = in_reach and of_task[before, IN_REACH] > 0
                chain = max(chain, of_task[before, LEAST_LOAD])
        due = region.last[task] == slot
        any_due |= due
        if in_reach and chain + graph.times[task] <= region.room[slot]:
            of_task[task, IN_REACH], of_task[task, LEAST_LOAD] = 1, chain + graph.times[task]
            items[count, CELL], items[count, STEPS] = bit, graph.times[task] // scratch.knapsack.grain
            of_task[task, TRUE_GAIN] = prices.of_cells[cell] - region.cell_cost[cell]
            items[count, GAIN] = of_task[task, TRUE_GAIN] + int(outlook.spare_price * graph.times[task])
            items[count, FORCED] = due
            count += 1
        else:
            dead_end |= due
            of_task[region.leader[task], IN_REACH] = -1  # and so no mate of it can be taken
    return (NONE if dead_end else count), any_due


@step
def _list_loads(
    region: Region, tables: Tables, outlook: Outlook, pool: Pool, scratch: Scratch, count: int
) -> int:
    """Takes or passes over each item in turn, the more promising choice first. Gives the work."""
    trail, start, (items, table, grain) = scratch.trail, scratch.start, scratch.knapsack
    room, opened = region.room[outlook.slot], start[at.OPENED]
    steps, least_load = room // grain, outlook.work_due[opened] - start[at.WORK_DONE]
    rounding = count + 1 if grain > 1 else 0
    work = fill_table(scratch.knapsack, count, steps, (room - least_load) // grain + rounding)
    rank = start[at.UNPRICED] + outlook.later_bound[opened] + int(outlook.spare_price * least_load)
    for column in range(TAKEN + 1):
        trail[0, column] = 0
    item, patience = 0, outlook.patience
    while item >= 0:
        if item == count:
            is_load = trail[item, MEMBERS] or not region.optional[outlook.slot]
            if is_load and _is_maximal(region, tables, scratch, outlook.slot, count):
                _offer(region, outlook, pool, scratch, count)
            item, work = item - 1, work + _WORK_A_LOAD
            continue
        task = _task_of(region, outlook.slot, items[item, CELL])
        scratch.of_task[task, IS_PLACED] = 0
        if trail[item, TRIED] == 2:
            item -= 1
            continue
        work, patience = work + _WORK_A_CHOICE, patience - 1
        if not patience:
            pool.state[at.NARROWED] = 1
            break
        left = steps - trail[item, LOAD_STEPS]
        fits = trail[item, LOAD] + region.graph.times[task] <= room
        if_taken = table[item + 1, left - items[item, STEPS]] + items[item, GAIN] if fits else IMPOSSIBLE
        if_passed = IMPOSSIBLE if items[item, FORCED] else table[item + 1, left]
        take = (if_taken >= if_passed) == (trail[item, TRIED] == 0)
        best = if_taken if take else if_passed
        trail[item, TRIED] += 1
        if best < IMPOSSIBLE // 2 or rank - trail[item, LOAD_GAIN] - best > pool.state[at.LIMIT]:
            trail[item, TRIED] = 2
        elif _is_legal(region, tables, scratch, outlook.slot, task, trail[item, MEMBERS], take):
            scratch.of_task[task, IS_PLACED] = trail[item, TAKEN] = take
            trail[item + 1, LOAD] = trail[item, LOAD] + take * region.graph.times[task]
            trail[item + 1, LOAD_STEPS] = trail[item, LOAD_STEPS] + take * items[item, STEPS]
            trail[item + 1, LOAD_GAIN] = trail[item, LOAD_GAIN] + take * items[item, GAIN]
            trail[item + 1, MEMBERS], trail[item + 1, TRIED] = trail[item, MEMBERS] + take, 0
            item += 1
    return work


@step
def _is_maximal(region: Region, tables: Tables, scratch: Scratch, slot: int, count: int) -> bool:
    """A load need not leave out an eager task that it could take. No line is the worse for taking it."""
    trail, room = scratch.trail, region.room[slot] - scratch.trail[count, LOAD]
    for item in range(count):
        cell = region.by_slot[region.first_of_slot[slot] + scratch.knapsack.items[item, CELL]]
        task = region.cell_task[cell]
        if not trail[item, TAKEN] and region.is_eager[cell] and region.graph.times[task] <= room:
            if _is_legal(region, tables, scratch, slot, task, trail[count, MEMBERS], True):
                return False
    return True


@step
def _task_of(region: Region, slot: int, bit: int) -> int:
    return int(region.cell_task[region.by_slot[region.first_of_slot[slot] + bit]])


@step
def _is_legal(
    region: Region, tables: Tables, scratch: Scratch, slot: int, task: int, members: int, take: bool
) -> bool:
    """Whether the load, which has so many members, may take this task or may pass over it."""
    of_task, graph, leader = scratch.of_task, region.graph, region.leader[task]
    if leader != task and of_task[leader, IS_PLACED] != take:
        return False
    if not take:
        return True
    for link in range(graph.first_predecessor[task], graph.first_predecessor[task + 1]):
        if not of_task[graph.predecessors[link], IS_PLACED]:
            return False
    if of_task[task, IN_REACH] < 0:
        return False
    if len(tables.scale) == 1 and not len(scratch.seen):
        return True
    scratch.members[members] = region.tasks[task]
    return station_fault(tables, scratch.members, members + 1, region.operators[slot], scratch.seen) == 0


@step
def _offer(region: Region, outlook: Outlook, pool: Pool, scratch: Scratch, count: int) -> None:
    """Makes the node of the choices for the first `count` items."""
    start, trail, items, nodes = scratch.start, scratch.trail, scratch.knapsack.items, pool.nodes
    new, opened = pool.state[at.COUNT], start[at.OPENED]
    spare = start[at.WORK_DONE] + (trail[count, LOAD] if count else 0) - outlook.work_due[opened]
    if spare < 0:
        return
    for column in range(len(start)):
        nodes[new, column] = start[column]
    for item in range(count):
        if trail[item, TAKEN]:
            bit, task = items[item, CELL], _task_of(region, outlook.slot, items[item, CELL])
            nodes[new, at.PLACED + bit // at.BITS] |= 1 << bit % at.BITS
            nodes[new, at.KEY] ^= scratch.of_task[task, HASH]
            nodes[new, at.UNPRICED] -= scratch.of_task[task, TRUE_GAIN]
    bound = nodes[new, at.UNPRICED] + outlook.later_bound[opened]
    nodes[new, at.RANK] = bound - int(outlook.spare_price * spare)
    nodes[new, at.WORK_DONE] = outlook.work_due[opened] + spare
    if bound <= outlook.most_cost and nodes[new, at.RANK] <= pool.state[at.LIMIT]:
        keep_new_node(pool)
