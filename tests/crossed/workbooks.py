"""What must hold when a study goes through an engineer's workbook and the commands."""

import random
import re
import warnings
from dataclasses import replace

import xlsxwriter
from pytest import approx

import alb_xl
from alb_xl.model.columns import COLUMNS
from alb_xl.model.occasional import at_full_time, each_time_done
from tests.crossed.answers import assert_best
from tests.released.interface import command
from tests.sheets.result_workbook import recalculated, text

_FLAGS = {"cycle_time": "cycle", "caps": "cap", "change_times": "changeover", "shift": "shift-time"}
_FIGURES = {
    "Stations": "stations",
    "Operators": "operators",
    "Bottleneck": "bottleneck",
    "Line efficiency": "line_efficiency",
    "Smoothness index": "smoothness_index",
    "Output per day": "output_per_day",
}
_SAME_ANSWER = ("status", "goal", "lower_bound", "layout", "time_unit", "tasks")


def assert_sound_as_a_workbook(study, folder):
    """Gives the result's path, or None where there is no line."""
    table, output = folder / "table.xlsx", folder / "balanced.xlsx"
    _write_table(study, table)
    answer = command("balance", table, *_options(study), "-o", output, "--json").json
    assert_best(study, answer)
    if not answer["stations"]:
        return None
    with warnings.catch_warnings(action="ignore"):
        assert _facts(alb_xl.read_line(output)) == _facts(study.line)
    again = command("balance", output, "--json").json
    assert [again[key] for key in _SAME_ANSWER] == [answer[key] for key in _SAME_ANSWER]
    assert_best(study, again)
    if not study.line.current_stations:  # or a rebalance would start from that column
        _assert_needs_no_move(answer, output)
    return output


def _assert_needs_no_move(answer, output):
    cycle = answer["metrics"]["bottleneck"] + 0.001
    done = command("balance", output, "--rebalance", "--cycle", cycle, "--json")
    again, busy = done.json, [each for each in answer["stations"] if each["tasks"] + each["return_tasks"]]
    assert (again["status"], again["moves"], again["operator_moves"]) == ("optimal", [], [])
    keys = ("name", "operators", "operator", *(["workplaces"] if answer["layout"] != "u" else []))
    assert [[each[key] for key in keys] for each in again["stations"]] == [
        [each[key] for key in keys] for each in busy
    ]


def assert_edits_agree(study, output, office):
    """The sheet, `check` and `simulate` speak of the same line, with the same figures and faults."""
    edited = output.with_name("edited.xlsx")
    with recalculated(office, output) as book:
        _edit(study, book, random.Random(study.seed))
        office.save_copy(book.document, edited)
    checked = command("check", edited, "--json").json
    simulated = command("simulate", edited, "--variation", 0, "--json").json
    line = checked["edited_line"]
    faults = [fault["message"] for fault in line["faults"]]
    assert book.passes == (not faults), (book.banner, faults)
    if not line["stations"]:
        assert faults[0] in [problem["message"] for problem in simulated["problems"]]
        return
    shown = {
        key: book.figures[label]
        for label, key in _FIGURES.items()
        if isinstance(book.figures.get(label), float)
    }
    assert {"stations", "bottleneck", "line_efficiency"} <= shown.keys()
    assert shown == approx({key: line["metrics"][key] for key in shown})
    _assert_same_places(book, line["stations"])
    _assert_same_faults(book, line["stations"], faults)
    if not line["metrics"]["bottleneck"]:
        return
    keys = ("name", "tasks", "return_tasks", "operators")
    assert [[s[key] for key in keys] for s in simulated["stations"]] == [
        [s[key] for key in keys] for s in line["stations"]
    ]
    assert simulated["fixed_cycle"] == approx(line["metrics"]["bottleneck"])
    told = [each.partition("breaks a rule. ")[2] for each in simulated["warnings"] if "breaks a rule" in each]
    assert told == faults[:5]


def _assert_same_places(book, stations):
    for station in stations:
        starts = {
            t: at
            for each in station["workplaces"]
            for t, at in zip(each["tasks"], each["starts"], strict=True)
        }
        for task, start in starts.items():
            row = book.tasks[task]
            assert text(row["Station"]) == station["name"]
            assert (row.get("Leg") == "Return") == (task in station["return_tasks"])
            assert row.get("Start (s)", start) == approx(start)


