import pytest

from alb_xl.model.result_marker import marker
from alb_xl.reading.grid import SheetLayout
from tests.reading.support import HEADER, LINE, ROWS, changed, errors, line_of, quietly, read, sheet, warnings


@pytest.mark.parametrize(
    ("headers", "unit"),
    [
        ("ID|Name|Duration|Depends on", None),
        ("  TASK  NO.|work_element|StandardTime_sec|PRECEDED BY", "s"),
        ("Sl. No|Operation|SMV|Immediate\npredecessor(s)", "min"),
        ("Op #|Activity|Cycle time [TMU]|Preceding tasks", "tmu"),
        ("#|Task|Seconds|Must follow", "s"),
        ("Nr.|Tätigkeit|Vorgabezeit in Min.|Vorgaenger", "min"),
        ("AG|Benennung|Fügezeit [h]|Direkte Vorganger", "h"),
        ("N°|Tâche|Durée (mn)|Tâches antérieures", "min"),
        ("Tache|Designation|Temps (s)|Predecesseurs", "s"),
        ("Nº|Descripción|Tiempo estándar (seg)|Precedencia", "s"),
        ("Tarefa|Descrição|Duração (minutos)|Predecessoras", "min"),
        ("İŞLEM NO|İŞLEM ADI|SÜRE (SN)|ÖNCÜL İŞLER", "s"),
        ("No|Elemen Kerja|Waktu Baku (detik)|Elemen Pendahulu", "s"),
        ("工序号|工序名称|作业时间（秒）|紧前工序", "s"),
        ("編號|作業內容|標準工時/分鐘|前置作業", "min"),
        ("작업번호|작업내용|소요시간(초)|선행작업", "s"),
        ("Step|Name|Time per unit (min)|Preceding", "min"),
        ("Xyz|Abc|Time, min|Pred.", "min"),
    ],
)
def test_headers(headers, unit):
    study = read([headers.split("|"), *ROWS])
    assert quietly(study) == LINE
    assert (study.time_unit, study.tasks[0].name) == (unit, "Set frame")


def test_columns_in_any_order_at_any_offset_under_titles():
    titles = [["Door line time study"], ["Takt time", 60, "Shift time", 8], ["Date", "3 May"], []]
    study = read(sheet(titles + [row[::-1] for row in (HEADER, *ROWS)], top=70, left=30))
    assert quietly(study) == LINE
    assert study.table.cells == "AE75:AH80"


def test_a_block_of_figures_above_is_not_the_table():
    assert (
        quietly(read([["Product", "Process", "Cycle time"], ["Door", "Assembly", 60], [], HEADER, *ROWS]))
        == LINE
    )


def test_tables_beside_and_below_are_left_alone():
    beside = [["Station", "Time"], [1, 38.75], [2, 40], [], [], []]
    rows = [[*left, None, *right] for left, right in zip([HEADER, *ROWS], beside, strict=True)]
    below = [[], ["Station", "Operator", "Wage"], [1, "first", 18], [2, "second", 19]]
    assert quietly(read(rows + below)) == LINE


def test_an_empty_column_within_the_table():
    assert quietly(read([[row[0], row[1], None, row[2], None, row[3]] for row in (HEADER, *ROWS)])) == LINE


@pytest.mark.parametrize(
    "header",
    [
        [["Task", "Description", "Time", "Predecessors"], [None, None, "(min)", None]],
        [["Task", "Description", "Time", "Predecessors"], ["no.", None, "min", "IDs"]],
        [["Task", "Description", "Standard", "Immediate"], [None, None, "time (min)", "predecessors"]],
        [["Work", None, "Figures", None], ["ID", "Name", "Time (min)", "Predecessors"]],
        [["Task", None, "Time (min)", "Predecessors"], ["No", "Description", None, None]],
    ],
)
def test_two_row_headers(header):
    study = read(header + ROWS)
    assert quietly(study) == LINE
    assert study.time_unit == "min"


def test_observations_under_one_merged_header_are_not_a_task():
    header = [["Task", "Description", "Observations", None, "Std time", "Predecessors"], [None, None, 1, 2]]
    assert quietly(read(header + [[a, b, c, c, c, d] for a, b, c, d in ROWS])) == LINE


