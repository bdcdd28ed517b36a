"""The user corrects a reading in Excel, without editing their own table."""

import pytest

UNKNOWN = [["Taak", "Hoe lang", "Extra", "Na"], ["a", 20, 1], ["b", 25, 2, "a"], ["c", 10, 9, "b"]]


def choose(desk, letter, role):
    desk.find("Check", "Taken for", right=1 + "ABCD".index(letter)).String = role


def roles(desk):
    return [desk.find("Check", "Taken for", right=n).String for n in range(1, 5)]


def test_a_refusal_shows_the_table_and_a_chosen_role_is_kept(desk):
    desk.open_table(UNKNOWN)
    mine = desk.rows("Mine")
    desk.click("check")
    assert roles(desk) == ["Note"] * 4 and "Hoe lang" in desk.text("Check")
    choose(desk, "B", "Time")
    desk.click("check")
    assert desk.setting("columns").String == "Hoe lang=Time"
    assert roles(desk) == ["ID", "Time", "Note", "Predecessors"] and "Check 2" not in desk.names
    choose(desk, "C", "Time")
    desk.setting("cycle").Value = 40
    desk.click("balance")
    assert "Check" not in desk.names and "3 tasks with 67" in desk.text("Balance")
    desk.click("check")
    choose(desk, "C", "Ignore")
    desk.click("balance")
    assert "3 tasks with 55" in desk.text("Balance") and desk.rows("Mine") == mine


@pytest.mark.parametrize("agrees", [True, False])
def test_a_selected_block_can_be_named_as_the_table(desk, agrees):
    desk.open_table([["ID", "Time (s)"], ["a", 20], ["b", 25], ["c", 10]])
    desk.select("Mine", "A1:B3")
    desk.excel.agrees = agrees
    assert "Is this the whole task table" in desk.click("check")
    assert desk.find("Check", "Tasks", right=1).String == ("2" if agrees else "3")
    if agrees:
        desk.select("Mine", "A1:B3")
        assert desk.click("check") == "" and desk.setting("sheet").String == "Mine!A1:B3"


def test_an_older_study_sheet_gets_a_row_for_the_roles(desk):
    desk.open_study()
    desk.document.Sheets["Study"].Rows.removeByIndex(desk.setting("columns").CellAddress.Row, 1)
    desk.click("check")
    choose(desk, "D", "Note")
    desk.click("check")
    assert desk.setting("columns").String == "Predecessors=Note" and roles(desk)[3] == "Note"
