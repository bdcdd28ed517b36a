"""Invented tables in the layouts that plants use."""

from datetime import datetime

import pytest

import alb_xl
from alb_xl.model.settings import Settings
from alb_xl.reading.cells.vocabulary import languages
from tests.reading.support import HEADER, LINE, ROWS, errors, line_of, quietly, read, sheet, warnings


def times(*sheets, **options):
    return [round(time, 9) for time, _ in line_of(read(*sheets, **options)).values()]


def table(headers, *columns):
    return [["ID", *headers], *([f"T{n}", *row] for n, row in enumerate(zip(*columns, strict=True), 1))]


@pytest.mark.parametrize(
    "headers",
    [
        ("Machine SMV", "Manual SMV"),
        ("M/C SAM", "Helper SAM"),
        ("SMV operator", "SMV iron"),
        ("Sewing time", "Pressing time"),
        ("SAM", "Hand SAM"),
    ],
)
@pytest.mark.parametrize("nothing", [0, None, "-"])
def test_a_time_that_is_split_over_two_columns_is_added_up(headers, nothing):
    rows = table(headers, [nothing, 0.5, 0.6, nothing], [0.3, nothing, 0.1, 0.2])
    assert times(rows) == [0.3, 0.5, 0.7, 0.2] and "were added up" in warnings(read(rows))


def test_a_total_beside_its_parts_is_the_time():
    rows = table(["Machine SAM", "Manual SAM", "Total SAM"], [0, 0.5, 0.6], [0.3, 0, 0.1], [0.3, 0.5, 0.7])
    assert times(rows) == [0.3, 0.5, 0.7] and "were read from" not in warnings(read(rows))


@pytest.mark.parametrize("sums", [[30, None, 12, 50, None], [None, 30, 12, None, 50], [30, 30, 12, 50, 50]])
@pytest.mark.parametrize("is_first", [True, False])
def test_the_sum_of_a_group_is_no_rival_time(sums, is_first):
    own, step = [10, 20, 12, 35, 15], -1 if is_first else 1
    rows = table(["Time of element", "Time of group"][::step], *[own, sums][::step])
    assert times(rows) == own and "were read from" not in warnings(read(rows))


@pytest.mark.parametrize("title", ["Stop watch", "Opnames", "Cycles timed", "Messreihe"])
@pytest.mark.parametrize("lower", [[None, 1, 2, 3, None], ["No", 1, 2, 3, "Rating"]])
def test_numbered_readings_under_any_title(title, lower):
    upper = ["Element", title, None, None, None if lower[-1] else "Rating"]
    assert times(
        [upper, lower, ["A", 20, 21, 19, "110%"], ["B", 31, 30, 29, "90%"], ["C", 5, 5, 5, "100%"]]
    ) == [22, 27, 5]


def test_a_header_that_is_merged_down_is_found_above_the_others():
    rows = [
        ["Step", None, "Ana", "Ben", "Mean time"],
        ["No", "Name", "Time", "Time"],
        [1, "Cut", 9, 11, 10],
        [2, "Sew", 20, 24, 22],
    ]
    assert times(rows) == [10, 22]


@pytest.mark.parametrize(
    "form", [[[], [], ["Total", None, 0]], [[1, None, 0], [2, None, 0], [3, None, 0], []]]
)
def test_an_empty_form_above_the_table_is_passed_over(form):
    assert (
        line_of(read([["No", "Step", "Time (s)", "Predecessor"], *form, ["Door line"], HEADER, *ROWS]))
        == LINE
    )


@pytest.mark.parametrize("corner", [None, "Statistic"])
@pytest.mark.parametrize("mean", ["mean", "Average (s)"])
def test_tasks_across_with_a_row_of_means(corner, mean):
    rows = [
        [corner, "Cut", "Sew", "Pack"],
        ["count", 9, 9, 9],
        [mean, 12.5, 30, 8],
        ["25%", 11, 28, 7],
        ["min", 10, 25, 6],
        ["max", 15, 36, 9],
    ]
    study = read(rows).with_settings(Settings())
    assert [(task.id, task.time) for task in study.tasks] == [("Cut", 12.5), ("Sew", 30), ("Pack", 8)]
    assert len(study.warnings) == 1


