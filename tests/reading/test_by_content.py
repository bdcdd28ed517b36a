"""What a column holds counts as much as its header, and no cell is lost without a word."""

import shlex

import pytest

from alb_xl.reading.rows import kinds as sorting
from tests.reading.support import HEADER, LINE, ROWS, errors, line_of, quietly, read, sheet, warnings

UNLINKED = [row[:3] for row in (HEADER, *ROWS)]


def beside(rows, header, values):
    return [[*row, value] for row, value in zip(rows, [header, *values], strict=True)]


@pytest.mark.parametrize("header", ["Edeltäjät", "Προηγούμενες", "Prior", None])
def test_links_under_any_header(header):
    study = read(beside(UNLINKED, header, [row[3] for row in ROWS]))
    assert line_of(study) == LINE
    assert "as predecessors" in warnings(study)
    study = read(beside(UNLINKED, header, ["2, 3", 4, 4, 5, None]))
    assert line_of(study) == LINE
    assert "as successors" in warnings(study)


def test_precedence_that_names_only_later_rows_lists_successors():
    assert line_of(read(beside(UNLINKED, "Precedence", ["2, 3", 4, 4, 5, None]))) == LINE


@pytest.mark.parametrize(
    "header",
    [
        "Predecessors (immediate)",
        "Predecessor tasks",
        "Tasks preceding",
        "Precedente inmediato",
        "Vorgängern",
        "Poprzednik",
    ],
)
def test_plurals_word_order_and_extra_words(header):
    assert quietly(read(beside(UNLINKED, header, [row[3] for row in ROWS]))) == LINE


@pytest.mark.parametrize(
    "values", [[1, 1, 2, 1, 2], [2, 3, 4, 5, 1], [0.5, 1.2, 2.3, 1.4, 3.1], ["a", "b", "a", None, "c"]]
)
def test_small_numbers_are_no_links(values):
    assert len(read(beside(UNLINKED, "Xyz", values)).warnings) == 1  # about the order of the rows


def test_a_column_in_doubt_is_named():
    assert 'D "Xyz" seems to name other tasks' in warnings(read(beside(UNLINKED, "Xyz", [None, 1, 1, 1, 2])))
    assert 'D "Xyz" seems' in warnings(read(beside(UNLINKED, "Xyz", [4, 1, 1, "2, 3", 4])))
    assert 'E "Xyz" seems' in warnings(read(beside([HEADER, *ROWS], "Xyz", [None, None, 2, None, "1, 3"])))
    assert quietly(read(beside([HEADER, *ROWS], "Xyz", ["2, 3", 4, 4, 5, None]))) == LINE


def test_two_tasks_that_spell_a_word_for_none():
    rows = [
        ["ID", "Time", "Predecessors"],
        ["A", 1, "N/A"],
        ["N", 1],
        ["O", 1],
        ["P", 1, "N,O"],
        ["Q", 1, "N, A"],
    ]
    assert [links for _, links in quietly(read(rows)).values()] == ["", "", "", "N O", "A N"]
    assert "not as task N and A" in warnings(read([*rows, ["R", 1, "P/Q"]]))


@pytest.mark.parametrize(
    ("header", "values", "is_quiet"),
    [
        ("Fixed workstation no.", [None, 2, None, None, 3], True),
        ("固定工位", [None, 2, None, None, 3], True),
        ("Station", [None, 2, None, None, 3], False),
        ("Stanowisko narzucone", [None, 2, None, None, 3], False),
        ("Xyz", [None, "WS2", None, None, "WS3"], False),
    ],
)
def test_stations_for_a_few_tasks_pin_them(header, values, is_quiet):
    study = read(beside([HEADER, *ROWS], header, values))
    assert [task.allowed_stations for task in study.tasks] == [(str(v),) if v else () for v in values]
    assert (header in warnings(study)) != is_quiet


def test_a_few_bare_numbers_are_named_and_stations_in_first_rows_hold_on():
    study = read(beside([HEADER, *ROWS], "Xyz", [None, 2, None, None, 3]))
    assert "may name stations" in warnings(study) and not study.tasks[1].allowed_stations
    study = read(beside([HEADER, *ROWS], "Station", [1, None, 2, None, None]))
    assert [task.current_station for task in study.tasks] == list("11222")


