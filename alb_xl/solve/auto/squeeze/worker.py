"""The worker that squeezes the best line, one station at a time."""

import numpy as np

from alb_xl.solve.auto.restricted.merging import TaskRules
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed, new_squeezed
from alb_xl.solve.auto.squeeze.search import squeeze
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.auto.workers import RoundResult, Worker
from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.rng import Rng, below


class SqueezeWorker(Worker):
    """It finds lines, and proves nothing. On a U, each task keeps its leg."""

    _best: Assignment
    _line: Squeezed | None  # the attempt under way
    _tried_for: int
    _patience: float
    _usual_share: float

    def __init__(self, graph: Graph, rules: TaskRules, cycle: int, best: Assignment, rng: Rng) -> None:
        self._graph, self._rules, self._cycle, self._rng = graph, rules, cycle, rng
        self._weights = np.zeros(len(graph.times))  # a task that was hard to place stays so on the next line
        self._start_from(best)

    def prepare(self, best: Assignment, leads: bool) -> None:
        """Before each round. It `leads` if the squeeze found `best`."""
        if best is not self._best:
            self._start_from(best)
        self.share = self._usual_share * (SQUEEZE.leading_factor if leads else 1)

    def wants_work(self, target: int) -> bool:
        return self._closable > 0

    def run(self, work: int, target: int) -> RoundResult:
        spent = 0
        if self._line is None or self._tried_for > self._patience:
            self._line, self._tried_for = self._with_one_station_closed(), 0
            self._patience *= SQUEEZE.patience_factor
            spent += SQUEEZE.work_a_start
        faults, done = squeeze(self._line, work)
        self._tried_for += done
        line = None if faults else self._rules.without_gaps(self._line.tasks[:, at.STATION])
        return RoundResult(spent + done, line)

    def _start_from(self, best: Assignment) -> None:
        graph, allowed = self._graph, self._rules.allowed
        self._best, self._line, self._tried_for = best, None, 0
        self._patience = float(SQUEEZE.patience_a_task * len(graph.times))
        room = (best.station_count - 1) * self._cycle
        has_idle_time = room - int(graph.times.sum()) >= SQUEEZE.least_idle * room
        suits = has_idle_time and best.station_count >= SQUEEZE.shortest_line
        self._usual_share = SQUEEZE.share if suits else SQUEEZE.small_share
        # All tasks from the closed station on must be allowed one station earlier.
        may_advance = allowed[np.arange(len(allowed)), np.clip(best.station - 1, 0, allowed.shape[1] - 1)]
        self._closable = best.station_count - 1 - int(best.station[~may_advance].max(initial=0))

    def _with_one_station_closed(self) -> Squeezed:
        """A random station's tasks join those of the station before it."""
        best, count = self._best, self._best.station_count - 1
        closed = count - below(self._rng, self._closable)
        start = best._replace(station=best.station - (best.station >= closed))
        return new_squeezed(self._graph, self._rules, self._cycle, start, count, self._weights, self._rng)
