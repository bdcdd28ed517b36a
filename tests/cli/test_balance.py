from pathlib import Path

import openpyxl
import pytest

from alb_xl.model.progress import COMPILING, Progress


def files():
    return sorted(path.name for path in Path().iterdir())


def without_seconds(result):
    return {key: value for key, value in result.items() if key != "seconds"}


def test_summary_and_workbook(alb_xl):
    before = Path("line.csv").read_bytes()
    done = alb_xl("balance line.csv --target 2880 --shift-time 8h")
    lines = [" ".join(line.split()) for line in done.out.splitlines()]
    assert done.status == 0
    assert {"Stations 3", "Output per day 2,880 (target 2,880)", "Wrote line-balanced.xlsx"} <= set(lines)
    assert {"Balance", "Stations", "Study", "Tasks"} <= set(
        openpyxl.load_workbook("line-balanced.xlsx", read_only=True).sheetnames
    )
    assert Path("line.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("options", "goal"),
    [
        ("--cycle 0.25min", "fewest-stations"),
        ("--stations 2 --layout u --seed 4", "shortest-cycle"),
        ("--stations 2-4 --no-polish", "highest-efficiency"),
        ("--stations 4 --target 2,100 --shift-time 7:20 --breaks 20 --shifts 2 --oee 85", "feasibility"),
        ("--cycle 11 --method comsoal --parameter trials=5 --time-limit 1min", "fewest-stations"),
    ],
)
def test_an_output_balances_again_to_the_same_result(alb_xl, options, goal):
    first = alb_xl(f"balance line.csv {options} --json -o out.xlsx")
    again = alb_xl("balance out.xlsx --json")
    assert (first.status, first.json["goal"]) == (0, goal)
    assert without_seconds(again.json) == without_seconds(first.json)
    assert files() == ["line.csv", "out.xlsx"]


def test_an_option_replaces_the_workbooks_goal(alb_xl):
    alb_xl("balance line.csv --cycle 10 -o out.xlsx")
    result = alb_xl("balance out.xlsx --stations 1 --json").json
    assert (result["goal"], result["cycle_time"]) == ("shortest-cycle", 30)


def test_the_default_name_never_costs_a_file(alb_xl):
    for _ in range(2):
        alb_xl("balance line.csv --cycle 10")
    assert files() == ["line-balanced.xlsx", "line.csv"]
    assert "line-balanced-2.xlsx" in alb_xl("balance line-balanced.xlsx").out
    Path("line-balanced.xlsx").write_text("edited")
    assert "line-balanced-2.xlsx" in alb_xl("balance line.csv --cycle 10").out
    assert Path("line-balanced.xlsx").read_text() == "edited"


def test_an_unusable_output_is_refused_before_the_search(alb_xl, monkeypatch):
    monkeypatch.setattr("alb_xl.studies.balancing.solve", None)
    Path("mine.xlsx").write_text("mine")
    done = alb_xl("balance line.csv --cycle 10 -o mine.xlsx")
    assert (done.status, Path("mine.xlsx").read_text()) == (2, "mine")
    assert "not replaced" in done.err


def test_an_impossible_request_exits_with_1_and_writes_nothing(alb_xl):
    done = alb_xl("balance line.csv --cycle 10 --stations 2")
    assert (done.status, files()) == (1, ["line.csv"])
    assert "Impossible" in done.out and "Wrote" not in done.out
    assert alb_xl("balance line.csv --cycle 10 --stations 2 --json").json["status"] == "infeasible"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("line.csv", "no goal"),
        ("line.csv --cycle 8", "Task E"),
        ("line.csv --cycle nan", "cycle time"),
        ("line.csv --stations 5-2", "range"),
        ("line.csv --stations 99999999999999999999", "number of stations"),
        ("line.csv --target 100", "shift time"),
        ("line.csv --cycle 10 --method best", "no method"),
        ("line.csv --cycle 10 --parameter population=9", "no parameter"),
        ("line.csv --cycle 10 --unit days", "time unit"),
        ("line.csv --cycel 10", "--cycle"),
        ("missing.csv --cycle 10", "missing.csv"),
        ("line.csv --active", "no FILE"),
        ("", "FILE"),
    ],
)
def test_bad_input_exits_with_2_and_is_still_one_json_object(alb_xl, arguments, words):
    done = alb_xl(f"balance {arguments} --json")
    assert (done.status, done.json["status"]) == (2, "error")
    assert words in done.json["problems"][0]["message"] and words in done.err


def test_what_the_reader_assumed_is_passed_on(alb_xl):
    Path("plain.csv").write_text("Task,Time\nA,1\nB,2\n")
    warning = alb_xl("balance plain.csv --cycle 3 --json").json["warnings"][0]
    assert f"Warning: {warning}" in alb_xl("balance plain.csv --cycle 3").err


def test_progress_and_the_compile_go_to_stderr(alb_xl, monkeypatch):
    from alb_xl.solve.solver import solve

    def slow_solve(line, request, report):
        for progress in [
            *(Progress(0, 10, "", compiling=True, compiled=share) for share in (None, 0.5, 1)),
            *(Progress(s, 10, "4 stations") for s in (0.3, 2, 3)),
        ]:
            report(progress)
        return solve(line, request)

    monkeypatch.setattr("alb_xl.studies.balancing.solve", slow_solve)
    done = alb_xl("balance line.csv --cycle 10 --json")
    assert done.err.splitlines() == [COMPILING, "Searching, 2 s of at most 10: 4 stations"]
    assert done.json["status"] == "optimal"


def test_active_hands_the_options_to_the_open_workbook(alb_xl, monkeypatch):
    from alb_xl.reading.study import read_study
    from alb_xl.solve.solver import solve

    def balance_active(settings, options, report):
        return solve(*read_study("line.csv", options).with_settings(settings).ready())

    monkeypatch.setattr("alb_xl.excel.active.balance_active", balance_active)
    assert alb_xl("balance --active --stations 2 --json").json["metrics"]["stations"] == 2
    assert files() == ["line.csv"]


def test_the_json_lists_each_stations_tasks_in_the_order_of_work(alb_xl):
    def legs(options):
        stations = alb_xl(f"balance line.csv {options} --json").json["stations"]
        return [(each["tasks"], each["return_tasks"], each["load"]) for each in stations]

    assert legs("--cycle 10") == [(["A", "B"], [], 10), (["C", "D"], [], 10), (["E"], [], 10)]
    Path("line.csv").write_text("ID,Time (s),Predecessors\nC,5,B\nB,10,A\nA,5,\n")
    assert legs("--cycle 10 --layout u")[0] == (["A"], ["C"], 10)
    assert legs("--cycle 20") == [(["A", "B", "C"], [], 20)]


@pytest.mark.parametrize("name", ["balance", "sweep", "compare --method rpw --seeds 1"])
@pytest.mark.parametrize("output", ["a.xlsx", "folder/../a.xlsx"])
def test_the_input_is_never_the_output(alb_xl, name, output):
    """The input is an untouched workbook of ours, which any other input's result may replace."""
    Path("folder").mkdir()
    assert alb_xl("balance line.csv --cycle 10 -o a.xlsx").status == 0
    before = Path("a.xlsx").read_bytes()
    assert alb_xl(f"{name} a.xlsx --cycle 15 -o {output}").status == 2
    assert Path("a.xlsx").read_bytes() == before
