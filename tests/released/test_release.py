"""What has been released keeps working. Add to this folder, but never change or renew what it holds.

format-1/ holds workbooks that a released alb-xl wrote, and meanings.json what it read in them. In
hand-edited.xlsx task 3 was moved. clicked.xlsx holds the sheets of the add-in's Balance and Check buttons.
LibreOffice saved those two.
"""

import importlib
import json
import shutil
import warnings
from pathlib import Path
from unittest import mock

import openpyxl
import pytest

import alb_xl
from tests.excel import engines
from tests.excel.conftest import desk, excel, office  # noqa: F401
from tests.released import interface
from tests.released.interface import command

WORKBOOKS = Path(__file__).with_name("format-1")
MEANINGS = json.loads((WORKBOOKS / "meanings.json").read_text(encoding="utf-8"))
GAH = "population=9 iterations=9 subpopulation=0.5 mutation=0.1"
METHODS = {
    **dict.fromkeys(["auto", "rpw", "lcr", "kilbridge-wester"], ""),
    **dict.fromkeys(["gah1", "gah2", "gah3", "gah4"], GAH),
    "partitioned": "population=100 generations=10 crossover=0.25 mutation=0.01 "
    "selection=roulette tournament_size=2 elites=1",
    "u-ga": "population=100 generations=200 objective=f1 idle_weight=0.5",
    "dpa": "population=50 iterations=500 mutation=0.05 dpc=0.01 warm_up=0 "
    "cooling=0.95 temperature=1000 temperature_floor=0.01",
    "comsoal": "trials=1000",
}


def test_nothing_is_removed_from_the_interface_or_changed(tmp_path):
    released, today = interface.recorded(), interface.facts(tmp_path)
    assert sorted(released - today) == []
    callables = {fact.partition("() ")[0] for fact in released}
    newly_needed = [fact for fact in today - released if interface.NEEDED in fact]
    assert [fact for fact in newly_needed if fact.partition("() ")[0] in callables] == []


@pytest.mark.parametrize("method", METHODS)
def test_a_method_keeps_its_name_and_parameters(method):
    parameters = [f"--parameter={each}" for each in METHODS[method].split()]
    assert command("check", WORKBOOKS / "example.xlsx", "--method", method, *parameters).status == 0


@pytest.mark.parametrize(
    "template", ["blank", "example", "rebalancing", "mixed-models", "time-study", "skills"]
)
def test_a_template_keeps_its_name(template, tmp_path):
    assert command("new", tmp_path / "new.xlsx", "--template", template).status == 0
    assert {"Study", "Tasks"} <= set(openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames)


@pytest.mark.parametrize("name", sorted(path.name for path in WORKBOOKS.glob("*.xlsx")))
def test_a_workbook_holds_the_same_line(name):
    expected = MEANINGS["lines"][MEANINGS["workbooks"][name]["line"]]
    with warnings.catch_warnings(action="error", category=UserWarning):
        line = alb_xl.read_line(WORKBOOKS / name)
    tasks = [[getattr(task, field) for field in expected["fields"]] for task in line.tasks]
    assert json.loads(json.dumps(tasks)) == expected["tasks"]
    assert (line.time_unit, {model.name: model.demand for model in line.models}) == ("s", expected["models"])


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, options) for name, meaning in MEANINGS["workbooks"].items() for options in meaning["answers"]],
)
def test_a_workbook_gets_the_same_answer(name, options):
    """Only what is proved is held, since another line may be as good."""
    expected = MEANINGS["workbooks"][name]["answers"][options]
    result = command("balance", WORKBOOKS / name, *options.split(), "--time-limit=120", "--json").json
    line = {
        each["name"]: " ".join(sorted(each["tasks"] + each["return_tasks"])) for each in result["stations"]
    }
    found = {**result, **result["metrics"], "moves": len(result["moves"]), "line": line}
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("name", ["parallel-balanced.xlsx", "rebalanced.xlsx", "u-line-balanced.xlsx"])
def test_a_fingerprint_still_lets_an_untouched_output_be_replaced(name, tmp_path):
    output = shutil.copyfile(WORKBOOKS / name, tmp_path / name)
    assert command("balance", WORKBOOKS / "clicked.xlsx", "-o", output).status == 0
    assert [task.id for task in alb_xl.read_line(output).tasks] == list("ABCDE")


