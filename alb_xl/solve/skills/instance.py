"""A line and its crew in the solver's terms, and the way back to a balance.

A job is a task, or several tasks that must share a station. Every link runs to a job of a higher number.
A station is counted along the line. A site is a station's identity: its index into `Line.station_names`.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from alb_xl.model.balance import Balance, assemble
from alb_xl.model.crew import Operator, crew_of
from alb_xl.model.line import Line
from alb_xl.model.request import Request
from alb_xl.model.rulebook import primitives
from alb_xl.model.station_names import name_inserted
from alb_xl.solve.engine import Extent
from alb_xl.solve.graph import Graph, make_graph
from alb_xl.solve.jobs import jobs_of
from alb_xl.solve.question import Candidate
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.translation import rings, translated
from alb_xl.solve.sites import INSERTED
from alb_xl.solve.skills.counters import Counters, counters_of
from alb_xl.solve.ticks import tick_of

CANNOT = 2**50  # the time of a job that is beyond a person; longer than any cycle


class Plan(NamedTuple):
    """Who does what where. It always keeps precedence, and may break the rest while it is searched."""

    station: np.ndarray  # [jobs]
    staff: np.ndarray  # [stations] each one's person
    sites: np.ndarray  # [stations]


@dataclass(frozen=True, eq=False)
class Instance:
    """All that the searches know of a line. It holds for every question."""

    line: Line
    crew: tuple[Operator, ...]  # those who are present
    jobs: list[list[str]]  # the IDs of each one's tasks
    graph: Graph  # of the jobs; only its links count
    times: np.ndarray  # [people, jobs] in ticks, or CANNOT
    counters: Counters
    allowed: np.ndarray  # bool [jobs, named + 1] by site; the last column stands for every other site
    today: int  # stations; 0 unless the line is rebalanced
    at_home: np.ndarray  # [jobs, today + 1] how many of its tasks are at each site today; the last is 0
    posts: np.ndarray  # [people] today's site, or NONE
    tick: Fraction
    lossless: bool

    @cached_property
    def extent(self) -> Extent:
        slowest = np.where(self.times < CANNOT, self.times, 0).max(axis=0)
        return Extent(
            self.tick,
            self.lossless,
            total_work=int(slowest.sum()),
            longest_task=int(slowest.max()),
            most_people=len(self.crew),
            todays_stations=self.today,
            todays_people=min(self.today, len(self.crew)),
        )

    @cached_property
    def usual_times(self) -> np.ndarray:
        """[jobs] the mean over the people who can do the job."""
        able = self.times < CANNOT
        return np.where(able, self.times, 0).sum(axis=0) // np.maximum(1, able.sum(axis=0))

    @cached_property
    def pinned(self) -> bool:
        return not self.allowed.all()

    def without(self, person: int) -> Self:
        crew = self.crew[:person] + self.crew[person + 1 :]
        times, posts = np.delete(self.times, person, axis=0), np.delete(self.posts, person)
        return replace(self, crew=crew, times=times, posts=posts)

    def allowed_at(self, sites: np.ndarray) -> np.ndarray:
        """bool [jobs, sites]"""
        return np.ascontiguousarray(self.allowed[:, np.minimum(sites, self.allowed.shape[1] - 1)])

    def job_moves(self, sites: np.ndarray) -> np.ndarray:
        """[jobs, sites] how many tasks move if the job is done there."""
        staying = self.at_home[:, np.minimum(sites, self.today)]
        return np.ascontiguousarray(self.at_home.sum(axis=1, keepdims=True) - staying)

    def person_moves(self, sites: np.ndarray) -> np.ndarray:
        """[people, sites + 1] 1 if the person moves by standing there. The last column is off the line."""
        posts = self.posts[:, None]
        return ((posts != NONE) & (posts != np.append(sites, INSERTED))).astype(np.int64)

    def homes(self, sites: np.ndarray) -> np.ndarray:
        """[jobs + people, sites] how many of a job's tasks are there today, and whether a person is."""
        standing = (self.posts[:, None] == sites) & (sites != INSERTED)
        return np.vstack((self.at_home[:, np.minimum(sites, self.today)], standing))

    def loads(self, plan: Plan) -> np.ndarray:
        loads = np.zeros(len(plan.sites), np.int64)
        np.add.at(loads, plan.station, self.times[plan.staff[plan.station], np.arange(len(self.jobs))])
        return loads

    def moves(self, plan: Plan) -> int:
        if not self.today:
            return 0
        tasks = self.job_moves(plan.sites)[np.arange(len(self.jobs)), plan.station].sum()
        posts = self.posts[plan.staff]
        return int(tasks + (self.posts != NONE).sum() - ((posts != NONE) & (posts == plan.sites)).sum())

    def candidate(self, plan: Plan) -> Candidate:
        """`plan` keeps every rule."""
        count, moves = len(plan.sites), self.moves(plan)
        has_empty_station = len(set(plan.station.tolist())) < count
        unchanged = count == self.today and not moves and self.at_home.sum() == len(self.line.tasks)
        is_todays = unchanged and bool((self.posts[plan.staff] != NONE).all())
        return Candidate(plan, count, count, int(self.loads(plan).max()), moves, has_empty_station, is_todays)

    def balance(self, plan: Plan) -> Balance:
        known = self.line.station_names(int(plan.sites.max()) + 1)
        names = [None if site == INSERTED else known[site] for site in plan.sites]
        station_of = {t: at for job, at in zip(self.jobs, plan.station.tolist(), strict=True) for t in job}
        staff = [self.crew[person].name for person in plan.staff]
        return assemble(self.line, name_inserted(names, self.line.current_stations), station_of, staff=staff)


