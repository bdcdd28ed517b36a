"""Skills, sides, several people and changeovers."""

from fractions import Fraction

import pytest

from alb_xl.model.settings import ReadingOptions
from alb_xl.reading.study import read_study
from alb_xl.sheets.inputs.pages import add_input_sheets
from alb_xl.sheets.saving import save_workbook
from tests.reading.support import (
    HEADER,
    LINE,
    ROWS,
    errors,
    line_of,
    quietly,
    read,
    read_bytes,
    sheet,
    warnings,
)

TASKS = [
    ["ID", "Description", "Time (s)", "Predecessors", "Machine"],
    ["H", "Cut", 20, None, "Saw"],
    ["I", "Glue", 40, "H"],
    ["J", "Trim", 10, "I", "Saw"],
    ["T", "Sew", 30, "J", "Lockstitch"],
]
LEVELS = [["Level", "Meaning", "Efficiency"], [2, "expert", "125%"], [1, "learner", 80], [0, "untrained", 0]]
IDS = ["H", "I", "J", "T"]


def across(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def crew(study):
    assert not study.problems + faults_of(study), (study.problems, study.dormant_problems)
    return {each.name: dict(each.times) for each in study.operators}


def faults_of(study, name="operators"):
    return study.dormant_problems.get(name, ())


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize(
    "labels", [IDS, ["Cut", "glue", "Trim", "Sew"], ["H Cut", "I - Glue", "J: Trim", "Task T"]]
)
@pytest.mark.parametrize(
    ("sam", "max_", "more"),
    [
        ([2, 1, 0, None], ["-", 2, 1, 1], [sheet(LEVELS, "Levels")]),
        (["125%", "80%", "0%", None], [None, "125%", "80%", "80%"], []),
        ([125, 80, 0, None], [None, 125, 80, 80], []),
        ([16, 50, "Inf", None], ["n/a", 32, "12,5", 37.5], []),
    ],
)
def test_a_matrix_as_people_keep_it(is_turned, labels, sam, max_, more):
    rows = [["Name", *labels], ["Sam", *sam], ["Max", *max_]]
    study = read(
        TASKS, sheet([["Who can do what"], [], *(across(rows) if is_turned else rows)], "Skill matrix"), *more
    )
    assert crew(study) == {"Sam": {"H": 16, "I": 50}, "Max": {"I": 32, "J": 12.5, "T": 37.5}}
    assert [task.predecessors for task in study.tasks] == [(), ("H",), ("I",), ("J",)]


def test_ticks_absence_and_stations_on_a_sheet_of_any_name_or_under_the_tasks():
    rows = [
        ["Operator", "Absent", "Station", *IDS, "Total"],
        ["Ana", None, 1, "x", "✓", None, None, 2],
        ["Ben", "yes", None, None, 1, 0, "Y", 2],
        ["Total", None, None, 1, 2, 0, 1],
    ]
    for study in (read(TASKS, sheet(rows, "Sheet2")), read([*TASKS, [], *rows])):
        assert crew(study) == {"Ana": {"H": 20, "I": 40}, "Ben": {"I": 40, "T": 30}}
        assert [(each.absent, each.current_station) for each in study.operators] == [
            (False, "1"),
            (True, None),
        ]
        assert not study.warnings


def test_tasks_down_the_rows_with_their_descriptions_and_times():
    rows = [["No", "Description", "Std time", "Ana", "Ben"], *([*row[:3], "x", None] for row in ROWS)]
    study = read([HEADER, *ROWS], sheet(rows, "Skills"))
    assert quietly(study) == LINE
    assert crew(study) == {"Ana": {task: time for task, (time, _) in LINE.items()}, "Ben": {}}


def test_people_in_columns_of_the_task_table():
    rows = [
        [*row, *more]
        for row, more in zip([HEADER, *ROWS], [["Ana", "Ben"], ["x", "x"], *[["x", None]] * 4], strict=True)
    ]
    assert {name: len(times) for name, times in crew(read(rows, skills=True)).items()} == {"Ana": 5, "Ben": 1}
    assert not read(rows).operators


def test_a_matrix_against_machine_types():
    rows = [
        ["No", "Operator", "Saw", "Lockstitch", "Overlock"],
        [1, "Ana", "50%", None, "90%"],
        [2, "Ben", None, "100%"],
    ]
    study = read(TASKS, sheet(rows, "Crew"))
    assert crew(study) == {"Ana": {"H": 40, "J": 20, "I": 40}, "Ben": {"T": 30, "I": 40}}
    assert "anyone may do it" in warnings(study)


def test_a_least_level():
    tasks = [
        [*row[:4], least]
        for row, least in zip(
            [*TASKS[:1], *(r + [None] for r in TASKS[1:])], ["Minimum level", 2, 1, None, None], strict=True
        )
    ]
    matrix = [["Operator", *IDS], ["Ana", 1, 1, 1, 0], [], *LEVELS]
    study = read(tasks, sheet(matrix, "Operators"))
    assert crew(study) == {"Ana": {"I": 50, "J": 12.5}}
    assert list(study.levels.items()) == [("0", 0), ("1", Fraction(4, 5)), ("2", Fraction(5, 4))]


def test_levels_or_times_are_asked_about_once_the_matrix_is_used():
    matrix = sheet([["Operator", *IDS], ["Ana", 3, 1, 2, 4]], "Operators")
    assert len(read(TASKS, matrix).line().tasks) == 4
    assert "may be levels or times" in str(read(TASKS, matrix, skills=True).all_problems(needs_goal=False)[0])
    assert crew(read(TASKS, matrix, matrix="times"))["Ana"]["I"] == 1
    assert "Level and Speed" in str(faults_of(read(TASKS, matrix, matrix="levels"))[0])


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["Operator", *IDS, "Q"], ["Ana", 1, 1, 1, 1, 1]], "F1"),
        ([["Operator", *IDS], ["Ana", 1, 1, 7, 1]], "D2"),
        ([["Operator", "Absent", *IDS], ["Ana", "perhaps", 1, 1, 1, 1]], "B2"),
        ([["Operator", *IDS], ["Ana", 1, 1, 1, 1], ["ana", 1, 1, 1, 1]], "A3"),
    ],
)
def test_faults_of_the_matrix_name_their_cell(rows, cell):
    study = read(TASKS, sheet(rows, "Operators"), sheet(LEVELS, "Levels"), skills=True)
    assert [str(each.place) for each in study.all_problems(needs_goal=False)] == [f"Operators!{cell}"]


