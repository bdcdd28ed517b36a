"""A part of the line to be filled again: its tasks, its slots, and the slots that each task may take.

A slot is a station, or room for one: an optional slot becomes a station only if it gets work. A cell is one
task at one slot. Tasks and slots are numbered within the region, in the direction of the search.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_xl.solve.graph import Graph, links_of, make_graph
from alb_xl.solve.kernel import kernel
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.open_stops import ends
from alb_xl.solve.rules.plan import Tables

MOVE = 256  # costs and prices are whole numbers, so that a bound is exact; a move costs this much
FORBIDDEN = -1  # the cost of a cell where the task is not allowed


@dataclass(frozen=True)
class Slots:
    """Along the line."""

    sites: np.ndarray
    operators: np.ndarray
    optional: np.ndarray  # bool
    most_opened: int  # of the optional ones
    opening_cost: int = 0  # of each, in moves


class Region(NamedTuple):
    graph: Graph  # a link means "at the same or an earlier slot"
    tasks: np.ndarray  # [n] their numbers in the whole line
    leader: np.ndarray  # [n] the first of the task's mates
    first: np.ndarray  # [n] slot
    last: np.ndarray  # [n] slot
    first_cell: np.ndarray  # [n + 1] task i's cells are first_cell[i] : first_cell[i + 1], by rising slot
    cell_task: np.ndarray  # [cells]
    cell_cost: np.ndarray  # [cells]
    is_eager: np.ndarray  # bool [cells] the task has no mates, and costs no less at any later slot
    first_of_slot: np.ndarray  # [slots + 1] into `by_slot`
    by_slot: np.ndarray  # [cells] the cells of each slot, by rising task
    earlier: np.ndarray  # [conditions] a cell: if the `later` task is placed by this slot, so is this one
    later: np.ndarray  # [conditions]
    room: np.ndarray  # [slots] in ticks
    operators: np.ndarray  # [slots]
    optional: np.ndarray  # bool [slots]
    most_opened: int
    opening_cost: int


class Reach(NamedTuple):
    """The tasks of a region, with the leg of each and its first and last slot along the line."""

    tasks: np.ndarray
    returning: np.ndarray
    first: np.ndarray
    last: np.ndarray


def make_region(
    instance: Instance, tables: Tables, slots: Slots, reach: Reach, backwards: bool
) -> Region | None:
    """None if some task has no slot. On a U each task keeps its leg, which fixes the sense of each link."""
    against = reach.returning.astype(np.bool_) != backwards
    order = np.argsort(np.where(against, 2 * instance.size - reach.tasks, reach.tasks))
    tasks, first, last = reach.tasks[order], reach.first[order], reach.last[order]
    sense = slice(None, None, -1 if backwards else 1)
    sites, operators = slots.sites[sense], slots.operators[sense].copy()
    if backwards:
        first, last = len(sites) - 1 - last, len(sites) - 1 - first
    graph, leader = _links_within(instance, tasks, against[order])
    allowed = instance.rules.allowed
    if instance.pinned:
        earliest, latest = _between_pins(graph, leader, allowed[tasks], sites)
        first, last = np.clip(first, earliest, latest), np.clip(last, earliest, latest)
    tighten(graph, leader, first, last)
    if (first > last).any():
        return None
    first_cell, cell_task, cell_slot = _runs(first, last + 1)
    task, site = tasks[cell_task], sites[cell_slot]
    cost = MOVE * ((instance.home[task] != NONE) & (instance.home[task] != site))
    cost = np.where(allowed[task, np.minimum(site, allowed.shape[1] - 1)], cost, FORBIDDEN).astype(np.int64)
    by_slot = np.argsort(cell_slot, kind="stable").astype(np.int64)
    before, after = links_of(graph).T
    _, link, slot = _runs(first[after], last[before])
    room = tables.capacity[operators, 0]
    return Region(
        *(graph, tasks, leader, first, last, first_cell, cell_task),
        cell_cost=cost,
        is_eager=_is_cheapest_from_here(cost, cell_task) & (np.bincount(leader)[leader] == 1)[cell_task],
        first_of_slot=np.searchsorted(cell_slot[by_slot], np.arange(len(sites) + 1)).astype(np.int64),
        by_slot=by_slot,
        earlier=first_cell[before[link]] + slot - first[before[link]],
        later=first_cell[after[link]] + slot - first[after[link]],
        room=room,
        operators=operators,
        optional=slots.optional[sense].copy(),
        most_opened=slots.most_opened,
        opening_cost=slots.opening_cost * MOVE,
    )


def tasks_at(region: Region, slot: int) -> np.ndarray:
    """Those that have a cell there, rising."""
    cells = region.by_slot[region.first_of_slot[slot] : region.first_of_slot[slot + 1]]
    return np.asarray(region.cell_task[cells])


def _is_cheapest_from_here(cost: np.ndarray, cell_task: np.ndarray) -> np.ndarray:
    """bool [cells]. A cell is free, or costs one move, or is forbidden."""
    free = np.flatnonzero(cost == 0)
    last_free = np.full(len(cost), NONE, np.int64)  # by task
    np.maximum.at(last_free, cell_task[free], free)
    return np.asarray((cost == 0) | (np.arange(len(cost)) > last_free[cell_task]))


def _between_pins(
    graph: Graph, leader: np.ndarray, allowed: np.ndarray, sites: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The first and last slot that the allowed sites leave to each task, however far from its home."""
    first, last = ends(allowed[:, np.minimum(sites, allowed.shape[1] - 1)])
    first, last = first.astype(np.int64), last.astype(np.int64)
    tighten(graph, leader, first, last)
    return first, last


def _links_within(instance: Instance, tasks: np.ndarray, against: np.ndarray) -> tuple[Graph, np.ndarray]:
    """The region's graph and each task's leader. A link from one leg to the other always holds."""
    number = np.full(instance.size, NONE, np.int64)
    number[tasks] = np.arange(len(tasks))
    links = number[instance.links]
    links = links[(links != NONE).all(axis=1)]
    links = np.sort(links[against[links[:, 0]] == against[links[:, 1]]], axis=1)
    leader = np.arange(len(tasks), dtype=np.int64)
    for group in instance.groups:
        if number[group[0]] != NONE:
            leader[number[group]] = number[group].min()
    return make_graph(instance.times[tasks], links), leader


def _runs(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Lists each range in turn. Gives where each begins in the list, and each entry's range and value."""
    sizes = np.maximum(0, ends - starts)
    offsets = np.concatenate(([0], np.cumsum(sizes))).astype(np.int64)
    owner = np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)
    return offsets, owner, np.arange(offsets[-1]) - offsets[owner] + starts[owner]


@kernel
def tighten(graph: Graph, leader: np.ndarray, first: np.ndarray, last: np.ndarray) -> None:
    """Passes the first and last slots along the links and between mates, until nothing changes."""
    changed = True
    while changed:
        changed = False
        for task in range(len(first)):
            lowest = max(first[task], first[leader[task]])
            for link in range(graph.first_predecessor[task], graph.first_predecessor[task + 1]):
                lowest = max(lowest, first[graph.predecessors[link]])
            changed |= lowest > min(first[task], first[leader[task]])
            first[task] = first[leader[task]] = lowest
        for task in range(len(first) - 1, -1, -1):
            highest = min(last[task], last[leader[task]])
            for link in range(graph.first_successor[task], graph.first_successor[task + 1]):
                highest = min(highest, last[graph.successors[link]])
            changed |= highest < max(last[task], last[leader[task]])
            last[task] = last[leader[task]] = highest
