"""Paced conveyors and the launch order: against the recursion, SimPy, and a list of every order."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

import alb_xl
from alb_xl import InputError, Line, Model, Shift, Task
from alb_xl.simulation.run import RUN
from benchmarks.simpy_line import SimpyConveyor
from tests.released.interface import command
from tests.sheets.test_print_areas import assert_all_is_printed
from tests.simulate.lines import briefly, laid_out, serial


def mixed(seed, demands, stations, **settings):
    """A task at each station."""
    rng, models = (
        random.Random(seed),
        [Model(name, demand) for name, demand in zip("XYZW", demands, strict=False)],
    )
    tasks = []
    for key in "ABCDEFGH"[:stations]:
        times = [rng.randint(4, 16) for _ in demands]
        mean = Fraction(sum(t * d for t, d in zip(times, demands, strict=True)), sum(demands))
        tasks.append(Task(key, mean, model_times=times))
    return laid_out(Line(tasks, "s", models), *(task.id for task in tasks), **settings)


def times_of(result, order):
    return [[task.model_times["XYZW".index(name)] for task in result.line.tasks] for name in order]


def left_by_the_recursion(result, order, window):
    cycle, late, left = max(task.exact_time for task in result.line.tasks), [0] * len(result.stations), 0
    for repeat in range(4):
        for times in times_of(result, order):
            left += (repeat > 1) * sum(max(0, s + p - window) for s, p in zip(late, times, strict=True))
            late = [max(0, min(s + p, window) - cycle) for s, p in zip(late, times, strict=True)]
    return float(left / 2 / len(order))


def cycle_by_the_recursion(result, order, places):
    gone = [[0] * len(result.stations)] * (places + 1)  # when each unit left each station
    for times in times_of(result, order) * 36:
        row = []
        for at, time in enumerate(times):
            done = max(gone[-1][at], row[-1] if row else 0) + time
            row.append(max(done, gone[-1 - places][at + 1] if at + 1 < len(times) else 0))
        gone.append(row)
    return (gone[-1][-1] - gone[-1 - 12 * len(order)][-1]) / 12 / len(order)


def every_order(demands):
    units = [name for name, count in zip("XYZW", demands, strict=False) for _ in range(count)]
    return {(units[0], *rest) for rest in itertools.permutations(units[1:])}


@pytest.mark.parametrize("seed", range(12))
def test_the_best_order_equals_a_list_of_every_order(seed):
    demands, places = [(3, 2, 2), (5, 3), (2, 2, 1, 1), (4, 2, 1)][seed % 4], seed % 3 == 0
    result = mixed(seed, demands, 3 + seed % 4, sequence="best")
    flowing = briefly(replace(result, request=replace(result.request, buffers=int(places))))
    least = min(cycle_by_the_recursion(result, order, places) for order in every_order(demands))
    assert cycle_by_the_recursion(result, flowing.sequence, places) == pytest.approx(least)
    assert flowing.mean_cycle == pytest.approx(least, rel=1e-3) and flowing.order.status == "proved"
    window = max(task.exact_time for task in result.line.tasks) + 2
    paced = briefly(replace(result, request=replace(result.request, window=window)))
    least = min(left_by_the_recursion(result, order, window) for order in every_order(demands))
    assert paced.unfinished_work == pytest.approx(least) and paced.order.status == "proved"


def test_a_long_repeat_or_random_times_give_a_better_order_that_is_not_called_proved():
    long = briefly(mixed(1, (11, 9, 7, 3), 8, sequence="best"), order_work=RUN.order_work // 50)
    assert len(long.sequence) == 30 and long.sequence.count("W") == 3 and long.order.status == "found"
    assert long.mean_cycle < 0.99 * long.order.level_mean_cycle
    varying = briefly(mixed(2, (3, 2, 2), 5, sequence="best", variation=0.1))
    assert varying.order.status == "found" and varying.mean_cycle <= varying.order.level_mean_cycle


def test_a_conveyor_by_hand():
    """At a cycle of 10 and a window of 13, the second long unit starts 3 late and leaves 4."""
    line = Line([Task("A", 10, model_times=(14, 6))], "s", [Model("X", 1), Model("Y", 1)])
    found = alb_xl.simulate(
        laid_out(line, "A", target=2880, shift=Shift(8)), window=13, sequence="X, x, Y, Y"
    )
    assert [(each.model, each.start, each.end) for each in found.drift] == [
        ("X", 0, 14),
        ("X", 3, 17),
        ("Y", 3, 9),
        ("Y", 0, 6),
    ]
    assert (found.unfinished_work, found.unfinished_share, found.unfinished[0].models) == (
        1.25,
        0.5,
        {"X": 2.5, "Y": 0},
    )
    assert (found.output_per_day.mean, found.chance_of_target, found.order.level_unfinished_work) == (
        1440,
        0,
        0.5,
    )
    plain = alb_xl.simulate(serial(3, 4)).to_dict()
    assert (plain["sequence"], plain["unfinished_work"], plain["unfinished_share"]) == ([], None, None)


def test_a_conveyor_with_options_and_parallel_operators_agrees_with_simpy():
    tasks = [
        Task("A", 7),
        Task("B", 3, take_rate=0.3, option="X"),
        Task("C", 16),
        Task("D", 4, take_rate=0.3, option="X"),
    ]
    result = laid_out(Line(tasks, "s"), "AB", "CD2", variation=0.2, window=12)
    theirs = SimpyConveyor(result.line, result.stations, 0.2, 10, 12).unfinished(40_000)
    found = briefly(result)
    assert (found.unfinished_work, found.unfinished_share) == pytest.approx(theirs, rel=0.03)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"window": 3}, "window of 3 s is shorter than the cycle"),
        ({"window": 30, "buffers": 1}, "both the window of a paced conveyor and buffers"),
        ({"sequence": "X,Q"}, "names Q, but there is no such model. Choose from X or Y"),
        ({"sequence": ","}, "List the models"),
        ({"sequence": "best"}, "only after 100 units.*X 2, Y 1"),
        ({"stop_length": "-3"}, "length of a stop"),
    ],
)
def test_bad_input_is_refused(options, words):
    result = mixed(0, (67, 33), 2)
    with pytest.raises(InputError, match=words):
        alb_xl.simulate(result, **options)
    with pytest.raises(InputError, match=words):
        alb_xl.balance(result.line, 20, **options)


@pytest.fixture
def mowers(tmp_path):
    command("new", tmp_path / "mowers.xlsx", "--template", "mixed-models")
    return tmp_path / "mowers.xlsx"


def test_a_mixed_line_that_misses_its_target_is_told_what_would_help(mowers):
    answer = command("simulate", mowers, "--json").json
    made = {each["kind"]: each["output_per_day"] for each in answer["remedies"]}
    assert (
        made.keys() == {"buffers", "order", "person"}
        and min(made.values()) > answer["output_per_day"]["mean"]
    )
    best = command("simulate", mowers, "--sequence=best", "--json").json
    assert best["output_per_day"]["mean"] == pytest.approx(made["order"], rel=1e-3)
    assert "not that of the demands" in str(
        command("simulate", mowers, "--sequence=Push,Driven", "--json").json
    )


def test_the_sheets_list_the_order_and_the_unfinished_work(mowers, tmp_path):
    answer = command(
        "simulate", mowers, "--sequence=best", "--window=85", "--json", "-o", tmp_path / "out.xlsx"
    ).json
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [cell.value for cell in book["Launch order"]["C"]][-10:] == answer["sequence"]
    assert "the level order" in " ".join(str(cell.value) for cell in book["Launch order"]["B"])
    assert "Unfinished work (s)" in [cell.value for cell in book["Simulation"]["B"]]
    assert_all_is_printed(tmp_path / "out.xlsx")


def test_a_confidence_on_a_conveyor_counts_only_the_finished_units(mowers):
    fixed = command("balance", mowers, "--window=70", "--json").json
    sure = command("balance", mowers, "--window=70", "--sequence=best", "--confidence=95%", "--json").json
    assert fixed["simulation"]["chance_of_target"] == 0 and len(sure["stations"]) > len(fixed["stations"])
    assert (sure["simulation"]["unfinished_share"], sure["simulation"]["chance_of_target"]) == (0, 1)
