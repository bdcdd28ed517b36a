"""Squeezes a line into ever shorter cycles on the same stations.

The other searches begin anew at each cycle time, and on a long line they have time for only a few.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from alb_xl.solve.auto.network import links_from_both_ends, with_legs
from alb_xl.solve.auto.restricted.merging import TaskRules
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze.arrays import Squeezed, new_squeezed
from alb_xl.solve.auto.squeeze.loading import squeezing
from alb_xl.solve.auto.squeeze.search import squeeze
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.auto.tuning import SCHEDULE
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.rng import new_rng


class Tightening:
    """Two squeezes run side by side, in rounds of counted work. The first to succeed sets the next start."""

    def __init__(self, graph: Graph, rules: TaskRules, seed: int, clock: Clock) -> None:
        self._graph, self._rules, self._clock = graph, rules, clock
        self._links, self._rng = links_from_both_ends(graph), new_rng(seed, 15)
        self._second_core = ThreadPoolExecutor(1)
        self._weights = np.zeros((2, len(graph.times)))
        self._paused: dict[int, list[Squeezed]] = {}  # by stations
        self._share = 1.0  # of the effort that it is offered

    def run(self, line: Assignment, stations: int, enough: int, effort: int) -> Assignment | None:
        """A line on at most `stations` with a shorter bottleneck than `line`, if one is found.

        It stops at the cycle that is `enough`. A short line is left to the other searches.
        """
        if line.station_count < SQUEEZE.shortest_line:
            return None
        load(squeezing)
        clock, found, end = self._clock, None, self._clock.work + int(effort * self._share)
        attempts = self._paused.pop(stations, [])
        while (
            (bottleneck := line.bottleneck(self._graph)) > enough
            and clock.work < end
            and not clock.must_stop()
        ):
            if not attempts or attempts[0].cycle >= bottleneck:
                cycle = max(enough, bottleneck - 1 - int(bottleneck * SQUEEZE.cycle_step))
                attempts = self._attempts(line, stations, cycle)
            work = min(SCHEDULE.largest_round, max(1, (end - clock.work) // 2))
            other = self._second_core.submit(squeeze, attempts[1], work)
            outcomes = squeeze(attempts[0], work), other.result()
            clock.work += SQUEEZE.work_a_start + sum(done for _, done in outcomes)
            if mended := [each for each, (faults, _) in zip(attempts, outcomes, strict=True) if not faults]:
                line = found = with_legs(
                    self._links, self._rules.without_gaps(mended[0].tasks[:, at.STATION])
                )
        self._paused = dict([*self._paused.items(), (stations, attempts)][-SQUEEZE.paused_lines :])
        self._share = 1 if found else max(SQUEEZE.least_tightening, self._share * SQUEEZE.tightening_factor)
        return found

    def _attempts(self, line: Assignment, stations: int, cycle: int) -> list[Squeezed]:
        return [
            new_squeezed(self._graph, self._rules, cycle, line, stations, weights, self._rng)
            for weights in self._weights
        ]
