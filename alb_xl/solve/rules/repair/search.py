"""The repair at one cycle and one number of people, shared among workers on two cores.

Work goes out in rounds of counted size, and news is taken in only between rounds, in a fixed order. So the
answer does not depend on which thread is faster, or on how many cores there are.
"""

import itertools
from concurrent.futures import ThreadPoolExecutor

from alb_xl.solve.clock import Clock
from alb_xl.solve.question import Question
from alb_xl.solve.rng import new_rng
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.rules.repair.prover import Prover
from alb_xl.solve.rules.repair.splicing import spliced
from alb_xl.solve.rules.repair.tuning import TUNING
from alb_xl.solve.rules.repair.whole_line import WholeLine
from alb_xl.solve.rules.repair.windows import Overloads, Windows
from alb_xl.solve.rules.repair.worker import Brief, Worker
from alb_xl.solve.rules.starts import todays_plan


class Repair:
    """Looks for the line with the fewest moves that answers a question, whatever its cap on moves."""

    def __init__(
        self,
        instance: Instance,
        question: Question,
        second_core: ThreadPoolExecutor,
        *,
        fewest_people: bool = False,
    ) -> None:
        """With `fewest_people`, those come before the moves, and nothing is proved."""
        self._instance, self._second_core = instance, second_core
        added = question.people - instance.extent.todays_people
        from_today = instance.max_operators == 1 or (
            added >= 0 and question.stations in (None, instance.today + added)
        )
        self._brief = Brief(
            instance,
            instance.tables(question.cycle),
            todays_plan(instance) if from_today else None,
            question.people,
            TUNING.opening_cost if fewest_people else 0,
        )
        brief, rngs = self._brief, (new_rng(instance.seed, stream) for stream in itertools.count(20))
        self._workers: list[Worker] = [
            Overloads(brief, next(rngs)),
            WholeLine(brief, next(rngs)),
            Windows(brief, next(rngs)),
            Prover(brief, next(rngs)),
            WholeLine(brief, next(rngs), starts_backwards=True),
            Windows(brief, next(rngs)),
        ]
        self._spent = 0
        self.least_moves = 0  # proved; more than the tasks if there is no line

    @property
    def best(self) -> Plan | None:
        return self._brief.best

    @property
    def has_had_a_try(self) -> bool:
        """Whether a pass over the whole line has ended, or none can be made."""
        passes = [each.passes for each in self._workers if isinstance(each, WholeLine) and each.is_ready()]
        return self.best is not None or min(passes, default=1) > 0

    def offer(self, plan: Plan) -> None:
        """Takes in a line that keeps the rules within the question's cycle and people."""
        instance, best = self._instance, self.best
        if best and (best.people, len(best.sites)) == (plan.people, len(plan.sites)):
            self._brief.best = spliced(instance, best, plan)
        elif best is None or self._rank(plan) < self._rank(best):
            self._brief.best = plan

    def round(self, clock: Clock, cores: int = 2) -> bool:
        """A few milliseconds of work. False if no worker has any to do."""
        ready = [worker for worker in self._workers if worker.is_ready()]
        if not ready:
            return False
        first, *others = sorted(ready, key=lambda worker: worker.spent)[:2]
        effort = min(max(self._spent // 16, TUNING.round_work[0]), TUNING.round_work[1])
        if cores > 1:
            running = [self._second_core.submit(worker.run, effort) for worker in others]
            work = first.run(effort) + sum(each.result() for each in running)
        else:
            work = sum(worker.run(effort) for worker in (first, *others))
        self._spent += work
        clock.work += work
        for worker in (first, *others):
            self.least_moves = max(self.least_moves, worker.least_moves)
            while worker.plans:
                self.offer(worker.plans.pop(0))
        least = min(worker.spent for worker in ready)
        for worker in self._workers:  # one that sat out does not get to catch up
            worker.spent = max(worker.spent, least)
        return True

    def _rank(self, plan: Plan) -> tuple[int, int]:
        moves = self._instance.moves(plan)
        return (plan.people, moves) if self._brief.opening_cost else (moves, plan.people)