def test_a_sheet_called_operators_may_hold_the_tasks():
    assert (
        len(
            line_of(
                read(sheet([row[:3] for row in (HEADER, *ROWS)], "Operators"), sheet([["Notes"]], "Info"))
            )
        )
        == 5
    )


def test_sides_and_people():
    more = [["Side", "Workers"], ["L", 2], ["rechts", None], ["E", 1], ["左侧", "-"], [None, "3"]]
    rows = [[*row, *cells] for row, cells in zip([HEADER, *ROWS], more, strict=True)]
    assert [(task.side, task.people) for task in read(rows).tasks] == [
        ("L", 2),
        ("R", 1),
        (None, 1),
        ("L", 1),
        (None, 3),
    ]
    rows[2][4:] = ["front", 1.5]
    study = read(rows)
    assert line_of(study) == LINE and study.tasks[1].notes == {"Side": "front", "Workers": "1.5"}
    assert [each.place.cell for each in study.warnings] == ["E1", "F1"]
    assert [faults_of(study, name)[0].place.cell for name in ("side", "people")] == ["E3", "F3"]


def test_a_list_of_changeovers_is_no_list_of_links():
    rows = [["From task", "To task", "Changeover (min)", "Return"], [3, 2, 0.5, None], [1, 1, None, 4]]
    for study in (read([HEADER, *ROWS], sheet(rows, "More")), read([HEADER, *ROWS, [], *rows])):
        assert quietly(study) == LINE
        assert (study.changeovers, study.returns) == ({("3", "2"): 30}, {("1", "1"): 4})
    assert "More!B4: A changeover names" in errors(read([HEADER, *ROWS], sheet([*rows, [1, 9, 2]], "More")))
    assert read([HEADER, *ROWS], sheet([["From", "To", "Time"], [1, 2, 3]], "Setup times")).changeovers == {
        ("1", "2"): 3
    }


def test_a_matrix_of_changeovers():
    square = [[None, *IDS], ["H", "-", 1, 0, 0], ["I", 1, "-", 1, None], ["J", None, None, "-", 1], ["T"]]
    study = read(
        TASKS, sheet([*square, [], ["Return to the next unit"], *square[:4], ["T", 3]], "Changeovers")
    )
    assert not study.problems + study.warnings
    assert {pair: time for pair, time in study.changeovers.items() if time} == dict.fromkeys(
        [("H", "I"), ("I", "H"), ("I", "J"), ("J", "T")], 1
    )
    assert study.returns[("T", "H")] == 3
    assert "Changeovers!A5" in errors(read(TASKS, sheet([*square[:4], ["Q", 2]], "Changeovers")))


def test_changeovers_between_machines_hold_for_their_tasks():
    study = read(TASKS, sheet([["From", "To", "Setup"], ["Saw", "Lockstitch", 6]], "Other"))
    assert study.changeovers == {("H", "T"): 6, ("J", "T"): 6}
    assert "name no task" in warnings(
        read(TASKS, sheet([["From", "To", "Setup"], ["Red", "Blue", 600]], "Other"))
    )


def test_all_of_it_reads_back_from_our_own_workbook(tmp_path):
    matrix = sheet(
        [["Operator", "Absent", *IDS], ["Ana", "x", 1, 2, 0, None], ["Ben", None, 2, 2, 1, 1]], "Skills"
    )
    changes = sheet([["From", "To", "Changeover"], ["I", "J", 2]], "Changes")
    study = read(TASKS, matrix, sheet(LEVELS, "Levels"), changes)
    save_workbook(tmp_path / "own.xlsx", lambda book: add_input_sheets(book, study))
    again = read_study(tmp_path / "own.xlsx", ReadingOptions())
    assert not again.problems + again.warnings
    for name in ("tasks", "operators", "levels", "changeovers", "returns"):
        assert getattr(again, name) == getattr(study, name)


def test_the_research_formats(tmp_path):
    alb = "<task times>\n1 4\n2 5\n<task directions>\n1 L\n2 E\n"
    alb += "<setup times forward>\n1,2:3\n<setup times backward>\n2,2:1\n<end>"
    study = read_bytes(tmp_path, alb, "a.txt")
    assert ([task.side for task in study.tasks], study.changeovers, study.returns) == (
        ["L", None],
        {("1", "2"): 3},
        {("2", "2"): 1},
    )
    assert "line 8" in errors(read_bytes(tmp_path, alb.replace("1,2:", "1,7:"), "a.alb"))
    study = read_bytes(tmp_path, "3\r\n7 Inf\r\n5 4\r\nInf 9\r\n1 3\r\n", "1")
    assert quietly(study) == {"1": (7, ""), "2": (4, ""), "3": (9, "1")}
    assert crew(study) == {"Op 1": {"1": 7, "2": 5}, "Op 2": {"2": 4, "3": 9}} and study.uses_skills
