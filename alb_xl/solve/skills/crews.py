"""The shortest cycle for many crews of one line: with someone away, and with someone trained for more."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from alb_xl.model.balance import Balance
from alb_xl.model.check import violations
from alb_xl.model.cover import Staffing
from alb_xl.model.crew import Operator, crew_of
from alb_xl.model.figures import bottleneck_of
from alb_xl.model.line import Line
from alb_xl.model.request import Request
from alb_xl.solve.clock import Clock
from alb_xl.solve.goals import Goals
from alb_xl.solve.question import Question, Reply
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.sites import INSERTED
from alb_xl.solve.skills.engine import SkillsEngine
from alb_xl.solve.skills.instance import CANNOT, Instance, Plan, instance_of
from alb_xl.solve.skills.sites import staffed
from alb_xl.solve.skills.tuning import SCHEDULE
from alb_xl.solve.solver import CheckFailed


@dataclass(frozen=True)
class Lesson:
    """One person learns some jobs."""

    person: int  # of the crew that it is for
    jobs: tuple[int, ...]


@dataclass(frozen=True)
class Outcome:
    """What is known of one crew."""

    instance: Instance
    plan: Plan | None = None  # the fastest line that was found
    lowest: int = 0  # no line has a shorter cycle
    absent: int | None = None  # of those who are present
    lesson: Lesson | None = None

    @property
    def cycle(self) -> int:
        """More than any line's, if none was found."""
        return int(self.instance.loads(self.plan).max()) if self.plan else CANNOT

    @property
    def is_proved(self) -> bool:
        return self.lowest >= self.cycle and (self.instance.lossless or self.has_orphans)

    @property
    def has_orphans(self) -> bool:
        """Whether there is a job that nobody can do."""
        return bool((self.instance.times == CANNOT).all(axis=0).any())

    @property
    def uses_lesson(self) -> bool:
        if not (self.plan and self.lesson):
            return False
        return self.lesson.person in self.plan.staff[self.plan.station[list(self.lesson.jobs)]]


