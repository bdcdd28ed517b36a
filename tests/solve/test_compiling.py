"""Compiling on two cores, and with a numba whose private parts have changed. Each run is a new process."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from alb_xl.solve.cores import cores

LOADERS = """
import os, pathlib, time
from alb_xl.solve.compiling.loaders import loader
from alb_xl.solve.compiling.watching import on_compile
from alb_xl.solve.kernel import kernel, step

@step
def doubled(number):
    return 2 * number

@kernel
def first(number):
    return doubled(number) + doubled(1)

@kernel
def second(number):
    return number + 1

def noted(name):
    return on_compile(lambda: pathlib.Path(f"{name}-{os.getpid()}").touch(), lambda: None)

@loader(functions=2)
def long():
    with noted("long"):
        first(1)
    deadline = time.monotonic() + float(os.environ.get("WAIT_FOR_THE_OTHER", 0))
    while not list(pathlib.Path().glob("short-*")) and time.monotonic() < deadline:
        time.sleep(0.05)

@loader(functions=1)
def short():
    with noted("short"):
        second(1)
"""
PROGRAM = """
import json, tiny
from alb_xl.solve.clock import Clock
from alb_xl.solve.compiling.loaders import load
shares = []
with Clock(9, report=lambda progress: shares.append(progress.compiled)).running():
    load(tiny.short, tiny.long)
print(json.dumps({"answers": [tiny.first(20), tiny.second(41)], "shares": shares}))
"""
NEW_NUMBAS = {
    "a module is gone": "import numba.core.ccallback; sys.modules['numba.core.caching'] = None",
    "a method is gone": "from numba.core.compiler import CompileResult as C; del C._rebuild",
    "an argument is new": "from numba.core.caching import NullCache as C; C.save_overload = lambda *_: None",
    "a method fails": "from numba.core.compiler import CompileResult as C; C._reduce = lambda self: 1 / 0",
    "an option is gone": "from numba.core.cpu import CPUTargetOptions as C; C._nrt = None",
}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "tiny.py").write_text(LOADERS)

    def run(before="", **variables):
        paths = os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])])
        variables |= {"ALB_XL_CACHE": str(tmp_path / "cache"), "PYTHONPATH": paths}
        command = [sys.executable, "-c", before + PROGRAM]
        done = subprocess.run(command, env=os.environ | variables, cwd=tmp_path, capture_output=True)
        assert done.returncode == 0 and not done.stderr, done.stderr.decode()
        told = json.loads(done.stdout)
        assert told["answers"] == [42, 42]
        return told["shares"]

    return run


def compilers(folder):
    return [[path.name.partition("-")[2] for path in folder.glob(f"{name}-*")] for name in ("long", "short")]


def test_each_kernel_is_compiled_once_by_one_of_two_processes_and_the_bar_fills(run, tmp_path):
    first, *shares = run(WAIT_FOR_THE_OTHER="120" if cores() > 1 else "0")
    [one], [other] = compilers(tmp_path)
    assert (one != other) == (cores() > 1)
    assert first is None and shares == sorted(shares) and 0 < shares[0] < shares[-1] == 1
    assert run() == [] and compilers(tmp_path) == [[one], [other]]


@pytest.mark.parametrize("python", ["/no/such/python", "/bin/false"])
def test_a_second_process_that_fails_costs_only_time(run, tmp_path, python):
    assert run(f"import sys; sys.executable = {python!r}")[-1] == 1
    [one], [other] = compilers(tmp_path)
    assert one == other


@pytest.mark.parametrize("change", NEW_NUMBAS)
def test_a_new_numba_makes_us_slow_and_not_broken(run, change):
    run(f"import sys; sys.executable = ''\n{NEW_NUMBAS[change]}")
    compiled_again = bool(run(f"import sys; sys.executable = ''\n{NEW_NUMBAS[change]}"))
    assert compiled_again == (change != "an option is gone")
