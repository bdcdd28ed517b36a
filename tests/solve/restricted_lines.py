"""Lines with restrictions, with a check and a brute force that share nothing with the solver."""

import itertools
import random
from dataclasses import dataclass, field

import numpy as np

from alb_xl.solve.graph import make_graph
from alb_xl.solve.restrictions import NONE, Restrictions


@dataclass
class RestrictedLine:
    times: list
    links: list
    cycle: int
    allowed: dict = field(default_factory=dict)  # by task, a set of stations
    together: list = field(default_factory=list)  # groups that share no task
    apart: list = field(default_factory=list)
    capacities: list = field(default_factory=list)  # (each task's amount, the limit)
    kinds: list = field(default_factory=list)  # (each task's kind from 0 to 7 or None, the limit)

    @property
    def named(self):
        return max((max(stations) + 1 for stations in self.allowed.values()), default=0)

    def holds(self, load, station):
        return (
            sum(self.times[task] for task in load) <= self.cycle
            and all(station in self.allowed.get(task, [station]) for task in load)
            and all(len(load & set(group)) in (0, len(group)) for group in self.together)
            and all(len(load & set(group)) <= 1 for group in self.apart)
            and all(sum(amounts[task] for task in load) <= most for amounts, most in self.capacities)
            and all(len({kind[task] for task in load} - {None}) <= most for kind, most in self.kinds)
        )

    def is_valid(self, station):
        return all(station[before] <= station[after] for before, after in self.links) and all(
            self.holds(set(np.flatnonzero(station == each).tolist()), each) for each in set(station.tolist())
        )

    def fewest_stations(self):
        """Tries every load, the empty one too, at every station. None if there is no line."""
        tasks, reached = frozenset(range(len(self.times))), {frozenset()}
        loads = [
            frozenset(load) for size in range(len(tasks) + 1) for load in itertools.combinations(tasks, size)
        ]
        closed = {load for load in loads if all(a in load for a, b in self.links if b in load)}
        for station in range(len(tasks) + self.named):
            fitting = [load for load in loads if self.holds(load, station)]
            reached = closed & {done | load for done in reached for load in fitting if not done & load}
            if tasks in reached:
                return station + 1
        return None

    def arrays(self):
        count = len(self.times)
        allowed = np.ones((count, self.named + 1), bool)
        for task, stations in self.allowed.items():
            allowed[task] = [station in stations for station in range(self.named + 1)]
        mate = np.arange(count, dtype=np.int64)
        for group in self.together:
            mate[group] = np.roll(group, 1)
        labels = [[label for label, group in enumerate(self.apart) if task in group] for task in range(count)]
        kinds = [
            [NONE if kind is None else len(self.apart) + 8 * number + kind for kind in column]
            for number, (column, _) in enumerate(self.kinds)
        ]
        limits = [most for _, most in self.capacities]
        return make_graph(self.times, self.links), Restrictions(
            amounts=np.array([amounts for amounts, _ in self.capacities], np.int64).reshape(-1, count).T,
            limits=np.array([limits, limits], np.int64),
            allowed=allowed,
            mate=mate,
            first_label=np.cumsum([0, *map(len, labels)], dtype=np.int64),
            labels=np.array(sum(labels, []), np.int64),
            kinds=np.array(kinds, np.int64).reshape(-1, count).T,
            most_kinds=np.array([most for _, most in self.kinds], np.int64),
            label_count=len(self.apart) + 8 * len(self.kinds),
        )


def small_line(seed):
    """Few distinct times and amounts make ties for the dominance rule. Some have no line at all."""
    rng = random.Random(seed)
    count, longest, density = rng.randint(2, 7), rng.choice([2, 5, 12, 10**9]), rng.choice([0, 0.15, 0.4])
    tasks = range(count)
    times = [rng.randint(0, longest) for _ in tasks]
    links = [pair for pair in itertools.combinations(tasks, 2) if rng.random() < density]
    line = RestrictedLine(times, links, max(times) + rng.randint(1, 2 * longest))
    for task in rng.sample(tasks, rng.randint(0, min(3, count))):
        line.allowed[task] = set(rng.sample(range(4), rng.randint(1, 3)))
    shuffled = rng.sample(tasks, count)
    line.together = [shuffled[start : start + 2] for start in range(0, rng.choice([0, 0, 2, 4]), 2)]
    line.together = [group for group in line.together if len(group) == 2]
    line.apart = [rng.sample(tasks, rng.randint(2, min(3, count))) for _ in range(rng.choice([0, 1, 2]))]
    for _ in range(rng.choice([0, 0, 1, 2])):
        line.capacities.append(([rng.choice([0, 1, 1, 3]) for _ in tasks], rng.randint(3, 5)))
    for _ in range(rng.choice([0, 1, 1, 2])):
        line.kinds.append(([rng.choice([None, 0, 1, 2]) for _ in tasks], rng.randint(1, 2)))
    return line


def planted(times, links, cycle, station, seed):
    """Pins, pairs, labels and kinds, all of which the line `station` keeps."""
    rng, tasks = random.Random(seed), range(len(times))
    loads = [np.flatnonzero(station == each).tolist() for each in range(station.max() + 1)]
    line = RestrictedLine(times, links, cycle)
    line.allowed = {task: {int(station[task])} for task in rng.sample(tasks, len(tasks) * 15 // 100)}
    shared = [load for load in loads if len(load) > 1]
    line.together = [rng.sample(load, 2) for load in rng.sample(shared, min(len(shared), len(loads) // 3))]
    line.apart = [[rng.choice(load) for load in rng.sample(loads, 3)] for _ in range(len(tasks) // 20)]
    offered = [rng.sample(range(8), 2) for _ in loads]
    line.kinds = [([rng.choice(offered[station[task]]) if rng.random() < 0.6 else None for task in tasks], 2)]
    return line


def long_graph(count=240):
    """Tasks of about half the cycle of 1,000, which no search proves soon."""
    rng = random.Random(0)
    links = {(rng.randrange(max(0, task - 30), task), task) for task in range(1, count) for _ in range(2)}
    return make_graph([rng.randint(250, 750) for _ in range(count)], sorted(links))


def long_line(seed, stations, tasks_a_station):
    """Cut from stations that are 97% full, with links to the last few stations."""
    rng, times = random.Random(seed), []
    for _ in range(stations):
        cuts = [0, *sorted(rng.sample(range(1, 970), tasks_a_station - 1)), 970]
        times += [end - start for start, end in itertools.pairwise(cuts)]
    links = {
        (rng.randrange(max(0, task - 30), task), task) for task in range(1, len(times)) for _ in range(2)
    }
    station = np.arange(len(times)) // tasks_a_station
    return planted(times, sorted(links), 1000, station, seed), station
