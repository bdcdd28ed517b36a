"""All the tasks' cells decide what a column is, and no others do."""

import pytest

from alb_xl.model.columns import COLUMNS
from tests.reading.support import HEADER, LINE, ROWS, line_of, quietly, read, warnings

# The header, what most cells hold, the one cell that differs, and the field and value that it gives.
TELLING = [
    ("Auto", 0, 90, "machine_time", 90),
    ("Auto", None, 14.5, "machine_time", 14.5),
    ("Auto", "-", 90, "machine_time", 90),
    ("Auto", 1, 90, "machine_time", 90),
    ("Walk (s)", None, 3, "walk_time", 3),
    ("Std dev", None, 2, "deviation", 2),
    ("Category", None, "NVA", "category", "nva"),
    ("NVA", 0, 20, "category", "nva"),
    ("Unit", None, "min", "time", 1200),
    ("Description", None, "Fit the lid", "name", "Fit the lid"),
    ("Machine", None, "Press", "machine", "Press"),
    ("Side", None, "L", "side", "L"),
    ("People", None, 2, "people", 2),
]


@pytest.mark.parametrize("has_dashes", [False, True])
@pytest.mark.parametrize(("count", "at"), [(4, 0), (4, 2), (4, 3), (1100, 1099)])
@pytest.mark.parametrize(("header", "usual", "cell", "field", "value"), TELLING)
def test_one_cell_tells_wherever_it_stands(header, usual, cell, field, value, count, at, has_dashes):
    rows = [[n + 1, 20, n or None, cell if n == at else usual] for n in range(count)]
    dashes = [[None, "-", "-", "-"]] * has_dashes
    study = read([["ID", "Time (s)", "Predecessors", header], *dashes, *rows])
    assert len(line_of(study)) == count
    assert getattr(study.tasks[at], field) == value


@pytest.mark.parametrize("label", [["Total", None], [None, "Total"], [None, None]])
def test_the_total_under_ticks_is_no_time(label):
    ticks = [[*row, tick, 1 - tick] for row, tick in zip(ROWS, (1, 1, 0, 1, 0), strict=True)]
    study = read([[*HEADER, "VA", "NVA"], *ticks, [*label, 78.75, None, 3, 2]])
    assert [task.category for task in study.tasks] == ["va", "va", "nva", "va", "nva"]


@pytest.mark.parametrize("header", [each.header for each in COLUMNS if each.group != "basic"] + ["Unit"])
@pytest.mark.parametrize("cells", [["see plan"] * 5, [1, 0, 0, 1, 0], ["x", None, None, "x", None]])
def test_a_known_header_is_used_or_named(header, cells):
    study = read([[*HEADER, header], *([*row, cell] for row, cell in zip(ROWS, cells, strict=True))])
    is_a_note = any(task.notes for task in study.tasks)
    assert not is_a_note or f'E "{header}"' in warnings(study)


def test_the_advice_for_a_note_can_be_followed():
    def with_header(header):
        return read([[*HEADER, header], *([*row, row[0] % 2] for row in ROWS)])

    assert 'head it "Note: Auto"' in warnings(with_header("Auto"))
    assert quietly(with_header("Note: Auto")) == LINE
    assert [task.machine_time for task in with_header("Auto (s)").tasks] == [1, 0, 1, 0, 1]
