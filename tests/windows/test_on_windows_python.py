"""The project's tests of files, paths, encodings and the cache, on the installed Python and its alb_xl."""

import shutil
import zipfile

import pytest

from installer import downloads
from installer.payload import PROJECT
from tests.windows.computer import ON_WINDOWS

TESTS = [
    "tests/reading/test_text_files.py",
    "tests/reading/test_workbook_files.py",
    "tests/inputs/test_saving.py",
    "tests/inputs/test_format_1.py",
    "tests/cli",
    "tests/solve/test_kernel_cache.py",
    "tests/studies/test_compare.py",
]
CHOSEN = (
    "not (xlsb or [ods] or [xls])"  # python-calamine cannot load, and no LibreOffice writes an .xls file
    " and not for_months"  # Wine does not set back a file's time of reading
    " and (not test_compare.py or journal or resumes or workers)"  # its files and its processes
)


@pytest.fixture(scope="module")
def checkout(wine, work):
    """It has no alb_xl of its own, so the tests find the installed one."""
    folder = wine.home / "Проверка"
    shutil.rmtree(folder, ignore_errors=True)
    for name in ("tests", "workbook_templates", "docs"):
        shutil.copytree(PROJECT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(PROJECT / "pyproject.toml", folder)
    for wheel in downloads.fetch(downloads.PINS / "test-wheels.txt", work / "downloads"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(folder / "tools")
    return folder


def test_files_paths_encodings_and_the_cache(computer, checkout):
    arguments = [checkout / "tools", "-q", "--tb=short", "-rs", "-k", CHOSEN, *TESTS]
    ended = computer.wine.run(computer.python, ON_WINDOWS / "run_pytest.py", *arguments, cwd=checkout)
    print(ended.said)
    assert ended.status == 0
    assert "skipped" not in ended.said.splitlines()[-1]


def test_no_line_needs_a_kernel_that_was_not_shipped(computer, checkout):
    """numpy 1 makes 32-bit integers on Windows unless told otherwise, and they need other kernels."""
    shutil.rmtree(computer.cache / "kernels", ignore_errors=True)
    assert computer.ask("many_lines.py", checkout, checkout / "tools") > 0
    assert [file.name for file in computer.cache.rglob("*.bin")] == []