class Crews:
    """The request's goal is the shortest cycle. Its crew is changed in the arrays, which is quick."""

    def __init__(self, line: Line, request: Request, clock: Clock) -> None:
        self._line, self._request, self._clock = line, request, clock
        crew = tuple(crew_of(line.operators, request.absent))
        learned = [_knowing(line, each, tuple(line.by_id)) for each in crew]
        trained = instance_of(replace(line, operators=learned), replace(request, absent=()), round_up=True)
        able = [[all(task in each.times for task in job) for job in trained.jobs] for each in crew]
        self._trained_times = trained.times
        self._instance = replace(trained, line=line, crew=crew, times=np.where(able, trained.times, CANNOT))

    def everyone(self, balance: Balance, bound: Fraction) -> Outcome:
        """From a line that is known, and a cycle under which there is none."""
        instance, names = self._instance, self._line.station_names(len(balance))
        known = dict.fromkeys((*self._line.current_stations, *names))
        site = {name: index for index, name in enumerate(known)}
        at = {task: index for index, station in enumerate(balance) for task in station.tasks}
        person = {each.name: index for index, each in enumerate(instance.crew)}
        plan = Plan(
            np.array([at[job[0]] for job in instance.jobs], np.int64),
            np.array([person[str(station.operator)] for station in balance], np.int64),
            np.array([site.get(station.name, INSERTED) for station in balance], np.int64),
        )
        return Outcome(instance, plan, bound // instance.tick)

    def without(self, everyone: Outcome, person: int, work: int) -> Outcome:
        """Fewer people are never faster, so the bound for everyone holds."""
        instance = everyone.instance.without(person)
        if (stopped := Outcome(instance, None, CANNOT, person)).has_orphans:
            return stopped
        start = _stand_in(instance, everyone.plan, person) if everyone.plan else None
        work = max(work, SCHEDULE.least_passes * len(instance.crew) * instance.times.size)
        shared_out = everyone.cycle * (1 + 1 / len(instance.crew))
        likely = [int(shared_out * margin) for margin in SCHEDULE.likely_margins]
        return self.improved(Outcome(instance, None, everyone.lowest, person), work, start, likely=likely)

    def after(self, before: Outcome, lesson: Lesson, under: int, work: int) -> Outcome:
        """Looks only for a cycle that is shorter than `under`."""
        times, jobs = before.instance.times.copy(), list(lesson.jobs)
        times[lesson.person, jobs] = self._times_if_trained(before)[lesson.person, jobs]
        trained = Outcome(replace(before.instance, times=times), before.plan, 0, before.absent, lesson)
        return self.improved(trained, work, under=under)

    def improved(
        self,
        known: Outcome,
        work: int,
        start: Plan | None = None,
        under: int = CANNOT,
        likely: Sequence[int] = (),
    ) -> Outcome:
        """Cycles that are `likely` to have a line are tried first, which saves a long way down to them."""
        instance, clock = known.instance, self._clock
        if known.is_proved or clock.must_stop(
            SCHEDULE.work_a_crew + SCHEDULE.work_a_time * instance.times.size
        ):
            return known
        engine = SkillsEngine(self._line, self._request, clock, instance=instance)
        people = min(len(instance.crew), self._request.goal.max_stations or CANNOT)
        widest, goals = Question(engine.extent.total_work, people), Goals(engine, clock)
        engine.findings.refute(replace(widest, cycle=known.lowest - 1))
        with clock.budget(work):
            for cycle in likely:
                with clock.budget(engine.first_effort):
                    if goals.any_line(replace(widest, cycle=min(cycle, widest.cycle))) is Reply.YES:
                        break
            for plan in filter(None, (known.plan, start)):
                engine.offer(plan)
            goals.shortest_cycle(replace(widest, cycle=min(widest.cycle, under - 1)))
        best = min(engine.findings.answers(widest), key=lambda line: line.bottleneck, default=None)
        lowest = CANNOT if goals.is_impossible(widest) else int(goals.cycle_needed(widest))
        return replace(known, plan=best.plan if best else known.plan, lowest=lowest)

    def lessons(self, before: Outcome) -> Iterator[Lesson]:
        """Every one that could help, the likeliest first. Jobs that nobody can do are learned together."""
        instance, times = before.instance, self._times_if_trained(before)
        untrained = instance.times == CANNOT
        if len(orphans := np.flatnonzero(untrained.all(axis=0))):
            learners = np.argsort(untrained.sum(axis=1), kind="stable")
            return (Lesson(person, tuple(orphans.tolist())) for person in learners.tolist())
        people, jobs = np.nonzero(untrained & (times < before.cycle))
        doubt = (~untrained).sum(axis=0)[jobs].astype(float)  # a rare skill is the likelier to help
        if plan := before.plan:
            # So is one that takes work from a full station to a person nearby who has time for it.
            loads, at = instance.loads(plan) / before.cycle, plan.station[jobs]
            own = np.full(len(instance.crew), NONE)
            own[plan.staff] = np.arange(len(plan.staff))
            distance = np.where(own[people] == NONE, 1, abs(own[people] - at))
            doubt += distance + 4 * (np.append(loads, 0)[own[people]] - 2 * loads[at])
        order = np.argsort(doubt, kind="stable")
        return (Lesson(int(people[index]), (int(jobs[index]),)) for index in order)

    def tasks_to_learn(self, outcome: Outcome, lesson: Lesson) -> tuple[str, ...]:
        known = outcome.instance.crew[lesson.person].times
        return tuple(task for job in lesson.jobs for task in outcome.instance.jobs[job] if task not in known)

    def staffing(self, outcome: Outcome) -> Staffing:
        """Its line passes the independent check first."""
        if outcome.plan is None:
            return Staffing(None, outcome.is_proved)
        crew = list(outcome.instance.crew)
        line, absent = self._line, self._request.absent
        if outcome.absent is not None:
            absent += (self._instance.crew[outcome.absent].name,)
        if lesson := outcome.lesson:
            crew[lesson.person] = _knowing(line, crew[lesson.person], self.tasks_to_learn(outcome, lesson))
            line, absent = replace(line, operators=crew), ()
        balance = replace(outcome.instance, line=line).balance(outcome.plan)
        if faults := violations(line, balance, replace(self._request, absent=absent)):
            raise CheckFailed(f"alb-xl made a faulty line and withheld it: {' '.join(faults[:5])}")
        return Staffing(bottleneck_of(line, balance), outcome.is_proved)

    def _times_if_trained(self, outcome: Outcome) -> np.ndarray:
        return np.delete(self._trained_times, [] if outcome.absent is None else [outcome.absent], axis=0)


def _knowing(line: Line, person: Operator, tasks: tuple[str, ...]) -> Operator:
    return replace(person, times={**{task: line.by_id[task].exact_time for task in tasks}, **person.times})


def _stand_in(instance: Instance, plan: Plan, absent: int) -> Plan:
    """A free person takes the absent one's place. If there is none, the station joins a neighbour."""
    staff = np.where(plan.staff == absent, NONE, plan.staff - (plan.staff > absent))
    if len(staff) <= len(instance.crew):
        return staffed(instance, plan._replace(staff=staff))
    closed = int(staff.argmin())
    station = plan.station - (plan.station >= max(1, closed))
    sites = np.delete(plan.sites, closed)
    if len(sites) >= instance.today:
        sites = np.arange(len(sites), dtype=np.int64)
    return Plan(station, np.delete(staff, closed), sites)
