"""A line in this engine's terms, and the way back to a balance. Tasks are numbered in the order of work."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from alb_xl.model.balance import Balance, plain_station
from alb_xl.model.changeovers import Pairs, kind_under
from alb_xl.model.current_line import current_balance, todays_people
from alb_xl.model.line import Line
from alb_xl.model.problems import refusal
from alb_xl.model.quantities import exact
from alb_xl.model.request import Request
from alb_xl.model.rulebook import primitives
from alb_xl.model.schedule import timed_station
from alb_xl.model.station_names import name_inserted
from alb_xl.solve.engine import Extent
from alb_xl.solve.graph import Graph, make_graph, mirrored
from alb_xl.solve.jobs import jobs_of
from alb_xl.solve.question import Candidate
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rules.plan import Tables
from alb_xl.solve.rules.precedence import work_up_to
from alb_xl.solve.rules.translation import rings, translated
from alb_xl.solve.schedule.timing import PEOPLE, Plan, Work, time_line
from alb_xl.solve.sites import INSERTED
from alb_xl.solve.ticks import tick_of

_MOST_CLASSES = 3_000  # the four tables of changeovers then take 290 MB
Workplaces = Mapping[str, Sequence[int]]  # by task, as indexes into those of a station


class Instance:
    """All that the searches know of a line. It holds for every question."""

    def __init__(
        self, line: Line, request: Request, round_up: bool, workplaces: Workplaces | None = None
    ) -> None:
        """A task in `workplaces` is done at those, whatever its side."""
        self.line, self.sides = line, request.workplace_sides
        self.size, self.workplaces = len(line.tasks), len(self.sides)
        self.todays_balance = current_balance(line, request) if request.goal.rebalance else None
        self.today = len(self.todays_balance or ())
        self.number = {task: index for index, task in enumerate(line.work_order)}
        tasks = [line.by_id[task] for task in line.work_order]
        links = [
            (self.number[before], self.number[task.id]) for task in tasks for before in task.predecessors
        ]
        self.rules, whole_amounts = translated(line, primitives(line, request), self.today, 1, round_up)
        self.pinned = not self.rules.allowed.all()
        self.jobs = jobs_of(self.size, links, rings(self.rules.mate))

        setups = {
            exact(time)
            for times in (line.changeovers, line.returns, line.change_times)
            for time in times.values()
        }
        longest_setup = max(setups, default=Fraction(0)) * max(1, len(line.change_times))
        tick, lossless = tick_of([*(task.exact_time for task in tasks), *setups, longest_setup * self.size])

        def whole(time: Fraction) -> int:
            ticks, cycle = (math.ceil if round_up else math.floor)(time / tick), request.goal.cycle_limit
            return min(ticks, cycle // tick) if cycle is not None and time <= cycle else ticks

        classes, changeovers, returns = _changeover_tables(line, whole)
        people = [task.people if self.workplaces > 1 else 1 for task in tasks]
        seats = [
            sum(
                1 << i
                for i, side in enumerate(self.sides)
                if count > 1 or None in (side, t.side) or side == t.side
            )
            for t, count in zip(tasks, people, strict=True)
        ]
        for task, indexes in (workplaces or {}).items():
            seats[self.number[task]] = seats_at(indexes)
        site = {name: index for index, name in enumerate(line.current_stations[: self.today])}
        self.home = np.array([site.get(task.current_station or "", NONE) for task in tasks], np.int64)
        scale = 1 / np.maximum(1.0, self.rules.amounts.mean(axis=0))
        self.work = Work(
            make_graph([whole(task.exact_time) for task in tasks], links),
            np.column_stack((seats, people, classes)).astype(np.int64),
            changeovers,
            returns,
            self.workplaces,
            Tables(self.rules, self.rules.amounts, self.rules.limits, scale, self.home, 1, False),
        )
        self.times = self.work.graph.times
        self.mean_time = max(1.0, float(self.times.mean()))
        most_setup = int(max(changeovers.max(), returns.max()))
        people_today = todays_people(line, self.todays_balance or (), request)
        self.extent = Extent(
            tick,
            lossless and whole_amounts,
            total_work=int(self.times.sum()) + self.size * most_setup,
            longest_task=int(self.times.max()) + most_setup,
            most_people=max(sum(people) + self.rules.allowed.shape[1] - 1, people_today),
            machine_cycle=line.machine_cycle / tick,
            todays_stations=self.today,
            todays_people=people_today,
            workplaces=self.workplaces,
        )

    @cached_property
    def reversed_work(self) -> Work:
        """From the last station back. The tasks keep their numbers."""
        work = self.work
        graph = reversed_graph(work.graph)
        return work._replace(
            graph=graph, changeovers=work.changeovers.T.copy(), returns=work.returns.T.copy()
        )

    @cached_property
    def heads(self) -> np.ndarray:
        """Each task's work with that of all before it, for all its people."""
        return work_up_to(self.work.graph._replace(times=self.times * self.work.tasks[:, PEOPLE]))

    @cached_property
    def tails(self) -> np.ndarray:
        return work_up_to(mirrored(self.work.graph._replace(times=self.times * self.work.tasks[:, PEOPLE])))[
            ::-1
        ]

    def home_stations(self, sites: np.ndarray) -> np.ndarray:
        """[n] where each task's site of today is. NONE if it has none, or if that site is closed."""
        station_at = np.full(self.today + 1, NONE, np.int64)  # the last is for a task without a home
        todays = np.flatnonzero((sites != INSERTED) & (sites < self.today))
        station_at[sites[todays]] = todays
        return station_at[self.home]

    def loads(self, plan: Plan) -> tuple[np.ndarray, int]:
        """[stations, workplaces], and the people."""
        loads = np.zeros((len(plan.sites), self.workplaces), np.int64)
        return loads, time_line(self.work, plan, plan.offsets(), loads)

    def candidate(self, plan: Plan) -> Candidate:
        """`plan` keeps every rule."""
        (loads, people), stations = self.loads(plan), len(plan.sites)
        moves = int(((self.home != NONE) & (self.home != plan.sites[plan.station])).sum())
        has_empty_station = len(np.unique(plan.station)) < stations
        is_todays = stations == self.today and not moves and bool((self.home != NONE).all())
        return Candidate(plan, people, stations, int(loads.max()), moves, has_empty_station, is_todays)

    def balance(self, plan: Plan) -> Balance:
        line, offsets = self.line, plan.offsets()
        known = line.station_names(int(plan.sites.max()) + 1)
        names = name_inserted(
            [None if site == INSERTED else known[site] for site in plan.sites], line.current_stations
        )
        seats = {
            task: [index for index in range(self.workplaces) if bits >> index & 1]
            for task, bits in zip(line.work_order, plan.seats.tolist(), strict=True)
        }
        stations = []
        for index, name in enumerate(names):
            tasks = [line.work_order[task] for task in plan.sequence[offsets[index] : offsets[index + 1]]]
            if self.workplaces == 1:
                stations.append(plain_station(line, index + 1, name, tasks))
            else:
                stations.append(timed_station(line, index + 1, name, tasks, seats, self.sides))
        return tuple(stations)


