"""The search for the fewest stations of a line with restrictions, at one cycle time."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from alb_xl.solve.auto.beam_arrays import EASIER_END
from alb_xl.solve.auto.network import BACK, FRONT, links_from_both_ends
from alb_xl.solve.auto.restricted.merging import merged_line
from alb_xl.solve.auto.restricted.problem import RestrictedProblem, restricted_relations
from alb_xl.solve.auto.restricted.rolling import RollingWorker
from alb_xl.solve.auto.restricted.tuning import RESTRICTED
from alb_xl.solve.auto.rounds import SearchInRounds
from alb_xl.solve.auto.windows import WindowSearch, WindowWorker
from alb_xl.solve.auto.workers import BeamWorker, ExactWorker, Worker
from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import Assignment, Graph, straight
from alb_xl.solve.method import Fit
from alb_xl.solve.restrictions import Restrictions
from alb_xl.solve.rng import new_rng


class RestrictedData:
    """What the searches of one line have in common, whatever their cycle."""

    def __init__(self, graph: Graph, restrictions: Restrictions, seed: int) -> None:
        self.graph, self.rules, self.merged_into = merged_line(graph, restrictions)
        self.links, self.seed = links_from_both_ends(self.graph), seed
        self.relations = restricted_relations(self.graph.times, self.links, self.rules)
        # Behind the stations that a rule names, none has to stay empty.
        self.most_stations = len(graph.times) + restrictions.allowed.shape[1] - 1
        self.second_core = ThreadPoolExecutor(1)

    def merged(self, station: np.ndarray) -> np.ndarray:
        """The station of each merged task, in a valid line of the original ones."""
        merged = np.empty(len(self.graph.times), np.int64)
        merged[self.merged_into] = station
        return merged


class RestrictedSearch(SearchInRounds):
    """Works on the merged tasks. A `bound` above `most_stations` means that there is no line at all."""

    def __init__(self, data: RestrictedData, cycle: int) -> None:
        super().__init__(data.second_core, data.most_stations, 1, None)
        self._data, self._cycle = data, cycle
        self._problem: RestrictedProblem | None = None

    def offer(self, station: np.ndarray) -> None:
        """Takes in a valid line of the original tasks."""
        if station.max() + 1 < self.stations:
            self._keep(self._data.merged(station), None)

    def run(self, effort: int, clock: Clock) -> None:
        data, limit = self._data, self.spent + effort
        while not self.settled and self.spent < limit and not clock.must_stop():
            if self._problem is None:
                self._start(clock)
                continue
            if self._windows is None and self._needs_windows():
                levels = RESTRICTED.tight_window_levels if self._problem.is_tight(self.bound) else 1
                tuning = RESTRICTED.windows._replace(levels=levels)
                self._start_windows(WindowSearch(self._problem, data.graph, data.seed, tuning))
            if self._needs_squeezing():
                self._start_squeezing(data.graph, data.rules, self._cycle, data.seed)
            self._round(clock)

    def fit(self) -> Fit:
        line = straight(self.best.station[self._data.merged_into]) if self.best else None
        return Fit(line, self.bound, self.settled)

    def _needs_windows(self) -> bool:
        is_long = self.best is not None and self.stations >= RESTRICTED.windows.shortest_line
        return is_long and self.spent >= RESTRICTED.windows.work_before

    def _start(self, clock: Clock) -> None:
        data, most = self._data, self._most_stations
        if data.graph.times.max() > self._cycle:
            self.bound = most + 1
            return
        self._problem = problem = RestrictedProblem(
            data.graph.times, data.links, data.relations, self._cycle, data.rules
        )
        tails, work = problem.tails_for(most)
        self._count(problem.work + work, clock)
        if tails is None:
            self.bound = most + 1
            return
        self.bound = max(problem.straight_bound, int((tails[BACK] + problem.tails[FRONT]).max()) - 1)
        for end, plan in (FRONT, self._plan_from_front), (BACK, self._plan_from_back):
            self._workers.append(RollingWorker(problem, end, plan, new_rng(data.seed, 5 + end)))
        for number, end in enumerate([FRONT, BACK]):
            self._workers.append(
                BeamWorker(problem, [end, EASIER_END], new_rng(data.seed, 2 + number), number)
            )
            self._workers.append(ExactWorker(problem, end, new_rng(data.seed, 4), RESTRICTED.exact_bytes))

    def _keep(self, station: np.ndarray, worker: Worker | None) -> None:
        """A pass from the back can leave many empty stations."""
        self.best = straight(self._data.rules.without_gaps(station))

    def _target_of(self, worker: Worker) -> int:
        """A beam with stations to spare spends them, and the rolling search is better at finding any line."""
        if isinstance(worker, BeamWorker) and self.best is None:
            return min(self.target, math.ceil(self.bound * (1 + RESTRICTED.margins[0])))
        return self.target

    def _plan_from_front(self, lines: int) -> tuple[int, int]:
        """With no limit on stations, it gives a line however good. Near the bound, a limit prunes more."""
        if self.best and self.target - self.bound < RESTRICTED.narrow_gap:
            return self.target, self.target
        return self._most_stations, self.bound

    def _plan_from_back(self, lines: int) -> tuple[int, int]:
        """A line from the back has exactly the stations that it starts with."""
        margin = RESTRICTED.margins[lines % len(RESTRICTED.margins)]
        stations = self.target if self.best else min(self.target, math.ceil(self.bound * (1 + margin)))
        return stations, stations

    def _prepare(self, best: Assignment) -> None:
        """The first two workers are the rolling searches, from the FRONT and from the BACK."""
        super()._prepare(best)
        assert self._problem
        is_last = self.target == self.bound and self._problem.is_tight(self.bound)
        part = RESTRICTED.far_share if self.target - self.bound >= RESTRICTED.narrow_gap else 1
        for worker in self._workers:
            if isinstance(worker, RollingWorker):
                worker.most_retries = RESTRICTED.later_retries
                worker.share = RESTRICTED.last_rolling_share if is_last else RESTRICTED.rolling_share
                worker.share *= part if worker is self._workers[BACK] else 1
            elif isinstance(worker, BeamWorker):
                worker.share = part
            elif isinstance(worker, WindowWorker) and is_last:
                worker.share = RESTRICTED.last_window_share
