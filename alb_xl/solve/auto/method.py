"""The method `auto`."""

from typing import Any

from alb_xl.model.request import Layout
from alb_xl.solve.auto.cycle_search import CycleSearch, Part, SharedData
from alb_xl.solve.auto.loading import PLAIN
from alb_xl.solve.auto.tuning import SCHEDULE
from alb_xl.solve.auto.u_search import USearch
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
from alb_xl.solve.graph import Graph
from alb_xl.solve.method import Fit

ENDLESS = 1 << 62


class Auto:
    """The default `Method`, for lines that only times and links restrict.

    A search that runs out of effort is paused, and goes on when the same question comes again. `parts`
    lets a benchmark run the GA or the station-by-station search alone.
    """

    def __init__(
        self, graph: Graph, layout: Layout, seed: int, clock: Clock, parts: tuple[Part, ...] = ("ga", "exact")
    ) -> None:
        load(*PLAIN)
        self._tasks, self._clock = len(graph.times), clock
        self._straight = SharedData(graph, False, seed, parts)
        self._u_shaped = SharedData(graph, True, seed, parts) if layout == "u" else None
        self._paused: dict[tuple[int, int | None], CycleSearch | USearch] = {}  # oldest first

    def fit(self, cycle: int, wanted: int | None = None, effort: int | None = None) -> Fit:
        """See `Method.fit`."""
        search = self._paused.pop((cycle, wanted), None) or self._new_search(cycle, wanted)
        make_room(self._paused, self._tasks)
        search.run(effort or ENDLESS, self._clock)
        fit = search.fit()
        if not fit.final:
            self._paused[cycle, wanted] = search
        return fit

    def _new_search(self, cycle: int, wanted: int | None) -> CycleSearch | USearch:
        straight = CycleSearch(self._straight, cycle, wanted)
        if self._u_shaped is None:
            return straight
        return USearch(CycleSearch(self._u_shaped, cycle, wanted), straight, self._tasks)


def make_room(paused: dict[Any, Any], tasks: int) -> None:
    """Keeps the `paused` searches within their memory. The oldest come first, and give way first."""
    while len(paused) * tasks > SCHEDULE.paused_tasks:
        del paused[next(iter(paused))]
    held = 0
    for search in reversed(paused.values()):
        if held + search.bytes > SCHEDULE.paused_bytes:
            search.release()
        held += search.bytes
