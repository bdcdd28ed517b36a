import os
import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from alb_xl import __version__
from alb_xl.cli.balance import balance
from alb_xl.model.settings import ReadingOptions, Settings


def python(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment)


def test_check_shows_the_reading_and_needs_no_goal(alb_xl):
    done = alb_xl("check line.csv")
    assert done.status == 0
    assert all(words in done.out for words in ("A1:D6", "Time (s)", "30 s", "No problems"))
    report = alb_xl("check line.csv --json").json
    assert list(report) == ["table", "time_unit", "tasks", "problems", "warnings", "columns"]
    lid = {"id": "D", "name": "Lid", "time": 3, "predecessors": ["B", "C"]}
    assert report["tasks"][3].items() >= lid.items()


def test_check_lists_every_problem_in_one_pass(alb_xl):
    Path("bad.csv").write_text("ID,Time,Predecessors\nA,1,Q\nB,-2,A\nC,99,A\n")
    done = alb_xl("check bad.csv --cycle 10 --json")
    assert done.status == 2
    assert {(p["cell"], p["task"]) for p in done.json["problems"]} == {("C2", "A"), ("B3", "B"), ("B4", "C")}


def test_new_never_replaces_a_file(alb_xl):
    assert alb_xl("new").status == 0
    before = Path("study.xlsx").read_bytes()
    assert alb_xl("new study --template example").status == 2
    assert Path("study.xlsx").read_bytes() == before


def test_demo_balances_the_example_template(alb_xl):
    alb_xl("new fridge --template example")
    demo, from_file = alb_xl("demo --json").json, alb_xl("balance fridge.xlsx --json").json
    assert (demo["status"], demo["metrics"]["stations"]) == ("optimal", 13)
    assert demo["stations"] == from_file["stations"]
    assert alb_xl("demo").status == 0 and Path("example-balanced.xlsx").exists()


@pytest.mark.parametrize(("error", "status"), [(ZeroDivisionError("oops"), 3), (KeyboardInterrupt(), 130)])
def test_nothing_ends_in_a_traceback(alb_xl, monkeypatch, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr("alb_xl.reading.study.read_study", fail)
    done = alb_xl("check line.csv --json")
    assert (done.status, done.json["status"]) == (status, "error")
    assert "Traceback" not in done.err


def test_every_setting_has_a_flag_and_the_manual_names_it():
    settings = {each.name for each in (*fields(Settings), *fields(ReadingOptions))} - {"cells"}
    assert settings <= {option.name for option in balance.params}
    manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
    flags = {flag for option in balance.params for flag in option.opts + option.secondary_opts}
    assert flags - {"file"} <= set(re.findall(r"-[-a-z]+", manual))


def test_the_module_runs_as_the_command():
    assert python("-m", "alb_xl", "--version").stdout.decode().strip() == f"alb-xl {__version__}"


def test_help_lists_every_command_without_loading_a_heavy_library():
    done = python("-c", "import sys; from alb_xl.cli.main import run; run(['--help']); print(*sys.modules)")
    words = set(done.stdout.decode().split())
    assert {"balance", "check", "new", "demo", "sweep", "compare", "install", "uninstall", "doctor"} <= words
    assert not words & {"numba", "numpy", "openpyxl", "xlsxwriter", "xlwings", "ortools"}


def test_a_console_that_lacks_a_character_gets_an_escape(tmp_path):
    (tmp_path / "line.csv").write_text("ID,Time,Predecessors\n工序,1,\nB,-1,Ş\n", encoding="utf-8")
    done = python("-m", "alb_xl", "check", str(tmp_path / "line.csv"), PYTHONIOENCODING="cp437")
    assert (done.returncode, done.stderr) == (2, b"")
    assert rb"\u015e" in done.stdout


def test_a_sweep_exits_with_1_only_where_no_row_has_a_line(alb_xl):
    Path("apart.csv").write_text("ID,Time,Predecessors,Apart\nA,1,,x\nB,1,A,x\nC,1,B,x\n")
    none, some = (alb_xl(f"sweep apart.csv --stations {span} --json") for span in ("1-2", "1-3"))
    assert (none.status, [row["status"] for row in none.json["rows"]]) == (1, ["infeasible"] * 2)
    assert (some.status, some.json["rows"][-1]["bottleneck"]) == (0, 1)
