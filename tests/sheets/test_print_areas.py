"""Whatever a sheet shows is printed."""

from itertools import product

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from alb_xl.sheets.inputs.templates import TEMPLATES
from tests.released.interface import command
from tests.sheets.invented_results import assorted_results, write

JOBS = {
    "balance": ["balance"],
    "simulate": ["simulate", "--variation=0.2"],
    "sweep": ["sweep"],
}


def assert_all_is_printed(path):
    for sheet in openpyxl.load_workbook(path):
        if not sheet.print_area:
            continue
        area = CellRange(sheet.print_area.rpartition("!")[2])
        hidden = {n for d in sheet.column_dimensions.values() if d.hidden for n in range(d.min, d.max + 1)}
        shown = [
            (cell.row, cell.column)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "") and cell.column not in hidden
        ]
        shown += [(chart.anchor.to.row, chart.anchor.to.col) for chart in sheet._charts]
        outside = [at for at in shown if at[0] > area.max_row or at[1] > area.max_col]
        assert not outside, (sheet.title, sheet.print_area, outside[:3])


@pytest.mark.parametrize(
    ("template", "job"),
    [*product([name for name in TEMPLATES if name not in ("blank", "sewing")], JOBS), ("sewing", "balance")],
)
def test_the_sheets_of_each_command(tmp_path, template, job):
    command("new", study := tmp_path / "study.xlsx", "--template", template)
    name, *options = JOBS[job]
    assert command(name, study, *options, "--time-limit=2", "-o", tmp_path / "out.xlsx").status == 0
    assert_all_is_printed(tmp_path / "out.xlsx")


def test_the_sheets_of_unusual_results(tmp_path):
    for result in assorted_results().values():
        write(tmp_path / "result.xlsx", result)
        assert_all_is_printed(tmp_path / "result.xlsx")
