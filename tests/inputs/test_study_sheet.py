from dataclasses import fields
from datetime import datetime, time, timedelta
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alb_xl import InputError
from alb_xl.model.settings import ReadingOptions, Settings
from alb_xl.model.study_form import FIGURE_LABELS, FORMAT_LABEL, INPUT_LABELS
from alb_xl.reading.grid import Grid
from alb_xl.reading.study_sheet import read_study_sheet


def form(version=1, **values):
    return [*([label, values.get(name)] for name, label in INPUT_LABELS.items()), [FORMAT_LABEL, version]]


def read(rows, number_format="General", **where):
    return read_study_sheet([Grid.from_rows("Study", rows, number_format=lambda *_: number_format, **where)])


def request(**values):
    sheet = read(form(**values))
    assert not sheet.problems + sheet.warnings
    return sheet.settings.request("s", needs_goal=False)


def cell_of(name):
    return f"B{list(INPUT_LABELS).index(name) + 1}"


def problems_of(sheet):
    try:
        sheet.settings.request("s", needs_goal=False)
    except InputError as error:
        return sheet.problems + error.problems
    return sheet.problems


def test_every_setting_has_a_label():
    names = {each.name for each in (*fields(Settings), *fields(ReadingOptions))}
    assert set(INPUT_LABELS) == names - {"cells"} | {"title"}


@pytest.mark.parametrize("typed", [7.5, "7.5", " 7,5 ", "7:30", "7h30min", time(7, 30), timedelta(hours=7.5)])
def test_shift_time(typed):
    assert request(shift_time=typed).shift.hours == Fraction(15, 2)


@pytest.mark.parametrize("held", [7.5 / 24, 7.5, datetime(1900, 1, 7, 12), timedelta(days=7.5)])
def test_shift_time_in_a_cell_that_excel_gave_a_clock_format(held):
    assert read(form(shift_time=held), "h:mm").settings.shift_time == 7.5


@pytest.mark.parametrize("held", [1.25, timedelta(hours=30)])
def test_breaks_typed_as_30_00_are_not_taken_for_a_minute_and_a_quarter(held):
    assert "30 hours" in read(form(breaks=held), "[h]:mm:ss").problems[0].message


@pytest.mark.parametrize("typed", [30, "30", "30 min", "0:30", time(0, 30)])
def test_breaks(typed):
    assert request(shift_time=8, breaks=typed).shift.break_minutes == 30


@pytest.mark.parametrize("typed", [0.85, 85, "85", "85%", "85 %", "0,85"])
def test_oee(typed):
    assert request(shift_time=8, oee=typed).shift.oee_share == Fraction(85, 100)


@pytest.mark.parametrize("typed", [1200, 1200.0, "1200", "1,200", "1 200", "1'200"])
def test_target(typed):
    assert request(shift_time=8, target=typed).goal.cycle == 24


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ({"cycle": "1.5min"}, "fewest-stations"),
        ({"stations": "8"}, "shortest-cycle"),
        ({"stations": 8, "target": 100, "shift_time": 8}, "feasibility"),
        ({"stations": "6 – 12"}, "highest-efficiency"),
        ({"cycle": 9, "rebalance": "Yes"}, "fewest-moves"),
    ],
)
def test_goals(values, kind):
    assert request(**values).goal.kind == kind


def test_rare_settings():
    found = request(
        layout="U",
        method="DPA",
        parameters="population = 20; mutation=0,1",
        seed="7",
        polish=False,
        max_moves=0,
    )
    assert (found.layout, found.method, found.seed, found.polish) == ("u", "dpa", 7, False)
    assert found.parameters == {"population": 20, "mutation": 0.1}
    assert found.goal.max_moves == 0


def test_reading_options():
    sheet = read(form(unit="Minutes", sheet=2024, time_column="SMV", dash="Range", independent="yes"))
    assert sheet.reading_options == ReadingOptions(
        "min", "2024", time_column="SMV", dash="range", independent=True
    )


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("shift_time", 1 / 3),
        ("shift_time", 480),
        ("breaks", 0.5),
        ("oee", 1.05),
        ("oee", 0),
        ("target", "1.200"),
        ("target", "many"),
        ("target", "#REF!"),
        ("target", True),
        ("stations", datetime(2026, 6, 12)),
        ("stations", 2.5),
        ("cycle", time(1, 30)),
        ("unit", "days"),
        ("polish", "perhaps"),
        ("parameters", "population"),
        ("parameters", "population=20"),
        ("dash", "minus"),
    ],
)
def test_a_doubtful_value_is_refused_at_its_cell(name, typed):
    sheet = read(form(**{"shift_time": 8, name: typed}))
    assert [problem.place.cell for problem in problems_of(sheet)] == [cell_of(name)]


