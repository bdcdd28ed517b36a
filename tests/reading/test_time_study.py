"""From readings and factors to standard times. The expected values are worked out by hand."""

from datetime import datetime, time
from fractions import Fraction

import pytest

from alb_xl.reading.grid import SheetLayout
from tests.reading.support import errors, read, read_bytes, sheet, warnings


def study_of(headers, *rows, above=(), formats=None, **options):
    tasks = [[f"E{number}", "-", *row] for number, row in enumerate(rows, 1)]
    return read(sheet([*above, ["No", "Predecessors", *headers], *tasks], formats=formats), **options)


def times(study):
    assert not study.problems, errors(study)
    return [round(task.time, 9) for task in study.tasks]


@pytest.mark.parametrize(
    "headers",
    [
        ["Reading 1", "Reading 2", "Reading 3"],
        ["Obs. 1 (s)", "Obs. 2 (s)", "Obs. 3 (s)"],
        ["Cycle 1", "Cycle 2", "Cycle 3"],
        ["1st reading", "2nd reading", "3rd reading"],
        ["T1", "T2", "T3"],
        ["Time 1", "Time 2", "Time 3"],
        ["Observed time 1", "Observed time 2", "Observed time 3"],
        ["Observations", None, None],
        ["Observed time (s)", None, None],
        ["Messung 1", "Messung 2", "Messung 3"],
        ["第1次", "第2次", "第3次"],
        ["Замер №1", "Замер №2", "Замер №3"],
        [1, 2, 3],
    ],
)
def test_readings_with_gaps(headers):
    study = study_of(headers, [20, 21, 19], [10, None, 11], ["x", 30, 31], ["-", 8, 8])
    assert times(study) == [20, 10.5, 30.5, 8]
    assert study.tasks[0].deviation == 1 and not study.tasks[0].notes


@pytest.mark.parametrize(
    "cell", ["19, 20, 21", "19;21;20", "21 20 19", "19,5; 20,5", "19.5,20.5", "19/21", "19,20,21"]
)
def test_several_readings_in_one_cell(cell):
    assert times(study_of(["Readings (s)"], [cell], [7])) == [20, 7]


def test_a_form_with_its_own_sums():
    rows = [
        [
            "No",
            "Element",
            "Cycles (min)",
            None,
            None,
            None,
            None,
            "Rating",
            "Normal time",
            "Allowance",
            "Standard time",
        ],
        [None, None, 1, 2, 3, "Total", "Average"],
        [1, "Load", 0.50, 0.51, 0.49, 1.5, 0.5, 110, 0.55, "15%", 0.63],
        [2, "Bolt", 1.00, 1.02, 0.98, 3.0, 1.0, 90, 0.9, "15%", 1.04],
        [None, "Total", 1.5, 1.53, 1.47, None, 1.5, None, 1.45, None, 1.67],
    ]
    study = read(rows, independent=True)
    assert (times(study), study.time_unit, warnings(study)) == ([0.63, 1.04], "min", "")
    assert study.tasks[0].timing.standard_time == Fraction("0.6325")
    assert times(read([row[:10] for row in rows], independent=True)) == [0.6325, 1.035]
    rows[2][10] = 0.73
    assert "task 1 has 0.73 instead of 0.6325" in warnings(read(rows))


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [("Rating", each, 22) for each in (110, "110%", "110 %", 1.1, "1,1", "+0.1")]
    + [("Allowance", each, 23) for each in (15, "15%", 0.15, 1.15)]
    + [("Allowance %", 1.5, 20.3), ("PF&D (%)", 15, 23), ("Allowance (s)", 4, 24), ("Rating factor", 0.9, 18)]
    + [("Frequency", each, 1) for each in ("1/20", "1 in 20", "1:20", "5%", 0.05)]
    + [("Freq.", "x3", 60), ("Frequency %", 25, 5), ("Pieces per cycle", 4, 5), ("Frequency", 0, 0)],
)
def test_factors_as_people_write_them(header, cell, expected):
    study = study_of(["Observed time (s)", header], [20, cell], [7, None])
    assert (times(study), warnings(study)) == ([expected, 7], "")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Rating", 1100),
        ("Allowance", -5),
        ("Frequency", datetime(2025, 1, 20)),
        ("Pieces", 0),
        ("Rating", "good"),
        ("Frequency", "often"),
    ],
)
def test_a_factor_that_cannot_be_meant(header, cell):
    assert errors(study_of(["Observed time", header], [20, cell], [9, 1])).startswith("Line!D2")


