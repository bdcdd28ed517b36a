"""`check` reads a Balance sheet back with its hand edits, times it again, and holds it to the rules."""

from pathlib import Path

import openpyxl
import pytest

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

SIDES = "ID,Time,Predecessors,Side\nA,4,,L\nB,3,A,\nC,5,,R\n"
TOOLS = "ID,Time,Predecessors,Tool\nA,4,,x\nB,3,A,x\nC,5,,y\nD,1,C,y\n"


def edit(key_header, key, **typed):
    """Types into the row of `key`, in the table that has all the headers."""
    book = openpyxl.load_workbook("out.xlsx", data_only=True)
    rows = list(book["Balance"].iter_rows())
    top = next(n for n, row in enumerate(rows) if {key_header, *typed} <= {cell.value for cell in row})
    column = {cell.value: cell.column - 1 for cell in reversed(rows[top])}
    row = next(row for row in rows[top:] if str(row[column[key_header]].value) == key)
    for header, value in typed.items():
        row[column[header]].value = value
    book.save("out.xlsx")
    return row[column[header]].coordinate


def balanced(alb_xl, table, options):
    Path("tasks.csv").write_text(table)
    assert alb_xl(f"balance tasks.csv {options} -o out.xlsx").status == 0


def edited_line(alb_xl):
    return alb_xl("check out.xlsx --json").json["edited_line"]


def test_a_result_without_edits_has_nothing_to_time(alb_xl):
    balanced(alb_xl, SIDES, "--cycle 8 --layout two-sided")
    assert "edited_line" not in alb_xl("check out.xlsx --json").json
    assert alb_xl("check out.xlsx -o new.xlsx").status == 2


def test_a_task_on_the_other_side_waits_for_its_predecessor(alb_xl):
    balanced(alb_xl, SIDES, "--cycle 8 --layout two-sided")
    edit("Task", "B", Workplace="r", Order=9)
    line = edited_line(alb_xl)
    assert line["stations"][0]["workplaces"][1] == {"side": "R", "tasks": ["C", "B"], "starts": [0, 5]}
    assert line["faults"] == [] and alb_xl("check out.xlsx -o new.xlsx").status == 0
    assert "Balance" in openpyxl.load_workbook("new.xlsx").sheetnames

    edit("Task", "C", Order=10)
    assert [fault["message"] for fault in edited_line(alb_xl)["faults"]] == [
        "Station 1 has 12 of work, over 8."
    ]
    assert alb_xl("check out.xlsx -o other.xlsx").status == 2 and not Path("other.xlsx").exists()


@pytest.mark.parametrize("typed", [{"Workplace": "top"}, {"Order": "first"}, {"Station": "oven"}])
def test_a_cell_that_cannot_be_read_is_named(alb_xl, typed):
    balanced(alb_xl, SIDES, "--cycle 8 --layout two-sided")
    cell = edit("Task", "B", **typed)
    assert [fault["cell"] for fault in edited_line(alb_xl)["faults"]] == [cell]


def test_an_order_in_which_people_would_wait_for_ever_is_named(alb_xl):
    balanced(alb_xl, SIDES, "--cycle 8 --layout two-sided")
    edit("Task", "B", Workplace="L", Order=0)
    assert "wait for each other" in edited_line(alb_xl)["faults"][0]["message"]


def test_another_order_costs_more_changeovers(alb_xl):
    balanced(alb_xl, TOOLS, "--cycle 30 --changeover Tool=2")
    for turn, task in enumerate("ACBD"):
        edit("Task", task, Order=10 + turn)
    assert edited_line(alb_xl)["metrics"]["bottleneck"] == 13 + 4 * 2


def test_a_name_typed_at_another_station_is_checked_and_starts_a_rebalance(alb_xl):
    alb_xl("new crew --template skills")
    stations = alb_xl("balance crew.xlsx -o out.xlsx --json --time-limit 3").json["stations"]
    edit("Station", "1", Name=stations[-1]["operator"].upper())
    assert "stands at 2 workplaces" in edited_line(alb_xl)["faults"][0]["message"]
    edit("Station", stations[-1]["name"], Name=stations[0]["operator"])
    assert any("not trained" in fault["message"] for fault in edited_line(alb_xl)["faults"])
    again = alb_xl("balance out.xlsx --rebalance --json").json
    assert "with its 2 hand edits" in again["warnings"][0]
    assert (len(again["operator_moves"]), again["moves"]) == (2, [])


def test_hidden_names_appear_nowhere_in_the_workbook(alb_xl):
    alb_xl("new crew --template skills")
    done = alb_xl("balance crew.xlsx --absent Chen --hide-names --time-limit 3 -o out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    texts = " ".join(str(value) for sheet in book for row in sheet.values for value in row) + done.out
    assert "Cover" in book.sheetnames and "Operator 2" in texts
    assert not any(
        name in texts for name in ("Ana", "Ben", "Chen", "Dara", "Emre", "Fatima") if f"{name} " in texts
    )
