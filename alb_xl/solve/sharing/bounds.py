"""Proved bounds on the people, the machines and the shares. `Bounds` never fall with more pieces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alb_xl.solve.sharing.instance import Shop
from alb_xl.solve.sharing.prices import Prices


class Bounds(NamedTuple):
    people: int
    machines: list[int]  # of each type
    shares: int


def bounds_of(shop: Shop, prices: Prices) -> Bounds:
    times = shop.best_times.tolist()
    shares = fewest_shares(shop)

    def people_for(rows: Sequence[int]) -> int:
        return max(_swept(shop, rows, times), -(-sum(shares[row] for row in rows) // shop.max_operations))

    machines = [people_for(np.flatnonzero(shop.kind == kind).tolist()) for kind in range(len(shop.stock))]
    people = max(
        people_for(range(len(times))),
        -(-sum(machines) // shop.max_types),
        prices.fewest_people(shop.pieces),
        *machines,
    )
    return Bounds(people, machines, sum(shares))


def fewest_shares(shop: Shop) -> list[int]:
    """Of each operation."""
    return [-(-shop.pieces // (shop.capacity // time)) if time else 1 for time in shop.best_times.tolist()]


def too_finely_split(shop: Shop) -> list[int]:
    """The operations that need more people than can each have a least share. More pieces may mend that."""
    return [row for row, count in enumerate(fewest_shares(shop)) if count * shop.least_share > shop.pieces]


def _swept(shop: Shop, rows: Sequence[int], times: Sequence[int]) -> int:
    """The people for these rows if pieces could be cut: each fills up in order, as far as they reach."""
    people, room, first = 0, 0, -shop.reach - 1
    for row in rows:
        work = shop.pieces * times[row]
        if row - first > shop.reach:
            people, room, first = people + 1, shop.capacity, row
        if work > room:
            more = -(-(work - room) // shop.capacity)
            people, room, first = people + more, room + more * shop.capacity, row
        room -= work
    return people
