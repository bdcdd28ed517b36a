"""One pass of the beam search, from one end of the line, with priorities of its own."""

from functools import cached_property

import numpy as np

from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import links_of, make_graph
from alb_xl.solve.question import Question
from alb_xl.solve.restrictions import NONE
from alb_xl.solve.rng import Rng, uniform
from alb_xl.solve.rules.precedence import inherited
from alb_xl.solve.schedule import beam
from alb_xl.solve.schedule.bounds import IMPOSSIBLE, Bounds
from alb_xl.solve.schedule.dives import Dive, Jobs, Style
from alb_xl.solve.schedule.instance import Instance, reversed_graph
from alb_xl.solve.schedule.layers import STATION, WEIGHTS, Layers
from alb_xl.solve.schedule.loads import Load
from alb_xl.solve.schedule.timing import CLASS, PEOPLE, Plan
from alb_xl.solve.schedule.tuning import BEAM, Range
from alb_xl.solve.sites import INSERTED

_SLICE = 500_000  # of work, between two looks at the clock
_SEEN_A_SLOT = 64


def drawn(limits: Range, rng: Rng) -> float:
    """Low values are likelier."""
    return limits[0] + (limits[1] - limits[0]) * uniform(rng) ** 2


class End:
    """What every pass from one end of the line shares. Only a line without pins is filled backwards."""

    def __init__(self, instance: Instance, bounds: Bounds, backwards: bool) -> None:
        self.instance, self.bounds, self.backwards = instance, bounds, backwards
        self.work = instance.reversed_work if backwards else instance.work
        self.following = (instance.heads if backwards else instance.tails) / max(
            1, instance.heads.max(), instance.tails.max()
        )
        self.tasks = np.array(
            [task for job in instance.jobs for task in job[:: -1 if backwards else 1]], np.int64
        )
        self.first_task = np.cumsum([0, *map(len, instance.jobs)], dtype=np.int64)
        job_of = np.empty(instance.size, np.int64)
        job_of[self.tasks] = np.repeat(np.arange(len(instance.jobs)), np.diff(self.first_task))
        links = np.unique(job_of[links_of(instance.work.graph)], axis=0)
        graph = make_graph(self.by_job(np.add, instance.times), links[links[:, 0] != links[:, 1]])
        self.graph = reversed_graph(graph) if backwards else graph
        self.allowed = np.ascontiguousarray(self.by_job(np.logical_and, instance.rules.allowed))
        self._forward_graph = graph
        self.keys = np.random.default_rng(0).integers(
            1, 2**62 // (2 * instance.size + 2_000), instance.size + 1
        )

    def by_job(self, combine: np.ufunc, values: np.ndarray) -> np.ndarray:
        return combine.reduceat(values[self.tasks], self.first_task[:-1], axis=0)

    @cached_property
    def usual_setups(self) -> np.ndarray:
        """[n] the mean of the changeovers into and out of each task."""
        changeovers = self.work.changeovers
        return ((changeovers.mean(axis=0) + changeovers.mean(axis=1)) / 2)[self.work.tasks[:, CLASS]]

    def priorities(self, rng: Rng) -> np.ndarray:
        """[jobs]"""
        length = self.instance.times / self.instance.mean_time
        return self.by_job(
            np.maximum, drawn(BEAM.length, rng) * length + drawn(BEAM.following, rng) * self.following
        )

    def by_station(self, sites: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """Where each job is allowed if the stations have these sites, and the last one that can have it."""
        allowed = self.allowed
        if sites is not None:
            allowed = allowed[:, np.minimum(np.append(sites, INSERTED), allowed.shape[1] - 1)]
        if allowed.all():
            return np.ascontiguousarray(allowed), np.full(len(allowed), IMPOSSIBLE)
        last = np.where(allowed[:, -1], IMPOSSIBLE, allowed.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1))
        return np.ascontiguousarray(allowed), inherited(self._forward_graph, last.astype(np.int64))

    def widest(self) -> int:
        return max(1, BEAM.most_bytes // (24 * self.instance.size * (self.instance.workplaces + 1)))


def random_style(instance: Instance, cycle: int, rng: Rng) -> Style:
    thrift = drawn(BEAM.thrift, rng) / instance.mean_time
    leeway = int(instance.work.changeovers.mean() * drawn((0, 1), rng))
    counts = int(drawn(BEAM.dives, rng)) * min(2, instance.workplaces), int(drawn(BEAM.backtracks, rng))
    return Style(cycle, thrift, thrift * drawn((0, 0.5), rng), drawn(BEAM.noise, rng), leeway, *counts)


def run_pass(
    end: End,
    question: Question,
    priority: np.ndarray,
    style: Style,
    width: int,
    rng: Rng,
    clock: Clock | None,
    sites: np.ndarray | None = None,
) -> tuple[Plan | None, int]:
    """A line within the question's people and at most its stations, and the work done.

    Without a clock it runs to its end. With `sites`, it fills those forwards and keeps tasks where they are.
    """
    instance, size = end.instance, end.instance.size
    most_stations = min(question.stations or question.people, instance.extent.most_people)
    home = np.full(size, NONE, np.int64)
    if sites is not None:
        most_stations, home = len(sites), instance.home_stations(sites)
    allowed, last = end.by_station(sites)
    deadline = np.minimum(
        last, most_stations - end.by_job(np.maximum, end.bounds.stations_to(style.cycle, not end.backwards))
    )
    job_home = end.by_job(np.maximum, home)
    order = np.lexsort((-priority, job_home, np.minimum(deadline, allowed.shape[1]))).astype(np.int64)
    jobs = Jobs(end.graph, end.first_task, end.tasks, allowed, deadline, job_home, priority, order)
    search = _search(end, style.cycle, question.people, most_stations, home, rng)
    layers = _layers(instance, search, width)
    count, ends = len(priority), np.zeros((size + 1, instance.workplaces), np.int64)
    station, seats, finish, position, members, kept = np.zeros((6, size), np.int64)
    load = Load(station, seats, finish, position, members, ends, kept)
    waiting, ready, ready_count, tried, trail = np.zeros((5, count + 1), np.int64)
    seen = np.zeros(instance.rules.label_count, np.int64)
    dive = Dive(waiting, ready, ready_count, tried, trail, np.zeros(count), seen)
    spent, has_ended = 60_000 + 20 * size, False
    while not has_ended and not (clock and clock.out_of_time()):
        done, has_ended = beam.advance(end.work, jobs, layers, search, dive, load, style, rng, _SLICE)
        spent += done
    if not (stations := int(search.state[beam.FOUND_STATIONS])):
        return None, spent
    sequence, station, seats = search.found
    if end.backwards:
        sequence, station = sequence[::-1].copy(), stations - 1 - station
    return Plan(
        sequence, station, seats, np.arange(stations, dtype=np.int64) if sites is None else sites
    ), spent


def _search(
    end: End, cycle: int, most_people: int, most_stations: int, home: np.ndarray, rng: Rng
) -> beam.Search:
    instance, weightings = end.instance, end.bounds.weightings(cycle)
    times = instance.times * end.work.tasks[:, PEOPLE]
    bonus = (
        drawn(BEAM.bulk_worth, rng) * instance.times / max(1, cycle)
        + drawn(BEAM.following_worth, rng) * end.following
    )
    state = np.zeros(6, np.int64)
    state[beam.MOST_PEOPLE], state[beam.MOST_STATIONS] = most_people, most_stations
    return beam.Search(
        worth=times * (1 + bonus) + drawn(BEAM.setup_worth, rng) * end.usual_setups + 1e-3,
        station_cost=cycle * drawn(BEAM.station_cost, rng),
        home=home,
        stay_worth=instance.mean_time * drawn(BEAM.stay_worth, rng),
        weights=np.column_stack([each.weights for each in weightings]).astype(np.int64),
        capacities=np.array([each.capacity for each in weightings], np.int64),
        keys=end.keys,
        state=state,
        found=np.zeros((3, instance.size), np.int64),
    )


def _layers(instance: Instance, search: beam.Search, width: int) -> Layers:
    """With the empty line as the only member of the first."""
    shape = instance.workplaces + 1, width
    layers = Layers(
        lines=np.zeros((*shape, 3, instance.size), np.int64),
        facts=np.zeros((*shape, WEIGHTS + len(search.capacities)), np.int64),
        scores=np.zeros(shape),
        heaps=np.zeros(shape, np.int64),
        sizes=np.zeros(shape[0], np.int64),
        seen=np.zeros(_SEEN_A_SLOT * width + 1, np.int64),
    )
    layers.lines[0, 0, STATION], layers.facts[0, 0, WEIGHTS:], layers.sizes[0] = (
        NONE,
        search.weights.sum(axis=0),
        1,
    )
    return layers
