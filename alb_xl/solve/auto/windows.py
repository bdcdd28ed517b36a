"""The window search: frees a few stations of a long line, balances their tasks again, and moves on.

A pass fills a window's stations as full as it can, so the idle time gathers at the far end. The next window
overlaps that end and carries the idle time on, until there is enough to close a station. The line is cut
into two stretches, one for each core, and the cut moves after every sweep.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.auto import beam_arrays as at
from alb_xl.solve.auto.network import BACK, FRONT, links_along, order_along
from alb_xl.solve.auto.priorities import LONG_LINE, PriorityRule
from alb_xl.solve.auto.station_problem import NOT_FIXED, StationProblem, Window
from alb_xl.solve.auto.workers import RoundResult, Worker, beam_limits
from alb_xl.solve.graph import Assignment, Graph, links_of
from alb_xl.solve.rng import Rng, below, new_rng, uniform


class WindowTuning(NamedTuple):
    """The numbers that steer the window search."""

    shortest_line: int = LONG_LINE  # in stations; on a shorter line, a pass over all of it does as well
    work_before: int = 100_000_000  # windows change a line only locally, so they need a good one to start
    # Shares of the work, where a beam search has 1. The second holds while the best line is the windows'.
    share: float = 8
    leading_share: float = 24
    tasks: int = 55  # in a window, on average
    fewest_stations: int = 10  # the same
    spread: float = 0.3  # windows are up to this share shorter or longer
    # A window's stations are drawn from a row that is so many times as long. Above 1 it takes restrictions
    # to keep the links to the stations in between.
    spans: tuple[int, ...] = (1,)
    even_chance: float = 0.5  # a station's chance to be drawn is its idle time, plus this times the mean
    advance: float = 0.5  # the share of its length by which a window moves on
    width: int = 28
    # While no station closes, every second sweep goes up a level, every fourth two levels, and so on.
    levels: int = 1
    length_factor: float = 1.2  # for each level
    width_factor: float = 2
    ends: tuple[int, ...] = (FRONT, FRONT, BACK, BACK)  # where the sweeps start, in turn
    cut_spread: float = 0.1  # the cut lies up to this share of the line from its middle
    # With none, each window has the rules of a whole line.
    priority_rules: tuple[PriorityRule, ...] = (
        PriorityRule(per_task=-0.01, squared_time=0.1, long_tail=0.05, idle_allowance=0.02),
        PriorityRule(over_half=0.25, squared_time=0.2, long_tail=0.05, idle_allowance=0.05),
        PriorityRule(over_half=0.5, squared_time=0.5, long_tail=0.1, idle_allowance=0.08),
        PriorityRule(price=0.3, long_tail=0.05, idle_allowance=0.03),
    )


WINDOWS = WindowTuning()


class Stretch(NamedTuple):
    """Some stations in a row, as a straight line. On a U, each task keeps its leg."""

    tasks: np.ndarray  # in an order in which every link runs forward
    station: np.ndarray  # of each of `tasks`, counted from the stretch's start
    links: np.ndarray  # [links, 2] of the whole line
    start: int  # the first station's number when the line was cut


class WindowWorker(Worker):
    """Sweeps a window over one stretch, again and again. It changes the stretch's stations in place."""

    stretch: Stretch

    def __init__(self, problem: StationProblem, tuning: WindowTuning, rng: Rng) -> None:
        self._problem, self._tuning, self._rng = problem, tuning, rng
        self.level = 0
        self._freed, self._inside = np.zeros(0, np.int64), np.zeros(0, bool)
        self.stations = self.sweeps = self._swept = self._span = 0
        self._end = FRONT

    def take_over(self, stretch: Stretch, stations: int, end: int) -> None:
        self.stretch, self.stations, self._end = stretch, stations, end
        self.sweeps = self._swept = 0
        self.current_pass = None

    def wants_work(self, target: int) -> bool:
        return self.stations > 0

    def run(self, work: int, target: int) -> RoundResult:
        spent = 0
        while spent < work:
            if self.current_pass is None:
                spent += self._open_window()
            if search := self.current_pass:
                outcome, done = search.advance(max(1, work - spent), search.target)
                spent += done
                if outcome == at.RUNNING:
                    break
                if outcome == at.FOUND:
                    self._rewrite(search.line())
            self._move_on()
        return RoundResult(spent)

    def _open_window(self) -> int:
        """Starts the pass over the next window. Returns the work."""
        stretch, tuning, rng = self.stretch, self._tuning, self._rng
        self._freed = self._choose_stations()
        is_freed = np.zeros(self.stations, bool)
        is_freed[self._freed] = True
        self._inside = is_freed[stretch.station]
        if not len(tasks := stretch.tasks[self._inside]):
            return 1000
        fixed_at = np.full(len(self._problem.times), NOT_FIXED, np.int64)
        fixed_at[stretch.tasks[~self._inside]] = stretch.start + stretch.station[~self._inside]
        problem = self._problem.window(Window(tasks, stretch.start + self._freed, stretch.links, fixed_at))
        rules = tuning.priority_rules or problem.priority_rules(len(self._freed))
        rule = rules[below(rng, len(rules))]
        limits = beam_limits(int(tuning.width * tuning.width_factor**self.level), rule, problem.cycle)
        self.current_pass, work = problem.new_pass(rule, self._end, len(self._freed), limits, rng)
        return problem.work + work + len(stretch.links)

    def _choose_stations(self) -> np.ndarray:
        """The next stations in a row, or those with most idle time and some others from a longer row."""
        stretch, tuning, rng = self.stretch, self._tuning, self._rng
        usual = max(tuning.fewest_stations, tuning.tasks * self.stations / max(1, len(stretch.tasks)))
        count = round(usual * tuning.length_factor**self.level * (1 + tuning.spread * (2 * uniform(rng) - 1)))
        reached = min(self.stations, self._swept + count * tuning.spans[below(rng, len(tuning.spans))])
        self._span = reached - self._swept
        row = np.arange(self._swept, reached, dtype=np.int64)
        row = row if self._end == FRONT else self.stations - 1 - row[::-1]
        if len(row) <= count:
            return row
        loads = np.bincount(stretch.station, self._problem.times[stretch.tasks], self.stations)
        idle = self._problem.cycle - loads[row]
        chances = idle + tuning.even_chance * idle.mean() + 1e-3
        draws = np.random.PCG64(below(rng, 1 << 30)).random_raw(len(row)) / 2.0**64
        return np.sort(row[np.argsort(draws / chances, kind="stable")[:count]])

    def _rewrite(self, line: np.ndarray) -> None:
        """Where stations have numbers, an empty one stays until it has been carried to the line's end."""
        station, freed = self.stretch.station, self._freed
        closed = 0 if self._problem.numbers_stations else len(freed) - int(line.max()) - 1
        station[station > freed[-1]] -= closed
        station[self._inside] = freed[line]
        self.stations, self._span = self.stations - closed, self._span - closed

    def _move_on(self) -> None:
        self.current_pass = None
        if self._swept + self._span < self.stations:
            self._swept += max(1, int(self._tuning.advance * self._span))
        else:
            self.sweeps, self._swept = self.sweeps + 1, 0


