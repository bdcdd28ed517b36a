"""What the user says of their table wins over every guess. All tables are invented."""

import random
import shlex

import pytest

import alb_xl
from alb_xl.reading.grid import address, column_letters
from tests.reading.generated import PHRASES
from tests.reading.support import HEADER, LINE, ROWS, errors, line_of, quietly, read, warnings, write_xlsx
from tests.released.interface import command


def cells_of(rng, count):
    """For each role: its cells, and the field and the values that they must give."""
    prefix = rng.choice(["", "OP"])
    ids = [f"{prefix}{n}" for n in range(1, count + 1)]
    links = [rng.sample(ids[:n], min(n, rng.randint(0, 2))) for n in range(count)]

    def drawn(*values):
        return rng.choices(values, k=count)

    same = {
        "ID": ("id", ids),
        "Description": ("name", drawn("Fit base", "Wire up", "Pack")),
        "current station": ("current_station", sorted(drawn("1", "2", "3"))),
        "Machine": ("machine", drawn("Press", "Drill", None)),
        "Auto (s)": ("machine_time", drawn(0, 1)),
        "Side": ("side", drawn("L", "R", None)),
        "Std dev (s)": ("deviation", drawn(1, 2)),
    }
    cells = {role: (values, field, values) for role, (field, values) in same.items()}
    return cells | {
        "Predecessors": ([", ".join(each) or None for each in links], "predecessors", list(map(tuple, links)))
    }


@pytest.mark.parametrize("seed", range(300))
def test_a_range_and_its_roles_are_read_whatever_the_headers_say(seed):
    rng = random.Random(seed)
    count = rng.randint(2, 9)
    cells = {role: each for role, each in cells_of(rng, count).items() if role == "ID" or rng.random() < 0.6}
    times = [[rng.randint(11, 60) + rng.random() for _ in range(count)] for _ in range(rng.randint(1, 3))]
    way = rng.choice(["time (s)", "reading (s)"][: len(times)])
    times = times if way == "time (s)" else [[time + rng.random() for time in times[0]] for _ in times]
    columns = [(role, each[0]) for role, each in cells.items()] + [(way, each) for each in times]
    columns += [(role, rng.choices(range(1, count + 1), k=count)) for role in ("note", "ignore")]
    rng.shuffle(columns)
    top, left = rng.randint(0, 3), rng.randint(0, 2)
    rows = [
        [
            rng.choice([*PHRASES, None, 7, "B", "Time (min)"]) if rng.random() < 0.9 else rng.choice(HEADER)
            for _ in columns
        ]
    ]
    rows += [[values[n] for _, values in columns] for n in range(count)]
    grid = (
        [["Task", "Time (s)"]] * top
        + [[*["x"] * left, *row, 5] for row in rows]
        + [[*["x"] * left, *rows[-1]]]
    )
    study = read(
        grid,
        sheet=f"Line!{address(top, left)}:{address(top + count, left + len(columns) - 1)}",
        columns={f"column {column_letters(left + n)}": role for n, (role, _) in enumerate(columns)},
    )
    assert not errors(study)
    divisor = 1 if way == "time (s)" else len(times)
    assert [t.time for t in study.tasks] == pytest.approx(
        [sum(each) / divisor for each in zip(*times, strict=True)]
    )
    for _, field, values in cells.values():
        assert [getattr(task, field) for task in study.tasks] == values


def test_a_stated_role_displaces_the_guess_and_survives_our_workbook(tmp_path):
    path = write_xlsx(
        tmp_path / "a.xlsx", [[*HEADER, "Cost", "Cell"], *([*row, 2 * row[2], "X"] for row in ROWS)]
    )
    roles = ["--column", "Cost=time", "--column", "F=current station", "--column", "Predecessors=note"]
    first = command("balance", path, *roles, "--cycle=90", "-o", tmp_path / "b.xlsx", "--json").json
    assert [(t["time"], t["current_station"], t["assumed_links"]) for t in first["tasks"]] == [
        (2 * row[2], "X", True) for row in ROWS
    ]
    assert command("check", tmp_path / "b.xlsx", "--json").json["tasks"] == first["tasks"]
    assert alb_xl.read_line(path, columns={"cost": "Time", "F": "ignore"}).total_work == 157.5


def test_a_range_keeps_the_unit_and_the_links_that_stand_around_it():
    rows = [
        ["Times in minutes"],
        ["Task", "Time"],
        ["A", 1],
        ["B", 2],
        ["C", 9],
        [],
        ["From", "To"],
        ["B", "A"],
    ]
    study = read(rows, sheet="Line!A2:B4")
    assert (line_of(study), study.time_unit) == ({"A": (1, "B"), "B": (2, "")}, "min")


