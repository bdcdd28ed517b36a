"""Unbroken stretches, exactly: a dynamic program over the sets of people who have had their turn.

Of two ways to use the same people, the one that gets further is never worse. That holds only while shares may
be of any size and machines are plenty, so with either limit the result is a bound, and perhaps no plan.
"""

import math

import numpy as np

from alb_xl.solve.kernel import kernel, step
from alb_xl.solve.sharing.instance import CANNOT, MANUAL, Places, Shop, fitting
from alb_xl.solve.sharing.tuning import SEARCH


def has_few_sets(shop: Shop) -> bool:
    return shop.unbroken and math.prod((shop.size + 1).tolist()) <= SEARCH.most_sets


def fewest_stretches(shop: Shop) -> Places | None:
    """The group and the shares of each person, or None if the whole crew is too small."""
    strides = np.cumprod(np.concatenate([[1], shop.size + 1])).astype(np.int64)
    furthest, last = np.zeros(strides[-1], np.int64), np.zeros(strides[-1], np.int64)
    if (used := _best_set(shop, strides, furthest, last)) < 0:
        return None
    places = []
    while used:
        group, end = int(last[used]), int(furthest[used])
        used -= int(strides[group])
        start, each = int(furthest[used]), shop.pieces
        rows = range(start // each, -(-end // each))
        places.append((group, {row: min(end, (row + 1) * each) - max(start, row * each) for row in rows}))
    return places[::-1]


@kernel
def _best_set(shop: Shop, strides: np.ndarray, furthest: np.ndarray, last: np.ndarray) -> int:
    """A set counts its people of each group, as digits. A position counts the pieces before it."""
    goal, groups = shop.pieces * len(shop.kind), len(shop.size)
    digits, people = np.zeros(groups + 1, np.int64), 0
    best, fewest = -1, len(furthest)
    for used in range(len(furthest)):
        start = furthest[used]
        if start == goal and people < fewest:
            best, fewest = used, people
        if (start or not used) and people + 1 < fewest:
            for group in range(groups):
                if digits[group] < shop.size[group]:
                    end, more = _stretch_end(shop, group, start), used + strides[group]
                    if end > max(start, furthest[more]):
                        furthest[more], last[more] = end, group
        group = 0
        while group < groups and digits[group] == shop.size[group]:
            people -= digits[group]
            digits[group] = 0
            group += 1
        digits[group] += 1
        people += 1
    return best


@step
def _stretch_end(shop: Shop, group: int, start: int) -> int:
    first, done = divmod(start, shop.pieces)
    end, room, types = start, shop.capacity, 0
    for row in range(first, min(first + shop.max_operations, len(shop.kind))):
        time, is_new = shop.times[group, row], shop.kind[row] != MANUAL
        if shop.max_types < shop.max_operations:
            for earlier in range(first, row):
                is_new = is_new and shop.kind[earlier] != shop.kind[row]
            types += is_new
        if time == CANNOT or types > shop.max_types:
            break
        share = fitting(room, time, shop.pieces - done)
        end, room = end + share, room - share * time
        if share < shop.pieces - done:
            break
        done = 0
    return end
