"""The method `auto` for a line with restrictions."""

from functools import cached_property

from alb_xl.solve.auto.method import ENDLESS, make_room
from alb_xl.solve.auto.restricted.search import RestrictedData, RestrictedSearch
from alb_xl.solve.auto.squeeze.tightening import Tightening
from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import Assignment, Graph, straight
from alb_xl.solve.method import Fit
from alb_xl.solve.restrictions import Restrictions


class RestrictedAuto:
    """A `Method` for a straight line with one operator at each station, and stations numbered from the front.

    Every line that it gives keeps the restrictions, and may have empty stations. Its bounds are proved
    under the restrictions. It keeps one search for each cycle time, which goes on whatever is `wanted`.
    """

    def __init__(self, graph: Graph, restrictions: Restrictions, seed: int, clock: Clock) -> None:
        self._graph, self._restrictions, self._seed, self._clock = graph, restrictions, seed, clock
        self._searches: dict[int, RestrictedSearch] = {}  # by cycle, oldest first

    def fit(self, cycle: int, wanted: int | None = None, effort: int | None = None) -> Fit:
        """See `Method.fit`. The assignment is None until a line is found."""
        search = self._search(cycle)
        search.wanted = wanted
        search.run(effort or ENDLESS, self._clock)
        return search.fit()

    def offer(self, cycle: int, assignment: Assignment) -> None:
        """Takes in a line that keeps the restrictions at this cycle, for the window search to improve."""
        self._search(cycle).offer(assignment.station)

    def tightened(self, line: Assignment, stations: int, enough: int, effort: int) -> Assignment | None:
        """See `Tightening.run`. `line` keeps the restrictions."""
        data = self._data
        found = self._tightening.run(straight(data.merged(line.station)), stations, enough, effort)
        return found and straight(found.station[data.merged_into])

    @cached_property
    def _tightening(self) -> Tightening:
        return Tightening(self._data.graph, self._data.rules, self._seed, self._clock)

    @cached_property
    def _data(self) -> RestrictedData:
        return RestrictedData(self._graph, self._restrictions, self._seed)

    def _search(self, cycle: int) -> RestrictedSearch:
        search = self._searches.pop(cycle, None) or RestrictedSearch(self._data, cycle)
        make_room(self._searches, len(self._graph.times))
        self._searches[cycle] = search
        return search
