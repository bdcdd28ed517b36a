"""Makes one task of those that must share a station, and turns the other restrictions into counters."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from alb_xl.solve.auto import beam_arrays as at
from alb_xl.solve.auto.station_problem import NOT_FIXED, Window
from alb_xl.solve.graph import Graph, links_of, make_graph
from alb_xl.solve.restrictions import NONE, Restrictions


class TaskRules(NamedTuple):
    """The restrictions on merged tasks. The first four are as in StationRules."""

    allowed: np.ndarray
    first_use: np.ndarray
    uses: np.ndarray
    counters: np.ndarray
    use_class: np.ndarray  # [n] equal for tasks that add the same to the same counters
    station_class: np.ndarray  # [n] equal for tasks that are allowed at the same stations; 0 for all stations

    def without_gaps(self, station: np.ndarray) -> np.ndarray:
        """Closes the empty stations behind those that a rule names."""
        numbers = np.union1d(np.arange(self.allowed.shape[1] - 1), station)
        return np.searchsorted(numbers, station).astype(np.int64)

    def window(self, window: Window) -> "TaskRules":
        """For only the window's tasks, on a line of only its stations."""
        tasks, stations, links, fixed_at = window
        counts = np.diff(self.first_use)[tasks]
        first_use = np.concatenate(([0], np.cumsum(counts)))
        uses = self.uses[np.repeat(self.first_use[tasks] - first_use[:-1], counts) + np.arange(first_use[-1])]
        first, last = np.zeros_like(fixed_at), np.full_like(fixed_at, stations[-1])
        is_freed = np.zeros(len(fixed_at), bool)
        is_freed[tasks] = True
        before, after = links[is_freed[links[:, 1]]].T
        np.maximum.at(first, after, fixed_at[before])
        before, after = links[is_freed[links[:, 0]] & (fixed_at[links[:, 1]] != NOT_FIXED)].T
        np.minimum.at(last, before, fixed_at[after])
        allowed = self.allowed[np.ix_(tasks, np.minimum(stations, self.allowed.shape[1] - 1))]
        allowed &= (first[tasks, None] <= stations) & (stations <= last[tasks, None])
        return TaskRules(
            allowed, first_use, uses, self.counters, self.use_class[tasks], _station_classes(allowed)
        )


def no_rules(count: int) -> TaskRules:
    """For so many tasks that nothing restricts."""
    first_use, classes = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    uses, counters = np.zeros((0, 2), np.int64), np.zeros((0, 3), np.int64)
    return TaskRules(np.ones((count, 1), np.bool_), first_use, uses, counters, classes, classes)


class MergedLine(NamedTuple):
    """A straight line on which no two tasks have to share a station any more."""

    graph: Graph
    rules: TaskRules
    merged_into: np.ndarray  # [original tasks]


def merged_line(graph: Graph, restrictions: Restrictions) -> MergedLine:
    """Assumes a straight line: there, all that comes between two tasks of one station is at that station."""
    links, tasks = links_of(graph), np.arange(len(graph.times))
    merged_into = _components(
        make_graph(graph.times, np.vstack((links, np.column_stack((tasks, restrictions.mate)))))
    )
    count = int(merged_into.max()) + 1
    times = np.zeros(count, np.int64)
    np.add.at(times, merged_into, graph.times)
    before, after = merged_into[links.T]
    pairs = np.unique((before * count + after)[before != after])
    allowed = np.ones((count, restrictions.allowed.shape[1]), np.bool_)
    for task in np.flatnonzero(~restrictions.allowed.all(axis=1)):
        allowed[merged_into[task]] &= restrictions.allowed[task]
    uses, counters = _counters(restrictions, merged_into)
    rules = TaskRules(
        allowed=allowed,
        first_use=np.cumsum([0, *map(len, uses)], dtype=np.int64),
        uses=np.array([use for each in uses for use in each], np.int64).reshape(-1, 2),
        counters=counters,
        use_class=_classes(uses, first=()),
        station_class=_station_classes(allowed),
    )
    return MergedLine(make_graph(times, np.column_stack(np.divmod(pairs, count))), rules, merged_into)


def _counters(restrictions: Restrictions, merged_into: np.ndarray) -> tuple[list[tuple], np.ndarray]:
    """Each task's (counter, amount) pairs, and the counters: labels, kinds, capacities, kind limits."""
    first_capacity = restrictions.label_count
    first_limit = first_capacity + restrictions.amounts.shape[1]
    counters = np.zeros((first_limit + len(restrictions.most_kinds), 3), np.int64)
    counters[:, at.LIMIT] = np.concatenate(
        (np.ones(first_capacity, np.int64), restrictions.limits[1], restrictions.most_kinds)
    )
    counters[:, at.KIND_OF] = at.NO_KIND
    uses: list[Counter[int]] = [Counter() for _ in range(merged_into.max() + 1)]
    for task, label in zip(
        np.repeat(merged_into, np.diff(restrictions.first_label)), restrictions.labels, strict=True
    ):
        uses[task][int(label)] += 1
    for task, capacity in np.argwhere(restrictions.amounts).tolist():
        uses[merged_into[task]][first_capacity + capacity] += int(restrictions.amounts[task, capacity])
    for task, limit in np.argwhere(restrictions.kinds != NONE).tolist():
        kind = int(restrictions.kinds[task, limit])
        uses[merged_into[task]][kind] = 1
        counters[kind, at.KIND_OF] = first_limit + limit
    return [tuple(sorted(each.items())) for each in uses], counters


def _station_classes(allowed: np.ndarray) -> np.ndarray:
    forbidden = np.packbits(~allowed, axis=1)
    return _classes([row.tobytes() for row in forbidden], first=bytes(forbidden.shape[1]))


def _classes(keys: list, first: object) -> np.ndarray:
    """Equal keys get equal numbers, and `first` gets 0."""
    numbers = {first: 0}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)


def _components(graph: Graph) -> np.ndarray:
    """Each task's strongly connected component, numbered so that links run forward (Kosaraju's method)."""
    first_successor, successors = graph.first_successor.tolist(), graph.successors.tolist()
    first_predecessor, predecessors = graph.first_predecessor.tolist(), graph.predecessors.tolist()
    count = len(graph.times)
    finished, seen = [], [False] * count
    stack = [(task, False) for task in range(count)]
    while stack:
        task, is_finished = stack.pop()
        if is_finished:
            finished.append(task)
        elif not seen[task]:
            seen[task] = True
            stack.append((task, True))
            stack += [
                (other, False) for other in successors[first_successor[task] : first_successor[task + 1]]
            ]
    component, components = [NONE] * count, 0
    for root in reversed(finished):
        if component[root] != NONE:
            continue
        reached = [root]
        while reached:
            if component[task := reached.pop()] == NONE:
                component[task] = components
                reached += predecessors[first_predecessor[task] : first_predecessor[task + 1]]
        components += 1
    return np.array(component, np.int64)
