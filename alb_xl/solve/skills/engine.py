"""Answers questions about a line whose stations are staffed by named people."""

from dataclasses import replace

import numpy as np

from alb_xl.model.balance import Balance
from alb_xl.model.line import Line
from alb_xl.model.premises import ALL_PREMISES, Premise
from alb_xl.model.request import Request
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.engine import Engine
from alb_xl.solve.question import Candidate, Cycle, Measure, Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.skills.bounds import Bounds
from alb_xl.solve.skills.instance import Instance, Plan, instance_of
from alb_xl.solve.skills.loading import SKILLS
from alb_xl.solve.skills.local_search import answers, smoothed
from alb_xl.solve.skills.search import Search
from alb_xl.solve.skills.sites import near_today
from alb_xl.solve.skills.tuning import SCHEDULE


class SkillsEngine(Engine):
    """Chooses who stands where together with the tasks, under any primitives and in a rebalance."""

    assumes = ALL_PREMISES & ~Premise.STATED_TIMES
    loaders = SKILLS

    follow_up_work = 100_000_000

    def __init__(
        self,
        line: Line,
        request: Request,
        clock: Clock,
        *,
        round_up: bool = False,
        instance: Instance | None = None,
    ) -> None:
        """A study of many crews passes `instance`, which is quicker to change than to make anew."""
        load(*self.loaders)  # here, so that no search compiles on a thread of its own
        self._instance = instance = instance or instance_of(line, request, round_up=round_up)
        self.extent, self._seed, self._clock = instance.extent, request.seed, clock
        self.first_effort = max(
            SCHEDULE.first_effort, SCHEDULE.first_passes * len(instance.crew) * instance.times.size
        )
        self._bounds = Bounds(instance)
        self._rng = new_rng(request.seed, stream=99)
        self._searches: dict[tuple[Question, bool], Search] = {}
        self._to_repair: list[Plan] = []
        if 0 < instance.today <= len(instance.crew):
            self.offer(near_today(instance, np.arange(instance.today, dtype=np.int64), self._rng))

    def offer(self, plan: Plan) -> None:
        """Takes a plan from elsewhere: as a line if it keeps the rules, and otherwise as one to repair."""
        if answers(self._instance, Question(self.extent.total_work, len(plan.sites)), plan):
            self.findings.add(self._instance.candidate(plan))
        else:
            self._to_repair.append(plan)

    def serves(self, request: Request) -> bool:
        return True

    def people_bound(self, question: Question) -> int:
        return self._bounds.people_needed(int(question.cycle))

    def cycle_bound(self, question: Question) -> Cycle:
        return self._bounds.cycle_needed(question.people)

    def moves_bound(self, question: Question) -> int:
        return self._bounds.moves_needed(question.people)

    def search(self, question: Question, effort: int, minimising: Measure | None) -> bool:
        too_few_moves = question.max_moves is not None and question.max_moves < self.moves_bound(question)
        if too_few_moves or self.cycle_bound(question) > question.cycle:
            self.findings.refute(question)
        else:
            self._search_for(question, minimising == "moves").run(question, effort)
        return True

    def _search_for(self, question: Question, lowers_moves: bool) -> Search:
        series = replace(question, max_moves=None) if lowers_moves else replace(question, cycle=0)
        if (search := self._searches.pop((series, lowers_moves), None)) is None:
            search = Search(self._bounds, self.findings, question, lowers_moves, self._seed, self._clock)
            search.starts.extend(plan for plan in self._to_repair if len(plan.sites) == question.people)
        self._searches[series, lowers_moves] = search  # so the first is that which was used longest ago
        if len(self._searches) > SCHEDULE.open_searches:
            del self._searches[next(iter(self._searches))]
        return search

    def finished(self, line: Candidate, request: Request) -> Candidate:
        if not request.polish or line.is_todays:
            return line
        return self._instance.candidate(smoothed(self._instance, line, self._rng, self._clock))

    def balance(self, line: Candidate) -> Balance:
        return self._instance.balance(line.plan)


ENGINE = SkillsEngine
