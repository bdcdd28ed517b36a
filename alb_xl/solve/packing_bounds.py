"""Lower bounds that ignore precedence, and so hold for straight lines and U-lines alike.

Each is a weighting (a dual feasible function): a weight for every task, and the most weight that one
station can hold. All assume that a station has one operator, and that its tasks' times add up to at most
the cycle time. They stay true under any rule that only forbids lines. They are false where a station can
hold more, as with parallel operators or a faster operator.
"""

from typing import NamedTuple

import numpy as np

_FINEST_SHARE = 12  # the largest k of Fekete and Schepers' roundings
_MOST_THRESHOLDS = 48  # of Martello and Toth's that are tried
_MOST_WEIGHTS = 48_000  # thresholds times tasks, so that a long line's bound takes milliseconds


class Weighting(NamedTuple):
    """No load that fits the cycle time weighs more than `capacity`."""

    weights: np.ndarray  # [n]
    capacity: int

    @property
    def stations(self) -> int:
        return max(1, -(-int(self.weights.sum()) // self.capacity))

    @property
    def strength(self) -> float:
        """The bound on stations before it is rounded up."""
        return int(self.weights.sum()) / self.capacity


def raised_times(times: np.ndarray, cycle: int) -> np.ndarray:
    """A task that leaves room for no other that takes time counts as a whole cycle."""
    timed = np.sort(times[times > 0])
    if len(timed) < 2:
        return times
    shortest_other = np.where(times == timed[0], timed[1], timed[0])
    return np.where((times > 0) & (times + shortest_other > cycle), cycle, times)


def weightings(times: np.ndarray, cycle: int) -> list[Weighting]:
    """Work content first, then the best of each family of roundings."""
    # Martello and Toth: below a threshold tasks weigh nothing, and those that only they fit beside weigh all.
    small = np.unique(np.minimum(times, cycle - times + 1))
    small = small[2 * small <= cycle]
    most = min(_MOST_THRESHOLDS, 1 + _MOST_WEIGHTS // len(times))
    thresholds = np.append(small[:: 1 + len(small) // most], 0)[:, None]
    rounded = np.where(times > cycle - thresholds, cycle, np.where(times < thresholds, 0, times))
    found = [Weighting(times, cycle), Weighting(rounded[rounded.sum(axis=1).argmax()], cycle)]
    # Where nearly all times are round, the odd end of the cycle is of no use to them.
    grains = [10**power * factor for power in range(len(str(cycle))) for factor in (2, 5, 10, 25)]
    coarse = [Weighting(times // grain, cycle // grain) for grain in grains if grain <= cycle]
    found += sorted(coarse, key=lambda weighting: weighting.strength)[-1:]
    # Fekete and Schepers: a task weighs as many k-ths as it holds (k + 1)-ths of the cycle.
    for k in range(1, _FINEST_SHARE + 1):
        shares = rounded * (k + 1) // cycle
        weights = np.where(shares * cycle == rounded * (k + 1), shares * k, shares * (k + 1))
        found.append(Weighting(weights[weights.sum(axis=1).argmax()], k * (k + 1)))
    return found


def packing_bound(times: np.ndarray, cycle: int) -> int:
    """The fewest stations that a line at this cycle time can have, by the best weighting."""
    return max(weighting.stations for weighting in weightings(raised_times(times, cycle), cycle))


def cycle_bound(times: np.ndarray, stations: int) -> int:
    """A lower bound on the cycle time. Of the k x stations + 1 longest tasks, some station holds k + 1."""
    before = np.concatenate(([0], np.cumsum(np.sort(times)[::-1])))
    k = np.arange((len(times) - 1) // stations + 1)
    crowded = before[k * stations + 1] - before[k * stations - k]
    return max(1, -(-int(before[-1]) // stations), int(crowded.max()))
