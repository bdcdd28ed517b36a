"""Occasional tasks, options and stops: against values worked out by hand, SimPy, and the sheets."""

import statistics
from dataclasses import replace

import openpyxl
import pytest

import alb_xl
from alb_xl import InputError, Line, Shift, Task
from alb_xl.reading.study import read_study
from benchmarks.simpy_line import SimpyLine
from tests.libreoffice import used_cells
from tests.released.interface import command
from tests.sheets.result_workbook import recalculated
from tests.simulate.lines import briefly, laid_out, serial

TABLE = [
    "ID,Time (s),Predecessors,Take rate,Option",
    "A,20,,,",
    "B,40,A,25%,Roof",
    "C,30,B,,",
    "D,16,C,0.25,roof",
    "E,9,D,0,",
]


def table(tmp_path, rows=TABLE):
    (tmp_path / "line.csv").write_text("\n".join(rows), encoding="utf-8")
    return tmp_path / "line.csv"


@pytest.mark.parametrize("how", ["frequency", "take_rate"])
def test_a_task_on_one_unit_in_four_holds_up_the_next_station(how):
    """Station 1 needs 4 or 28 and station 2 always 10, so four units take 10 + 10 + 10 + 28."""
    line = Line([Task("A", 4), Task("B", 6, **{how: 0.25}), Task("C", 10)], "s")
    found = briefly(laid_out(line, "AB", "C"))
    assert (found.fixed_cycle, found.mean_cycle) == (10, pytest.approx(14.5, rel=0.005))
    assert "only some units" in found.held_back_by


@pytest.mark.parametrize(("label", "share"), [("Roof", 0.5), (None, 0.75)])
def test_tasks_with_one_option_fall_on_the_same_units_at_every_station(label, share):
    line = Line([Task(key, 10, take_rate=0.5, option=label) for key in "AB"], "s")
    found = briefly(laid_out(line, "A", "B", window=10))
    assert (found.unfinished_share, found.unfinished_work) == pytest.approx((share, 10), rel=0.01)


def test_options_machines_and_parallel_operators_agree_with_simpy():
    tasks = [
        Task("A", 6),
        Task("B", 3, take_rate=0.3, option="X"),
        Task("C", 15),
        Task("D", 4, frequency=0.2),
        Task("E", 4, take_rate=0.3, option="X"),
        Task("F", 2, frequency=0.5, machine_time=5),
    ]
    result = laid_out(Line(tasks, "s"), "AB", "CD2", "E", "F", variation=0.2, buffers=1)
    theirs = SimpyLine(result.line, result.stations, 0.2, [1] * 3).run(20_000)
    assert briefly(result).mean_cycle == pytest.approx(theirs, rel=0.01)


def test_stops_keep_the_mean_and_widen_the_days_as_in_simpy():
    result = serial(250, 240, target=100, shift=Shift(8, oee=0.9), variation=0.1)
    even, stopped = alb_xl.simulate(result), alb_xl.simulate(result, stop_length="10min")
    days = SimpyLine(result.line, result.stations, 0.1, [0], stops=(5400, 600)).days(8 * 3600, 600)
    assert (
        stopped.output_per_day.mean
        == even.output_per_day.mean
        == pytest.approx(statistics.mean(days), rel=0.01)
    )
    low, *_, high = statistics.quantiles(days, n=20)
    assert (stopped.output_per_day.low, stopped.output_per_day.high) == pytest.approx((low, high), abs=2)
    assert stopped.chance_of_target == pytest.approx(sum(day >= 100 for day in days) / 600, abs=0.05)


@pytest.mark.parametrize("minutes", [0.01, 10, 1440])
def test_the_spread_of_the_days_follows_the_length_of_the_stops(minutes):
    """The variance of the running time of a two-state process."""
    found = alb_xl.simulate(serial(1, shift=Shift(8, oee=0.9)), stop_length=minutes)
    rate, length = 1 / (0.9 * 60 * minutes), 8 * 3600
    variance = 2 * 0.09 / rate * (length - (1 - 2.718281828 ** (-rate * length)) / rate)
    days = [output for output, count in found.days for _ in range(count)]
    assert statistics.stdev(days) == pytest.approx(variance**0.5, rel=0.08)


