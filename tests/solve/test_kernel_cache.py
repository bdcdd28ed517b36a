"""A damaged file in the kernel cache costs one compile, and never an error or a wrong answer."""

import os
import subprocess
import sys
import time

import pytest

from alb_xl.solve.compiling import kernel_files, shipped
from alb_xl.solve.compiling.watching import on_compile
from alb_xl.solve.kernel import kernel

DAMAGES = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "last byte lost": lambda content: content[:-1],
    "all zeroed": lambda content: bytes(len(content)),
    "start zeroed": lambda content: bytes(64) + content[64:],
    "machine code zeroed": lambda content: content[:300] + bytes(512) + content[812:],
}
PROGRAM = """
from alb_xl.solve.compiling.watching import on_compile
from alb_xl.solve.kernel import kernel
def triple(number):
    return 3 * number
compiles = []
with on_compile(lambda: compiles.append(1), lambda: None):
    print(kernel(triple)(14), bool(compiles))
"""


def triple(number):
    return 3 * number


def halve(number):
    return number // 2


def fresh_call(function, argument):
    """The answer, and whether it took a compile. A new kernel has only the disk to go by."""
    compiles = []
    with on_compile(lambda: compiles.append(1), lambda: None):
        return kernel(function)(argument), bool(compiles)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_files, "cache_root", lambda: tmp_path)
    monkeypatch.setattr(shipped, "FOLDER", tmp_path / "shipped")
    return tmp_path / "kernels"


@pytest.mark.parametrize("damage", DAMAGES.values(), ids=DAMAGES)
def test_a_damaged_file_is_compiled_again_once(folder, damage):
    assert fresh_call(triple, 14) == (42, True)
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [fresh_call(triple, 14), fresh_call(triple, 14)] == [(42, True), (42, False)]


def test_a_file_cannot_pass_for_another_kernel_or_other_types(folder):
    fresh_call(triple, 14)
    (tripling,) = folder.iterdir()
    assert fresh_call(triple, 0.5) == (1.5, True)
    fresh_call(halve, 14)
    next(folder.glob("halve*")).write_bytes(tripling.read_bytes())
    assert fresh_call(halve, 14) == (7, True)


def test_a_file_that_cannot_be_replaced_costs_only_the_compile(folder, monkeypatch):
    def refuse(*_):
        raise PermissionError("as on Windows, while another process reads the file")

    monkeypatch.setattr(os, "replace", refuse)
    assert fresh_call(triple, 14) == (42, True)
    assert not list(folder.iterdir())


def test_a_shipped_kernel_needs_no_compile_and_a_damaged_one_is_compiled_into_the_users_cache(folder):
    fresh_call(triple, 14)
    folder.rename(shipped.FOLDER)
    assert fresh_call(triple, 14) == (42, False) and not folder.exists()
    (file,) = shipped.FOLDER.iterdir()
    file.write_bytes(damaged := DAMAGES["machine code zeroed"](file.read_bytes()))
    assert [fresh_call(triple, 14), fresh_call(triple, 14)] == [(42, True), (42, False)]
    assert file.read_bytes() == damaged and (folder / file.name).exists()


@pytest.mark.parametrize("library", ["numba", "llvmlite"])
def test_a_kernel_of_another_compiler_does_not_fit(folder, monkeypatch, library):
    fresh_call(triple, 14)
    monkeypatch.setattr(f"{library}.__version__", "99.0")
    assert fresh_call(triple, 14) == (42, True)


def test_only_kernels_that_were_not_used_for_months_are_removed(folder):
    fresh_call(triple, 14)
    fresh_call(halve, 14)
    (folder / "notes.txt").touch()
    for file in folder.iterdir():
        os.utime(file, (time.time() - 200 * 86_400,) * 2)
    fresh_call(halve, 14)
    for file in folder.iterdir():  # as on a disk that keeps no time of reading
        os.utime(file, (0, file.stat().st_mtime))
    kernel_files.remove_unused()
    assert sorted(file.name[:5] for file in folder.iterdir()) == ["halve", "notes"]


@pytest.mark.parametrize(
    ("missing", "wanted", "chosen"),
    [
        ("", None, "x86-64-v3"),
        ("", "x86-64", "x86-64"),
        ("", "no such", "x86-64-v3"),
        ("avx2", None, "x86-64"),
        ("movbe", "x86-64-v3", "x86-64"),
    ],
)
def test_the_shipped_set_never_assumes_what_the_processor_lacks(missing, wanted, chosen):
    features = {name: name != missing for name in shipped.PROCESSORS["x86-64-v3"].split()}
    assert shipped.chosen_processor(features, wanted) == chosen
    assert shipped.chosen_processor({}, wanted) == "x86-64"


def test_two_processes_repair_the_same_files_at_once(tmp_path):
    program, cache = tmp_path / "program.py", tmp_path / "кэш 1"
    program.write_text(PROGRAM)

    def run(processes):
        environment = os.environ | {"ALB_XL_CACHE": str(cache)}
        started = [
            subprocess.Popen([sys.executable, program], env=environment, stdout=subprocess.PIPE)
            for _ in range(processes)
        ]
        return [process.communicate()[0].decode().split() for process in started]

    [(answer, compiled)] = run(1)
    files = sorted(cache.rglob("*.*"))
    assert compiled == "True" and files
    for file in files:
        file.write_bytes(DAMAGES["machine code zeroed"](file.read_bytes()))
    assert [number for number, _ in run(2)] == [answer, answer]
    assert run(1) == [[answer, "False"]]
    assert sorted(cache.rglob("*.*")) == files
