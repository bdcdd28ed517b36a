"""A line whose stations may have faults. It always keeps its links and its allowed stations.

Array       Shape                          A row is
tasks       [n, TASK_COLUMNS]              a task
stations    [stations, STATION_COLUMNS]    a station
weights     float [n]                      what a task adds to the weight of its station
costs       float [stations, 2]            a station's WEIGHT and EXCESS
faulty      [stations]                     a station that had a fault when the step began
trial       [most tasks of a trial]        a task that may change between the two stations
transfers   float [2 ** that, 2]           the TIME and WEIGHT that a choice of those tasks passes on
random      uint64 [1]                     the state of Marsaglia's xorshift, which is quicker than `Rng`
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.auto.beam_arrays import AMOUNT, COUNTER
from alb_xl.solve.auto.network import links_along, links_from_both_ends
from alb_xl.solve.auto.restricted.merging import TaskRules
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.graph import Assignment, Graph, links_of, make_graph
from alb_xl.solve.rng import Rng, below

# Columns of `tasks`. The links let a task move from FIRST to LAST, and its rules from LOWEST to HIGHEST.
# The tasks of a station form a ring through NEXT and PREVIOUS.
TIME, STATION, FIRST, LAST, NEXT, PREVIOUS, LOWEST, HIGHEST, IS_TIED = range(9)
TASK_COLUMNS = IS_TIED + 1
# Columns of `stations`. MEMBER is any one of its tasks.
LOAD, SIZE, MEMBER = range(3)
STATION_COLUMNS = MEMBER + 1
# Columns of `costs`, and with TIME of `transfers`. EXCESS is the cost in ticks of its counters' faults.
EXCESS, WEIGHT = range(2)


class Squeezed(NamedTuple):
    tasks: np.ndarray
    stations: np.ndarray
    weights: np.ndarray
    costs: np.ndarray
    faulty: np.ndarray
    trial: np.ndarray
    transfers: np.ndarray
    random: np.ndarray
    first: np.ndarray  # as in Links
    unlocked: np.ndarray
    rules: TaskRules
    unit_costs: np.ndarray  # float [counters] in ticks, of each unit by which a counter is over its limit
    cycle: int


def new_squeezed(
    graph: Graph, rules: TaskRules, cycle: int, start: Assignment, count: int, weights: np.ndarray, rng: Rng
) -> Squeezed:
    """`start` on `count` stations. The search fills in the rest, and changes `weights` in place."""
    times, station, allowed = graph.times, start.station, rules.allowed
    links = links_from_both_ends(make_graph(times, links_along(links_of(graph), start.returning)))
    tasks = np.zeros((len(times), TASK_COLUMNS), np.int64)
    tasks[:, TIME], tasks[:, STATION] = times, station
    tasks[:, LOWEST], tasks[:, IS_TIED] = allowed.argmax(axis=1), ~allowed.all(axis=1)
    highest = np.where(allowed[:, -1], count, allowed.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1))
    tasks[:, HIGHEST] = np.minimum(highest, count - 1)
    others = SQUEEZE.partners + SQUEEZE.companions
    return Squeezed(
        tasks=tasks,
        stations=np.zeros((count, STATION_COLUMNS), np.int64),
        weights=weights,
        costs=np.zeros((count, 2)),
        faulty=np.zeros(count, np.int64),
        trial=np.zeros(1 + others, np.int64),
        transfers=np.zeros((2**others, 2)),
        random=np.random.PCG64(below(rng, 1 << 30)).random_raw(1) | np.uint64(1),
        first=links.first,
        unlocked=links.unlocked,
        rules=rules._replace(counters=rules.counters.copy()),
        unit_costs=SQUEEZE.excess_cost * cycle / _usual_amounts(rules),
        cycle=cycle,
    )


def _usual_amounts(rules: TaskRules) -> np.ndarray:
    """What a task that uses a counter adds to it, on average."""
    counter, count = rules.uses[:, COUNTER], len(rules.counters)
    totals = np.bincount(counter, rules.uses[:, AMOUNT], count)
    return np.asarray(np.maximum(1.0, totals / np.maximum(1, np.bincount(counter, minlength=count))))
