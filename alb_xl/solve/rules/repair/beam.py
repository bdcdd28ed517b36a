"""One pass over a region's slots, which keeps the nodes with the lowest bounds at each."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass

import numpy as np

from alb_xl.solve.rules.plan import Tables
from alb_xl.solve.rules.repair import nodes as at
from alb_xl.solve.rules.repair.knapsack import Knapsack, new_knapsack
from alb_xl.solve.rules.repair.loads import BIT, HASH, IS_PLACED, TAKEN, Outlook, Scratch, extend
from alb_xl.solve.rules.repair.nodes import new_pool
from alb_xl.solve.rules.repair.prices import Prices, Pricing
from alb_xl.solve.rules.repair.region import MOVE, Region, tasks_at
from alb_xl.solve.rules.repair.renewal import Layer, renewed
from alb_xl.solve.rules.repair.tuning import TUNING

_HIGHEST_GAIN = 2**25  # of a whole load for its time, so that a knapsack's table cannot overflow


@dataclass(frozen=True)
class Passed:
    """What a pass found."""

    slots: np.ndarray | None  # [n] of the cheapest line, if any is within the limit
    complete: bool  # no node was left out, so the region has no cheaper line


@dataclass(frozen=True)
class Breadth:
    """How thorough a pass is. Only one without thrift can prove anything.

    The prices assume that idle time can be shared out at will, so they undervalue the last few ticks of it.
    `thrift` is the further worth, in moves, of having e times as many ways to share out what is left.
    """

    width: int  # nodes kept at each slot
    thrift: float = 0.0
    retries: int = 0  # at one dead end; each goes back further, and keeps more nodes
    most_bytes: int = TUNING.bytes_a_pass
    renews_prices: bool = False


def beam_pass(
    region: Region, tables: Tables, pricing: Pricing, most_cost: Callable[[], int], breadth: Breadth
) -> Generator[int, None, Passed]:
    """Looks for a line of at most this cost, which may fall. Pauses every few milliseconds with its work."""
    return _Pass(region, tables, pricing, most_cost, breadth).run()


def _widest(region: Region, most_bytes: int) -> int:
    """The most nodes at each slot for which the pool and the history fit."""
    words = 1 + int(np.diff(region.first_of_slot).max()) // at.BITS
    pool, history = 12 + 5 * (at.PLACED + words), len(region.room) * (1 + words)
    return 1 + most_bytes // (8 * (pool + history))


class _Pass:
    def __init__(
        self, region: Region, tables: Tables, pricing: Pricing, most_cost: Callable[[], int], breadth: Breadth
    ) -> None:
        self._region, self._tables, self._first_pricing = region, tables, pricing
        self._most_cost, self._breadth = most_cost, breadth
        self._prices, self._latest = pricing.prices, self._outlook(-1, pricing.prices)
        self._spare = -int(self._latest.work_due[0])
        self._scratch = _new_scratch(region, tables, _knapsack_for(region, self._spare))
        self._narrowed = False
        self._work_at_these_prices = 0

    def run(self) -> Generator[int, None, Passed]:
        if self._spare < 0:
            return Passed(None, True)
        breadth, most = self._breadth, _widest(self._region, self._breadth.most_bytes)
        # By the number of slots filled. Of a layer that no retry can come back to, only the history is kept.
        layers = [Layer(np.zeros((1, len(self._scratch.start)), np.int64), self._first_pricing)]
        history: list[np.ndarray] = []
        dead_end, retry = 0, 0
        furthest_back = TUNING.first_rewind * 2 ** (breadth.retries - 1) if breadth.retries else 0
        while (slot := len(history) + len(layers) - 1) < len(self._region.room):
            retry *= slot <= dead_end + 1
            if breadth.renews_prices and self._is_renewal_due(slot, layers[-1].pricing):
                layers[-1] = yield from renewed(self._region, slot - 1, layers[-1])
                self._work_at_these_prices = 0
            parents, pricing = layers[-1]
            width = min(most, breadth.width * TUNING.retry_width**retry)
            nodes = yield from self._fill(slot, parents, pricing.prices, width)
            if len(nodes):
                layers.append(Layer(nodes, pricing))
                if len(layers) > furthest_back + 1:
                    history.append(layers.pop(0).nodes[:, at.PARENT :].copy())
            elif retry == breadth.retries or not self._narrowed:
                return Passed(None, not self._narrowed)
            else:
                del layers[max(1, len(layers) - TUNING.first_rewind * 2**retry) :]
                dead_end, retry = max(dead_end, slot), retry + 1
        history += [layer.nodes[:, at.PARENT :] for layer in layers]
        return Passed(_traced(self._region, history[1:]), not self._narrowed)

    def _is_renewal_due(self, slot: int, pricing: Pricing) -> bool:
        work = pricing.work_a_slot * (len(self._region.room) - slot) * TUNING.renewal_rounds
        return slot > 0 and self._work_at_these_prices > TUNING.renewal_after * (work + TUNING.work_a_region)

    def _fill(
        self, slot: int, parents: np.ndarray, prices: Prices, width: int
    ) -> Generator[int, None, np.ndarray]:
        """The best nodes of this slot, best first. It sorts `parents` anew."""
        region, scratch = self._region, self._scratch
        is_known = self._latest.slot == slot - 1 and self._prices is prices
        before, self._prices = self._latest if is_known else self._outlook(slot - 1, prices), prices
        spare = parents[:, at.WORK_DONE] - before.work_due[parents[:, at.OPENED]]
        # The slope of log (spare + slots choose slots), at the parents' mean.
        price = self._breadth.thrift * MOVE * math.log1p((len(region.room) - slot - 1) / (spare.mean() + 1))
        price = min(price, _HIGHEST_GAIN / max(1, region.room[slot]))
        parents[:, at.RANK] = parents[:, at.UNPRICED] + before.later_bound[parents[:, at.OPENED]]
        parents[:, at.RANK] -= (price * spare).astype(np.int64)
        parents[:] = parents[np.argsort(parents[:, at.RANK], kind="stable")]
        if slot:
            tasks = tasks_at(region, slot - 1)
            scratch.of_task[tasks, BIT] = np.arange(len(tasks))
        patience = min(TUNING.most_patience, TUNING.patience_a_node * (width + 10))
        self._latest = outlook = self._outlook(slot, prices)._replace(spare_price=price, patience=patience)
        pool, parent = new_pool(width, parents.shape[1], outlook.most_cost), 0
        while parent < len(parents):
            arguments = (outlook, parents, parent, pool, scratch, TUNING.work_a_call)
            parent, work = extend(region, self._tables, prices, *arguments)
            self._work_at_these_prices += work
            yield work + TUNING.work_a_slot
        found = pool.nodes[: pool.state[at.COUNT]]
        self._narrowed |= bool(pool.state[at.NARROWED]) or len(found) > width
        return np.asarray(found[np.argsort(found[:, at.RANK], kind="stable")[:width]])

    def _outlook(self, slot: int, prices: Prices) -> Outlook:
        region, optional = self._region, self._region.optional[slot + 1 :]

        def most(values: np.ndarray) -> np.ndarray:
            """The highest sum over the later slots, by the number of optional ones opened before them."""
            if not region.most_opened:
                return np.asarray(values[~optional].sum(keepdims=True))
            best = np.zeros(region.most_opened + 1, np.int64)
            highest = np.sort(values[optional])[::-1][: region.most_opened]
            best[1 : 1 + len(highest)] = highest
            return np.asarray(values[~optional].sum() + np.cumsum(best))[::-1]

        later_bound = prices.of_tasks.sum() - most(prices.slot_gains[slot + 1 :])
        work_due = region.graph.times.sum() - most(region.room[slot + 1 :])
        return Outlook(slot, later_bound, work_due, self._most_cost(), 0.0, 0)


def _knapsack_for(region: Region, spare: int) -> Knapsack:
    """Where loads must fit to the tick, only a fine table can tell which of them will."""
    knapsack = new_knapsack(region, TUNING.table_steps)
    if spare >= len(region.room) * (knapsack.grain - 1) * TUNING.tight_grains:
        return knapsack
    return new_knapsack(region, max(TUNING.table_steps, TUNING.fine_table_entries // len(knapsack.table)))


def _new_scratch(region: Region, tables: Tables, knapsack: Knapsack) -> Scratch:
    of_task = np.zeros((len(region.tasks), HASH + 1), np.int64)
    of_task[:, IS_PLACED] = 1
    of_task[:, HASH] = np.random.default_rng(0).integers(2**62, size=len(region.tasks))
    most = len(knapsack.items) + 1
    start, members, seen = (
        np.zeros(n, np.int64) for n in (at.PLACED + 1 + most // at.BITS, most, tables.rules.label_count)
    )
    return Scratch(knapsack, of_task, np.zeros((most, TAKEN + 1), np.int64), start, members, seen)


def _traced(region: Region, history: list[np.ndarray]) -> np.ndarray:
    """A task's slot is the first by which the best node's ancestors have placed it."""
    slots, node = np.zeros(len(region.tasks), np.int64), 0
    for slot in reversed(range(len(history))):
        tasks = tasks_at(region, slot)
        slots[tasks[at.placed_flags(history[slot][node, 1:], len(tasks))]] = slot
        node = history[slot][node, 0]
    return slots
