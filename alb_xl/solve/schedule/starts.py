"""Chooses the plan that a search starts from."""

from functools import cached_property

from alb_xl.solve.findings import Findings
from alb_xl.solve.question import Candidate, Question
from alb_xl.solve.rng import Rng, below
from alb_xl.solve.schedule import resizing
from alb_xl.solve.schedule.bounds import Bounds
from alb_xl.solve.schedule.instance import Instance
from alb_xl.solve.schedule.timing import Plan
from alb_xl.solve.schedule.todays_plan import todays_plan


class Starts:
    def __init__(self, instance: Instance, bounds: Bounds, findings: Findings, rng: Rng) -> None:
        self._instance, self._bounds, self._findings, self._rng = instance, bounds, findings, rng

    @cached_property
    def today(self) -> Plan:
        return todays_plan(self._instance)

    def near(self, question: Question) -> Plan:
        """Today's line or the one that misses the question least, brought to a size that could answer it."""
        instance, rng = self._instance, self._rng

        def miss(line: Candidate) -> float:
            too_many = abs(line.people - question.people) + abs(
                line.stations - (question.stations or line.stations)
            )
            moves = max(0, line.moves - question.max_moves) if question.max_moves is not None else 0
            return too_many + moves / 4 + line.people * max(0, line.bottleneck / max(1, question.cycle) - 1)

        nearest = min(reversed(self._findings.lines), key=miss, default=None)
        if instance.today and (nearest is None or below(rng, 2)):
            plan = self.today
        else:
            plan = nearest.plan if nearest else resizing.on_one_station(instance)
        plan = self.sized(plan, question)
        return (
            resizing.with_fewer_people(instance, plan, question.people) if instance.workplaces > 1 else plan
        )

    def sized(self, plan: Plan, question: Question) -> Plan:
        instance, rng = self._instance, self._rng
        most, stations = min(question.people, instance.extent.most_people), question.stations
        if stations is None and instance.workplaces > 1:
            fewest = max(self._bounds.stations_needed(int(question.cycle)), -(-most // instance.workplaces))
            stations = min(most, max(fewest, len(plan.sites) + (below(rng, 4) + 1) // 2 - 1))
        return resizing.resized(instance, plan, stations or most, rng)
