"""The searches that run two at a time. Each has its own random numbers, so threads cannot change a run."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from alb_xl.solve.clock import Clock
from alb_xl.solve.question import Question
from alb_xl.solve.rng import Rng, below
from alb_xl.solve.schedule.beam_pass import End, random_style, run_pass
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.timing import Plan
from alb_xl.solve.schedule.tuning import BEAM, SAT


@dataclass(frozen=True)
class News:
    """What one turn did and learned."""

    work: int
    plan: Plan | None = None
    refuted: Question | None = None


class BeamLane:
    """Makes each pass as wide as its effort allows, judging by the passes before."""

    def __init__(self, end: End, forwards: End, rng: Rng, clock: Clock) -> None:
        self._end, self._forwards, self._rng, self._clock = end, forwards, rng, clock
        self._work_a_step = 10.0  # for each task, slot of the width, dive and backtrack

    def turn(self, question: Question, effort: int, sites: np.ndarray | None) -> News:
        """With `sites`, it looks for a line on them that is near today's."""
        end, rng = self._end if sites is None else self._forwards, self._rng
        style = random_style(end.instance, int(question.cycle), rng)
        steps = style.dives * (end.instance.size + style.backtracks * min(question.people, end.instance.size))
        width = max(1, min(end.widest(), int(min(effort, BEAM.largest_pass) / (self._work_a_step * steps))))
        plan, work = run_pass(end, question, end.priorities(rng), style, width, rng, self._clock, sites)
        # A pass that dies early says little, so the estimate falls only slowly.
        self._work_a_step = max(0.8 * self._work_a_step, (self._work_a_step + work / (width * steps)) / 2)
        return News(work, plan)


class SatLane:
    """CP-SAT on one worker, with its effort in deterministic time. OR-Tools is imported at its first turn."""

    def __init__(self, instance: Instance, bounds: Bounds, rng: Rng) -> None:
        self._instance, self._bounds, self._rng = instance, bounds, rng
        self._solver: Any = None

    def cells(self, question: Question) -> int:
        size, workplaces = self._instance.size, self._instance.workplaces
        return size * (
            min(question.stations or question.people, size) * workplaces + (size if workplaces == 1 else 0)
        )

    def turn(self, question: Question, lowers_moves: bool, effort: int) -> News:
        from ortools.sat.python import cp_model

        from alb_xl.solve.schedule.sat_model import SatModel

        model, solver = SatModel(self._instance, self._bounds, question), cp_model.CpSolver()
        settings = solver.parameters
        settings.num_workers = 1  # the same search on any machine
        settings.random_seed = below(self._rng, 2**30)
        settings.catch_sigint_signal = False
        settings.linearization_level = 0  # the LP relaxation is weak, and slows the search
        settings.max_deterministic_time = effort / SAT.work_a_deterministic_second
        if lowers_moves:
            model.model.minimize(model.moves)
            settings.optimize_with_core = True
        self._solver = solver
        status = solver.solve(model.model)
        spent = solver.response_proto.deterministic_time * SAT.work_a_deterministic_second
        news = News(SAT.work_a_cell * self.cells(question) + int(spent))
        if status == cp_model.INFEASIBLE:
            return replace(news, refuted=question)
        if lowers_moves and status != cp_model.MODEL_INVALID and 0.5 < solver.best_objective_bound < math.inf:
            too_few = min(math.ceil(solver.best_objective_bound - 1e-6) - 1, question.max_moves or 0)
            news = replace(news, refuted=replace(question, max_moves=too_few))
        return (
            replace(news, plan=model.plan(solver))
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
            else news
        )

    def interrupt(self) -> None:
        if self._solver:
            self._solver.stop_search()
