"""A line of stations as arrays, and the tables that the kernels judge it by.

A station is counted along the line, from 0, and has one of the `sites`. A stop is a point on the product's
walk: station s of S is stop s on the way out, and stop 2S - 1 - s on the way back of a U.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.restrictions import Restrictions


class Plan(NamedTuple):
    """Always keeps precedence and keeps mates together. It may break the rest while it is searched."""

    station: np.ndarray  # [n]
    returning: np.ndarray  # [n] 1 on the return leg of a U
    sites: np.ndarray  # [stations]
    operators: np.ndarray  # [stations]

    @property
    def people(self) -> int:
        return int(self.operators.sum())

    def stops(self) -> np.ndarray:
        return np.where(self.returning, 2 * len(self.sites) - 1 - self.station, self.station)

    def sizes(self) -> np.ndarray:
        """[stations] the number of tasks."""
        return np.bincount(self.station, minlength=len(self.sites))

    def copy(self) -> "Plan":
        return Plan(*(array.copy() for array in self))


class Tables(NamedTuple):
    """What a station is held to at one cycle. A measure is the time, or the amounts of one capacity."""

    rules: Restrictions
    work: np.ndarray  # [n, measures] the time is measure 0
    capacity: np.ndarray  # [operators + 1, measures] the most that a station of so many operators holds
    scale: np.ndarray  # float [measures] one over the mean task's
    home: np.ndarray  # [n] today's site; NONE for a new task, and unless the line is rebalanced
    legs: int  # 2 on a U
    all_busy: bool  # an empty station is a fault
