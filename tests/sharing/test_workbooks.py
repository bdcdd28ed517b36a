"""Bulletins as people keep them, through the command and the sheets."""

import openpyxl
import pytest

from alb_xl.cli.main import run
from alb_xl.model.request import LANGUAGES
from alb_xl.reading.study import read_study
from alb_xl.sheets.results.stations.languages import page_words
from tests.libreoffice import used_cells
from tests.released.interface import command
from tests.sharing.plan_workbook import PlanWorkbook, as_json

BULLETIN = [
    ["No", "Operation", "M/C Type", "SMV", "Calculated manpower", "Workers required"],
    [1, "=Hem", "SNL", 0.3, 0.51, 1],
    [2, "Join", "OL", 0.9, 1.53, 2],
    [3, "Tack", "SNL", 0.3, 0.51, 0.5],
    [4, "Trim", "Manual", 0.3, 0.51, 0.5],
]
SKILLS = [
    ["Operator", 1, 2, 3, 4],
    ["Ana", 0.3, 0.9, 0.3, 0.3],
    ["Ben", None, 0.9],
    ["Cy", 0.3, None, 0.3],
    ["Di", None, 0.9],
]


@pytest.fixture
def book(tmp_path):
    def write(tasks=BULLETIN, **others):
        workbook = openpyxl.Workbook()
        for name, rows in {"OB": tasks, **others}.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        del workbook["Sheet"]
        workbook["OB"]["B2"].data_type = "s"
        workbook.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return write


@pytest.fixture
def planned(book, tmp_path):
    path = book(Machines=[["Machine", "Stock"], ["SNL", 1], ["OL", 2]], Operators=SKILLS)
    assert (
        command(
            "balance",
            path,
            "--pieces=90",
            "--skills",
            "--matrix=times",
            "--shift-time=7.5",
            "-o",
            tmp_path / "plan.xlsx",
        ).status
        == 0
    )
    return tmp_path / "plan.xlsx"


def test_todays_head_count_stands_beside_ours_and_links_are_not_spoken_of(book, tmp_path):
    answer = as_json("balance", book(), "--share", "--people=3", "-o", tmp_path / "plan.xlsx")
    assert (answer["pieces"], answer["warnings"]) == (100, [])
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx", data_only=True)["Plan"]
    assert [sheet.cell(8, column).value for column in (2, 4, 6)] == ["today 4", "today 4", "today 100"]
    assert "=Hem" in [cell.value for cell in sheet["D"]]
    assert read_study(tmp_path / "plan.xlsx").sharing.head_counts == {"1": 1, "2": 2, "3": 0.5, "4": 0.5}


@pytest.mark.parametrize("header", ["Manpower", "No. of operators", "Layout MP", "Personen", "人数"])
def test_a_head_count_of_one_everywhere_is_kept(book, tmp_path, header):
    tasks = [[*BULLETIN[0][:4], header], *([*row[:4], 1] for row in BULLETIN[1:])]
    assert command("balance", book(tasks), "--pieces=9", "-o", tmp_path / "plan.xlsx").status == 0
    assert list(read_study(tmp_path / "plan.xlsx").sharing.head_counts.values()) == [1] * 4


@pytest.mark.parametrize(("cycle", "key"), [(1, "warnings"), (0.2, "problems")])
def test_one_message_offers_sharing(book, cycle, key):
    assert str(as_json("balance", book(), f"--cycle={cycle}")[key]).count("(--share)") == 1
    assert "(--share)" not in str(as_json("balance", book(), "--cycle=1", "--no-share"))


@pytest.mark.parametrize(
    "header",
    [["Machine", "Stock"], ["M/C type", "Machines available"], ["Type", "Qty"], ["Máquina", "Disponibles"]],
)
def test_the_stock_is_read_and_a_setting_wins_over_it(book, header):
    path = book(Machines=[["Line 3"], header, ["ol", 1], ["SNL", None], ["Total", 1]])
    answer = as_json("balance", path, "--pieces=100")
    assert (answer["status"], answer["conflict"][0]["cell"]) == ("infeasible", "A3")
    assert as_json("balance", path, "--pieces=100", "--machines=OL=2")["status"] == "optimal"


@pytest.mark.parametrize("typed", ["snl", "SNL.", "ＳＮＬ"])
def test_another_spelling_of_a_machine_type_does_not_escape_its_stock(book, typed):
    tasks = [*BULLETIN[:3], [3, "Tack", typed, 0.3]]
    path = book(tasks, Machines=[["Machine", "Stock"], [typed, 1]])
    assert as_json("balance", path, "--pieces=100")["status"] == "optimal"
    assert as_json("balance", path, "--pieces=101")["status"] == "infeasible"


@pytest.mark.parametrize(
    ("row", "cell"),
    [(["OL", -1], "B3"), (["OL", 1.5], "B3"), (["OL", "two"], "B3"), (["FL", 1], "A3"), (["snl", 2], "A3")],
)
def test_a_fault_in_the_stock_names_its_cell_and_waits_for_sharing(book, row, cell):
    path = book(Machines=[["Machine", "Stock"], ["SNL", 1], row])
    assert [(p["sheet"], p["cell"]) for p in as_json("balance", path, "--pieces=9")["problems"]] == [
        ("Machines", cell)
    ]
    assert as_json("balance", path, "--cycle=1")["status"] == "optimal"


