"""The built .xlam, read by tools that share nothing with the one that wrote it."""

import re
import subprocess
import sys
import warnings
import zipfile
from importlib import resources
from pathlib import Path
from xml.etree import ElementTree

import pyopenvba
import pytest

from alb_xl.excel import ribbon, udfs
from alb_xl.excel.addin import build, vba
from tests.excel.vba_harness import resolved

FUNCTIONS = {
    "ALB_TAKT": "target, shift_hours, [break_minutes], [shifts], [oee]",
    "ALB_OUTPUT": "bottleneck_seconds, shift_hours, [break_minutes], [shifts], [oee]",
    "ALB_MIN_STATIONS": "times, cycle",
    "ALB_EFFICIENCY": "loads, [cycle]",
    "ALB_SMOOTHNESS": "loads",
    "ALB_BALANCE": "ids, times, predecessors, [cycle], [stations], [layout], [method], [seed]",
}


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    return build.build(tmp_path_factory.mktemp("addin"), r"C:\Users\Çağrı 李😀\python.exe")


@pytest.fixture(scope="module")
def code(addin):
    with warnings.catch_warnings(action="ignore"):  # about its own use of pyparsing
        from oletools.olevba import VBA_Parser
    parser = VBA_Parser(str(addin))
    return {name.rpartition(".")[0]: text.replace("\r", "") for _, _, name, text in parser.extract_macros()}


def test_the_file_is_sound_and_alone_in_its_folder(addin):
    report = pyopenvba.check_file(addin)
    assert report.complete and not report.issues
    assert list(addin.parent.iterdir()) == [addin]


def test_the_ribbon_is_linked_as_its_namespace_demands(addin):
    with zipfile.ZipFile(addin) as file:
        links, ribbon = (
            ElementTree.fromstring(file.read(part)) for part in ("_rels/.rels", build.RIBBON_PART)
        )
    [kind] = [link.get("Type") for link in links if link.get("Target") == build.RIBBON_PART]
    assert ribbon.tag == "{http://schemas.microsoft.com/office/2006/01/customui}customUI"
    assert kind == "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"


def test_the_vba_passes_static_analysis(addin):
    command = [sys.executable, "-m", "pyvbaanalysis", "--whole-project", str(addin)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_vba_keeps_within_the_editors_limits(code):
    for name, text in vba.modules().items():
        assert text.isascii() and max(map(len, text.splitlines())) < 1024 and name in code
    for function in udfs.FUNCTIONS:
        assert all(0 < len(text) <= 255 for text in (function.help, *function.argument_help.values()))


def test_each_button_runs_a_macro_that_names_a_python_function(addin, code):
    tree = ElementTree.fromstring(zipfile.ZipFile(addin).read(build.RIBBON_PART))
    assert tree.find(".//{*}tab").get("label") == "Line Balance"
    ids = [element.get("id") for element in tree.iter() if element.get("id")]
    assert len(ids) == len(set(ids))
    pressed = {}
    for button in tree.iterfind(".//{*}button"):
        module, macro = button.get("onAction").split(".")
        body = re.search(rf"Public Sub {macro}\(control As Object\)(.*?)End Sub", code[module], re.DOTALL)[1]
        pressed[button.get("label")] = re.search(r'Press "(\w+)"', body)[1]
    assert pressed == {label: re.sub(r"\W", "_", label.lower()) for label in pressed}
    assert set(pressed.values()) == set(ribbon.BUTTONS)


def test_each_wrapper_has_the_promised_arguments_and_a_python_function(code):
    wrappers = re.findall(
        r'Public Function (\w+)\((.*)\) As Variant\n.*\n.*AlbAnswer\("(\w+)"', code["AlbFunctions"]
    )
    declared = {
        name: re.sub(r"Optional (\w+)", r"[\1]", text.replace(" As Variant", ""))
        for name, text, _ in wrappers
    }
    assert declared == FUNCTIONS
    assert all(name == called and callable(getattr(udfs, called)) for name, _, called in wrappers)
    assert re.findall(r'Describe "(\w+)"', code["AlbHelp"]) == list(declared)


def test_the_dll_is_declared_as_xlwings_declares_it(code):
    theirs = resources.files("xlwings").joinpath("xlwings_custom_addin.bas").read_text(errors="replace")
    ours = re.findall(r"Private (Declare PtrSafe Function XLPy.*)", code["AlbBridge"])
    assert len(ours) == 2 and all(declaration in theirs for declaration in ours)


def test_nothing_of_a_workbook_can_choose_the_program(code):
    everything = "\n".join(code.values())
    assert not re.search(r"\.conf|GetConfig|RunPython|FullName|\.Path\b|\.Sheets|\.Worksheets", everything)
    assert everything.count("ActiveWorkbook.Name") == everything.count("InHex(ActiveWorkbook.Name)") == 1
    callable_from_cells = set(
        re.findall(r"^(?:Public )?(?:Declare PtrSafe )?Function (\w+)", everything, re.MULTILINE)
    )
    assert callable_from_cells == {
        *FUNCTIONS,
        "AlbAnswer",
        "AlbValues",
        "AlbFormat",
        "AlbPython",
        "AlbServerCommand",
        "AlbDllFolder",
    }


def test_a_mac_is_not_given_what_only_windows_can_compile(code):
    on_mac, on_windows = (resolved("\n".join(code.values()), mac=mac) for mac in (True, False))
    for name in ("ArgumentDescriptions", "Application.Hwnd", "WScript", "LoadLibrary("):
        assert name in on_windows and name not in on_mac


def test_the_dll_is_loaded_by_a_path_in_any_letters(code):
    assert '"LoadLibraryW" (ByVal lpLibFileName As LongPtr)' in code["AlbBridge"]
    assert "LoadLibrary(StrPtr(" in code["AlbBridge"]


def test_the_file_does_not_come_out_of_a_private_folder(tmp_path, monkeypatch):
    """On Windows it would keep that folder's rights, which may be an administrator's alone."""
    (tmp_path / "usual").mkdir()
    modes, move = [], build.os.replace

    def watched(source, target):
        modes.append(Path(source).parent.stat().st_mode)
        move(source, target)

    monkeypatch.setattr(build.os, "replace", watched)
    build.build(tmp_path / "XLSTART")
    assert modes[-1] == (tmp_path / "usual").stat().st_mode
