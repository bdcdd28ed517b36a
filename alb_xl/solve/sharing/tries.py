"""The two kinds of try: by the beam and the annealing, or by CP-SAT. Each does a counted amount of work."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from alb_xl.solve.rng import Rng, below
from alb_xl.solve.sharing.annealing import Annealing
from alb_xl.solve.sharing.beam import beam_pass, width_for
from alb_xl.solve.sharing.bounds import bounds_of
from alb_xl.solve.sharing.instance import Draft, Instance, Places, Shares
from alb_xl.solve.sharing.prices import Prices
from alb_xl.solve.sharing.question import Findings, Measure, Question
from alb_xl.solve.sharing.today import shop_of_today, staffed_as_today
from alb_xl.solve.sharing.tuning import SEARCH


@dataclass
class Tries:
    instance: Instance
    prices: Prices
    must_stop: Callable[[], bool]
    _solver: Any = None

    def build(self, question: Question, work: int, *, backwards: bool) -> Findings:
        instance, prices = self.instance, self.prices
        shop, today = (
            shop_of_today(instance, question.pieces)
            if question.keeps
            else (instance.shop(question.pieces), [])
        )
        rows = range(len(shop.kind))[:: -1 if backwards else 1]

        def turned(shares: Shares) -> Shares:
            return {rows[row] if row >= 0 else row: pieces for row, pieces in shares.items()}

        def draft(places: Places) -> Draft:
            places = [(group, turned(shares)) for group, shares in places]
            return (staffed_as_today if question.keeps else Instance.staffed)(instance, shop.pieces, places)

        if backwards:
            shop, prices = shop.backwards(), prices.backwards()
        width = width_for(shop, question.people, work)
        done = beam_pass(shop, prices, question.people, width, self.must_stop, list(map(turned, today)))
        return Findings(
            list(map(draft, done.plans)), None if done.plans else draft(done.furthest), work=done.work
        )

    def anneal(self, question: Question, start: Draft, work: int, rng: Rng) -> Findings:
        annealing = Annealing(self.instance, start, question, self.prices.piece)
        annealing.run(work, rng, self.must_stop)
        if annealing.is_whole:
            return Findings([annealing.draft], work=annealing.work)
        return Findings(short=annealing.draft, work=annealing.work)

    def build_and_anneal(
        self, question: Question, start: Draft | None, work: int, rng: Rng, *, backwards: bool
    ) -> Findings:
        """A new plan is annealed if there is no start, or else every other time."""
        built = self.build(question, int(work * SEARCH.for_the_beam), backwards=backwards)
        if start is None or below(rng, 2) or (built.drafts and not self._answers(start, question)):
            start = built.short or built.drafts[-1]
        found = self.anneal(question, start, max(work - built.work, work // 5), rng)
        return Findings(built.drafts + found.drafts, found.short, work=built.work + found.work)

    def _answers(self, draft: Draft, question: Question) -> bool:
        made = sum(sum(shares.values()) for shares in draft.people.values())
        return (
            made == question.pieces * len(self.instance.line.tasks) and len(draft.people) <= question.people
        )

    def prove(
        self,
        question: Question,
        most: Mapping[Measure, int],
        measure: Measure,
        least: int,
        work: int,
        rng: Rng,
    ) -> Findings:
        """Lowers the measure, within what `most` allows of it and of others. `least` is its bound."""
        from ortools.sat.python import cp_model

        from alb_xl.solve.sharing.sat_model import SatModel

        plan = SatModel(self.instance, question, -least if measure == "pieces" else question.pieces)
        plan.need_machines(bounds_of(self.instance.shop(question.pieces), self.prices).machines)
        for name, value in most.items():
            plan.model.add(plan.measures[name] <= value)
        plan.model.add(plan.measures[measure] >= least)
        plan.model.minimize(plan.measures[measure])
        self._solver = solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1  # the same search on any machine
        solver.parameters.random_seed = below(rng, 2**30)
        solver.parameters.catch_sigint_signal = False
        solver.parameters.max_deterministic_time = work / SEARCH.work_a_sat_second
        status = solver.solve(plan.model)
        found = Findings(work=work)
        if status == cp_model.INFEASIBLE:
            found.bounds[measure] = most[measure] + 1
        elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            found.drafts.append(plan.draft(solver))
            found.bounds[measure] = math.ceil(solver.best_objective_bound - 1e-6)
        return found

    def interrupt(self) -> None:
        if self._solver:
            self._solver.stop_search()
