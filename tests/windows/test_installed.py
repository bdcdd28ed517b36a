"""What the installer leaves on the computer, and that it works."""

import json
import re
import shutil

import openpyxl
import pytest

from alb_xl.excel.addin import build, vba
from alb_xl.solve.compiling import shipped
from alb_xl.version import __version__

UNHURRIED = ("--time-limit", "300")  # the search ends at its proof, however busy the computer is


@pytest.fixture(autouse=True)
def nothing_is_left_to_compile(computer):
    yield
    assert not list(computer.cache.rglob("*.bin"))


def test_the_add_in_is_in_xlstart_though_there_is_no_excel(computer):
    assert list(computer.addin.parent.iterdir()) == [computer.addin]
    python = vba.recorded_python(build.modules_in(computer.addin))
    assert python == computer.wine.windows_path(computer.python)


def test_it_is_among_the_installed_apps(computer):
    listed = computer.listed_app()
    assert (listed["DisplayName"], listed["DisplayVersion"]) == ("alb-xl", __version__)
    assert listed["UninstallString"] == f'"{computer.wine.windows_path(computer.folder / "uninstall.exe")}"'


def test_the_start_menu_opens_an_example_that_balances(computer, documents):
    assert computer.example.name.encode() in (computer.menu / "alb-xl example.lnk").read_bytes()
    ended = computer.alb_xl("balance", computer.example, "-o", "итог.xlsx", cwd=documents)
    assert ended.status == 0, ended.said
    assert (documents / "итог.xlsx").exists()


def test_the_demo_runs_by_the_name_of_the_command(computer, documents):
    ended = computer.wine.run("cmd", "/c", computer.folder / "bin/alb-xl.cmd", "demo", cwd=documents)
    assert ended.status == 0, ended.said
    assert len(openpyxl.load_workbook(documents / "example-balanced.xlsx").sheetnames) > 3


def test_a_rebalance_with_rules(computer, documents):
    computer.alb_xl("new", "rebalancing.xlsx", "--template", "rebalancing", cwd=documents)
    ended = computer.alb_xl("balance", "rebalancing.xlsx", "--target", "520", *UNHURRIED, cwd=documents)
    assert ended.status == 0, ended.said
    assert "6 stations with 5 moves" in ended.said


def test_a_simulation(computer, documents):
    arguments = ("--variation", "20%", "-o", "поток.xlsx")
    ended = computer.alb_xl("simulate", computer.example, *arguments, *UNHURRIED, cwd=documents)
    assert ended.status == 0, ended.said
    assert (documents / "поток.xlsx").exists()


def test_both_sets_of_kernels_give_the_same_lines_and_figures(computer):
    found = [computer.ask("answers.py", variables={shipped.CHOICE: name}) for name in shipped.PROCESSORS]
    assert [each.pop("processor") for each in found] == list(shipped.PROCESSORS)
    assert found[0] == found[1] and len(found[0]) > 10


def test_a_damaged_kernel_is_compiled_again_in_the_users_own_cache(computer, documents):
    whole = {file: file.read_bytes() for file in computer.python.parent.glob("kernels/_tails-*")}
    try:
        for file, content in whole.items():
            file.write_bytes(content[:-1])
        first, second = (computer.alb_xl("demo", cwd=documents) for _ in range(2))
        assert first.status == second.status == 0
        assert "Compiling" in first.said and "Compiling" not in second.said
        assert any(computer.cache.rglob("_tails-*.bin"))
    finally:
        shutil.rmtree(computer.cache / "kernels", ignore_errors=True)
        for file, content in whole.items():
            file.write_bytes(content)


def test_it_uses_only_what_it_brought(computer):
    facts = computer.ask("facts.py")
    assert facts["runtime"] == computer.wine.windows_path(computer.python.parent)
    assert facts["no_site"]
    assert facts["path"].split(";").count(computer.wine.windows_path(computer.folder / "bin")) == 1


def test_doctor_misses_only_what_wine_lacks(computer):
    assert "-m setup_steps doctor".encode("utf-16-le") in (computer.menu / "alb-xl doctor.lnk").read_bytes()
    said = computer.wine.run(computer.python, "-m", "setup_steps", "doctor", typed="\n").said
    mending = re.findall(r"^MEND +(.*)", said, re.MULTILINE)
    assert [line for line in mending if not re.match("Excel: |.*calamine", line)] == [], said
    assert re.search(r"^ok +ortools", said, re.MULTILINE), said
    assert re.search(r"^ok +Add-in", said, re.MULTILINE), said


def test_every_worksheet_function_through_the_real_dll(computer, documents):
    times = [[6.0], [4.0], [7.0], [3.0]]
    ids, predecessors = [["Ä"], ["李"], ["C"], ["D"]], [[None], ["Ä"], ["李"], ["C"]]
    calls = [
        ("ALB_TAKT", [450.0, 8.0, 30.0], 60),
        ("ALB_OUTPUT", [60.0, 8.0, 30.0, 2.0], 900),
        ("ALB_MIN_STATIONS", [times, 9.0], 3),
        ("ALB_EFFICIENCY", [times, 10.0], 0.5),
        ("ALB_SMOOTHNESS", [[[7.0], [4.0], [3.0]]], 5),
        ("ALB_BALANCE", [ids, times, predecessors, 10.0], None),
        ("ALB_MIN_STATIONS", [times, "soon"], None),
    ]
    (documents / "calls.json").write_text(json.dumps([call[:2] for call in calls]))
    found = computer.ask("call_functions.py", documents / "calls.json")
    assert set(found["functions"]) == {name for name, _, _ in calls}
    *numbers, line, refusal = found["answers"]
    assert numbers == [answer for _, _, answer in calls[:5]]
    assert [row[0] for row in line] == [1, 1, 2, 2]
    assert refusal.startswith("#ALB: ") and "soon" in refusal
