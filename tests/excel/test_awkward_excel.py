"""An Excel that is busy, fails, labels its files, or lacks a name."""

import dis
import itertools
import json
import os
import re
import tempfile
from importlib import resources

import pytest
import xlwings as xw

from tests.excel import com_excel
from tests.excel.failures import FailingClicks


def test_each_name_of_the_stand_in_is_in_excels_object_model():
    """pyvbaanalysis has it from Excel's type library."""
    model = json.loads(resources.files("pyvbaanalysis").joinpath("data/excel_host_model.json").read_bytes())
    types = {name.partition(".")[2]: each for name, each in model["types"].items()}
    types |= {name[6:]: each for name, each in model["types"].items() if name.startswith("Excel.")}
    played = {
        name: each for name, each in vars(com_excel).items() if isinstance(each, type) and name in types
    }
    assert {"Application", "Workbook", "Worksheet", "Range", "LabelInfo"} <= played.keys()
    for name, stand_in in played.items():
        steps = dis.get_instructions(stand_in.__init__) if "__init__" in vars(stand_in) else ()
        ours = {*vars(stand_in), *(each.argval for each in steps if each.opname == "STORE_ATTR")}
        members = {member["name"] for member in types[name]["members"]} | {"GetAddress"}  # pywin32's own
        assert not {each for each in ours if each[0].isupper()} - members, name


@pytest.mark.parametrize("name", ["ScreenUpdate", "screenupdating", "busy_calls"])
def test_a_misspelt_name_fails_at_once(desk, name):
    api = xw.apps.active.api
    for access in lambda: getattr(api, name), lambda: setattr(api, name, False):
        with pytest.raises(com_excel.ComError, match=f"Excel has no {name}"):
            access()


def test_a_click_outlasts_an_excel_that_is_busy_in_each_way_at_every_call(desk):
    desk.open_study()
    desk.excel.busy_turns = itertools.cycle([True, True, True, False])
    assert desk.click("balance") == ""
    names = desk.names
    assert desk.click("balance") == "" and desk.names == names and "Stations" in names
    assert desk.excel.Workbooks.Count == 1 and desk.excel.Interactive


def test_the_user_cannot_type_while_sheets_are_placed_and_each_is_calculated_once(desk):
    desk.open_study()
    excel, seen = desk.excel, set()

    def watch(name):
        if name in ("Worksheet.Copy", "Worksheet.Delete", "Range.Formula="):
            seen.add((name, excel.Interactive, bool(excel.uncalculated)))

    excel.on_call = watch
    assert desk.click("balance") == desk.click("balance") == ""
    assert seen == {
        ("Worksheet.Copy", False, False),
        ("Worksheet.Delete", False, False),
        ("Range.Formula=", False, True),
    }
    assert excel.Interactive and not excel.uncalculated


def test_a_failure_of_any_call_that_changes_something_does_no_harm(desk, office):
    """One of each kind for each step of placing. `benchmarks.excel_calls --fail` lets every call fail."""
    clicks = FailingClicks(desk, office, refers_to_results=False)
    last_of_a_kind = {
        (name, step): number
        for number, (name, *lines) in enumerate(clicks.places)
        for step in lines
        if step.startswith("place_sheets") and re.search("(=|Copy|Delete|Open|Save|Close)$", name)
    }
    assert len(last_of_a_kind) > 20
    assert [harm for number in last_of_a_kind.values() for harm in clicks.harm(number)] == []


def test_a_failure_to_read_the_users_formulas_does_not_free_the_sheets_that_they_refer_to(desk, office):
    clicks = FailingClicks(desk, office, refers_to_results=True)
    reading = [
        n for n, place in enumerate(clicks.places) if any("_links_to_sheets" in each for each in place)
    ]
    assert reading and [harm for number in reading[-4:] for harm in clicks.harm(number)] == []


def test_scratch_files_are_few_and_carry_the_workbooks_sensitivity_label(desk):
    desk.open_study()
    excel = desk.excel
    desk.click("balance")
    excel.labels[desk.book.Name] = com_excel.LabelInfo("2096f6a2-d2f7", "Vertraulich & intern", "cb46c030")
    excel.calls.clear()
    assert desk.click("balance") == ""
    assert excel.calls.count("Workbooks.Open") == 3 == len(excel.labels) - 1
    assert {tuple(vars(label).values()) for label in excel.labels.values()} == {
        ("2096f6a2-d2f7", "Vertraulich & intern", "cb46c030")
    }


def test_a_click_removes_only_the_old_scratch_files_of_one_that_crashed(desk, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    old, young, other = files = [
        tmp_path / "alb-xl-abcd1234/alb-xl-0a1b2c.xlsx",
        tmp_path / "alb-xl-efgh5678/alb-xl-0a1b2c.xlsx",
        tmp_path / "alb-xl-examples/alb-xl-result.xlsx",
    ]
    for file in files:
        file.parent.mkdir()
        file.touch()
    for file in old, other:
        os.utime(file, (0, 0))
    desk.open_study()
    desk.click("check")
    assert not old.parent.exists() and young.exists() and other.exists()
