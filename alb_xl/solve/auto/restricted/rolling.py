"""The rolling search: builds a line from one end, and steps back from each dead end.

One pass over a long line with pinned tasks nearly always meets a dead end somewhere, and all its work is
lost. This search takes back only the last stations, and fills them again with more care for what is due.
"""

from collections.abc import Callable

import numpy as np

from alb_xl.solve.auto import beam_arrays as at
from alb_xl.solve.auto.beam_pass import Pass
from alb_xl.solve.auto.network import FRONT
from alb_xl.solve.auto.restricted.problem import RestrictedProblem
from alb_xl.solve.auto.restricted.tuning import RESTRICTED
from alb_xl.solve.auto.tuning import BEAM
from alb_xl.solve.auto.workers import RoundResult, Worker, beam_limits
from alb_xl.solve.rng import Rng, below

_UNASSIGNED = at.UNLIMITED


class RollingWorker(Worker):
    """Builds one line after another from one end, each with a wider beam.

    Before each line, `next_plan` gives the most stations that it may have, and the number that is hoped for.
    """

    share = RESTRICTED.rolling_share
    most_retries = RESTRICTED.most_retries
    _tails: np.ndarray
    _hoped_tails: np.ndarray

    def __init__(
        self, problem: RestrictedProblem, end: int, next_plan: Callable[[int], tuple[int, int]], rng: Rng
    ) -> None:
        self._problem, self._end, self._next_plan, self._rng = problem, end, next_plan, rng
        self._lines, self._width = 0, float(RESTRICTED.first_width)
        self._station = np.full(len(problem.times), _UNASSIGNED, np.int64)  # counted from the end
        self._stations = self._hoped_for = self._filled = self._dead_end = self._retries = 0

    def run(self, work: int, target: int) -> RoundResult:
        spent = 0
        if self._stations == self._hoped_for > target:  # another search has found such a line
            self.current_pass, self._stations, self._retries = None, 0, 0
            self._go_on_after(0)
        while spent < work:
            if not self._stations:
                stations, self._hoped_for = self._next_plan(self._lines)
                tails, narrowing = self._problem.tails_for(stations)
                spent += narrowing
                if tails is None:
                    return RoundResult(spent, too_few=stations)
                self._stations, self._tails = stations, tails
                self._hoped_tails = np.maximum(
                    tails, self._problem.tails + [[stations - self._hoped_for], [0]]
                )
            if self.current_pass is None:
                self.current_pass, preparing = self._next_pass()
                spent += preparing
            search = self.current_pass
            outcome, done = search.advance(max(1, work - spent), self._stations)
            spent += done
            if outcome == at.RUNNING:
                break
            self.current_pass = None
            reached = self._filled + search.layers
            new = self._station == _UNASSIGNED
            self._station[new] = self._filled + search.layer_of_tasks()[new]
            if outcome == at.FOUND:
                line = self._station.copy() if self._end == FRONT else self._stations - 1 - self._station
                self._begin_again()
                return RoundResult(spent, line)
            if outcome == at.AT_LAST_LAYER:
                self._retries = 0
                self._go_on_after(reached - RESTRICTED.overlap)
            else:
                self._retreat(reached)
        return RoundResult(spent)

    def _next_pass(self) -> tuple[Pass, int]:
        problem, retries = self._problem, self._retries
        rules = problem.priority_rules(self._hoped_for)
        rule = rules[below(self._rng, len(rules)) if retries else self._lines % len(rules)]
        care = RESTRICTED.retry_urgency_factor ** below(self._rng, retries + 1)
        rule = rule._replace(
            urgency=min(RESTRICTED.most_urgency, rule.urgency * care),
            idle_allowance=min(1, rule.idle_allowance * care),
        )
        width = min(self._width * RESTRICTED.retry_width_factor**retries, BEAM.most_width)
        ahead = self._dead_end - self._filled if retries else RESTRICTED.stations_a_pass
        limits = beam_limits(int(width), rule, problem.cycle)
        slack = max(0, self._hoped_for * problem.cycle - int(problem.times.sum()))
        full_idle = slack // (BEAM.full_load_divisor * self._hoped_for)
        limits = limits._replace(full_idle=full_idle, most_layers=ahead + RESTRICTED.overlap)
        search, work = problem.pass_with(
            rule, self._end, self._stations, limits, self._rng, self._tails, self._hoped_tails
        )
        search.start_after(self._station != _UNASSIGNED, self._end, self._filled)
        return search, work

    def _retreat(self, dead_end: int) -> None:
        if not self._retries or dead_end > self._dead_end:
            self._dead_end = dead_end
        self._retries += 1
        if self._retries > self.most_retries:
            self._begin_again()
        else:
            retreat = int(RESTRICTED.first_retreat * RESTRICTED.retreat_factor ** (self._retries - 1))
            self._go_on_after(max(0, min(dead_end - RESTRICTED.first_retreat, self._dead_end - retreat)))

    def _go_on_after(self, stations: int) -> None:
        self._filled = stations
        self._station[self._station >= stations] = _UNASSIGNED

    def _begin_again(self) -> None:
        self._go_on_after(0)
        self._stations, self._retries, self._lines = 0, 0, self._lines + 1
        self._width = min(self._width * RESTRICTED.width_factor, BEAM.most_width)
