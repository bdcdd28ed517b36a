from datetime import datetime, time, timedelta
from fractions import Fraction

import pytest

from tests.reading.support import errors, read, sheet, warnings


def read_times(header, cells, number_format="General", above=(), **options):
    rows = [
        *above,
        ["ID", header, "Predecessors"],
        *([f"T{n}", cell, "-"] for n, cell in enumerate(cells, 1)),
    ]
    return read(sheet(rows, formats={1: number_format}), **options)


def times(study):
    assert not study.problems, errors(study)
    return [task.time for task in study.tasks], study.time_unit


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        (
            "Time",
            ["12.5", " 3\xa0", ".45", "7.", "+2", "1.5E-01", "１２"],
            ([12.5, 3, 0.45, 7, 2, 0.15, 12], None),
        ),
        ("Time", ["12,5", ",45", "1,250", "1.250,5"], ([12.5, 0.45, 1.25, 1250.5], None)),
        ("Time", ["1,250.5", "1\u202f200", "1'300", "1,000,000"], ([1250.5, 1200, 1300, 1_000_000], None)),
        ("Time", ["1.356", "0.315"], ([1.356, 0.315], None)),
        ("Time", ["12 s", "1.5min", "1 min 30 s", "1'05\"", "100 TMU"], ([12, 90, 90, 65, 3.6], "s")),
        ("Time", ["0,5 dk", "2 dakika", 0], ([0.5, 2, 0], "min")),
        ("Time (min)", [0.5, "45 s", "1:30"], ([0.5, 0.75, 1.5], "min")),
        ("Time", ["1:30", ":45", "0:01:05.5", "75:00", "12:00:10 AM"], ([90, 45, 65.5, 4500, 10], "s")),
        ("Time (min)", ["1:30"], ([90], "s")),
        ("Time (h:mm)", ["1:30"], ([5400], "s")),
        (
            "Time",
            [time(0, 1, 30), timedelta(seconds=2.5), datetime(1899, 12, 30, 0, 0, 7)],
            ([90, 2.5, 7], "s"),
        ),
        ("Min time", [3], ([3], None)),
        ("Time (ms)", [300], ([300], None)),
    ],
)
def test_ways_to_write_a_time(header, cells, expected):
    study = read_times(header, cells)
    assert times(study) == expected
    assert not study.warnings


@pytest.mark.parametrize("number_format", ["mm:ss", "[h]:mm:ss", "[$-F400]h:mm:ss\\ AM/PM", "[s]"])
def test_day_fractions_from_an_open_workbook(number_format):
    study = read_times("Time", [90 / 86400, 12.5 / 86400], number_format)
    assert times(study) == ([90, 12.5], "s")
    assert not study.warnings


def test_a_unit_in_the_number_format():
    assert times(read_times("Time", [1.5], '0.0 "mins";[Red]-0.0')) == ([1.5], "min")


@pytest.mark.parametrize("cell", [time(1, 30), 1.5 / 24])
def test_hours_and_minutes_may_be_typed_minutes_and_seconds(cell):
    study = read_times("Time", [cell], "h:mm")
    assert times(study) == ([5400], "s")
    assert "If you meant 90 s" in warnings(study)
    study = read_times("Time (m:ss)", [cell], "h:mm")
    assert times(study) == ([90], "s")
    assert "as the header says" in warnings(study)


@pytest.mark.parametrize(
    "cell",
    ["10-12", "1/2", "12 kg", "~5", "1:75", True, "-", "1.2.3", 1e300, "nan", datetime(2025, 5, 12), "5%"],
)
def test_what_is_no_time(cell):
    assert errors(read_times("Time (s)", [4, cell])).startswith("Line!B3: The time of task T2 is")


def test_thousands_or_decimals():
    assert "thousands or decimals" in errors(read_times("Time", ["850", "1,250"]))
    assert "thousands or decimals" in errors(read_times("Time", ["850", "1.250"]))
    study = read_times("Time", ["850.5", "1,250"])
    assert times(study) == ([850.5, 1250], None)
    assert "read as 1250" in warnings(study)


def test_a_plain_number_among_times_with_units_needs_one():
    assert "State the unit" in errors(read_times("Time", [12, "1.5 min"]))
    assert times(read_times("Time", [12, "1.5 min"], unit="s")) == ([12, 90], "s")


@pytest.mark.parametrize("header", ["Time (min)", "Time (ms)", "Time (1/100 min)"])
def test_a_given_unit_that_contradicts_the_header(header):
    study = read_times(header, [3], unit="s")
    assert len(study.problems) == 1
    assert "says seconds" in errors(study)


def test_clock_times_convert_exactly_to_a_given_unit():
    assert read_times("Time", ["0:20"], unit="min").tasks[0].exact_time == Fraction(1, 3)


def test_sam_yields_to_a_given_unit_with_a_word():
    study = read_times("SAM", [30], unit="s")
    assert times(study) == ([30], "s")
    assert "suggests minutes" in warnings(study)


def test_a_unit_in_the_title():
    study = read_times("Time", [3], above=[["All times in minutes"], ["Shift time (hours)", 8]])
    assert times(study) == ([3], "min")
    assert warnings(study).startswith("Line!A1")


def test_a_unit_column():
    rows = [["ID", "Time", "Unit", "Predecessors"], ["A", 30, "sec"], ["B", 2, "min"]]
    assert times(read(rows)) == ([30, 120], "s")
