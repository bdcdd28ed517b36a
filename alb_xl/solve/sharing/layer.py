"""One step of the beam search: every way to give one more person their shares, and the best of them.

The person takes a few open operations. They finish all of these but one, and fill their time with that one.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.kernel import kernel, procedure, step
from alb_xl.solve.sharing.instance import CANNOT, MANUAL, Shop, fitting
from alb_xl.solve.sharing.tuning import BEAM

_CHOICES, _NEAREST, _MOST_CHOSEN, _SHARE_WEIGHT = BEAM[:4]


class Guide(NamedTuple):
    """A cluster is a run of operations of one type, each within reach of the next."""

    price: np.ndarray
    surplus: np.ndarray  # [group, row]: a person's worth from that row on, over that of the last one needed
    best_time: np.ndarray
    cluster: np.ndarray  # of each operation
    keys: np.ndarray  # random, for each operation and then each group
    sets: np.ndarray  # of choices, as bits
    today: np.ndarray  # in a rebalance, the sum of the keys of each group's operations; else empty
    may_skip: bool  # some of them lack the first open operation


class States(NamedTuple):
    """Plans for the first people, a row each."""

    left: np.ndarray  # pieces of each operation
    work: np.ndarray  # left in each cluster, at the best times
    spare: np.ndarray  # machines of each type, beyond those in use and those that the work left needs
    free: np.ndarray  # people of each group
    cost: np.ndarray  # the machines in use and those for the work left, or in a rebalance the changes
    shares: np.ndarray
    key: np.ndarray


class Children(NamedTuple):
    """A heap for each cost, with its worst child on top. Lower ranks are better."""

    heap: np.ndarray  # [bucket, place] -> child
    filled: np.ndarray
    rank: np.ndarray
    parent: np.ndarray
    group: np.ndarray
    rows: np.ndarray  # [child, share], ended by -1
    pieces: np.ndarray
    seen: np.ndarray  # keys, each at its own remainder
    least_cost: int  # of the first bucket
    highest_rank: float  # beyond it, the people who are left cannot do the work


class Turn(NamedTuple):
    """The person being tried, with room for their shares."""

    parent: int
    group: int
    rank: float  # before their shares
    rows: np.ndarray
    pieces: np.ndarray


@kernel
def expand(shop: Shop, guide: Guide, states: States, children: Children) -> int:
    """Returns how many children were tried."""
    count, tried = len(shop.kind), 0
    choices = np.zeros(_CHOICES, np.int64)
    rows, pieces = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    for parent in range(len(states.key)):
        first, rank = -1, 0.0
        for row in range(count - 1, -1, -1):
            if states.left[parent, row]:
                first, rank = row, rank + guide.price[row] * states.left[parent, row]
        for group in range(len(shop.size)):
            rank -= guide.surplus[group, first] * states.free[parent, group]
        open_count = _choose(shop, states.left[parent], first, choices)
        tried += (count + len(shop.size)) // 8
        for group in range(len(shop.size)):
            if states.free[parent, group] and (guide.may_skip or shop.times[group, first] != CANNOT):
                turn = Turn(parent, group, rank + guide.surplus[group, first], rows, pieces)
                tried += _try_sets(shop, guide, states, children, turn, choices, open_count)
                if shop.unbroken or shop.max_operations > _MOST_CHOSEN:
                    tried += _try_stretches(shop, guide, states, children, turn, first)
    return tried


@procedure
def _choose(shop: Shop, left: np.ndarray, first: int, choices: np.ndarray) -> int:
    count = 0
    for row in range(first, first if shop.unbroken else min(first + shop.reach + 1, len(left))):
        if left[row] and count < _CHOICES and (count < _NEAREST or shop.kind[row] == shop.kind[first]):
            choices[count] = row
            count += 1
    return count


@procedure
def _try_sets(
    shop: Shop, guide: Guide, states: States, children: Children, turn: Turn, choices: np.ndarray, count: int
) -> int:
    barred, tried = -1 << count, 1
    for at in range(count):
        barred |= (shop.times[turn.group, choices[at]] == CANNOT) << at
    for chosen in guide.sets:
        if chosen > ~barred:
            break
        if chosen & barred:
            continue
        size = 0
        for at in range(count):
            if chosen >> at & 1:
                turn.rows[size] = choices[at]
                size += 1
        tried += _try(shop, guide, states, children, turn, size, 0)
    return tried


@procedure
def _try_stretches(
    shop: Shop, guide: Guide, states: States, children: Children, turn: Turn, first: int
) -> int:
    size, load = 0, 0
    for row in range(first, min(first + shop.reach + 1, len(shop.kind))):
        if states.left[turn.parent, row]:
            if shop.times[turn.group, row] == CANNOT or size == shop.max_operations or load > shop.capacity:
                break
            turn.rows[size] = row
            size += 1
            _try(shop, guide, states, children, turn, size, size - 1)
            load += states.left[turn.parent, row] * shop.times[turn.group, row]
    return size


@step
def _try(
    shop: Shop, guide: Guide, states: States, children: Children, turn: Turn, size: int, first_cut: int
) -> int:
    """Where the operations do not fit whole, each from `first_cut` on is cut in turn."""
    over, types = -shop.capacity, 0
    for at in range(size):
        turn.pieces[at] = states.left[turn.parent, turn.rows[at]]
        over += turn.pieces[at] * shop.times[turn.group, turn.rows[at]]
        types += _opens_type(shop, turn.rows, at)
    if types > shop.max_types:
        return 1
    if over <= 0:
        _offer(shop, guide, states, children, turn, size)
    # Someone who keeps their operations may also leave a share, so that the next can keep theirs.
    for cut in range(first_cut, size if over > 0 or _is_kept(guide, turn, size) else 0):
        whole, time = turn.pieces[cut], shop.times[turn.group, turn.rows[cut]]
        room = whole * time - over
        turn.pieces[cut] = fitting(room, time, whole - shop.least_share) if room > 0 else 0
        if turn.pieces[cut] >= shop.least_share:
            _offer(shop, guide, states, children, turn, size)
        turn.pieces[cut] = whole
    return size


@step
def _is_kept(guide: Guide, turn: Turn, size: int) -> bool:
    key = 0
    for at in range(size if len(guide.today) else 0):
        key += guide.keys[turn.rows[at]]
    return len(guide.today) > 0 and key == guide.today[turn.group]


@step
def _opens_type(shop: Shop, rows: np.ndarray, at: int) -> bool:
    for earlier in range(at):
        if shop.kind[rows[earlier]] == shop.kind[rows[at]]:
            return False
    return shop.kind[rows[at]] != MANUAL


@step
def _more_machines(shop: Shop, guide: Guide, states: States, turn: Turn, size: int, at: int) -> int:
    """For the type that this share opens: the person's machine, less those that its cluster now saves."""
    cluster = guide.cluster[turn.rows[at]]
    before = after = states.work[turn.parent, cluster]
    for later in range(at, size):
        if guide.cluster[turn.rows[later]] == cluster:
            after -= turn.pieces[later] * guide.best_time[turn.rows[later]]
    return 1 + (-before // shop.capacity) - (-after // shop.capacity)


@step
def _offer(shop: Shop, guide: Guide, states: States, children: Children, turn: Turn, size: int) -> None:
    rank, machines = turn.rank, 0
    key = states.key[turn.parent] + guide.keys[len(shop.kind) + turn.group]
    for at in range(size):
        row = turn.rows[at]
        rank -= guide.price[row] * turn.pieces[at]
        key += guide.keys[row] * turn.pieces[at]
        if _opens_type(shop, turn.rows, at):
            more = _more_machines(shop, guide, states, turn, size, at)
            if more > states.spare[turn.parent, shop.kind[row]]:
                return
            machines += more
    if rank > children.highest_rank:
        return
    cost = states.cost[turn.parent] + (1 - _is_kept(guide, turn, size) if len(guide.today) else machines)
    rank += _SHARE_WEIGHT * (states.shares[turn.parent] + size)
    bucket = min(cost - children.least_cost, len(children.filled) - 1)
    if children.filled[bucket] == children.heap.shape[1] and rank >= children.rank[children.heap[bucket, 0]]:
        return
    mark = key + cost + 1024 * (states.shares[turn.parent] + size)
    if children.seen[mark % len(children.seen)] == mark:
        return
    children.seen[mark % len(children.seen)] = mark
    child = _make_room(children, bucket, rank)
    children.parent[child], children.group[child], children.rows[child, size] = turn.parent, turn.group, -1
    for at in range(size):
        children.rows[child, at], children.pieces[child, at] = turn.rows[at], turn.pieces[at]


@step
def _make_room(children: Children, bucket: int, rank: float) -> int:
    """The number of a new child of this rank. In a full heap it takes the place of the worst."""
    heap, width, at = children.heap, children.heap.shape[1], children.filled[bucket]
    if at < width:
        child = bucket * width + at
        children.filled[bucket] += 1
        while at and children.rank[heap[bucket, (at - 1) // 2]] < rank:
            heap[bucket, at] = heap[bucket, (at - 1) // 2]
            at = (at - 1) // 2
    else:
        child, at = heap[bucket, 0], 0
        while 2 * at + 1 < width:
            under = 2 * at + 1
            if (
                under + 1 < width
                and children.rank[heap[bucket, under + 1]] > children.rank[heap[bucket, under]]
            ):
                under += 1
            if children.rank[heap[bucket, under]] <= rank:
                break
            heap[bucket, at] = heap[bucket, under]
            at = under
    heap[bucket, at], children.rank[child] = child, rank
    return child


@kernel
def grow(
    shop: Shop, guide: Guide, states: States, groups: np.ndarray, rows: np.ndarray, pieces: np.ndarray
) -> None:
    """Turns copies of the parents into their children."""
    for at in range(len(groups)):
        turn, size = Turn(at, groups[at], 0.0, rows[at], pieces[at]), 0
        while turn.rows[size] >= 0:
            size += 1
        for share in range(size):
            row = turn.rows[share]
            if _opens_type(shop, turn.rows, share):
                more = _more_machines(shop, guide, states, turn, size, share)
                states.cost[at] += 0 if len(guide.today) else more
                states.spare[at, shop.kind[row]] -= more
            states.left[at, row] -= turn.pieces[share]
            states.work[at, guide.cluster[row]] -= turn.pieces[share] * guide.best_time[row]
            states.key[at] += guide.keys[row] * turn.pieces[share]
        states.key[at] += guide.keys[len(shop.kind) + turn.group]
        states.free[at, turn.group] -= 1
        states.shares[at] += size
        states.cost[at] += len(guide.today) > 0 and not _is_kept(guide, turn, size)
