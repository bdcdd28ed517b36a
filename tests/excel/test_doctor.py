import pickle
import subprocess
import sys
from importlib import metadata

import pytest

from alb_xl.cli.main import run
from alb_xl.excel import com_cache
from alb_xl.excel.addin import build, doctor, places, policies, probes

DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
GROUP_POLICY = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
INTUNE = rf"{DEFENDER}\Policy Manager"
PROGRAMS, WIN32 = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


def test_every_real_probe_passes_here(pretend):
    pretend("linux")
    found = {finding.link: finding for finding in doctor.findings()}
    assert {"numba", "ortools", "graphlay", "python-calamine", "Solver", "Rebalancing"} <= found.keys()
    assert [finding.link for finding in found.values() if finding.remedy] == ["Excel"]


def test_doctor_outlives_libraries_that_fail_or_crash_and_says_what_each_costs(
    pretend, tmp_path, monkeypatch, capsys
):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    (tmp_path / "ortools.py").write_text("import os; os.kill(os.getpid(), 9)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    tried = [each for each in probes.LIBRARIES if each.name in ("ortools", "python-calamine")]
    monkeypatch.setattr(probes, "LIBRARIES", tried)
    monkeypatch.setattr(doctor, "findings", lambda: (finding for _, finding in probes.libraries()))
    pretend("Windows")
    assert run(["doctor"]) == 1
    _, ortools, calamine = capsys.readouterr().out.split("MEND")
    assert all(words in ortools for words in ("crashed Python", "lines with rules", "Visual C++"))
    assert all(words in calamine for words in ("failed: ImportError: DLL load failed.", ".xlsb and .ods"))


def test_a_probe_does_not_wait_for_a_process_that_the_library_started(monkeypatch):
    monkeypatch.setattr(probes, "_PATIENCE", 20)
    code = "import subprocess; subprocess.Popen(['sleep', '25'])"
    assert probes.probe("library", code, "loads", "") == probes.Finding("library", "loads")


def test_a_crash_on_windows_is_named_by_its_status():
    assert probes._failure(3221225477, "") == "crashed Python (status 0xC0000005)"


@pytest.fixture
def diagnosis(home, pretend, monkeypatch):
    """What needs fixing on a Windows whose registry holds Excel and the given values."""
    pretend("Windows")
    monkeypatch.setattr(probes, "probe", lambda link, code, success, cost: probes.Finding(link, success))
    monkeypatch.setattr(places, "dll_folder", lambda: home)
    for bits in (32, 64):
        (home / f"xlwings{bits}-{metadata.version('xlwings')}.dll").touch()

    def diagnose(values=None):
        values = {(r"Excel.Application\CurVer", ""): "Excel.Application.16", **(values or {})}
        monkeypatch.setattr(policies, "registry", lambda root, key, name: values.get((key, name)))
        return {finding.link: finding.text for finding in doctor.findings() if finding.remedy}

    return diagnose


def test_doctor_follows_the_state_of_the_add_in(diagnosis, home, monkeypatch):
    assert "is not at" in diagnosis()["Add-in"]
    build.build(places.addin_path().parent, str(home / "gone" / "python.exe"))
    assert "which is gone" in diagnosis()["Add-in"]
    places.addin_path().write_text("damaged")
    assert "cannot be read" in diagnosis()["Add-in"]
    run(["install"])
    assert diagnosis() == {} and run(["doctor"]) == 0
    monkeypatch.setattr(build.vba, "_KEPT_AS_FILES", ("AlbButtons",))
    assert "another version" in diagnosis()["Add-in"] and run(["doctor"]) == 1


@pytest.mark.parametrize(
    ("key", "name", "value", "words"),
    [
        (r"Software\Microsoft\Office\16.0\Excel\Security", "RequireAddinSig", 1, "Trust Center"),
        (GROUP_POLICY, PROGRAMS, "1", "may not start programs"),
        (GROUP_POLICY, WIN32, "6", "may not call Windows functions"),
        (GROUP_POLICY, PROGRAMS, "2", None),  # only audited
        (INTUNE, "ASRRules", f"{WIN32}=2|{PROGRAMS.upper()}=1", "may not start programs"),
        (INTUNE, "ASRRules", f"{WIN32}=1|{PROGRAMS}=0", "may not call Windows functions"),
        (INTUNE, "ASRRules", f"{WIN32}=2|{PROGRAMS}=0", None),
    ],
)
def test_doctor_finds_what_blocks_macros(diagnosis, key, name, value, words):
    found = diagnosis({(key, name): value}).get("Macros")
    assert words in found if words else found is None


CLOUD, POLICY, OWN = (
    rf"Software\{key}\Office\16.0"
    for key in (r"Policies\Microsoft\Cloud", r"Policies\Microsoft", "Microsoft")
)
ONLY_THEIRS = {(rf"{POLICY}\Common\Security\Trusted Locations", "Allow User Locations"): 0}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({(rf"{CLOUD}\Excel\Security", "RequireAddinSig"): 1}, "Trust Center"),
        ({(rf"{CLOUD}\Common", "VBAOff"): 1}, "Trust Center"),
        (
            {
                (rf"{CLOUD}\Excel\Security", "RequireAddinSig"): 0,
                (rf"{OWN}\Excel\Security", "RequireAddinSig"): 1,
            },
            None,
        ),
        (
            {(rf"{OWN}\Excel\Security\Trusted Locations", "AllLocationsDisabled"): 1},
            "all trusted locations off",
        ),
        (ONLY_THEIRS, "that it names itself"),
        (ONLY_THEIRS | {(rf"{POLICY}\Excel\Security", "VBAWarnings"): 1}, None),
        ({(rf"{POLICY}\Excel\Security", "VBAWarnings"): 4}, None),  # the startup folder is still trusted
    ],
)
def test_doctor_reads_each_source_of_policies_in_its_rank(diagnosis, values, words):
    found = diagnosis(values).get("Macros")
    assert words in found if words else found is None