def _assert_same_faults(book, stations, faults):
    """Check names each task and station that is red, or its station, and names none that is not."""
    home = {task: s["name"] for s in stations for task in s["tasks"] + s["return_tasks"]}
    fine = ("", "Bottleneck", "Emptied", "Spare")
    red = {name for name, row in book.stations.items() if re.split("[:,]", row["Check"])[0] not in fine}
    red |= {home[task] for task in book.flagged_tasks}
    said = " ".join(faults)
    named = {
        name for names in re.findall(r"[Ss]tations? ((?:\d\w*(?:, )?)+)", said) for name in names.split(", ")
    } - {""}
    named |= {home[task] for task in re.findall(r"\b[A-E]\b", said)}
    assert red == named, (red, faults)
    assert ("more moves than" in book.banner) == ("The line needs" in said)
    assert ("The line has" in book.banner) == ("The line has" in said)


def _edit(study, book, rng):
    tasks, stations = book.tasks, book.stations
    names = [float(name) if isinstance(tasks["A"]["Station"], float) else name for name in stations]
    task = rng.choice(list(tasks))
    book.type_in(task, "Station", rng.choice([name for name in names if name != tasks[task]["Station"]]))
    choices = {"Station": names, "Workplace": study.workplaces[:2], "Order": [0.5, 2.0, 2.5, 9.0, ""]}
    for header in (header for header in choices if header in tasks[task] and rng.random() < 0.4):
        other = rng.choice([each for each in tasks if each != task] if header == "Station" else list(tasks))
        book.type_in(other, header, rng.choice(choices[header]))
    if study.line.operators and rng.random() < 0.6:
        book.type_in(rng.choice(list(stations)), "Name", rng.choice(study.line.operators).name)
    if "parallel" in study.kind and rng.random() < 0.5:
        book.type_in(rng.choice(list(stations)), "Operators", float(rng.randint(1, 3)))


def _facts(line):
    tasks = [
        replace(task, notes={k: v for k, v in task.notes.items() if k not in task.amounts})
        for task in line.tasks
    ]
    return replace(line, tasks=tasks)


def _write_table(study, path):
    line = study.line
    times = [model.name for model in line.models] or ["Time (s)"]
    used = [
        c for c in COLUMNS if c.group != "basic" and any(c.value(t) not in (None, (), 0) for t in line.tasks)
    ]
    own = list(dict.fromkeys(header for task in line.tasks for header in (*task.notes, *task.amounts)))
    rare = ["Frequency"] * any(task.frequency for task in line.tasks)
    tasks = [["ID", *times, "Predecessors", *(column.header for column in used), *own, *rare]]
    for task in map(each_time_done, map(at_full_time, line.tasks)):
        cells = [
            "?" if task.assumed_links else task.predecessors,
            *(c.value(task) for c in used),
            *map((task.notes | task.amounts).get, own),
            *[task.frequency] * len(rare),
        ]
        tasks.append([task.id, *(task.model_times or [task.time]), *cells])
    sheets, ids = {"Tasks": tasks}, [task.id for task in line.tasks]
    if line.models:
        sheets["Models"] = [["Model", "Demand"], *([model.name, model.demand] for model in line.models)]
    if line.operators:
        crew = ([each.name, each.current_station, *map(each.times.get, ids)] for each in line.operators)
        sheets["Operators"] = [["Name", "Current station", *ids], *crew]
    if pairs := sorted({*line.changeovers, *line.returns}):
        rows = ([*pair, line.changeovers.get(pair), line.returns.get(pair)] for pair in pairs)
        sheets["Changeovers"] = [["From task", "To task", "Changeover", "Return"], *rows]
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(
                    number, 0, [", ".join(cell) if isinstance(cell, tuple) else cell for cell in row]
                )


def _options(study):
    line = study.line
    settings = study.settings | {
        "change_times": line.change_times,
        "current_operators": line.current_operators,
    }
    options = ["--unit=s", f"--seed={study.seed}", "--time-limit=120"]
    options += ["--skills", "--matrix=times"] * bool(line.operators)
    for name, value in settings.items():
        flag = _FLAGS.get(name, name.replace("_", "-"))
        if isinstance(value, bool):
            options.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, dict):
            options += [f"--{flag}={key}={float(each):g}" for key, each in value.items()]
        elif isinstance(value, tuple | list):
            options.append(f"--{flag}={(',' if name == 'sequence' else '-').join(map(str, value))}")
        elif isinstance(value, str):
            options.append(f"--{flag}={value}")
        else:
            options.append(f"--{flag}={float(value.time if name == 'shift' else value):g}")
    return options