def test_a_chance_says_when_it_assumes_an_even_loss_and_a_confidence_honours_stops(tmp_path):
    path, day = (
        table(tmp_path, ["ID,Time (s)", *(f"{n},8" for n in range(1, 10))]),
        ["--target=1000", "--shift-time=8", "--oee=90%"],
    )
    said = "if the loss in the OEE is even"
    for job in ("balance", "simulate"):
        assert said in command(job, path, *day, "--variation=2%").text
        assert said not in command(job, path, *day, "--stop-length=10").text
    even = command("balance", path, *day, "--variation=2%", "--confidence=95%", "--json").json
    stopped = command("balance", path, *day, "--stop-length=10", "--confidence=95%", "--json").json
    assert (len(even["stations"]), len(stopped["stations"])) == (3, 5) and said in even["verdict"]
    assert (
        "no effect"
        in command("simulate", path, "--cycle=24", "--stop-length=5", "--json").json["warnings"][-2]
    )


def test_a_take_rate_is_counted_with_a_warning_and_a_workbook_keeps_the_full_times(tmp_path, office):
    answer = command("balance", table(tmp_path), "--cycle=34", "--json", "-o", tmp_path / "out.xlsx").json
    assert [(t["time"], t["option"]) for t in answer["tasks"]] == [
        (20, None),
        (10, "Roof"),
        (30, None),
        (4, "Roof"),
        (0, None),
    ]
    assert "is counted" in answer["warnings"][0] and answer["simulation"]["mean_cycle"] > 35
    assert read_study(tmp_path / "out.xlsx").tasks == read_study(table(tmp_path)).tasks
    assert [cell.value for cell in openpyxl.load_workbook(tmp_path / "out.xlsx")["Tasks"]["C"]][1:] == [
        20,
        40,
        30,
        16,
        9,
    ]
    with recalculated(office, tmp_path / "out.xlsx") as book:
        assert ("Total work", 64) in [row[:2] for row in used_cells(book.document.Sheets["Study"])]
        assert [book.stations[name]["Heaviest unit (s)"] for name in "12"] == [60, 46]
        assert "Roof 25% × 40 s" in str(used_cells(book.document.Sheets["Stations"]))
        book.move(C=1)
        assert [book.stations[name]["Heaviest unit (s)"] for name in "12"] == [90, 16]


def test_models_and_people_keep_their_frequency_and_take_rate_in_a_workbook(tmp_path, office):
    book = openpyxl.Workbook()
    sheets = {
        "Work": [
            ["ID", "Van", "Car", "Frequency", "Take rate (%)"],
            ["A", 20, 10],
            ["B", 40, 80, 0.25],
            ["C", 8, 8, None, 50],
        ],
        "Models": [["Model", "Demand"], ["Van", 1], ["Car", 3]],
        "Operators": [["Operator", "A", "B", "C"], ["Ana", 12, 18, 10], ["Ben", 13, 17, 12]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "in.xlsx")
    options = ["--unit=s", "--skills", "--matrix=times", "-o", tmp_path / "out.xlsx"]
    assert command("balance", tmp_path / "in.xlsx", *options).status == 0
    line = read_study(tmp_path / "out.xlsx").line()
    assert [(t.time, t.frequency, t.take_rate) for t in line.tasks] == [
        (12.5, None, None),
        (17.5, 0.25, None),
        (4, None, 0.5),
    ]
    assert line.operators[0].times == {"A": 12, "B": 18, "C": 5}
    with recalculated(office, tmp_path / "out.xlsx") as result:
        assert ("Total work", 34) in [row[:2] for row in used_cells(result.document.Sheets["Study"])]


def test_an_option_column_without_take_rates_stays_a_note(tmp_path):
    study = read_study(table(tmp_path, ["ID,Time,Predecessors,Option", "A,2,,Roof", "B,3,A,"]))
    assert (study.tasks[0].notes, study.tasks[0].option) == ({"Option": "Roof"}, None)
    assert "add a Take rate column" in str(study.warnings[0])


@pytest.mark.parametrize("rate", ["25", "-0.1", "often"])
def test_a_rate_outside_0_to_1_names_its_cell(tmp_path, rate):
    [problem] = read_study(table(tmp_path, [*TABLE, f"F,5,E,{rate},"])).problems
    assert problem.place.cell == "D7" and "from 0 to 1" in problem.remedy
    with pytest.raises(InputError, match="take rate of 1.5"):
        Line([replace(Task("A", 1), take_rate=1.5)])
