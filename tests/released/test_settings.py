"""Each released setting changes the answer to a value worked out by hand, in each way that it can be given:
as an option of the command, in Python, and in its cell of a released Study sheet."""

import warnings
from pathlib import Path

import openpyxl
import pytest

import alb_xl
from tests.released.interface import command

RELEASED_STUDY = Path(__file__).with_name("format-1") / "example.xlsx"
LATER_STUDY = Path(__file__).with_name("9d95733") / "time-study.xlsx"
LABELS = {
    "target": "I have a target (units a day)",
    "stations": "I have this many people",
    "cycle": "I have a cycle time",
    "shift_time": "Shift time (hours)",
    "breaks": "Breaks (minutes a shift)",
    "shifts": "Shifts a day",
    "oee": "OEE",
    "layout": "Layout",
    "rebalance": "Move as few tasks as possible",
    "max_moves": "Most tasks that may move",
    "max_machine_types": "Most machine types at a station",
    "max_operators": "Most operators at a station",
    "max_model_load": "Most work on any one model",
    "method": "Method",
    "parameters": "Method parameters",
    "seed": "Seed",
    "time_limit": "Time limit (seconds)",
    "polish": "Even out the loads",
    "unit": "Time unit of the tasks",
    "sheet": "Sheet with the tasks",
    "id_column": "ID column",
    "time_column": "Time column",
    "predecessor_column": "Predecessor column",
    "dash": "A dash in 3-5 means",
    "independent": "Tasks can be done in any order",
}
LATER_LABELS = {
    "product": "Product to balance",
    "station_order": "Order of today's stations",
    "current_operators": "Operators at today's stations",
    "rating": "Rating of all tasks",
    "allowance": "Allowance for all tasks",
    "skills": "Use the Operators sheet",
    "matrix": "The skills matrix holds",
    "change_times": "Time for each change in a column",
    "caps": "Caps at a station",
    "positions": "Most people on one unit",
    "absent": "Absent today",
    "variation": "Variation of the task times",
    "buffers": "Buffer places between stations",
    "confidence": "Chance of meeting the target",
}
READING = (
    *("unit", "sheet", "id_column", "time_column", "predecessor_column", "dash", "independent", "product"),
    *("station_order", "current_operators", "rating", "allowance", "skills", "matrix", "change_times"),
)
FLAGS = {"parameters": "parameter", "change_times": "changeover", "caps": "cap"}
SHIFT = {"shift_time": "time", "breaks": "breaks", "shifts": "count", "oee": "oee"}


def table(*rows, header="ID|Time (s)|Predecessors", sheet="Tasks"):
    return {sheet: [header, *rows]}


FIVE = table("A|6|", "B|4|A", "C|7|A", "D|3|B, C", "E|10|D")
MACHINES = table("A|6||Press", "B|4|A|Drill", header="ID|Time (s)|Predecessors|Machine")
TODAY = table("A|6||1", "B|4|A|1", "C|7|B|1", "D|3|C|2", header="ID|Time (s)|Predecessors|Current station")
MODELS = table("A|10|2|", "B|10|2|A", header="ID|Basic|Plus|Predecessors") | {
    "Models": ["Model|Demand", "Basic|1", "Plus|1"]
}
# At a cycle of 10, longest first gives 5 4 | 3 3 3 | 2, and the best line is 5 3 2 | 4 3 3.
TIGHT = table("S|0|", "A|5|S", "B|4|S", "C|3|S", "D|3|S", "E|3|S", "F|2|S")
UNEVEN = table("A|5|", "B|4|A", "C|3|B")
DAY = {"target": 1440, "shift_time": 8}


def by_options(path, settings):
    options = []
    for name, value in settings.items():
        flag = FLAGS.get(name, name.replace("_", "-"))
        if isinstance(value, dict):
            options += [f"--{flag}={key}={each}" for key, each in value.items()]
        elif isinstance(value, bool):
            options.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            options.append(f"--{flag}={_typed(value)}")
    return command("balance", path, *options, "--json").json


def in_python(path, settings):
    settings = dict(settings)
    reading = {name: settings.pop(name) for name in READING if name in settings}
    if day := {argument: settings.pop(name) for name, argument in SHIFT.items() if name in settings}:
        settings["shift"] = alb_xl.Shift(**day)
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as assumed:
            line = alb_xl.read_line(path, **reading)
        result = alb_xl.balance(line, settings.pop("cycle", None), **settings).to_dict()
    except alb_xl.InputError:
        return {"status": "error"}
    return result | {"warnings": [*(str(each.message) for each in assumed), *result["warnings"]]}


