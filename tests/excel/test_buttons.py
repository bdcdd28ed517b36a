import itertools
from dataclasses import replace

import pytest

from alb_xl.cli.main import run
from alb_xl.excel import buttons, ribbon, scratch
from alb_xl.excel.grids import read_open_study
from alb_xl.excel.status_bar import StatusBar
from alb_xl.model.progress import Progress
from alb_xl.model.settings import ReadingOptions
from tests.excel.desk import SMALL

OWN_TABLE = [["Op", "Seconds", "Predecessors"], ["a", 20], ["b", 25, "a"], ["c", 10, "b"]]


@pytest.fixture
def results(monkeypatch):
    """Each result that reached the sheets."""
    from alb_xl.sheets.results import pages

    written, add = [], pages.add_result_sheets
    monkeypatch.setattr(pages, "add_result_sheets", lambda *given: written.append(given[2]) or add(*given))
    return written


def test_station_pages_follow_a_hand_edit_and_link_to_no_file(either_desk):
    desk = either_desk
    desk.open_study()
    desk.excel.busy_turns = itertools.repeat(False)  # or the status bar might miss a text
    assert desk.click("balance") == ""
    assert desk.excel.active_sheets[desk.book.Name] == "Balance" and desk.excel.Workbooks.Count == 1
    assert not desk.document.ExternalDocLinks.Count
    before = desk.text("Stations")
    desk.station_of("B").Value = 1
    assert desk.text("Stations") != before
    assert "reading" in desk.excel.status_texts[1] and desk.excel.StatusBar is False


@pytest.mark.parametrize(
    ("settings", "goal", "stations"),
    [
        ({"stations": 2}, "shortest-cycle", 2),
        ({"stations": 3, "cycle": 12}, "feasibility", 3),
        ({"stations": (3, 4), "layout": "u"}, "highest-efficiency", 3),
        ({"target": 2400, "shift_time": 8, "method": "rpw"}, "fewest-stations", 3),
    ],
)
def test_each_goal_and_layout(desk, results, settings, goal, stations):
    desk.open_study(**settings)
    assert desk.click("balance") == "" and "Stations" in desk.names
    [result] = results
    assert (result.request.goal.kind, len(result.stations)) == (goal, stations)
    assert result.request.layout == settings.get("layout", "straight")


def test_an_impossible_goal_is_told_and_writes_nothing(desk):
    desk.open_study(cycle=12, stations=2)
    assert desk.click("balance").startswith("Impossible") and desk.names == ["Study", "Tasks"]


def test_rebalance_moves_few_tasks(desk, results):
    tasks = [replace(task, current_station=name) for task, name in zip(SMALL.tasks, "11123", strict=True)]
    desk.open_study(replace(SMALL, tasks=tuple(tasks)))
    assert desk.click("rebalance") == ""
    assert [(move.task, move.destination) for move in results[0].moves] == [("C", "2")]


def test_rebalance_starts_from_a_hand_edited_result(desk, results):
    desk.open_study()
    desk.click("balance")
    desk.station_of("B").Value = 1
    assert "Balance 2" in desk.click("rebalance")
    assert [station.tasks for station in results[-1].stations] == [("A", "B"), ("C",), ("D", "E")]
    assert results[-1].moves == ()


def test_check_finds_a_hand_edit_that_breaks_the_order(desk):
    desk.open_study()
    desk.click("balance")
    desk.station_of("E").Value = 1
    assert desk.click("check") == "" and "Balance 2" not in desk.names
    assert "to fix" in desk.text("Check")


def test_check_times_a_hand_edit_again_where_formulas_cannot(desk, results, monkeypatch):
    desk.open_study(cycle=14)
    desk.click("balance")
    read, changeovers = buttons.read_open_study, {("A", "B"): 2}
    monkeypatch.setattr(buttons, "read_open_study", lambda *of: replace(read(*of), changeovers=changeovers))
    for task, station in zip("ABCDE", (1, 1, 2, 2, 3), strict=True):
        desk.station_of(task).Value = station
    assert "The sheet Balance 2 shows that line" in desk.click("check") and "Check" in desk.names
    assert [station.workplaces[0].load(results[-1].line) for station in results[-1].stations] == [14, 10, 6]