TASKS = sheet(
    [
        ["ID", "Time (s)", "Predecessors", "Grade required"],
        ["O9", 20, None, "C"],
        ["O10", 30, "O9", "A"],
        ["O11", 40, "O10", "B"],
    ]
)


def crew(rows, name="Sheet2", **options):
    return {
        each.name: dict(each.times)
        for each in read(TASKS, sheet(rows, name), skills=True, **options).line().operators
    }


@pytest.mark.parametrize(
    ("title", "options"), [("Output / hr", {}), (None, {}), (None, {"matrix": "pieces"})]
)
def test_skills_as_pieces_an_hour(title, options):
    rows = [[title], ["Operator", "O9", "O10", "O11"], ["Ana", 200, 120], ["Ben", None, 100, 90]]
    assert crew(rows, **options) == {"Ana": {"O9": 18, "O10": 30}, "Ben": {"O10": 36, "O11": 40}}


def test_a_matrix_whose_ids_look_like_readings():
    assert crew([["worker_id", "O9", "O10", "O11"], ["W1", 1, 0, 1], ["W2", 0, 1, 0]]) == {
        "W1": {"O9": 20, "O11": 40},
        "W2": {"O10": 30},
    }


@pytest.mark.parametrize("name", ["Operators", "Sheet2"])
def test_a_grade_for_each_person(name):
    rows = [["Name", "Grade", "Efficiency"], ["Ana", "A", "100%"], ["Ben", "b", "80%"], ["Chen", "C", None]]
    assert crew(rows, name) == {
        "Ana": {"O9": 20, "O10": 30, "O11": 40},
        "Ben": {"O9": 25, "O11": 50},
        "Chen": {"O9": 20},
    }
    levels = [[], ["Level", "Speed"], ["A", "50%"], ["B", "80%"], ["C", "100%"]]
    assert crew([*(row[:2] for row in rows), *levels], name)["Ana"] == {"O10": 60}


@pytest.mark.parametrize(
    "header", ["Machine Required", "Type of machine", "M/C used", "Equipment", "Máquina utilizada", "MC"]
)
def test_machines_under_the_headers_of_plants(header):
    study = read(
        table(["Time", header], [1] * 7, ["SNLS", "MNL", "Helper", "H/W", "ML", "Manual press", "Hand"])
    )
    assert [task.machine for task in study.tasks] == ["SNLS", None, None, None, "ML", "Manual press", None]


def test_a_number_of_machines_is_no_type():
    assert not any(task.machine for task in read(table(["Time", "Machines required"], [4, 5], [1, 2])).tasks)


@pytest.mark.parametrize(
    "header", ["Work Centre", "WorkCenter", "Work center no.", "Centro de trabajo", "Assigned work centre"]
)
def test_todays_stations_under_the_headers_of_plants(header):
    assert [task.current_station for task in read(table(["Time", header], [4, 5, 6], "AAB")).tasks] == list(
        "AAB"
    )


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        ([["From style", "To style", "Setup (min)"], ["P", "Q", 5], ["Q", "P", 7]], "changeovers"),
        ([["product_from", "product_to", "minutes"], ["P", "Q", 5], ["Q", "P", 7]], "changeovers"),
        (
            [
                ["Order No", "Customer", "Qty", "Processing time"],
                ["K1", "Acme", 50, 5],
                ["K2", "Brio", 20, 7],
            ],
            "orders",
        ),
        (
            [
                ["order_id", "product", "quantity", "due_date", "duration"],
                [1, "P", 5, 3, 9],
                [2, "Q", 5, 4, 8],
            ],
            "orders",
        ),
        (
            [
                ["Timestamp", "Station", "Cycle time (s)"],
                *([datetime(2026, 1, 5, 8, n), 1 + n % 2, 40 + n] for n in range(6)),
            ],
            "log",
        ),
        (
            [
                ["Start", "Event", "Duration (min)"],
                *([f"2026-01-05 08:0{n}", "Jam", 1 + n] for n in range(6)),
            ],
            "log",
        ),
    ],
)
def test_a_list_that_holds_no_tasks_is_refused_as_such(rows, kind):
    assert f"{kind}, and holds no tasks" in errors(read(rows))
    if kind != "changeovers":
        assert quietly(read(sheet(rows, "Other"), [HEADER, *ROWS])) == LINE