def test_a_rating_of_something_else():
    study = study_of(["Time", "Rating"], [20, 1], [9, 4], [5, 3], [5, 5])
    assert times(study) == [20, 9, 5, 5] and "not applied" in warnings(study)


def test_several_allowances_add_up_and_a_merged_one_holds_for_all():
    assert times(study_of(["Observed time", "Personal allowance", "Fatigue allowance"], [20, 5, 10])) == [23]
    rows = [["No", "Observed time", "Allowance"], [1, 20, 10], [2, 10]]
    assert times(read(sheet(rows, layout=SheetLayout(merged=[(1, 2, 2, 2)])))) == [22, 11]


@pytest.mark.parametrize(
    "above",
    [
        [["Rating", "110%"], ["Allowance %", None, 10]],
        [["Rating: 110, allowance: 10%"]],
        [["Rating", "Allowance"], [1.1, 0.1], []],
    ],
)
def test_factors_above_the_table(above):
    study = study_of(["Observed time"], [100], [50], above=above)
    assert times(study) == [121, 60.5]
    assert "rating of 110% was applied" in warnings(study)
    assert times(study_of(["Standard time"], [100], [50], above=above)) == [100, 50]


def test_factors_for_the_whole_study_fill_the_gaps():
    study = study_of(["Observed time", "Rating"], [100, 90], [100], rating="120%", allowance=0.1)
    assert (times(study), warnings(study)) == ([99, 132], "")
    assert times(study_of(["Normal time", "Rating"], [100, 90], allowance=0.1)) == [110]
    assert "not applied" in warnings(study_of(["Standard time"], [100], rating=1.2))


def test_a_time_that_may_or_may_not_include_a_factor():
    study = study_of(["Time", "Frequency"], [4, 6])
    assert times(study) == [24] and "may or may not include" in warnings(study)
    for headers in (["Standard time", "Frequency"], ["Time", "Pieces"]):
        study = study_of(headers, [4, 6])
        assert times(study) == [4] and "not multiplied" in warnings(study)


@pytest.mark.parametrize(
    "headers", [["Time", "Frequency", "Total time"], ["Std time", "Freq", "Total"], ["Time", "Qty", "Total"]]
)
def test_a_total_that_multiplies_the_time_out(headers):
    assert times(study_of(headers, [4, 6, 24], [5, 1, 5], [3, 2, 6])) == [24, 5, 6]


def test_a_plain_time_beside_readings_is_their_mean_or_the_result():
    for plain in (20, 22):
        study = study_of(["Obs 1", "Obs 2", "Rating", "Time"], [20, 20, 110, plain])
        assert (times(study), warnings(study)) == ([22], "")


def test_a_frequency_that_counts_the_readings():
    assert times(study_of(["Obs 1", "Obs 2", "Obs 3", "Frequency"], [5, 5, 5, 3], [9, 9, None, 2])) == [5, 9]


CYCLES = ["Cycle 1", "Cycle 2", "Cycle 3"]


