"""Every kind of workbook that alb-xl writes, and the add-in, against the Open XML schemas.

Excel offers to repair a file that breaks them, while LibreOffice and openpyxl read it without a word.
"""

import zipfile
from pathlib import Path

import pytest
from openxml_audit import FileFormat, OpenXmlValidator

from alb_xl import balance
from alb_xl.cli.main import run
from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.study import read_study
from alb_xl.sheets.check_page import add_check_sheet
from alb_xl.sheets.inputs.templates import TEMPLATES
from alb_xl.sheets.results.pages import add_result_sheets
from alb_xl.sheets.saving import save_workbook

EXAMPLES = [name for name in TEMPLATES if name != "blank"]
SHIPPED = sorted((Path(__file__).parent.parent / "workbook_templates").glob("*.xlsx"))
SMALL_LINE = "ID,Description,Time (s),Predecessors\nA,<Base> & 李,6,\nB,=Motor,4,A\nC,Fan,7,A\nD,Lid,3,B C\n"
COMMANDS = {
    **{f"results of {name}": f"balance {name}.xlsx --time-limit 2" for name in EXAMPLES},
    "U-line": "balance example.xlsx --layout u --time-limit 2",
    "published method": "balance line.csv --cycle 10 --method gah1",
    "what-if": "sweep example.xlsx --stations 5-7 --time-limit 2",
    "what-if of targets": "sweep example.xlsx --target 400-600:100 --time-limit 2",
    "simulation": "simulate example.xlsx --variation 20% --buffers 1 --time-limit 2",
    "conveyor": "simulate mixed-models.xlsx --window 75 --sequence best --time-limit 2",
    "comparison": "compare line.csv --cycle 10 --method rpw,gah1 --seeds 2 --workers 1",
    "experiment": "compare --tasks 8,10 --method rpw,comsoal --seeds 2 --workers 1",
}


@pytest.fixture(scope="module")
def faults():
    validator = OpenXmlValidator(FileFormat.OFFICE_2016)  # the oldest Excel that alb-xl supports
    return lambda path: [str(error) for error in validator.validate(path).errors]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "line.csv").write_text(SMALL_LINE, encoding="utf-8")


def template(name):
    assert run(["new", f"{name}.xlsx", "--template", name]) == 0
    return f"{name}.xlsx"


@pytest.mark.parametrize("name", TEMPLATES)
def test_templates(faults, name):
    assert faults(template(name)) == []


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_templates_in_the_repository(faults, path):
    assert faults(path) == []


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_what_commands_write(faults, command):
    words = command.split()
    if words[1].endswith(".xlsx"):
        template(words[1].removesuffix(".xlsx"))
    assert run([*words, "-o", "out.xlsx"]) == 0
    assert faults("out.xlsx") == []


def test_the_check_sheet(faults):
    Path("wrong.csv").write_text(SMALL_LINE + "E,Test,soon,Z\n", encoding="utf-8")
    study = read_study(Path("wrong.csv"), ReadingOptions())
    assert study.problems
    save_workbook("out.xlsx", lambda book: add_check_sheet(book, study, study.problems))
    assert faults("out.xlsx") == []


def test_a_result_without_a_balance(faults):
    study = read_study(Path("line.csv"), ReadingOptions())
    result = balance(study.line(), 10, stations=1)
    assert not result.stations
    save_workbook("out.xlsx", lambda book: add_result_sheets(book, study, result))
    assert faults("out.xlsx") == []


def test_the_add_in(faults):
    assert run(["install", "--to", "."]) == 0
    assert faults("alb-xl.xlam") == []


def test_the_check_finds_a_fault(faults):
    with zipfile.ZipFile(template("blank")) as good, zipfile.ZipFile("bad.xlsx", "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b"<sheetData>", b"<sheetData><cell/>"))
    assert faults("bad.xlsx")
