"""Tables without links, through the public functions and commands. All are invented."""

import random
import warnings

import openpyxl
import pytest

import alb_xl
from tests.released.interface import command

SHIRT = (
    "ID,Description,Time (s),Section\n1,Run collar,6,Collar\n2,Turn collar,6,Collar\n3,Run cuff,4,Cuff\n"
    "4,Turn cuff,4,Cuff\n5,Join,5,Assembly\n6,Fold,5,Packing"
)
SIDE_BY_SIDE = {"1": "", "2": "1", "3": "", "4": "3", "5": "24", "6": "5"}
CHAIN = {"1": "", "2": "1", "3": "2", "4": "3", "5": "4", "6": "5"}


@pytest.fixture
def table(tmp_path):
    def written(text):
        (path := tmp_path / "tasks.csv").write_text(text, "utf-8")
        return path

    return written


def read(path, **options):
    with warnings.catch_warnings(record=True, action="always") as said:
        line = alb_xl.read_line(path, **options)
    return line, " ".join(str(each.message) for each in said)


def links(path, **options):
    return {task.id: "".join(task.predecessors) for task in read(path, **options)[0].tasks}


def ancestors(line):
    found = {}
    for key in line.work_order:
        direct = line.by_id[key].predecessors
        found[key] = set(direct).union(*map(found.get, direct))
    return found


def test_the_verdict_says_what_the_proof_is_worth(table):
    line, _ = read(table("Task,Time (s)\nA,6\nB,6\nC,4\nD,4"))
    answer = alb_xl.balance(line, 10).to_dict()
    assert answer["verdict"] == (
        "In this order of work, 3 stations are the fewest. With the real links, as few as 2 may do."
    )
    assert (answer["status"], answer["lower_bound"], answer["bound_with_real_links"]) == ("optimal", 3, 2)
    assert all(task["assumed_links"] for task in answer["tasks"])
    assert alb_xl.balance(line, 12).verdict.endswith("The real links would save nobody.")
    assert "With the real links, it may be possible." in alb_xl.balance(line, 10, stations=2).verdict


def test_a_what_if_bounds_each_row(table):
    path = table("Task,Time (s)\nA,6\nB,6\nC,4\nD,4")
    answer = command("sweep", path, "--cycle=10", "--stations=2-3", "--json").json
    assert [(row["bottleneck"], row["bound_with_real_links"]) for row in answer["rows"]] == [(12, 10), (8, 8)]
    assert (answer["smallest"]["stations"], answer["bound_with_real_links"]) == (3, 2)
    assert "as few as 2 may do" in command("sweep", path, "--cycle=10").text


def test_one_typed_link_frees_only_its_own_task(table):
    path = table("ID,Time (s),Predecessors\n1,1,?\n2,1,?\n3,1,1\n4,1,？\n5,1,\n6,1,?")
    assert links(path) == {"1": "", "2": "1", "3": "1", "4": "23", "5": "", "6": "45"}
    assert [task.assumed_links for task in read(path)[0].tasks] == [True, True, False, True, False, True]
    assert links(path, independent=True) == dict.fromkeys(CHAIN, "") | {"3": "1"}


def test_a_known_link_to_a_lower_row_wins(table):
    path = table("ID,Time (s),Predecessors\n1,1,?\n2,1,4\n3,1,?\n4,1,?")
    assert links(path) == {"1": "", "2": "4", "3": "12", "4": "1"}
    assert "puts task 4 before a row above it" in read(path)[1]


def test_a_link_beside_a_question_mark_is_known(table):
    path = table('ID,Time (s),Predecessors\nA,6,?\nB,6,"A, ?"\nC,4,B\nD,4,"?; C"')
    assert alb_xl.balance(read(path)[0], 10).bound_with_real_links == 3


