"""What the real links could gain at most: proved bounds for the line with every assumed link lifted."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from alb_xl.model.answer import RealLinks
from alb_xl.model.assumed_links import without_assumed_links
from alb_xl.model.current_line import todays_people
from alb_xl.model.line import Line
from alb_xl.model.progress import Progress
from alb_xl.model.request import Goal, Request
from alb_xl.model.result import Result
from alb_xl.solve.clock import Clock
from alb_xl.solve.engines import Engines

_WORK = 40_000_000  # for one bound: under half a second
_LEAST_SHARE = 0.1  # of the time limit, where the search has used it all


class FreedLine:
    """Only its bounds are used. Its lines may break real links, so no user ever sees one."""

    def __init__(self, line: Line, seconds: float, report: Callable[[Progress], None] | None = None) -> None:
        self._line, self._seconds = without_assumed_links(line), seconds
        self._report = report
        self._clock = Clock(seconds, report=self._tell_of_compiling)
        self._engines = Engines(self._clock)

    def answer(self, request: Request, goal: Goal, one_of: int = 1) -> Result:
        """`one_of` so many questions, which share the time and the work."""
        asked = replace(request, goal=goal, method="auto", parameters={}, polish=False, confidence=None)
        asked = replace(asked, time_limit=self._seconds / one_of, work_limit=_WORK // one_of)
        self._clock.restart(asked.time_limit, asked.work_limit)
        with self._clock.running():
            return self._engines.answer(self._line, asked)

    def _tell_of_compiling(self, progress: Progress) -> None:
        if progress.compiling and self._report:
            self._report(progress)


def with_real_links(result: Result, report: Callable[[Progress], None] | None = None) -> Result:
    if not result.line.has_assumed_links:
        return result
    limit = result.request.time_limit
    freed = FreedLine(result.line, max(limit - result.seconds, _LEAST_SHARE * limit), report)
    goal, today = result.request.goal, _todays_people(result)
    if goal.kind == "fewest-moves" and result.metrics and result.request.confidence is None:
        return replace(result, real_links=_of_moves(result, freed, result.metrics.operators, today))
    if goal.kind == "shortest-cycle":
        goal = replace(
            goal, max_stations=goal.max_stations or today
        )  # or the lifted links might change today's
    answer = freed.answer(result.request, goal)
    bound = answer.lower_bound
    if goal.kind == "feasibility":
        fewest = freed.answer(result.request, replace(goal, max_stations=None)).lower_bound
        bound = max(bound or 0, fewest or 0)
    elif goal.kind == "fewest-moves":  # a bound on the moves holds for one number of people
        bound = None if answer.status == "infeasible" else 0
    return replace(result, real_links=RealLinks(_at_most(bound, result), answer.status != "infeasible"))


def _of_moves(result: Result, freed: FreedLine, people: int, today: int) -> RealLinks:
    """The fewest moves on at most the answer's people. Where people were added, fewer of them may do."""
    request, goal = result.request, result.request.goal
    moves = freed.answer(request, replace(goal, max_stations=people, spare_stations=True), 2).lower_bound
    smaller = freed.answer(request, replace(goal, max_stations=people - 1), 2) if people > today else None
    may_save_people = smaller is not None and smaller.status != "infeasible"
    return RealLinks(_at_most(moves or 0, result), True, may_save_people)


def _todays_people(result: Result) -> int:
    return todays_people(result.line, result.todays_line or (), result.request)


def _at_most(bound: Fraction | int | None, result: Result) -> Fraction | int | None:
    return bound if bound is None or result.lower_bound is None else min(bound, result.lower_bound)
