"""Shares one search among workers on two cores.

Work goes out in rounds of counted size, and results are taken in only between rounds, in a fixed order. So
the answer does not depend on which thread is faster, or on how many cores there are.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np

from alb_xl.solve.auto.restricted.merging import TaskRules
from alb_xl.solve.auto.squeeze.loading import squeezing
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.auto.squeeze.worker import SqueezeWorker
from alb_xl.solve.auto.tuning import SCHEDULE
from alb_xl.solve.auto.windows import WindowSearch
from alb_xl.solve.auto.workers import ExactWorker, RoundResult, Worker
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.rng import new_rng


class SearchInRounds(ABC):
    """Keeps the `best` line and the proved `bound`. With `wanted`, that many stations are enough.

    `most_stations` is a number that a line never needs to exceed.
    """

    def __init__(self, second_core: Executor, most_stations: int, bound: int, wanted: int | None) -> None:
        self._second_core, self._most_stations = second_core, most_stations
        self._workers: list[Worker] = []
        self._windows: WindowSearch | None = None
        self._squeezers: list[SqueezeWorker] = []
        self._finder: Worker | None = None  # of the best line
        self.best: Assignment | None = None
        self.bound, self.wanted = bound, wanted
        self.spent = 0

    @property
    def stations(self) -> int:
        return self.best.station_count if self.best else self._most_stations + 1

    @property
    def target(self) -> int:
        """The most stations that a line may have and still be of use."""
        return min(self.wanted or self.stations, self.stations - 1)

    @property
    def settled(self) -> bool:
        return self.bound > self.target or (self.best is not None and self.stations <= (self.wanted or 0))

    @property
    def bytes(self) -> int:
        return sum(worker.current_pass.bytes for worker in self._workers if worker.current_pass)

    def release(self) -> None:
        """Frees the passes under way. They start again when the search resumes."""
        for worker in self._workers:
            worker.current_pass = None

    @abstractmethod
    def _keep(self, station: np.ndarray, worker: Worker | None) -> None:
        """Makes this the best line. It has fewer stations than any before."""

    def _target_of(self, worker: Worker) -> int:
        return self.target

    def _start_windows(self, windows: WindowSearch) -> None:
        self._windows = windows
        self._add_workers(windows.workers)

    def _start_squeezing(self, graph: Graph, rules: TaskRules, cycle: int, seed: int) -> None:
        assert self.best
        load(squeezing)
        for stream in 13, 14:
            self._squeezers.append(SqueezeWorker(graph, rules, cycle, self.best, new_rng(seed, stream)))
        self._add_workers(self._squeezers)

    def _needs_squeezing(self) -> bool:
        if self.best is None or self._squeezers:
            return False
        return self.spent >= SQUEEZE.work_before * max(1, len(self.best.station) / SQUEEZE.tasks_for_that)

    def _add_workers(self, workers: Sequence[Worker]) -> None:
        least = min(worker.spent for worker in self._workers)
        for worker in workers:
            worker.spent = least
        self._workers += workers

    def _round(self, clock: Clock) -> None:
        if self.best:
            self._prepare(self.best)
        willing = [worker for worker in self._workers if worker.wants_work(self._target_of(worker))]
        first, *others = sorted(willing, key=lambda worker: worker.spent)[:2]
        work = min(max(self.spent // SCHEDULE.round_divisor, SCHEDULE.smallest_round), SCHEDULE.largest_round)
        running = [
            (worker, self._second_core.submit(worker.run, work, self._target_of(worker))) for worker in others
        ]
        results = [
            (first, first.run(work, self._target_of(first))),
            *((worker, each.result()) for worker, each in running),
        ]
        for worker, result in results:
            self._take(result, worker, clock)
        if self._windows and self._windows.stations < self.stations:
            self._keep(self._windows.line(), None)
            self._finder = None
        # A worker that sat out does not get to catch up.
        least = min(worker.spent for worker in willing)
        for worker in self._workers:
            worker.spent = max(worker.spent, least)
        self._favour_the_easier_end()

    def _prepare(self, best: Assignment) -> None:
        if self._windows:
            self._windows.prepare(best)
        for squeezer in self._squeezers:
            squeezer.prepare(best, leads=self._finder in self._squeezers)

    def _favour_the_easier_end(self) -> None:
        layers = {
            worker: worker.current_pass.layers
            for worker in self._workers
            if isinstance(worker, ExactWorker) and worker.current_pass
        }
        for worker, filled in layers.items():
            leads = filled == max(layers.values())
            worker.share = SCHEDULE.leading_exact_share if leads else SCHEDULE.trailing_exact_share

    def _take(self, result: RoundResult, worker: Worker, clock: Clock) -> None:
        worker.spent += result.work / worker.share
        self._count(result.work, clock)
        self.bound = max(self.bound, result.too_few + 1)
        if result.line is not None and result.line.max() + 1 < self.stations:
            self._keep(result.line, worker)
            self._finder = worker

    def _count(self, work: int, clock: Clock) -> None:
        self.spent += work
        clock.work += work
