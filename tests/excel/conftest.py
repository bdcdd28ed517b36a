from pathlib import Path

import pytest

from alb_xl.excel.addin import installing, places, probes
from tests.excel import engines
from tests.excel.com_excel import Application
from tests.excel.desk import Desk
from tests.libreoffice import running_office


@pytest.fixture(scope="package")
def office(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("office")) as started:
        yield started


@pytest.fixture
def excel(office, tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_log_dir", lambda *_, **__: str(tmp_path))
    application = Application(office.desktop, office.uno)
    with office.watchdog(600):
        yield application
        for book in application.Workbooks:
            book.Close(False)


@pytest.fixture
def desk(excel, tmp_path):
    """Excel for Windows."""
    with engines.on_windows(excel):
        yield Desk(excel, tmp_path)


@pytest.fixture(params=["Windows", "Mac"])
def either_desk(request, excel, tmp_path):
    with (engines.on_windows if request.param == "Windows" else engines.on_a_mac)(excel):
        yield Desk(excel, tmp_path)


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A user's folders, and an install without its slow steps."""
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    monkeypatch.setenv("TMP", str(tmp_path / "Temp"))
    monkeypatch.setattr(installing, "_LOADED_BY_A_CLICK", ())
    monkeypatch.setattr(probes, "LIBRARIES", ())
    monkeypatch.setattr("alb_xl.studies.preparing.load_every_kernel", lambda: print("warmed"))
    return tmp_path


@pytest.fixture
def pretend(monkeypatch):
    return lambda system: monkeypatch.setattr(places, "system", lambda: system)