@given(
    st.sampled_from(list(INPUT_LABELS)),
    st.one_of(st.text(), st.floats(), st.integers(), st.booleans(), st.datetimes(), st.timedeltas()),
    st.sampled_from(["General", "h:mm", "0%"]),
)
def test_any_filled_cell_is_used_or_refused(name, typed, number_format):
    sheet = read(form(**{name: typed}), number_format)
    given = vars(sheet.settings) | vars(sheet.reading_options) | {"title": sheet.title or None}
    is_empty = isinstance(typed, str) and not typed.strip()
    assert problems_of(sheet) or given[name] not in (None, {}) or is_empty


def test_inserted_rows_and_columns_do_no_harm():
    rows = [[label.upper() + ":", None, value] for label, value in form(target=100, shift_time=8)]
    rows[2:2] = [[], ["A note of my own"]]
    sheet = read(rows, top=3, left=2)
    assert sheet.settings == Settings(target=100, shift_time=8)
    row = 3 + next(number for number, cells in enumerate(rows, 1) if cells[-1:] == [100])
    assert (sheet.settings.cells["target"].cell, sheet.problems, sheet.warnings) == (f"E{row}", (), ())


def test_a_value_beside_its_cell_is_refused():
    rows = form()
    rows[list(INPUT_LABELS).index("oee")].append(0.8)
    (problem,) = read(rows).problems
    assert problem.remedy == f"Move it to {cell_of('oee')}, or delete it."


def test_a_value_under_a_reworded_label_is_refused():
    rows = form()
    rows[list(INPUT_LABELS).index("breaks")] = ["Breaks (min)", 30]
    (problem,) = read(rows).problems
    assert INPUT_LABELS["breaks"] in problem.remedy


def test_a_row_of_the_users_own_gets_a_warning():
    sheet = read([["Scrap rate", 0.02], *form()])
    assert (sheet.problems, [warning.place.cell for warning in sheet.warnings]) == ((), ["B1"])


def test_a_setting_given_twice_must_agree():
    assert read([*form(seed=1), ["Seed", 1]]).problems == ()
    assert "another value" in read([*form(seed=1), ["Seed", 2]]).problems[0].message


@pytest.mark.parametrize(("takt", "warnings"), [(28.8, 0), (30, 1)])
def test_an_overtyped_takt_time_gets_a_warning(takt, warnings):
    assert len(read([*form(target=1000, shift_time=8), [FIGURE_LABELS["takt"], takt]]).warnings) == warnings


def test_a_users_own_sheet_called_study_is_not_ours():
    assert read([["Shifts a day", 2], ["OEE", 0.8], ["Layout", "U"]]) is None


def test_our_sheet_is_found_without_its_name_or_its_format_row():
    assert read_study_sheet([Grid.from_rows("Plan", form(seed=3)[:-1])]).settings.seed == 3


def test_a_newer_format_is_refused_unread():
    sheet = read(form(version=2, target=100))
    assert "newer alb-xl" in sheet.problems[0].message
    assert sheet.settings == Settings()


def test_two_study_sheets_must_agree_unless_one_is_hidden():
    def with_copy(**options):
        copy = Grid.from_rows("Study (2)", form(seed=2), **options)
        return read_study_sheet([copy, Grid.from_rows("Study", form(seed=1))])

    assert "Study (2) and Study" in with_copy().problems[0].message
    assert (with_copy(hidden=True).problems, with_copy(hidden=True).settings.seed) == ((), 1)


@pytest.mark.parametrize(
    ("cell", "number_format", "share"), [(2, "0%", 2), (2, "General", 0.02), (20, "0%", 0.2)]
)
def test_a_share_is_what_its_cell_shows(cell, number_format, share):
    assert read(form(variation=cell), number_format).settings.variation == share