def test_a_first_task_without_a_time_is_not_taken_for_a_header():
    assert "Line!C2: Task 1 has no time" in errors(read(changed(0, 2, None)))
    assert "Task S has no time" in errors(read([HEADER, ["S", "Time", None], ["H", "Pack", 3, "S"]]))


def test_two_like_tables_need_a_choice():
    sheets = sheet([HEADER, *ROWS], "Left"), sheet(changed(0, 2, 99), "Right")
    assert "Left and Right" in errors(read(*sheets))
    assert quietly(read(*sheets, sheet="left")) == LINE
    assert "Choose from Left or Right" in errors(read(*sheets, sheet="Middle"))


def test_two_tables_on_one_sheet_are_chosen_by_a_cell():
    rows = [[*left, None, *right] for left, right in zip(changed(0, 2, 99), [HEADER, *ROWS], strict=True)]
    assert "Line!A1 and Line!F1" in errors(read(rows))
    assert quietly(read(rows, sheet="Line!F1")) == LINE


def test_the_table_with_links_wins_and_the_other_is_named():
    study = read(sheet([row[:3] for row in changed(0, 2, 99)], "Old"), sheet([HEADER, *ROWS]))
    assert line_of(study) == LINE
    assert "Old also lists times" in warnings(study)


def test_hidden_sheets_and_our_results_are_not_task_tables():
    stale = sheet(changed(0, 2, 99), "Old", hidden=True)
    result = sheet([[marker("Balance")], *changed(0, 2, 98)], "Renamed")
    assert quietly(read(stale, result, [HEADER, *ROWS])) == LINE
    assert "hidden sheet: Old" in errors(read(stale, result))
    assert line_of(read(stale, sheet="Old"))["1"] == (99, "")


def test_unknown_headers_are_shown_and_can_be_named():
    rows = [["Lavoro", "Cosa", "Quanto", "Dopo"], *ROWS]
    assert '"Quanto"' in errors(read(rows))
    assert quietly(read(rows, time_column="quanto", predecessor_column="Dopo")) == LINE
    assert quietly(read(rows, id_column="A", time_column="C", predecessor_column="d")) == LINE
    assert 'There is no column "Prima"' in errors(read(rows, time_column="C", predecessor_column="Prima"))


def test_a_table_without_headers_does_not_lose_its_first_task():
    assert line_of(read(ROWS, time_column="C")) == LINE


def with_column(header, values):
    return [[*HEADER, header], *([*row, value] for row, value in zip(ROWS, values, strict=True))]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Time (min)", [0.19, 0.33, 0.12, 0.52, 0.15]),
        ("Total time", [11.5, 31.5, 38.75, 69.75, 78.75]),
        ("Takt time", [60] * 5),
        ("Time variance", [1, 2, 3, 2, 1]),
        ("% of time", [15, 25, 9, 40, 11]),
        ("Timed by", ["x"] * 5),
        ("Old time", [None] * 5),
        ("No. of predecessors", [0, 1, 1, 2, 1]),
        ("Next review", ["May"] * 5),
        ("Previous station", [1, 1, 2, 2, 3]),
        ("Tool(s)", [1, 2, 2, 2, 1]),
    ],
)
def test_columns_that_are_no_rivals(header, values):
    assert quietly(read(with_column(header, values))) == LINE


def test_time_columns_that_disagree():
    rows = with_column("Duration", [1, 2, 3, 4, 5])
    assert 'C "Time (s)" and E "Duration"' in errors(read(rows))
    assert quietly(read(rows, time_column="Time")) == LINE
    study = read(sheet(rows, layout=SheetLayout(hidden_columns={4})))
    assert line_of(study) == LINE
    assert "(hidden)" in warnings(study)


def test_standard_time_wins_over_observed_and_says_so():
    study = read([["Task", "Observed time", "Standard time", "Predecessors"], [1, 10, 12], [2, 5, 9, 1]])
    assert line_of(study) == {"1": (12, ""), "2": (9, "1")}
    assert "Observed time" in warnings(study)