@pytest.mark.parametrize(
    ("option", "name"),
    [
        ("--layout=two-sided", "two sides"),
        ("--layout=u", "a U-line"),
        ("--positions=2", "several people on a unit"),
        ("--changeover=Machine=1", "changeovers"),
        ("--max-operators=2", "parallel operators"),
        ("--cap=Strain=3", "caps"),
        ("--variation=20%", "a simulation"),
        ("--method=rpw", "a published method"),
    ],
)
def test_station_rules_are_refused_by_name(book, option, name):
    [problem] = as_json("balance", book(), "--pieces=9", option)["problems"]
    assert f"both shared operations and {name}" in problem["message"]


@pytest.mark.parametrize("job", ["simulate", "sweep", "compare"])
def test_the_jobs_for_stations_are_refused(planned, job):
    assert "with shared operations" in as_json(job, planned)["problems"][0]["message"]


def test_a_rebalance_starts_from_the_plan_and_lists_who_changes(planned, book, capsys):
    before = as_json("balance", planned, "--rebalance")
    assert not before["changes"] and not as_json("balance", planned, "--rebalance", "--pieces=70")["changes"]
    away, spare = ("Ben", "Di") if "Ben" in str(before["people"]) else ("Di", "Ben")
    assert run(["balance", str(planned), "--rebalance", f"--absent={away}"]) == 0
    assert f"{spare} joins the line, and takes operation 2." in capsys.readouterr().out
    assert (
        "no Plan sheet" in as_json("balance", book(), "--pieces=9", "--rebalance")["problems"][0]["message"]
    )


def test_stored_values_are_those_that_the_formulas_give(planned, office):
    stored = openpyxl.load_workbook(planned, data_only=True)
    with office.document(planned) as document:
        document.calculateAll()
        for name in ("Plan", "Cards"):
            for row, values in enumerate(used_cells(document.Sheets[name]), 1):
                cells = [stored[name].cell(row, column).value for column in range(1, len(values) + 1)]
                assert ["" if each is None else each for each in cells] == pytest.approx(list(values)), (
                    name,
                    row,
                )


@pytest.mark.parametrize(
    ("person", "operation", "pieces", "red", "fault"),
    [
        (
            "Cy",
            "2",
            9,
            {"Not trained", "9 too many", "1 more than the stock"},
            "Cy is not trained for operation 2",
        ),
        ("Ana", "1", 90, {"Overloaded", "1 more than the stock"}, "and only 60 min to do it"),
        ("Ana", "9", 5, {"Choose an operation from the list"}, "there is no such operation"),
        ("Ana", "1", "many", {"Give a whole number"}, 'The pieces are "many"'),
    ],
)
def test_a_mistake_turns_red_and_check_names_it(
    planned, office, tmp_path, person, operation, pieces, red, fault
):
    with office.document(planned) as document:
        sheet = PlanWorkbook(document)
        assert not sheet.red_cells(office, tmp_path)
        place = next(row["Place"] for row in sheet.rows.values() if row["Person"] == person)
        sheet.type_in(sheet.row_of(place), Operation=operation, Pieces=pieces)
        assert red <= sheet.red_cells(office, tmp_path)
        assert "Do not use this page" in str(used_cells(document.Sheets["Cards"]))
        office.save_copy(document, tmp_path / "edited.xlsx")
    assert fault in " ".join(
        each["message"] for each in as_json("check", tmp_path / "edited.xlsx")["edited_plan"]["faults"]
    )


def test_a_short_operation_lowers_the_output_and_the_card_follows(planned, office, tmp_path):
    with office.document(planned) as document:
        sheet = PlanWorkbook(document)
        place = next(row["Place"] for row in sheet.rows.values() if row["Person"] == "Cy")
        sheet.type_in(sheet.row_of(place, "3"), Pieces=80)
        assert (sheet.figures["Pieces an hour"], sheet.figures["Output per day"]) == (80, 600)
        assert "10 short" in sheet.red_cells(office, tmp_path)
        cards = [[cell for cell in row if cell != ""] for row in used_cells(document.Sheets["Cards"])]
        assert ["3", "Tack", "SNL", 80, 80, 160, 240, 320, 400, 480, 560, 600] in cards


@pytest.mark.parametrize("language", LANGUAGES[1::6])
def test_the_cards_speak_the_language_of_the_station_pages(book, tmp_path, language):
    assert (
        command("balance", book(), "--pieces=9", "--language", language, "-o", tmp_path / "p.xlsx").status
        == 0
    )
    sheet, words = openpyxl.load_workbook(tmp_path / "p.xlsx", data_only=True)["Cards"], page_words(language)
    assert (sheet["B2"].value, sheet["K3"].value) == (f"{words['person']} 1", words["pieces_an_hour"])