def instance_of(line: Line, request: Request, *, round_up: bool = False) -> Instance:
    """Times that would overflow are rounded: down keeps every bound true, and up keeps every line valid."""
    crew, order = tuple(crew_of(line.operators, request.absent)), line.work_order
    site = {name: index for index, name in enumerate(line.current_stations if request.goal.rebalance else ())}
    rules, whole_amounts = translated(line, primitives(line, request), len(site), 1, round_up)
    number = {task: index for index, task in enumerate(order)}
    links = [(number[before], number[task]) for task in order for before in line.by_id[task].predecessors]
    jobs = jobs_of(len(order), links, rings(rules.mate))
    job_of = {task: job for job, tasks in enumerate(jobs) for task in tasks}
    times, tick, lossless = _in_ticks(line, crew, round_up, request.goal.cycle_limit)
    at_home = np.zeros((len(jobs), len(site) + 1), np.int64)
    for task in line.tasks:
        if task.current_station in site:
            at_home[job_of[number[task.id]], site[task.current_station]] += 1
    job_times = np.column_stack([times[:, tasks].sum(axis=1, dtype=float) for tasks in jobs])
    job_links = sorted({(job_of[a], job_of[b]) for a, b in links if job_of[a] != job_of[b]})
    return Instance(
        line,
        crew,
        jobs=[[order[task] for task in tasks] for tasks in jobs],
        graph=make_graph([0] * len(jobs), job_links),
        times=np.minimum(job_times, CANNOT).astype(np.int64),
        counters=counters_of(rules, jobs),
        allowed=np.array([rules.allowed[tasks].all(axis=0) for tasks in jobs]),
        today=len(site),
        at_home=at_home,
        posts=np.array([site.get(each.current_station or "", NONE) for each in crew], np.int64),
        tick=tick,
        lossless=lossless and whole_amounts,
    )


def _in_ticks(
    line: Line, crew: tuple[Operator, ...], round_up: bool, cycle: Fraction | None
) -> tuple[np.ndarray, Fraction, bool]:
    """[people, tasks]. A time that is rounded up past the cycle is cut back to it."""
    exact = [[person.time_for(task) for task in line.work_order] for person in crew]
    tick, lossless = tick_of([time for row in exact for time in row if time is not None])

    def whole(time: Fraction | None) -> int:
        if time is None:
            return CANNOT
        if lossless or not round_up:
            return time.numerator * tick.denominator // (time.denominator * tick.numerator)
        ticks = math.ceil(time / tick)
        return min(ticks, cycle // tick) if cycle is not None and time <= cycle else ticks

    return np.array([[whole(time) for time in row] for row in exact], np.int64), tick, lossless