def test_a_watch_that_runs_through_all_cycles():
    rows = [[10, 70, 133], [30, 90, None], [60, 120, 183]]
    study = study_of(CYCLES, *rows)
    assert times(study) == [11, 20, 30] and "running watch" in warnings(study)
    averaged = [[*row, sum(filter(None, row)) / len(list(filter(None, row)))] for row in rows]
    assert times(study_of([*CYCLES, "Standard time"], *averaged)) == [11, 20, 30]
    clock = [[time(8, *divmod(each, 60)) if each else None for each in row] for row in rows]
    assert times(study_of(CYCLES, *clock)) == [11.5, 20, 30]


def test_a_slip_in_a_running_watch_is_named():
    rows = [[10, 110, 210], [30, 130, 230], [60, 106, 260], [100, 200, 300]]
    assert errors(study_of(CYCLES, *rows)).startswith("Line!D4")


def test_a_watch_that_runs_along_each_row():
    assert times(study_of(CYCLES, [10, 21, 30], [20, 41, 63])) == [10, 21]


def test_a_watch_that_may_start_again_each_cycle_is_asked_about():
    rows = [[10, 11, 9], [30, 31, 29], [45, 46, 44], [70, 71, 69]]
    assert '"running"' in errors(study_of(CYCLES, *rows))
    assert times(study_of(["Cycle 1 running", *CYCLES[1:]], *rows)) == [10, 20, 15, 25]
    assert times(study_of(["Cycle 1 (snapback)", *CYCLES[1:]], *rows)) == [10, 30, 45, 70]


def test_a_far_reading_is_named_and_kept():
    study = study_of([f"Obs {n}" for n in range(1, 6)], [10, 11, 9, 40, 10], [9, 12, 10, 13, 11])
    assert times(study) == [16, 11]
    assert [each.place.cell for each in study.warnings if "far from" in each.message] == ["F2"]


def test_too_few_readings():
    # (1.96 x 2 / (0.05 x 20)) squared is 15.4.
    assert "task E1 has 3 and needs 16." in warnings(study_of(CYCLES, [20, 18, 22], [10, 10.1, 9.9]))


@pytest.mark.parametrize(
    "headers",
    [
        ["Manual", "Auto", "Walk"],
        ["Manual time (s)", "Machine time (s)", "Walking time (s)"],
        ["Man", "Machine", "Walk"],
        ["手作業", "自動送り", "歩行"],
        ["Handzeit", "Maschinenzeit", "Wegzeit"],
    ],
)
@pytest.mark.parametrize("total", [[], ["Total time"], ["Time"]])
def test_manual_machine_and_walking_time(headers, total):
    rows = [[14, None, 2, 16], [27, 45, 3, 75], [None, None, 4, 4]]
    study = study_of([*headers, *total], *(row[: 3 + len(total)] for row in rows))
    assert [(t.time, t.walk_time, t.machine_time, t.machine) for t in study.tasks] == [
        (16, 2, 0, None),
        (30, 3, 45, None),
        (4, 4, 0, None),
    ]
    assert not study.problems + study.warnings


def test_machine_time_is_neither_rated_nor_given_an_allowance():
    (task,) = study_of(
        ["Manual", "Auto", "Walk", "Rating", "Allowance", "Pieces"], [18, 40, 2, 110, 10, 2]
    ).tasks
    assert (task.time, task.walk_time, task.machine_time) == (12.1, 1.21, 20)


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Walk (m)", 4), ("Walk (steps)", 4), ("Automatic", 1), ("Man", 2), ("Length (m)", 3)],
)
def test_distances_ticks_and_counts_are_no_times(header, cell):
    study = study_of(["Time (s)", header], [10, cell], [8, cell])
    assert [(task.time, task.walk_time, task.machine_time) for task in study.tasks] == [(10, 0, 0), (8, 0, 0)]
    assert ("only as a note" in warnings(study)) == bool(study.warnings) == (header in ("Automatic", "Man"))


def test_a_walk_beside_a_plain_time():
    study = study_of(["Time", "Walk (s)"], [10, 2], [8, None])
    assert times(study) == [10, 8] and "taken to include" in warnings(study)
    assert times(study_of(["Time", "Walk (s)"], [10, 2], [3, 5])) == [12, 8]