@pytest.mark.parametrize(
    "header", ["P/h", "Target/Hr.", "Output (per hour)", "UPH", "Stück/h", "产能(件/小时)", "Xyz (h)"]
)
def test_outputs_an_hour_are_no_times(header):
    assert quietly(read(beside([HEADER, *ROWS], header, [round(3600 / row[2]) for row in ROWS]))) == LINE


def test_a_plain_time_outranks_a_qualified_one():
    study = read(beside([HEADER, *ROWS], "Setup time", [5, 1, 2, 2, 9]))
    assert line_of(study) == LINE
    assert 'not from E "Setup time"' in warnings(study)
    assert study.tasks[0].notes == {"Note: Setup time": "5"} and not study.tasks[0].amounts


def test_other_columns_travel_with_the_task():
    rows = beside([HEADER, *ROWS], "Tool", ["Gun", None, "=1+1", 7, "Rag"])
    rows = beside(beside(rows, "Strain", [2, "1,5", None, "high", 9]), "Part no", [77, 78, 90, 12, 13])
    study = read(rows)
    assert quietly(study) == LINE
    assert study.tasks[0].notes == {"Tool": "Gun", "Strain": "2", "Part no": "77"}
    assert [task.amounts for task in study.tasks] == [{"Strain": 2}, {"Strain": 1.5}, {}, {}, {"Strain": 9}]


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([[6, "Pack", 4], HEADER, *ROWS], "A1"),
        ([HEADER, [*ROWS[0], None, 6, "Pack", 4], [*ROWS[1], None, 7, "Ship", 5], *ROWS[2:]], "F2"),
        ([HEADER, [*ROWS[0], None, 6, 40], [*ROWS[1], None, 7, 50], *ROWS[2:]], "F2"),
        ([HEADER, *ROWS, [], [None] * 5 + [6, "Pack", 4]], "F8"),
        ([HEADER, *ROWS, [], ["From", "To"], ["6:00", "14:00"], [6, "Pack", 4]], "A10"),
    ],
)
def test_tasks_outside_the_table_are_named(rows, place):
    study = read(rows)
    assert line_of(study) == LINE
    assert [each.place.cell for each in study.warnings] == [place]


def test_the_audit_catches_a_row_that_the_reader_drops(monkeypatch):
    sort = sorting._Sorter._kind
    monkeypatch.setattr(
        sorting._Sorter, "_kind", lambda self, row, at: "note" if at == 4 else sort(self, row, at)
    )
    assert '"5" in row 6 has a time, but was not read' in warnings(read([HEADER, *ROWS]))


def test_the_report_accounts_for_every_row_and_column():
    rows = [
        [*HEADER, "Tool", "Spare"],
        ["Frame"],
        [*ROWS[0], "Gun"],
        *ROWS[1:],
        ["Total", None, 78.75],
        ["Note: video"],
    ]
    columns = read(rows).table.columns
    assert [columns[key] for key in ("notes", "not used", "headings", "totals", "remarks")] == [
        'E "Tool"',
        'F "Spare"',
        "row 2",
        "row 8",
        "row 9",
    ]


def options_offered(study):
    (problem,) = study.problems
    words = shlex.split(problem.remedy[problem.remedy.index("--") :].partition(", or choose")[0])
    return {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}


@pytest.mark.parametrize(
    "sheets",
    [
        [[["Taak", "Wat", "Hoe lang", "Na"], *ROWS]],
        [[["Door line"], [], *ROWS]],
        [
            sheet([["Product", "Cycle time"], ["Door", 60], ["Gate", 70]], "Goal"),
            sheet([["Task", "Name", "Door", "Pred"], *ROWS], "My tasks"),
        ],
    ],
)
def test_the_reading_that_a_refusal_offers_works(sheets):
    assert line_of(read(*sheets, **options_offered(read(*sheets)))) == LINE


def test_a_cause_is_named_once():
    rows = [["ID", "Time", "Predecessors"], *([f"T{n}", 5, f"Step {n - 1}"] for n in range(1, 101))]
    assert ["No cell of C" in each.message for each in read(rows).problems] == [True]
    rows = [["ID", "Time", "Predecessors"], *([f"T{n}", "5 kg", None] for n in range(1, 101))]
    assert errors(read(rows)).count("\n") == 0 and "B3, B4" in errors(read(rows))
