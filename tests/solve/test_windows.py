"""The window search keeps a line valid, shortens it, and does not depend on the number of cores."""

import numpy as np
import pytest

from alb_xl.solve.auto import cycle_search
from alb_xl.solve.auto.dominance import relations_of
from alb_xl.solve.auto.method import Auto
from alb_xl.solve.auto.network import links_from_both_ends, with_legs
from alb_xl.solve.auto.restricted import search
from alb_xl.solve.auto.restricted.method import RestrictedAuto
from alb_xl.solve.auto.restricted.problem import RestrictedProblem
from alb_xl.solve.auto.restricted.tuning import RESTRICTED
from alb_xl.solve.auto.station_problem import StationProblem
from alb_xl.solve.auto.windows import WINDOWS, WindowSearch
from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import Assignment, links_of, straight
from tests.one_core import OneCore
from tests.solve.restricted_lines import long_graph, planted


def lines_of(windows, start, rounds=25):
    for _ in range(rounds):
        windows.prepare(start)
        for worker in windows.workers:
            worker.run(200_000, 0)
        assert windows.line().max() + 1 == windows.stations
        yield windows.line()


@pytest.mark.parametrize("u_shaped", [False, True])
def test_windows_close_stations_and_keep_the_links(u_shaped):
    graph, tasks = long_graph(), np.arange(240)
    links = links_from_both_ends(graph)
    start = straight(tasks)
    if u_shaped:  # the first task has the first station, the last task the second, and so on inwards
        start = with_legs(links, np.minimum(2 * tasks, 2 * (239 - tasks) + 1))
    problem = StationProblem(graph.times, links, relations_of(graph.times, links, u_shaped), 1000)
    before, after = links_of(graph).T
    for station in lines_of(WindowSearch(problem, graph, 0, WINDOWS), start):
        stop = np.where(start.returning, 1000 - station, station)
        assert (stop[before] <= stop[after]).all()
        assert 0 < min(loads := Assignment(station, start.returning).loads(graph)) and max(loads) <= 1000
    assert station.max() + 1 < 1.15 * graph.times.sum() / 1000


def test_windows_keep_restrictions_and_carry_empty_stations_to_the_end():
    graph = long_graph()
    sparse = np.arange(240)
    line = planted(graph.times.tolist(), links_of(graph).tolist(), 1000, sparse, 0)
    line.allowed = {task: stations for task, stations in line.allowed.items() if task < 60}
    data = search.RestrictedData(*line.arrays(), 0)
    problem = RestrictedProblem(data.graph.times, data.links, data.relations, 1000, data.rules)
    start = np.empty_like(sparse)
    start[data.merged_into] = sparse
    for station in lines_of(WindowSearch(problem, data.graph, 0, RESTRICTED.windows), straight(start), 60):
        assert line.is_valid(station[data.merged_into])
    assert station.max() < 200


def test_one_core_gives_the_same_lines_as_two(monkeypatch):
    graph = long_graph()
    first = Auto(graph, "straight", 0, Clock(600, 1)).fit(1000).assignment
    line = planted(graph.times.tolist(), links_of(graph).tolist(), 1000, first.station, 0)
    line.allowed = {task: stations for task, stations in line.allowed.items() if task < 100}
    monkeypatch.setattr(cycle_search, "WINDOWS", WINDOWS._replace(work_before=5_000_000))
    started = []
    monkeypatch.setattr(WindowSearch, "_cut", _recording(WindowSearch._cut, started))

    def answers():
        started.clear()
        clocks = Clock(600, 20_000_000), Clock(600, 20_000_000)
        methods = Auto(graph, "straight", 0, clocks[0]), RestrictedAuto(*line.arrays(), 0, clocks[1])
        lines = [method.fit(1000).assignment.station.tolist() for method in methods]
        assert len({id(windows) for windows, _ in started}) == 2
        return lines, [clock.work for clock in clocks], [station for _, station in started]

    on_two = answers()
    monkeypatch.setattr(cycle_search, "ThreadPoolExecutor", OneCore)
    monkeypatch.setattr(search, "ThreadPoolExecutor", OneCore)
    assert answers() == on_two


def _recording(cut, calls):
    def recorded(windows, station, returning):
        calls.append((windows, station.tolist()))
        cut(windows, station, returning)

    return recorded
