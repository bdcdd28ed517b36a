"""Answers questions about a line where several people work on one unit, or where there are changeovers."""

from dataclasses import replace

from alb_xl.model.balance import Balance
from alb_xl.model.check import violations
from alb_xl.model.line import Line
from alb_xl.model.premises import Premise
from alb_xl.model.request import Goal, Request
from alb_xl.solve.auto.loading import PLAIN
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.engine import Engine
from alb_xl.solve.question import Candidate, Cycle, Measure, Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.instance import Instance, Workplaces
from alb_xl.solve.schedule.loading import SCHEDULES
from alb_xl.solve.schedule.local_search import evened
from alb_xl.solve.schedule.search import Search
from alb_xl.solve.schedule.todays_plan import todays_plan, with_todays_stations


class ScheduleEngine(Engine):
    """Chooses each task's station, workplace and turn, under any primitives and in a rebalance."""

    assumes = Premise.STATED_TIMES
    loaders = (*SCHEDULES, *PLAIN)

    first_effort = 1_000_000
    effort_growth = 2

    def __init__(
        self,
        line: Line,
        request: Request,
        clock: Clock,
        *,
        round_up: bool = False,
        workplaces: Workplaces | None = None,
    ) -> None:
        load(*self.loaders)  # here, so that no search compiles on a thread of its own
        self._instance = instance = Instance(line, request, round_up, workplaces)
        self.extent, self._clock, self._seed = instance.extent, clock, request.seed
        self._bounds = Bounds(instance)
        self._search = Search(instance, self._bounds, self.findings, request.seed, clock)
        self._today = todays_plan(instance) if instance.today else None
        if self._today and not violations(line, instance.balance(self._today), replace(request, goal=Goal())):
            self._search.start_with(self._today)

    def serves(self, request: Request) -> bool:
        return not self._instance.today  # today's people are judged by the request's cycle

    def people_bound(self, question: Question) -> int:
        return self._bounds.people_needed(int(question.cycle))

    def cycle_bound(self, question: Question) -> Cycle:
        return self._bounds.cycle_needed(question.people)

    def moves_bound(self, question: Question) -> int:
        return self._bounds.moves_needed(int(question.cycle), question.stations or question.people)

    def search(self, question: Question, effort: int, minimising: Measure | None) -> bool:
        if self._is_refuted_by_bounds(question):
            self.findings.refute(question)
        else:
            self._search.run(question, effort, minimising)
        return True

    def finished(self, line: Candidate, request: Request) -> Candidate:
        instance, goal, people = self._instance, request.goal, line.people
        line = instance.candidate(plan := line.plan)
        if request.polish and not line.is_todays:
            question = Question(line.bottleneck, line.people, line.moves, all_busy=not line.has_empty_station)
            plan = evened(
                instance, question, plan, self.follow_up_work // 2, new_rng(self._seed), self._clock
            )
        if self._today:
            cycle = (
                goal.cycle_limit / self.extent.tick if goal.cycle_limit and goal.kind == "fewest-moves" else 0
            )
            cycle = max(cycle, line.bottleneck, self.extent.cycle_floor)
            as_good = Question(cycle, people, all_busy=goal.min_stations is not None)
            plan = with_todays_stations(instance, plan, self._today, as_good)
        return instance.candidate(plan)

    def balance(self, line: Candidate) -> Balance:
        return self._instance.balance(line.plan)

    def _is_refuted_by_bounds(self, question: Question) -> bool:
        stations = question.stations or question.people
        return (
            max(self.people_bound(question), stations) > question.people
            or self._bounds.stations_needed(int(question.cycle)) > stations
            or (question.max_moves is not None and question.max_moves < self.moves_bound(question))
        )


ENGINE = ScheduleEngine