def on_the_study_sheet(path, settings):
    is_later = bool(settings.keys() & LATER_LABELS.keys())
    book = openpyxl.load_workbook(LATER_STUDY if is_later else RELEASED_STUDY)
    del book["Tasks"]
    for sheet in openpyxl.load_workbook(path):
        copy = book.create_sheet(sheet.title)
        for row in sheet.values:
            copy.append(row)
    cells = {cell.value: cell.offset(column=1) for row in book["Study"] for cell in row}
    for name, label in (LABELS | LATER_LABELS if is_later else LABELS).items():
        cells[label].value = _typed(settings[name]) if name in settings else None
    book.save(study := path.with_name("study.xlsx"))
    return command("balance", study, "--json").json


def _typed(value):
    if isinstance(value, dict):
        return "; ".join(f"{key}={each}" for key, each in value.items())
    if isinstance(value, list):
        return "; ".join(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value[0]}-{value[1]}" if isinstance(value, tuple) else value


@pytest.fixture(params=[by_options, in_python, on_the_study_sheet])
def answer(request, tmp_path):
    def balance(sheets, **settings):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row.split("|")])
        book.save(tmp_path / "line.xlsx")
        result = request.param(tmp_path / "line.xlsx", settings)
        return {
            **result,
            **(result.get("metrics") or {}),
            "line": [" ".join(station["tasks"]) for station in result.get("stations", ())],
            "links": {task["id"]: sorted(task["predecessors"]) for task in result.get("tasks", ())},
            "crew": [station["operator"] for station in result.get("stations", ())],
            **{key: (result.get("simulation") or {}).get(key) for key in ("variation", "buffers")},
        }

    return balance


