"""A line and its rules in the solver's terms, and the way back to a balance."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from alb_xl.model.balance import Balance, assemble
from alb_xl.model.current_line import current_balance
from alb_xl.model.line import Line
from alb_xl.model.primitives import Capacity
from alb_xl.model.request import Request
from alb_xl.model.rulebook import premises, primitives
from alb_xl.model.station_names import name_inserted
from alb_xl.solve.auto.dominance import relations_of
from alb_xl.solve.auto.network import BACK, FRONT, links_from_both_ends, with_legs
from alb_xl.solve.auto.tails import station_tails
from alb_xl.solve.engine import Extent
from alb_xl.solve.graph import links_of, mirrored
from alb_xl.solve.question import Candidate, Cycle
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.faults import faults_of
from alb_xl.solve.rules.plan import Plan, Tables
from alb_xl.solve.rules.precedence import bundles, inherited, work_up_to
from alb_xl.solve.rules.translation import rings, translated
from alb_xl.solve.sites import INSERTED
from alb_xl.solve.ticks import in_ticks

_MOST_TASKS_FOR_JOHNSON = 400  # his heads and tails are stronger, but take time in the square of the tasks


class Instance:
    """All that the searches know of a line. It holds for every question, and is never changed."""

    def __init__(self, line: Line, request: Request, *, round_up: bool = False) -> None:
        goal = request.goal
        self.line, self._request, self.seed = line, request, request.seed
        self.premises = premises(line, request)
        self.legs = 2 if request.layout == "u" else 1
        self.size = len(line.tasks)
        self.todays_operators = todays_operators(line, request)
        self.today = len(self.todays_operators)  # stations; 0 unless the line is rebalanced
        self.max_operators = useful_operators(line, request)
        longest = goal.cycle_limit * request.limits.max_operators if goal.cycle_limit else None
        ticks = in_ticks(line, round_up=round_up, cycle=longest)
        self.graph, self.times, self.links = ticks.graph, ticks.graph.times, links_of(ticks.graph)
        self.rules, whole = translated(
            line, primitives(line, request), self.today, self.max_operators, round_up
        )
        self.work = np.column_stack((self.times, self.rules.amounts))
        self.totals = self.work.sum(axis=0).tolist()
        self.home = self.current_sites if self.today else np.full(self.size, NONE, np.int64)
        self.pinned = not self.rules.allowed[:, -1].all()
        self.pins_added_stations = self.rules.allowed.shape[1] - 1 > self.today
        self.groups = rings(self.rules.mate)
        self.is_restricted = bool(
            self.pinned or self.groups or self.rules.label_count or self.rules.amounts.size
        )
        self.extent = Extent(
            ticks.tick,
            lossless=ticks.lossless and whole,
            total_work=self.totals[0],
            longest_task=int(self.times.max()),
            most_people=(self.size + self.rules.allowed.shape[1] - 1) * self.max_operators,
            machine_cycle=line.machine_cycle / ticks.tick,
            max_operators=self.max_operators,
            todays_stations=self.today,
            todays_people=sum(self.todays_operators),
        )

    @cached_property
    def current_sites(self) -> np.ndarray:
        """[n] where each task is today, or NONE. This is known whether or not the line is rebalanced."""
        today = current_balance(self.line, self._request) or ()
        site = {task: number for number, station in enumerate(today) for task in station.all_tasks}
        return np.array([site.get(task, NONE) for task in self.line.work_order], np.int64)

    @cached_property
    def bundles(self) -> list[list[int]]:
        """The groups, on a straight line each with the tasks that come between its members."""
        return self.groups if self.legs == 2 else bundles(self.graph, self.groups)

    @cached_property
    def heads(self) -> np.ndarray:
        """Each task's time with that of all before it."""
        return work_up_to(self.graph)

    @cached_property
    def tails(self) -> np.ndarray:
        """Each task's time with that of all after it."""
        return work_up_to(mirrored(self.graph))[::-1]

    @cached_property
    def last_sites(self) -> np.ndarray:
        allowed = self.rules.allowed
        return (allowed.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1)).astype(np.int64)

    @cached_property
    def deadlines(self) -> np.ndarray:
        """The last site of each task, or of any task that waits for it."""
        return inherited(self.graph, self.last_sites)

    def stations_around(self, capacity: int) -> tuple[np.ndarray, np.ndarray]:
        """How many stations of this capacity each task needs up to its own, and from its own to the end."""
        if self.size > _MOST_TASKS_FOR_JOHNSON:
            return -(-self.heads // capacity), -(-self.tails // capacity)
        stations, _ = station_tails(self.times, self._followers, capacity)
        return stations[BACK], stations[FRONT]

    @cached_property
    def _followers(self) -> np.ndarray:
        return relations_of(self.times, links_from_both_ends(self.graph), False).followers

    def capacity(self, cycle: Cycle) -> np.ndarray:
        """[operators + 1, measures]: the most that a station holds."""
        times = [min(self.totals[0], int(cycle * k)) for k in range(self.max_operators + 1)]
        return np.column_stack((np.array(times, np.int64), self.rules.limits))

    def tables(self, cycle: Cycle, all_busy: bool = False) -> Tables:
        scale = self.size / np.maximum(1.0, self.totals)
        return Tables(self.rules, self.work, self.capacity(cycle), scale, self.home, self.legs, all_busy)

    def loads(self, plan: Plan) -> np.ndarray:
        """[stations, measures]"""
        loads = np.zeros((len(plan.sites), len(self.totals)), np.int64)
        np.add.at(loads, plan.station, self.work)
        return loads

    def bottleneck(self, plan: Plan) -> Cycle:
        loads = self.loads(plan)[:, 0]
        if self.max_operators == 1:
            return int(loads.max())
        return max(Fraction(int(loads[plan.operators == k].max()), k) for k in set(plan.operators.tolist()))

    def moves(self, plan: Plan) -> int:
        return int(self.moved(plan).sum())

    def moved(self, plan: Plan) -> np.ndarray:
        """bool [n]"""
        return np.asarray((self.home != NONE) & (self.home != plan.sites[plan.station]))

    def is_faultless(self, plan: Plan) -> bool:
        """Whether the plan keeps every rule, at its own bottleneck."""
        return not faults_of(self.tables(self.bottleneck(plan)), plan).any()

    def candidate(self, plan: Plan) -> Candidate:
        """`plan` keeps every rule."""
        unchanged = plan.operators.tolist() == self.todays_operators and bool(
            (plan.sites[plan.station] == self.home).all() and self.today
        )
        figures = (plan.people, len(plan.sites), self.bottleneck(plan), self.moves(plan))
        return Candidate(plan, *figures, has_empty_station=not plan.sizes().all(), is_todays=unchanged)

    def balance(self, plan: Plan) -> Balance:
        known = self.line.station_names(int(plan.sites.max()) + 1)
        names = [None if site == INSERTED else known[site] for site in plan.sites]
        order = self.line.work_order
        legs = with_legs(links_from_both_ends(self.graph), plan.station).returning
        return assemble(
            self.line,
            name_inserted(names, self.line.current_stations),
            dict(zip(order, plan.station.tolist(), strict=True)),
            frozenset(task for task, leg in zip(order, legs, strict=True) if leg),
            plan.operators.tolist(),
        )


def todays_operators(line: Line, request: Request) -> list[int]:
    """At each of today's stations, as far as the limit allows. Empty unless the line is rebalanced."""
    if not request.goal.rebalance:
        return []
    if (limit := request.limits.max_operators) == 1:
        return [1] * len(line.current_stations)
    return [min(station.operators, limit) for station in current_balance(line, request) or ()]


def useful_operators(line: Line, request: Request) -> int:
    """More operators at one station than the whole line has, or than could do all its work, are of no use."""
    goal, limit = request.goal, request.limits.max_operators
    if limit == 1 or goal.max_stations:
        return min(limit, goal.max_stations or 1)
    shared = [(line.total_work, goal.cycle_limit)]
    for each in primitives(line, request):
        if isinstance(each, Capacity) and each.for_each_operator:
            shared.append((sum(each.amounts.values(), Fraction(0)), each.limit))
    needed = [math.ceil(total / share) for total, share in shared if share]
    return min(limit, max(1, sum(todays_operators(line, request)), *needed))
