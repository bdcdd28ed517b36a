from datetime import datetime

import pytest

from alb_xl.reading.fields.links.bare import bare_links
from alb_xl.reading.notes import Notes
from tests.reading.support import HEADER, LINE, ROWS, changed, errors, line_of, quietly, read, sheet, warnings


def read_links(ids, *cells, formats=None, **options):
    """A task for each ID, and then one for each cell, with that cell as its predecessors."""
    rows = [["ID", "Time", "Predecessors"], *([task, 1, "-"] for task in ids)]
    rows += [[f"Z{number}", 1, cell] for number, cell in enumerate(cells)]
    return read(sheet(rows, formats=formats), **options)


def last(study):
    assert not study.problems, errors(study)
    return list(study.tasks[-1].predecessors)


@pytest.mark.parametrize(
    "cell",
    [
        "2,3",
        "2; 3;",
        "2 3",
        "2/3",
        "2|3",
        "2 & 3",
        "2+3",
        "2\n3",
        "2、3",
        "２，３",
        "[2, 3]",
        "['2', '3']",
        "{2,3}",
    ]
    + [
        "2 and 3",
        "2 et 3",
        "2 y 3",
        "2,\xa03",
        "2.0, 3.0",
        "02, 03",
        "2–3",
        "2 - 3",
        "2, 3.",
        "2,,3",
        "2, 3, 2",
    ],
)
def test_separators(cell):
    assert quietly(read(changed(3, 3, cell))) == LINE


@pytest.mark.parametrize(
    "cell", ["-", "—", "--", "None", "n/a", "NIL", 0, "0", "/", "[]", "keine", "无", "없음", "\u200b"]
)
def test_ways_to_say_none(cell):
    assert quietly(read(changed(0, 3, cell))) == LINE


@pytest.mark.parametrize("cell", ["2?", "all", "-1", "2, x", "1.7", "tbd", "2:3", True, "n/a?"])
def test_what_is_not_understood_is_not_dropped(cell):
    assert errors(read(changed(3, 3, cell))).startswith("Line!D5")


@pytest.mark.parametrize(
    ("ids", "cell", "expected"),
    [
        (["Op 1", "Op 2", "Op 12"], "op 1 OP12", ["Op 1", "Op 12"]),
        (["A-1", "A-2", "B-1"], "A–1; b−1", ["A-1", "B-1"]),
        (["A-1", "A-2"], "A-1-A-2", ["A-1", "A-2"]),
        (["1", "2", "3", "1-3"], "1-3", ["1-3"]),
        (["Cut, trim", "Cut", "R/H door"], "Cut, trim, R/H door, Cut", ["Cut, trim", "R/H door", "Cut"]),
        (["a", "A"], "A", ["A"]),
        (["1.1", "1.10", "1.2"], "1.10, 1.2", ["1.10", "1.2"]),
        (["0", "1"], 0, ["0"]),
        (["None", "B"], "none", ["None"]),
        (["=1+1", "*", ">5", "5"], "=1+1, *, >5", ["=1+1", "*", ">5"]),
        (["7.0", 8.0, "9"], "7, 8.0, 9", ["7", "8", "9"]),
        (["007"], 7, ["007"]),
        ([10, 20, 30, 40], "10 to 30", ["10", "20", "30"]),
        (["T1", "T3", "T2"], "T1..T3", ["T1", "T2", "T3"]),
        (["Fit the base", "Wire up"], "Fit the\nbase", ["Fit the base"]),
    ],
)
def test_whole_ids_are_matched_before_splitting(ids, cell, expected):
    study = read_links(ids, cell)
    assert last(study) == expected
    assert not study.warnings


def test_a_small_letter_between_capital_ids_is_a_joining_word():
    assert read_links("ABCD", "A y C").tasks[-1].predecessors == ("A", "C")


