from fractions import Fraction
from inspect import signature

import pytest

from alb_xl import InputError, Shift, Task, allocate, balance, read_line
from alb_xl.model.problems import Place
from alb_xl.model.setting_table import SETTINGS
from alb_xl.model.settings import Settings
from alb_xl.model.study import Study


def test_time_available():
    assert Shift("8h", breaks="30min", count=2, oee=0.85).available("min") == 765
    assert Shift("7:20").available("h") == Fraction(22, 3)


@pytest.mark.parametrize(
    "parts", [(0,), (25,), ("eight",), (8, 480), (8, -1), (8, 0, 4), (8, 0, 1.5), (8, 0, 1, 85)]
)
def test_an_impossible_day_is_refused(parts):
    with pytest.raises(InputError):
        Shift(*parts)


def test_any_part_of_a_goal_replaces_the_whole_goal():
    sheet = Settings(target=100, stations=4, shift_time=8, seed=3)
    assert sheet.overridden_by(Settings(cycle=50)) == Settings(cycle=50, shift_time=8, seed=3)
    assert sheet.overridden_by(Settings(seed=0)) == Settings(target=100, stations=4, shift_time=8, seed=0)


def test_parameters_belong_to_their_method():
    sheet = Settings(method="DPA", parameters={"population": 20, "dpc": 0})
    changed = sheet.overridden_by(Settings(method="dpa", parameters={"population": 30}))
    assert changed.parameters == {"population": 30, "dpc": 0}
    assert sheet.overridden_by(Settings(method="rpw")).parameters == {}


def test_every_wrong_setting_is_named_at_once_and_an_override_has_no_cell():
    cells = {"oee": Place("Study", "B1"), "seed": Place("Study", "B2")}
    settings = Settings(cycle=5, oee=2, seed=1, cells=cells).overridden_by(Settings(seed=-1))
    with pytest.raises(InputError) as error:
        settings.request("s")
    assert [problem.place for problem in error.value.problems] == [cells["oee"], None]


@pytest.mark.parametrize("settings", [Settings(cycle="90s"), Settings(target=10, shift_time=8)])
def test_a_unit_is_asked_for_where_it_is_needed(settings):
    with pytest.raises(InputError, match="unit of the task times"):
        settings.request(None)


def test_a_setting_that_can_change_nothing_gets_a_warning():
    def warnings(machine, **settings):
        study = Study("line", (Task("A", 1, machine=machine),)).with_settings(Settings(cycle=5, **settings))
        return [warning.message for warning in study.warnings]

    idle = warnings(None, oee=0.8, max_machine_types=1)
    assert ["OEE" in idle[0], "machine" in idle[1]] == [True, True]
    assert warnings("Press", oee=0.8, shift_time=8, max_machine_types=1) == []


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        (
            "caps",
            "Strain=10; Floor space (m2): 4,5, a;b = 2",
            {"Strain": 10, "Floor space (m2)": 4.5, "a;b": 2},
        ),
        ("current_operators", "3=2;5=3", {"3": 2, "5": 3}),
        ("station_order", "Cut; Weld", ("Cut", "Weld")),
        ("station_order", "Cut; trim\nWeld", ("Cut; trim", "Weld")),
        ("buffers", "0,2, 1", (0, 2, 1)),
        ("buffers", "2", 2),
        ("layout", "Two sided", "two-sided"),
    ],
)
def test_a_setting_is_read_as_typed_and_written_so_that_it_reads_again(name, typed, meant):
    row = SETTINGS[name]
    assert row.typed(typed) == meant == row.typed(row.kind.written(meant, None))


def test_each_setting_that_changes_an_answer_is_a_keyword_in_python():
    keywords = {
        name for function in (allocate, balance, read_line) for name in signature(function).parameters
    }
    by_other_names = {"cycle", "shift_time", "breaks", "shifts", "oee", "share"}
    assert SETTINGS.keys() - keywords - by_other_names == {"paper", "language", "hide_names", "write_links"}


def test_a_cap_on_the_command_line_leaves_the_sheets_other_caps():
    sheet = Settings(caps={"Strain": 10, "Parts": 4})
    assert sheet.overridden_by(Settings(caps={"strain": 12})).caps == {"Parts": 4, "strain": 12}
