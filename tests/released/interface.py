"""Describes the public interface as a set of short facts, using nothing but that interface.

A release adds its facts to interface.txt, and never takes one away:

    python -m tests.released.interface >> tests/released/interface.txt
"""

import inspect
import io
import json
import re
import sys
import tempfile
import zipfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pyopenvba

import alb_xl
from alb_xl import InputError, Line, Model, Operator, Shift, Task

RECORD = Path(__file__).with_name("interface.txt")
NEEDED = " must be given "  # the one kind of fact of which a new one breaks a caller
_COMMANDS = (
    *("balance", "simulate", "check", "new", "demo", "sweep", "compare"),
    *("install", "uninstall", "doctor"),
)
_FILES = {
    "plain.csv": "ID,Description,Time (s),Predecessors\nA,Base,6,\nB,Motor,4,A\nC,Fan,7,A\nD,Lid,3,B",
    "today.csv": "ID,Time (s),Predecessors,Current station\nA,6,,1\nB,4,A,1\nC,7,A,1\nD,3,B,2",
    "clash.csv": "ID,Time (s),Predecessors,Together\nA,6,,x\nB,6,A,x\nC,1,A,",
    "bad.csv": "ID,Time (s),Predecessors\nA,6,\nB,-4,A",
    "sides.csv": "ID,Time (s),Predecessors,Side,People,Walk,Auto,Category,Std dev,Strain\n"
    "A,6,,L,1,1,2,VA,1,3\nB,4,A,R,1,,,NVA,1,2\nC,3,A,,2,,,NNVA,1,5",
}
_WORKBOOKS = {"crew.xlsx": "9d95733/skills.xlsx", "edited.xlsx": "format-1/hand-edited.xlsx"}
_DAY = "--target 2880 --shift-time 8h"
_JSON_RUNS = {
    "balance": [
        f"plain.csv {_DAY} --layout u",
        "plain.csv --cycle 9 --stations 2",
        "today.csv --cycle 10 --rebalance",
        "clash.csv --cycle 10",
        "bad.csv --cycle 10",
        f"sides.csv {_DAY} --layout two-sided --cap Strain=10 --confidence 50%",
        "crew.xlsx --absent Ben --rebalance",
    ],
    "simulate": [f"plain.csv {_DAY} --variation 20% --buffers 1", "today.csv"],
    "check": ["plain.csv", "bad.csv", "sides.csv", "edited.xlsx"],
    "sweep": [
        f"plain.csv {_DAY}",
        "plain.csv --target 1000-2000:1000 --shift-time 8h",
        f"today.csv {_DAY} --rebalance",
    ],
    "compare": ["plain.csv --cycle 10 --method rpw,lcr --seeds 2 --cycle-factor 1,1.5 --workers 1"],
}


def command(*arguments):
    """Runs `alb-xl` through the function that an installed launcher calls by name."""
    from alb_xl.cli.main import main

    out, status = io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["alb-xl", *map(str, arguments)]),
        mock.patch("gc.freeze"),
        mock.patch("gc.set_threshold"),
        redirect_stdout(out),
        redirect_stderr(io.StringIO()),
    ):
        try:
            main()
        except SystemExit as ending:
            status = ending.code
    text = out.getvalue()
    return SimpleNamespace(status=status, text=text, json=json.loads(text) if "--json" in arguments else None)


def facts(folder):
    return {*_python_facts(), *_flag_facts(), *_json_facts(folder), *_addin_facts(folder)}


def _python_facts():
    for name in alb_xl.__all__:
        yield f"alb_xl exports {name}"
        if callable(exported := getattr(alb_xl, name)):
            yield from _argument_facts(name, exported)
    yield from (f"InputError is a {base.__name__}" for base in InputError.__mro__[1:])
    for name, sample in _samples().items():
        inherited = dir(Exception if isinstance(sample, Exception) else tuple)
        for attribute in dir(sample):
            is_own = attribute not in inherited or not isinstance(sample, Exception | tuple)
            if is_own and not attribute.startswith("_"):
                if inspect.ismethod(value := getattr(sample, attribute)):
                    yield f"{name} has the method {attribute}"
                    yield from _argument_facts(f"{name}.{attribute}", value)
                else:
                    yield f"{name} has the attribute {attribute}"


def _argument_facts(name, function):
    for position, each in enumerate(inspect.signature(function).parameters.values(), 1):
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{name}() takes {each.name} at position {position}"
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            yield f"{name}() takes {each.name} by name"
            if each.default is each.empty:
                yield f"{name}(){NEEDED}{each.name}"
            elif isinstance(each.default, str | int | float | tuple | None):
                yield f"{name}() has the default {each.name}={each.default!r}"


