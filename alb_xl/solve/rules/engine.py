"""Answers questions about a line with rules, by the cheapest means first."""

from dataclasses import replace
from functools import cache, partial

from alb_xl.model.balance import Balance
from alb_xl.model.line import Line
from alb_xl.model.premises import ALL_PREMISES, Premise
from alb_xl.model.request import Request
from alb_xl.solve.auto.loading import PLAIN
from alb_xl.solve.auto.restricted.loading import restricted
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.engine import Engine
from alb_xl.solve.question import Candidate, Cycle, Measure, Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.rules import bounds
from alb_xl.solve.rules.fewest_moves import FewestMoves
from alb_xl.solve.rules.instance import Instance, todays_operators, useful_operators
from alb_xl.solve.rules.loading import RULES
from alb_xl.solve.rules.means import Means, resumed
from alb_xl.solve.rules.move_bounds import moves_needed
from alb_xl.solve.rules.schedules import smoothed
from alb_xl.solve.rules.starts import todays_plan

_OPEN_SEARCHES = 3  # for the fewest moves, kept to be resumed


class RulesEngine(Engine):
    """Any primitives, parallel operators and rebalancing, on both layouts."""

    assumes = ALL_PREMISES & ~Premise.ONE_OPERATOR
    loaders = (*RULES, restricted, *PLAIN)

    first_effort = 500_000
    effort_growth = 3
    follow_up_work = 50_000_000

    def __init__(self, line: Line, request: Request, clock: Clock, *, round_up: bool = False) -> None:
        load(*RULES)  # the station search loads its own, if it is needed
        self._instance = instance = Instance(line, request, round_up=round_up)
        self.extent = instance.extent
        self._clock = clock
        self._rng = new_rng(request.seed, stream=7)
        self._bounded: set[Question] = set()  # those that the quick bounds do not refute
        self._fewest_moves: dict[Question, FewestMoves] = {}
        self._means = Means(instance, self.findings, self._rng, clock)
        self._people_at = cache(partial(bounds.people_needed, instance))
        self._cycle_of = cache(partial(bounds.cycle_needed, instance))
        self._moves_for = cache(partial(moves_needed, instance))
        if instance.today and instance.is_faultless(plan := todays_plan(instance)):
            self.findings.add(instance.candidate(plan))

    def serves(self, request: Request) -> bool:
        instance = self._instance
        return (
            todays_operators(instance.line, request) == instance.todays_operators
            and useful_operators(instance.line, request) <= instance.max_operators
        )

    def people_bound(self, question: Question) -> int:
        return self._people_at(question.cycle)

    def cycle_bound(self, question: Question) -> Cycle:
        return self._cycle_of(question.people)

    def moves_bound(self, question: Question) -> int:
        return self._moves_for(replace(question, max_moves=None))

    def is_plainly_impossible(self, question: Question) -> bool:
        self._clock.work += 20_000 + self._instance.size * (300 + question.people)
        return bounds.is_refuted(self._instance, question)

    def search(self, question: Question, effort: int, minimising: Measure | None) -> bool:
        if minimising == "moves":
            self._lower_moves(replace(question, max_moves=None), effort)
            return True
        if minimising and self._means.covers(question) and question.people >= self.extent.todays_people:
            # The station search walks down by itself, so the other means only help with its next step.
            # Under today's people there are no such steps, since a rebalance keeps all that it may.
            if lines := self.findings.answers(replace(question, people=self.extent.most_people)):
                one_fewer = min(each.people for each in lines) - 1
                question = replace(question, people=max(question.people, one_fewer))
        if question not in self._bounded and self.is_plainly_impossible(question):
            self.findings.refute(question)
        else:
            self._bounded.add(question)
            self._means.try_all(question, effort, self.people_bound(question) if minimising else None)
        return True

    def finished(self, line: Candidate, request: Request) -> Candidate:
        if not request.polish or line.is_todays:
            return line
        all_busy = request.goal.min_stations is not None
        return self._instance.candidate(smoothed(self._instance, line.plan, all_busy, self._rng, self._clock))

    def balance(self, line: Candidate) -> Balance:
        return self._instance.balance(line.plan)

    def _lower_moves(self, question: Question, effort: int) -> None:
        def new() -> FewestMoves:
            repair = self._means.repair(question)
            return FewestMoves(self._instance, question, repair, self.findings, self._rng, self._clock)

        resumed(self._fewest_moves, question, new, _OPEN_SEARCHES).run(effort)


ENGINE = RulesEngine
