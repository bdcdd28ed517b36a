"""Renews the prices in the middle of a pass.

The first prices suit a line that may share its tasks among the slots in fractions. Real nodes have left other
work than that. Prices for the work that their mean has left give higher bounds, and so drop many of them.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from alb_xl.solve.rules.repair import nodes as at
from alb_xl.solve.rules.repair.prices import Pricing, prices_after, worth_by
from alb_xl.solve.rules.repair.region import Region, tasks_at

_HIGHEST_GAINS = 2**28  # of all of a slot's tasks together, so that a knapsack's table cannot overflow
_NODES_AT_ONCE = 500  # whose tasks are unpacked


class Layer(NamedTuple):
    """The nodes of one slot, and the prices that their UNPRICED is in."""

    nodes: np.ndarray
    pricing: Pricing


def renewed(region: Region, slot: int, layer: Layer) -> Generator[int, None, Layer]:
    """The same nodes of this slot, under new prices."""
    tasks, is_past = tasks_at(region, slot), region.last < slot
    sample = layer.nodes[:: 1 + len(layer.nodes) // _NODES_AT_ONCE]
    done = is_past.astype(np.float64)
    done[tasks] = at.placed_flags(sample[:, at.PLACED :], len(tasks)).mean(axis=0)
    opened = round(sample[:, at.OPENED].mean())
    pricing = yield from prices_after(region, layer.pricing, slot + 1, done, opened)
    if np.abs(pricing.prices.of_cells).max() * np.diff(region.first_of_slot).max() > _HIGHEST_GAINS:
        return layer
    rise = worth_by(region, pricing.prices, slot) - worth_by(region, layer.pricing.prices, slot)
    for start in range(0, len(layer.nodes), _NODES_AT_ONCE):
        nodes = layer.nodes[start : start + _NODES_AT_ONCE]
        flags = at.placed_flags(nodes[:, at.PLACED :], len(tasks))
        nodes[:, at.UNPRICED] -= rise[is_past].sum() + flags @ rise[tasks]
        yield flags.size
    return Layer(layer.nodes, pricing)