def test_a_range_without_a_header_loses_no_task_in_silence():
    assert "holds a number" in warnings(
        read(ROWS, sheet="A1:D5", columns={"A": "id", "C": "time", "D": "ignore"})
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"A": "ID", "B": "id"}}, "each given as ID, and only one can be"),
        ({"columns": {"A": "machine", "Task": "note"}}, "given as both"),
        ({"columns": {"B": "ID"}, "id_column": "A"}, "only one can be"),
        ({"columns": {"Seconds": "time"}}, 'no column "Seconds"'),
        ({"columns": {"Tool": "note"}}, 'no column "Tool"'),
        ({"columns": {"A": "colour"}}, "Choose from ID, Description"),
        ({"columns": {"C": "note"}}, "No column is left"),
        ({"sheet": "Line!H20:K30"}, "holds no table"),
    ],
)
def test_a_wrong_statement_is_a_clear_error_with_the_preview(options, words):
    study = read([HEADER, *ROWS], **options)
    assert words in errors(study) and [column.header for column in study.preview] == HEADER


def test_explain_names_a_clue_for_the_table_each_column_and_each_row(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [[*HEADER, "Tool"], ["Frame"], *ROWS, ["Total", None, 78.75]])
    clues = command("check", path, "--explain", "--json").json["clues"]
    outcomes = {each["subject"]: each["outcome"] for each in clues}
    assert [outcomes[f"Row {n}"] for n in range(2, 9)] == ["heading", *["task"] * 5, "total"]
    assert [outcomes[f'Column {c} "{h}"'] for c, h in zip("ABCD", HEADER, strict=True)] == [
        "ID",
        "Description",
        "Time",
        "Predecessors",
    ]
    assert outcomes["Table at Line!A1"] == "the task table"
    assert "70  all links fit: It is headed like IDs" in command("check", path, "--explain").text


ADVISED = {
    "unknown header": ([["Taak", "Hoe lang"], ["a", 20], ["b", 31], ["c", 12]], [20, 31, 12]),
    "unknown readings": (
        [["Taak", "Jan", "Piet"], ["a", 20, 22], ["b", 31, 29], ["c", 12, 12]],
        [21, 30, 12],
    ),
    "no header": ([["a", 20], ["b", 31, "a"], ["c", 12, "a"]], [20, 31, 12]),
    "readings without a header": ([["a", 20, 22], ["b", 31, 29], ["c", 12, 12]], [21, 30, 12]),
    "two products": (
        [["Product", "Op", "Time"], *([p, n, n] for p in "XY" for n in (10, 20, 30))],
        [10, 20, 30],
    ),
}


@pytest.mark.parametrize(("rows", "times"), ADVISED.values(), ids=ADVISED)
def test_the_options_that_a_refusal_spells_out_give_the_right_times(tmp_path, rows, times):
    path = write_xlsx(tmp_path / "a.xlsx", rows)
    (problem,) = command("check", path, "--json").json["problems"]
    advice = shlex.split("--" + problem["remedy"].partition(" --")[2].partition(", or")[0])
    answer = command("check", path, *advice, "--json").json
    assert ([task["time"] for task in answer["tasks"]], answer["problems"]) == (times, [])


RIVALS = [["ID", "Sew time", "Handling time"], ["a", 20, 4], ["b", 31, 3], ["c", 12, 5]]
RISING = [["ID", "Reading 1", "Reading 2"], ["a", 10, 11], ["b", 25, 26], ["c", 45, 47], ["d", 50, 52]]
LOG = [["Date", "Duration"], *([f"2026-03-0{day}", day] for day in (1, 2, 3))]


@pytest.mark.parametrize(
    ("rows", "words", "options", "times"),
    [
        (RIVALS, "--time-column", {"time_column": "B"}, [20, 31, 12]),
        (RIVALS, "give each as a time", {"columns": {"B": "time", "C": "time"}}, [24, 34, 17]),
        (RIVALS, "give each as a reading", {"columns": {"B": "reading", "C": "reading"}}, [12, 17, 8.5]),
        (RISING, "NAME=running reading", {"columns": {"B": "running reading"}}, [10.5, 15, 20.5, 5]),
        (RISING, "snapback", {"columns": {"B": "snapback reading"}}, [10.5, 25.5, 46, 51]),
        (LOG, "--column NAME=time", {"columns": {"Duration": "time"}}, [1, 2, 3]),
        ([["ID", "Time (min)"], ["a", 2]], "B=time (s)", {"columns": {"B": "time (s)"}}, [2]),
    ],
)
def test_each_way_on_that_a_refusal_describes_works(rows, words, options, times):
    assert words in errors(read(rows, unit="s"))
    assert [time for time, _ in line_of(read(rows, unit="s", **options)).values()] == times


def test_a_table_that_reads_well_is_unchanged_by_stating_its_own_roles():
    roles = {column.name: column.role for column in read([HEADER, *ROWS]).preview}
    assert quietly(read([HEADER, *ROWS], columns=roles)) == LINE
