"""What a run promises: exact times, repeatable answers, limits, Ctrl-C, polishing and the check."""

import itertools
import math
import random
import signal
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import alb_xl
from alb_xl import Line, Task
from alb_xl.model.request import Goal, Request
from alb_xl.solve import clock, plain_line, solver
from alb_xl.solve.auto import cycle_search
from alb_xl.solve.auto.method import Auto
from alb_xl.solve.graph import straight
from alb_xl.solve.solver import solve
from alb_xl.solve.ticks import in_ticks
from tests.brute_force import fewest_stations, random_line, shortest_cycle
from tests.one_core import OneCore


def hard_line(count=300, seed=0):
    """Tasks of about half the cycle of 1,000, which no search proves soon."""
    rng = random.Random(seed)
    return Line(
        [
            Task(n, rng.randint(250, 750), rng.sample(range(max(0, n - 30), n), min(n, 2)))
            for n in range(count)
        ]
    )


HARD = Request(Goal(Fraction(1000)), time_limit=600, work_limit=8_000_000)


@pytest.mark.parametrize(
    ("times", "cycle", "stations"),
    [
        ([0.1, 0.2], 0.3, 1),
        ([1 / 3] * 3, 1, 1),
        ([0.333334] * 3, 1, 2),
        ([0, 0, 0], 1, 1),
        ([5, 0, 5], 5, 2),
        ([1e-9, 1e9], 1e9, 2),
        ([math.pi, math.e, math.sqrt(2)], math.pi, 3),
        ([math.pi, math.e], math.pi + math.e + 1e-9, 1),
    ],
)
def test_times_add_exactly(times, cycle, stations):
    assert len(alb_xl.balance(Line([Task(n, t) for n, t in enumerate(times)]), cycle).stations) == stations


def test_the_answer_is_the_same_on_one_core(monkeypatch):
    line = hard_line()
    on_two = solve(line, HARD)
    monkeypatch.setattr(cycle_search, "ThreadPoolExecutor", OneCore)
    assert (on_two.status, on_two.stopped_by) == ("feasible", "work-limit")
    assert solve(line, HARD).stations == on_two.stations
    assert solve(line, replace(HARD, seed=1)).stations != on_two.stations


@pytest.mark.parametrize(
    "goal", [{"cycle_time": 1000}, {"stations": 2}, {"stations": 90}, {"stations": (5, 80)}]
)
@pytest.mark.parametrize("layout", ["straight", "u"])
def test_a_line_comes_back_with_no_time_at_all(goal, layout):
    result = alb_xl.balance(hard_line(1000), time_limit=1e-6, layout=layout, **goal)
    assert result.stations and result.stopped_by == "time-limit"
    assert "time limit" in result.warnings[0]


def test_a_search_that_was_cut_short_never_says_impossible():
    line = hard_line()
    found = len(solve(line, HARD).stations)
    result = alb_xl.balance(line, 1000, stations=found, time_limit=1e-6)
    assert (result.status, result.stations) == ("unknown", ())
    assert "may exist" in result.verdict


def test_ctrl_c_returns_the_best_line_so_far(monkeypatch):
    monkeypatch.setattr(clock, "_REPORT_EVERY", 0)
    told = []

    def press_once(progress):
        if progress.best and not told:
            told.append(progress.best)
            signal.raise_signal(signal.SIGINT)

    result = solve(hard_line(), replace(HARD, work_limit=10**9), press_once)
    assert (result.status, result.stopped_by) == ("feasible", "interrupt")
    assert told[0].startswith(f"{len(result.stations)} stations, at least")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("seed", range(4))
def test_a_u_line_needs_no_more_stations_than_the_straight_one(seed):
    line = hard_line(seed=seed)
    assert len(solve(line, replace(HARD, layout="u")).stations) <= len(solve(line, HARD).stations)


@pytest.mark.parametrize("layout", ["straight", "u"])
def test_the_ga_alone_finds_the_optimum_of_small_lines(layout):
    for seed in range(30):
        line = random_line(seed, 9)
        ticks, best = in_ticks(line), fewest_stations(line, 14, layout)
        genetic = Auto(ticks.graph, layout, 0, clock.Clock(600), parts=("ga",))
        assert genetic.fit(ticks.of_cycle(Fraction(14)), best, 10**6).assignment.station_count == best


@pytest.mark.parametrize("seed", range(15))
def test_polishing_gives_the_shortest_bottleneck_then_the_evenest_loads(seed):
    line = random_line(seed, 7)
    result = alb_xl.balance(line, 20)
    count = fewest_stations(line, 20)
    ratings = []
    for places in itertools.product(range(count), repeat=len(line.tasks)):
        station = dict(zip(line.by_id, places, strict=True))
        if all(station[p] <= station[task.id] for task in line.tasks for p in task.predecessors):
            loads = [sum(t.time for t in line.tasks if station[t.id] == s) for s in range(count)]
            ratings.append((max(loads), sum(load * load for load in loads)))
    loads = [station.load(line) for station in result.stations]
    assert (len(loads), max(loads)) == (count, shortest_cycle(line, count))
    assert (max(loads), sum(load * load for load in loads)) == min(ratings)


def test_a_faulty_line_never_reaches_the_user(monkeypatch):
    monkeypatch.setattr(plain_line, "smoothed", lambda graph, line, *_: straight(line.station * 0))
    with pytest.raises(solver.CheckFailed, match="over 10"):
        alb_xl.balance(Line([Task("A", 7), Task("B", 7)]), 10)


def test_importing_the_package_loads_nothing_heavy():
    code = (
        "import sys, alb_xl; print({'numba', 'numpy', 'xlwings', 'openpyxl', 'ortools'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
    )
