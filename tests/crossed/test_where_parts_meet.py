"""Invented cases with a known right answer, each where two parts of the product meet."""

import random

import pytest
from pytest import approx

import alb_xl
from alb_xl import Line, Operator, Task
from tests.released.interface import command
from tests.sheets.result_workbook import recalculated

THREE_STATIONS = "ID,Time (s),Predecessors,Current station,Tool\n" + "\n".join(
    ("A,7,,1,x", "B,2,A,2,y", "C,8,B,3,x", "D,3,C,3,y", "E,7,D,3,x", "F,9,E,3,x")
)


@pytest.fixture
def table(tmp_path):
    def written(text):
        (path := tmp_path / "tasks.csv").write_text(text, "utf-8")
        return path

    return written


def balanced(path, *options):
    return command("balance", path, *options, "--json").json


@pytest.mark.parametrize("more", [[], ["--changeover=Tool=0.5"], ["--layout=two-sided"], ["--positions=2"]])
def test_a_station_can_be_closed(table, more):
    answer = balanced(table(THREE_STATIONS), "--cycle=24", "--stations=2", "--rebalance", *more)
    assert (answer["status"], len(answer["stations"]), len(answer["moves"])) == ("optimal", 2, 2)


def test_a_machine_time_in_the_last_row_sets_the_pace(table):
    path = table("ID,Time (s),Auto\nA,10,0\nB,10,0\nC,10,0\nD,10,90")
    assert balanced(path, "--stations=4", "--shift-time=8h")["metrics"]["output_per_day"] == 288
    assert command("balance", path, "--target=800", "--shift-time=8h").status != 0


def test_a_row_of_dashes_hides_no_machine_time(table):
    path = table(
        "No,Element,Reading 1,Reading 2,Auto\n,,-,-,-\n1,Base,9,9.5,\n2,Press,4,4.5,14.5\n3,Pack,7,8,"
    )
    tasks = command("check", path, "--unit=s", "--json").json["tasks"]
    assert [task["machine_time"] for task in tasks] == [0, 14.5, 0]


def test_a_schedule_that_fits_todays_stations_is_searched_for():
    links = {"A": [], "C": [], "B": ["C"], "D": ["B"]}
    line = Line([Task(key, 5, links[key], current_station=1 + (key == "D")) for key in links])
    result = alb_xl.balance(line, 10, layout="two-sided", rebalance=True)
    assert (result.status, result.moves, result.metrics.operators) == ("optimal", (), 3)


def test_todays_workplaces_and_order_are_read_and_kept(table):
    path = table(
        "ID,Time (s),Predecessors,Current station,Current workplace,Current order\n"
        "A,3,,1,R,2\nB,3,,1,R,1\nC,3,,1,L,3"
    )
    (station,) = balanced(path, "--cycle=10", "--layout=two-sided", "--rebalance")["stations"]
    assert {each["side"]: each["tasks"] for each in station["workplaces"]} == {"L": ["C"], "R": ["B", "A"]}


@pytest.mark.parametrize("layout", ["--layout=two-sided", "--positions=3"])
def test_a_long_untouched_result_is_rebalanced_without_a_move(table, tmp_path, layout):
    rng, output = random.Random(5), tmp_path / "balanced.xlsx"
    links = {n: sorted(rng.sample(range(max(1, n - 12), n), min(2, n - 1))) for n in range(1, 121)}
    rows = (f"{n},{rng.randint(5, 45)},{' '.join(map(str, links[n]))}" for n in links)
    path = table("ID,Time (s),Predecessors\n" + "\n".join(rows))
    first = balanced(path, "--cycle=100", layout, "--time-limit=2", "-o", output)
    again = balanced(output, "--rebalance", "--time-limit=30")
    assert (again["status"], again["moves"], again["stations"]) == ("optimal", [], first["stations"])


def test_an_empty_last_station_counts_for_check_as_on_the_sheet(table, tmp_path, office):
    output = tmp_path / "a.xlsx"
    path = table("ID,Time (s),Predecessors,Current station,Allowed stations\nA,2,,1,\nB,3,A,2,\nC,4,B,3,2")
    balanced(path, "--cycle=12", "--rebalance", "-o", output)
    with recalculated(office, output) as book:
        book.move(B=1.0)
        office.save_copy(book.document, edited := tmp_path / "edited.xlsx")
    metrics = command("check", edited, "--json").json["edited_line"]["metrics"]
    assert (metrics["stations"], book.figures["Stations"]) == (3, 3)
    assert metrics["line_efficiency"] == approx(book.figures["Line efficiency"])


def test_check_holds_an_edit_to_the_cap_on_moves(table, tmp_path, office):
    balanced(table(THREE_STATIONS), "--max-moves=0", "-o", output := tmp_path / "a.xlsx")
    with recalculated(office, output) as book:
        book.move(C=2.0)
        office.save_copy(book.document, edited := tmp_path / "edited.xlsx")
    (fault,) = command("check", edited, "--json").json["edited_line"]["faults"]
    assert fault["message"] == "The line needs 1 move, more than 0." and "more moves than" in book.banner


def test_a_persons_own_time_varies_where_the_stated_time_is_zero():
    def mean_cycle(stated):
        crew = [Operator("Ana", {"A": 10}), Operator("Ben", {"B": 10})]
        line = Line([Task("A", stated), Task("B", stated, ["A"])], operators=crew)
        return alb_xl.simulate(alb_xl.balance(line), variation=0.5).mean_cycle

    assert mean_cycle(0) == approx(mean_cycle(10)) and mean_cycle(0) == approx(12.8, abs=0.3)


@pytest.mark.parametrize("header", ["Machine", "M/C type", "Side", "Tool"])
def test_any_column_can_give_a_changeover(table, header):
    path = table(f"ID,Time (s),Predecessors,{header}\nA,4,,L\nB,4,A,R")
    answer = balanced(path, "--stations=1", f"--changeover={header}=3")
    assert answer["metrics"]["bottleneck"] == 4 + 3 + 4 + 3