def test_a_startup_folder_on_the_network_is_not_trusted_unless_allowed(diagnosis, monkeypatch):
    monkeypatch.setenv("APPDATA", "//server/profiles/ana")
    assert "on the network" in diagnosis()["Macros"]
    allowed = {(rf"{OWN}\Excel\Security\Trusted Locations", "AllowNetworkLocations"): 1}
    assert "Macros" not in diagnosis(allowed)


def test_doctor_finds_what_stops_the_functions(diagnosis, home, monkeypatch):
    monkeypatch.setattr(places, "CODE_PAGE", "cp1252")
    monkeypatch.setattr(sys, "executable", r"C:\Users\李\python.exe")
    assert "another language" in diagnosis()["Functions"]
    next(home.glob("xlwings64*")).unlink()
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python")
    assert "lack xlwings' DLLs" in diagnosis()["Functions"] and "Microsoft Store" in diagnosis()["Python"]


def test_doctor_on_a_mac(diagnosis, home, pretend):
    pretend("Mac")
    assert diagnosis().keys() - {"Excel"} == {"Add-in", "Launcher"}
    (home / "Applications/Microsoft Excel.app").mkdir(parents=True)
    run(["install"])
    assert diagnosis() == {} and run(["doctor"]) == 0


def test_users_of_the_setup_are_sent_to_the_start_menu(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    assert '""alb-xl doctor"" in a terminal' in build.vba.modules()["AlbButtons"]
    (tmp_path / "setup_steps.py").touch()
    assert '""alb-xl doctor"" in the Start menu' in build.vba.modules()["AlbButtons"]


@pytest.fixture
def cache(home):
    """Excel's part of a sound cache, as pywin32 lays it out, beside another program's."""
    excel = com_cache.folder() / "00020813-0000-0000-C000-000000000046x0x1x9"
    (excel / "__pycache__").mkdir(parents=True)
    (excel / "__init__.py").write_text("CLSIDToClassMap = {}")
    (excel / "Range.py").write_text("class Range: pass")
    (excel.parent / "dicts.dat").write_bytes(pickle.dumps(1) + pickle.dumps({"a": 1}))
    (excel.parent / "00020905-0000-0000-C000-000000000046x0x8x7").mkdir()
    return excel


def test_a_sound_com_cache_is_left_alone(cache):
    before = set(cache.parent.rglob("*"))
    assert com_cache.clear_damage() == [] and set(cache.parent.rglob("*")) == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("__init__.py", None),
        ("__init__.py", b"# cut"),
        ("Range.py", b"\0\0"),
        ("../dicts.dat", pickle.dumps(1)),
    ],
)
def test_a_damaged_com_cache_is_cleared(cache, name, content):
    (cache / name).unlink() if content is None else (cache / name).write_bytes(content)
    assert com_cache.clear_damage() == []
    assert not (cache.parent / "dicts.dat").exists() and cache.exists() == ("dicts" in name)
    assert list(cache.parent.glob("00020905*"))


def test_a_click_clears_the_cache_before_xlwings_reads_it(cache):
    (cache / "__init__.py").unlink()
    code = (
        "import sys, alb_xl; sys.platform = 'win32'; import alb_xl.excel; assert 'xlwings' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
    assert not cache.exists()


def test_doctor_reports_damage_that_cannot_be_cleared(diagnosis, cache, monkeypatch):
    (cache / "__init__.py").unlink()
    monkeypatch.setattr(com_cache.shutil, "rmtree", lambda path: None)
    assert "is damaged" in diagnosis()["COM cache"]
