"""Nothing compiles, or even loads, after `load_every_kernel`."""

import gc
import importlib
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from numba.core.dispatcher import Dispatcher

import alb_xl
from alb_xl.model.method_parameters import PARAMETERS
from alb_xl.model.settings import Settings
from alb_xl.sheets.inputs.templates import TEMPLATES
from alb_xl.simulation.simulator import simulate
from alb_xl.solve import kernel
from alb_xl.solve.auto.restricted.method import RestrictedAuto
from alb_xl.solve.clock import Clock
from alb_xl.solve.published.catalog import layouts
from alb_xl.solve.solver import solve
from alb_xl.studies.preparing import load_every_kernel
from tests.brute_force import random_line
from tests.solve.restricted_lines import long_line, small_line


def loaded_versions():
    kernels = [each for each in gc.get_objects() if type(each).__name__ == "CPUDispatcher"]
    assert kernels and all(isinstance(each, Dispatcher) for each in kernels)
    return {(each.py_func.__qualname__, str(types)) for each in kernels for types in each.signatures}


def balance_in_every_way():
    lines = [alb_xl.Line([alb_xl.Task("A", 1)]), random_line(5, 12), random_line(9, 12, 10**9)]
    for line in lines:
        cycle = 2.5 * max(task.time for task in line.tasks)
        for method, parameters in PARAMETERS.items():
            changed = {p.name: p.choices[-1] if p.choices else max(1, p.least) for p in parameters}
            for layout in layouts(method):
                for goal in {"cycle_time": cycle}, {"stations": 2}, {"stations": (1, 3)}:
                    alb_xl.balance(line, method=method, layout=layout, parameters=changed, **goal)
                alb_xl.balance(line, cycle, method=method, layout=layout, polish=False)


def search_with_restrictions():
    """The long line takes the window search too."""
    for line in *map(small_line, range(20)), long_line(0, 70, 3)[0]:
        RestrictedAuto(*line.arrays(), 0, Clock(600, 20_000_000)).fit(line.cycle)


def balance_and_simulate(study, **settings):
    line, request = study.with_settings(Settings(**settings)).ready()
    simulate(solve(line, replace(request, time_limit=600, work_limit=5_000_000)))


def simulate_and_balance_with_every_engine():
    for template in TEMPLATES.values():
        if (study := template()).settings.shares:
            for unbroken in False, True:
                alb_xl.allocate(study.line(), 100, unbroken=unbroken, time_limit=1)
        elif study.tasks:
            balance_and_simulate(study, variation=0.2)
    for kind_of_day in {"window": 90}, {"oee": 0.9, "stop_length": 10}:
        balance_and_simulate(TEMPLATES["mixed-models"](), sequence="best", **kind_of_day)


def left_out():
    """Kernels that no loader runs and no other kernel calls, wherever in the package they are."""
    root = Path(alb_xl.__file__).parent
    for path in root.rglob("*.py"):
        if "\n@kernel\n" in path.read_text(encoding="utf-8"):
            importlib.import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
    reached, unread = set(), [each for each in kernel.kernels if each.signatures]
    while unread:
        if (each := unread.pop()) not in reached:
            reached.add(each)
            named = map(each.py_func.__globals__.get, each.py_func.__code__.co_names)
            unread += [callee for callee in named if isinstance(callee, Dispatcher)]
    return [each.py_func.__name__ for each in kernel.kernels if each not in reached]


def check():
    load_every_kernel()
    assert not left_out()
    before = loaded_versions()
    balance_in_every_way()
    search_with_restrictions()
    simulate_and_balance_with_every_engine()
    assert not (late := loaded_versions() - before), late

    @kernel.kernel
    def forgotten():
        return 1

    assert left_out() == ["forgotten"]


def test_no_balance_needs_a_kernel_that_was_not_loaded():
    """In a new process, since other tests load kernels too."""
    program = "from tests.solve.test_all_kernels import check; check()"
    subprocess.run([sys.executable, "-c", program], check=True, cwd=Path(__file__).parents[2])