def _samples():
    """One of each object that a program makes or is handed."""
    tasks = [Task("A", 6, current_station="1"), Task("B", 6, ["A"], current_station="1")]
    line = Line(tasks, "s")
    result = alb_xl.balance(line, 10, rebalance=True)
    comparison = alb_xl.experiment(Line([Task("A", 6)]), cycle_time=10, methods=["rpw"], seeds=1, workers=1)
    crew = [Operator("Ana", {"A": 6, "B": 6}, current_station="1"), Operator("Ben", {"A": 2, "B": 2})]
    staffed = alb_xl.balance(Line(tasks, "s", operators=crew), 10, rebalance=True, max_moves=2)
    simulation = alb_xl.simulate(alb_xl.balance(line, target=2880, shift=Shift(8)), 0.2)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bad.csv").write_text(_FILES["bad.csv"])
        try:
            alb_xl.read_line(Path(folder, "bad.csv"))
        except InputError as raised:
            error = raised
    return {
        "Task": tasks[0],
        "Line": line,
        "Model": Model("Basic", 10),
        "Shift": Shift(8),
        "Result": result,
        "Result.stations[]": result.stations[0],
        "Result.metrics": result.metrics,
        "Result.moves[]": result.moves[0],
        "Result.stations[].workplaces[]": result.stations[0].workplaces[0],
        "Result.operator_moves[]": staffed.operator_moves[0],
        "Operator": crew[0],
        "Simulation": simulation,
        "Simulation.output_per_day": simulation.output_per_day,
        "Simulation.stations[]": simulation.stations[0],
        "Simulation.next_buffers[]": simulation.next_buffers[0],
        "InputError": error,
        "InputError.problems[]": error.problems[0],
        "InputError.problems[].place": error.problems[0].place,
        "experiment()": comparison,
        "experiment().runs[]": comparison.runs[0],
        "experiment().runs[].outcome": comparison.runs[0].outcome,
        "experiment().summaries()[]": comparison.summaries()[0],
    }


def _flag_facts():
    for words in ([], *([name] for name in _COMMANDS)):
        for entry in re.findall(r"^  (-\S+(?: \S+)*)", command(*words, "--help").text, re.MULTILINE):
            parts = re.split(r",? (?:/ )?", entry)
            kind = "switch" if all(part.startswith("-") for part in parts) else "option"
            flags = [part for part in parts if part.startswith("-")]
            yield from (" ".join(["alb-xl", *words, "has the", kind, flag]) for flag in flags)


def _json_facts(folder):
    for name, text in _FILES.items():
        (folder / name).write_text(text)
    for name, released in _WORKBOOKS.items():
        (folder / name).write_bytes((RECORD.parent / released).read_bytes())
    for name, runs in _JSON_RUNS.items():
        for file, *options in map(str.split, runs):
            done = command(name, folder / file, *options, "--json")
            yield f"alb-xl {name} {' '.join([file, *options])} exits with {done.status}"
            yield from _key_facts(f"{name} --json ", done.json)
    mixed = Line([Task("A", 3, model_times=[2, 4])], "s", [Model("Basic", 1), Model("Plus", 1)])
    yield from _key_facts("Result.to_dict() ", alb_xl.balance(mixed, 10).to_dict())


def _key_facts(path, value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key} is there"
            yield from _key_facts(f"{path}.{key}", inner)
    elif isinstance(value, list):
        yield f"{path} can be a list"
        for inner in value:
            yield from _key_facts(f"{path}[]", inner)
    elif value is not None and not path.endswith("warnings[]"):
        kind = {bool: "true or false", str: "text"}.get(type(value), "a number")
        yield f"{path} can be {kind}"


def _addin_facts(folder):
    command("install", "--to", folder)
    (addin,) = folder.glob("*.xlam")
    yield f"The add-in is called {addin.name}"
    with zipfile.ZipFile(addin) as parts:
        ribbon = "".join(parts.read(name).decode() for name in parts.namelist() if "customUI" in name)
    yield from (
        f"The ribbon has the button {each}" for each in re.findall(r'<button [^>]*label="(.*?)"', ribbon)
    )
    with pyopenvba.ExcelFile(addin) as file:
        code = "\n".join(map(file.get_module, file.module_names()))
    for name, declared in re.findall(r"Public Function (ALB_\w+)\((.*)\)", code):
        arguments = re.findall(r"(Optional )?(\w+) As \w+", declared)
        for position, (optional, argument) in enumerate(arguments, 1):
            yield f"{name}() takes {argument} at position {position}"
            if not optional:
                yield f"{name}(){NEEDED}{argument}"


def recorded():
    return set(RECORD.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for fact in sorted(facts(Path(scratch)) - recorded()):
            print(fact)
