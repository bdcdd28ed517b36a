"""The time limit, Ctrl-C and progress of one run, and each stage's share of the time."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from alb_xl.model.progress import Progress
from alb_xl.model.result import Stop
from alb_xl.solve.compiling.watching import on_compile

_REPORT_EVERY = 0.25  # seconds


class Clock:
    """Searches decide by counted work alone, and ask the clock only whether to stop."""

    def __init__(
        self,
        time_limit: float,
        work_limit: int | None = None,
        report: Callable[[Progress], None] | None = None,
    ) -> None:
        self._report = report
        self._compiling = 0
        self._compile_started = 0.0
        self._announced = False
        self._interrupted = False
        self.restart(time_limit, work_limit)

    def restart(self, time_limit: float, work_limit: int | None, reserve: float = 0) -> None:
        """New limits for the next request. An interrupt holds for that one too.

        `reserve` is the seconds that it will take to wind up.
        """
        self._reserve = reserve
        self.time_limit = time_limit
        self.work_limit = work_limit
        self.work = 0
        self.stopped_by: Stop | None = None
        self._kept_back = 0.0  # share of both limits that a later stage needs
        self._budget_end = math.inf  # in counted work
        self.best = ""  # the best answer so far, in words
        self._started = time.perf_counter()
        self._reported = 0.0

    @property
    def seconds(self) -> float:
        """Time spent, not counting compiles: the first run must not give a worse answer."""
        return (self._compile_started if self._compiling else time.perf_counter()) - self._started

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.time_limit * (1 - self._kept_back) - self._reserve - self.seconds)

    @property
    def work_left(self) -> float:
        """Before the stage's budget or its share of the work limit ends; infinite if there is neither."""
        limit = math.inf if self.work_limit is None else self.work_limit * (1 - self._kept_back)
        return max(0, min(limit, self._budget_end) - self.work)

    @contextmanager
    def keeping_back(self, share: float) -> Iterator[None]:
        """Inside, the clock stops early, so that this share of what is left remains for later stages."""
        before = self._kept_back
        spent = self.work / self.work_limit if self.work_limit else self.seconds / self.time_limit
        self._kept_back += share * max(0, 1 - before - spent)
        try:
            yield
        finally:
            self._kept_back = before

    @contextmanager
    def budget(self, work: int | None) -> Iterator[None]:
        """Inside, `is_spent` once this much work is done. That ends a stage, and cuts no search short."""
        before = self._budget_end
        self._budget_end = before if work is None else min(before, self.work + work)
        try:
            yield
        finally:
            self._budget_end = before

    def within_budget(self, effort: int) -> int:
        return int(max(1, min(effort, self._budget_end - self.work)))

    def is_spent(self) -> bool:
        """Whether the stage should ask no more questions."""
        return self.work >= self._budget_end or self.must_stop()

    def out_of_time(self) -> bool:
        """Safe to ask from any thread."""
        if self._interrupted:
            self.stopped_by = "interrupt"
        elif self.seconds_left <= 0:
            self.stopped_by = "time-limit"
        else:
            return False
        return True

    def must_stop(self, work: int = 0) -> bool:
        """Count `work` and show progress. Call it between kernel calls, every few milliseconds."""
        self.work += work
        if self._report and self.seconds >= self._reported + _REPORT_EVERY:
            self._reported = self.seconds
            self._report(Progress(self.seconds, self.time_limit, self.best))
        if self.work_limit is not None and self.work >= self.work_limit * (1 - self._kept_back):
            self.stopped_by = self.stopped_by or "work-limit"
            return True
        return self.out_of_time()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Inside, Ctrl-C asks the search to stop, a second one aborts, and compiles are announced."""
        catches = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if catches:
            signal.signal(signal.SIGINT, self._interrupt)
        try:
            with on_compile(self._compile_starts, self._compile_ends, self._compile_advances):
                yield
        finally:
            if catches:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    def _interrupt(self, *_: object) -> None:
        if self._interrupted:
            raise KeyboardInterrupt
        self._interrupted = True

    def _compile_starts(self) -> None:
        if not self._compiling:
            self._compile_started = time.perf_counter()
        self._compiling += 1
        if self._report and not self._announced:
            self._announced = True
            self._report(Progress(self.seconds, self.time_limit, self.best, compiling=True))

    def _compile_advances(self, share: float) -> None:
        if self._report:
            self._report(Progress(self.seconds, self.time_limit, self.best, True, share))

    def _compile_ends(self) -> None:
        if self._compiling == 1:
            self._started += time.perf_counter() - self._compile_started
        self._compiling -= 1