def test_an_unknown_id_is_named_whole_with_the_nearest():
    assert "no task OP-21. Did you mean OP-2" in errors(read_links(["OP-10", "OP-20"], "OP-21"))
    assert "no task e" in errors(read_links("ABCD", "a e c"))
    assert "may mean ab, or AB" in errors(read_links(["ab", "AB"], "Ab"))


def test_ids_that_only_a_format_tells_apart():
    assert last(read_links([1.1, 1.1], "1.10", formats={(2, 0): "0.00"})) == ["1.10"]
    assert "used twice" in errors(read_links([1.1, 1.1], None))
    assert "1.1, or 1.10" in errors(read_links(["1.1", "1.10"], 1.1))
    assert "has become a date" in errors(read_links([1, datetime(2025, 1, 2), 3], 1))


@pytest.mark.parametrize(
    ("cells", "expected", "why"),
    [
        (["1, 2", "2-4"], "234", "ranges"),
        (["1-3-5", "2-4"], "24", "separators"),
        (["5-1", "2-4"], "24", "separators"),
    ],
)
def test_the_column_settles_a_dash(cells, expected, why):
    study = read_links(range(1, 6), *cells)
    assert last(study) == list(expected)
    assert why in warnings(study)


@pytest.mark.parametrize("cells", [["2-4"], ["1, 2", "1-3-5", "2-4"]])
def test_an_option_settles_a_dash_that_the_column_does_not(cells):
    assert "2-4 may mean" in errors(read_links(range(1, 6), *cells))
    assert last(read_links(range(1, 6), *cells, dash="list")) == ["2", "4"]
    assert last(read_links(range(1, 6), cells[-1], dash="range")) == ["2", "3", "4"]


@pytest.mark.parametrize(
    ("ids", "cell", "number_format", "expected"),
    [
        (range(1, 13), 2.3, "General", ["2", "3"]),
        (range(1, 13), "2.3.4", "General", ["2", "3", "4"]),
        ([10, 20, 30], 10.2, "General", ["10", "20"]),
        ([101, 102], 101102, "#,##0", ["101", "102"]),
        (range(1, 13), datetime(2025, 7, 4), "General", ["4", "7"]),
        (range(1, 41), datetime(2025, 7, 4), "d-mmm", ["4", "7"]),
        (range(1, 41), datetime(1935, 4, 1), "mmm-yy", ["4", "35"]),
        (range(1, 13), "04-Jul", "General", ["4", "7"]),
    ],
)
def test_lists_that_excel_changed(ids, cell, number_format, expected):
    study = read_links(ids, cell, formats={2: number_format})
    assert last(study) == expected
    assert "was read as" in warnings(study)


def test_changed_lists_that_stay_in_doubt():
    assert "9 and 1, or 9 and 10" in errors(read_links(range(1, 13), 9.1))
    assert "2 and 3, or 2, 3 and 4" in errors(read_links(range(1, 13), datetime(2004, 2, 3)))
    assert "may mean" in errors(read_links(range(1, 13), datetime(2025, 7, 4), dash="range"))


def test_a_reading_that_would_close_a_loop_is_ruled_out():
    study = read([*changed(3, 3, 2.3), [30, "Pack", 1, 5]])
    assert line_of(study)["4"] == (31, "2 3")


def test_the_id_column_is_the_one_that_the_links_name():
    rows = [["No.", "Whatever", "Time", "Predecessors"], [1, "K", 3], [2, "M", 4, "K"]]
    assert quietly(read(rows)) == {"K": (3, ""), "M": (4, "K")}
    rows = [["No.", "Task", "Time", "Predecessors"], [1, "Set frame", 3], [2, "Hang door", 4, "set frame"]]
    assert quietly(read(rows))["Hang door"] == (4, "Set frame")


def test_two_columns_that_the_links_may_name():
    rows = [["No.", "Code", "Time", "Predecessors"], [1, 2, 3], [2, 1, 4], [3, 3, 5, 1]]
    assert "--id-column" in errors(read(rows))
    assert quietly(read(rows, id_column="Code"))["1"] == (4, "")


