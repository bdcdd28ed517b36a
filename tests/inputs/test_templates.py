import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from alb_xl.model.settings import Settings
from alb_xl.model.study import Study
from alb_xl.reading.study import read_study
from alb_xl.sheets.inputs.templates import TEMPLATES, save_template

COMMITTED = Path(__file__).parents[2] / "workbook_templates"


def appearance(path):
    """What a person sees and may type. The bytes also depend on XlsxWriter's version."""
    seen = {}
    stored = openpyxl.load_workbook(path, data_only=True)
    for sheet in openpyxl.load_workbook(path):
        for row in sheet.iter_rows():
            for cell in row:
                style = (cell.number_format, repr(cell.fill.fgColor.rgb), cell.font.b, cell.font.sz)
                seen[sheet.title, cell.coordinate] = (
                    cell.value,
                    stored[sheet.title][cell.coordinate].value,
                    style,
                )
        seen[sheet.title, "rules"] = [repr(rule) for rule in sheet.data_validations.dataValidation]
        seen[sheet.title, "columns"] = [(c.width, c.number_format) for c in sheet.column_dimensions.values()]
    with zipfile.ZipFile(path) as package:
        seen["parts"] = sorted(package.namelist())
        seen["note"] = re.findall(rb"<a:t>(.*?)</a:t>", package.read("xl/drawings/drawing1.xml"))
    return seen


def test_the_folder_holds_every_template_and_no_other():
    assert {path.stem for path in COMMITTED.glob("[!~]*.xlsx")} == set(TEMPLATES)


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_committed_file_is_what_the_code_writes(tmp_path, name):
    save_template(name, tmp_path / "new.xlsx")
    remedy = f"Delete it and run: alb-xl new workbook_templates/{name}.xlsx --template {name}"
    assert appearance(COMMITTED / f"{name}.xlsx") == appearance(tmp_path / "new.xlsx"), remedy


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name != "blank"])
def test_an_example_reads_as_it_was_written(name):
    study, written = read_study(COMMITTED / f"{name}.xlsx"), TEMPLATES[name]()
    ready = Study.ready_to_share if study.settings.shares else Study.ready
    assert (ready(study), study.sharing, study.title) == (ready(written), written.sharing, written.title)
    assert len(study.warnings) == study.line().has_assumed_links


def test_the_blank_template_asks_for_tasks():
    study = read_study(COMMITTED / "blank.xlsx")
    assert study.has_study_sheet and study.settings == Settings()
    assert len(study.problems) == 1 and "task" in study.problems[0].message