@pytest.mark.parametrize(
    ("cells", "is_unfinished"),
    [
        (",1,,,,", True),
        (",,,,,", True),
        ("-,1,-,-,-,-", False),
        (",,,,,1 2 3 4 5", False),
        (",1,2,3,,", False),
    ],
)
def test_a_link_column_may_look_unfinished(table, cells, is_unfinished):
    rows = (f"{number},5,{cell}" for number, cell in enumerate(cells.split(","), 1))
    assert (
        "look unfinished" in read(table("ID,Time (s),Predecessors\n" + "\n".join(rows)))[1]
    ) == is_unfinished


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (SHIRT, "Section"),
        (SHIRT.replace("Section", "Teil").replace("Packing", "Assembly"), "Teil"),
        ("ID,Time (s),Section\n1,6,Collar\n2,6,\n3,4,Cuff\n4,4,\n5,5,Assembly\n6,5,", "Section"),
        (
            "ID,Operation,Time (s)\n,Collar,\n1,a,6\n2,b,6\n,Cuff,\n3,c,4\n4,d,4\n,Assembly,\n5,e,5\n6,f,5",
            "headings",
        ),
        (
            "Operation,Time (s)\nCOLLAR,\nRun it,6\nTurn it,6\nCUFF,\nHem it,4\nPress it,4\n"
            "ASSEMBLY,\nJoin,5\nFold,5",
            "headings",
        ),
    ],
)
def test_sections_are_offered_and_never_apply_by_themselves(table, text, name):
    def by_number(**options):
        tasks = read(path, **options)[0].tasks
        number = {task.id: str(n) for n, task in enumerate(tasks, 1)}
        return {number[task.id]: "".join(map(number.get, task.predecessors)) for task in tasks}

    path = table(text)
    assert by_number() == CHAIN and f"(--sections {name})" in read(path)[1]
    for sections in (name, True):
        assert by_number(sections=sections, joined_at="assembly") == SIDE_BY_SIDE


def test_the_last_section_joins_unless_another_is_named(table):
    assert links(table(SHIRT), sections="D") == SIDE_BY_SIDE | {"5": "", "6": "245"}


def test_a_task_without_a_section_keeps_its_place(table):
    path = table("ID,Time (s),Section\n1,1,\n2,1,A\n3,1,A\n4,1,B\n5,1,\n6,1,A\n7,1,End")
    assert links(path, sections="Section") == {
        "1": "",
        "2": "1",
        "3": "2",
        "4": "1",
        "5": "34",
        "6": "5",
        "7": "6",
    }


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sections": "Part"}, 'no column "Part"'),
        ({"sections": "Section", "joined_at": "Hem"}, "Collar, Cuff, Assembly or Packing"),
        ({"joined_at": "Cuff"}, "none are given"),
        ({"sections": "headings"}, "No sections were found"),
        ({"order": ["Shift 2"]}, 'no column "Shift 2"'),
        ({"order": "Section"}, "does not say how early"),
    ],
)
def test_an_unknown_column_or_section_is_an_error(table, options, words):
    with pytest.raises(alb_xl.InputError, match=words):
        read(table(SHIRT), **options)


@pytest.mark.parametrize("header", ["Plant B", "Step", "Sequence", "Station", "Current station", "No."])
@pytest.mark.parametrize("steps", ["2,1,3,3", "ST10,ST9,ST11L,ST11R", "1.10,1.9,2,2", "2,1,,1.5"])
def test_an_order_frees_only_what_it_puts_later(table, header, steps):
    rows = (f"{task},5,{step}" for task, step in zip("ABCD", steps.split(","), strict=True))
    line, _ = read(table(f"ID,Time (s),{header}\n" + "\n".join(rows)), order=header)
    assert ancestors(line) == {"A": set(), "B": set(), "C": {"A", "B"}, "D": {"A", "B", "C"}}
    assert not any(task.allowed_stations for task in line.tasks)


def valid_order(rng, true):
    done = []
    while len(done) < len(true):
        done.append(rng.choice([task for task in true if task not in done and set(true[task]) <= set(done)]))
    return done


