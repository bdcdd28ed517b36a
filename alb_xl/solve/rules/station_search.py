"""What the station-by-station searches of the method `auto` can tell about a line with rules."""

from functools import cached_property

import numpy as np

from alb_xl.model.premises import ALL_PREMISES
from alb_xl.solve.auto.method import Auto
from alb_xl.solve.auto.restricted.method import RestrictedAuto
from alb_xl.solve.clock import Clock
from alb_xl.solve.findings import Findings
from alb_xl.solve.graph import Assignment, straight
from alb_xl.solve.premises import assuming
from alb_xl.solve.question import Question
from alb_xl.solve.rules.instance import Instance
from alb_xl.solve.rules.plan import Plan
from alb_xl.solve.rules.starts import plan_near


class StationSearch:
    """Gives plans, and records its proofs in the findings. `wanted` is as in `Method.fit`."""

    def __init__(self, instance: Instance, findings: Findings, clock: Clock) -> None:
        self._instance, self._findings, self._clock = instance, findings, clock
        self.premises = instance.premises
        self._too_few: dict[int, int] = {}  # by cycle, the stations that no straight line can do with

    @property
    def sees_every_line(self) -> bool:
        """Whether `with_rules` can prove anything. Moves and empty stations are never its concern."""
        return ALL_PREMISES in self.premises and self._instance.legs == 1

    @assuming(ALL_PREMISES, otherwise=None)
    def without_rules(self, question: Question, wanted: int | None, effort: int) -> Plan | None:
        """A line that is impossible without the rules is so with them, and one that exists is a start."""
        fit = self._plain.fit(cycle := max(1, int(question.cycle)), wanted, max(1, effort))
        self._findings.refute(Question(cycle, fit.lower_bound - 1))
        return self._plan(fit.assignment)

    def with_rules(self, question: Question, wanted: int | None, effort: int) -> Plan | None:
        """A straight line with one operator at each station. That will also do as a U, or where more may be.

        Its stations are numbered from the front, so it adds stations only at the end of today's line.
        """
        instance, cycle = self._instance, max(1, int(question.cycle))
        if ALL_PREMISES in self.premises and not instance.is_restricted:
            return self.without_rules(question, wanted, effort) if self.sees_every_line else None
        for line in self._findings.answers(Question(cycle, instance.extent.most_people))[-1:]:
            if _is_plain(line.plan):
                self._restricted.offer(cycle, straight(line.plan.station))
        if not self.sees_every_line and self._too_few.get(cycle, 0) >= question.people:
            return None
        fit = self._restricted.fit(cycle, wanted, max(1, effort))
        self._too_few[cycle] = fit.lower_bound - 1
        if self.sees_every_line:
            self._refute(cycle, fit.lower_bound - 1)
        return self._plan(fit.assignment)

    def tightened(self, question: Question, effort: int) -> Plan | None:
        """A line with a shorter cycle than any so far on the question's people, if it finds one."""
        slower = self._findings.answers(Question(self._instance.extent.total_work, question.people))
        lines = [line for line in slower if _is_plain(line.plan)]
        if not (fastest := min(lines, key=lambda line: line.bottleneck, default=None)):
            return None
        start, cycle = straight(fastest.plan.station), max(1, int(question.cycle))
        return self._plan(self._restricted.tightened(start, question.people, cycle, effort))

    def _refute(self, cycle: int, stations: int) -> None:
        today = self._instance.today
        if not (today and self._instance.pinned):
            self._findings.refute(Question(cycle, stations))
        elif stations >= today:  # a station added before a pin may still help
            self._findings.refute(Question(cycle, today))

    def _plan(self, line: Assignment | None) -> Plan | None:
        return plan_near(self._instance, line.station, line.station_count) if line else None

    @cached_property
    def _plain(self) -> Auto:
        instance = self._instance
        return Auto(instance.graph, "u" if instance.legs == 2 else "straight", instance.seed, self._clock)

    @cached_property
    def _restricted(self) -> RestrictedAuto:
        return RestrictedAuto(self._instance.graph, self._instance.rules, self._instance.seed, self._clock)


def _is_plain(plan: Plan) -> bool:
    """Whether it is straight, with one operator at each station and the stations numbered from the front."""
    return not plan.returning.any() and np.array_equal(plan.sites, np.arange(plan.people))