TWO_TIMES = table("A|5|7|", "B|4|9|A", "C|3|8|B", header="ID|Time (s)|Trial (s)|Predecessors")
TWO_LINKS = table("A|5||", "B|4|A|", "C|3|B|A", header="ID|Time (s)|Plan 1|Plan 2")
PRODUCTS = table(
    *("Lamp|1|5|", "Lamp|2|4|1", "Lamp|3|3|2", "Fan|1|9|", "Fan|2|8|1", "Fan|3|7|2"),
    header="Product|ID|Time (s)|Predecessors",
)
NAMED = table("A|6||Weld", "B|4||Pack", header="ID|Time (s)|Predecessors|Current station")
OBSERVED = table("A|10|", "B|20|A", header="ID|Observed time (s)|Predecessors")
TOOLS = table("A|5||Key|3", "B|5|A|Saw|4", header="ID|Time (s)|Predecessors|Tool|Strain")
CREW = table("A|50|", "B|50|A") | {"Operators": ["Name|A|B", "Ana|40|80", "Ben|80|40", "Chen|60|60"]}
OWN_TIMES = {"skills": True, "matrix": "times"}
CASES = {
    "target": (FIVE, DAY, {"target": 960}, {"takt_time": 30, "line": ["A B C D E"], "output_per_day": 960}),
    "cycle": (FIVE, {"cycle": 30}, {"cycle": 10}, {"line": ["A B", "C D", "E"]}),
    "cycle with a unit": (FIVE, {"cycle": 10}, {"cycle": "0.5min"}, {"cycle_time": 30, "stations": 1}),
    "stations": (FIVE, {"stations": 1}, {"stations": 2}, {"bottleneck": 17, "line": ["A B C", "D E"]}),
    "range of stations": (FIVE, {"stations": 2}, {"stations": (2, 4)}, {"stations": 3, "bottleneck": 10}),
    "shift_time": (FIVE, DAY, {"shift_time": 6}, {"takt_time": 6 * 3600 / 1440}),
    "breaks": (FIVE, DAY, {"breaks": 48}, {"takt_time": (480 - 48) * 60 / 1440}),
    "shifts": (FIVE, DAY, {"shifts": 2}, {"takt_time": 40, "output_per_day": 2 * 8 * 3600 / 30}),
    "oee": (FIVE, DAY, {"oee": 0.5}, {"takt_time": 10, "stations": 3}),
    "layout": (FIVE, {"stations": 2}, {"layout": "u"}, {"bottleneck": 16}),  # A with E
    "rebalance": (TODAY, {"cycle": 20}, {"rebalance": True}, {"line": ["A B C", "D"], "moves": []}),
    "max_moves": (TODAY, {"max_moves": 0}, {"max_moves": 1}, {"line": ["A B", "C D"]}),
    "max_machine_types": (MACHINES, {"cycle": 10}, {"max_machine_types": 1}, {"line": ["A", "B"]}),
    "max_operators": (FIVE, {"cycle": 5}, {"max_operators": 2}, {"stations": 3, "operators": 6}),
    "max_model_load": (MODELS, {"cycle": 12}, {"max_model_load": 15}, {"line": ["A", "B"]}),
    "method": (TIGHT, {"cycle": 10, "polish": False}, {"method": "lcr"}, {"stations": 3}),
    "polish": (UNEVEN, {"cycle": 9, "method": "lcr"}, {"polish": False}, {"line": ["A B", "C"]}),
    "time_limit": (
        TIGHT,
        {"cycle": 10, "method": "gah1", "parameters": {"iterations": 2000}},
        {"time_limit": 0.000001},
        {"stopped_by": "time-limit"},
    ),
    "unit": (
        table("A|1|", "B|2|A", header="ID|Time|Predecessors"),
        {"target": 240, "shift_time": 8, "unit": "s"},
        {"unit": "min"},
        {"takt_time": 2, "stations": 2},
    ),
    "sheet": (
        FIVE | table("P|8|", "Q|9|P", sheet="Other"),
        {"cycle": 30},
        {"sheet": "Other"},
        {"line": ["P Q"]},
    ),
    "id_column": (
        table("A|X|5|", "B|Y|4|", header="ID|Key|Time (s)|Predecessors"),
        {"cycle": 30},
        {"id_column": "Key"},
        {"links": {"X": [], "Y": []}},
    ),
    "time_column": (TWO_TIMES, {"cycle": 30}, {"time_column": "Trial (s)"}, {"total_work": 24}),
    "predecessor_column": (
        TWO_LINKS,
        {"cycle": 30, "predecessor_column": "Plan 1"},
        {"predecessor_column": "Plan 2"},
        {"links": {"A": [], "B": [], "C": ["A"]}},
    ),
    "dash": (
        table("1|5|", "2|4|", "3|3|", "4|2|1-3"),
        {"cycle": 30, "dash": "range"},
        {"dash": "list"},
        {"links": {"1": [], "2": [], "3": [], "4": ["1", "3"]}},
    ),
    "independent": (
        table("A|5", "B|6", "C|5", header="ID|Time (s)"),
        {"cycle": 10},
        {"independent": True},
        {"links": {"A": [], "B": [], "C": []}, "stations": 2},
    ),
    "product": (PRODUCTS, {"cycle": 30, "product": "Lamp"}, {"product": "Fan"}, {"total_work": 24}),
    "station_order": (
        NAMED,
        {"cycle": 10, "rebalance": True},
        {"station_order": ["Pack", "Weld"]},
        {"line": ["B", "A"]},
    ),
    "current_operators": (
        TODAY,
        {"cycle": 10, "rebalance": True, "max_operators": 2},
        {"current_operators": {"1": 2}},
        {"operators": 3, "moves": []},
    ),
    "rating": (OBSERVED, {"cycle": 60}, {"rating": "110%"}, {"total_work": 33}),
    "allowance": (OBSERVED, {"cycle": 60}, {"allowance": "20%"}, {"total_work": 36}),
    "skills": (CREW, {"stations": 2, "matrix": "times"}, {"skills": True}, {"crew": ["Ana", "Ben"]}),
    "matrix": (CREW, {"stations": 2, **OWN_TIMES}, {"matrix": "percent"}, {"bottleneck": 62.5}),
    "absent": (CREW, {"stations": 2, **OWN_TIMES}, {"absent": ["Ben"]}, {"bottleneck": 60}),
    "change_times": (TOOLS, {"cycle": 20}, {"change_times": {"Tool": 3}}, {"bottleneck": 16}),
    "caps": (TOOLS, {"cycle": 20}, {"caps": {"Strain": 5}}, {"line": ["A", "B"]}),
    "two sides": (NAMED, {"cycle": 6}, {"layout": "two-sided"}, {"stations": 1, "operators": 2}),
    "positions": (NAMED, {"cycle": 6}, {"positions": 2}, {"stations": 1, "operators": 2}),
    "variation": (FIVE, {"cycle": 10}, {"variation": "20%"}, {"variation": 0.2}),
    "buffers": (FIVE, {"cycle": 10, "variation": "20%"}, {"buffers": 2}, {"buffers": [2, 2]}),
    "confidence": (  # two stations of exactly the takt time lose output as soon as their times vary
        table("A|5|", "B|5|A", "C|5|B", "D|5|C"),
        {"target": 2880, "shift_time": 8, "variation": "20%"},
        {"confidence": "95%"},
        {"stations": 4},
    ),
}


@pytest.mark.parametrize(("sheets", "base", "change", "expected"), CASES.values(), ids=CASES)
def test_a_setting_changes_the_answer(answer, sheets, base, change, expected):
    without, given = answer(sheets, **base), answer(sheets, **base | change)
    assert {key: given.get(key) for key in expected} == expected
    assert {key: without.get(key) for key in expected} != expected


def test_the_seed_and_the_parameters_reach_the_method(answer):
    """One random line is often not the best, and the best of a thousand is."""

    def lines(trials):
        settings = {"cycle": 10, "method": "comsoal", "polish": False, "parameters": {"trials": trials}}
        return [answer(TIGHT, **settings, seed=seed)["line"] for seed in (1, 1, 2, 3, 4, 5, 6)]

    single = lines(1)
    assert single[0] == single[1] and {len(line) for line in single} == {2, 3}
    assert {len(line) for line in lines(1000)} == {2}