def test_dates_and_orders_beside_tasks_do_not_make_another_list():
    rows = [
        ["Order no", "Customer", "Operation", "Time", "Date"],
        *(["K1", "Acme", f"Seam {n}", n, f"2026-01-0{n}"] for n in (1, 2, 3)),
    ]
    assert times(rows) == [1, 2, 3]


@pytest.mark.parametrize("header", ["Vooraf", "Req", "Xyz"])
@pytest.mark.parametrize("first", [None, 0, "-"])
def test_lists_with_spaces_under_an_unknown_header_are_links(header, first):
    rows = [
        ["ID", "Time", header],
        *zip(range(1, 7), [9, 8, 7, 9, 8, 7], [first, 1, 1, 2, 3, "4 5"], strict=True),
    ]
    assert line_of(read(rows))["6"] == (7, "4 5")


@pytest.mark.parametrize(
    "header", ["Pcs/obs", "Pcs/cyc.", "No. of pcs", "Pc per rdg", "Qty/cycle", "Units/obs."]
)
def test_the_pieces_of_a_reading_under_a_short_header(header):
    assert times(table(["Reading 1", "Reading 2", header], [20, 30], [22, 30], [2, 1])) == [10.5, 30]


@pytest.mark.parametrize("language", languages())
def test_the_word_for_and_in_each_language(language):
    for word in languages()[language]["and"]:
        for cell in (
            {f"2 {word} 3", f"2{word}3", f"2{word} 3"}
            if word >= "\u3040"
            else {f"2 {word} 3", f"2 {word.upper()} 3"}
        ):
            assert line_of(read([HEADER, *ROWS[:3], [4, "Hang door", 31, cell], ROWS[4]])) == LINE


@pytest.mark.parametrize("cells", [[], [None, None, None, "100%"], [None, "#DIV/0!"], [None, 0], [None, "-"]])
def test_rows_that_were_numbered_in_advance_are_told_once(cells):
    study = read([[*HEADER, "Rating"], *ROWS, *([n, *cells] for n in range(6, 12))])
    assert line_of(study) == LINE and warnings(study).count("has only an ID") == 1


def test_a_target_gets_no_advice_to_cap_it_but_can_be_capped():
    study = read(table(["Time", "Target/hr", "Act. MP", "Weight"], [20, 30], [180, 120], [1, 2], [3, 7]))
    assert "The numbers under Weight limit" in warnings(study.with_settings(Settings()))
    assert len(alb_xl.balance(study.line(), 60, caps={"Act. MP": 2}).stations) == 2


@pytest.mark.parametrize(
    ("standard", "differs"), [([23, 46], False), ([22, 48], False), ([23, 30], True), ([23, 92], True)]
)
def test_a_standard_time_may_only_add_an_allowance(standard, differs):
    assert (
        "they differ" in warnings(read(table(["Normal time", "Standard time"], [20, 40], standard)))
    ) == differs


def test_a_faulty_reading_is_not_also_far_from_the_others():
    study = read(
        table(["Obs 1", "Obs 2", "Obs 3", "Obs 4"], [20, 9, 7], [20, 9, 7], ["20*", 9, 7], [20, 9, 7])
    )
    assert len(study.problems) == 1 and "reading" not in warnings(study)


def test_an_allowance_may_be_a_share_of_the_day():
    rows = table(["Observed time", "Allowance"], [40, 18], ["20%", None])
    assert times(rows, allowance="10%") == [48, 19.8]
    assert times(rows, allowance="10%", allowance_of="day") == [50, 20]


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Time (cmin)", None), ("Zeit [1/100 min]", None), ("Zeit (HM)", None), ("Time", "cmin")],
)
def test_hundredths_of_a_minute(header, unit):
    line = read(table([header], [60, 40]), unit=unit).line()
    assert alb_xl.balance(line, stations=1, shift=alb_xl.Shift("1h")).metrics.output_per_day == 60
