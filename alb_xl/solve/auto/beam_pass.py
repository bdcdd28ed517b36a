"""One pass of the station-by-station search, which keeps the best nodes of each layer.

A pass that keeps every node and lists every load has seen every line, and so is a proof. A narrower
pass is a beam search, and at width 1 it is Hoffmann's heuristic.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.auto import beam_arrays as at
from alb_xl.solve.auto.beam import expand_nodes
from alb_xl.solve.auto.beam_arrays import Beam, Cursor, Problem, StationRules
from alb_xl.solve.auto.bits import as_flags, as_row, words_for
from alb_xl.solve.auto.network import BACK, FRONT, Links, waiting_counts
from alb_xl.solve.auto.tuning import BEAM

_SPARE_NODES = 6
_NODES_AT_ONCE = 256  # whose sets are unpacked, which takes a byte for each task
_INDEX_WORDS = 3  # what a node takes of the buckets and the two queues


class PassLimits(NamedTuple):
    """How much a pass looks at."""

    most_bytes: int
    step_limit: int  # steps spent on the loads of one node
    width: int = at.UNLIMITED  # nodes in a layer; with no limit, the pass ends once it cannot be a proof
    load_limit: int = at.UNLIMITED  # full loads taken from one node
    idle_allowance: int = 0  # idle time that a load's tasks may make up for by their priorities
    full_idle: int = at.FROM_SLACK  # the most idle time of a full load
    most_layers: int = at.UNLIMITED  # the pass stops after so many stations


class Pass:
    """One search for a line of at most `target` stations. It can pause after any node.

    With `rules`, the stations are numbered from the front, and some may stay empty.
    """

    def __init__(
        self,
        problem: Problem,
        cycle: int,
        ends: int,
        target: int,
        limits: PassLimits,
        rules: StationRules | None = None,
    ) -> None:
        self._problem, self._rules = problem, rules
        self._beam = _new_beam(len(problem.tasks), cycle, ends, target, limits)
        self._cursor = _new_cursor(problem, cycle)
        self.bytes = sum(array.nbytes for array in (*self._beam, *self._cursor))

    def start_after(self, assigned: np.ndarray, end: int, stations: int) -> None:
        """Before the first `advance`: the tasks flagged in `assigned` fill so many stations at `end`."""
        self._beam.sets[at.ROOT] = as_row(assigned)
        self._beam.state[at.FILLED + end] = stations

    @property
    def target(self) -> int:
        return int(self._beam.state[at.TARGET])

    @property
    def layers(self) -> int:
        return int(self._beam.state[at.LAYERS])

    @property
    def dropped_nodes(self) -> bool:
        return bool(self._beam.state[at.NODES_DROPPED])

    @property
    def dropped_loads(self) -> bool:
        return bool(self._beam.state[at.LOADS_DROPPED])

    @property
    def is_exact(self) -> bool:
        """Nothing was left out so far. If such a pass is EXHAUSTED, no line meets its target."""
        return not (self.dropped_nodes or self.dropped_loads)

    def advance(self, work: int, target: int) -> tuple[int, int]:
        """The outcome of `expand_nodes`, and the work. Without rules, the target may fall between calls."""
        state = self._beam.state
        state[at.TARGET], state[at.WORK] = min(target, self.target), 0
        outcome = expand_nodes(self._problem, self._cursor, self._beam, self._rules, work)
        return outcome, int(state[at.WORK])

    def line(self) -> np.ndarray:
        """Each task's station, once a line is FOUND."""
        from_back = self._beam.layer_ends[: self.layers + 1] == BACK
        count = self.layers + 1 if self._rules is None else self.target
        station = np.where(from_back, count - np.cumsum(from_back), np.cumsum(~from_back) - 1)
        return station.astype(np.int64)[self.layer_of_tasks()]

    def layer_of_tasks(self) -> np.ndarray:
        """Each task's layer on the way to the best node. The tasks that remain count as one more layer."""
        beam = self._beam
        layers = self.layers - int(beam.state[at.LAYER_SIZE] == 0)  # after a dead end, the last is empty
        layer = np.full(len(self._problem.tasks), layers, np.int64)
        node = beam.state[at.LAST_NODE] or beam.queues[at.THIS_LAYER, 0]
        path = np.empty(layers, np.int64)
        for step in range(layers):
            path[step], node = node, beam.nodes[node, at.PARENT]
        for start in range(0, len(path), _NODES_AT_ONCE):
            layer -= as_flags(beam.sets[path[start : start + _NODES_AT_ONCE]], len(layer)).sum(0, np.int64)
        return layer


def _new_beam(count: int, cycle: int, ends: int, target: int, limits: PassLimits) -> Beam:
    """Its one layer holds the root, the node with no tasks."""
    words = words_for(count)
    state = np.zeros(at.STATE_SIZE, np.int64)
    state[[at.CYCLE, at.ENDS, at.TARGET]] = cycle, ends, target
    state[[at.STEP_LIMIT, at.WIDTH, at.LOAD_LIMIT, at.IDLE_ALLOWANCE, at.FULL_IDLE, at.MOST_LAYERS]] = limits[
        1:
    ]
    state[[at.LAYER_SIZE, at.NEXT_START, at.TASKS_LEFT]] = 1, at.ROOT + 1, count
    node_bytes = 8 * (words + at.NODE_COLUMNS + _INDEX_WORDS)
    layers = min(target, limits.most_layers)
    size = max(min(limits.width * layers, limits.most_bytes // node_bytes), layers) + _SPARE_NODES
    queues = np.zeros((2, min(limits.width, size)), np.int64)
    queues[at.THIS_LAYER, 0] = at.ROOT
    return Beam(
        state=state,
        sets=np.zeros((size, words), np.uint64),
        nodes=np.zeros((size, at.NODE_COLUMNS), np.int64),
        buckets=np.zeros(1 << (size.bit_length() - 1), np.int64),
        queues=queues,
        layer_ends=np.zeros(target + 1, np.int64),
    )


def _new_cursor(problem: Problem, cycle: int) -> Cursor:
    """It stands at the root."""
    count = len(problem.tasks)
    waiting = waiting_counts(Links(problem.first, problem.unlocked))
    masks = np.zeros((at.MASKS, words_for(count)), np.uint64)
    for end in (FRONT, BACK):
        masks[at.READY + end] = as_row(waiting[end, problem.tasks[:, at.BY_RANK]] == 0)
    positions = 2 * count + 1  # a task can stand in the forest of each leg of a U
    sum_words = min(cycle // 64, BEAM.sum_words_a_task, BEAM.sum_words // count) + 2
    return Cursor(
        masks=masks,
        waiting=waiting,
        weight_left=problem.tasks[:, at.WEIGHT :].sum(axis=0),
        forest=np.zeros((positions, at.FOREST_COLUMNS), np.int64),
        stack=np.zeros((positions, at.STACK_COLUMNS), np.int64),
        sums=np.empty((positions, sum_words), np.uint64),
    )
