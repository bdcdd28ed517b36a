"""The output of each simulated day."""

import math
from collections import Counter
from itertools import accumulate
from statistics import NormalDist

import numpy as np

_CAUTION = NormalDist().inv_cdf(0.95)
_FEWEST_MISSES = 8  # days that are expected under a percentile, for their count to be trusted
_OFF_BEAT = 0.382  # of a cycle: with fixed times, a day must not end just as a unit is finished


class Days:
    """Counts the finished units in periods of equal length. A period is a day, or one of its `parts`."""

    def __init__(self, length: float, parts: int, start: float, cycle: float) -> None:
        self._length, self._parts = length / parts, parts
        self._start = start + _OFF_BEAT * cycle
        self._period, self._units = -1, 0  # the period that is still running, and its units so far
        self._tally: Counter[int] = Counter()

    @property
    def count(self) -> int:
        return max(0, self._period)

    def add(self, finished: np.ndarray) -> None:
        periods, units = np.unique(np.floor((finished - self._start) / self._length), return_counts=True)
        for period, count in zip(map(int, periods), units.tolist(), strict=True):
            if period > self._period:
                self._tally[self._units] += self._period >= 0
                self._tally[0] += period - self._period - 1
                self._period, self._units = period, 0
            self._units += count

    def outputs(self, mean: float, is_random: bool) -> "Outputs":
        """Of a day that is the sum of independent parts, the spread grows with the root of their number."""
        if self._parts == 1:
            return Outputs(+self._tally)
        scaled: Counter[int] = Counter()
        for units, count in (+self._tally).items():
            spread = (units - mean / self._parts) * math.sqrt(self._parts) if is_random else 0
            scaled[max(0, round(mean + spread) if is_random else math.floor(mean + 1e-6))] += count
        return Outputs(scaled)


class Outputs:
    """How often each output of a day came about."""

    def __init__(self, tally: Counter[int], evidence: int | None = None) -> None:
        """`evidence` is how many independent days stand behind the tally, if that is fewer than it has."""
        self.tally = tuple(sorted(tally.items()))
        self._days = tally.total()
        self.evidence = min(self._days, evidence or self._days)

    def percentile(self, share: float) -> int:
        return self._of_rank(math.ceil(share * self._days))

    def chance_of(self, target: float) -> float:
        return sum(count for output, count in self.tally if output >= target) / self._days

    def assured(self, chance: float) -> int:
        """An output that a day reaches with at least this chance. One run in twenty may overstate it."""
        misses, caution = self._days * (1 - chance), _CAUTION * math.sqrt(self._days / self.evidence)
        if self.evidence * (1 - chance) >= _FEWEST_MISSES:
            return self._of_rank(math.floor(misses - caution * math.sqrt(misses * chance)))
        # Too few days lie so far out, but a day's output is a sum of many units, and so nearly normal.
        mean = sum(output * count for output, count in self.tally) / self._days
        deviation = math.sqrt(sum((output - mean) ** 2 * count for output, count in self.tally) / self._days)
        distance = NormalDist().inv_cdf(min(chance, 1 - 1e-12))
        distance += caution * math.sqrt((1 + distance**2 / 2) / self._days)
        return max(0, min(self._of_rank(math.ceil(misses)), math.floor(mean - distance * deviation + 0.5)))

    def _of_rank(self, rank: int) -> int:
        days_up_to = accumulate(count for _, count in self.tally)
        return next(output for (output, _), days in zip(self.tally, days_up_to, strict=True) if days >= rank)
