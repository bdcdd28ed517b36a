"""The whole chain: ribbon macro, our VBA, a new Python, xlwings, and sheets in the open workbook."""

import sys

import pytest

from tests.excel.desk import Desk
from tests.excel.vba_harness import LoadedAddin


@pytest.fixture
def user(excel, tmp_path):
    return Desk(excel, tmp_path)


def test_from_the_template_to_sheets_then_bad_input_a_failure_and_a_second_click(
    office, excel, user, tmp_path
):
    from alb_xl.sheets.inputs.templates import TEMPLATES

    user.open_study(TEMPLATES["example"]())
    with LoadedAddin(office, excel, tmp_path) as addin:
        assert addin.click("Balance") == ""
        assert user.names[:4] == ["Study", "Tasks", "Balance", "Stations"]
        assert user.document.Sheets["Balance"].Charts.Count >= 1
        first = user.everything()

        addin.outside.environment["TEST_COPY_FAILS_FOR"] = "Stations"
        told = addin.click("Balance")
        assert "could not finish" in told and "Traceback" not in told
        assert user.everything() == first

        addin.outside.environment.clear()
        time = user.find("Tasks", "ID", right=2, down=1)
        was, time.Value = time.Value, -1
        assert "Tasks!C2" in addin.click("Balance")
        assert "negative time" in user.text("Check") and user.everything()["Balance"] == first["Balance"]

        time.Value = was
        assert addin.click("Balance") == ""
        assert user.names == list(first) and user.everything()["Balance"] != first["Balance"]


@pytest.mark.parametrize("mac", [False, True])
def test_a_received_workbook_and_its_folder_do_not_choose_what_runs(office, excel, user, tmp_path, mac):
    def received(workbook):
        workbook.add_worksheet("alb-xl.conf").write_row(0, 0, ["Interpreter_Win", "elsewhere"])
        workbook.add_worksheet("main.py")

    (tmp_path / "xlwings.py").write_text("open('ran', 'w')")
    user.open_table(received, name="Ö 李 = it's $(touch ran) & %PATH%;.xlsx")
    with LoadedAddin(office, excel, tmp_path, mac=mac) as addin:
        assert addin.click("Check") == ""
        assert addin.outside.process.wait() == 0
        [command] = addin.outside.commands
    assert sys.executable in command and "touch" not in command and not (tmp_path / "ran").exists()
    assert "Check" in user.names and "CleanUp" not in user.names  # xlwings' exit hook ran no macro


@pytest.mark.parametrize("mac", [False, True])
def test_a_missing_python_gets_a_plain_message(office, excel, user, tmp_path, mac):
    user.open_study()
    gone = "/gone/it's Çağrı 李😀/python"
    with LoadedAddin(office, excel, tmp_path, mac=mac, python=gone) as addin:
        assert "alb-xl doctor" in addin.click("Balance")
        assert addin.run("AlbComputer.AlbPython") == gone
        assert addin.run("Doubles.AlertsAndEvents") == (True, True)


def test_with_no_workbook_open_only_new_study_goes_ahead(office, excel, tmp_path):
    with LoadedAddin(office, excel, tmp_path) as addin:
        assert "Open your workbook first" in addin.click("Balance") and not addin.outside.commands
        assert addin.click("New study") == ""
    [book] = excel.Workbooks
    assert {"Study", "Tasks"} <= set(book.document.Sheets.ElementNames)