def test_a_simulation_belongs_to_its_balance(desk):
    desk.open_study(cycle=12, variation=0.2)
    assert desk.click("simulate") == "" and {"Balance", "Simulation"} <= set(desk.names)
    assert desk.click("balance") == "" and "Simulation" not in desk.names
    assert desk.click("simulate") == "" and "Out of date" not in desk.text("Simulation")
    desk.station_of("B").Value = 1
    assert desk.cell("Simulation", "B2").String.startswith("Out of date")
    assert desk.click("simulate") == "" and "1 hand edit" in desk.text("Simulation")


def test_what_if_counts_the_moves_of_a_running_line(desk):
    tasks = [replace(task, current_station=name) for task, name in zip(SMALL.tasks, "11123", strict=True)]
    desk.open_study(replace(SMALL, tasks=tuple(tasks)))
    assert desk.click("what_if") == "" and "moves" in desk.text("What-if").lower()


def test_what_if_and_compare_stand_beside_the_balance(desk):
    desk.open_study()
    for button in ("what_if", "compare", "balance"):
        assert desk.click(button) == ""
    assert {"Balance", "What-if", "Compare"} <= set(desk.names)
    assert all(desk.document.Sheets[name].Charts.Count for name in ("What-if", "Compare"))


def test_check_shows_the_reading_and_links_each_problem_to_its_cell(desk):
    def own(workbook):
        sheet = workbook.add_worksheet("Jo's line")
        for row, values in enumerate([*OWN_TABLE, ["=1+1", -3, "x"]], 2):
            for column, value in enumerate(values, 1):
                (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value)

    desk.open_table(own)
    assert desk.click("check") == ""
    text = desk.text("Check")
    assert all(
        fact in text for fact in ("2 problems", "Jo's line!B3:D7", "Time unit | s", "Tasks | 4", "=1+1")
    )
    links = [desk.find("Check", f"Jo's line!{cell}").TextFields[0].URL for cell in ("C7", "D7")]
    assert [link.replace("!", ".") for link in links] == ["#'Jo''s line'.C7", "#'Jo''s line'.D7"]


def test_balance_adds_a_study_sheet_and_asks_for_the_target(desk, results):
    desk.open_table(OWN_TABLE)
    assert "daily target" in desk.click("balance") and desk.names == ["Mine", "Study"]
    assert "no goal" in desk.click("balance") and desk.names == ["Mine", "Study", "Check"]
    assert "--target" not in desk.text("Check") + desk.excel.messages[0]
    desk.setting("target").Value = 800
    desk.setting("shift_time").String = "8h"
    assert desk.click("balance") == "" and "Check" not in desk.names
    assert (results[0].cycle_time, len(results[0].stations)) == (36, 2)


def test_new_study_fills_an_empty_workbook_and_spares_a_used_one(either_desk):
    desk = either_desk
    desk.open_table([])
    assert "New study" in desk.click("balance") and desk.names == ["Mine"]
    assert desk.click("new_study") == "" and desk.names == ["Mine", "Study", "Tasks"]
    desk.cell("Tasks", "A2:C2").DataArray = (("A", "", 12.5),)
    assert desk.find("Study", "Total work", right=1).Value == 12.5
    assert desk.click("new_study") == "" and desk.names == ["Mine", "Study", "Tasks"]
    assert desk.excel.Workbooks.Count == 2


def test_a_workbook_that_takes_no_sheets_says_so(either_desk):
    either_desk.open_study()
    either_desk.document.protect("")
    assert "Protect Workbook" in either_desk.click("balance")


def test_an_old_xls_workbook_says_so(either_desk, office):
    desk = either_desk
    desk.open_study()
    desk.document.storeToURL((desk.folder / "old.xls").as_uri(), office.properties(FilterName="MS Excel 97"))
    desk.open("old.xls")
    assert "Save it as .xlsx" in desk.click("balance") and desk.names == ["Study", "Tasks"]


def test_a_search_does_not_wait_while_a_cell_is_edited(either_desk):
    excel, bar = either_desk.excel, StatusBar(ribbon.xw.apps.active)
    bar.clear()
    excel.busy_calls = 20
    bar.report(Progress(1, 10, "3 stations"))
    assert excel.busy_calls >= 19
    bar.clear()
    assert (excel.busy_calls, excel.StatusBar) == (0, False)


