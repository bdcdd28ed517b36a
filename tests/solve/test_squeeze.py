"""The squeeze gives only valid lines, reaches the fewest stations, and keeps what it cannot trade away."""

from dataclasses import replace

import numpy as np
import pytest

from alb_xl import Line
from alb_xl.model.request import Goal, Request
from alb_xl.solve.auto import cycle_search, rounds
from alb_xl.solve.auto.method import Auto
from alb_xl.solve.auto.network import links_from_both_ends, with_legs
from alb_xl.solve.auto.restricted.merging import merged_line, no_rules
from alb_xl.solve.auto.restricted.method import RestrictedAuto
from alb_xl.solve.auto.squeeze import arrays as at
from alb_xl.solve.auto.squeeze import tightening
from alb_xl.solve.auto.squeeze.arrays import new_squeezed
from alb_xl.solve.auto.squeeze.search import squeeze
from alb_xl.solve.auto.squeeze.tuning import SQUEEZE
from alb_xl.solve.auto.squeeze.worker import SqueezeWorker
from alb_xl.solve.clock import Clock
from alb_xl.solve.graph import links_of, straight
from alb_xl.solve.rng import new_rng
from alb_xl.solve.solver import solve
from tests.one_core import OneCore
from tests.solve.restricted_lines import long_graph, long_line, small_line
from tests.solve.test_solver import hard_line


def ever_shorter(graph, rules, cycle, best, work, as_line=straight):
    """Each line that the squeeze finds, until `work` brings no other."""
    worker = SqueezeWorker(graph, rules, cycle, best, new_rng(0))
    left = work
    while left > 0 and worker.wants_work(0):
        result = worker.run(work // 10, 0)
        left -= result.work
        if result.line is not None:
            assert result.line.max() < best.station.max()
            worker.prepare(best := as_line(result.line), leads=True)
            left = work
            yield best


def test_small_lines_with_restrictions_stay_valid_and_reach_the_optimum_of_brute_force():
    squeezed = optimal = 0
    for seed in range(300):
        line = small_line(seed)
        if (fewest := line.fewest_stations()) is None:
            continue
        graph, rules, merged_into = merged_line(*line.arrays())
        # The tasks that no rule ties to a station, and that no tied task follows, get stations of their own.
        station = np.empty(len(graph.times), np.int64)
        station[merged_into] = (
            RestrictedAuto(*line.arrays(), 0, Clock(600)).fit(line.cycle).assignment.station
        )
        loose = np.arange(len(station)) > np.flatnonzero(~rules.allowed.all(axis=1)).max(initial=-1)
        station[loose] = fewest + np.arange(loose.sum())
        assert line.is_valid(station[merged_into])
        lines = list(ever_shorter(graph, rules, line.cycle, straight(station), 300_000))
        assert all(line.is_valid(each.station[merged_into]) for each in lines)
        squeezed += loose.any()
        optimal += bool(lines) and lines[-1].station_count == fewest
    assert squeezed > 100 and optimal >= 0.95 * squeezed


@pytest.mark.parametrize("u_shaped", [False, True])
def test_a_long_line_comes_near_its_work_content_and_keeps_its_links(u_shaped):
    graph, tasks = long_graph(), np.arange(240)
    links = links_from_both_ends(graph)
    station = np.minimum(2 * tasks, 2 * (239 - tasks) + 1) if u_shaped else tasks
    before, after = links_of(graph).T
    start = with_legs(links, station)
    for line in ever_shorter(
        graph, no_rules(240), 1000, start, 3_000_000, lambda each: with_legs(links, each)
    ):
        stop = np.where(line.returning, 1000 - line.station, line.station)
        assert (stop[before] <= stop[after]).all()
        assert 0 < min(loads := line.loads(graph)) and max(loads) <= 1000
    assert line.station_count < 1.1 * graph.times.sum() / 1000
    assert line.returning.any() == u_shaped


def test_a_line_that_cannot_be_mended_keeps_its_links_and_pins_and_knows_its_faults():
    line, planted = long_line(0, 60, 3)
    line.cycle = 900
    graph, rules, merged_into = merged_line(*line.arrays())
    station = np.empty(len(graph.times), np.int64)
    station[merged_into] = planted
    squeezed = new_squeezed(
        graph, rules, line.cycle, straight(station), 60, np.zeros(len(station)), new_rng(0)
    )
    for _ in range(20):
        faults, _ = squeeze(squeezed, 200_000)
        now = squeezed.tasks[merged_into, at.STATION]
        assert all(now[before] <= now[after] for before, after in line.links)
        assert all(now[task] in stations for task, stations in line.allowed.items())
        faulty = [
            each for each in range(60) if not line.holds(set(np.flatnonzero(now == each).tolist()), each)
        ]
        assert squeezed.faulty[:faults].tolist() == faulty != []
    assert (now != planted).mean() > 0.3


def test_the_squeeze_shortens_the_default_methods_line_alike_on_one_core_and_on_two(monkeypatch):
    def line_of(work_before):
        monkeypatch.setattr(rounds, "SQUEEZE", SQUEEZE._replace(work_before=work_before))
        return Auto(long_graph(600), "straight", 0, Clock(600, 30_000_000)).fit(1000).assignment

    on_two = line_of(5_000_000)
    assert on_two.station_count < line_of(10**9).station_count
    monkeypatch.setattr(cycle_search, "ThreadPoolExecutor", OneCore)
    assert line_of(5_000_000).station.tolist() == on_two.station.tolist()


def test_tightening_keeps_the_restrictions_and_reaches_the_planted_cycle():
    line, _ = long_line(0, 90, 3)
    method = RestrictedAuto(*line.arrays(), 0, Clock(600))
    start = method.fit(1100, 90).assignment
    assert max(np.bincount(start.station, line.times)) > 1050
    tightened = method.tightened(start, 90, 1000, 50_000_000)
    assert tightened.station_count <= 90 and line.is_valid(tightened.station)


@pytest.mark.parametrize(("layout", "apart"), [("straight", ()), ("u", ()), ("straight", "dust")])
def test_tightening_shortens_the_cycle_alike_on_one_core_and_on_two(layout, apart, monkeypatch):
    line = Line(replace(task, apart=() if int(task.id) % 10 else apart) for task in hard_line(400).tasks)
    request = Request(Goal(max_stations=200), layout, time_limit=600, work_limit=40_000_000, polish=False)
    on_two = solve(line, request)
    monkeypatch.setattr(tightening, "ThreadPoolExecutor", OneCore)
    assert solve(line, request).stations == on_two.stations
    monkeypatch.setattr(tightening.Tightening, "run", lambda *_: None)
    assert solve(line, request).metrics.bottleneck > on_two.metrics.bottleneck
