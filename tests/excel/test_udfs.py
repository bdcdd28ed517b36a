"""The worksheet functions, called through xlwings' own UDF server with values as COM gives them."""

import math
import subprocess
import sys
from datetime import datetime
from unittest import mock

import pytest

import alb_xl
from alb_xl.excel import udf_balance
from tests.excel import engines

REF, SPILL = -2146826265, -2146826243


def column(*values):
    return tuple((value,) for value in values)


IDS, TIMES, LINKS = column(*"ABCD"), column(7.0, 6.0, 6.0, 5.0), column(None, "A", "B", "C")


@pytest.fixture
def call():
    def through_the_server(name, *values, formats=()):
        function = next(each for each in sys.modules["alb_xl.excel.udfs"].FUNCTIONS if each.name == name)
        missing = len(function.parameters)
        arguments = (*(*values, *[None] * missing)[:missing], (*formats, *[""] * missing)[:missing])
        return server.CallUDF("alb_xl.excel.udfs", name, arguments)

    server = engines.udf_server()
    with engines.on_windows(mock.Mock()):
        yield through_the_server


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("ALB_TAKT", (1000.0, 8.0), 28.8),
        ("ALB_TAKT", (1000.0, "7h30min", None, 2.0, "85%"), 45.9),
        ("ALB_OUTPUT", (28.8, 8.0), 1000),
        ("ALB_OUTPUT", (29.0, 8.0, 30.0), 931),
        ("ALB_MIN_STATIONS", (((0.1, 0.2),), 0.3), 1),
        ("ALB_MIN_STATIONS", (column(4.0, "5", 6.0, None, ""), 7.0), 3),
        ("ALB_MIN_STATIONS", (7.0, 7.0), 1),
        ("ALB_EFFICIENCY", ((8.0, 10.0, None),), 0.9),
        ("ALB_EFFICIENCY", (column(8.0, 10.0, 0.0), 12.0), 0.5),
        ("ALB_SMOOTHNESS", (column(7.0, 6.0, 10.0),), 5),
    ],
)
def test_figures(call, name, arguments, expected):
    assert call(name, *arguments) == expected


def test_clock_cells_count_as_seconds(call):
    clock = column(30 / 86400, 45 / 86400, 20 / 86400)
    for cycle, cycle_format in [(50.0, "General"), (50 / 86400, "mm:ss"), (50 / 86400, "")]:
        assert call("ALB_MIN_STATIONS", clock, cycle, formats=("mm:ss", cycle_format)) == 2
    assert call("ALB_SMOOTHNESS", clock, formats=["[s]"]) == math.hypot(15, 25)
    assert call("ALB_OUTPUT", 30 / 86400, 1 / 3, 1 / 48, formats=("m:ss", "h:mm", "h:mm")) == 900
    assert "one unit" in call("ALB_MIN_STATIONS", TIMES, 0.001, formats=("0", "mm:ss"))


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("ALB_TAKT", (0.0, 8.0), "target must be a number above zero"),
        ("ALB_TAKT", (100.0, None), "shift_hours is blank"),
        ("ALB_TAKT", (100.0, 8.0, 480.0), "The breaks take the whole shift"),
        ("ALB_TAKT", (100.0, 8.0, 0.0, 1.5), "1.5 shifts"),
        ("ALB_TAKT", (column(100.0, 200.0), 8.0), "target must be a single value"),
        ("ALB_OUTPUT", (0.0, 8.0), "above zero"),
        ("ALB_MIN_STATIONS", (TIMES, 0.0), "cycle must be above zero"),
        ("ALB_MIN_STATIONS", (column(1.0, SPILL), 5.0), "Cell 2 of times holds #SPILL!"),
        ("ALB_MIN_STATIONS", (((1.0, 2.0), (3.0, 4.0)), 5.0), "one row or one column"),
        ("ALB_EFFICIENCY", (column(1.0, None, 2.0),), "Cell 2 of loads is blank"),
        ("ALB_EFFICIENCY", (column(1.0, True),), "not a time"),
        ("ALB_SMOOTHNESS", (column(1.0, -2.0),), "negative"),
        ("ALB_SMOOTHNESS", (None,), "loads is blank"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS), "Give a cycle"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS, 6.0), "Task A takes 7, longer than"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS[:3], 12.0), "one cell for each task"),
        (
            "ALB_BALANCE",
            (IDS, TIMES, column(None, "A", REF, "C"), 12.0),
            "Cell 3 of predecessors holds #REF!",
        ),
        ("ALB_BALANCE", (IDS, TIMES, column(None, "A", "X", "C"), 12.0), "there is no task X"),
        (
            "ALB_BALANCE",
            ((1.0, 2.0, 3.0, 4.0), TIMES, (None, None, 1.2, None), 12.0),
            "task 3 are not plainly",
        ),
        ("ALB_BALANCE", (IDS, TIMES, column("D", "A", "B", "C"), 12.0), "loop"),
        ("ALB_BALANCE", (IDS, column(7.0, None, 6.0, 5.0), LINKS, 12.0), "Task B has no time"),
        ("ALB_BALANCE", (column("A", None, "C", "D"), TIMES, None, 12.0), "Cell 2 of ids is blank"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS, None, datetime(2025, 6, 12)), "has become a date"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS, 12.0, None, "round"), "no layout 'round'"),
        ("ALB_BALANCE", (IDS, TIMES, LINKS, 12.0, 1.0), "Impossible"),
    ],
)
def test_bad_input_gives_a_short_reason(call, name, arguments, reason):
    answer = call(name, *arguments)
    assert answer.startswith("#ALB: ") and reason in answer and len(answer) <= 255 and "--" not in answer