@pytest.mark.parametrize("either_desk", ["Mac"], indirect=True)
def test_a_mac_that_refuses_the_office_folder_still_gets_its_sheets(either_desk, monkeypatch):
    real = scratch.tempfile.mkdtemp

    def refusing(suffix=None, prefix=None, dir=None):
        if "Group Containers" in str(dir):
            raise PermissionError("Operation not permitted")
        return real(suffix, prefix, dir)

    monkeypatch.setattr(scratch.tempfile, "mkdtemp", refusing)
    either_desk.open_study()
    assert either_desk.click("check") == "" and "Check" in either_desk.names


def test_a_click_during_another_is_turned_away(desk):
    desk.open_study()
    with ribbon.one_at_a_time(ribbon.xw.apps.active):
        assert "still at work" in desk.click("check")
    assert desk.click("check") == ""


def test_active_balances_the_open_workbook_from_the_command_line(either_desk, capsys):
    desk = either_desk
    assert run(["balance", "--active"]) == 2 and "No workbook is open" in capsys.readouterr().err
    desk.open_table(OWN_TABLE)
    assert run(["balance", "--active"]) == 2 and desk.names == ["Mine"]
    assert run(["balance", "--active", "--cycle", "45"]) == 0 and "Stations" in desk.names
    assert not desk.excel.messages


def test_active_without_excel_says_so(capsys):
    assert run(["balance", "--active"]) == 2 and "needs Excel" in capsys.readouterr().err


def test_a_table_without_links_is_offered_a_copy_with_question_marks(desk):
    desk.open_table([["Task", "Time (s)"], ["A", 6], ["B", 6], ["C", 4], ["D", 4]])
    desk.click("balance")
    desk.setting("cycle").Value = 10
    mine, message = desk.rows("Mine"), desk.click("balance")
    assert message.startswith("In this order of work, 3 stations") and "click Links" in message
    before = desk.everything()
    assert "your own is unchanged" in desk.click("links")
    assert desk.everything() == before and desk.rows("Mine") == mine
    copy = [book for book in desk.excel.Workbooks if book.Name != "own.xlsx"][-1]
    assert [row[0] for row in copy.Worksheets("Tasks").Range("D2:D5").Value2] == ["?"] * 4


def test_the_total_work_of_several_models_follows_a_model_that_is_added(desk):
    from alb_xl.sheets.inputs.templates import TEMPLATES

    def shown_and_read():
        desk.document.calculateAll()
        study = read_open_study(ribbon.xw.apps.active.books.active, ReadingOptions())
        return desk.find("Study", "Total work", right=1).Value, float(sum(t.exact_time for t in study.tasks))

    desk.open_study(study := TEMPLATES["mixed-models"]())
    first, read = shown_and_read()
    assert first == pytest.approx(read)
    tasks, models = desk.document.Sheets["Tasks"], desk.document.Sheets["Models"]
    tasks.Columns.insertByIndex(3, 1)
    tasks[0, 3].String = models[len(study.models) + 1, 0].String = "Giant"
    tasks[1, 3].Value, models[len(study.models) + 1, 1].Value = 70, 50
    second, read = shown_and_read()
    assert second == pytest.approx(read) and second != pytest.approx(first)
    tasks[2, 3].String = "7 s"
    assert shown_and_read()[0] == 0 and desk.find("Study", "Total work", right=1).String == ""


def test_the_buttons_plan_check_and_rebalance_shared_operations(desk):
    desk.open_study(share=True, pieces=250, least_share=1)
    assert desk.click("balance") == "" and {"Plan", "Cards"} <= set(desk.names)
    assert "2 people can make 250 pieces an hour" in desk.text("Plan") and "Person 2" in desk.text("Cards")
    assert "shared operations" in desk.click("simulate")
    desk.find("Plan", "Pieces", down=1).Value = 77
    assert "77" in desk.text("Cards")
    desk.click("check")
    assert "Operation A is short" in desk.text("Check")
    desk.setting("pieces").Value = 300
    assert "Plan 2" in desk.click("rebalance") and "Person 3 joins the line" in desk.text("Plan 2")
