"""The search for the fewest stations of a plain line at one cycle time."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Literal

import numpy as np

from alb_xl.solve.auto.beam_arrays import EASIER_END
from alb_xl.solve.auto.dominance import Relations, relations_of
from alb_xl.solve.auto.genetic import Genetic
from alb_xl.solve.auto.network import BACK, BOTH, FRONT, links_from_both_ends, with_legs
from alb_xl.solve.auto.restricted.merging import no_rules
from alb_xl.solve.auto.rounds import SearchInRounds
from alb_xl.solve.auto.station_problem import StationProblem
from alb_xl.solve.auto.tuning import GENETIC
from alb_xl.solve.auto.windows import WINDOWS, WindowSearch
from alb_xl.solve.auto.workers import BeamWorker, ExactWorker, GeneticWorker, RoundResult, Worker
from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.method import Fit
from alb_xl.solve.packing_bounds import packing_bound
from alb_xl.solve.rng import new_rng

Part = Literal["ga", "exact"]


class SharedData:
    """What the searches of one layout have in common, whatever their cycle."""

    def __init__(self, graph: Graph, u_shaped: bool, seed: int, parts: tuple[Part, ...]) -> None:
        self.graph, self.times, self.links = graph, graph.times, links_from_both_ends(graph)
        self.u_shaped, self.seed, self.parts = u_shaped, seed, parts
        self.second_core = ThreadPoolExecutor(1)  # its thread starts when needed, and ends with this object

    @cached_property
    def relations(self) -> Relations:
        return relations_of(self.times, self.links, self.u_shaped)


class CycleSearch(SearchInRounds):
    """The GA starts. If its first line is not enough, the passes join, and on a long line the windows."""

    def __init__(self, shared: SharedData, cycle: int, wanted: int | None) -> None:
        super().__init__(shared.second_core, len(shared.times), packing_bound(shared.times, cycle), wanted)
        self._shared, self._cycle = shared, cycle
        self._genetic = None
        self._problem: StationProblem | None = None
        if "ga" in shared.parts:
            self._genetic = Genetic(shared.times, shared.links, cycle, shared.u_shaped, new_rng(shared.seed))
            self._workers.append(GeneticWorker(self._genetic))

    def offer(self, line: Assignment) -> None:
        """Takes in a line that the GA did not find, and hands it to the GA."""
        if line.station_count < self.stations:
            self.best = line
            if self._genetic:
                self._genetic.adopt(line)

    def run(self, effort: int, clock: Clock) -> None:
        """The GA's first line comes even if the clock has run out."""
        shared, limit = self._shared, self.spent + effort
        if self.best is None and self._genetic:
            line, work = self._genetic.run(GENETIC.first_work, max(self.bound, self.wanted or 0))
            self._take(RoundResult(work + 50_000 + 100 * len(line), line), self._workers[0], clock)
        while not self.settled and self.spent < limit and not clock.must_stop():
            if self._problem is None and "exact" in shared.parts:
                self._start_passes(clock)
                continue
            if self._problem and self._windows is None and self._needs_windows():
                self._start_windows(WindowSearch(self._problem, shared.graph, shared.seed, WINDOWS))
            if self._problem and self._needs_squeezing():
                self._start_squeezing(shared.graph, no_rules(len(shared.times)), self._cycle, shared.seed)
            self._round(clock)

    def fit(self) -> Fit:
        convergence = self._genetic.convergence() if self._genetic else None
        return Fit(self.best, self.bound, self.settled, convergence)

    def _needs_windows(self) -> bool:
        is_long = self.best is not None and self.stations >= WINDOWS.shortest_line
        return is_long and self.spent >= WINDOWS.work_before

    def _start_passes(self, clock: Clock) -> None:
        shared = self._shared
        self._problem = problem = StationProblem(shared.times, shared.links, shared.relations, self._cycle)
        self._count(problem.work, clock)
        self.bound = max(self.bound, problem.u_bound if shared.u_shaped else problem.straight_bound)
        for number, end in enumerate([BOTH, BOTH] if shared.u_shaped else [FRONT, BACK]):
            ends = [end] if shared.u_shaped else [end, EASIER_END]
            self._workers.append(BeamWorker(problem, ends, new_rng(shared.seed, 2 + number), number))
        for end in [BOTH] if shared.u_shaped else [FRONT, BACK]:
            self._workers.append(ExactWorker(problem, end, new_rng(shared.seed, 4)))

    def _keep(self, station: np.ndarray, worker: Worker | None) -> None:
        line = with_legs(self._shared.links, station)
        if isinstance(worker, GeneticWorker):
            self.best = line
        else:
            self.offer(line)