def seats_at(workplaces: Iterable[int]) -> int:
    return sum(1 << index for index in workplaces)


def reversed_graph(graph: Graph) -> Graph:
    return Graph(
        graph.times, graph.first_successor, graph.successors, graph.first_predecessor, graph.predecessors
    )


def _changeover_tables(
    line: Line, whole: Callable[[Fraction], int]
) -> tuple[list[int], np.ndarray, np.ndarray]:
    """Each task's class, and the changeovers and returns by class. A listed task is a class alone."""
    listed = {task for pair in (*line.changeovers, *line.returns) for task in pair}
    numbers: dict[tuple[str | None, ...], int] = {}
    class_of = {}
    for task in map(line.by_id.__getitem__, line.work_order):
        key = (
            task.id if task.id in listed else None,
            *(kind_under(task, each) for each in line.change_times),
        )
        class_of[task.id] = numbers.setdefault(key, len(numbers))
    if len(numbers) > _MOST_CLASSES:
        message = f"More than {_MOST_CLASSES:,} tasks have changeovers of their own."
        raise refusal(message, "Give a time for each change in a column such as Tool, or split the line.")
    by_columns = np.zeros((len(numbers), len(numbers)), np.int64)
    for column, time in enumerate(line.change_times.values(), 1):
        _, values = np.unique([str(key[column]) for key in numbers], return_inverse=True)
        by_columns += whole(exact(time)) * (values[:, None] != values)

    def table(pairs: Pairs) -> np.ndarray:
        times, ticks = by_columns.copy(), {time: whole(exact(time)) for time in set(pairs.values())}
        for (first, second), time in pairs.items():
            times[class_of[first], class_of[second]] = ticks[time]
        return times

    return list(class_of.values()), table(line.changeovers), table(line.returns)
