"""A table that reads well as it stands keeps its reading, whatever its other columns look like."""

import pytest

from tests.reading.support import (
    HEADER,
    LINE,
    ROWS,
    errors,
    line_of,
    quietly,
    read,
    sheet,
    warnings,
    with_notes_named,
)

TIMES = [row[2] for row in ROWS]
KNOWN_HEADERS = {"R1", "Man", "Labor", "Deviation", "Variation", "VA", "Required"}


def table(columns, time="Time (s)"):
    header = [*HEADER[:2], time, HEADER[3], *columns]
    return [header, *([*row, *more] for row, *more in zip(ROWS, *columns.values(), strict=True))]


@pytest.mark.parametrize("time", ["Time (s)", "Standard time", "SMV", "Observed time"])
@pytest.mark.parametrize(
    "columns",
    [
        {"Strain": [7, 6, 8, 9, 7], "Scrap": [0] * 5},
        {"Screws": [12, 0, 14, 0, 16], "Clips": [0, 13, 0, 12, 0]},
        {"Station 1": [11.5, 20, None, None, None], "Station 2": [None, None, 7.25, 31, 9]},
        {"Station 1": [1, 1, None, None, None], "Station 2": [None, None, 1, 1, 1]},
        {"Station cost": [40, None, None, 55, None]},
        {"R1": [1, 2, 1, 4, 1], "R2": [3, 5, 2, 4, 1], "R3": [1, 2, 1, 4, 1]},
        {"Man": [1, 2, 1, 1, 2]},
        {"Labor": [3.5, 5.2, 1.7, 8, 2]},
        {"Deviation": [-2, 2, 1, 0, -1]},
        {"Variation": ["-5%", "4%", "1%", "-1%", "2%"]},
        {"VA": ["80%"] * 5, "NVA": ["20%"] * 5},
        {"Required": [4, 2, 6, 2, 2]},
        {"Frequency (Hz)": [None, 500, None, 600, None]},
        {"Allowance (mm)": [0.1, 0.2, 0.5, 0.1, 0.1], "Deviation (mm)": [0.1] * 5},
    ],
)
def test_other_numbers_change_no_task(columns, time):
    study = read(table(columns, time))
    assert with_notes_named(study) == LINE
    assert bool(study.warnings) == bool(columns.keys() & KNOWN_HEADERS)
    assert not any(task.current_station or task.allowed_stations or task.deviation for task in study.tasks)
    assert not any(task.category_times for task in study.tasks)


def test_a_full_column_of_times_is_no_station():
    rows = [[row[1], row[2], 0, 0] for row in ROWS]
    rows[3][2] = 7
    study = read([["Task", "Fitting time (s)", "Defects", "Rework"], *rows])
    assert [(task.time, task.current_station) for task in study.tasks] == [(time, None) for time in TIMES]


def test_models_are_no_stations():
    rows = [[row[1], *((row[2], 0) if row[0] % 2 else (0, row[2]))] for row in ROWS]
    assert "If they are models" in errors(read([["Task", "Model A (s)", "Model B (s)"], *rows]))


def test_rows_with_different_links_are_no_readings_of_one_task():
    rows = table({"Round": [1, 1, 2, 2, 3]})
    for row in rows[1:]:
        row[1] = "Screw" if row[0] % 2 else "Clip"
    assert quietly(read(rows)) == LINE


def test_ticks_under_manual_are_no_times():
    ticks = {"Manual": [1, 0, 1, 0, 1], "Auto": [0, 1, 0, 1, 0]}
    study = read(table(ticks))
    assert line_of(study) == LINE and 'E "Manual" and F "Auto" are kept only as a note' in warnings(study)
    study = read(table({"Manual": ticks["Manual"], "Walk": [2] * 5, "Machine": [101] * 5}))
    assert (study.tasks[0].machine, study.tasks[0].machine_time) == ("101", 0)


def test_a_total_counts_the_parts_of_a_unit_and_not_a_lot():
    def with_total(quantities):
        totals = [time * many for time, many in zip(TIMES, quantities, strict=True)]
        return read(table({"Qty": quantities, "Total": totals}))

    study = with_total([1, 2, 1, 4, 1])
    assert (study.tasks[1].time, study.time_unit, len(study.warnings)) == (40, "s", 1)
    assert quietly(with_total([50, 20, 50, 20, 50])) == LINE


@pytest.mark.parametrize(
    ("header", "values"),
    [("Frequency per car", [1, 6, 1, 1, 2]), ("Operator rating", [110, 90, 95, 100, 90])],
)
def test_a_factor_that_is_left_out_is_named(header, values):
    study = read(table({header: values}, "Observed time"))
    assert line_of(study) == LINE
    assert f'not multiplied by E "{header}"' in warnings(study)


def test_a_plain_task_list_is_not_about_people_whatever_its_sheet_is_called():
    tasks = sheet([row[:3] for row in (HEADER, *ROWS)], "Training line")
    figures = sheet([["Item", "Time"], ["Takt", 60], ["Work", 78.75]], "Summary")
    assert "There are 2 task tables" in errors(read(tasks, figures))


@pytest.mark.parametrize(("minutes", "is_named"), [(30, True), (0.1, False)])
def test_changeovers_that_are_too_long_for_one_unit_are_named(minutes, is_named):
    changeovers = sheet([["From", "To", "Changeover (min)"], [1, 2, minutes], [2, 1, minutes]], "Products")
    assert ("between products" in warnings(read([HEADER, *ROWS], changeovers))) == is_named


@pytest.mark.parametrize("basic", [[19.2, 33, 30], [0.32, 0.55, 0.5]])
def test_the_steps_to_a_sam_may_be_seconds_or_minutes(basic):
    header = ["Operation", "Cycle time (sec)", "Rating", "Basic time", "Allowance", "SAM", "Predecessors"]
    columns = (["Join", "Hem", "Trim"], [24, 30, 30], [80, 110, 100], basic, [20] * 3, [0.384, 0.66, 0.6])
    study = read([header, *map(list, zip(*columns, strict=True))])
    assert [time for time, _ in quietly(study).values()] == [0.384, 0.66, 0.6]
