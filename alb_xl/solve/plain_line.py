"""The engine for a line with no shop-floor rules. It puts each question to a `Method`."""

from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from alb_xl.model.balance import Balance
from alb_xl.model.line import Line
from alb_xl.model.premises import ALL_PREMISES
from alb_xl.model.request import Request
from alb_xl.model.result import Convergence
from alb_xl.solve.auto.loading import PLAIN
from alb_xl.solve.auto.method import Auto
from alb_xl.solve.auto.restricted.merging import no_rules
from alb_xl.solve.auto.squeeze.tightening import Tightening
from alb_xl.solve.clock import Clock
from alb_xl.solve.engine import Engine, Extent
from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.method import Fit, Method
from alb_xl.solve.packing_bounds import cycle_bound, packing_bound
from alb_xl.solve.question import Candidate, Cycle, Measure, Question
from alb_xl.solve.smoothing import smoothed
from alb_xl.solve.ticks import Ticks, in_ticks


@dataclass
class _Found:
    assignment: Assignment
    convergence: Convergence | None = None


class PlainEngine(Engine):
    """One layout, method and seed."""

    assumes = ALL_PREMISES
    loaders = PLAIN  # a published method loads its own as it runs
    splits_stations = True

    def __init__(self, line: Line, request: Request, clock: Clock, *, round_up: bool = False) -> None:
        ticks = in_ticks(line, round_up=round_up, cycle=request.goal.cycle)
        times = ticks.graph.times
        sizes = int(times.sum()), int(times.max()), len(times)
        self.extent = Extent(ticks.tick, ticks.lossless, *sizes, line.machine_cycle / ticks.tick)
        self.breaks_ties = request.method == "auto"  # a published method's answer is the paper's
        self._ticks, self._graph, self._request, self._clock = ticks, ticks.graph, request, clock
        self._method = _method(ticks, request, clock)
        self._best: dict[int, Candidate] = {}  # by stations
        self._settled: set[tuple[int, int | None]] = set()  # cycles and stations that the method is done with
        self._stations_at = cache(partial(packing_bound, times))
        self._cycle_on = cache(partial(cycle_bound, times))

    def serves(self, request: Request) -> bool:
        # A published method rates lines against the cycle limit, so it cannot serve another.
        return request.method == "auto" or request.goal.cycle in (None, self._request.goal.cycle)

    def search(self, question: Question, effort: int, minimising: Measure | None) -> bool:
        cycle, wanted = max(1, int(question.cycle)), None if minimising else question.people
        if (cycle, wanted) in self._settled:
            return False
        fit = self._method.fit(cycle, wanted, effort)
        self._keep(fit)
        self.findings.refute(Question(cycle, max(fit.lower_bound, self._stations_at(cycle)) - 1))
        if fit.final:
            self._settled.add((cycle, wanted))
        elif wanted and self._request.method == "auto":
            self._tighten(cycle, wanted, effort)
        return not fit.final

    def people_bound(self, question: Question) -> int:
        return self._stations_at(max(1, int(question.cycle)))

    def cycle_bound(self, question: Question) -> Cycle:
        return self._cycle_on(question.people) if self.extent.total_work else 0

    def finished(self, line: Candidate, request: Request) -> Candidate:
        assignment = spread(line.plan.assignment, self._graph, request.goal.min_stations or 1)
        if request.polish:
            assignment = smoothed(self._graph, assignment, request.layout == "u", request.seed, self._clock)
        return self._candidate(_Found(assignment))

    def balance(self, line: Candidate) -> Balance:
        return self._ticks.balance(line.plan.assignment)

    def convergence(self, line: Candidate) -> Convergence | None:
        found: _Found = line.plan
        return found.convergence

    def _tighten(self, cycle: int, stations: int, effort: int) -> None:
        lines = [line for line in self._best.values() if line.stations <= stations]
        if fastest := min(lines, key=lambda line: line.bottleneck, default=None):
            self._keep(Fit(self._tightening.run(fastest.plan.assignment, stations, cycle, effort), 0, False))

    @cached_property
    def _tightening(self) -> Tightening:
        return Tightening(self._graph, no_rules(len(self._graph.times)), self._request.seed, self._clock)

    def _keep(self, fit: Fit) -> None:
        if fit.assignment is None:
            return
        line = self._candidate(_Found(fit.assignment, fit.convergence))
        rival = self._best.get(line.stations)
        if rival is None or line.bottleneck < rival.bottleneck:
            self._best[line.stations] = line
            self.findings.add(line)
        elif fit.assignment is rival.plan.assignment:  # the same run has gone on
            rival.plan.convergence = fit.convergence

    def _candidate(self, found: _Found) -> Candidate:
        count = found.assignment.station_count
        return Candidate(found, count, count, found.assignment.bottleneck(self._graph))


def _method(ticks: Ticks, request: Request, clock: Clock) -> Method:
    if request.method == "auto":
        return Auto(ticks.graph, request.layout, request.seed, clock)
    from alb_xl.solve.published.catalog import published_method

    run = (ticks.graph, ticks.tick, request.layout, request.seed, clock)
    return published_method(request.method, request.parameters, *run, limit=request.goal.cycle)


def spread(assignment: Assignment, graph: Graph, stations: int) -> Assignment:
    """Splits the fullest stations in two until there are `stations`, none empty."""
    station, returning = assignment.station.copy(), assignment.returning
    tasks = np.arange(len(station))
    for _ in range(stations - assignment.station_count):
        loads = Assignment(station, returning).loads(graph)
        fullest = int(np.where(np.bincount(station) > 1, loads, -1).argmax())
        members = tasks[station == fullest]
        # The new station lies further in: it takes the last outbound tasks and the first returning ones.
        members = members[np.lexsort((np.where(returning[members], -members, members), returning[members]))]
        stay = np.searchsorted(np.cumsum(graph.times[members]), loads[fullest] // 2)
        station[station > fullest] += 1
        station[members[np.clip(stay, 1, len(members) - 1) :]] += 1
    return Assignment(station, returning)
