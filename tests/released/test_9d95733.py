"""The workbooks that 9d95733 wrote keep their meaning. meanings.json holds what that release read in them."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest

import alb_xl
from tests.released.interface import command

WORKBOOKS = Path(__file__).with_name("9d95733")
MEANINGS = json.loads((WORKBOOKS / "meanings.json").read_text(encoding="utf-8"))
RESULTS = [name for name, meaning in MEANINGS.items() if "line" in meaning]


def test_every_workbook_has_its_meaning():
    assert MEANINGS.keys() == {path.name for path in WORKBOOKS.glob("*.xlsx")}


@pytest.mark.parametrize("name", MEANINGS)
def test_a_workbook_holds_the_same_study(name):
    expected, read = MEANINGS[name], command("check", WORKBOOKS / name, "--json").json
    assert [[task[field] for field in expected["fields"]] for task in read["tasks"]] == expected["tasks"]
    assert (read["problems"], read["warnings"]) == ([], expected["warnings"])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["skills.xlsx", "skills-balanced.xlsx"])
def test_a_workbook_holds_the_same_crew(name):
    crew = {
        each.name: [each.current_station, {task: str(time) for task, time in each.times.items()}]
        for each in alb_xl.read_line(WORKBOOKS / name).operators
    }
    assert crew == MEANINGS[name]["crew"]


@pytest.mark.parametrize("name", MEANINGS)
def test_a_workbook_gets_the_same_answer(name):
    result = command("balance", WORKBOOKS / name, "--time-limit=120", "--json").json
    found, expected = result | result["metrics"], MEANINGS[name]["answer"]
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("name", RESULTS)
def test_a_balance_sheet_holds_the_same_line(name):
    simulated = command("simulate", WORKBOOKS / name, "--json").json
    found = {key: simulated[key] for key in ("fixed_cycle", "variation", "buffers")}
    found["stations"] = [[each["name"], each["operators"], *each["tasks"]] for each in simulated["stations"]]
    assert found == MEANINGS[name]["line"]


@pytest.mark.parametrize("name", RESULTS)
def test_a_fingerprint_still_lets_an_untouched_output_be_replaced(name, tmp_path):
    output = shutil.copyfile(WORKBOOKS / name, tmp_path / name)
    assert command("balance", WORKBOOKS.with_name("format-1") / "clicked.xlsx", "-o", output).status == 0
    assert [task.id for task in alb_xl.read_line(output).tasks] == list("ABCDE")


def test_the_settings_for_sheets_are_still_read_by_their_labels(tmp_path):
    book = openpyxl.load_workbook(WORKBOOKS / "skills.xlsx")
    cells = {cell.value: cell.offset(column=1) for row in book["Study"] for cell in row}
    typed = {"Leave out the names": "yes", "Paper": "Letter", "Language of the station pages": "Spanish"}
    for label, value in typed.items():
        cells[label].value = value
    book.save(tmp_path / "study.xlsx")
    assert command("balance", tmp_path / "study.xlsx", "-o", tmp_path / "out.xlsx").status == 0
    pages = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["Stations"]
    text = " ".join(str(cell) for row in pages.values for cell in row)
    assert pages.page_setup.paperSize == 1
    assert "Estación" in text and "Operator " in text and "Chen" not in text
