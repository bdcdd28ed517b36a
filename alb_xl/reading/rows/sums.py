"""Recognises a row whose time is worked out from other rows."""

import math

from alb_xl.reading.cells.numbers import matches


class Sums:
    """The times of the tasks found so far."""

    def __init__(self) -> None:
        self._running = [0.0]  # after each task so far
        self._section = 0  # tasks before the last subtotal or heading
        self.longest = self._longest_in_section = 0.0
        self.shortest = math.inf

    @property
    def count(self) -> int:
        return len(self._running) - 1

    def add_task(self, time: float | None) -> None:
        self._running.append(self._running[-1] + (time or 0))
        if time is not None:
            self.longest, self.shortest = max(self.longest, time), min(self.shortest, time)
            self._longest_in_section = max(self._longest_in_section, time)

    def start_section(self) -> None:
        self._section, self._longest_in_section = self.count, 0.0

    def tasks_summed(self, time: float | None) -> int:
        """How many tasks add up to this time: all so far, the section's, or 0."""
        starts = (
            start for start in (0, self._section) if matches(time, self._running[-1] - self._running[start])
        )
        return self.count - next(starts, self.count)

    def could_be_total(self, time: float) -> bool:
        """A total is longer than each of its parts, unless it is in another unit."""
        in_other_unit = any(self.tasks_summed(time * scale) > 1 for scale in (60, 3600))
        return in_other_unit or (self.count > 1 and time > self._longest_in_section)

    def is_mean(self, time: float | None) -> bool:
        return self.count > 2 and matches(time, self._running[-1] / self.count)