def test_no_id_column_means_row_numbers():
    assert quietly(read([row[1:] for row in (HEADER, *ROWS)])) == LINE


def test_successors():
    following = ["2, 3", 4, 4, 5, "-"]
    rows = [
        [*HEADER[:3], "Followed by"],
        *([*row[:3], cell] for row, cell in zip(ROWS, following, strict=True)),
    ]
    assert quietly(read(rows)) == LINE
    rows[1][3] = "2, 33"
    assert "D2: Task 1 comes before 33, but there is no task 33. Did you mean 3?" in errors(read(rows))


def test_predecessors_and_successors_that_disagree_are_both_kept():
    study = read([["ID", "Time", "Predecessors", "Successors"], ["A", 1, None, "C"], ["B", 1], ["C", 1, "B"]])
    assert line_of(study)["C"] == (1, "A B")
    assert "A before C" in warnings(study)


def test_a_list_over_several_columns():
    rows = [["ID", "Time", "Pred 1", "Pred 2"], ["A", 1], ["B", 1], ["C", 1, "A", "B"]]
    assert quietly(read(rows))["C"] == (1, "A B")
    rows[0][3] = "Old predecessors"
    assert "--predecessor-column" in errors(read(rows))


PAIRS = [[1, 2], [1, 3], [2, 4], [3, 4], [4, 5]]
UNLINKED = [row[:3] for row in (HEADER, *ROWS)]


@pytest.mark.parametrize(
    ("header", "step"),
    [
        (["From", "To"], 1),
        (["Predecessor", "Successor"], 1),
        (["Task", "Predecessor"], -1),
        (["Von", "Nach"], 1),
    ]
    + [(["After", "Before"], -1), (["From task ID", "To task ID"], 1), (["紧前工序", "紧后工序"], 1)],
)
def test_pairs_on_their_own_sheet(header, step):
    assert quietly(read(UNLINKED, sheet([header, *(pair[::step] for pair in PAIRS)], "Links"))) == LINE


def test_pairs_under_or_beside_the_tasks():
    assert quietly(read([*UNLINKED, [], ["From", "To"], *PAIRS])) == LINE
    for header in (["From", "To"], ["Predecessor", "Successor"]):
        assert (
            quietly(read([[*a, None, *b] for a, b in zip(UNLINKED, [header, *PAIRS], strict=True)])) == LINE
        )


def test_faulty_pairs_and_pairs_of_something_else():
    assert "Links!B7: A link names 9" in errors(
        read(UNLINKED, sheet([["From", "To"], *PAIRS, [5, 9]], "Links"))
    )
    assert quietly(read([HEADER, *ROWS], sheet([["From", "To"], ["6:00", "14:00"]], "Shifts"))) == LINE


def test_no_link_column_keeps_the_row_order():
    study = read(UNLINKED)
    assert [links for _, links in line_of(study).values()] == ["", "1", "2", "3", "4"]
    assert "--independent" in warnings(study)
    assert {links for _, links in quietly(read(UNLINKED, independent=True)).values()} == {""}
    study = read([HEADER, *UNLINKED[1:]])
    assert {links for _, links in line_of(study).values()} == {""} and "look unfinished" in warnings(study)


def test_bare_cells():
    notes = Notes()
    cells = bare_links([1, "b", 3], [None, 1, "1; B, 9"], notes)
    assert {cell.owner: cell.tasks + cell.unknown for cell in cells} == {
        "1": [],
        "b": ["1"],
        "3": ["1", "b", "9"],
    }
    assert notes == Notes()


def test_letters_without_a_separator():
    rows = [["ID", "Time", "Predecessors"], ["A", 1], ["B", 1, "A"], ["C", 1, "AB"]]
    assert line_of(read(rows))["C"] == (1, "A B")
    assert "AB was read as A and B" in warnings(read(rows))
