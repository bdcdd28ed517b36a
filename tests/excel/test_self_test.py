import os
import sys

import pytest

from alb_xl.excel import native, scratch, trial
from alb_xl.excel.addin import probes
from alb_xl.sheets.inputs import task_pages
from alb_xl.sheets.inputs.templates import TEMPLATES
from tests.excel import com_excel
from tests.excel.desk import SMALL


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """test_doctor.py runs the real probes."""
    monkeypatch.setitem(TEMPLATES, "example", lambda: SMALL)
    monkeypatch.setattr(probes, "LIBRARIES", [probes.Library("sound", "pass", "")])


def report(desk):
    return (desk.folder / "self-test.txt").read_text(encoding="utf-8")


def one_page(setup, sheet):
    setup.Pages = com_excel.Counted(1)


def test_each_step_is_reported_and_nothing_of_the_user_is(either_desk):
    desk = either_desk
    desk.excel.language = "Turkish"
    desk.open_table([["ID", "Task", "Time"], ["Z9", "Fit secret valve", 4711]], name="Project X.xlsx")
    told = desk.click("self_test")
    lines = told.splitlines()
    assert all(line.startswith("OK: ") for line in lines[:16]) and "Rebalance" in lines[11]
    # This Excel has no add-in loaded, which is what the last step, on Windows only, must find.
    assert "works in this Excel" in lines[-1] if native.ON_MAC else "(1000,8) gives #NAME?" in lines[16]
    assert desk.excel.Workbooks.Count == 1 and desk.names == ["Mine"]
    assert str(desk.folder / "self-test.txt") in told
    assert all(fact in report(desk) for fact in ("Excel 16.0", "Genel | ss:dd:nn", "6 stations with 5 moves"))
    assert not any(own in report(desk) for own in ("secret", "4711", "Project X", "Mine"))


def test_it_stops_at_the_step_that_fails(desk, monkeypatch):
    desk.open_study()
    monkeypatch.setattr(com_excel.Worksheet, "ChartObjects", lambda _: com_excel.Counted(0))
    told = desk.click("self_test")
    assert "FAILED: Write the result sheets with their chart. The chart is missing." in told
    assert "Traceback" in report(desk) and "Traceback" not in told and desk.excel.Workbooks.Count == 1


@pytest.mark.parametrize(
    ("owner", "name", "changed", "said"),
    [
        (
            com_excel,
            "PageSetup",
            lambda _: 1 / 0,
            "NOTE: Print each station on a page of its own. Excel cannot",
        ),
        (com_excel.PageSetup, "__init__", one_page, "Excel prints 3 stations on 1 pages"),
        (scratch, "label", lambda *_: None, "FAILED: Give a scratch file your workbook's sensitivity label"),
        (task_pages, "terms_area", lambda _: "$Z$1", "Excel finds another total work"),
    ],
)
def test_it_notices_where_excel_differs_from_our_sources(desk, monkeypatch, owner, name, changed, said):
    desk.open_study()
    desk.excel.labels[desk.book.Name] = com_excel.LabelInfo("a-1", "Internal", "b-2")
    monkeypatch.setattr(owner, name, changed)
    assert said in desk.click("self_test") and desk.excel.Workbooks.Count == 1


def test_a_library_that_crashes_python_still_gives_a_report(desk, monkeypatch):
    crash = probes.Library("ortools", "import os; os.kill(os.getpid(), 9)", "Rules need it.")
    spare = probes.Library(
        "spare", f"raise OSError({os.path.expanduser('~')!r})", "", serves_the_buttons=False
    )
    monkeypatch.setattr(probes, "LIBRARIES", [spare, crash])
    desk.open_study()
    told = desk.click("self_test")
    assert "NOTE: The library spare" in told and "FAILED: The library ortools crashed Python" in told
    assert "crashed Python" in report(desk) and "OSError: ~." in report(desk)


def test_the_report_names_the_step_in_which_python_ended(desk, monkeypatch):
    monkeypatch.setattr(trial.Trial, "write_example", lambda _: sys.exit())
    desk.open_study()
    with pytest.raises(SystemExit):
        desk.click("self_test")
    assert report(desk).endswith("Started: Write the example into a new workbook.\n")