class WindowSearch:
    """Holds a line of its own, which changes all the time and never gets longer."""

    def __init__(self, problem: StationProblem, graph: Graph, seed: int, tuning: WindowTuning) -> None:
        self._tuning = tuning
        self._numbered = problem.numbers_stations
        self._count, self._links = len(graph.times), links_of(graph)
        self._rng = new_rng(seed, 10)
        self.workers = [WindowWorker(problem, tuning, new_rng(seed, 11 + number)) for number in range(2)]
        self._returning: np.ndarray | None = None
        self._stations_when_offered = self._stations_when_cut = self._sweeps_without_gain = self._cuts = 0

    @property
    def stations(self) -> int:
        if self._returning is None:
            return at.UNLIMITED
        return int(self.line().max()) + 1 if self._numbered else sum(each.stations for each in self.workers)

    def line(self) -> np.ndarray:
        """Each task's station. Call it only between rounds."""
        station, start = np.empty(self._count, np.int64), 0
        for worker in self.workers:
            station[worker.stretch.tasks] = start + worker.stretch.station
            start += worker.stations
        return station

    def prepare(self, best: Assignment) -> None:
        """Before each round. Goes on from `best` if that is shorter, and cuts anew after each sweep."""
        if best.station_count < self.stations:
            self._stations_when_offered, self._returning = best.station_count, best.returning
            self._cut(best.station, best.returning)
        elif self._returning is not None and all(each.sweeps or not each.stations for each in self.workers):
            self._cut(self.line(), self._returning)
        leads = best.station_count < self._stations_when_offered
        for worker in self.workers:
            worker.share = self._tuning.leading_share if leads else self._tuning.share

    def _cut(self, station: np.ndarray, returning: np.ndarray) -> None:
        links, order = links_along(self._links, returning), order_along(returning)
        count = int(station.max()) + 1
        self._sweeps_without_gain = self._sweeps_without_gain + 1 if count == self._stations_when_cut else 1
        self._stations_when_cut = count
        lowest_bit = self._sweeps_without_gain & -self._sweeps_without_gain
        level = min(lowest_bit.bit_length(), self._tuning.levels) - 1
        end = self._tuning.ends[self._cuts % len(self._tuning.ends)]
        # Idle time that has gathered at one cut must lie well inside a stretch after the next.
        side = 1 if self._cuts % 2 else -1
        cut = int(count * (0.5 + side * self._tuning.cut_spread * uniform(self._rng)))
        self._cuts += 1
        for worker, start, stop in zip(self.workers, (0, cut), (cut, count), strict=True):
            worker.level = level
            tasks = order[(station[order] >= start) & (station[order] < stop)]
            worker.take_over(Stretch(tasks, station[tasks] - start, links, start), stop - start, end)
