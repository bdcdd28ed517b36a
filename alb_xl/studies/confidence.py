"""The fewest people whose line meets the daily target with a given chance.

The solver makes every line, so every rule holds. The search only tells it how much effort to plan for: a
number of people, or in a rebalance a shorter cycle. Simulation then says whether that was enough.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from alb_xl.model.check import violations
from alb_xl.model.figures import bottleneck_of
from alb_xl.model.line import Line
from alb_xl.model.request import Goal, Request
from alb_xl.model.request_problems import request_problems
from alb_xl.model.result import Result
from alb_xl.simulation.run import RUN
from alb_xl.simulation.setup import SEARCH
from alb_xl.simulation.simulator import Report, measured, simulate
from alb_xl.simulation.spread import better_spread
from alb_xl.solve.solver import CheckFailed
from alb_xl.studies.confidence_budget import Budget


@dataclass(frozen=True)
class ConfidenceTuning:
    """Shares are of the time limit."""

    first_share: float = 0.25  # for the line with fixed times, and its bound
    solve_share: float = 0.08
    spread_share: float = 0.25
    near_miss: float = 0.03  # a better spread may make up for so much of the target
    uneven_near_miss: float = 0.15  # the same with models or deviations, of which the solver sees only means
    near_miss_on_a_conveyor: float = 0.35
    cycle_steps: int = 200  # a rebalance raises its pace in steps of one part in so many
    more_buffers: tuple[int, ...] = (1, 2, 5, 10)  # places that are tried where no line meets the target


CONFIDENCE = ConfidenceTuning()
_SCREENING = replace(RUN, work=RUN.work // 4, fewest_days=40, order_work=RUN.order_work // 30)


def balance_for_confidence(line: Line, request: Request, report: Report | None = None) -> Result:
    """The result has its simulation, made on random numbers that the search has not seen."""
    return _Search(line, request, report).answer()


class _Search:
    """An effort is a number of people, or in a rebalance a number of steps in pace."""

    def __init__(self, line: Line, request: Request, report: Report | None) -> None:
        self._line, self._request, self._goal = line, request, request.goal
        self._target, self._takt = float(request.goal.target or 0), request.goal.cycle or Fraction(0)
        self._budget = Budget(line, replace(request, confidence=None), report)
        self._lines: dict[int, Result] = {}  # by effort, each with its simulation
        self._spread_for: set[int] = set()
        is_uneven = (
            len(line.models) > 1 or line.has_occasional_tasks or any(task.deviation for task in line.tasks)
        )
        self._near_miss = CONFIDENCE.uneven_near_miss if is_uneven else CONFIDENCE.near_miss
        if request.window:  # one station that is a little too full can spoil every unit of a model
            self._near_miss = CONFIDENCE.near_miss_on_a_conveyor
        self._most = self._goal.max_stations or len(line.tasks) * self._people_a_task()
        if self._goal.rebalance:
            self._most = 0 if self._goal.max_moves is not None else 4 * CONFIDENCE.cycle_steps

    def answer(self) -> Result:
        fixed = self._with_fixed_times()
        if not fixed.stations:
            return replace(fixed, request=self._request, seconds=self._budget.seconds)
        self._screen(0 if self._goal.rebalance else _people(fixed), fixed)
        found = self._confirmed() or self._what_can_be_done()
        if found.stations and (faults := violations(self._line, found.stations, self._request)):
            raise CheckFailed(f"alb-xl made a faulty line and withheld it: {' '.join(faults[:5])}")
        bound = fixed.lower_bound if self._goal.kind in ("fewest-stations", "feasibility") else None
        return replace(
            found, lower_bound=bound, seconds=self._budget.seconds, stopped_by=self._budget.stopped_by
        )

    def _with_fixed_times(self) -> Result:
        goal = self._goal
        if goal.max_stations is not None and not goal.rebalance:
            fewest = self._budget.solve(Goal(goal.cycle, target=goal.target), CONFIDENCE.first_share)
            if fewest.stations and (goal.min_stations or 1) <= _people(fewest) <= goal.max_stations:
                return fewest
            if fewest.stations and goal.min_stations and _people(fewest) < goal.min_stations:
                goal = replace(goal, max_stations=goal.min_stations)
        found = self._budget.solve(goal, CONFIDENCE.first_share)
        return (
            self._budget.solve(goal, 1)
            if found.status == "unknown" and not self._budget.is_interrupted
            else found
        )

    def _confirmed(self) -> Result | None:
        while True:
            if (effort := self._next_effort()) is not None:
                self._try(effort)
                continue
            enough = min((each for each in self._lines if self._share_met(each) >= 1), default=None)
            short = [each for each in self._lines if enough is None or each < enough]
            nearest = max(short, key=self._share_met, default=None)
            if nearest is not None and self._share_met(nearest) >= 1 - self._near_miss:
                if self._spread_again(nearest):
                    continue
            if enough is None:
                return None
            self._spread_again(enough)
            self._lines[enough] = self._simulated(self._lines[enough])
            self._spread_for.add(enough)
            if self._share_met(enough) >= 1:
                return self._lines[enough]

    def _next_effort(self) -> int | None:
        """Up until a line meets the target, and then half way back to the last that missed it."""
        enough = min((each for each in self._lines if self._share_met(each) >= 1), default=None)
        missed = [each for each in self._lines if enough is None or each < enough]
        if not missed or self._budget.is_interrupted:
            return None
        last = max(missed)
        if enough is not None:
            effort = (last + min(enough, self._most + 1) + 1) // 2
            return (
                effort if last < effort < enough and effort <= self._most and self._budget.has_time else None
            )
        lack = 1 / max(0.5, self._share_met(last))
        guess = last * lack
        if self._goal.rebalance:
            pace = self._takt / bottleneck_of(self._line, self._lines[last].stations) * lack
            guess = (pace - 1) * CONFIDENCE.cycle_steps
        effort = min(self._most, max(math.floor(guess), last + 2 ** max(0, len(missed) - 2)))
        return effort if effort > last else None

    def _try(self, effort: int) -> None:
        goal = Goal(self._takt, effort, effort, self._goal.target)
        if self._goal.rebalance:
            goal = replace(self._goal, cycle=self._takt / (1 + Fraction(effort, CONFIDENCE.cycle_steps)))
        is_possible = not request_problems(self._line, replace(self._request, goal=goal))
        if is_possible and (found := self._budget.solve(goal, CONFIDENCE.solve_share)).stations:
            self._screen(effort, found)
        else:
            self._most = effort - 1

    def _spread_again(self, effort: int) -> bool:
        """Once for each line. Not in a rebalance, where a move has a price."""
        if effort in self._spread_for or self._goal.rebalance or not self._budget.has_time:
            return False
        self._spread_for.add(effort)
        before, work = self._lines[effort], 3 * self._budget.work(CONFIDENCE.spread_share)
        with self._budget.timed():
            after = better_spread(before, work, self._budget.clock.must_stop)
        if after.stations != before.stations:
            self._screen(effort, replace(after, convergence=None))
            if _assured(self._lines[effort]) < _assured(before):
                self._lines[effort] = before
        return True

    def _what_can_be_done(self) -> Result:
        best = self._simulated(max(self._lines.values(), key=lambda each: (_assured(each), -_people(each))))
        if _assured(best) >= self._target:
            return best
        options = [best]
        for places in () if self._budget.is_interrupted or self._request.window else CONFIDENCE.more_buffers:
            assert isinstance(self._request.buffers, int)
            request = replace(self._request, buffers=self._request.buffers + places)
            if _assured(buffered := self._simulated(replace(best, request=request))) >= self._target:
                options.append(buffered)
                break
        return Result(self._line, self._request, "unknown", nearest=tuple(options))

    def _screen(self, effort: int, found: Result) -> None:
        found = replace(found, request=self._request, status="feasible", one_more_station=None)
        with self._budget.timed():
            self._lines[effort] = replace(
                found, simulation=measured(found, SEARCH, _SCREENING, compares=False)
            )

    def _simulated(self, found: Result) -> Result:
        with self._budget.timed():
            return replace(found, simulation=simulate(replace(found, simulation=None), advise=False))

    def _share_met(self, effort: int) -> float:
        return _assured(self._lines[effort]) / self._target

    def _people_a_task(self) -> int:
        return max(self._request.limits.max_operators, len(self._request.workplace_sides))


def _people(result: Result) -> int:
    return sum(station.operators for station in result.stations)


def _assured(result: Result) -> int:
    return result.simulation and result.simulation.assured_output or 0
