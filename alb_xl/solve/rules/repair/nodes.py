"""The nodes of one slot. A node is one way to have filled the slots so far."""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import step

# The columns of a node. UNPRICED is its cost less the prices of its placed tasks. RANK is the bound on any
# whole line through it, less the worth of its spare time. OPENED counts the optional slots that have work,
# and KEY is a hash of that and of the placed tasks.
# From PLACED on there is a bit for each cell of the slot, which says whether that task is placed by now.
RANK, UNPRICED, WORK_DONE, OPENED, KEY, PARENT, PLACED = range(7)
BITS = 63  # in a column
COUNT, LIMIT, NARROWED = range(3)  # the entries of `Pool.state`


class Pool(NamedTuple):
    """Takes in new nodes, and keeps the `width` with the lowest ranks."""

    nodes: np.ndarray  # [2 x width + 1, columns] the row after the last node is for making the next
    by_hash: np.ndarray  # a node, perhaps; a twin that is missed only wastes room
    state: np.ndarray  # the number of nodes, the highest rank still wanted, and whether any was dropped
    width: int


def new_pool(width: int, columns: int, limit: int) -> Pool:
    nodes, by_hash = (
        np.empty((2 * width + 1, columns), np.int64),
        np.zeros(1 << (6 * width).bit_length(), np.int64),
    )
    return Pool(nodes, by_hash, np.array([0, limit, 0], np.int64), width)


def placed_flags(words: np.ndarray, count: int) -> np.ndarray:
    """A flag for each of a slot's `count` tasks. `words` are the last columns of one node or of several."""
    bits = np.arange(count)
    return np.asarray(words[..., bits // BITS] >> bits % BITS & 1 > 0)


@step
def keep_new_node(pool: Pool) -> None:
    """Keeps the node in the row after the last, unless it has a twin that is as good."""
    nodes, state = pool.nodes, pool.state
    new = state[COUNT]
    spot = nodes[new, KEY] & (len(pool.by_hash) - 1)
    twin = pool.by_hash[spot]
    if twin < new and _are_twins(nodes, twin, new):
        if nodes[new, RANK] < nodes[twin, RANK]:
            _copy(nodes, new, twin)
        return
    pool.by_hash[spot] = new
    state[COUNT] += 1
    if state[COUNT] == 2 * pool.width:
        _narrow(pool)


@step
def _are_twins(nodes: np.ndarray, one: int, other: int) -> bool:
    same = nodes[one, KEY] == nodes[other, KEY] and nodes[one, OPENED] == nodes[other, OPENED]
    for column in range(PLACED, nodes.shape[1]):
        same = same and nodes[one, column] == nodes[other, column]
    return same


@step
def _copy(nodes: np.ndarray, source: int, target: int) -> None:
    for column in range(nodes.shape[1]):
        nodes[target, column] = nodes[source, column]


@step
def _narrow(pool: Pool) -> None:
    """Drops the worse half, and wants only better nodes from now on."""
    nodes, state = pool.nodes, pool.state
    low = high = nodes[0, RANK]
    for node in range(state[COUNT]):
        low, high = min(low, nodes[node, RANK]), max(high, nodes[node, RANK])
    better = 0  # nodes under `low`
    while low < high:
        middle, within = (low + high) >> 1, 0
        for node in range(state[COUNT]):
            within += nodes[node, RANK] <= middle
        if within >= pool.width:
            high = middle
        else:
            low, better = middle + 1, within
    kept, ties = 0, pool.width - better
    for node in range(state[COUNT]):
        ties -= nodes[node, RANK] == low
        if nodes[node, RANK] < low or (nodes[node, RANK] == low and ties >= 0):
            _copy(nodes, node, kept)
            pool.by_hash[nodes[kept, KEY] & (len(pool.by_hash) - 1)] = kept
            kept += 1
    state[COUNT], state[LIMIT], state[NARROWED] = kept, low - 1, 1