def test_a_u_line_shares_a_station_between_its_ends(call):
    assert call("ALB_BALANCE", IDS, TIMES, LINKS, 12.0, None, "U") == [
        [1, 1, "outbound"],
        [2, 2, "outbound"],
        [2, 3, mock.ANY],
        [1, 4, "return"],
    ]


@pytest.mark.parametrize(
    ("goal", "stations"),
    [
        ((13.0,), [1, 1, 2, 2]),
        ((None, 2.0), [1, 1, 2, 2]),
        ((7.0, 4.0), [1, 2, 3, 4]),
        ((None, "2-4"), [1, 1, 2, 2]),
        ((None, "3-4"), [1, 2, 3, 4]),
        ((13.0, None, "straight", "rpw", 3.0), [1, 1, 2, 2]),
    ],
)
def test_each_goal(call, goal, stations):
    assert [row[0] for row in call("ALB_BALANCE", IDS, TIMES, LINKS, *goal)] == stations


def test_the_method_decides_the_line(call):
    """By weight, 5 and 4 fill the first station, then 3, 3 and 3, and 2 is left. 5 3 2 and 4 3 3 fit two."""
    arguments = (column(*"ABCDEF"), column(5.0, 4.0, 3.0, 3.0, 3.0, 2.0), None, 10.0, None, None)
    assert max(row[0] for row in call("ALB_BALANCE", *arguments, "rpw")) == 3
    assert max(row[0] for row in call("ALB_BALANCE", *arguments)) == 2
    assert "guess" in call("ALB_BALANCE", *arguments, "guess")


def test_the_seed_decides_the_line_as_it_does_in_python(call):
    line = alb_xl.Line([alb_xl.Task(task, 5) for task in "ABCDEFGH"])
    answers = set()
    for seed in range(3):
        arguments = (column(*"ABCDEFGH"), column(*[5.0] * 8), None, 10.0, None, None, "comsoal", float(seed))
        stations = alb_xl.balance(line, 10, method="comsoal", seed=seed).stations
        expected = {task: station.number for station in stations for task in station.tasks}
        answers.add(answer := tuple(row[0] for row in call("ALB_BALANCE", *arguments)))
        assert answer == tuple(expected[task] for task in "ABCDEFGH")
    assert len(answers) > 1


def test_rows_blanks_and_single_cells(call):
    ids, times, links = (
        (3.0, None, 1.0, 2.0, None),
        (5.0, None, 5.0, 5.0, None),
        ("1; 2", None, "-", 1.0, None),
    )
    answer = call("ALB_BALANCE", (ids,), (times,), (links,), 5.0)
    assert [row[:2] for row in answer] == [[3, 3], ["", ""], [1, 1], [2, 2], ["", ""]]
    assert call("ALB_BALANCE", "A", 5.0, None, 5.0) == [1, 1, "outbound"]


def test_the_answer_is_remembered_and_repeats_when_the_work_runs_out(call, monkeypatch):
    ids = column(*map(float, range(1, 121)))
    times = column(*(float(250 + n * n * 37 % 257) for n in range(120)))
    links = column(*(float(n - 6) if n > 6 and n % 3 else None for n in range(120)))
    solved, solve = [], udf_balance.solve
    monkeypatch.setattr(udf_balance, "solve", lambda *given: solved.append(solve(*given)) or solved[-1])
    monkeypatch.setattr(udf_balance, "WORK_LIMIT", 2_000_000)
    first = call("ALB_BALANCE", ids, times, links, 1000.0)
    assert call("ALB_BALANCE", ids, times, links, 1000.0) == first and len(solved) == 1
    udf_balance.assignments.cache_clear()
    assert call("ALB_BALANCE", ids, times, links, 1000.0) == first
    assert [result.stopped_by for result in solved] == ["work-limit"] * 2


def test_the_light_functions_do_not_load_numba():
    code = (
        "import sys; from alb_xl.excel.udfs import *\n"
        "print(ALB_TAKT(1000, 8), ALB_OUTPUT(30, 8), ALB_MIN_STATIONS([4, 5], 5), ALB_EFFICIENCY([4, 5]),"
        " ALB_SMOOTHNESS([4, 5]), 'numba' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["28.8", "960.0", "2.0", "0.9", "1.0", "False"]


def test_a_question_mark_keeps_a_task_after_those_above_it(call):
    rows = call("ALB_BALANCE", [["A"], ["B"], ["C"], ["D"]], [[6], [6], [4], [4]], [["?"]] * 4, 10)
    assert [row[1] for row in rows] == [1, 2, 3, 4] and rows[-1][0] == 3