@pytest.mark.parametrize("seed", range(40))
def test_valid_orders_lose_no_real_link_and_list_none_twice(table, seed):
    rng = random.Random(seed)
    true = {n: [p for p in range(1, n) if rng.random() < 0.15] for n in range(1, rng.randint(5, 25))}
    columns = [
        {task: 1 + at // size for at, task in enumerate(valid_order(rng, true)) if rng.random() < 0.9}
        for size in rng.choices([1, 3], k=rng.randint(1, 3))
    ]
    known = {n for n in true if rng.random() < 0.2}
    names = [f"Line {letter}" for letter in "XYZ"[: len(columns)]]
    rows = (
        [
            n,
            rng.randint(1, 9),
            " ".join(map(str, true[n])) if n in known else "?",
            *(c.get(n, "") for c in columns),
        ]
        for n in true
    )
    text = "\n".join(",".join(map(str, row)) for row in [["ID", "Time (s)", "Predecessors", *names], *rows])
    line, _ = read(table(text), order=names)
    expected = {}
    for n in true:
        agreed = [p for p in range(1, n) if not any(c.get(p, 0) > c.get(n, 99) for c in columns)]
        direct = list(map(str, true[n] if n in known else agreed))
        expected[str(n)] = set(direct).union(*map(expected.get, direct))
    assert ancestors(line) == expected
    for task in (each for each in line.tasks if each.assumed_links):
        assert not any(set(task.predecessors) & expected[each] for each in task.predecessors)
    result = alb_xl.balance(line, 15)
    turn = {int(task): n for n, task in enumerate(t for s in result.stations for t in s.tasks)}
    assert all(turn[before] < turn[n] for n in true for before in true[n])


WAYS = {
    "rows": (SHIRT, []),
    "sections": (SHIRT, ["--sections", "D", "--joined-at=Assembly"]),
    "headings": (
        "ID,Operation,Time (s)\n,Collar,\n1,a,6\n2,b,6\n,Cuff,\n3,c,4\n,Join,\n4,d,4",
        ["--sections"],
    ),
    "today": ("ID,Time (s),Station\n1,6,2\n2,6,3\n3,4,1\n4,4,2", ["--order=Station", "--rebalance"]),
    "two orders": (
        "ID,Time (s),Step,Night\n1,6,2,1\n2,6,3,3\n3,4,1,4\n4,4,4,2",
        ["--order=C", "--order=Night"],
    ),
}


def link_cells(path):
    return [row[3] for row in openpyxl.load_workbook(path)["Tasks"].iter_rows(min_row=2, values_only=True)]


@pytest.mark.parametrize(("text", "options"), WAYS.values(), ids=WAYS)
def test_the_written_workbook_has_question_marks_or_the_links(table, tmp_path, text, options):
    def linked(answer):
        return [(task["predecessors"], task["assumed_links"]) for task in answer["tasks"]]

    first = command("balance", table(text), "--cycle=10", *options, "-o", tmp_path / "a.xlsx", "--json").json
    assert set(link_cells(tmp_path / "a.xlsx")) == {"?"}
    again = command("balance", tmp_path / "a.xlsx", "--write-links", "-o", tmp_path / "b.xlsx", "--json").json
    assert (linked(again), again["verdict"]) == (linked(first), first["verdict"])
    written = command("balance", tmp_path / "b.xlsx", "--json").json
    assert linked(written) == [(before, False) for before, _ in linked(first)]
    assert written["bound_with_real_links"] is None and not written["warnings"][1:]


def test_assumed_links_look_different_on_the_sheets(table, tmp_path):
    path = table("ID,Time (s),Predecessors\nA,6,\nB,6,A\nC,4,?")
    command("balance", path, "--cycle=10", "-o", tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)
    cells = {cell.value: cell for row in book["Balance"].iter_rows() for cell in row}
    assert cells["assumed: B"].font.italic and any(str(text).startswith("In this order") for text in cells)
    borders = {cell.border.top.style for row in book["Precedence"].iter_rows() for cell in row}
    assert {"thin", "dashed"} <= borders
