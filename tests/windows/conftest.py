"""These tests run only when named: `pytest tests/windows`, or `.ci/windows`, which prepares all they need."""

import os
from pathlib import Path

import pytest

from alb_xl.version import __version__
from installer import embedded_python, nsis, payload
from installer.wine import Wine
from tests.windows.computer import USER, Computer


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    """ALB_XL_WINDOWS names a folder that keeps the downloads and the prefix from one run to the next."""
    return Path(os.environ.get("ALB_XL_WINDOWS") or tmp_path_factory.mktemp("windows")).resolve()


@pytest.fixture(scope="session")
def laid_out(work, tmp_path_factory):
    folder, downloads = tmp_path_factory.mktemp("build") / "payload", work / "downloads"
    payload.lay_out(folder, embedded_python.from_package_index(downloads), downloads)
    return folder


@pytest.fixture(scope="session")
def installer(laid_out):
    """The file that ALB_XL_INSTALLER names, or else one that is quick to build."""
    if given := os.environ.get("ALB_XL_INSTALLER"):
        return Path(given).resolve()
    return nsis.pack(laid_out, __version__, laid_out.parent, compress=False)


@pytest.fixture(scope="session")
def wine(work):
    with Wine(work, USER).switched_on() as wine:
        yield wine


@pytest.fixture
def computer(wine, request):
    """A computer with alb-xl installed."""
    computer = Computer(wine)
    if not (computer.folder / "uninstall.exe").exists():
        assert computer.set_up(request.getfixturevalue("installer")) == 0, computer.log
    return computer


@pytest.fixture
def documents(wine):
    """An empty folder among the user's documents."""
    folder = wine.home / "Documents" / f"Линия {os.urandom(4).hex()}"
    folder.mkdir(parents=True)
    return folder
