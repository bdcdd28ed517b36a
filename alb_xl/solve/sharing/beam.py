"""Builds plans person by person along the line, and keeps the fullest for each number of machines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from alb_xl.solve.sharing.instance import CANNOT, MANUAL, Places, Shares, Shop
from alb_xl.solve.sharing.layer import Children, Guide, States, expand, grow
from alb_xl.solve.sharing.outlook import renew_prices
from alb_xl.solve.sharing.prices import Prices
from alb_xl.solve.sharing.tuning import BEAM


class _Step(NamedTuple):
    parent: np.ndarray
    group: np.ndarray
    rows: np.ndarray
    pieces: np.ndarray


@dataclass
class Pass:
    plans: list[Places] = field(default_factory=list)  # the best for each number of people
    furthest: Places = field(default_factory=list)  # where there is no plan
    work: int = 0


def width_for(shop: Shop, people: int, work: int) -> int:
    """That of a pass which takes about so much work, and fits into the memory."""
    state, trail = 2 * len(shop.kind) + len(shop.size), 2 * people * (shop.max_operations + 2)
    able = (shop.times != CANNOT).sum() / len(shop.kind)
    work_a_state = state + BEAM.work_a_group * able * min(shop.max_operations, BEAM.most_chosen) / 3
    return max(BEAM.least_width, min(int(work / people / work_a_state), BEAM.most_cells // max(state, trail)))


def beam_pass(
    shop: Shop,
    prices: Prices,
    people: int,
    width: int,
    must_stop: Callable[[], bool],
    today: Sequence[Shares] = (),
) -> Pass:
    """`today` has the operations of each group, where as few as can be are to change.

    A pass that cannot end in a plan goes on, since a draft that is a little short can be annealed.
    """
    last_worth, has_skills = prices.best_first[people - 1], len(prices.worth) > 1
    guide = _guide(shop, prices, today)
    states, trail, done = _start(shop, guide), list[_Step](), Pass()
    is_pruned, has_holes = not has_skills, False
    while (people_left := people - len(trail)) and len(states.key) and not must_stop():
        if has_skills:
            left, free = states.left.mean(axis=0), states.free.mean(axis=0)
            steps = BEAM.steps if trail else BEAM.first_steps
            done.work += renew_prices(
                shop, left, free, people_left, guide.price, guide.surplus, steps, BEAM.sharpness, BEAM.pace
            )
        children = _no_children(
            shop, states, width, last_worth * (people_left - 1) + 1e-6 if is_pruned else np.inf
        )
        done.work += 10_000 + BEAM.work_a_child * expand(shop, guide, states, children)
        if children.filled.any():
            kept = _worth_keeping(children)
            trail.append(_Step(*(getattr(children, name)[kept] for name in _Step._fields)))
            states = States(*(each[trail[-1].parent] for each in states))
            grow(shop, guide, states, *trail[-1][1:])
            done.work += states.left.size
        elif done.plans:
            break
        elif is_pruned:
            is_pruned, width = False, 1 + width // 8
        else:
            has_holes, width = True, min(width, BEAM.width_with_holes)
            states.left[np.arange(len(states.key)), np.argmax(states.left > 0, axis=1)] = 0
        if (is_whole := ~states.left.any(axis=1)).any():
            if has_holes:
                break
            done.plans.append(_traced(trail, int(np.lexsort((states.shares, states.cost, ~is_whole))[0])))
            states = States(*(each[~is_whole] for each in states))
            trail[-1] = _Step(*(each[~is_whole] for each in trail[-1]))
    if not done.plans:
        done.furthest = _traced(trail, int(np.argmin(states.left @ prices.piece)))
    return done


def _guide(shop: Shop, prices: Prices, today: Sequence[Shares]) -> Guide:
    cluster, latest = np.zeros(len(shop.kind), np.int64), dict[int, int]()  # manual work is cluster 0
    for row, kind in enumerate(shop.kind.tolist()):
        if kind != MANUAL:
            is_near = kind in latest and row - latest[kind] <= shop.reach
            cluster[row] = cluster[latest[kind]] if is_near else cluster.max() + 1
            latest[kind] = row
    # Where few know each operation, a person may have to leave the first open one to those who come later.
    is_sparse = len(prices.worth) > 1 and (shop.size @ (shop.times != CANNOT)).mean() < BEAM.few_able
    keys = np.random.RandomState(0).randint(1, 2**62, len(shop.kind) + len(shop.size), np.int64)
    most = min(shop.max_operations, BEAM.most_chosen)
    return Guide(
        price=prices.piece.copy(),
        surplus=np.zeros(shop.times.shape),
        best_time=shop.best_times,
        cluster=cluster,
        may_skip=bool(is_sparse),
        keys=keys,
        today=np.array([keys[list(shares)].sum() for shares in today], np.int64),
        sets=np.array(
            [bits for bits in range(1, 2**BEAM.choices, 1 if is_sparse else 2) if bits.bit_count() <= most],
            np.int64,
        ),
    )


def _start(shop: Shop, guide: Guide) -> States:
    work, spare = np.zeros(guide.cluster.max() + 1, np.int64), shop.stock.copy()
    np.add.at(work, guide.cluster, shop.pieces * guide.best_time)
    for cluster, kind in dict(zip(guide.cluster.tolist(), shop.kind.tolist(), strict=True)).items():
        if kind != MANUAL:
            spare[kind] += -work[cluster] // shop.capacity
    first = (np.full(len(shop.kind), shop.pieces), work, spare, shop.size, (shop.stock - spare).sum(), 0, 0)
    return States(*(np.array([each], np.int64) for each in first))


def _no_children(shop: Shop, states: States, width: int, highest_rank: float) -> Children:
    fewest = int(states.cost.min())
    buckets = int(states.cost.max()) - fewest + (3 if len(shop.stock) else 2)
    heap = np.zeros((buckets, max(1, width // buckets)), np.int64)
    parent, group = np.zeros((2, heap.size), np.int64)
    rows, pieces = np.zeros((2, heap.size, shop.max_operations + 1), np.int64)
    filled, seen = np.zeros(buckets, np.int64), np.zeros(16 * heap.size + 1, np.int64)
    rank = np.full(heap.size, np.inf)
    return Children(heap, filled, rank, parent, group, rows, pieces, seen, fewest, float(highest_rank))


def _worth_keeping(children: Children) -> np.ndarray:
    """Those that cost more than the fullest child gain nothing by it, but for a few."""
    ranks = children.rank.reshape(children.heap.shape)
    return np.flatnonzero(np.isfinite(ranks[: np.argmin(ranks.min(axis=1)) + 2]))


def _traced(trail: list[_Step], state: int) -> Places:
    places = []
    for each in reversed(trail):
        rows = each.rows[state].tolist()
        shares = zip(rows[: rows.index(-1)], each.pieces[state].tolist(), strict=False)
        places.append((int(each.group[state]), dict(shares)))
        state = int(each.parent[state])
    return places[::-1]
