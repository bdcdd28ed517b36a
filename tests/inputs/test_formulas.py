"""The Study sheet's formulas, as LibreOffice recalculates them."""

from dataclasses import replace

import openpyxl
import pytest

from alb_xl.model.settings import Settings
from alb_xl.model.study_form import FIGURE_LABELS, INPUT_LABELS
from alb_xl.reading.study import read_study
from alb_xl.sheets.inputs.pages import add_input_sheets
from alb_xl.sheets.inputs.templates import TEMPLATES, save_template
from alb_xl.sheets.saving import save_workbook
from tests.libreoffice import used_cells


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.xlsx"


def study_rows(document):
    return used_cells(document.Sheets.getByName("Study"))


def figures(document):
    document.calculateAll()
    values = {row[0]: row[1] for row in study_rows(document)}
    return [values[label] for label in FIGURE_LABELS.values()]


def type_in(document, **typed):
    """As a person types, so that 8:00 becomes a clock time and 85% a percentage."""
    labels = [row[0] for row in study_rows(document)]
    for name, text in typed.items():
        cell = document.Sheets.getByName("Study").getCellByPosition(1, labels.index(INPUT_LABELS[name]))
        cell.setPropertyValue("FormulaLocal", text)


def assert_stored_values_recalculate(office, path):
    stored = openpyxl.load_workbook(path, data_only=True)["Study"].values
    with office.document(path) as document:
        document.calculateAll()
        for row, before in zip(study_rows(document), stored, strict=True):
            assert list(row) == pytest.approx(["" if value is None else value for value in before])


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_stores_what_its_formulas_give(office, path, name):
    save_template(name, path)
    assert_stored_values_recalculate(office, path)


@pytest.mark.parametrize(
    "settings",
    [
        Settings(cycle="1h", method="partitioned"),
        Settings(stations=4, shift_time="45min"),
        Settings(target=7, shift_time="7:20", breaks=20, shifts=2, oee="85%"),
    ],
)
def test_an_output_stores_what_its_formulas_give(office, path, settings):
    study = replace(TEMPLATES["example"](), time_unit="min", settings=settings)
    save_workbook(path, lambda book: add_input_sheets(book, study))
    assert_stored_values_recalculate(office, path)


def test_the_figures_and_the_reader_agree_on_what_is_typed(office, path):
    save_template("example", path)
    with office.document(path) as document:
        assert figures(document) == pytest.approx([480, 28.8, 354.4, 13])
        type_in(
            document, shift_time="7:30", breaks="0:30", shifts="2", oee="85%", target="21", unit="minutes"
        )
        assert figures(document) == pytest.approx([714, 34, 354.4, 11])
        type_in(document, stations="6-12")
        office.save_copy(document, path.with_stem("typed"))
    study = read_study(path.with_stem("typed"))
    goal = study.ready()[1].goal
    assert (goal.cycle, goal.min_stations, goal.max_stations, study.warnings) == (34, 6, 12, ())


def test_the_total_work_follows_the_demands(office, path):
    save_template("mixed-models", path)
    with office.document(path) as document:
        document.Sheets.getByName("Models").getCellRangeByName("B2:B4").setDataArray(((0,), (0,), (5,)))
        assert figures(document)[2] == sum(task.model_times[2] for task in TEMPLATES["mixed-models"]().tasks)


@pytest.mark.parametrize("name", ["example", "mixed-models"])
def test_a_time_in_text_empties_the_total_rather_than_falsify_it(office, path, name):
    save_template(name, path)
    with office.document(path) as document:
        document.Sheets.getByName("Tasks").getCellRangeByName("C2").setString("1 min")
        assert figures(document)[2:] == ["", ""]


def test_typed_links_stay_text_in_the_blank_template(office, path):
    save_template("blank", path)
    with office.document(path) as document:
        tasks = document.Sheets.getByName("Tasks")
        for name, typed in {"A300": "1.10", "D300": "1/2"}.items():
            tasks.getCellRangeByName(name).setPropertyValue("FormulaLocal", typed)
            assert tasks.getCellRangeByName(name).getDataArray() == ((typed,),)


@pytest.mark.parametrize(
    ("unit", "typed", "total"),
    [
        ("seconds", ["0:00:45", "0:01:03", "0"], 108),
        ("minutes", ["0:00:45", "0:07:15"], 8),
        ("minutes", ["0.04", "0.03"], 0.07),
        ("hours", ["0.0005", "0.003"], 0.0035),
        ("hours", ["0:00:45", "0:01:04"], ""),
        ("seconds", ["0:00:45", "12"], ""),
        ("minutes", ["1:30", "0:50"], ""),
    ],
)
def test_the_total_of_clock_cells_is_right_or_empty(office, path, unit, typed, total):
    save_template("blank", path)
    with office.document(path) as document:
        type_in(document, unit=unit)
        for row, text in enumerate(typed, 1):
            cell = document.Sheets.getByName("Tasks").getCellByPosition(2, row)
            cell.setPropertyValue("FormulaLocal", text)
        assert figures(document)[2] == pytest.approx(total)


def test_a_standard_time_follows_its_steps_and_the_studys_own_allowance(office, path):
    save_template("time-study", path)
    with office.document(path) as document:
        tasks = document.Sheets.getByName("Tasks")
        headers, row = used_cells(tasks)[0], len(TEMPLATES["time-study"]().tasks) + 1
        before = figures(document)[2]
        typed = {"ID": "X", "Reading 1": "50", "Reading 3": "60", "Rating": "120%", "Frequency": "1/4"}
        for header, text in (typed | {"Pieces": "3", "Walk": "5"}).items():
            tasks.getCellByPosition(headers.index(header), row).setPropertyValue("FormulaLocal", text)
        type_in(document, allowance="10%")
        assert figures(document)[2] - before == pytest.approx((55 + 5) * 1.2 * 1.1 / 4 / 3)