@pytest.mark.parametrize("header", ["Category", "Work type", "Xyz", "VA/NVA"])
def test_categories_in_words(header):
    words = ["VA", "Value-added", "ENVA", "Necessary non-value added", "NVA", "Waste", "浪费", None]
    study = study_of(["Time", header], *([5, word] for word in words))
    assert [task.category for task in study.tasks] == ["va", "va", "nnva", "nnva", "nva", "nva", "nva", None]
    assert not study.warnings


def test_other_categories_are_notes():
    study = study_of(["Time", "Category"], [5, "Electrical"], [5, "Trim"])
    assert (study.tasks[0].category, list(study.tasks[0].notes.values())) == (None, ["Electrical"])
    assert '"Vaa?x"' in warnings(study_of(["Time", "Category"], [5, "VA"], [5, "Vaa?x"]))


def test_a_column_for_each_category():
    study = study_of(["VA (s)", "NNVA (s)", "NVA (s)"], [6, 3, 1], [None, 4, None])
    assert [task.time_by_category for task in study.tasks] == [{"va": 6, "nnva": 3, "nva": 1}, {"nnva": 4}]
    assert [t.category for t in study_of(["Time", "VA", "NVA"], [5, "x", None], [6, None, "x"]).tasks] == [
        "va",
        "nva",
    ]
    assert study_of(["Time", "VA time"], [10, 6], [4, 4]).tasks[0].time_by_category == {"va": 6, "nva": 4}
    assert study_of(["VA", "NVA", "Walk"], [6, 1, 2]).tasks[0].time_by_category == {"va": 6, "nva": 3}
    assert "do not add up" in warnings(study_of(["Time", "VA", "NVA"], [10, 6, 6]))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Std dev", 2),
        ("σ (s)", "2"),
        ("Standard deviation (min)", 2 / 60),
        ("Variance", 4),
        ("CV %", 10),
        ("Variation", 0.1),
        ("Std dev", "10%"),
    ],
)
def test_deviations(header, cell):
    study = study_of(["Time (s)", header], [20, cell], [5, None])
    assert [task.deviation for task in study.tasks] == [pytest.approx(2), None]
    assert not study.warnings


@pytest.mark.parametrize("header", ["Std dev", "Variance", "CV %"])
def test_a_negative_deviation(header):
    assert "D2: Task E1 has a negative deviation" in errors(study_of(["Time", header], [20, -1], [5, 1]))


def test_remarks_under_observations_are_no_readings(tmp_path):
    study = read_bytes(tmp_path, "Tarea;Tiempo;Precedencia;Observaciones\nA;4,5;;2 tornillos\nB;3;A;\n")
    assert (times(study), warnings(study)) == ([4.5, 3], "")


@pytest.mark.parametrize("number_format", ["Standard", "Estándar", "G/通用格式"])
def test_a_format_in_another_language_is_no_clock(number_format):
    assert times(study_of(["Time"], [12], formats={2: number_format})) == [12]


def test_a_row_for_each_cycle():
    rows = [
        ["Cycle", "Pick", "Fit", "Test"],
        [1, 5.1, 12, 20],
        [2, 4.9, 12.4, 19],
        [3, 5, 11.6, 21],
        ["Rating", 100, 110, 90],
    ]
    study = read(rows)
    assert (times(study), study.tasks[1].name) == ([5, 13.2, 18], "Fit")


def test_a_row_for_each_reading():
    rows = [
        ["Element", "Cycle no", "Time (s)"],
        ["Pick", 1, 5],
        ["Fit", 1, 12],
        ["Pick", 2, 6],
        ["Fit", 2, 11],
    ]
    study = read(rows)
    assert (times(study), study.time_unit) == ([5.5, 11.5], "s")
    assert not any("not read" in each.message for each in study.warnings)
