import errno
import os
import threading
from pathlib import Path

import pytest

from alb_xl.cli.main import run
from alb_xl.excel import server
from alb_xl.excel.addin import build, installing, places, probes

OFFICE = "Library/Group Containers/UBF8T346G9.Office"


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_to_only_builds_the_file(home, capsys):
    assert run(["install", "--to", str(home / "new" / "folder")]) == 0
    assert files(home) == {"new/folder/alb-xl.xlam"}
    assert "warmed" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("system", "addin"),
    [
        ("Windows", "Roaming/Microsoft/Excel/XLSTART/alb-xl.xlam"),
        ("Mac", f"{OFFICE}/User Content.localized/Startup.localized/Excel/alb-xl.xlam"),
    ],
)
def test_uninstall_undoes_install(home, pretend, capsys, system, addin):
    pretend(system)
    assert run(["install"]) == run(["install"]) == 0
    assert addin in files(home) and "warmed" in capsys.readouterr().out
    assert places.script_path().exists() == (system == "Mac")
    assert run(["uninstall"]) == 0 and not files(home)
    assert run(["uninstall"]) == 0 and "not installed" in capsys.readouterr().out


def test_uninstall_leaves_a_script_that_xlwings_installed(home, pretend):
    pretend("Mac")
    places.script_path().parent.mkdir(parents=True)
    places.script_path().write_text("theirs")
    run(["install"])
    run(["uninstall"])
    assert files(home) == {places.script_path().relative_to(home).as_posix()}


def test_install_byte_compiles_what_a_click_loads(home, pretend, monkeypatch):
    (home / "some_library").mkdir()
    (home / "some_library/__init__.py").write_text("")
    monkeypatch.syspath_prepend(home)
    monkeypatch.setattr(installing, "_LOADED_BY_A_CLICK", ("some_library", "not_installed"))
    pretend("Windows")
    run(["install"])
    assert list(home.glob("some_library/__pycache__/*.pyc"))


def test_an_add_in_that_excel_holds_open_stays_whole(home, pretend, monkeypatch, capsys):
    pretend("Windows")
    run(["install"])
    before = places.addin_path().read_bytes()

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(build.os, "replace", locked)
    assert run(["install"]) == 2 and "If Excel is open, close it" in capsys.readouterr().err
    assert places.addin_path().read_bytes() == before and len(files(home)) == 1


def test_without_excel_install_says_what_works(home, pretend, capsys):
    pretend("linux")
    assert run(["install"]) == 2 and "--to DIR" in capsys.readouterr().err


def test_an_open_excel_is_noticed_before_the_long_compile(home, pretend, monkeypatch, capsys):
    pretend("Windows")
    refuse(monkeypatch, "open", places.addin_path())
    assert run(["install"]) == 2
    printed = capsys.readouterr()
    assert "If Excel is open, close it" in printed.err and "warmed" not in printed.out


def refuse(monkeypatch, method, path):
    real = getattr(Path, method)

    def refusing(self, *arguments, **options):
        if self == path:
            raise PermissionError(errno.EPERM, "Operation not permitted")
        return real(self, *arguments, **options)

    monkeypatch.setattr(Path, method, refusing)


def test_a_mac_user_hears_of_the_prompt_and_of_what_to_answer(home, pretend, monkeypatch, capsys):
    pretend("Mac")
    refuse(monkeypatch, "mkdir", places.addin_path().parent)
    assert run(["install"]) == 2
    printed = capsys.readouterr()
    assert printed.out.startswith("macOS may now ask") and "choose Allow" in printed.err


def test_a_full_disk_gets_a_plain_message_and_no_add_in(home, pretend, monkeypatch, capsys):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    pretend("Windows")
    monkeypatch.setattr("alb_xl.studies.preparing.load_every_kernel", full)
    assert run(["install"]) == 2 and "disk is not full" in capsys.readouterr().err and not files(home)


@pytest.mark.parametrize(("needed", "status"), [(True, 2), (False, 0)])
def test_only_a_library_that_the_buttons_need_stops_the_install(
    home, pretend, monkeypatch, capsys, needed, status
):
    pretend("Windows")
    broken = probes.Library("broken", "import not_installed", "It costs this.", serves_the_buttons=needed)
    monkeypatch.setattr(probes, "LIBRARIES", [broken])
    assert run(["install"]) == status and places.addin_path().exists() is not needed
    assert "'not_installed'. It costs this." in "".join(capsys.readouterr())


def test_a_long_compile_shows_that_it_is_still_at_work(home, pretend, monkeypatch):
    pretend("Windows")
    shown = threading.Event()
    monkeypatch.setattr(installing, "_SECONDS_BETWEEN_LINES", 0.01)
    lines = []

    def say(line):
        lines.append(line)
        if "Still working" in line and any("compiling" in each for each in lines):
            shown.set()

    monkeypatch.setattr("alb_xl.studies.preparing.load_every_kernel", lambda: shown.wait(60))
    installing.install(say)
    assert shown.is_set() and lines[-1].startswith("Wrote")


def test_the_functions_start_python_by_its_short_path_where_they_must(monkeypatch):
    monkeypatch.setattr(places, "CODE_PAGE", "cp1252")
    monkeypatch.setattr(places, "_short_path", lambda path: r"C:\Users\6D3F~1\python.exe")
    assert places.server_command(r"C:\Users\Jürgen M\python.exe").startswith(
        r'"C:\Users\Jürgen M\python.exe" '
    )
    assert places.server_command(r"C:\Users\李\python.exe").startswith(r'"C:\Users\6D3F~1\python.exe" ')


def test_the_server_restores_the_letters_that_the_dll_takes_from_the_environment(monkeypatch):
    monkeypatch.setattr(places, "CODE_PAGE", "cp1252")
    monkeypatch.setattr(Path, "home", lambda: Path("/users/Иван 李"))
    monkeypatch.setenv("TMP", "/users/???? ?/Temp")
    served = []
    monkeypatch.setattr("xlwings.serve", lambda name: served.append((name, os.environ["TMP"])), raising=False)
    server.serve(*places.server_command().split()[-2:])
    assert served == [("$(CLSID)", "/users/Иван 李/Temp")]