def test_an_edited_output_is_still_kept(tmp_path):
    output = shutil.copyfile(WORKBOOKS / "hand-edited.xlsx", tmp_path / "out.xlsx")
    assert command("balance", WORKBOOKS / "clicked.xlsx", "-o", output).status == 2
    assert output.read_bytes() == (WORKBOOKS / "hand-edited.xlsx").read_bytes()


def test_a_marked_sheet_is_never_taken_for_the_task_table(tmp_path):
    book = openpyxl.load_workbook(WORKBOOKS / "rebalanced.xlsx", data_only=True)
    del book["Study"], book["Tasks"]
    for number, sheet in enumerate(book):
        sheet.title = f"Renamed {number}"
    book.save(tmp_path / "results.xlsx")
    assert command("check", tmp_path / "results.xlsx", "--json").json.get("tasks", []) == []


@pytest.fixture
def clicked(desk):  # noqa: F811
    """Its `click` calls alb_xl.excel.ribbon.press just as an installed add-in does."""
    shutil.copyfile(WORKBOOKS / "clicked.xlsx", desk.folder / "clicked.xlsx")
    desk.open("clicked.xlsx")
    return desk


def test_the_add_ins_stamps_still_let_untouched_sheets_be_replaced(clicked):
    stamp = clicked.cell("Balance", "A1").String
    clicked.click("balance")
    assert clicked.cell("Balance", "A1").String != stamp
    assert not {"Balance 2", "Check"} & set(clicked.names)


def test_the_add_ins_stamps_still_keep_edited_sheets(clicked):
    stamp = clicked.cell("Balance", "A1").String
    clicked.cell("Stations", "AZ9").String = "wear gloves"
    clicked.click("balance")
    assert clicked.cell("Balance", "A1").String == stamp and "Balance 2" in clicked.names


@pytest.mark.parametrize(
    ("button", "sheet"),
    [
        ("check", "Check"),
        ("rebalance", "Moves"),
        ("what_if", "What-if"),
        ("compare", "Compare"),
        ("simulate", "Simulation"),
    ],
)
def test_an_installed_add_ins_button_still_writes_its_sheet(clicked, button, sheet):
    clicked.document.Sheets.removeByName("Check")
    clicked.click(button)
    assert any(name.startswith(sheet) for name in clicked.names)


@pytest.mark.parametrize("button", ["new_study", "self_test"])
def test_an_installed_add_ins_button_still_opens_a_workbook(clicked, button):
    with mock.patch.object(type(clicked.excel.Workbooks), "Add", side_effect=RuntimeError) as add:
        clicked.click(button)
    assert add.called


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("ALB_TAKT", (1000.0, 8.0, 30.0, 2.0, 0.5), 27),
        ("ALB_OUTPUT", (30.0, 8.0, 30.0, 2.0, 0.85), 1530),
        ("ALB_MIN_STATIONS", (((4.0, 5.0, 6.0),), 7.0), 3),
        ("ALB_EFFICIENCY", (((8.0, 10.0),), 12.0), 0.75),
        ("ALB_SMOOTHNESS", (((7.0, 6.0, 10.0),),), 5),
        (
            "ALB_BALANCE",
            ((("A",), ("B",)), ((7.0,), (6.0,)), ((None,), ("A",)), 10.0, None, "straight", "rpw", 1.0),
            [[1, 1], [2, 2]],
        ),
    ],
)
def test_an_installed_add_ins_function_still_answers(name, values, expected):
    """It sends a value for each argument that it knows of, and then their number formats."""
    importlib.import_module("alb_xl.excel.udfs")
    server = engines.udf_server()
    with engines.on_windows(mock.Mock()):
        answer = server.CallUDF("alb_xl.excel.udfs", name, (*values, ("General",) * len(values)))
    assert ([list(row[:2]) for row in answer] if name == "ALB_BALANCE" else answer) == expected
